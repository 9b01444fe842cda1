//! The threads that parse the files of a program.

use crate::tree::Store;
use crate::{Diagnostic, Source};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{panic, thread};

/// The bytes of input that are worth starting a thread for.
const SHARE: usize = 64 << 10;

/// What a text gives: a tree, errors, or both.
pub(crate) type Outcome<L> = (Option<Box<Store<L>>>, Vec<Diagnostic>);

type Work<L> = fn(&str) -> Outcome<L>;

/// Does the same work on each file, and gives the outcomes in the order of the files.
///
/// Only rustc knows whether the values of a grammar's tokens can cross threads. So `Workers::all`
/// is an inherent function if they can, and else that of [`OneThread`].
pub struct Workers<L>(pub(super) fn(&[&Source], Work<L>) -> Vec<Outcome<L>>);

impl<L: Send> Workers<L> {
    /// A thread for each core, if there is enough to do.
    pub fn all() -> Self {
        Self(in_parallel)
    }
}

/// What rustc falls back to.
pub trait OneThread {
    /// Only the calling thread.
    fn all() -> Self;
}

impl<L> OneThread for Workers<L> {
    fn all() -> Self {
        Self(in_turn)
    }
}

fn in_turn<L>(sources: &[&Source], work: Work<L>) -> Vec<Outcome<L>> {
    sources.iter().map(|it| work(it.text())).collect()
}

fn in_parallel<L: Send>(sources: &[&Source], work: Work<L>) -> Vec<Outcome<L>> {
    let shares = sources.iter().map(|it| it.text().len()).sum::<usize>() / SHARE;
    let threads = match shares.min(sources.len()) {
        0 | 1 => return in_turn(sources, work),
        most => crate::threads::count().min(most),
    };
    // The largest go first, so that no thread is left with one while the others wait.
    let mut queue: Vec<_> = (0..sources.len()).collect();
    queue.sort_by_key(|&it| std::cmp::Reverse(sources[it].text().len()));
    let next = AtomicUsize::new(0);
    let take = || {
        let taken = std::iter::from_fn(|| queue.get(next.fetch_add(1, Relaxed)));
        taken.map(|&index| (index, work(sources[index].text()))).collect::<Vec<_>>()
    };
    let mut outcomes: Vec<_> = sources.iter().map(|_| (None, Vec::new())).collect();
    thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        let start = |_| thread::Builder::new().spawn_scoped(scope, take).ok();
        let others: Vec<_> = (1..threads).map_while(start).collect();
        let own = take();
        let others =
            others.into_iter().map(|it| it.join().unwrap_or_else(|it| panic::resume_unwind(it)));
        for (index, outcome) in own.into_iter().chain(others.flatten()) {
            outcomes[index] = outcome;
        }
    });
    outcomes
}
