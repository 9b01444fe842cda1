//! What is under way in an evaluation on demand.

use super::components::{Components, MemberId};
use super::instance::{FunctionInfo, Instance};
use crate::tree::AnyNode;
use std::cell::{Cell, RefCell};

/// The `low` of an evaluation that has read nothing unfinished.
pub(super) const NO_CYCLE: MemberId = MemberId(u32::MAX);

/// An instance or a call that is being computed.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub instance: Instance,
    /// Whether it has no state in a column.
    pub is_unkept: bool,
}

pub(super) struct Progress {
    pub frames: RefCell<Vec<Frame>>,
    /// The functions that are running, each with the node of the equation that it works for.
    pub functions: RefCell<Vec<(&'static FunctionInfo, AnyNode)>>,
    /// How many functions and attributes with parameters are running.
    pub calls: Cell<usize>,
    /// Up to this many of those are only counted, since no report can show them: they lie on no
    /// cycle, and far from the limit on depth. So it is zero while there is a frame.
    pub unnoted: Cell<usize>,
    /// What that is without a frame.
    pub most_unnoted: Cell<usize>,
    /// How many of the frames lie below the innermost anchor's.
    pub below_anchor: Cell<usize>,
    pub components: RefCell<Components>,
    /// The first member that the current evaluation depends on.
    pub low: Cell<MemberId>,
    /// The anchor that its getter is about to evaluate again.
    pub due: Cell<Option<MemberId>>,
}

impl Default for Progress {
    fn default() -> Self {
        Self {
            frames: RefCell::default(),
            functions: RefCell::default(),
            calls: Cell::new(0),
            unnoted: Cell::new(0),
            most_unnoted: Cell::new(0),
            below_anchor: Cell::new(0),
            components: RefCell::default(),
            low: Cell::new(NO_CYCLE),
            due: Cell::new(None),
        }
    }
}

impl Progress {
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.calls.get() == 0
            && self.frames.borrow().is_empty()
            && self.components.borrow().is_empty()
    }

    /// Gives the number of frames below the new one.
    #[inline]
    pub fn push(&self, frame: Frame) -> usize {
        let mut frames = self.frames.borrow_mut();
        self.unnoted.set(0);
        frames.push(frame);
        frames.len() - 1
    }

    #[inline]
    pub fn pop(&self) {
        let mut frames = self.frames.borrow_mut();
        frames.pop();
        if frames.is_empty() {
            self.unnoted.set(self.most_unnoted.get());
        }
    }

    #[inline]
    pub fn depend_on(&self, member: MemberId) {
        self.low.set(self.low.get().min(member));
    }

    /// Notes that the current evaluation reads the provisional value of `member`.
    pub fn read(&self, member: MemberId) {
        self.depend_on(member);
        self.components.borrow_mut().note_read(member);
    }

    /// Forgets all that is under way, and gives the instances that have a state in a column.
    pub fn abandon(&self) -> impl Iterator<Item = Instance> {
        self.calls.set(0);
        self.below_anchor.set(0);
        self.low.set(NO_CYCLE);
        self.due.set(None);
        let active = self.frames.take().into_iter().filter(|frame| !frame.is_unkept);
        active.map(|frame| frame.instance).chain(self.components.take().into_instances())
    }
}
