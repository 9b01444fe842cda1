//! The state from which the parser reads a printed node.

use crate::parse::Stepper;
use crate::print::notation::{Printable, Reader};

/// Where the printed node stands, for the parser.
#[derive(Clone, Copy)]
pub(in crate::print) struct Context {
    pub reader: &'static Reader,
    pub stepper: Stepper,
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
        Some(Self { reader, stepper, state, is_input: sort == L::SHAPE.start })
    }

    /// How many terminals are literals.
    #[inline]
    pub fn literals(&self) -> u16 {
        self.stepper.end - self.reader.keywords.len() as u16
    }

    /// The terminal of a token, which is a literal if a keyword stands for its class.
    #[inline]
    pub fn terminal(&self, class: u16, text: &str) -> u16 {
        let (keywords, mut terminal) = (self.reader.keywords[usize::from(class)], None);
        if !keywords.is_empty() {
            (self.reader.scan)(text, &mut |kind, _, _| {
                terminal = keywords.contains(&kind).then_some(kind);
                false
            });
        }
        terminal.unwrap_or(self.literals() + class)
    }
}
