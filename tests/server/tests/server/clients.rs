//! Clients that others wrote. `.ci/editors` installs them.

use crate::{Folder, PROGRAM};
use std::path::{Path, PathBuf};
use std::process::Command;

const HERE: &str = env!("CARGO_MANIFEST_DIR");

/// The program that `.ci/editors` has installed, or else the one on the `PATH`.
fn installed(folder: &str, program: &str) -> PathBuf {
    let own = Path::new(HERE).join("../../target/editors").join(folder).join("bin").join(program);
    if own.exists() { own } else { program.into() }
}

fn assert_passes(command: &mut Command, last_words: &str) {
    let output = command.env("TRICKS", PROGRAM).output().expect("`.ci/editors` has run");
    let text = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && text.contains(last_words), "{text}");
}

#[test]
#[ignore = "needs Neovim"]
fn neovim() {
    let folder =
        Folder::with(&[("lib é.tk", "let one = 1;\r\n"), ("main.tk", "/*é😀*/ show one + two;\n")]);
    let mut nvim = Command::new(installed("nvim", "nvim"));
    nvim.args(["--clean", "--headless", "-n", "-l"])
        .arg(Path::new(HERE).join("clients/neovim.lua"));
    assert_passes(
        nvim.current_dir(folder.path("")).env("XDG_STATE_HOME", folder.path(".state")),
        "all passed",
    );
}

#[test]
#[ignore = "needs pytest-lsp"]
fn pytest_lsp() {
    let mut python = Command::new(installed("python", "python3"));
    python
        .args(["-B", "-m", "pytest", "-q", "-p", "no:cacheprovider", "clients"])
        .current_dir(HERE);
    assert_passes(&mut python, " passed");
}
