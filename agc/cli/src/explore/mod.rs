//! `agc explore`: has a traced program evaluate the input, and puts its records into a page.

use crate::arguments::Explore;
use crate::cache::Cache;
use crate::console::Console;
use crate::output::Output;
use crate::run::{self, cannot_start};
use agc_compiler::Compiler;
use agc_runtime::render::Report;
use agc_runtime::run::{Action, Stop};
use std::{fs, io};

const PAGE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = concat!(
    include_str!("model.js"),
    include_str!("text.js"),
    include_str!("tree.js"),
    include_str!("details.js"),
    include_str!("main.js"),
);

pub fn main(arguments: &Explore, console: Console) -> Result<(), Stop> {
    let Explore { grammar, input, start, output, evaluation } = arguments;
    let compiled = console.compile_at(&Compiler::new().with_tracing(), grammar, start)?;
    let (module, subject) = compiled.module().zip(compiled.subject()).ok_or(Stop::Failure)?;
    let cache = Cache::open(console)?;
    let records = cache.scratch_file("records");
    let action = Action::Explore(records.clone());
    let request = evaluation.apply(input.request(&run::reach_of(module), action, console.format));
    run::check_inputs(&request, console)?;
    let origin = match &input.paths[..] {
        [path] if path.file_name().is_some_and(|it| it != "-") => path,
        _ => grammar,
    };
    let output = Output::choose(output.as_deref(), origin, "html", console)?;

    let program = cache.build(grammar, ("explore", start), module);
    let program = program.inspect_err(|_| console.blame_start(start))?;
    // What the grammar's Rust prints must not end up in the page.
    let status = run::command(&program, &request, &cache, console)?.stdout(io::stderr()).status();
    let status = status.map_err(|cause| cannot_start(&program, &cause, console))?;
    let data = fs::read_to_string(&records);
    let _ = fs::remove_file(&records);
    match (data, status.code()) {
        (Ok(data), Some(code)) => {
            output.write(&page(&subject.legend(), &data))?;
            if code == 0 { Ok(()) } else { Err(Stop::Failure) }
        }
        (_, Some(1)) => Err(Stop::Failure),
        (_, Some(2)) => Err(Stop::Misuse),
        _ => Err(console.fail(Report::error(format!("the grammar's program ended with {status}")))),
    }
}

fn page(legend: &str, data: &str) -> String {
    // In JSON a `<` stands only in strings, where its escape means the same and ends no element.
    let json = format!(r#"{{"grammar":{legend},"run":{data}}}"#).replace('<', "\\u003c");
    PAGE.replacen("STYLE", STYLE, 1).replacen("SCRIPT", SCRIPT, 1).replacen("DATA", &json, 1)
}
