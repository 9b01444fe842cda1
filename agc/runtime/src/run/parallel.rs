//! Work on all cores, with its results in order.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Condvar, Mutex, PoisonError};
use std::{io, thread};

/// How far each thread may run ahead of the result that is awaited.
const LEAD: usize = 32;

/// Each takes address space for its stack, whatever the command line asks for.
const MOST_THREADS: usize = 256;

/// A thread that may run a grammar. Attribute values are the user's, and may recurse when they are
/// printed or dropped.
pub(crate) fn roomy_thread() -> thread::Builder {
    thread::Builder::new().stack_size(256 << 20)
}

/// Runs `work` for each item, and gives the results to `take` in the order of the items, until that
/// breaks. Only a bounded number of results wait for their turn, however many items there are.
///
/// # Errors
/// If not even one thread can be started.
pub(super) fn in_order<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> R + Sync,
    take: impl FnMut(R) -> ControlFlow<()> + Send,
) -> io::Result<()> {
    on_threads(crate::threads::count(), items, work, take)
}

/// What the threads share. The one that finishes the awaited result also takes it, so that no thread
/// has to be woken for each item.
struct Queue<R, F> {
    taken: usize,
    /// A place for each item that is started and not taken.
    window: VecDeque<Option<R>>,
    take: F,
    sleepers: usize,
    is_over: bool,
}

fn on_threads<T: Sync, R: Send>(
    count: usize,
    items: &[T],
    work: impl Fn(&T) -> R + Sync,
    take: impl FnMut(R) -> ControlFlow<()> + Send,
) -> io::Result<()> {
    let count = count.min(items.len()).min(MOST_THREADS);
    let queue = Queue { taken: 0, window: VecDeque::new(), take, sleepers: 0, is_over: false };
    let (queue, has_room) = (Mutex::new(queue), Condvar::new());
    let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let serve = || {
        let mut queue = lock();
        while !queue.is_over {
            let index = queue.taken + queue.window.len();
            let Some(item) = items.get(index) else { break };
            if queue.window.len() >= count * LEAD {
                queue.sleepers += 1;
                queue = has_room.wait(queue).unwrap_or_else(PoisonError::into_inner);
                queue.sleepers -= 1;
                continue;
            }
            queue.window.push_back(None);
            drop(queue);
            let result = work(item);
            queue = lock();
            if queue.put(index, result) && queue.sleepers > 0 {
                has_room.notify_all();
            }
        }
    };
    // The others must not wait for the result of one that has panicked.
    let serve = || {
        if let Err(payload) = panic::catch_unwind(AssertUnwindSafe(serve)) {
            lock().is_over = true;
            has_room.notify_all();
            panic::resume_unwind(payload);
        }
    };
    thread::scope(|scope| {
        roomy_thread().spawn_scoped(scope, serve)?;
        // If the system refuses more threads, fewer do the work.
        (1..count).for_each(|_| _ = roomy_thread().spawn_scoped(scope, serve));
        Ok(())
    })
}

impl<R, F: FnMut(R) -> ControlFlow<()>> Queue<R, F> {
    /// Takes all results whose turn has come, and tells whether there were any.
    fn put(&mut self, index: usize, result: R) -> bool {
        let before = self.taken;
        self.window[index - before] = Some(result);
        while !self.is_over
            && let Some(result) = self.window.front_mut().and_then(Option::take)
        {
            self.window.pop_front();
            self.taken += 1;
            self.is_over = (self.take)(result).is_break();
        }
        self.taken > before
    }
}

#[cfg(test)]
mod tests {
    use super::{LEAD, on_threads};
    use std::ops::ControlFlow::{Break, Continue};
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    #[test]
    fn results_keep_their_order_and_few_wait_behind_a_slow_one() {
        let (items, finished) = (Vec::from_iter(0..10_000), AtomicUsize::new(0));
        let work = |&item: &usize| {
            // The first ends only after all others of the window.
            while item == 0 && finished.load(SeqCst) < 4 * LEAD - 1 {
                std::thread::yield_now();
            }
            finished.fetch_add(1, SeqCst);
            item
        };
        let mut taken = Vec::new();
        let take = |result| {
            assert!(finished.load(SeqCst) <= taken.len() + 4 * LEAD);
            taken.push(result);
            Continue(())
        };
        on_threads(4, &items, work, take).unwrap();
        assert_eq!(taken, items);
    }

    #[test]
    fn a_break_leaves_the_rest_undone() {
        let finished = AtomicUsize::new(0);
        on_threads(2, &[(); 10_000], |()| finished.fetch_add(1, SeqCst), |_| Break(())).unwrap();
        assert!((1..=2 * LEAD).contains(&finished.into_inner()));
    }

    #[test]
    #[should_panic = "a scoped thread panicked"]
    fn a_panic_of_the_work_is_passed_on() {
        on_threads(2, &[1, 0, 1], |it| 1 / it, |_| Continue(())).unwrap();
    }
}
