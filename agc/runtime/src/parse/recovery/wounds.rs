//! Finds the nodes that repairs have damaged, as the parser builds them.

use crate::Span;
use crate::tree::{AnyNode, Damage};

/// The repairs that no node with text of its own holds yet.
#[derive(Clone, Default)]
struct Open {
    /// Each symbol with a made-up token: its index in the stack, and the place of that token.
    made: Vec<(usize, Span)>,
    skipped: Vec<Span>,
}

/// What to go back to.
pub(super) struct Saved {
    open: Option<Box<Open>>,
    nodes: usize,
    tokens: usize,
}

#[derive(Default)]
pub(super) struct Wounds {
    open: Open,
    nodes: Vec<(AnyNode, Span)>,
    tokens: Vec<Span>,
}

impl Wounds {
    /// Notes that the symbol with this `index` in the stack is made up.
    pub fn made(&mut self, index: usize, span: Span) {
        self.open.made.push((index, span));
        self.tokens.extend((self.tokens.last() != Some(&span)).then_some(span));
    }

    pub fn skipped(&mut self, span: Span) {
        self.open.skipped.push(span);
    }

    /// Notes that the symbols from `base` on have become one, which may be a `node`.
    #[inline]
    pub fn reduced(&mut self, base: usize, span: Span, node: Option<AnyNode>) {
        if self.open.made.last().is_some_and(|it| it.0 >= base)
            || node.is_some() && self.open.skipped.last().is_some_and(|it| span.start < it.start)
        {
            self.cover(base, span, node);
        }
    }

    #[cold]
    fn cover(&mut self, base: usize, span: Span, node: Option<AnyNode>) {
        let Open { made, skipped } = &mut self.open;
        let inner = made.drain(made.partition_point(|it| it.0 < base)..).next_back();
        let has_text = |token: Span| span.start < token.start || token.end < span.end;
        made.extend(inner.filter(|it| node.is_none() || !has_text(it.1)).map(|it| (base, it.1)));
        let Some(node) = node else { return };
        let count = skipped.len();
        skipped.retain(|it| it.start <= span.start || span.end <= it.end);
        self.nodes.extend((inner.is_some() || skipped.len() < count).then_some((node, span)));
    }

    pub fn save(&self) -> Saved {
        let is_open = !self.open.made.is_empty() || !self.open.skipped.is_empty();
        let open = is_open.then(|| self.open.clone().into());
        Saved { open, nodes: self.nodes.len(), tokens: self.tokens.len() }
    }

    pub fn restore(&mut self, saved: &Saved) {
        self.open = saved.open.as_deref().cloned().unwrap_or_default();
        self.nodes.truncate(saved.nodes);
        self.tokens.truncate(saved.tokens);
    }

    /// What no other node holds is the root's.
    pub fn finish(mut self, root: (AnyNode, Span)) -> Damage {
        let is_open = !self.open.made.is_empty() || !self.open.skipped.is_empty();
        self.nodes.extend(is_open.then_some(root));
        let places = self.nodes.iter().map(|it| it.1).chain(self.tokens).collect();
        Damage::new(self.nodes.into_iter().map(|it| it.0).collect(), places)
    }
}
