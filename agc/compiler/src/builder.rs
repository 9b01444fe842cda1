//! The ways in: one line for a build script, and a builder for everything else.

use crate::files::{self, Disk, FileError};
use crate::lower::Client;
use crate::pipeline::{Options, pipeline};
use crate::start::Start;
use crate::{Compiled, Evaluator};
use agc_runtime::render::{Format, Report};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// Compiles a grammar from a build script, for `agc_runtime::include_grammar!`.
///
/// ```no_run
/// agc_compiler::compile("src/pico.ag");
/// ```
///
/// This is [`Compiler::compile`] with the default options.
pub fn compile(grammar: impl AsRef<Path>) {
    Compiler::new().compile(grammar);
}

/// Holds the options for compiling grammars.
///
/// ```no_run
/// use agc_compiler::{Compiler, Evaluator};
///
/// Compiler::new().evaluator(Evaluator::Demand).compile("src/pico.ag");
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Compiler {
    evaluator: Evaluator,
    out_dir: Option<PathBuf>,
    client: Client,
    start: Option<Start>,
    results_together: bool,
    checks_facts: bool,
}

impl Compiler {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses how attributes are evaluated.
    pub fn evaluator(self, evaluator: Evaluator) -> Self {
        Self { evaluator, ..self }
    }

    /// Gives the module `attrs.results_together()`. A program that wants all results calls that
    /// first, so that the attributes which they share are computed once.
    pub fn results_together(self, results_together: bool) -> Self {
        Self { results_together, ..self }
    }

    /// Adds what `agc_runtime::command!` needs to the module, which then requires the feature
    /// `command` of agc-runtime. It implies [`Compiler::results_together`].
    pub fn command(self, command: bool) -> Self {
        Self { client: if command { Client::Command } else { Client::Library }, ..self }
    }

    /// Makes [`Compiler::compile`] write into this folder, instead of cargo's `OUT_DIR`.
    pub fn out_dir(self, folder: impl Into<PathBuf>) -> Self {
        Self { out_dir: Some(folder.into()), ..self }
    }

    /// Adds the glue that `agc run` needs to the module.
    #[doc(hidden)]
    pub fn with_runner(self) -> Self {
        Self { client: Client::Run, ..self }
    }

    /// Adds the glue that `agc lsp` needs to the module, which then requires the feature `editor`.
    #[doc(hidden)]
    pub fn with_editor(self) -> Self {
        Self { client: Client::Editor, ..self }
    }

    /// Like [`Compiler::with_runner`], and keeps the statements for an editor, so that rustc checks them.
    #[doc(hidden)]
    pub fn with_all_rust(self) -> Self {
        Self { checks_facts: true, ..self.with_runner() }
    }

    /// Makes the module record each value and what it read, for `agc explore`.
    #[doc(hidden)]
    pub fn with_tracing(self) -> Self {
        Self { client: Client::Explore, evaluator: Evaluator::Demand, ..self }
    }

    /// Replaces the grammar's start sort, for `--start`. See [`Compiled::refusal`].
    /// With `only_parses` too, the module may lack all but its parser and default printer.
    #[doc(hidden)]
    pub fn starting_at(self, sort: Option<&str>, only_parses: bool) -> Self {
        Self { start: sort.map(|sort| Start { sort: sort.to_owned(), only_parses }), ..self }
    }

    /// Compiles a grammar from a build script: writes `NAME.rs` if it has changed, passes the
    /// warnings to cargo, and asks cargo to run the script again when a file of the grammar changes.
    ///
    /// If that fails, it prints the errors and ends the process with status 1.
    pub fn compile(&self, grammar: impl AsRef<Path>) {
        if let Err(errors) = self.compile_for_cargo(grammar.as_ref()) {
            eprint!("{errors}");
            std::process::exit(1);
        }
    }

    /// Compiles a grammar into memory. It prints nothing and writes nothing.
    pub fn generate(&self, grammar: impl AsRef<Path>) -> Result<Compiled, FileError> {
        let path = grammar.as_ref();
        let source = files::read(path).map_err(|cause| FileError::Read(path.to_owned(), cause))?;
        Ok(self.generate_from(path, source.text()))
    }

    /// Like [`Compiler::generate`], with `text` in place of the file's, as in an editor. Imports
    /// are read from disk, relative to `grammar`.
    ///
    /// ```
    /// let compiled = agc_compiler::Compiler::new().generate_from("pair.ag", "Pair = Left;");
    /// let report = compiled.reports().next().unwrap();
    /// assert_eq!(report.labels[0].span.range(), 7..11);
    /// assert!(compiled.module().is_none());
    /// ```
    pub fn generate_from(&self, grammar: impl AsRef<Path>, text: &str) -> Compiled {
        let path = grammar.as_ref();
        let mut disk = Disk { tried: vec![path.to_owned()] };
        let compilation = pipeline(path, text, &mut disk, &self.options());
        Compiled::new(compilation, disk.tried)
    }

    pub(crate) fn options(&self) -> Options {
        Options {
            evaluator: self.evaluator,
            client: self.client,
            start: self.start.clone(),
            results_together: self.results_together,
            checks_facts: self.checks_facts,
            only_checks: false,
        }
    }

    fn compile_for_cargo(&self, grammar: &Path) -> Result<(), String> {
        let error = |message: String| Report::error(message).render(Format::Plain);
        let watch = |path: &Path| println!("cargo::rerun-if-changed={}", path.display());
        let folder = self.out_dir.clone().or_else(|| std::env::var_os("OUT_DIR").map(Into::into));
        let folder = folder.ok_or_else(|| {
            error("`OUT_DIR` is not set: call this from build.rs, or choose an `out_dir`".into())
        })?;

        watch(grammar);
        let compiled = self.generate(grammar).map_err(|cause| error(cause.to_string()))?;
        compiled.files()[1..].iter().for_each(|path| watch(path));
        let Some(module) = compiled.module() else {
            return Err(compiled.reports().map(|it| it.render(Format::Plain) + "\n").collect());
        };
        for warning in compiled.reports() {
            // Cargo takes one line at a time, and says `warning` itself.
            let text = warning.render(Format::Plain);
            for line in text.strip_prefix("warning: ").unwrap_or(&text).lines() {
                println!("cargo::warning={line}");
            }
        }
        if let Some(first) = claim(&module.path_in(&folder), grammar) {
            let (first, second, name) = (first.display(), grammar.display(), module.name());
            let report = Report::error(format!("`{first}` and `{second}` both give `{name}.rs`"));
            return Err(report.help("rename one of them").render(Format::Plain));
        }
        module.write_to(&folder).map_err(|cause| error(cause.to_string()))?;

        // `include_grammar!(r#type)` can only spell the file's name with the `r#`.
        let name = module.name();
        let is_name = |text: &str| syn::parse_str::<syn::Ident>(text).is_ok();
        if self.out_dir.is_none() && (name == "gen" || !is_name(&name)) {
            files::write(&folder.join(format!("r#{name}.rs")), module.rust())
                .map_err(|cause| error(cause.to_string()))?;
        }
        Ok(())
    }
}

/// Notes that `grammar` gives `module`, and tells which other grammar of this build script did first.
fn claim(module: &Path, grammar: &Path) -> Option<PathBuf> {
    static OWNERS: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());
    let mut owners = OWNERS.lock().unwrap_or_else(PoisonError::into_inner);
    let owner = owners.entry(module.to_owned()).or_insert_with(|| grammar.to_owned());
    (owner.canonicalize().ok() != grammar.canonicalize().ok()).then(|| owner.clone())
}
