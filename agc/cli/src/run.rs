//! `agc run`: finds or builds the grammar's program, and hands the request to it.

use crate::arguments::{Evaluation, InputText, MessageFormat, Run, TreeForm, spell};
use crate::cache::Cache;
use crate::console::Console;
use agc_runtime::Limits;
use agc_runtime::internal::DEFAULT_WIDTH;
use agc_runtime::render::Report;
use agc_runtime::run::{Action, Input, Request, Stop};
use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::Command;

pub fn main(arguments: Run, console: Console) -> Result<(), Stop> {
    let request = Request {
        rewrites: arguments.rewrite.clone(),
        panic_reporter: panic_reporter(&arguments, console),
        ..request(&arguments.input, &arguments.evaluation, action(&arguments, console), console)
    };
    let Run { grammar, options, mut start, .. } = arguments;
    start.only_parses = start.sort.is_some() && only_parses(&request);
    let variant = (options, &start);
    let cache = Cache::open(console)?;
    let program = match cache.recall(&grammar, variant) {
        Some(program) => program,
        None => {
            let compiled =
                console.compile_at(&options.compiler().with_runner(), &grammar, &start)?;
            let module = compiled.module().ok_or(Stop::Failure)?;
            check_input(&request.input, console)?;
            let program = cache.build(&grammar, variant, module);
            let program = program.inspect_err(|_| console.blame_start(&start))?;
            cache.remember(&compiled, variant, &program);
            program
        }
    };
    let cause = become_process(Command::new(&program).args(request.to_arguments()));
    Err(cannot_start(&program, &cause, console))
}

fn only_parses(request: &Request) -> bool {
    matches!(request.action, Action::Term | Action::JsonTree | Action::Format(_))
        && request.rewrites.is_empty()
        && request.settings.is_empty()
}

/// Refuses a missing file now, and not after a build.
pub fn check_input(input: &Input, console: Console) -> Result<(), Stop> {
    match input {
        Input::File(path) if !path.exists() || path.is_dir() => {
            input.read(console.format).map(drop)
        }
        _ => Ok(()),
    }
}

pub fn cannot_start(program: &Path, cause: &io::Error, console: Console) -> Stop {
    let report = Report::error(format!("cannot start `{}`: {cause}", program.display()));
    console.fail(report.help("delete it, or set AGC_CACHE_DIR to a folder that allows programs"))
}

/// A request without rewrites, whose panics are left to Rust's own report.
pub fn request(
    input: &InputText,
    evaluation: &Evaluation,
    action: Action,
    console: Console,
) -> Request {
    let input = match (&input.text, &input.file) {
        (Some(text), _) => Input::Text(text.clone()),
        (None, Some(path)) if path.as_os_str() != "-" => Input::File(path.clone()),
        (None, _) => Input::Stdin,
    };
    let texts = evaluation.set.iter().map(|(name, it)| (name.clone(), Input::Text(it.clone())));
    let files = evaluation.set_file.iter().map(|(name, it)| (name.clone(), Input::File(it.into())));
    let settings = texts.chain(files).collect();
    let limits = Limits::default()
        .with_call_depth(evaluation.max_call_depth)
        .with_rounds(evaluation.max_rounds)
        .with_computed_nodes(evaluation.max_computed_nodes)
        .with_rewrite_steps(evaluation.max_rewrite_steps);
    let (rewrites, panic_reporter) = Default::default();
    Request { input, rewrites, action, format: console.format, settings, limits, panic_reporter }
}

fn action(arguments: &Run, console: Console) -> Action {
    match (&arguments.get, arguments.tree) {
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
    }
}

fn panic_reporter(arguments: &Run, console: Console) -> Vec<OsString> {
    let mut words = vec![
        std::env::current_exe().map_or_else(|_| "agc".into(), Into::into),
        "report-panic".into(),
        spell("message-format", console.message_format).into(),
        spell("evaluator", arguments.options.evaluator).into(),
    ];
    words.extend(arguments.start.sort.iter().map(|sort| format!("--start={sort}").into()));
    words.extend(["--".into(), arguments.grammar.clone().into()]);
    words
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
