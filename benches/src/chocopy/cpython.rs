//! The programs of the corpus's `bench`, from their text to what they print, against `python3` on
//! `PATH`. Neither time includes the start of a process.

use crate::measure::print_row;
use std::fs;
use std::process::Command;
use std::time::{Duration, Instant};

const CORPUS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/corpus/chocopy/bench");
const ROUNDS: usize = 11;

/// Prints the best time in seconds, and then the program's output.
const TIMER: &str = "
import contextlib, io, sys, time
times = []
for _ in range(int(sys.argv[1])):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        start = time.perf_counter()
        exec(sys.argv[2], {})
        times.append(time.perf_counter() - start)
print(min(times))
print(printed.getvalue(), end='')";

pub fn run(output: impl Fn(&str) -> String) {
    let Ok(entries) = fs::read_dir(CORPUS) else {
        return println!("ChocoPy is not compared with CPython: `{CORPUS}` is missing");
    };
    let mut paths = Vec::from_iter(entries.map(|it| it.unwrap().path()));
    paths.retain(|it| it.extension().is_some_and(|it| it == "py"));
    paths.sort();
    for (path, factor) in paths.iter().flat_map(|it| [(it, 1), (it, 10)]) {
        let text = scaled(&fs::read_to_string(path).unwrap(), factor);
        let Some((theirs, expected)) = python(&text) else {
            return println!("ChocoPy is not compared with CPython: `python3` is not on PATH");
        };
        let timed = |_| {
            let start = Instant::now();
            let (printed, time) = (output(&text), start.elapsed());
            assert!(printed == expected, "agc disagrees with CPython on {path:?}");
            time
        };
        println!("Running {}, with its `n` times {factor}", path.file_name().unwrap().display());
        print_row("CPython", theirs, Some(theirs));
        print_row("agc", (0..ROUNDS).map(timed).min().expect("there is a round"), Some(theirs));
    }
}

/// Each program has the size of its work in a global `n`.
fn scaled(text: &str, factor: u32) -> String {
    let (before, rest) = text.split_once("\nn:int = ").expect("it declares `n`");
    let (n, after) = rest.split_once('\n').expect("statements follow");
    format!("{before}\nn:int = {}\n{after}", n.trim().parse::<u32>().unwrap() * factor)
}

fn python(text: &str) -> Option<(Duration, String)> {
    let arguments = ["-c", TIMER, &ROUNDS.to_string(), text];
    let output = Command::new("python3").args(arguments).output().ok()?;
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let output = String::from_utf8(output.stdout).unwrap();
    let (seconds, printed) = output.split_once('\n').expect("the time has a line");
    Some((Duration::from_secs_f64(seconds.trim().parse().unwrap()), printed.to_owned()))
}
