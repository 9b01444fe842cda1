//! Evaluation on demand of attributes that do not say what a cycle means.

use super::columns::State;
use super::components::MemberId;
use super::engine::Engine;
use super::instance::Instance;
use super::pool::Handle;
use super::progress::{Frame, NO_CYCLE};
use crate::tree::Language;

impl<L: Language> Engine<'_, L> {
    /// The value of `instance`, which `compute` gives the first time. It can lie on no cycle.
    #[inline(always)]
    pub fn on_demand(&self, instance: Instance, compute: impl FnOnce() -> Handle) -> Handle {
        if let State::Final(value) = self.state(instance) {
            return value;
        }
        let value = self.deep(compute);
        self.set_state(instance, State::Final(value));
        value
    }

    /// Like [`Engine::on_demand`], for an instance that may turn out to need itself.
    #[inline(always)]
    pub fn watched(&self, instance: Instance, compute: impl Fn() -> Handle) -> Handle {
        match self.state(instance) {
            State::Final(value) => value,
            _ => self.watch(instance, compute),
        }
    }

    /// An instance that is read while it is being computed is computed again, if an anchor has
    /// begun since: the cycle then closes at that anchor, as if it had been asked first.
    #[inline(never)]
    fn watch(&self, instance: Instance, compute: impl Fn() -> Handle) -> Handle {
        match self.state(instance) {
            State::Provisional(member) => return self.read_plain(member),
            State::Active(depth) if depth >= self.progress.below_anchor.get() => {
                self.halt_on_cycle(depth)
            }
            _ => {}
        }
        let first_read = self.progress.components.borrow().read_count();
        let outer_low = self.progress.low.replace(NO_CYCLE);
        self.begin(instance);
        let value = self.deep(compute);
        self.end(instance, value, outer_low, first_read)
    }

    /// Computes an instance whose value the caller keeps, and stops if it needs itself.
    #[inline]
    pub(super) fn acyclic<T>(&self, instance: Instance, compute: impl FnOnce() -> T) -> T {
        if let State::Active(depth) = self.state(instance) {
            self.halt_on_cycle(depth);
        }
        self.begin(instance);
        let value = compute();
        self.progress.pop();
        value
    }

    #[inline]
    fn begin(&self, instance: Instance) {
        let depth = self.progress.push(Frame { instance, is_unkept: false });
        self.set_state(instance, State::Active(depth));
    }

    #[inline]
    fn end(&self, instance: Instance, value: Handle, outer: MemberId, first_read: usize) -> Handle {
        self.progress.pop();
        let low = self.progress.low.get();
        self.progress.depend_on(outer);
        match self.state(instance) {
            // It was computed again further down, and others may hold that value.
            State::Final(first) => first,
            _ if low != NO_CYCLE => self.postpone(instance, value, low, first_read),
            _ => {
                self.set_state(instance, State::Final(value));
                value
            }
        }
    }

    /// Keeps a value that follows from provisional ones, for as long as those stand.
    #[cold]
    fn postpone(
        &self,
        instance: Instance,
        value: Handle,
        low: MemberId,
        first_read: usize,
    ) -> Handle {
        let mut components = self.progress.components.borrow_mut();
        let member = match self.state(instance) {
            State::Provisional(first) => {
                components.forget_reads(first_read);
                first
            }
            _ => components.add_plain(instance, value, low, first_read),
        };
        drop(components);
        self.set_state(instance, State::Provisional(member));
        self.read_plain(member)
    }

    #[cold]
    fn read_plain(&self, member: MemberId) -> Handle {
        self.progress.read(member);
        let value = self.progress.components.borrow_mut().member(member).value;
        value.expect("a plain member comes with its value")
    }

    /// Runs an attribute with parameters.
    #[inline(always)]
    pub fn call<T>(&self, instance: Instance, compute: impl FnOnce() -> T) -> T {
        let (outer, is_noted) = self.count_call();
        if is_noted {
            self.begin_noted_call(instance);
        }
        let value = self.deep(compute);
        if is_noted {
            self.end_noted_call();
        }
        self.progress.calls.set(outer);
        value
    }

    /// Computes an instance that is not kept, where a report of a cycle can see it.
    #[inline]
    pub fn traced<T>(&self, instance: Instance, compute: impl FnOnce() -> T) -> T {
        self.progress.push(Frame { instance, is_unkept: true });
        let value = self.deep(compute);
        self.progress.pop();
        value
    }

    #[cold]
    fn begin_noted_call(&self, instance: Instance) {
        self.progress.push(Frame { instance, is_unkept: true });
        self.limit_calls();
    }

    #[cold]
    fn end_noted_call(&self) {
        self.progress.pop();
    }

    /// Counts a call, and gives the earlier count and whether the call must be noted.
    #[inline(always)]
    pub(super) fn count_call(&self) -> (usize, bool) {
        let outer = self.progress.calls.get();
        self.progress.calls.set(outer + 1);
        (outer, outer >= self.progress.unnoted.get())
    }

    #[inline]
    pub(super) fn limit_calls(&self) {
        if self.progress.calls.get() > self.limits.call_depth.saturating_add(self.node_count) {
            self.halt_too_deep(None);
        }
    }
}
