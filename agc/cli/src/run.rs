//! `agc run`: finds or builds the grammar's program, and hands the request to it.

use crate::arguments::{Evaluation, InputText, MessageFormat, Run, TreeForm, spell};
use crate::cache::{Cache, Recalled};
use crate::console::Console;
use agc_runtime::Limits;
use agc_runtime::internal::DEFAULT_WIDTH;
use agc_runtime::render::Report;
use agc_runtime::run::{Action, Input, Outlet, Request, Stop, find_inputs, parcel};
use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::Command;

/// The most inputs that are passed as arguments. Windows allows a command line 32,767 characters.
const FEW_INPUTS: usize = 16;

pub fn main(mut arguments: Run, console: Console) -> Result<(), Stop> {
    let mut request = Request {
        keeps_going: arguments.keep_going,
        rewrites: arguments.rewrite.clone(),
        panic_reporter: panic_reporter(&arguments, console),
        ..request(&arguments.input, &arguments.evaluation, action(&arguments, console), console)
    };
    arguments.start.only_parses = arguments.start.sort.is_some() && only_parses(&request);
    let Run { grammar, input, options, start, .. } = &arguments;
    let variant = (options, start);
    let cache = Cache::open(console)?;
    let program = match cache.recall(grammar, variant) {
        Some(Recalled { program, extensions }) => {
            request.inputs = inputs(input, &extensions);
            program
        }
        None => {
            let compiled = console.compile_at(&options.compiler().with_runner(), grammar, start)?;
            let module = compiled.module().ok_or(Stop::Failure)?;
            request.inputs = inputs(input, module.extensions());
            check_inputs(&request.inputs, console)?;
            let program = cache.build(grammar, variant, module);
            let program = program.inspect_err(|_| console.blame_start(start))?;
            cache.remember(&compiled, variant, &program);
            program
        }
    };
    let cause = become_process(&mut command(&program, &request, &cache, console)?);
    Err(cannot_start(&program, &cause, console))
}

/// What starts `program` on the request.
pub fn command(
    program: &Path,
    request: &Request,
    cache: &Cache,
    console: Console,
) -> Result<Command, Stop> {
    let mut arguments = request.to_arguments();
    if request.inputs.len() > FEW_INPUTS {
        let file = cache.scratch_file("paths");
        arguments = parcel(&arguments, &file).map_err(|cause| {
            let report = Report::error(format!("cannot write `{}`: {cause}", file.display()));
            console.fail(report.help("AGC_CACHE_DIR chooses another folder"))
        })?;
    }
    let mut command = Command::new(program);
    command.args(arguments);
    Ok(command)
}

fn only_parses(request: &Request) -> bool {
    matches!(request.action, Action::Term | Action::JsonTree | Action::Format(_))
        && request.rewrites.is_empty()
        && request.settings.is_empty()
}

/// The inputs of a grammar that has these `extensions`.
pub fn inputs(input: &InputText, extensions: &[String]) -> Vec<Input> {
    match &input.text {
        Some(text) => vec![Input::Text(text.clone())],
        None if input.paths.is_empty() => vec![Input::Stdin],
        None => find_inputs(&input.paths, extensions),
    }
}

/// If there is nothing to read, says so now, and not after a build.
pub fn check_inputs(inputs: &[Input], console: Console) -> Result<(), Stop> {
    let is_absent = |input: &Input| match input {
        Input::File(path) => !path.exists(),
        Input::Refused(_) => true,
        Input::Stdin | Input::Text(_) => false,
    };
    if !inputs.iter().all(is_absent) {
        return Ok(());
    }
    let outlet = Outlet::direct(console.format);
    let stops = inputs.iter().filter_map(|it| Some(it.read().err()?.report(&outlet)));
    stops.max().map_or(Ok(()), Err)
}

pub fn cannot_start(program: &Path, cause: &io::Error, console: Console) -> Stop {
    let report = Report::error(format!("cannot start `{}`: {cause}", program.display()));
    console.fail(report.help("delete it, or set AGC_CACHE_DIR to a folder that allows programs"))
}

/// A request that still lacks its inputs, has no rewrites, and whose panics are left to Rust's own report.
pub fn request(
    input: &InputText,
    evaluation: &Evaluation,
    action: Action,
    console: Console,
) -> Request {
    let is_plural =
        input.paths.len() > 1 || input.paths.iter().any(|it| it.as_os_str() != "-" && it.is_dir());
    let texts = evaluation.set.iter().map(|(name, it)| (name.clone(), Input::Text(it.clone())));
    let files = evaluation.set_file.iter().map(|(name, it)| (name.clone(), Input::File(it.into())));
    let settings = texts.chain(files).collect();
    let limits = Limits::default()
        .with_call_depth(evaluation.max_call_depth)
        .with_rounds(evaluation.max_rounds)
        .with_computed_nodes(evaluation.max_computed_nodes)
        .with_rewrite_steps(evaluation.max_rewrite_steps);
    let (inputs, keeps_going, rewrites, panic_reporter) = Default::default();
    Request {
        inputs,
        is_plural,
        keeps_going,
        rewrites,
        action,
        format: console.format,
        settings,
        limits,
        panic_reporter,
    }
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
