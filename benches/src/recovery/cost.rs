//! The time of recovering, against parsing the clean text.

use super::slips::slip;
use super::subjects::{Subject, lua, oberon0, pico};
use fastrand::Rng;
use std::hint::black_box;
use std::time::{Duration, Instant};

const CASES: usize = 60;
const ROUNDS: usize = 3;

pub fn run(size: usize) {
    println!("Recovering from one wrong token, as a multiple of parsing the clean text");
    println!("  {:<28} {:>9} {:>7} {:>7}", "", "parsing", "mean", "worst");
    macro_rules! row {
        ($title:expr, $language:ident, $texts:expr) => {
            let parse = |text: &str| $language::parse(text).is_ok();
            let recover = |text: &str| $language::recover(text).errors.is_empty();
            row($title, &$language::SUBJECT, &$texts, [parse, recover]);
        };
    }
    row!(&format!("Pico, {size} nodes"), pico, [crate::pico::input::program(size)]);
    let lines = size / 10;
    row!(&format!("Oberon-0, {lines} lines"), oberon0, [crate::oberon0::input::module(lines)]);
    let files = lua::SUBJECT.programs();
    let whole: String = files.iter().map(|it| format!("do\n{it}\nend\n")).collect();
    row!("Lua, all files as one", lua, [whole.replace("\n#!", "\n--")]);
    row!("Lua, single files", lua, files);
}

fn row(title: &str, subject: &Subject, texts: &[String], [parse, recover]: [fn(&str) -> bool; 2]) {
    let texts = texts.iter().map(|it| (it, subject.tokens(it)));
    let texts: Vec<_> = texts.filter(|it| !it.1.is_empty()).collect();
    if texts.is_empty() {
        return println!("  {title:<28} has no programs on this machine");
    }
    let (mut rng, mut times) = (Rng::with_seed(1), Vec::new());
    while times.len() < CASES {
        let (text, tokens) = &texts[rng.usize(..texts.len())];
        let broken = slip(text, tokens, rng.usize(..tokens.len()), &mut rng);
        if !recover(&broken) {
            times.push((time(parse, text), time(recover, &broken)));
        }
    }
    let clean: Duration = times.iter().map(|it| it.0).sum();
    let mean = times.iter().map(|it| it.1).sum::<Duration>().div_duration_f64(clean);
    let worst = times.iter().map(|it| it.1.div_duration_f64(it.0)).fold(0.0, f64::max);
    let each = clean.as_secs_f64() * 1e3 / CASES as f64;
    println!("  {title:<28} {each:>6.2} ms {mean:>7.2} {worst:>7.2}");
}

fn time(work: fn(&str) -> bool, text: &str) -> Duration {
    let once = |_| {
        let start = Instant::now();
        black_box(work(text));
        start.elapsed()
    };
    (0..ROUNDS).map(once).min().expect("there is a round")
}
