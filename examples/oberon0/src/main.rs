//! An Oberon-0 compiler: `cargo run -p agc-example-oberon0 -- grammars/oberon0/queens.ob > queens.c`

use agc_runtime::Source;
use std::ffi::OsStr;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

agc_runtime::include_grammar!(oberon0);

const USAGE: &str = "\
usage: oberon0 [OPTION] FILE
       oberon0 check|fmt|run|test PATH…
       oberon0 lsp

Prints the module in FILE as a C program.

  --check    only reports its mistakes
  --format   prints it laid out anew
  --desugar  prints it without FOR, CASE and nested procedures";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    match &arguments[..] {
        [option] if option == "--help" => {
            writeln!(std::io::stdout(), "{USAGE}").map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
        }
        [option, file] if option == "--format" => run(file, &["--print"]),
        [option, file] if option == "--check" => run(file, &["--check"]),
        [option, file] if option == "--desugar" => run(file, &["--check", "--rewrite=desugar"]),
        [word] if word == "lsp" => agc_runtime::command!(oberon0).main(),
        [file] if !file.to_string_lossy().starts_with("--") => run(file, &["--get=c"]),
        [word, _, ..] if !word.to_string_lossy().starts_with('-') => {
            agc_runtime::command!(oberon0).main()
        }
        _ => misuse(USAGE),
    }
}

/// Runs the file with each option in turn, until one fails.
fn run(file: &OsStr, options: &[&str]) -> ExitCode {
    let source = match Source::read(file) {
        Ok(source) => source,
        Err(error) => return misuse(&format!("error: {error}")),
    };
    // A pipe can be read only once.
    let is_file = Path::new(file).is_file();
    let (how, input) = if is_file { ("--", file) } else { ("--text", source.text().as_ref()) };
    let mut statuses = options.iter().map(|option| {
        let words = ["run", option, how].map(OsStr::new);
        agc_runtime::command!(oberon0).main_with(words.into_iter().chain([input]))
    });
    statuses.find(|it| *it != ExitCode::SUCCESS).unwrap_or(ExitCode::SUCCESS)
}

fn misuse(message: &str) -> ExitCode {
    eprintln!("{message}");
    ExitCode::from(2)
}
