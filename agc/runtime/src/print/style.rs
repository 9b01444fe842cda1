//! What a grammar says of its printed text as a whole.

use crate::parse::Bracketed;

/// The columns that a line should not pass, unless others are asked for.
pub const DEFAULT_WIDTH: usize = 80;

/// Finds the brackets in a text of a start sort.
pub type BracketFinder = fn(&str, u16, &dyn Fn(usize) -> Option<Option<u16>>) -> Vec<Bracketed>;

/// The declarations `indent`, `width` and `keep`.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// The columns of one level of indentation.
    pub(super) indent: u16,
    /// Whether a level is written as a tab.
    pub(super) has_tabs: bool,
    /// The columns that a line should not pass.
    pub(super) width: usize,
    /// Whether blank lines between items are kept.
    pub(super) keeps_blank_lines: bool,
    /// Whether some soft break is kept.
    pub(super) keeps_breaks: bool,
    /// Whether blocks indent the line after a `"\n"` that is a token.
    pub(super) indents_after_token: bool,
    /// Whether the later lines of a comment stay where they are.
    pub(super) keeps_comments: bool,
    /// Given if brackets are kept.
    pub(super) brackets: Option<BracketFinder>,
    /// What the comments hold that switch formatting off and on.
    pub(super) switches: Option<[&'static str; 2]>,
}

impl Style {
    /// That of a grammar which says nothing.
    pub const DEFAULT: Self = Self {
        indent: 2,
        has_tabs: false,
        width: DEFAULT_WIDTH,
        keeps_blank_lines: false,
        keeps_breaks: false,
        indents_after_token: false,
        keeps_comments: false,
        brackets: None,
        switches: None,
    };

    /// `indent`
    pub const fn indent(self, indent: u16, has_tabs: bool) -> Self {
        Self { indent, has_tabs, ..self }
    }

    /// `width`
    pub const fn width(self, width: usize) -> Self {
        Self { width, ..self }
    }

    /// `keep blank_lines`
    pub const fn keep_blank_lines(self) -> Self {
        Self { keeps_blank_lines: true, ..self }
    }

    /// For a grammar that has the hint `%=`.
    pub const fn keep_breaks(self) -> Self {
        Self { keeps_breaks: true, ..self }
    }

    /// For a grammar that has the literal `"\n"`, and `indent` or the hint `[ ]`.
    pub const fn indent_after_token(self) -> Self {
        Self { indents_after_token: true, ..self }
    }

    /// `keep comment_lines`
    pub const fn keep_comments(self) -> Self {
        Self { keeps_comments: true, ..self }
    }

    /// `keep brackets`
    pub const fn keep_brackets(self, find: BracketFinder) -> Self {
        Self { brackets: Some(find), ..self }
    }

    /// `keep between`
    pub const fn keep_between(self, off: &'static str, on: &'static str) -> Self {
        Self { switches: Some([off, on]), ..self }
    }
}
