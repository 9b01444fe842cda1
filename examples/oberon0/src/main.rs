//! An Oberon-0 compiler: `cargo run -p agc-example-oberon0 -- grammars/oberon0/queens.ob > queens.c`

use agc_runtime::{Diagnostic, Source};
use std::io::{ErrorKind, Write};
use std::process::ExitCode;

agc_runtime::include_grammar!(oberon0);

const USAGE: &str = "\
usage: oberon0 [OPTION] FILE

Prints the module in FILE as a C program.

  --check    only reports its mistakes
  --format   prints it laid out anew
  --desugar  prints it without FOR, CASE and nested procedures";

#[derive(Clone, Copy, PartialEq)]
enum Task {
    Format,
    Check,
    Desugar,
    Compile,
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let (task, file) = match &arguments[..] {
        [option] if option == "--help" => return print(&format!("{USAGE}\n")),
        [option, file] if option == "--format" => (Task::Format, file),
        [option, file] if option == "--check" => (Task::Check, file),
        [option, file] if option == "--desugar" => (Task::Desugar, file),
        [file] if !file.to_string_lossy().starts_with("--") => (Task::Compile, file),
        _ => return fail(USAGE, 2),
    };
    let source = match Source::read(file) {
        Ok(source) => source,
        Err(error) => return fail(&format!("error: {error}"), 2),
    };
    match run(task, source.text()) {
        Ok(output) => print(&output),
        Err(problems) => {
            let messages: Vec<_> = problems.iter().map(|problem| source.render(problem)).collect();
            fail(&messages.join("\n"), 1)
        }
    }
}

fn run(task: Task, text: &str) -> Result<String, Vec<Diagnostic>> {
    let tree = oberon0::parse(text).map_err(|errors| errors.diagnostics().to_vec())?;
    let (attrs, root) = (tree.attrs(), tree.root());
    if task != Task::Format && !attrs.diagnostics(root).is_empty() {
        return Err(attrs.diagnostics(root).clone());
    }
    let output = match task {
        Task::Format => Ok(tree.print(root).to_string()),
        Task::Check => Ok(String::new()),
        Task::Desugar => {
            attrs.rewrite(|root| attrs.desugar(root)).map(|new| new.print(new.root()).to_string())
        }
        Task::Compile => attrs.c(root).clone(),
    };
    output.map_err(|fault| vec![fault])
}

fn print(text: &str) -> ExitCode {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => fail(&format!("error: {error}"), 1),
        _ => ExitCode::SUCCESS,
    }
}

fn fail(message: &str, status: u8) -> ExitCode {
    eprintln!("{}", message.trim_end());
    ExitCode::from(status)
}
