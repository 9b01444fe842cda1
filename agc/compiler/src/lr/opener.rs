//! The lexemes that run `until` a closer, which may repeat groups of their opener.

use super::lexeme::Lexeme;
use super::messages;
use crate::mistake::Mistake;
use crate::model::CloserPiece;
use regex_automata::Anchored;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::nfa::thompson::{self, NFA, State};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::{Hir, Look};

#[derive(Debug)]
pub struct Opener {
    pub pieces: Vec<CloserPiece>,
    /// Matches a whole opener. `None` if the closer needs no group.
    nfa: Option<NFA>,
}

/// A state of the automaton that finds the groups. The first is the initial one.
pub enum Probe {
    /// Ranges of bytes, with the states that they lead to.
    Bytes(Vec<(u8, u8, usize)>),
    /// The preferred state comes first.
    Either(Vec<usize>),
    /// Group `n` starts at the slot `2n`, and ends at the next.
    Mark {
        slot: usize,
        next: usize,
    },
    Done,
}

/// Gives the `expression` of a lexeme back, if it has each group that its closer names.
pub fn check(lexeme: &Lexeme, expression: Hir) -> Result<Hir, Mistake> {
    let groups = expression.properties().explicit_captures_len();
    let Some(closer) = &lexeme.until else { return Ok(expression) };
    for piece in &closer.pieces {
        if let CloserPiece::Group(number) = *piece
            && number > groups
        {
            return Err(messages::no_such_group(lexeme, closer, number, groups));
        }
    }
    Ok(expression)
}

impl Opener {
    /// `None` if the lexeme has no closer.
    pub fn new(lexeme: &Lexeme, expression: &Hir) -> Option<Self> {
        let pieces = lexeme.until.as_ref()?.pieces.clone();
        let has_groups = pieces.iter().any(|it| matches!(it, CloserPiece::Group(_)));
        let nfa = has_groups.then(|| {
            let whole = Hir::concat(vec![expression.clone(), Hir::look(Look::End)]);
            thompson::Compiler::new().build_from_hir(&whole).ok()
        });
        Some(Self { pieces, nfa: nfa.flatten() })
    }

    /// What closes a lexeme that starts with `opening`.
    pub fn closing(&self, opening: &str) -> String {
        let groups = self.nfa.clone().and_then(|it| PikeVM::new_from_nfa(it).ok()).map(|vm| {
            let (input, mut groups) = (regex_automata::Input::new(opening), vm.create_captures());
            vm.captures(&mut vm.create_cache(), input.anchored(Anchored::Yes), &mut groups);
            groups
        });
        let group = |number| opening.get(groups.as_ref()?.get_group(number)?.range());
        let texts = self.pieces.iter().map(|piece| match piece {
            CloserPiece::Text(text) => text,
            CloserPiece::Group(number) => group(*number).unwrap_or_default(),
        });
        texts.collect()
    }

    /// The automaton, for the runtime. An opener has matched already, so its assertions hold.
    pub fn probes(&self) -> Vec<Probe> {
        let Some(nfa) = &self.nfa else { return Vec::new() };
        let number = |state: &StateID| state.as_usize() + 1;
        let range = |it: &thompson::Transition| (it.start, it.end, number(&it.next));
        let states = nfa.states().iter().map(|state| match state {
            State::ByteRange { trans } => Probe::Bytes(vec![range(trans)]),
            State::Sparse(all) => Probe::Bytes(all.transitions.iter().map(range).collect()),
            State::Dense(all) => {
                let steps = (0..=u8::MAX).filter_map(|it| Some((it, it, all.matches_byte(it)?)));
                Probe::Bytes(steps.map(|(first, last, to)| (first, last, number(&to))).collect())
            }
            State::Look { next, .. } => Probe::Either(vec![number(next)]),
            State::Union { alternates } => Probe::Either(alternates.iter().map(number).collect()),
            State::BinaryUnion { alt1, alt2 } => Probe::Either(vec![number(alt1), number(alt2)]),
            State::Capture { next, slot, .. } => {
                Probe::Mark { slot: slot.as_usize(), next: number(next) }
            }
            State::Fail => Probe::Either(Vec::new()),
            State::Match { .. } => Probe::Done,
        });
        [Probe::Either(vec![number(&nfa.start_anchored())])].into_iter().chain(states).collect()
    }
}
