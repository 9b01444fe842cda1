//! What a grammar's lexer allows between tokens.

use crate::parse::Lexicon;

/// How many glued tokens are checked for fusing with the next one.
const WINDOW: usize = 4;

/// The white space that a lexer skips.
#[derive(Clone, Copy)]
pub(super) struct Blanks {
    pub space: bool,
    /// The least indentation with which it skips a line break, if it does.
    pub newline: Option<usize>,
    pub indentation: bool,
    pub blank_line: bool,
    pub tabs: bool,
}

impl Blanks {
    pub fn of(lexicon: Option<Lexicon>, indent: usize) -> Self {
        let skips = |text| lexicon.is_none_or(|lexicon| (lexicon.first)(text).is_none());
        let indentation = skips("\n ") && skips("\n  ");
        let newline = if skips("\n") { Some(0) } else { indentation.then_some(indent.max(1)) };
        Self {
            space: skips(" "),
            newline,
            indentation,
            tabs: skips("\n\t") && skips("\n\t\t"),
            blank_line: skips(if newline == Some(0) { "\n\n" } else { "\n\n " }),
        }
    }
}

/// The last lexemes of a line that have no space between them.
#[derive(Default)]
pub(super) struct Run {
    /// The start and the length of each, in a ring.
    lexemes: [(usize, usize); WINDOW],
    count: usize,
}

impl Run {
    #[inline]
    pub fn clear(&mut self) {
        self.count = 0;
    }

    #[inline]
    pub fn push(&mut self, start: usize, len: usize) {
        self.lexemes[self.count % WINDOW] = (start, len);
        self.count += 1;
    }

    /// Whether the lexer still finds each one that it found before `line` grew past `end`.
    #[inline]
    pub fn holds(&self, lexicon: Lexicon, line: &str, end: usize) -> bool {
        let lexemes = &self.lexemes[..self.count.min(WINDOW)];
        lexemes.iter().all(|&(start, len)| {
            let is_found = |text| (lexicon.first)(text) == Some(0..len);
            is_found(&line[start..]) || !is_found(&line[start..end])
        })
    }
}
