//! Evaluation on demand of `circular` and `cycle` attributes.
//!
//! Components are found with Tarjan's algorithm, run on the reads as they happen. Within one, an
//! anchor is evaluated again only if something that it read has changed.
//!
//! No outcome depends on which instance is asked first, whatever the equations do. Which reads
//! happen may depend on the values read, so nothing that depends on the order may ever be visible:
//!
//! - All evaluations that are under way together see the members' values as they were before any of
//!   them began. They take effect at once, when the first anchor of their component is reached.
//! - The component then evaluates one anchor at a time, in an order that only its members decide.
//! - If such an evaluation reaches an unfinished instance outside, the component pauses, and goes
//!   on as a part of the larger one. Asked from the other side, the same evaluations would have met.

use super::columns::State;
use super::components::{Agenda, Mark, MemberId, Outcome, Role};
use super::engine::Engine;
use super::instance::Instance;
use super::pool::Handle;
use super::progress::{Frame, NO_CYCLE};
use crate::tree::Language;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// What a cycle through an attribute means.
#[derive(Clone, Copy)]
pub enum OnCycle<'a> {
    /// `circular from`: the first value, and whether two values are equal.
    Iterate(&'a dyn Fn() -> Handle, &'a dyn Fn(Handle, Handle) -> bool),
    /// `cycle`: the value.
    Take(&'a dyn Fn() -> Handle),
}

/// An instance of an attribute that says what a cycle means.
pub struct Anchor<'a> {
    /// Which one it is.
    pub instance: Instance,
    /// The [fingerprint](super::Memo::fingerprint) of its arguments, if it has any.
    pub arguments: u64,
    /// What its declaration says.
    pub on_cycle: OnCycle<'a>,
    /// Calls the getter of any anchor.
    pub ask: &'a dyn Fn(Instance),
}

impl<L: Language> Engine<'_, L> {
    /// Like [`Engine::watched`], for an anchor.
    pub fn cyclic(&self, anchor: &Anchor<'_>, compute: &dyn Fn() -> Handle) -> Handle {
        match self.state(anchor.instance) {
            State::Final(value) => value,
            State::Provisional(member) => {
                if self.progress.due.take().is_some() {
                    self.evaluate(anchor, member, compute);
                } else {
                    self.progress.read(member);
                }
                self.present_value(anchor, member)
            }
            State::Unknown | State::Active(_) => self.deep(|| self.settle(anchor, compute)),
        }
    }

    fn present_value(&self, anchor: &Anchor<'_>, member: MemberId) -> Handle {
        let (OnCycle::Iterate(first, _) | OnCycle::Take(first)) = anchor.on_cycle;
        *self.progress.components.borrow_mut().member(member).value.get_or_insert_with(first)
    }

    fn settle(&self, anchor: &Anchor<'_>, compute: &dyn Fn() -> Handle) -> Handle {
        let progress = &self.progress;
        let mark = progress.components.borrow_mut().add_anchor(anchor.instance);
        self.set_state(anchor.instance, State::Provisional(mark.first));
        let outer_low = progress.low.replace(NO_CYCLE);
        let mut value = self.evaluate(anchor, mark.first, compute);
        if progress.low.get() == NO_CYCLE {
            drop(progress.components.borrow_mut().remove(mark));
            self.set_state(anchor.instance, State::Final(value));
        } else {
            value = self.iterate(anchor, mark);
        }
        progress.depend_on(outer_low);
        value
    }

    /// Runs the equation. If that read anything provisional, its value waits to take effect.
    fn evaluate(
        &self,
        anchor: &Anchor<'_>,
        member: MemberId,
        compute: &dyn Fn() -> Handle,
    ) -> Handle {
        let progress = &self.progress;
        let first_read = progress.components.borrow().read_count();
        let below = progress.push(Frame { instance: anchor.instance, is_unkept: false });
        let outer = progress.below_anchor.replace(below);
        let value = compute();
        if progress.low.get() != NO_CYCLE {
            self.note_outcome(anchor, member, value, first_read);
        }
        progress.pop();
        progress.below_anchor.set(outer);
        value
    }

    #[inline(never)]
    fn note_outcome(&self, anchor: &Anchor<'_>, member: MemberId, new: Handle, first_read: usize) {
        let old = self.present_value(anchor, member);
        let change = match anchor.on_cycle {
            OnCycle::Iterate(_, are_equal) => (!are_equal(old, new)).then_some(new),
            OnCycle::Take(_) => None,
        };
        let outcome = Outcome { member, change, identity: self.identity(anchor) };
        self.progress.components.borrow_mut().add_outcome(outcome, first_read);
    }

    /// Grows along the input. The ids of made nodes depend on the order of asking, so only their
    /// positions count.
    fn identity(&self, anchor: &Anchor<'_>) -> u64 {
        let node = self.node_of(anchor.instance);
        let span = self.forest().span(node);
        let index = node.index.min(self.store.arenas.arena(node.sort).count());
        let rest =
            FxBuildHasher.hash_one((span.end, index, anchor.instance.slot, anchor.arguments));
        u64::from(span.start) << 32 | u64::from(rest as u32)
    }

    /// Iterates the component that starts at `mark`, until it settles or proves to start earlier.
    #[inline(never)]
    fn iterate(&self, first: &Anchor<'_>, mark: Mark) -> Handle {
        let (progress, mut agenda) = (&self.progress, Agenda::default());
        while progress.low.get() >= mark.first {
            let mut components = progress.components.borrow_mut();
            let rounds = components.commit(mark, &mut agenda, |it| self.outdate(it)) as usize;
            let Some(member) = components.next(&mut agenda) else {
                drop(components);
                return self.conclude(first, mark);
            };
            // Arguments and computed children could add anchors for ever.
            let most = self.node_count.saturating_mul(self.slots.len());
            let others = components.anchors_since(mark).min(most) - 1;
            if rounds > self.limits.rounds.saturating_add(others) {
                let members = components.since(mark).iter();
                let live = members.filter(|it| !matches!(it.role, Role::Outdated));
                let changes =
                    |role| if let Role::Anchor { changes, .. } = role { changes } else { 0 };
                let members = live.map(|it| (it.instance, changes(it.role))).collect();
                drop(components);
                self.halt_unsettled(members);
            }
            let instance = components.member(member).instance;
            drop(components);
            progress.low.set(member);
            progress.due.set(Some(member));
            (first.ask)(instance);
        }
        progress.components.borrow_mut().pause(agenda);
        progress.read(mark.first);
        self.present_value(first, mark.first)
    }

    /// Makes the values of a component final, and gives that of its first anchor.
    fn conclude(&self, first: &Anchor<'_>, mark: Mark) -> Handle {
        let value = self.present_value(first, mark.first);
        let mut shown = Vec::new();
        for member in self.progress.components.borrow_mut().remove(mark) {
            self.set_state(member.instance, member.value.map_or(State::Unknown, State::Final));
            if self.is_traced.get() && matches!(member.role, Role::Anchor { .. }) {
                shown.push(member.instance);
            }
        }
        self.progress.low.set(NO_CYCLE);
        shown.into_iter().for_each(first.ask);
        value
    }
}
