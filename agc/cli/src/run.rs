//! `agc run`, `agc fmt` and `agc test`: find or build the grammar's program, and hand the request to it.

use crate::arguments::{Options, Run, Start, WithGrammar, spell};
use crate::cache::{Cache, Recalled};
use crate::console::Console;
use agc_compiler::Module;
use agc_runtime::command::{Job, Reach};
use agc_runtime::render::Report;
use agc_runtime::run::{Input, Outlet, Request, Stop, parcel};
use clap::Args;
use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::Command;

/// The most inputs that are passed as arguments. Windows allows a command line 32,767 characters.
const FEW_INPUTS: usize = 16;

pub fn main(mut arguments: Run, console: Console) -> Result<(), Stop> {
    arguments.start.only_parses = arguments.start.sort.is_some() && arguments.job.only_parses();
    let Run { grammar, job, start, options } = &arguments;
    hand_over(grammar, job, start, *options, console)
}

pub fn job(arguments: &WithGrammar<impl Job + Args>, console: Console) -> Result<(), Stop> {
    let WithGrammar { grammar, job, options } = arguments;
    hand_over(grammar, job, &Start::default(), *options, console)
}

fn hand_over(
    grammar: &Path,
    job: &dyn Job,
    start: &Start,
    options: Options,
    console: Console,
) -> Result<(), Stop> {
    let variant = (options, start);
    let cache = Cache::open(console)?;
    let (program, mut request) = match cache.recall(grammar, variant) {
        Some(Recalled { program, reach }) => (program, job.request(&reach, console.format)),
        None => {
            let compiled = console.compile_at(&options.compiler().with_runner(), grammar, start)?;
            let module = compiled.module().ok_or(Stop::Failure)?;
            let request = job.request(&reach_of(module), console.format);
            check_inputs(&request, console)?;
            let program = cache.build(grammar, variant, module);
            let program = program.inspect_err(|_| console.blame_start(start))?;
            cache.remember(&compiled, variant, &program);
            (program, request)
        }
    };
    request.panic_reporter = panic_reporter(grammar, start, options, console);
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
    if request.all_inputs().count() > FEW_INPUTS {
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

pub fn reach_of(module: Module<'_>) -> Reach {
    Reach { extensions: module.extensions().to_vec(), has_files: module.has_files() }
}

/// If there is nothing to read, says so now, and not after a build.
pub fn check_inputs(request: &Request, console: Console) -> Result<(), Stop> {
    let is_absent = |input: &Input| match input {
        Input::File(path) => !path.exists(),
        Input::Refused(_) => true,
        Input::Stdin | Input::Text(_) => false,
    };
    if !request.all_inputs().all(is_absent) {
        return Ok(());
    }
    let outlet = Outlet::direct(console.format);
    let stops = request.all_inputs().filter_map(|it| Some(it.read().err()?.report(&outlet)));
    stops.max().map_or(Ok(()), Err)
}

pub fn cannot_start(program: &Path, cause: &io::Error, console: Console) -> Stop {
    let report = Report::error(format!("cannot start `{}`: {cause}", program.display()));
    console.fail(report.help("delete it, or set AGC_CACHE_DIR to a folder that allows programs"))
}

fn panic_reporter(
    grammar: &Path,
    start: &Start,
    options: Options,
    console: Console,
) -> Vec<OsString> {
    let mut words = vec![
        std::env::current_exe().map_or_else(|_| "agc".into(), Into::into),
        "report-panic".into(),
        spell("message-format", console.message_format).into(),
        spell("evaluator", options.evaluator).into(),
    ];
    words.extend(start.sort.iter().map(|sort| format!("--start={sort}").into()));
    words.extend(["--".into(), grammar.into()]);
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
