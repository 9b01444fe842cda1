//! Runs the `agc` command on files in temporary folders.
//!
//! The tests share one cache, which finds a program by its generated code. So they use few
//! distinct grammars, and each of those is built once.

mod browser;
#[cfg(unix)]
mod checkout;
mod explore;
mod files;
mod fmt;
mod folders;
mod generate;
#[cfg(unix)]
mod in_place;
mod inspect;
mod keep_going;
mod manual;
mod many;
mod modules;
mod own_command;
mod paths;
mod program;
mod run;
mod rust;
mod serve;
mod start_sort;
mod starting;
mod templates;
mod testing;
mod together;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const SUMS: &str = include_str!("sums.ag");
const SUMS_SYNTAX: &str = include_str!("sums/syntax.ag");

/// A current folder for the command.
struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq)]
struct Outcome {
    status: i32,
    stdout: String,
    /// Without the lines about building, which depend on what the cache holds.
    stderr: String,
}

fn outcome(status: i32, stdout: &str, stderr: &str) -> Outcome {
    Outcome { status, stdout: stdout.into(), stderr: stderr.into() }
}

impl Outcome {
    /// The status, the output, and of each message its first line and the places that it quotes.
    fn brief(&self) -> (i32, &str, Vec<&str>) {
        let starts = ["error", "warning", "--> ", "::: "];
        let lines = self.stderr.lines().map(str::trim_start);
        (
            self.status,
            &self.stdout,
            lines.filter(|line| starts.iter().any(|it| line.starts_with(it))).collect(),
        )
    }
}

impl Folder {
    /// A folder that holds the sample grammar.
    fn new() -> Self {
        let folder = Self(tempfile::Builder::new().prefix("agc test ").tempdir().unwrap());
        folder.write("sums.ag", SUMS);
        folder.write("sums/syntax.ag", SUMS_SYNTAX);
        folder
    }

    /// The same, with more files.
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self::new();
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_agc"));
        command
            .args(arguments)
            .current_dir(self.0.path())
            .env("AGC_CACHE_DIR", cache())
            // Optimising would take most of the tests' time. `.ci/install` builds as a user does.
            .env("CARGO_BUILD_RUSTFLAGS", "-Copt-level=0")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    fn agc(&self, arguments: &[&str]) -> Outcome {
        finish(&mut self.command(arguments), "")
    }
}

fn cache() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("agc-cache")
}

fn finish(command: &mut Command, stdin: &str) -> Outcome {
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(stdin.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    let is_progress = |line: &str| line.starts_with("Building ") || line.starts_with("Waiting ");
    Outcome {
        status: output.status.code().expect("no signal ends agc"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: stderr.split_inclusive('\n').filter(|line| !is_progress(line)).collect(),
    }
}
