//! Compiles what FSML's printers `rust` and `c` write, and runs it.

use pretty_assertions::assert_eq;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

mod fsml {
    include!(concat!(env!("OUT_DIR"), "/planned/fsml.rs"));
}

/// A machine, some events, and what a driver prints for them.
type Case<'a> = (&'a str, &'a str, &'a str);

const CASES: [Case<'_>; 4] = [
    (
        include_str!("../../../../grammars/fsml/kettle.fsml"),
        "lift press boil lift press press boil",
        "heat beep pour heat stop unhandled",
    ),
    (
        "initial state fn { int/match -> Fn; } state Fn { Int/self -> int; int/Self; }
         state int { _/NULL -> Self; } state Self { event/return -> _; } state _ { step/main -> fn; }",
        "int int Int _ event step Int",
        "match Self self NULL return main unhandled",
    ),
    ("initial state a { go -> b; } state b { go; }", "go go stop", "unhandled"),
    ("initial state a {}", "go", "unhandled"),
];

const RUST_DRIVER: &str = r#"
fn main() {
    let mut state = State::INITIAL;
    for event in std::env::args().skip(1) {
        let Some((action, next)) = state.step(&event) else { return println!("unhandled") };
        action.inspect(|action| println!("{action}"));
        state = next;
    }
}
"#;

const C_DRIVER: &str = r#"
#include <stdio.h>

int main(int count, char **events)
{
    enum machine_state state = machine_initial;
    const char *action;
    for (int i = 1; i < count; i++) {
        if (!machine_step(&state, events[i], &action))
            return puts("unhandled") < 0;
        if (action)
            puts(action);
    }
    return 0;
}
"#;

pub fn corpus_sample() -> String {
    let path =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus/fsml/sample.fsml");
    fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn assert_runs(compiler: &mut Command, file: &str, code: &str, (_, events, expected): Case<'_>) {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join(file);
    let program = source.with_extension(env::consts::EXE_EXTENSION);
    fs::write(&source, code).unwrap();
    succeed(compiler.arg(source).arg("-o").arg(&program));
    let printed = succeed(Command::new(program).args(events.split(' ')));
    assert_eq!(printed.lines().collect::<Vec<_>>().join(" "), expected);
}

fn assert_rust_runs(case: Case<'_>) {
    let tree = fsml::parse(case.0).unwrap();
    let code = tree.attrs().print_rust(tree.root()).unwrap().to_string() + RUST_DRIVER;
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
    assert_runs(rustc.args(["--edition=2021", "-Dwarnings"]), "machine.rs", &code, case);
}

fn assert_c_runs(case: Case<'_>) {
    let tree = fsml::parse(case.0).unwrap();
    let code = tree.attrs().print_c(tree.root()).unwrap().to_string() + C_DRIVER;
    let flags = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"];
    assert_runs(Command::new("cc").args(flags), "machine.c", &code, case);
}

#[test]
fn the_rust_gives_the_actions() {
    CASES.into_iter().for_each(assert_rust_runs);
}

#[test]
#[ignore = "needs a C compiler"]
fn the_c_gives_the_actions() {
    CASES.into_iter().for_each(assert_c_runs);
}

#[test]
#[ignore = "reads the corpus, and needs a C compiler"]
fn both_simulate_the_corpus_sample() {
    let events =
        "ticket pass ticket pass ticket ticket pass pass ticket pass mute release ticket pass";
    let case = (&*corpus_sample(), events, "collect collect collect eject alarm eject collect");
    assert_rust_runs(case);
    assert_c_runs(case);
}
