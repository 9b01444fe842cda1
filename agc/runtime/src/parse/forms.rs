//! What a grammar's text has beyond tokens that a regular expression finds anywhere.

use super::automaton::LexerAutomaton;
use super::bytes::Bytes;
use super::closer::Closer;
use super::offside::Offside;

/// It is a constant of the grammar, so the code for a form that this lacks is optimised away.
#[derive(Debug)]
pub struct Forms {
    /// The further sorts that the parser can start at. Their states follow that of the start sort.
    pub entries: &'static [u16],
    /// The offside rule.
    pub offside: Option<Offside>,
    /// What ends the lexemes that a pattern only opens.
    pub closers: &'static [Closer],
    /// Reads the lexemes that are tried only in some places.
    pub occasional: Option<fn() -> &'static LexerAutomaton>,
    /// Its state for a comment at the start of the input.
    pub first_line: Option<u32>,
    /// Empty if no token is contextual. The first tries nothing, and the second every literal.
    pub modes: &'static [Mode],
    /// The bytes before which a space is a whole lexeme that is skipped. Given if logos skips nothing.
    pub after_space: Option<Bytes>,
    /// The literals made of quotation marks, where a contextual class can be the text between them.
    pub quotes: &'static [u16],
    /// The named classes that stand between two of a character.
    pub strings: &'static [(char, u16)],
    /// The grammar's own messages. The first that applies is shown.
    pub wordings: &'static [Wording],
}

/// The message for an error where a certain symbol could stand.
#[derive(Debug)]
pub struct Wording {
    /// What the error says.
    pub message: &'static str,
    /// What the symbol can start with.
    pub terminals: &'static [u16],
    /// The states in which it comes next, in order.
    pub states: &'static [u16],
}

/// The contextual tokens that a state of the parser can take, as states of
/// [`Forms::occasional`].
#[derive(Debug)]
pub struct Mode {
    /// The classes.
    pub classes: Option<u32>,
    /// The tokens that compete with those.
    pub rivals: Option<u32>,
    /// The literals.
    pub literals: Option<u32>,
    /// What the classes and the literals can start with.
    pub starts: Bytes,
}

impl Forms {
    /// Those of a grammar that has none.
    pub const NONE: Self = Self {
        entries: &[],
        offside: None,
        closers: &[],
        occasional: None,
        first_line: None,
        modes: &[],
        after_space: None,
        quotes: &[],
        strings: &[],
        wordings: &[],
    };

    #[inline]
    pub(crate) const fn is_contextual(&self) -> bool {
        !self.modes.is_empty()
    }

    /// Whether a token depends on those before it.
    #[inline]
    pub(crate) const fn has_state(&self) -> bool {
        self.is_contextual() || self.offside.is_some()
    }

    /// Whether the terminal is one of the offside rule.
    #[inline]
    pub(crate) const fn is_line(&self, terminal: u16) -> bool {
        self.offside.is_some() && super::offside::is_line(terminal)
    }

    /// Whether a contextual class of this mode can start with `byte`.
    #[inline]
    pub(crate) fn swallows(&self, mode: u16, byte: u8) -> bool {
        let classes = self.modes.get(usize::from(mode)).and_then(|it| it.classes);
        classes.zip(self.occasional).is_some_and(|(start, all)| all().takes(start, byte))
    }

    /// Whether the text between two quotes can come in this mode.
    #[inline]
    pub(super) fn may_be_in_string(&self, mode: u16) -> bool {
        !self.quotes.is_empty() && self.swallows(mode, b' ')
    }

    /// The number of the parser's initial state for a start sort.
    pub(crate) fn entry(&self, sort: u16) -> u16 {
        self.entries.iter().position(|&it| it == sort).map_or(0, |it| it as u16 + 1)
    }

    #[inline]
    pub(super) fn closer(&self, lexeme: u16) -> Option<&Closer> {
        self.closers.iter().find(|it| it.lexeme == lexeme)
    }
}
