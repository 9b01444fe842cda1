//! Parse tables: sparse in generated code, and dense once they are used.

use super::guide::Guide;
use std::sync::OnceLock;

/// What a state does with a terminal.
#[derive(Clone, Copy, Debug)]
pub enum Action {
    /// Reads it, and enters this state.
    Shift(u16),
    /// Ends this rule first.
    Reduce(u16),
    /// Ends the parse.
    Accept,
    /// Refuses an operator that does not chain.
    Reject,
    /// Reports an error.
    Fail,
}

/// A name for several terminals, which keeps a list of expected ones short.
#[derive(Debug)]
pub struct Phrase {
    /// What a message calls them.
    pub name: &'static str,
    /// The nonterminal that they start, if the name is that of a sort.
    pub nonterminal: Option<u16>,
    /// The terminals.
    pub terminals: &'static [u16],
    /// Whether the name is the grammar's choice, and so is used even for few terminals.
    pub is_named: bool,
}

/// Everything about a grammar's syntax that is data.
#[derive(Debug)]
pub struct Tables {
    /// What messages call each terminal. The last is the end of the input.
    pub terminals: &'static [&'static str],
    /// The lexemes that follow the terminals.
    pub comments: &'static [Comment],
    /// Names for groups of terminals, the largest first.
    pub phrases: &'static [Phrase],
    /// For each rule, its nonterminal and its length.
    pub rules: &'static [(u16, u16)],
    /// For each state, its row of `actions`, its row of `gotos` and its default action.
    pub states: &'static [(u16, u16, Action)],
    /// Rows of terminals with their actions.
    pub actions: &'static [&'static [(u16, Action)]],
    /// Rows of nonterminals with the states that they lead to.
    pub gotos: &'static [&'static [(u16, u16)]],
    /// For each state, the mode of the lexer. Empty if no token is contextual.
    pub modes: &'static [u16],
    /// Filled by the first parse. It lies outside so that the optimiser sees the rest as constant.
    pub dense: &'static OnceLock<Dense>,
}

/// A row for each state: a cell for each terminal, one for text that is no token, and one for
/// each nonterminal, and last its mode, if there are any. A state is named by the offset of its row.
#[derive(Debug)]
pub struct Dense {
    pub(super) cells: Box<[u32]>,
    /// The cells in a row.
    pub(super) width: u32,
    /// For each rule, the column of its nonterminal and its length.
    pub(super) rules: Box<[(u32, u32)]>,
    /// For recovery that makes no values, and for that which does.
    pub(super) guides: [OnceLock<Guide>; 2],
}

/// A cell below this is a state to enter. From here on it is this plus a rule to reduce by.
pub(super) const REDUCE: u32 = 1 << 31;
pub(super) const ACCEPT: u32 = u32::MAX - 2;
pub(super) const REJECT: u32 = u32::MAX - 1;
pub(super) const FAIL: u32 = u32::MAX;

impl Dense {
    /// The mode of the lexer in `state`, if the grammar has any.
    #[inline]
    pub(super) fn mode(&self, state: u32) -> u16 {
        self.cells[(state + self.width - 1) as usize] as u16
    }
}

impl Tables {
    /// The terminal for the end of the input.
    #[inline]
    pub(super) fn end(&self) -> u16 {
        self.terminals.len() as u16 - 1
    }

    /// The terminal for text that is no token.
    #[inline]
    pub(super) fn invalid(&self) -> u16 {
        self.terminals.len() as u16
    }

    pub(super) fn column(&self, nonterminal: u16) -> u32 {
        u32::from(self.invalid()) + 1 + u32::from(nonterminal)
    }

    /// The number of the state that a shift or a goto leads to from that with the number `state`.
    pub(super) fn after(&self, state: usize, column: u32) -> usize {
        let Dense { cells, width, .. } = self.dense();
        (cells[state * *width as usize + column as usize] / width) as usize
    }

    pub(super) fn dense(&self) -> &Dense {
        self.dense.get_or_init(|| self.expand())
    }

    fn expand(&self) -> Dense {
        let rules = self.rules.iter().map(|&(left, len)| (self.column(left), u32::from(len)));
        let rules: Box<[_]> = rules.collect();
        let width = rules.iter().map(|&(column, _)| column + 1).max().expect("a start rule");
        let width = width + u32::from(!self.modes.is_empty());
        let encode = |action| match action {
            Action::Shift(state) => u32::from(state) * width,
            Action::Reduce(rule) => REDUCE + u32::from(rule),
            Action::Accept => ACCEPT,
            Action::Reject => REJECT,
            Action::Fail => FAIL,
        };
        let mut cells = vec![FAIL; self.states.len() * width as usize];
        for (row, &(actions, gotos, default)) in cells.chunks_mut(width as usize).zip(self.states) {
            row[..self.terminals.len()].fill(encode(default));
            for &(terminal, action) in self.actions[usize::from(actions)] {
                row[usize::from(terminal)] = encode(action);
            }
            for &(nonterminal, state) in self.gotos[usize::from(gotos)] {
                row[self.column(nonterminal) as usize] = encode(Action::Shift(state));
            }
        }
        for (row, &mode) in cells.chunks_mut(width as usize).zip(self.modes) {
            row[row.len() - 1] = mode.into();
        }
        Dense { cells: cells.into(), width, rules, guides: Default::default() }
    }
}

/// What a lexeme that is not a terminal stands for.
#[derive(Clone, Copy, Debug)]
pub enum Comment {
    /// A whole comment, unless it has a [`Closer`](super::Closer).
    Whole,
    /// The opening of a comment that runs up to `close`.
    Block {
        /// What ends it.
        close: &'static str,
        /// Whether it may contain others of its kind.
        nested: bool,
    },
}
