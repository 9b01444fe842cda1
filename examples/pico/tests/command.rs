//! The example, run as a command.

use std::process::{Command, Output};

fn pico(sample: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pico"));
    command.current_dir("../../grammars/pico").arg(sample).output().unwrap()
}

#[test]
fn prints_the_code_and_the_store() {
    let stdout = String::from_utf8(pico("triangle.pico").stdout).unwrap();
    assert!(stdout.starts_with("dclnat n\n"), "{stdout}");
    assert!(stdout.ends_with("n = 0\nsum = 55\n"), "{stdout}");
}

#[test]
fn reports_mistakes_and_does_not_run() {
    let output = pico("mistakes.pico");
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(stderr.contains("error: `total` is not declared\n --> mistakes.pico:7:3"), "{stderr}");
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
}
