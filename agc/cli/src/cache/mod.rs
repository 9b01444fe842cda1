//! The programs that `agc run` has built.
//!
//! ```text
//! programs/ID       a program, named by a hash of all that it is built from
//! programs/ID.json  rustc's warnings about it
//! stamps/KEY        which program a grammar's files last gave
//! runtime/ID/       the sources of agc-runtime
//! crates/KEY/       a grammar's crate, with what rustc can reuse after an edit
//! target/           where cargo builds each program in turn, under `lock`
//! ```
//!
//! A file in `programs` or `stamps` appears in one step, so reading takes no lock.

mod cargo;
mod files;
mod prune;
mod spacing;
mod stamp;

pub use files::publish;
pub use spacing::Spaced;

use crate::carried::RUNTIME_ID;
use crate::console::Console;
use crate::rustc;
use agc_compiler::Module;
use agc_runtime::command::Reach;
use agc_runtime::render::Report;
use agc_runtime::run::Stop;
use agc_runtime::{Severity, Source};
use cargo::{Build, Job, Role};
use files::{digest, mark_used};
use serde_json::Value;
use std::fs::{self, File};
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, io};

pub struct Cache {
    root: PathBuf,
    console: Console,
    role: Role,
}

/// All that a run needs of a grammar.
pub struct Recalled {
    pub program: PathBuf,
    pub reach: Reach,
}

impl Cache {
    pub fn open(console: Console) -> Result<Self, Stop> {
        let root = location().and_then(|folder| std::path::absolute(folder).ok());
        let root = root.ok_or_else(|| {
            console.fail(Report::error("cannot find a cache folder").help("set AGC_CACHE_DIR"))
        })?;
        Ok(Self { root, console, role: Role::Runner })
    }

    /// The same cache, for modules with the glue for an editor, whose programs are a server's workers.
    pub fn for_workers(self) -> Self {
        Self { role: Role::Worker, ..self }
    }

    /// The program for a module that has runner glue. Reports what rustc says about it.
    ///
    /// `variant` tells apart the modules of one grammar, so that each is rebuilt from its own last build.
    pub fn build(
        &self,
        grammar: &Path,
        variant: impl Hash,
        module: Module<'_>,
    ) -> Result<PathBuf, Stop> {
        let print =
            |reports: &[Report<'_>]| reports.iter().for_each(|it| it.print(self.console.format));
        self.check(grammar, variant, module, print).ok_or(Stop::Failure)
    }

    /// The same, but all that there is to say goes to `take`, which gets an error if there is no program.
    pub fn check(
        &self,
        grammar: &Path,
        variant: impl Hash,
        module: Module<'_>,
        take: impl FnOnce(&[Report<'_>]),
    ) -> Option<PathBuf> {
        let job = Job::new(module, self.role, (std::path::absolute(grammar).ok(), variant));
        let build = match self.find_or_build(grammar, &job) {
            Ok(build) => build,
            Err(cause) => {
                let report = format!("cannot build in `{}`: {cause}", self.root.display());
                take(&[Report::error(report).help("AGC_CACHE_DIR chooses another folder")]);
                return None;
            }
        };
        let generated = Source::new(format!("<generated>/{}.rs", module.name()), module.rust());
        let mut reports = rustc::translate(&build.diagnostics, module, &generated);
        if let Err(log) = &build.outcome
            && reports.iter().all(|it| it.severity != Severity::Error)
        {
            let report = Report::error(format!("cannot build `{}`", grammar.display()));
            reports.push(report.note(log.trim_end()));
        }
        take(&reports);
        build.outcome.is_ok().then(|| self.program(&job.id))
    }

    /// Whether the module's program needs no build.
    pub fn has(&self, module: Module<'_>) -> bool {
        self.find(&Job::new(module, self.role, ()).id).is_some()
    }

    /// A file for this process alone, which a built program may write or read.
    pub fn scratch_file(&self, purpose: &str) -> PathBuf {
        let name = digest((std::process::id(), SystemTime::now(), purpose));
        self.root.join("programs").join(name + ".tmp")
    }

    fn find_or_build(&self, grammar: &Path, job: &Job<'_>) -> io::Result<Build> {
        let id = &job.id;
        if let Some(build) = self.find(id) {
            return Ok(build);
        }
        let first_time = if cargo::is_warm(&self.root) {
            ""
        } else {
            " (the first build also compiles agc-runtime, and takes longer)"
        };
        self.console.status(format_args!("Building {} with cargo{first_time}", grammar.display()));
        fs::create_dir_all(self.root.join("programs"))?;
        let lock = File::create(self.root.join("lock"))?;
        if lock.try_lock().is_err() {
            self.console.status("Waiting for another agc to finish its build");
            lock.lock()?;
        }
        if let Some(build) = self.find(id) {
            return Ok(build);
        }

        prune::builds(&self.root, RUNTIME_ID);
        let build = cargo::build(&self.root, job)?;
        prune::crates(&self.root);
        if let Ok(built) = &build.outcome {
            let program = self.program(id);
            let warnings = serde_json::to_vec(&build.diagnostics)?;
            publish(&program.with_extension("json"), |draft| fs::write(draft, warnings))?;
            publish(&program, |draft| fs::copy(built, draft).map(drop))?;
            prune::programs(&self.root);
        }
        Ok(build)
    }

    fn find(&self, id: &str) -> Option<Build> {
        let program = self.program(id);
        let warnings = fs::read(program.with_extension("json")).ok()?;
        let diagnostics: Vec<Value> = serde_json::from_slice(&warnings).ok()?;
        mark_used(&program).then_some(Build { outcome: Ok(program), diagnostics })
    }

    fn program(&self, id: &str) -> PathBuf {
        self.root.join("programs").join(format!("{id}{}", env::consts::EXE_SUFFIX))
    }
}

fn location() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let users = || {
        if cfg!(windows) {
            return variable("LOCALAPPDATA");
        }
        let usual = if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" };
        variable("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(usual)))
    };
    variable("AGC_CACHE_DIR").or_else(|| Some(users()?.join("agc")))
}
