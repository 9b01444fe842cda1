//! The error of a failed parse.

use super::input::BYTE_ORDER_MARK;
use crate::Diagnostic;
use std::fmt;

/// The syntax errors of an input: at least one, in the order of their positions.
///
/// `Display` and `Debug` show a line `line:column: message` for each. Both numbers count from 1,
/// and columns count characters.
#[derive(Clone, PartialEq, Eq)]
pub struct ParseError {
    diagnostics: Vec<Diagnostic>,
    /// The line and column of each diagnostic.
    positions: Vec<(usize, usize)>,
}

impl ParseError {
    pub(super) fn new(text: &str, mut diagnostics: Vec<Diagnostic>) -> Self {
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        let mut offset = if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        let (mut line, mut column) = (1, 1);
        let positions = diagnostics.iter().map(|diagnostic| {
            let start = offset.max(diagnostic.span.start as usize);
            for character in text[offset..start].chars() {
                (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
            }
            offset = start;
            (line, column)
        });
        Self { positions: positions.collect(), diagnostics }
    }

    /// The errors, with their spans.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Iterates over the errors.
    pub fn iter(&self) -> std::slice::Iter<'_, Diagnostic> {
        self.diagnostics.iter()
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (diagnostic, (line, column))) in self.iter().zip(&self.positions).enumerate() {
            let separator = if index == 0 { "" } else { "\n" };
            write!(f, "{separator}{line}:{column}: {diagnostic}")?;
        }
        Ok(())
    }
}

impl fmt::Debug for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for ParseError {}

impl IntoIterator for ParseError {
    type Item = Diagnostic;
    type IntoIter = std::vec::IntoIter<Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.diagnostics.into_iter()
    }
}

impl<'a> IntoIterator for &'a ParseError {
    type Item = &'a Diagnostic;
    type IntoIter = std::slice::Iter<'a, Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
