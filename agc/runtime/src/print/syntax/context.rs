//! The state from which the parser reads a printed node.

use crate::parse::Stepper;
use crate::print::notation::{Printable, Reader};

/// Where the printed node stands, for the parser.
#[derive(Clone, Copy)]
pub(in crate::print) struct Context {
    pub reader: &'static Reader,
    pub stepper: Stepper,
    words: &'static [&'static str],
    /// The state before its first token.
    pub state: u32,
    /// Whether the input ends after it. Otherwise anything may follow.
    pub is_input: bool,
}

impl Context {
    /// `None` if no input holds a node of this sort.
    pub fn of<L: Printable>(sort: u16) -> Option<Self> {
        let reader = L::NOTATION.reader.as_ref()?;
        let stepper = Stepper::new((reader.tables)());
        let state = stepper.state(reader.entries[usize::from(sort)]?);
        let first = reader.files.map_or(L::SHAPE.start, |it| it.sort);
        let is_input = sort == first || reader.forms.entries.contains(&sort);
        Some(Self { reader, stepper, words: L::NOTATION.literals, state, is_input })
    }

    #[inline]
    pub fn has_offside(&self) -> bool {
        self.reader.forms.offside.is_some()
    }

    /// How many terminals are literals.
    #[inline]
    pub fn literals(&self) -> u16 {
        self.stepper.end - self.reader.keywords.len() as u16
    }

    /// The terminal of a token, which is a literal if a keyword stands for its class.
    #[inline]
    pub fn terminal(&self, class: u16, text: &str) -> u16 {
        let keywords = self.reader.keywords[usize::from(class)];
        let mut terminal = keywords.iter().copied().find(|&it| self.words[usize::from(it)] == text);
        if terminal.is_none() && !keywords.is_empty() {
            (self.reader.scan)(text, false, &mut |kind: u16| {
                terminal = keywords.contains(&kind).then_some(kind);
                false
            });
        }
        let terminal = terminal.filter(|&it| it < self.literals());
        terminal.unwrap_or(self.literals() + class)
    }
}
