//! The example, run as a command.

use std::process::Command;

#[test]
fn prints_the_value() {
    let output = Command::new(env!("CARGO_BIN_EXE_bnl")).arg("101.01").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "5.25\n");
}
