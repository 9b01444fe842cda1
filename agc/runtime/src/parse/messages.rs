//! The wording of syntax errors.

use super::closer::Scratch;
use super::forms::Forms;
use super::lexemes::Lexeme;
use super::offside::{DEDENT, INDENT};
use super::recognizer::Expected;
use super::tables::{Comment, Tables};
use crate::{Diagnostic, Note, Span};
use rustc_hash::FxHashSet;

/// How the message for a token that cannot stand in its place begins.
const EXPECTED: &str = "expected";
/// A longer list of expected terminals is shortened with phrases.
const SHORT_LIST: usize = 6;
/// The most characters of a token that a message shows.
const SHORT_TEXT: usize = 32;

pub(super) fn unexpected(
    tables: &Tables,
    forms: &Forms,
    found: Lexeme,
    expected: &Expected,
) -> Diagnostic {
    let is_line = forms.is_line(found.terminal);
    if is_line && found.terminal == INDENT {
        return Diagnostic::error(found.span, "this line is indented, but no block starts here");
    }
    if found.terminal == tables.invalid()
        && let Some(&(mark, class)) = forms.strings.iter().find(|it| found.text.starts_with(it.0))
        && found.is_cut_short
    {
        return never_closed(
            found.span,
            tables.terminals[usize::from(class)],
            &quote(&mark.to_string()),
        );
    }
    let names = |terminals: &[u16]| -> Vec<&str> {
        let (all, mut seen) = (terminals.iter(), FxHashSet::default());
        all.map(|&it| tables.terminals[usize::from(it)]).filter(|&it| seen.insert(it)).collect()
    };
    let (mut wanted, mut notes) = (Vec::new(), Vec::new());
    let mut rest = expected.terminals.clone();
    for (phrase, _) in tables.phrases.iter().zip(&expected.phrases).filter(|it| *it.1) {
        let (is_due, fewest) =
            if phrase.is_named { (true, 1) } else { (wanted.len() + rest.len() > SHORT_LIST, 2) };
        if is_due
            && phrase.terminals.iter().all(|it| expected.terminals.contains(it))
            && phrase.terminals.iter().filter(|it| rest.contains(it)).count() >= fewest
            && !wanted.contains(&phrase.name)
        {
            rest.retain(|terminal| !phrase.terminals.contains(terminal));
            wanted.push(phrase.name);
            let verb = if phrase.nonterminal.is_some() { "starts with" } else { "is" };
            notes.push(format!("{} {verb} {}", phrase.name, one_of(&names(phrase.terminals))));
        }
    }
    // What has no text comes last, and several tokens may share a name.
    rest.sort_by_key(|&it| (it == tables.end(), forms.is_line(it)));
    for name in names(&rest) {
        wanted.extend((!wanted.contains(&name)).then_some(name));
    }
    let what = if found.is_last {
        tables.terminals[usize::from(tables.end())].to_owned()
    } else if is_line && found.terminal == DEDENT {
        "a line that is indented less".to_owned()
    } else if is_line {
        tables.terminals[usize::from(found.terminal)].to_owned()
    } else if found.terminal == tables.invalid() {
        format!("{}, which is not a token", quote(found.text))
    } else {
        quote(found.text)
    };
    let usual = format!("{EXPECTED} {}, found {what}", one_of(&wanted));
    let error = match expected.wording.filter(|_| found.terminal != tables.invalid()) {
        Some(own) => {
            Diagnostic::error(found.span, forms.wordings[own].message).with_note(None, usual)
        }
        None => Diagnostic::error(found.span, usual),
    };
    notes.into_iter().fold(error, |error, note| error.with_note(None, note))
}

/// Whether it says that a token cannot stand in its place.
pub(super) fn is_unexpected(error: &Diagnostic) -> bool {
    let first_note = error.notes.first().map(|it| &it.message);
    first_note.into_iter().chain([&error.message]).any(|it| it.starts_with(EXPECTED))
}

pub(super) fn chained(operator: Lexeme) -> Diagnostic {
    let text = quote(operator.text);
    let message = format!("{text} cannot be chained with the operator before it; add brackets");
    Diagnostic::error(operator.span, message)
}

pub(super) fn invalid_value(
    tables: &Tables,
    terminal: u16,
    (text, span): (&str, Span),
    why: &str,
) -> Diagnostic {
    let (text, class) = (quote(text), bare(tables.terminals[usize::from(terminal)]));
    let colon = if why.is_empty() { "" } else { ": " };
    Diagnostic::error(span, format!("{text} is not a valid {class}{colon}{why}"))
}

pub(super) fn lacks_closer((opener, span): (&str, Span), closer: &str) -> Note {
    Note { message: format!("this {} has no {}", quote(opener), quote(closer)), span: Some(span) }
}

pub(super) fn closer_belongs(span: Span, closer: &str) -> Note {
    let message = format!("by the indentation, {} belongs here", quote(closer));
    Note { message, span: Some(span) }
}

/// For the lexeme with this `number`.
pub(super) fn unclosed(tables: &Tables, forms: &Forms, number: u16, opener: Lexeme) -> Diagnostic {
    let (scratch, comment) = (&mut Scratch::default(), number.checked_sub(tables.end()));
    let (noun, close) =
        match (forms.closer(number), comment.map(|it| tables.comments[usize::from(it)])) {
            (Some(closer), _) => (closer.noun, closer.text(opener.text, scratch)),
            (None, Some(Comment::Block { close, .. })) => ("comment", close),
            (None, _) => unreachable!("no other lexeme has a closer"),
        };
    // The closer of a here-document is a line.
    let line = close.trim_matches('\n');
    never_closed(opener.span, noun, &quote(if line.is_empty() { close } else { line }))
}

/// For text between quotes that are tokens of their own.
pub(super) fn unclosed_text(tables: &Tables, opener: Span, closer: u16) -> Diagnostic {
    never_closed(opener, "string", tables.terminals[usize::from(closer)])
}

fn never_closed(opener: Span, noun: &str, closer: &str) -> Diagnostic {
    Diagnostic::error(opener, format!("this {} is never closed with {closer}", bare(noun)))
}

/// A name without its article.
fn bare(name: &str) -> &str {
    ["a ", "an ", "the "].iter().find_map(|it| name.strip_prefix(it)).unwrap_or(name)
}

pub(super) fn too_many(span: Span) -> Diagnostic {
    Diagnostic::error(span, "too many syntax errors; those from here on are not shown")
}

pub(super) fn too_long(len: usize) -> Diagnostic {
    let message = format!("the input has {len} bytes, but must be smaller than 4 GiB");
    Diagnostic::error(Span::default(), message)
}

fn one_of(names: &[&str]) -> String {
    match names {
        [] => "nothing".to_owned(),
        [only] => (*only).to_owned(),
        [most @ .., last] => format!("{} or {last}", most.join(", ")),
    }
}

/// A piece of the input on one short line, with invisible characters spelled out.
fn quote(text: &str) -> String {
    let mut shown = String::from("`");
    for (index, character) in text.chars().enumerate() {
        match character {
            _ if index == SHORT_TEXT || character == '\n' && index > 0 => return shown + "…`",
            '"' | '\'' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown + "`"
}
