//! `cargo run -p agc-example-fsml -- grammars/fsml/kettle.fsml press boil lift`
//!
//! With `--text`, `--dot`, `--rust` or `--c` in place of the events, it prints the machine.

use agc_runtime::{Diagnostic, Source};
use std::process::ExitCode;

agc_runtime::include_grammar!(fsml);

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (file, events) = arguments
        .split_first()
        .ok_or("give an FSML file, and then events or a printer such as --dot")?;
    let events: Vec<&str> = events.iter().map(String::as_str).collect();
    let source = Source::read(file)?;
    let Err(problems) = run(source.text(), &events) else { return Ok(ExitCode::SUCCESS) };
    problems.iter().for_each(|problem| eprintln!("{}", source.render(problem)));
    Ok(ExitCode::FAILURE)
}

fn run(text: &str, events: &[&str]) -> Result<(), Vec<Diagnostic>> {
    let tree = fsml::parse(text).map_err(|errors| errors.diagnostics().to_vec())?;
    let attrs = tree.attrs();
    let problems = attrs.diagnostics(tree.root());
    if !problems.is_empty() {
        return Err(problems.clone());
    }
    let printed = match events {
        ["--text"] => attrs.print_text(tree.root()),
        ["--dot"] => attrs.print_dot(tree.root()),
        ["--rust"] => attrs.print_rust(tree.root()),
        ["--c"] => attrs.print_c(tree.root()),
        _ => return simulate(&tree, &attrs, events),
    };
    print!("{}", printed.map_err(|fault| vec![fault])?);
    Ok(())
}

fn simulate(
    tree: &fsml::Tree,
    attrs: &fsml::Attrs<'_>,
    events: &[&str],
) -> Result<(), Vec<Diagnostic>> {
    for (state, (entering, leaving)) in attrs.inouts(tree.root()) {
        println!("{state}: {entering} in, {leaving} out");
    }
    println!("\n{}", attrs.simulate(tree.root(), events).map_err(|fault| vec![fault])?);
    Ok(())
}
