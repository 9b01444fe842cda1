//! `cargo run -p agc-example-pico -- grammars/pico/triangle.pico`

use agc_runtime::{Diagnostic, Source};
use std::process::ExitCode;

agc_runtime::include_grammar!(pico);

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let source = Source::read(std::env::args().nth(1).ok_or("give a Pico file")?)?;
    let report = |problems: &[Diagnostic]| {
        problems.iter().for_each(|problem| eprintln!("{}", source.render(problem)));
        if problems.iter().any(Diagnostic::is_error) { Err(ExitCode::FAILURE) } else { Ok(()) }
    };
    Ok(run(source.text(), report).err().unwrap_or(ExitCode::SUCCESS))
}

fn run(text: &str, report: impl Fn(&[Diagnostic]) -> Result<(), ExitCode>) -> Result<(), ExitCode> {
    let tree = match pico::parse(text) {
        Ok(tree) => tree,
        Err(errors) => return report(errors.diagnostics()),
    };
    let attrs = tree.attrs();
    report(attrs.diagnostics(tree.root()))?;
    println!("{}\n", attrs.code(tree.root()));
    match attrs.store(tree.root()) {
        Ok(store) => println!("{store}"),
        Err(fault) => report(std::slice::from_ref(fault))?,
    }
    Ok(())
}
