//! The example, run as a command.

use std::process::{Command, Output};

fn kettle(events: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fsml"));
    command.current_dir("../../grammars/fsml").arg("kettle.fsml").args(events).output().unwrap()
}

#[test]
fn prints_the_actions() {
    let stdout = String::from_utf8(kettle(&["press", "boil", "lift"]).stdout).unwrap();
    assert!(stdout.ends_with("heat\nbeep\npour\n"), "{stdout}");
}

#[test]
fn reports_an_event_that_is_not_handled() {
    let stderr = String::from_utf8(kettle(&["boil"]).stderr).unwrap();
    let expected =
        "error: the state `cold` does not handle the event `boil`\n --> kettle.fsml:1:15";
    assert!(stderr.contains(expected), "{stderr}");
}

#[test]
fn prints_through_each_template_printer() {
    for (printer, line) in [
        ("--text", "  press/heat -> heating;"),
        ("--dot", r#"  "cold" -> "heating" [label="press/heat"];"#),
        ("--rust", "    pub const INITIAL: Self = Self::In_cold;"),
        ("--c", "            *state = STATE_heating;"),
    ] {
        let stdout = String::from_utf8(kettle(&[printer]).stdout).unwrap();
        assert!(stdout.lines().any(|it| it == line), "{stdout}");
    }
}
