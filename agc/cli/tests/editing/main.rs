//! `agc lsp` on `.ag` files, and `agc editor`.

mod colours;
mod seeded;
mod server;
mod settings;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize().unwrap()
}

/// A temporary folder, whose name needs quoting everywhere.
struct Folder {
    root: PathBuf,
    _guard: tempfile::TempDir,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let _guard = tempfile::Builder::new().prefix("agc é ").tempdir().unwrap();
        let folder = Self { root: _guard.path().canonicalize().unwrap(), _guard };
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.root.join(name).parent().unwrap()).unwrap();
        fs::write(self.root.join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.root.join(name)).unwrap()
    }

    /// The status of the command, and what it wrote to standard error.
    fn agc(&self, arguments: &[&str]) -> (i32, String) {
        let output = agc(&self.root).args(arguments).output().unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
    }
}

/// It shares the cache of the other tests of the command.
fn agc(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_agc"));
    let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("agc-cache");
    command.current_dir(folder).env("AGC_CACHE_DIR", cache);
    command.env("CARGO_BUILD_RUSTFLAGS", "-Copt-level=0");
    command
}

/// What a program that must succeed writes to standard output.
fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|cause| panic!("{command:?}: {cause}"));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Node.js, with the packages that `.ci/textmate` installs.
fn node(script: &str) -> Command {
    let mut command = Command::new("node");
    command.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/editing").join(script));
    command.env("NODE_PATH", repository().join("target/textmate/node_modules"));
    command
}
