//! Evaluation on demand, with cycles.
//!
//! Cycles are found with Tarjan's algorithm, run on the reads as they happen. An instance that has
//! read one that is still being computed is *provisional* until the first instance of its component
//! ends. That one repeats the component while a `circular` value changes, and then makes all of it
//! final. So no value from the middle of a fixed point is kept, however fixed points nest.

use super::columns::State;
use super::engine::{Engine, Instance};
use super::pool::Handle;
use crate::tree::{Language, Sort};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::hash::Hash;

/// What an instance is worth to those that read it while it is being computed.
#[derive(Clone, Copy)]
pub enum OnCycle<'a> {
    /// `circular from`: the value of the last round, or at first the given one.
    Iterate(&'a dyn Fn() -> Handle, &'a dyn Fn(Handle, Handle) -> bool),
    /// `cycle`: the given value, which it then keeps.
    Take(&'a dyn Fn() -> Handle),
}

/// The `low` of an instance that has read nothing unfinished.
const NO_CYCLE: u64 = u64::MAX;

/// An instance or a call that is being computed.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub instance: Instance,
    /// Whether it has no state in a column.
    pub is_uncached: bool,
}

/// A frame whose attribute has an [`OnCycle`].
struct Anchor {
    depth: usize,
    /// Tarjan's depth-first number. Only anchors close cycles, so only they need one.
    number: u64,
}

struct Provisional {
    instance: Instance,
    value: Handle,
    low: u64,
}

struct Guess {
    value: Handle,
    was_read: bool,
}

/// What is under way.
pub(super) struct Progress {
    pub frames: RefCell<Vec<Frame>>,
    anchors: RefCell<Vec<Anchor>>,
    provisional: RefCell<Vec<Provisional>>,
    guesses: RefCell<FxHashMap<Instance, Guess>>,
    anchors_begun: Cell<u64>,
    /// The least number of an unfinished anchor that the current frame depends on.
    low: Cell<u64>,
    /// Whether a guess that was read in this round has proved wrong.
    is_unsettled: Cell<bool>,
}

impl Default for Progress {
    fn default() -> Self {
        Self {
            frames: RefCell::default(),
            anchors: RefCell::default(),
            provisional: RefCell::default(),
            guesses: RefCell::default(),
            anchors_begun: Cell::new(0),
            low: Cell::new(NO_CYCLE),
            is_unsettled: Cell::new(false),
        }
    }
}

impl Progress {
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.frames.borrow().is_empty()
    }

    #[inline]
    fn depend_on(&self, number: u64) {
        self.low.set(self.low.get().min(number));
    }
}

impl<L: Language> Engine<'_, L> {
    /// The value of `instance`, which `compute` gives the first time. It can lie on no cycle.
    #[inline(always)]
    pub fn cached(&self, instance: Instance, compute: impl FnOnce() -> Handle) -> Handle {
        if let State::Final(value) = self.state(instance) {
            return value;
        }
        let value = self.deep(compute);
        self.set_state(instance, State::Final(value));
        value
    }

    /// Like [`Engine::cached`], for an instance that may turn out to need itself.
    #[inline(always)]
    pub fn watched(&self, instance: Instance, compute: impl Fn() -> Handle) -> Handle {
        match self.state(instance) {
            State::Final(value) => value,
            _ => self.watch(instance, compute),
        }
    }

    #[inline(never)]
    fn watch(&self, instance: Instance, compute: impl Fn() -> Handle) -> Handle {
        match self.state(instance) {
            State::Unknown => self.deep(|| self.compute(instance, compute)),
            _ => self.unfinished(instance, &compute),
        }
    }

    #[inline]
    fn compute(&self, instance: Instance, compute: impl Fn() -> Handle) -> Handle {
        let outer_low = self.begin(instance);
        let value = compute();
        self.end(instance, value, outer_low)
    }

    /// Computes an instance whose value the caller keeps, and stops if it needs itself.
    #[inline]
    pub(super) fn acyclic<T>(&self, instance: Instance, compute: impl FnOnce() -> T) -> T {
        if let State::Active(depth) = self.state(instance) {
            self.halt_on_cycle(depth);
        }
        let outer_low = self.begin(instance);
        let value = compute();
        self.progress.frames.borrow_mut().pop();
        self.progress.low.set(outer_low);
        value
    }

    #[inline]
    fn begin(&self, instance: Instance) -> u64 {
        let mut frames = self.progress.frames.borrow_mut();
        self.set_state(instance, State::Active(frames.len()));
        frames.push(Frame { instance, is_uncached: false });
        self.progress.low.replace(NO_CYCLE)
    }

    #[inline]
    fn end(&self, instance: Instance, value: Handle, outer_low: u64) -> Handle {
        self.progress.frames.borrow_mut().pop();
        let low = self.progress.low.get();
        self.progress.depend_on(outer_low);
        match self.state(instance) {
            // It was computed again further down, and others may hold that value.
            State::Final(first) => return first,
            _ if low == NO_CYCLE => self.set_state(instance, State::Final(value)),
            _ => self.postpone(instance, value, low),
        }
        value
    }

    #[cold]
    fn postpone(&self, instance: Instance, value: Handle, low: u64) {
        let mut provisional = self.progress.provisional.borrow_mut();
        self.set_state(instance, State::Provisional(provisional.len()));
        provisional.push(Provisional { instance, value, low });
    }

    fn read_provisional(&self, index: usize) -> Handle {
        let Provisional { value, low, .. } = self.progress.provisional.borrow()[index];
        self.progress.depend_on(low);
        value
    }

    /// A plain instance that is read while it is being computed is computed again, if an anchor
    /// has begun since: the cycle then closes at that anchor, as if it had been asked first.
    #[cold]
    fn unfinished(&self, instance: Instance, compute: &dyn Fn() -> Handle) -> Handle {
        match self.state(instance) {
            State::Provisional(index) => self.read_provisional(index),
            State::Active(depth)
                if self.progress.anchors.borrow().last().is_none_or(|it| it.depth < depth) =>
            {
                self.halt_on_cycle(depth)
            }
            _ => self.deep(|| self.compute(instance, compute)),
        }
    }

    /// Like [`Engine::watched`], for an attribute that says what a cycle means.
    pub fn cyclic(
        &self,
        instance: Instance,
        on_cycle: OnCycle<'_>,
        compute: &dyn Fn() -> Handle,
    ) -> Handle {
        match self.state(instance) {
            State::Final(value) => value,
            State::Provisional(index) => self.read_provisional(index),
            State::Unknown => self.deep(|| self.settle(instance, on_cycle, compute)),
            State::Active(depth) => {
                let anchors = self.progress.anchors.borrow();
                self.progress
                    .depend_on(anchors[anchors.partition_point(|it| it.depth < depth)].number);
                let (OnCycle::Iterate(first, _) | OnCycle::Take(first)) = on_cycle;
                let mut guesses = self.progress.guesses.borrow_mut();
                let guess = guesses
                    .entry(instance)
                    .or_insert_with(|| Guess { value: first(), was_read: true });
                guess.was_read = true;
                guess.value
            }
        }
    }

    fn settle(
        &self,
        instance: Instance,
        on_cycle: OnCycle<'_>,
        compute: &dyn Fn() -> Handle,
    ) -> Handle {
        let progress = &self.progress;
        let number = progress.anchors_begun.replace(progress.anchors_begun.get() + 1);
        progress
            .anchors
            .borrow_mut()
            .push(Anchor { depth: progress.frames.borrow().len(), number });
        let first_member = progress.provisional.borrow().len();
        let outer_unsettled = progress.is_unsettled.replace(false);
        let outer_low = self.begin(instance);
        let mut earlier_members = Vec::new();
        let mut rounds = 0;
        let value = loop {
            let value = compute();
            if progress.low.get() == NO_CYCLE && rounds == 0 {
                break value;
            }
            let value = self.revise(instance, on_cycle, value);
            if progress.low.get() < number {
                break value;
            }
            rounds += 1;
            if self.end_round(instance, first_member, rounds, &mut earlier_members) {
                break value;
            }
        };
        progress.anchors.borrow_mut().pop();
        progress.is_unsettled.set(progress.is_unsettled.get() || outer_unsettled);
        self.end(instance, value, outer_low)
    }

    /// The value of an instance that lies on a cycle, given what its equation has just computed.
    fn revise(&self, instance: Instance, on_cycle: OnCycle<'_>, computed: Handle) -> Handle {
        let mut guesses = self.progress.guesses.borrow_mut();
        match (on_cycle, guesses.get(&instance)) {
            (OnCycle::Take(_), Some(guess)) => return guess.value,
            (OnCycle::Take(value), None) => return value(),
            (OnCycle::Iterate(_, are_equal), Some(guess)) if guess.was_read => {
                if !are_equal(guess.value, computed) {
                    self.progress.is_unsettled.set(true);
                }
            }
            (OnCycle::Iterate(..), _) => {}
        }
        guesses.insert(instance, Guess { value: computed, was_read: false });
        computed
    }

    /// Makes the component of `first` final or else forgets its values, and tells which.
    #[inline(never)]
    fn end_round(
        &self,
        first: Instance,
        first_member: usize,
        rounds: usize,
        earlier: &mut Vec<Instance>,
    ) -> bool {
        let progress = &self.progress;
        let is_settled = !progress.is_unsettled.replace(false);
        let members = progress.provisional.borrow_mut().split_off(first_member);
        progress.low.set(NO_CYCLE);
        for member in &members {
            self.set_state(
                member.instance,
                if is_settled { State::Final(member.value) } else { State::Unknown },
            );
        }
        let instances = members.iter().map(|member| member.instance);
        if is_settled {
            let mut guesses = progress.guesses.borrow_mut();
            for instance in instances.chain(earlier.drain(..)).chain([first]) {
                guesses.remove(&instance);
            }
        } else if rounds > self.limits.rounds.saturating_add(members.len()) {
            self.halt_unsettled(first, instances.collect(), rounds);
        } else {
            *earlier = instances.collect();
        }
        is_settled
    }

    /// Runs an attribute with parameters.
    #[inline]
    pub fn call<T>(&self, instance: Instance, compute: impl FnOnce() -> T) -> T {
        self.begin_call(instance);
        let value = self.deep(compute);
        self.end_call();
        value
    }

    /// Computes an instance that is not cached, where a report of a cycle can see it.
    #[inline]
    pub fn traced<T>(&self, instance: Instance, compute: impl FnOnce() -> T) -> T {
        self.progress.frames.borrow_mut().push(Frame { instance, is_uncached: true });
        let value = self.deep(compute);
        self.progress.frames.borrow_mut().pop();
        value
    }

    #[inline]
    fn begin_call(&self, instance: Instance) {
        self.progress.frames.borrow_mut().push(Frame { instance, is_uncached: true });
        if self.calls.replace(self.calls.get() + 1)
            >= self.limits.call_depth.saturating_add(self.node_count)
        {
            self.halt_too_deep();
        }
    }

    #[inline]
    fn end_call(&self) {
        self.progress.frames.borrow_mut().pop();
        self.calls.set(self.calls.get() - 1);
    }

    /// Forgets all that unwinding has left unfinished.
    #[cold]
    pub(super) fn abandon(&self) {
        let progress = &self.progress;
        let active = progress
            .frames
            .take()
            .into_iter()
            .filter(|frame| !frame.is_uncached)
            .map(|it| it.instance);
        for instance in active.chain(progress.provisional.take().into_iter().map(|it| it.instance))
        {
            if !matches!(self.state(instance), State::Final(_)) {
                self.set_state(instance, State::Unknown);
            }
        }
        progress.anchors.take();
        progress.guesses.take();
        progress.low.set(NO_CYCLE);
        progress.is_unsettled.set(false);
        self.calls.set(0);
    }
}

/// Numbers the nodes and arguments that a `memo` attribute has been called with.
pub struct Memo<K>(RefCell<FxHashMap<(u32, K), u32>>);

impl<K: Eq + Hash> Memo<K> {
    /// The attribute `slot` of `node`, for these arguments.
    pub fn instance(&self, slot: u32, node: impl Sort, arguments: K) -> Instance {
        let (mut keys, plain) = (self.0.borrow_mut(), Instance::new(slot, node));
        let next = keys.len() as u32;
        Instance { key: *keys.entry((plain.node, arguments)).or_insert(next), ..plain }
    }
}

impl<K> Default for Memo<K> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}
