//! What recovery knows of a grammar beyond its tables. It is worked out at the first error.

/// Making up a token whose conversion refuses every sample costs this much.
pub(super) const UNMAKEABLE: u32 = 1 << 24;

/// One thing that a repair has the parser do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Op {
    /// Reads a made-up terminal, as if it stood in the text.
    Insert(u16),
    /// Ends this rule, whatever comes next.
    Reduce(u16),
}

/// How the cheapest way out of a state begins.
#[derive(Clone, Copy, Debug)]
pub(super) enum Opening {
    Op(Op),
    /// Makes up the nonterminal with this column.
    Derive(u32),
    Accept,
}

/// The cheapest way to end a rule from some state.
#[derive(Clone, Copy, Debug)]
pub(super) struct Exit {
    /// How many of the rule's symbols are on the stack already.
    pub read: u16,
    /// The column of its nonterminal. `None` for the whole input.
    pub column: Option<u32>,
    pub cost: u32,
    pub opening: Opening,
}

#[derive(Debug, Default)]
pub(super) struct StateGuide {
    /// Sorted by `read` and `column`.
    pub exits: Vec<Exit>,
    /// The terminal that leads to it, unless a nonterminal does.
    pub terminal: Option<u16>,
    /// The exit of the rule that began earliest.
    pub outermost: Option<Exit>,
    /// Whether that rule needs no further nonterminal.
    pub is_closing: bool,
}

#[derive(Debug)]
pub(super) struct TerminalGuide {
    /// The text that it is made up with.
    pub sample: String,
    /// Whether its conversion takes that.
    pub can_be_made: bool,
    /// Whether it is a literal with text.
    pub is_literal: bool,
    /// Whether it can end a rule that began earlier.
    pub can_close: bool,
}

#[derive(Debug)]
pub(super) struct Guide {
    pub states: Vec<StateGuide>,
    pub terminals: Vec<TerminalGuide>,
    /// Those that can be made up, the most harmless first.
    pub insertable: Vec<u16>,
}

impl StateGuide {
    pub fn find(&self, read: u16, column: Option<u32>) -> Option<Exit> {
        let index = self.exits.binary_search_by_key(&(read, column), |it| (it.read, it.column));
        index.ok().map(|it| self.exits[it])
    }

    /// One that another has led to.
    pub fn exit(&self, read: u16, column: Option<u32>) -> Exit {
        self.find(read, column).expect("an exit goes on in the next state")
    }
}

impl TerminalGuide {
    pub fn is_word(&self) -> bool {
        self.is_literal && self.sample.starts_with(char::is_alphabetic)
    }

    /// The bracket that it closes.
    pub fn mirror(&self) -> Option<char> {
        let pairs = [(')', '('), (']', '['), ('}', '{')];
        pairs.iter().find(|it| self.is_literal && self.sample.contains(it.0)).map(|it| it.1)
    }
}
