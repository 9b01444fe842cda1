//! What a user waits for: `agc gen`, a clean build, and `agc run` after an edit. Each figure is CPU
//! time, of all processes. [`lua`] times a language's own command.

pub mod lua;
mod made_up;

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

const WORKSPACE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

/// `agc gen` on Oberon-0 and on made-up grammars, with a production for every 2,000 of `size`.
pub fn generate(size: usize) {
    // A build script is compiled as a debug build is.
    let builds = [("agc, release", agc("release", "release")), ("agc, debug", agc("dev", "debug"))];
    let generate = |grammar: &Path| {
        builds.each_ref().map(|(name, agc)| {
            (*name, best(Command::new(agc).arg("gen").arg(grammar).args(["-o", SCRATCH])))
        })
    };
    let oberon = generate(&Path::new(WORKSPACE).join("grammars/oberon0.ag"));
    report("agc gen on Oberon-0", None, &oberon);

    let has_bison = Command::new("bison").arg("--version").output().is_ok();
    for (productions, family) in [(size / 4000, 5), (size / 2000, 5), (size / 2000, 50)] {
        let grammar = made_up::Grammar::new(productions, family);
        let path = |extension| Path::new(SCRATCH).join("made_up").with_extension(extension);
        fs::write(path("ag"), grammar.for_agc()).unwrap();
        fs::write(path("y"), grammar.for_bison()).unwrap();
        let bison = has_bison.then(|| {
            (
                "bison, IELR, syntax only",
                best(Command::new("bison").arg(path("y")).arg("-o").arg(path("c"))),
            )
        });
        let title = format!(
            "agc gen on 100 attributes and {productions} productions, sorts in families of {family}"
        );
        report(&title, bison, &generate(&path("ag")));
        if !has_bison {
            println!("  bison is not installed, so there is no ratio");
        }
        let [grammar, rust] = ["ag", "rs"].map(|it| path(it).metadata().unwrap().len() as f64);
        let (name, ratio) = ("generated code", rust / grammar);
        println!("  {name:<28} {:>9.2} MB {ratio:>7.2} times the grammar", rust / 1e6);
    }
}

/// A clean build, and `agc run` after edits.
pub fn build(_: usize) {
    clean_build();
    edits();
}

/// A debug build of Pico from nothing, once each. The rival has only a parser.
fn clean_build() {
    let target = Path::new(SCRATCH).join("clean");
    let clean = |arguments: &[&str]| {
        assert!(!target.exists() || fs::remove_dir_all(&target).is_ok(), "cannot clean {target:?}");
        // Here agc's crates are local ones, which cargo would otherwise build incrementally.
        cpu_time(cargo_build(&target).env("CARGO_INCREMENTAL", "0").args(arguments))
    };
    let lalrpop = ("LALRPOP and logos", clean(&["-p", "pico-lalrpop", "--features", "peers"]));
    let agc = ("agc", clean(&["-p", "agc-example-pico"]));
    fs::remove_dir_all(&target).unwrap();
    report("A clean debug build of Pico", Some(lalrpop), &[agc]);
}

/// An equation of a grammar in `grammars/`.
struct Equation {
    grammar: &'static str,
    input: &'static str,
    file: &'static str,
    /// Its start, after which each edit puts one more line with `term`.
    start: &'static str,
    term: &'static str,
}

const EQUATIONS: [Equation; 2] = [
    Equation {
        grammar: "bnl.ag",
        input: "bnl/sample.bnl",
        file: "bnl.ag",
        start: "self.val = bits.val + rest.val",
        term: "+ 1.0",
    },
    Equation {
        grammar: "pico.ag",
        input: "pico/triangle.pico",
        file: "pico/compile.ag",
        start: "self.label_out = end + 1",
        term: "+ 1",
    },
];

/// `agc run` on copies of two grammars, with the dependencies built. Each time is the median of five edits.
fn edits() {
    let agc = agc("release", "release");
    let scratch = Path::new(SCRATCH).join("edits");
    assert!(!scratch.exists() || fs::remove_dir_all(&scratch).is_ok(), "cannot clean {scratch:?}");
    fs::create_dir_all(&scratch).unwrap();
    cpu_time(Command::new("cp").arg("-R").arg(Path::new(WORKSPACE).join("grammars")).arg(&scratch));
    let folder = scratch.join("grammars");
    let edit_and_run = |it: &Equation| {
        let text = fs::read_to_string(folder.join(it.file)).unwrap();
        assert!(text.contains(it.start), "{} has no `{}`", it.file, it.start);
        let edited = text.replacen(it.start, &format!("{}\n{}", it.start, it.term), 1);
        fs::write(folder.join(it.file), edited).unwrap();
        let mut run = Command::new(&agc);
        run.current_dir(&folder).env("AGC_CACHE_DIR", scratch.join("cache"));
        cpu_time(run.args(["run", it.grammar, it.input]))
    };
    EQUATIONS.iter().for_each(|it| _ = edit_and_run(it));
    for (equation, other) in EQUATIONS.iter().zip(EQUATIONS.iter().rev()) {
        let median_after = |before: &Equation| {
            let mut times = [(); 5].map(|()| {
                edit_and_run(before);
                edit_and_run(equation)
            });
            times.sort();
            times[2]
        };
        let times =
            [("again", median_after(equation)), ("after another grammar", median_after(other))];
        report(
            &format!("agc run after an edit to one equation of {}", equation.grammar),
            None,
            &times,
        );
    }
    fs::remove_dir_all(&scratch).unwrap();
}

/// Builds the command.
fn agc(profile: &str, folder: &str) -> PathBuf {
    let target = Path::new(SCRATCH).parent().expect("it lies in the target folder");
    cpu_time(cargo_build(target).args(["-p", "agc-cli", "--profile", profile]));
    target.join(folder).join("agc")
}

fn cargo_build(target: &Path) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(WORKSPACE).args(["build", "--locked", "--target-dir"]).arg(target);
    command
}

/// The least of five runs, or of fewer if they are slow.
fn best(command: &mut Command) -> Duration {
    let mut times = Vec::new();
    while times.len() < 5 && times.iter().sum::<Duration>().as_secs() < 5 {
        times.push(cpu_time(command));
    }
    times.into_iter().min().expect("it has run")
}

fn cpu_time(command: &mut Command) -> Duration {
    let so_far = || {
        let usage = getrusage(UsageWho::RUSAGE_CHILDREN).unwrap();
        Duration::from_micros((usage.user_time() + usage.system_time()).num_microseconds() as u64)
    };
    let before = so_far();
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}\n{}", String::from_utf8_lossy(&output.stderr));
    so_far() - before
}

fn report(title: &str, baseline: Option<(&str, Duration)>, others: &[(&str, Duration)]) {
    println!("{title}, CPU time");
    for &(name, time) in baseline.iter().chain(others) {
        crate::measure::print_row(name, time, baseline.map(|it| it.1));
    }
}
