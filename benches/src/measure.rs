//! Runs contenders in turns, so that the machine's moods hit them alike.

use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 21;
/// Slow work gets fewer rounds: after this time, three are enough.
const PATIENCE: Duration = Duration::from_secs(10);

/// One way to do a piece of work.
pub struct Contender<'a, T> {
    name: &'static str,
    is_baseline: bool,
    run: Box<dyn Fn() -> (T, Duration) + 'a>,
}

/// What the others are measured against. Of several, the fastest counts.
pub fn baseline<'a, T>(name: &'static str, run: impl Fn() -> T + 'a) -> Contender<'a, T> {
    Contender { is_baseline: true, ..contender(name, run) }
}

pub fn contender<'a, T>(name: &'static str, run: impl Fn() -> T + 'a) -> Contender<'a, T> {
    prepared(name, || (), move |()| run())
}

/// A contender that needs a fresh state for each run. Making and dropping that is not timed.
pub fn prepared<'a, S, T>(
    name: &'static str,
    prepare: impl Fn() -> S + 'a,
    run: impl Fn(&S) -> T + 'a,
) -> Contender<'a, T> {
    let run = move || {
        let (state, start) = (prepare(), Instant::now());
        (black_box(run(&state)), start.elapsed())
    };
    Contender { name, is_baseline: false, run: Box::new(run) }
}

/// Checks that all give the same result, and prints each one's best time and its ratio.
pub fn compare<T: PartialEq + Debug>(title: &str, contenders: &[Contender<'_, T>]) {
    let least = best_times(contenders);
    let baselines = contenders.iter().zip(&least).filter(|(contender, _)| contender.is_baseline);
    let best = baselines.map(|(_, time)| *time).min();
    println!("{title}");
    for (contender, time) in contenders.iter().zip(least) {
        print_row(contender.name, time, best);
    }
}

/// The same for contenders whose inputs have these numbers of `bytes`.
pub fn per_byte<T: PartialEq + Debug>(
    title: &str,
    contenders: &[Contender<'_, T>],
    bytes: &[usize],
) {
    let times = best_times(contenders).into_iter().zip(bytes);
    let costs: Vec<_> =
        times.map(|(time, &bytes)| time.as_secs_f64() * 1e9 / bytes as f64).collect();
    let baselines = contenders.iter().zip(&costs).filter(|(contender, _)| contender.is_baseline);
    let best = baselines.map(|(_, cost)| *cost).fold(f64::INFINITY, f64::min);
    println!("{title}");
    for (contender, cost) in contenders.iter().zip(costs) {
        println!("  {:<28} {cost:>9.2} ns a byte {:>7.2}", contender.name, cost / best);
    }
}

fn best_times<T: PartialEq + Debug>(contenders: &[Contender<'_, T>]) -> Vec<Duration> {
    let ((expected, _), start) = ((contenders[0].run)(), Instant::now());
    let mut least = vec![Duration::MAX; contenders.len()];
    for _ in (0..ROUNDS).take_while(|&round| round < 3 || start.elapsed() < PATIENCE) {
        for (contender, least) in contenders.iter().zip(&mut least) {
            let (result, time) = (contender.run)();
            *least = time.min(*least);
            assert!(result == expected, "{} disagrees with {}", contender.name, contenders[0].name);
        }
    }
    least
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

pub fn print_row(name: &str, time: Duration, baseline: Option<Duration>) {
    let ratio = baseline.map(|it| format!(" {:>7.2}", time.div_duration_f64(it)));
    println!("  {name:<28} {:>9.2} ms{}", time.as_secs_f64() * 1e3, ratio.unwrap_or_default());
}
