//! Runs contenders in turns, so that the machine's moods hit them alike.

use std::fmt::Debug;
use std::hint::black_box;
use std::time::Instant;

const ROUNDS: usize = 21;

/// One way to do a piece of work.
pub struct Contender<'a, T> {
    name: &'static str,
    is_baseline: bool,
    run: Box<dyn Fn() -> T + 'a>,
}

/// What the others are measured against. Of several, the fastest counts.
pub fn baseline<'a, T>(name: &'static str, run: impl Fn() -> T + 'a) -> Contender<'a, T> {
    Contender { name, is_baseline: true, run: Box::new(run) }
}

pub fn contender<'a, T>(name: &'static str, run: impl Fn() -> T + 'a) -> Contender<'a, T> {
    Contender { name, is_baseline: false, run: Box::new(run) }
}

/// Checks that all give the same result, and prints each one's best time and its ratio.
pub fn compare<T: PartialEq + Debug>(title: &str, contenders: &[Contender<'_, T>]) {
    let expected = (contenders[0].run)();
    let mut times = vec![Vec::new(); contenders.len()];
    for _ in 0..ROUNDS {
        for (contender, times) in contenders.iter().zip(&mut times) {
            let start = Instant::now();
            let result = black_box((contender.run)());
            times.push(start.elapsed());
            assert!(result == expected, "{} disagrees with {}", contender.name, contenders[0].name);
        }
    }
    let least: Vec<_> = times.into_iter().filter_map(|it| it.into_iter().min()).collect();
    let baselines = contenders.iter().zip(&least).filter(|(contender, _)| contender.is_baseline);
    let best = baselines.map(|(_, time)| *time).min().expect("there is a baseline");
    println!("{title}");
    for (contender, time) in contenders.iter().zip(least) {
        let (milliseconds, ratio) = (time.as_secs_f64() * 1e3, time.div_duration_f64(best));
        println!("  {:<28} {milliseconds:>9.2} ms {ratio:>7.2}", contender.name);
    }
}

/// Prints the best time of the work that `prepare` gives for each number of nodes.
pub fn growth<W: Fn()>(title: &str, sizes: &[usize], prepare: impl Fn(usize) -> W) {
    println!("{title}");
    for &nodes in sizes {
        let work = prepare(nodes);
        let timed = |_| {
            let start = Instant::now();
            work();
            start.elapsed()
        };
        let time = (0..ROUNDS).map(timed).min().expect("there is a round");
        let (milliseconds, each) = (time.as_secs_f64() * 1e3, time.as_nanos() / nodes as u128);
        println!("  {:<28} {milliseconds:>9.2} ms {each:>7} ns a node", format!("{nodes} nodes"));
    }
}
