//! Lays out a crate around a generated module, and has cargo build it.

use crate::carried::{self, LOCK_FILE, RUNTIME, RUNTIME_ID, update};
use agc_compiler::Module;
use agc_runtime::run::MODULE_FILE;
use serde_json::Value;
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, io};

/// The grammar is optimised lightly, since it is rebuilt after every edit. Its line tables lead
/// from a panic to the equation. Macros are not optimised: that would double the first build, and
/// later ones spend little of their time in them.
const MANIFEST: &str = r#"[package]
name = "agc-program"
version = "0.0.0"
edition = "2024"

[lib]
name = "grammar"

[dependencies]
agc-runtime = { path = "../runtime/RUNTIME_ID", features = FEATURES }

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
incremental = true
"#;

/// The module is in a library, so that rustc does not call its `pub` items unused. The variable
/// makes cargo rebuild even where file times are too coarse to show a change.
const LIBRARY: &str = r#"const _: &str = env!("AGC_PROGRAM_ID");
mod agc_grammar;
pub use agc_grammar::*;
"#;

const MAIN: &str = "fn main() -> std::process::ExitCode {
    agc_runtime::run::main(&grammar::AGC_RUNNER)
}
";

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

/// All that a program is built from.
pub fn ingredients(module: &str) -> impl Hash {
    (module, RUNTIME_ID, MANIFEST, LIBRARY, MAIN)
}

/// Whether an earlier build has used this runtime.
pub fn is_warm(root: &Path) -> bool {
    root.join("runtime").join(RUNTIME_ID).exists()
}

/// Builds in the cache at `root`. The caller holds its lock.
pub fn build(root: &Path, module: Module<'_>, id: &str) -> io::Result<Build> {
    let runtime = root.join("runtime").join(RUNTIME_ID);
    carried::unpack(RUNTIME, &runtime)?;
    super::mark_used(&runtime);
    let folder = root.join("crate");
    let features = if module.has_templates() { r#"["run", "templates"]"# } else { r#"["run"]"# };
    let manifest = MANIFEST.replace("RUNTIME_ID", RUNTIME_ID).replace("FEATURES", features);
    update(&folder.join("Cargo.toml"), &manifest)?;
    update(&folder.join("src/lib.rs"), LIBRARY)?;
    update(&folder.join("src/main.rs"), MAIN)?;
    update(&folder.join("src").join(MODULE_FILE), module.rust())?;
    // Cargo drops the entries that this crate does not need.
    LOCK_FILE.map_or(Ok(()), |text| update(&folder.join("Cargo.lock"), text))?;

    let run = |flags: &[&str]| cargo(root, &folder, id).args(flags).output();
    // Installing agc has usually fetched all that is needed. If not, cargo compiles nothing.
    let output = run(&["--offline"]).and_then(|output| match output.stdout.is_empty() {
        true => run(&[]),
        false => Ok(output),
    });
    Ok(match output {
        Ok(output) => interpret(&output.stdout, &output.stderr),
        Err(cause) => Build {
            outcome: Err(format!("this needs Rust's `cargo`, which did not start: {cause}")),
            diagnostics: Vec::new(),
        },
    })
}

fn cargo(root: &Path, folder: &Path, id: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command
        .args(["build", "--quiet", "--profile=agc", "--color=never", "--message-format=json"])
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

fn interpret(stdout: &[u8], stderr: &[u8]) -> Build {
    let (mut program, mut diagnostics, mut log) = (None, Vec::new(), String::new());
    for line in stdout.split(|&byte| byte == b'\n') {
        let Ok(mut event) = serde_json::from_slice::<Value>(line) else { continue };
        if event["reason"] == "compiler-message" {
            if event["message"]["level"] == "error" {
                log += event["message"]["rendered"].as_str().unwrap_or_default();
            }
            if event["target"]["name"] == "grammar" {
                diagnostics.push(event["message"].take());
            }
        } else if event["target"]["name"] == "agc-program" {
            program = event["executable"].as_str().map(PathBuf::from);
        }
    }
    Build { outcome: program.ok_or_else(|| log + &String::from_utf8_lossy(stderr)), diagnostics }
}
