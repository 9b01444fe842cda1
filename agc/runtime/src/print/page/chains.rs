//! The one group that the nodes of a chain share. For calls, it starts at their first break.

use crate::print::line::Opening;
use crate::print::notation::Joint;

#[derive(Default)]
pub(super) struct Chains {
    /// One for each open node of a production that is joined.
    pub frames: Vec<Frame>,
    /// What the next node is offered, and what the one just entered was.
    pub pending: Option<Joint>,
    pub offered: Option<Joint>,
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub number: u16,
    /// The frame of the outermost node, which holds the `group`.
    pub root: usize,
    /// How many tokens came before that.
    pub count: usize,
    pub group: Group,
}

#[derive(Clone, Copy)]
pub(super) enum Group {
    None,
    /// The first call has had no break, since too little stands before it. With how many groups the
    /// page had opened by then.
    Skipped(usize),
    /// With the same count.
    Own(Opening, usize),
    Borrowed,
}

impl Chains {
    #[inline]
    pub fn enter(&mut self) {
        self.offered = self.pending.take();
    }

    /// A node in brackets starts a chain of its own.
    #[inline]
    pub fn pass_token(&mut self) {
        self.pending = None;
    }
}
