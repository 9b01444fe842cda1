//! The Oberon-0 compiler, run as a command. Its output is built with `cc` and run.

mod checking;
mod command;
mod corpus;
mod editing;
mod levels;
mod running;

use std::fs;
use std::process::{Command, Output};

/// Runs the compiler on a file with this text.
fn oberon0(options: &[&str], text: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("m.ob"), text).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_oberon0"));
    command.current_dir(&folder).args(options).arg("m.ob").output().unwrap()
}

/// What the compiler prints for a text that it accepts.
fn accepted(options: &[&str], text: &str) -> String {
    let output = oberon0(options, text);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// `line:column: message` for each mistake.
fn mistakes(text: &str) -> Vec<String> {
    let output = oberon0(&["--check"], text);
    let stderr = String::from_utf8(output.stderr).unwrap();
    let messages = stderr.lines().filter_map(|line| line.strip_prefix("error: "));
    let places = stderr.lines().filter_map(|line| line.trim_start().strip_prefix("--> m.ob:"));
    let found: Vec<_> = places.zip(messages).map(|(at, what)| format!("{at}: {what}")).collect();
    assert_eq!(output.status.code(), Some(i32::from(!found.is_empty())), "{stderr}");
    found
}

/// Compiles a module and runs it on each input. It gives the output, and then any fault.
fn run<const N: usize>(text: &str, inputs: [&str; N]) -> [String; N] {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::write(path("m.c"), accepted(&[], text)).unwrap();
    let mut cc = Command::new("cc");
    cc.args(["-std=c99", "-pedantic-errors", "-ftrapv", "m.c", "-o", "m"]);
    let built = cc.current_dir(&folder).output().expect("`cc` is installed");
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    inputs.map(|input| {
        fs::write(path("input"), input).unwrap();
        let input = fs::File::open(path("input")).unwrap();
        let Output { status, stdout, stderr } =
            Command::new(path("m")).stdin(input).output().unwrap();
        assert_eq!(status.code(), Some(i32::from(!stderr.is_empty())));
        String::from_utf8([stdout, stderr].concat()).unwrap()
    })
}
