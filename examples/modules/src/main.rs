//! `cargo run -p agc-example-modules -- grammars/modules/room/*.mod`

use agc_runtime::{Diagnostic, Files, Source};
use std::path::PathBuf;
use std::process::ExitCode;

agc_runtime::include_grammar!(modules);

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        eprintln!("error: give the files of a program");
        return ExitCode::FAILURE;
    }
    run(&paths).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run(paths: &[PathBuf]) -> Result<(), ()> {
    let read = |path: &PathBuf| {
        let source = Source::read(path);
        source.map_err(|why| eprintln!("error: cannot read {}: {why}", path.display())).ok()
    };
    let sources: Vec<_> = paths.iter().filter_map(read).collect();
    let tree = match modules::parse_files(&sources) {
        Ok(tree) if sources.len() == paths.len() => tree,
        // Each import of a file that was not read would be a further error.
        Ok(_) => return Err(()),
        Err(errors) => return report(errors.files(), errors.diagnostics()),
    };
    let attrs = tree.attrs();
    report(tree.files(), attrs.diagnostics(tree.root()))?;
    match attrs.output(tree.root()) {
        Ok(values) => values.iter().for_each(|value| println!("{value}")),
        Err(fault) => report(tree.files(), std::slice::from_ref(fault))?,
    }
    Ok(())
}

fn report(files: &Files, problems: &[Diagnostic]) -> Result<(), ()> {
    problems.iter().for_each(|problem| eprintln!("{}", files.render(problem)));
    if problems.iter().any(Diagnostic::is_error) { Err(()) } else { Ok(()) }
}
