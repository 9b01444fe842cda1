//! What a language tells an editor, as plain data. Spans are bytes of a text that has `\n` for each line
//! end and no byte-order mark.

use crate::render::{Footer, Report};
use crate::{Severity, Span};
use std::fmt;
use std::path::Path;
use std::sync::Arc;

pub use crate::facts::SymbolKind;

/// What a file goes by: its path without links, or else the URI of a buffer that is no file.
pub type FileName = Arc<Path>;

/// An answer, or why there is none.
pub type Answer<T> = Result<T, Failure>;

/// Why a question has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The question makes no sense.
    Invalid(String),
    /// It cannot be done, for a reason that the user should see.
    Refused(String),
    /// A panic, or the like.
    Broken(String),
    /// Nobody waits for the answer any more.
    Cancelled,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Invalid(cause) | Self::Refused(cause) | Self::Broken(cause) => cause,
            Self::Cancelled => "the request was cancelled",
        })
    }
}

/// A part of a file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    /// The file.
    pub file: FileName,
    /// The part.
    pub span: Span,
}

impl Place {
    /// That `span` of the file.
    pub fn new(file: impl Into<FileName>, span: Span) -> Self {
        Self { file: file.into(), span }
    }
}

/// A replacement. Those of one answer do not overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// What is replaced.
    pub place: Place,
    /// What replaces it.
    pub text: String,
}

/// A change that the user may choose.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    /// Its line in the menu.
    pub title: String,
    /// What it does.
    pub edits: Vec<Edit>,
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// Where it is.
    pub place: Place,
    /// Whether it is an error.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// The name of its kind.
    pub code: Option<String>,
    /// Remarks, and the places that they are about.
    pub notes: Vec<(Option<Place>, String)>,
    /// Its quick fixes.
    pub fixes: Vec<Action>,
}

impl Problem {
    /// An error with nothing but a message.
    pub fn error(place: Place, message: impl Into<String>) -> Self {
        let (severity, message) = (Severity::Error, message.into());
        Self { place, severity, message, code: None, notes: Vec::new(), fixes: Vec::new() }
    }

    /// A report whose sources are named by their paths. It stands at its first label that lies in a file
    /// for which `is_file` holds, or else at the start of `fallback`.
    pub fn of(report: &Report<'_>, fallback: &Path, is_file: impl Fn(&Path) -> bool) -> Self {
        let (mut own, mut notes) = (None, Vec::new());
        for label in &report.labels {
            let (file, message) = (Path::new(label.source.name()), label.message.clone());
            let place = Place::new(file, label.span);
            if !is_file(file) {
                let position = label.source.position(label.span.start);
                let remark = format!("at {}:{position}: {message}", file.display());
                notes.push((None, remark.trim_end_matches([':', ' ']).to_owned()));
            } else if own.is_some() {
                notes.push((Some(place), message));
            } else {
                own = Some(place);
                notes.extend((!message.is_empty()).then_some((None, message)));
            }
        }
        notes.extend(report.footers.iter().map(|footer| match footer {
            Footer::Note(text) => (None, format!("note: {text}")),
            Footer::Help(text) => (None, format!("help: {text}")),
        }));
        let place = own.unwrap_or_else(|| Place::new(fallback, Span::default()));
        let (severity, code) = (report.severity, report.code.clone());
        Self { severity, code, notes, ..Self::error(place, &report.message) }
    }
}

/// A piece of text to colour. It may span lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// Its text.
    pub span: Span,
    /// Its colour.
    pub kind: TokenKind,
    /// Whether it is the name in a declaration.
    pub is_definition: bool,
}

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A literal that is a word.
    Keyword,
    /// Any other literal.
    Operator,
    /// A comment.
    Comment,
    /// Quoted text.
    String,
    /// A number.
    Number,
    /// A name of which nothing is known.
    Name,
    /// A name whose declaration is known.
    Symbol(SymbolKind),
}

/// Lines to hide: those after the first of `span`, up to its last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    /// The text.
    pub span: Span,
    /// Whether it is only comments.
    pub is_comment: bool,
}

/// A place where a name stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    /// The name.
    pub place: Place,
    /// Whether it is declared there.
    pub is_definition: bool,
}

/// What to show at the cursor.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Hover {
    /// The text that it is about.
    pub span: Span,
    /// Shown first and as it is, in the font of code.
    pub code: String,
    /// Markdown that follows.
    pub prose: String,
}

/// A declaration. An outline nests those whose extents do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// What it declares.
    pub name: String,
    /// What that is.
    pub kind: SymbolKind,
    /// The place of the name.
    pub place: Place,
    /// The whole declaration.
    pub extent: Span,
    /// The name of what it is declared in, for a list that does not nest.
    pub container: Option<String>,
}

impl Symbol {
    /// Whether its name has the letters of `query` in their order, in either case.
    pub fn matches(&self, query: &str) -> bool {
        let mut letters = self.name.chars().flat_map(char::to_lowercase);
        query.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|it| it == wanted))
    }
}

/// What could stand at the cursor.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completions {
    /// What an item replaces. It lies on the cursor's line, and holds the cursor.
    pub span: Span,
    /// The client filters them by what is typed.
    pub items: Vec<Completion>,
}

/// A word that could stand at the cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    /// The word.
    pub text: String,
    /// What it is.
    pub kind: TokenKind,
    /// Shown beside it, such as its type.
    pub detail: Option<String>,
}

/// What a command gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Something to show.
    Text(String),
    /// A change to make.
    Edits(Vec<Edit>),
}
