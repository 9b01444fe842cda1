//! The `agc` command.

mod arguments;
mod cache;
mod carried;
mod check;
mod completions;
mod console;
mod explore;
mod generate;
mod inspect;
mod new;
mod output;
mod panics;
mod run;
mod rustc;
mod serve;

use agc_runtime::run::Stop;
use arguments::{Arguments, Command};
use clap::Parser;
use console::Console;
use std::process::ExitCode;

fn main() -> ExitCode {
    let Arguments { command, messages } = Arguments::parse();
    let console = Console::new(messages.message_format);
    Stop::status(match command {
        Command::Gen(arguments) => generate::main(&arguments, console),
        Command::Check(arguments) => check::main(&arguments, console),
        Command::Run(arguments) => run::main(arguments, console),
        Command::Fmt(arguments) => run::job(&arguments, console),
        Command::Test(arguments) => run::job(&arguments, console),
        Command::Lsp(arguments) => match &arguments.grammar {
            Some(grammar) => return serve::main(grammar, &arguments, console),
            None => Err(Stop::Misuse),
        },
        Command::Explain(arguments) => inspect::explain(&arguments, console),
        Command::Graph(arguments) => inspect::graph(&arguments, console),
        Command::Explore(arguments) => explore::main(&arguments, console),
        Command::New(arguments) => new::main(&arguments, console),
        Command::Completions { shell } => completions::main(shell, console),
        Command::ReportPanic(arguments) => panics::main(&arguments, console),
    })
}
