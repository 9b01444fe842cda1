//! The parser, run beside a walk to see that it ends each node where the tree does.

use super::context::Context;
use crate::parse::{DEDENT, Move, Nesting, is_line, may_follow};
use crate::print::notation::Product;

/// A production, with the number of tokens and nodes that end before its node starts. It is one
/// word because it is moved twice for each node.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Started(u64);

impl Started {
    #[inline]
    fn new(sort: u16, variant: u16, start: u32) -> Self {
        Self(u64::from(sort) << 48 | u64::from(variant) << 32 | u64::from(start))
    }
}

pub(in crate::print) struct Shadow {
    context: Context,
    /// Each state, with the number of tokens and nodes that end before its symbol starts.
    stack: Vec<(u32, u32)>,
    /// How many tokens and nodes the parser has ended.
    count: u32,
    open: Vec<Started>,
    /// The nodes that the walk has left since the last token.
    left: Vec<Started>,
    has_strayed: bool,
    /// The last terminal, under the offside rule.
    last: Option<u16>,
    nesting: Nesting,
    /// Whether a block has ended before its last line, as only at the end of the input.
    is_ending: bool,
}

impl Shadow {
    pub fn new(context: Context) -> Self {
        let (stack, open, left) = (vec![(context.state, 0)], Vec::new(), Vec::new());
        let (count, has_strayed, last, nesting, is_ending) = Default::default();
        Self { context, stack, count, open, left, has_strayed, last, nesting, is_ending }
    }

    #[inline]
    pub fn enter(&mut self, sort: u16, variant: u16) {
        if !self.has_strayed {
            let start = self.count.wrapping_add(self.left.len() as u32);
            self.open.push(Started::new(sort, variant, start));
        }
    }

    #[inline]
    pub fn leave(&mut self) {
        if let Some(node) = self.open.pop() {
            self.left.push(node);
        }
    }

    #[inline]
    pub fn token(&mut self, terminal: u16) {
        if self.has_strayed {
            return;
        }
        match self.reduce(terminal) {
            Some(Move::Shift(state)) => {
                self.stack.push((state, self.count));
                self.count = self.count.wrapping_add(1);
                self.left.clear();
            }
            _ => self.has_strayed = true,
        }
    }

    /// Whether the parser would end just the nodes that were left before `terminal`, and take that.
    pub fn would_take(&self, terminal: u16) -> bool {
        let Context { stepper, reader, .. } = &self.context;
        // The stack is its first `base` states, and then those `above`.
        let (mut base, mut above, mut left) = (self.stack.len(), Vec::new(), self.left.iter());
        let top = |base: usize, above: &[u32]| *above.last().unwrap_or(&self.stack[base - 1].0);
        loop {
            match stepper.action(top(base, &above), terminal) {
                Move::Reduce { rule, column, len } if len < base + above.len() => {
                    if let Product::Node(sort, variant) = reader.products[rule]
                        && left
                            .next()
                            .is_none_or(|it| it.0 >> 32 != Started::new(sort, variant, 0).0 >> 32)
                    {
                        return false;
                    }
                    base -= len.saturating_sub(above.len());
                    above.truncate(above.len().saturating_sub(len));
                    above.push(stepper.goto(top(base, &above), column));
                }
                action => return matches!(action, Move::Shift(_)) && left.next().is_none(),
            }
        }
    }

    /// Under the offside rule, checks that the lexer can give `terminal` next.
    pub fn follow(&mut self, terminal: u16) {
        let before = self.last.replace(terminal);
        if terminal == DEDENT && before.is_some_and(|it| !is_line(it)) {
            self.has_strayed = self.has_strayed || self.ends_line();
            self.is_ending = true;
        } else {
            self.has_strayed |= before.is_some_and(|it| !may_follow(it, terminal))
                || self.is_ending && terminal != DEDENT;
        }
        self.nesting = self.nesting.after(terminal, &[]);
    }

    /// Whether the lexer would end the line if the input ended here.
    fn ends_line(&self) -> bool {
        let stack = Vec::from_iter(self.stack.iter().map(|it| it.0));
        self.context.is_input && self.context.stepper.ends_line(&stack, self.nesting.blocks)
    }

    /// The mode in which the lexer reads the next token.
    #[inline]
    pub fn mode(&self) -> u16 {
        let top = self.stack.last().filter(|_| !self.has_strayed);
        top.map_or(0, |it| self.context.stepper.mode(it.0))
    }

    /// Whether the parser has built the tree of the walk.
    pub fn finish(mut self) -> bool {
        !self.has_strayed
            && (self.last.is_none_or(is_line) || !self.ends_line())
            && (!self.context.is_input || self.reduce(self.context.stepper.end).is_some())
    }

    /// Makes the reductions before `terminal`. If they end just the nodes that were left, it
    /// returns the move after them.
    #[inline]
    fn reduce(&mut self, terminal: u16) -> Option<Move> {
        let Context { stepper, reader, .. } = &self.context;
        let (mut state, mut left) = (self.stack.last()?.0, self.left.iter());
        loop {
            let action = stepper.action(state, terminal);
            let Move::Reduce { rule, column, len } = action else {
                return left.next().is_none().then_some(action);
            };
            let base = self.stack.len().checked_sub(len)?;
            let start = self.stack.get(base).map_or(self.count, |it| it.1);
            if let Product::Node(sort, variant) = reader.products[rule] {
                left.next().filter(|&&it| it == Started::new(sort, variant, start))?;
                self.count = self.count.wrapping_add(1);
            }
            self.stack.truncate(base);
            state = stepper.goto(self.stack.last()?.0, column);
            self.stack.push((state, start));
        }
    }
}
