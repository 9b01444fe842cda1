//! One text with its tree.

use super::frontend::{Frontend, Tree};
use super::language::Language;
use super::lexemes::{self, Lexeme};
use crate::run::{Layout, quietly};
use crate::{Diagnostic, Recovered, Source, Span};
use std::cell::OnceCell;
use std::rc::Rc;

/// A parsed text, whose lines end in `\n`. A clone shares it.
#[derive(Clone)]
pub struct File(Rc<Parsed>);

struct Parsed {
    frontend: &'static dyn Frontend,
    source: Source,
    /// It is missing if the conversion of a token has panicked.
    tree: Option<Box<dyn Tree>>,
    errors: Vec<Diagnostic>,
    lexemes: OnceCell<Vec<Lexeme>>,
}

impl Language {
    /// Parses each text, whatever is wrong with it.
    pub fn parse(&self, sources: Vec<Source>) -> Vec<File> {
        let frontend = self.frontend;
        let file = |source, tree, errors| {
            File(Rc::new(Parsed { frontend, source, tree, errors, lexemes: OnceCell::new() }))
        };
        match quietly(|| frontend.recover(&sources.iter().collect::<Vec<_>>())) {
            Ok(all) => {
                let each = |(source, Recovered { tree, errors })| file(source, Some(tree), errors);
                sources.into_iter().zip(all).map(each).collect()
            }
            Err(_) if sources.len() > 1 => {
                sources.into_iter().flat_map(|it| self.parse(vec![it])).collect()
            }
            Err(panic) => {
                let message = format!("this text was not parsed, since {panic}");
                let errors = || vec![Diagnostic::error(Span::default(), &message)];
                sources.into_iter().map(|it| file(it, None, errors())).collect()
            }
        }
    }
}

impl File {
    pub fn source(&self) -> &Source {
        &self.0.source
    }

    /// The text by the default printer, or why it stays as it is.
    pub fn format(&self, layout: Layout) -> Result<String, String> {
        let tree = self.tree().filter(|_| self.errors().is_empty());
        let tree = tree.ok_or("a text with syntax errors is not formatted")?;
        let text = quietly(|| tree.formatted(layout)).map_err(|it| it.to_string())?;
        text.map_err(|cause| format!("the text stays as it is: {cause}"))
    }

    pub(super) fn text(&self) -> &str {
        self.0.source.text()
    }

    pub(super) fn tree(&self) -> Option<&dyn Tree> {
        self.0.tree.as_deref()
    }

    pub(super) fn errors(&self) -> &[Diagnostic] {
        &self.0.errors
    }

    /// The nearest offset at which a character starts, or the text ends.
    pub(super) fn clamp(&self, offset: u32) -> u32 {
        self.0.source.boundary(offset as usize) as u32
    }

    pub(super) fn lexemes(&self) -> &[Lexeme] {
        self.0.lexemes.get_or_init(|| {
            let comments = self.tree().map_or(&[][..], Tree::comments);
            let has_errors = !self.errors().is_empty();
            quietly(|| lexemes::of(self.0.frontend, self.text(), comments, has_errors))
                .unwrap_or_default()
        })
    }

    /// The lexeme that holds the character at `offset`.
    pub(super) fn lexeme_at(&self, offset: u32) -> Option<Lexeme> {
        let all = self.lexemes();
        all.get(all.partition_point(|it| it.span.end <= offset))
            .copied()
            .filter(|it| it.span.start <= offset)
    }

    /// The lexeme that holds the character before `offset`.
    pub(super) fn lexeme_before(&self, offset: u32) -> Option<Lexeme> {
        self.lexeme_at(offset.checked_sub(1)?)
    }
}
