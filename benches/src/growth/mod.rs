//! Each shape at n and at 10n. Where cost grows in step with the input, the ratios are near 10.
//!
//! Each size runs in a process of its own, which has its own peak of memory and can be stopped.

mod shapes;
mod tokens;

use shapes::Shape;
use std::process::{self, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

/// Tells a process which shape to run, and at what n.
const JOB: &str = "AGC_GROWTH_JOB";
const MOST_TIME: Duration = Duration::from_secs(30);
const MOST_BYTES: f64 = 2e9;

struct Cost {
    seconds: f64,
    /// By how much the resident size rose, where the system tells.
    bytes: Option<f64>,
}

pub fn run(size: usize) {
    let shapes: Vec<_> = shapes::SHAPES.iter().chain(tokens::SHAPES).collect();
    if let Ok(job) = env::var(JOB) {
        let (index, n) = job.split_once(' ').expect("a job is two numbers");
        return work(shapes[index.parse::<usize>().unwrap()], n.parse().unwrap());
    }
    println!("Growth: the time and the peak of memory at n and 10n, and their ratios");
    let mut failures = 0;
    for (index, shape) in shapes.iter().enumerate() {
        let n = size / 1000 * shape.scale;
        let costs = measure(index, n).and_then(|small| Some((small, measure(index, 10 * n)?)));
        failures += usize::from(costs.is_none());
        let figures = costs.map_or("failed".into(), |(small, large)| {
            let memory = small.bytes.zip(large.bytes).map(|(a, b)| columns(a / 1e6, b / 1e6, "MB"));
            columns(small.seconds * 1e3, large.seconds * 1e3, "ms") + &memory.unwrap_or_default()
        });
        println!("  {:<32} n = {n:<8} {figures}", shape.name);
    }
    assert_eq!(failures, 0, "shapes have failed");
}

fn columns(small: f64, large: f64, unit: &str) -> String {
    format!(" {small:>9.2} {large:>9.2} {unit} {:>6.1}", large / small)
}

fn measure(index: usize, n: usize) -> Option<Cost> {
    let mut command = Command::new(env::current_exe().unwrap());
    command.arg("growth").env(JOB, format!("{index} {n}")).stderr(Stdio::inherit());
    let output = String::from_utf8(command.output().unwrap().stdout).unwrap();
    let mut numbers = output.split_whitespace().map(|it| it.parse().unwrap());
    Some(Cost { seconds: numbers.next()?, bytes: numbers.next() })
}

/// Prints the best time of up to ten runs, and the memory of the first.
fn work(shape: &Shape, n: usize) {
    let (name, start) = (shape.name, Instant::now());
    thread::spawn(move || {
        while start.elapsed() < MOST_TIME && peak_bytes().is_none_or(|it| it < MOST_BYTES) {
            thread::sleep(Duration::from_millis(50));
        }
        eprintln!("{name}: n = {n} needs over {MOST_TIME:?} or {} GB", MOST_BYTES / 1e9);
        process::exit(1);
    });
    // So that paging in the code does not count as memory.
    (shape.work)(&(shape.input)(2), 2);
    let input = (shape.input)(n);
    let timed = || {
        let start = Instant::now();
        (shape.work)(&input, n);
        start.elapsed()
    };
    let (before, first, after) = (peak_bytes(), timed(), peak_bytes());
    let others = (1..10).take_while(|_| start.elapsed().as_secs() < 2).map(|_| timed());
    let best = others.fold(first, Duration::min).as_secs_f64();
    let bytes = before.zip(after).map(|(before, after)| (after - before).to_string());
    println!("{best} {}", bytes.unwrap_or_default());
}

/// Only Linux has this file.
fn peak_bytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? * 1024.0)
}
