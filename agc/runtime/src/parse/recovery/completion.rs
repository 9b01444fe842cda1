//! The shortest text that ends what a parser has begun.

use super::probe::Probe;
use crate::Span;
use crate::parse::guide::{Exit, Op, Opening, UNMAKEABLE};
use crate::parse::recognizer::Stack;

/// A way from some stack towards the end of the input.
pub(super) struct Completion {
    pub ops: Vec<Op>,
    pub stack: Stack,
    /// Whether the parser can accept there.
    pub is_whole: bool,
    /// The most that an exit may cost.
    limit: u32,
}

impl Completion {
    /// It makes up only tokens that have a value.
    pub fn new(stack: Stack) -> Self {
        Self { ops: Vec::new(), stack, is_whole: false, limit: UNMAKEABLE - 1 }
    }

    /// It makes up whatever it has to.
    pub fn at_any_cost(stack: Stack) -> Self {
        Self { limit: u32::MAX, ..Self::new(stack) }
    }

    /// Goes on until a symbol below the top one is part of a finished rule. Returns whether it can.
    pub fn advance(&mut self, probe: &mut Probe<'_, '_>) -> bool {
        let Some(route) = self.route(probe).filter(|_| !self.is_whole) else { return false };
        let mut goals: Vec<_> = route.iter().map(|it| (it.read, it.column)).collect();
        while let Some((read, column)) = goals.pop() {
            match probe.state(self.stack).exit(read, column).opening {
                Opening::Accept => self.is_whole = true,
                Opening::Derive(part) => goals.extend([(read + 1, column), (0, Some(part))]),
                Opening::Op(op) => {
                    goals.extend(matches!(op, Op::Insert(_)).then_some((read + 1, column)));
                    self.ops.push(op);
                    let stack = probe.apply(self.stack, op, Span::default());
                    self.stack = stack.expect("an exit follows the tables");
                }
            }
        }
        true
    }

    /// Goes on to the end of the input, if it can.
    pub fn finish(mut self, probe: &mut Probe<'_, '_>) -> Option<Vec<Op>> {
        while self.advance(probe) {}
        self.is_whole.then_some(self.ops)
    }

    /// The exits to take, the last first. Rules that start with the top symbol can lead in a
    /// circle, so this is Dijkstra's search among them.
    fn route(&self, probe: &Probe<'_, '_>) -> Option<Vec<Exit>> {
        let mut states = probe.parser.symbols(self.stack).map(|it| it.state);
        let (top, below) = (states.next()?, states.next());
        let mut open = vec![(0_u32, Some(top), Vec::new())];
        let mut seen = Vec::new();
        loop {
            let cheapest = (0..open.len()).min_by_key(|&it| open[it].0)?;
            let (cost, state, route) = open.swap_remove(cheapest);
            let Some(state) = state else { return Some(route) };
            if seen.contains(&state) {
                continue;
            }
            seen.push(state);
            for &exit in probe.guide.states[state].exits.iter().filter(|it| it.cost <= self.limit) {
                let next = match (exit.read, exit.column, below) {
                    (0, Some(_), _) => continue,
                    (1, Some(column), Some(below)) => {
                        Some(probe.lexemes.tables.after(below, column))
                    }
                    _ => None,
                };
                open.push((cost.saturating_add(exit.cost), next, [&[exit], &route[..]].concat()));
            }
        }
    }
}
