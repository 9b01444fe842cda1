//! Work on all cores, with its results in order.

use std::collections::VecDeque;
use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, mpsc};
use std::{io, thread};

/// How far each thread may run ahead of the result that is awaited.
const LEAD: usize = 32;

/// A thread that may run a grammar. Attribute values are the user's, and may recurse when they are
/// printed or dropped.
pub(super) fn roomy_thread() -> thread::Builder {
    thread::Builder::new().stack_size(256 << 20)
}

/// Runs `work` for each item, and gives the results to `take` in the order of the items, until that
/// breaks. Only a bounded number of results wait for their turn, however many items there are.
///
/// # Errors
/// If not even one thread can be started.
pub fn in_order<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> R + Sync,
    take: impl FnMut(R) -> ControlFlow<()>,
) -> io::Result<()> {
    on_threads(thread::available_parallelism().map_or(1, NonZero::get), items, work, take)
}

fn on_threads<T: Sync, R: Send>(
    count: usize,
    items: &[T],
    work: impl Fn(&T) -> R + Sync,
    mut take: impl FnMut(R) -> ControlFlow<()>,
) -> io::Result<()> {
    let (jobs, queue) = mpsc::channel::<(&T, mpsc::SyncSender<R>)>();
    let (queue, is_over) = (Mutex::new(queue), AtomicBool::new(false));
    let next_job = || queue.lock().ok()?.recv().ok().filter(|_| !is_over.load(Ordering::Relaxed));
    let serve = || std::iter::from_fn(next_job).for_each(|(item, done)| _ = done.send(work(item)));
    thread::scope(|scope| {
        roomy_thread().spawn_scoped(scope, serve)?;
        // If the system refuses more threads, fewer do the work.
        (1..count.min(items.len())).for_each(|_| _ = roomy_thread().spawn_scoped(scope, serve));
        // The threads end once this is dropped, and `jobs` with it.
        let mut started = items.iter().map(move |item| {
            let (done, result) = mpsc::sync_channel(1);
            jobs.send((item, done)).expect("the queue outlives the scope");
            result
        });
        let mut window: VecDeque<_> = started.by_ref().take(count * LEAD).collect();
        // A result is missing only if `work` has panicked, which the scope passes on.
        while let Some(Ok(result)) = window.pop_front().map(|it| it.recv())
            && take(result).is_continue()
        {
            window.extend(started.next());
        }
        is_over.store(true, Ordering::Relaxed);
        Ok(())
    })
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
