//! A language's own command.

use super::job::{Job, Reach};
use super::options::{Check, Fmt, Lsp, Messages, Run, Test};
use super::server;
use crate::editor::Glue;
use crate::run::{Stop, serve};
use clap::error::ErrorKind;
use clap::{Args, FromArgMatches, Subcommand};
use std::ffi::OsString;
use std::process::ExitCode;

const STATUS: &str = "Exit status: 0 if all is well, 1 for mistakes in the input, 2 for misuse.";

/// A whole command for a language, with the subcommands `check`, `fmt`, `run`, `test` and `lsp`.
/// [`command!`](crate::command!) makes one.
#[must_use = "nothing happens until its `main` is called"]
pub struct Command {
    glue: &'static Glue,
    name: &'static str,
    version: &'static str,
    about: &'static str,
    added: Vec<Added>,
}

/// A subcommand of the user's.
struct Added {
    name: &'static str,
    about: &'static str,
    main: Box<dyn FnOnce(Vec<OsString>) -> ExitCode>,
}

#[derive(Subcommand)]
enum Standard {
    /// Report the errors and warnings in each file
    Check(Check),
    /// Format each file in place
    ///
    /// A file keeps its encoding, line ends and permissions. One with syntax errors stays as it is.
    /// Standard input is formatted to standard output.
    Fmt(Fmt),
    /// Check an input and print its results
    Run(Run),
    /// Compare what each input gives with its INPUT.expected
    Test(Test),
    /// Serve an editor, with the Language Server Protocol on standard input and output
    Lsp(Lsp),
}

impl Command {
    #[doc(hidden)]
    pub fn new(
        glue: &'static Glue,
        name: &'static str,
        version: &'static str,
        about: &'static str,
    ) -> Self {
        Self { glue, name, version, about, added: Vec::new() }
    }

    /// Adds a subcommand, or replaces the one of that name. `--help` lists it with `about`.
    ///
    /// `main` is given all arguments after the name, as they are.
    pub fn subcommand(
        mut self,
        name: &'static str,
        about: &'static str,
        main: impl FnOnce(Vec<OsString>) -> ExitCode + 'static,
    ) -> Self {
        self.added.retain(|it| it.name != name);
        self.added.push(Added { name, about, main: Box::new(main) });
        self
    }

    /// Does what the command line says, and gives the exit status.
    ///
    /// It takes over the reporting of panics. If the only program of a run panics or meets a limit,
    /// the process ends there, with status 1.
    #[must_use = "this is the exit status"]
    pub fn main(self) -> ExitCode {
        self.main_with(std::env::args_os().skip(1))
    }

    /// Like [`Command::main`], with these arguments after the command's name.
    #[must_use = "this is the exit status"]
    pub fn main_with(mut self, arguments: impl IntoIterator<Item: Into<OsString>>) -> ExitCode {
        let mut arguments: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
        let is_called = |it: &Added| arguments.first().is_some_and(|first| first == it.name);
        if let Some(index) = self.added.iter().position(is_called) {
            return (self.added.swap_remove(index).main)(arguments.split_off(1));
        }
        let (messages, standard) = match self.parse(arguments) {
            Ok(parsed) => parsed,
            Err(error) => {
                let _ = error.print();
                return Stop::status(if error.use_stderr() { Err(Stop::Misuse) } else { Ok(()) });
            }
        };
        let job: &dyn Job = match &standard {
            Standard::Check(it) => it,
            Standard::Fmt(it) => it,
            Standard::Run(it) => it,
            Standard::Test(it) => it,
            Standard::Lsp(it) => {
                return server::main(self.glue, it.settings(self.name, self.version));
            }
        };
        let grammar = self.glue.grammar;
        let extensions = grammar.extensions.iter().map(|&it| it.to_owned()).collect();
        let reach = Reach { extensions, has_files: grammar.has_files };
        Stop::status(serve(grammar, job.request(&reach, messages.message_format.format())))
    }

    fn parse(&self, arguments: Vec<OsString>) -> Result<(Messages, Standard), clap::Error> {
        let is_added = |name: &str| self.added.iter().any(|it| it.name == name);
        let standard = Standard::augment_subcommands(clap::Command::new(""));
        let standard = standard.get_subcommands().filter(|it| !is_added(it.get_name())).cloned();
        let added = self.added.iter().map(|it| clap::Command::new(it.name).about(it.about));
        let mut parser = Messages::augment_args(clap::Command::new(self.name))
            .version(self.version)
            .about(Some(self.about).filter(|it| !it.is_empty()))
            .after_help(STATUS)
            .subcommands(standard.chain(added))
            .subcommand_required(true)
            .arg_required_else_help(true)
            .disable_help_subcommand(is_added("help"));
        let matches =
            parser.try_get_matches_from_mut([self.name.into()].into_iter().chain(arguments))?;
        if let Some(name) = matches.subcommand_name().filter(|it| is_added(it)) {
            let message = format!("'{name}' must be the first argument");
            return Err(parser.error(ErrorKind::ArgumentConflict, message));
        }
        Ok((Messages::from_arg_matches(&matches)?, Standard::from_arg_matches(&matches)?))
    }
}
