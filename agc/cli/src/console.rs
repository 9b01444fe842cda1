//! What the commands say on standard error.

use crate::arguments::Start;
use agc_compiler::{Compiled, Compiler, FileError, Module};
use agc_runtime::command::options::MessageFormat;
use agc_runtime::render::{Format, Report};
use agc_runtime::run::Stop;
use std::fmt::Display;
use std::io::Write;
use std::path::Path;

#[derive(Clone, Copy)]
pub struct Console {
    pub message_format: MessageFormat,
    pub format: Format,
}

impl Console {
    pub fn new(message_format: MessageFormat) -> Self {
        Self { message_format, format: message_format.format() }
    }

    /// Says what the command is doing. Programs that read JSON get diagnostics only.
    pub fn status(self, text: impl Display) {
        if self.message_format == MessageFormat::Human {
            let _ = writeln!(std::io::stderr(), "{text}");
        }
    }

    pub fn fail(self, report: Report<'_>) -> Stop {
        Stop::Failure.because(report, self.format)
    }

    pub fn file_error(self, error: &FileError) -> Stop {
        let stop = match error {
            FileError::Read(_, cause) => cause.into(),
            _ => Stop::Failure,
        };
        stop.because(Report::error(error.to_string()), self.format)
    }

    /// Compiles a grammar and reports its mistakes.
    pub fn compile(self, compiler: &Compiler, grammar: &Path) -> Result<Compiled, Stop> {
        let compiled = compiler.generate(grammar).map_err(|error| self.file_error(&error))?;
        compiled.reports().for_each(|report| report.print(self.format));
        Ok(compiled)
    }

    /// The same for an input of the sort that `--start` names, if it is given.
    pub fn compile_at(
        self,
        compiler: &Compiler,
        grammar: &Path,
        start: &Start,
    ) -> Result<Compiled, Stop> {
        let compiled = self.compile(&start.apply(compiler.clone()), grammar)?;
        if let Some(refusal) = compiled.refusal() {
            return Err(Stop::Misuse.because(refusal, self.format));
        }
        if let (Some(sort), None) = (&start.sort, compiled.module())
            && compiler.generate(grammar).is_ok_and(|it| it.module().is_some())
        {
            let report = Report::error(format!("the grammar cannot start at `{sort}`"))
                .note("it has the errors above only with this `--start`");
            return Err(Stop::Misuse.because(report, self.format));
        }
        Ok(compiled)
    }

    /// Follows a build that has failed, since `--start` may be the cause.
    pub fn blame_start(self, start: &Start) {
        let Some(sort) = &start.sort else { return };
        Report::error(format!("cannot build the grammar with `--start {sort}`"))
            .note("Rust that relies on the grammar's own start sort may not fit another")
            .help("`agc check --types` builds the grammar as it is written")
            .print(self.format);
    }

    /// Compiles every grammar, whatever becomes of the others, and passes on each one's module.
    pub fn for_each_module(
        self,
        compiler: &Compiler,
        grammars: &[impl AsRef<Path>],
        mut then: impl FnMut(&Path, Module<'_>) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let stops = grammars.iter().map(AsRef::as_ref).filter_map(|grammar| {
            let compiled = self.compile(compiler, grammar);
            compiled.and_then(|it| then(grammar, it.module().ok_or(Stop::Failure)?)).err()
        });
        stops.max().map_or(Ok(()), Err)
    }
}
