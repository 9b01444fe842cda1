//! `agc run`: finds or builds the grammar's program, and hands the request to it.

use crate::arguments::{MessageFormat, Run, TreeForm, spell};
use crate::cache::Cache;
use crate::console::Console;
use agc_runtime::Limits;
use agc_runtime::internal::DEFAULT_WIDTH;
use agc_runtime::render::Report;
use agc_runtime::run::{Action, Input, Request, Stop};
use std::ffi::OsString;
use std::io;
use std::process::Command;

pub fn main(arguments: Run, console: Console) -> Result<(), Stop> {
    let request = request(&arguments, console);
    let Run { grammar, options, .. } = arguments;
    let cache = Cache::open(console)?;
    let program = match cache.recall(&grammar, options) {
        Some(program) => program,
        None => {
            let compiled = console.compile(&options.compiler().with_runner(), &grammar)?;
            let module = compiled.module().ok_or(Stop::Failure)?;
            if matches!(&request.input, Input::File(path) if !path.exists() || path.is_dir()) {
                // Say so now, and not after a build.
                request.input.read(console.format)?;
            }
            let program = cache.build(&grammar, module)?;
            cache.remember(&compiled, options, &program);
            program
        }
    };
    let cause = become_process(Command::new(&program).args(request.to_arguments()));
    let report = Report::error(format!("cannot start `{}`: {cause}", program.display()));
    Err(console
        .fail(report.help("delete it, or set AGC_CACHE_DIR to a folder that allows programs")))
}

fn request(arguments: &Run, console: Console) -> Request {
    let input = match (&arguments.text, &arguments.file) {
        (Some(text), _) => Input::Text(text.clone()),
        (None, Some(path)) if path.as_os_str() != "-" => Input::File(path.clone()),
        (None, _) => Input::Stdin,
    };
    let action = match (&arguments.get, arguments.tree) {
        (Some(name), _) => Action::Get(name.clone()),
        (_, Some(Some(TreeForm::Json))) => Action::JsonTree,
        (_, Some(None)) if console.message_format == MessageFormat::Json => Action::JsonTree,
        (_, Some(_)) => Action::Term,
        _ if arguments.check => Action::Check,
        _ => match &arguments.print {
            Some(Some(name)) => Action::Print(name.clone()),
            None if arguments.rewrite.is_empty() => Action::Results,
            _ => Action::Format(arguments.width.unwrap_or(DEFAULT_WIDTH)),
        },
    };
    let panic_reporter: Vec<OsString> = vec![
        std::env::current_exe().map_or_else(|_| "agc".into(), Into::into),
        "report-panic".into(),
        spell("message-format", console.message_format).into(),
        spell("evaluator", arguments.options.evaluator).into(),
        "--".into(),
        arguments.grammar.clone().into(),
    ];
    let texts = arguments.set.iter().map(|(name, it)| (name.clone(), Input::Text(it.clone())));
    let files = arguments.set_file.iter().map(|(name, it)| (name.clone(), Input::File(it.into())));
    let settings = texts.chain(files).collect();
    let rewrites = arguments.rewrite.clone();
    let limits = Limits::default()
        .with_call_depth(arguments.max_call_depth)
        .with_rounds(arguments.max_rounds)
        .with_computed_nodes(arguments.max_computed_nodes)
        .with_rewrite_steps(arguments.max_rewrite_steps);
    Request { input, rewrites, action, format: console.format, settings, limits, panic_reporter }
}

/// Returns only if the command does not start. Signals then reach the program itself.
#[cfg(unix)]
fn become_process(command: &mut Command) -> io::Error {
    std::os::unix::process::CommandExt::exec(command)
}

/// Returns only if the command does not start.
#[cfg(not(unix))]
fn become_process(command: &mut Command) -> io::Error {
    match command.status() {
        Ok(status) => std::process::exit(status.code().unwrap_or(1)),
        Err(error) => error,
    }
}
