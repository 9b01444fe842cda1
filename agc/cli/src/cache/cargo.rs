//! Lays out a crate around a generated module, and has cargo build it.

use super::files::{digest, mark_used, publish};
use super::spacing::Spaced;
use crate::carried::{self, LOCK_FILE, RUNTIME, RUNTIME_ID, update};
use agc_compiler::Module;
use agc_runtime::run::MODULE_FILE;
use serde_json::Value;
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

/// The grammar is optimised lightly, since it is rebuilt after every edit. Its line tables lead
/// from a panic to the equation. Macros are not optimised: that would double the first build, and
/// later ones spend little of their time in them.
const MANIFEST: &str = r#"[package]
name = "agc-program"
version = "0.0.0"
edition = "2024"

[[bin]]
name = "grammar"
path = "src/main.rs"

[dependencies]
agc-runtime = { path = "../../runtime/RUNTIME_ID", features = FEATURES }

[workspace]

[profile.agc]
inherits = "dev"
opt-level = 2
debug = false
debug-assertions = false
overflow-checks = false
incremental = false
panic = "unwind"

[profile.agc.build-override]
opt-level = 0

[profile.agc.package.agc-program]
opt-level = 1
debug = "line-tables-only"
overflow-checks = true
"#;

/// For the grammar alone. The path is relative, so each crate has its own state, while cargo takes all
/// of them for one and keeps one output. Optimising across codegen units would redo many after each edit.
const RUSTC_FLAGS: [&str; 2] = ["-Cincremental=incremental", "-Clto=off"];

/// The `pub use` keeps rustc from calling the module's `pub` items unused. The variable makes cargo
/// rebuild even where file times do not show a change.
const MAIN: &str = r#"const _: &str = env!("AGC_PROGRAM_ID");
mod agc_grammar;
pub use agc_grammar::*;

fn main() -> ::std::process::ExitCode {
    ::agc_runtime::MODULE::main(&agc_grammar::GLUE)
}
"#;

/// What a surrounding cargo or CI job sets for its own build.
const FOREIGN_VARIABLES: &[&str] = &[
    "CARGO_BUILD_BUILD_DIR",
    "CARGO_BUILD_TARGET",
    "CARGO_ENCODED_RUSTFLAGS",
    "CARGO_INCREMENTAL",
    "CARGO_MAKEFLAGS",
    "RUSTC_WORKSPACE_WRAPPER",
    "RUSTFLAGS",
];

pub struct Build {
    /// The program, or why there is none.
    pub outcome: Result<PathBuf, String>,
    /// What rustc said about the module, in its JSON form.
    pub diagnostics: Vec<Value>,
}

/// What a program is for.
#[derive(Clone, Copy)]
pub enum Role {
    Runner,
    Worker,
}

impl Role {
    /// The feature of the runtime that it needs, and its main.rs.
    fn needs(self) -> (&'static str, String) {
        let (feature, module, glue) = match self {
            Self::Runner => ("run", "run", "AGC_RUNNER"),
            Self::Worker => ("editor", "worker", "AGC_EDITOR"),
        };
        (feature, MAIN.replace("MODULE", module).replace("GLUE", glue))
    }
}

/// A program to find or build.
pub struct Job<'a> {
    /// A hash of all that it is built from.
    pub id: String,
    /// The same for programs that differ only by edits.
    lineage: String,
    module: Module<'a>,
    role: Role,
    spaced: Spaced,
}

impl<'a> Job<'a> {
    pub fn new(module: Module<'a>, role: Role, lineage: impl Hash) -> Self {
        let spaced = Spaced::of(module);
        let id =
            digest((module.rust(), &spaced.text, RUNTIME_ID, MANIFEST, RUSTC_FLAGS, role.needs()));
        Self { id, lineage: digest(lineage), module, role, spaced }
    }
}

/// Whether an earlier build has used this runtime.
pub fn is_warm(root: &Path) -> bool {
    root.join("runtime").join(RUNTIME_ID).exists()
}

/// Builds in the cache at `root`, from what the last build of the same lineage has left. The caller
/// holds the lock.
pub fn build(root: &Path, job: &Job<'_>) -> io::Result<Build> {
    let runtime = root.join("runtime").join(RUNTIME_ID);
    carried::unpack(RUNTIME, &runtime)?;
    mark_used(&runtime);
    let (feature, main) = job.role.needs();
    let templates = if job.module.has_templates() { r#", "templates""# } else { "" };
    let features = &format!(r#"["{feature}"{templates}]"#);
    let manifest = MANIFEST.replace("RUNTIME_ID", RUNTIME_ID).replace("FEATURES", features);
    let folder = root.join("crates").join(digest((&job.lineage, &manifest, LOCK_FILE)));
    update(&folder.join("Cargo.toml"), &manifest)?;
    update(&folder.join("src/main.rs"), &main)?;
    update(&folder.join("src").join(MODULE_FILE), &job.spaced.text)?;
    mark_used(&folder);
    // Cargo drops the entries that this crate does not need.
    let lock_file = folder.join("Cargo.lock");
    if let Some(text) = LOCK_FILE.filter(|_| !lock_file.exists()) {
        publish(&lock_file, |draft| fs::write(draft, text))?;
    }

    let run = |flags: &[&str]| {
        cargo(root, &folder, &job.id).args(flags).arg("--").args(RUSTC_FLAGS).output()
    };
    // Installing agc has usually fetched all that is needed. If not, cargo compiles nothing.
    let output = run(&["--offline"]).and_then(|output| match output.stdout.is_empty() {
        true => run(&[]),
        false => Ok(output),
    });
    Ok(match output {
        Ok(output) => interpret(&output.stdout, &output.stderr, &job.spaced),
        Err(cause) => Build {
            outcome: Err(format!("this needs Rust's `cargo`, which did not start: {cause}")),
            diagnostics: Vec::new(),
        },
    })
}

fn cargo(root: &Path, folder: &Path, id: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command
        .args(["rustc", "--quiet", "--profile=agc", "--color=never", "--message-format=json"])
        .arg("--target-dir")
        .arg(root.join("target"))
        .current_dir(folder)
        .env("AGC_PROGRAM_ID", id)
        .stdin(Stdio::null());
    for name in FOREIGN_VARIABLES {
        command.env_remove(name);
    }
    command
}

fn interpret(stdout: &[u8], stderr: &[u8], spaced: &Spaced) -> Build {
    let (mut program, mut diagnostics, mut log) = (None, Vec::new(), String::new());
    for line in stdout.split(|&byte| byte == b'\n') {
        let Ok(mut event) = serde_json::from_slice::<Value>(line) else { continue };
        if event["reason"] == "compiler-message" {
            if event["message"]["level"] == "error" {
                log += event["message"]["rendered"].as_str().unwrap_or_default();
            }
            if event["target"]["name"] == "grammar" {
                spaced.restore(&mut event["message"]);
                diagnostics.push(event["message"].take());
            }
        } else if event["target"]["name"] == "grammar" {
            program = event["executable"].as_str().map(PathBuf::from);
        }
    }
    Build { outcome: program.ok_or_else(|| log + &String::from_utf8_lossy(stderr)), diagnostics }
}
