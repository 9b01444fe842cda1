//! `agc editor`

mod helix;
mod language;
mod neovim;
mod vscode;

use crate::arguments::Editor;
use crate::console::Console;
use crate::output;
use agc_compiler::Compiler;
use agc_runtime::render::Report;
use agc_runtime::run::Stop;
use language::Language;

pub fn main(arguments: &Editor, console: Console) -> Result<(), Stop> {
    let Editor { grammar, out_dir, server } = arguments;
    let mut command = vec![server.clone().unwrap_or_else(|| "agc".into()), "lsp".into()];
    // An editor starts the server from another folder. A bare name is for it to find.
    let absolute = |path: &std::path::Path| {
        let found =
            std::path::absolute(path).ok().and_then(|it| it.into_os_string().into_string().ok());
        let report = || Report::error(format!("the path of `{}` is not Unicode", path.display()));
        found.ok_or_else(|| Stop::Misuse.because(report(), console.format))
    };
    if command[0].contains(std::path::is_separator) {
        command[0] = absolute(command[0].as_ref())?;
    }
    let language = match grammar {
        Some(grammar) => {
            let compiled = console.compile(&Compiler::new(), grammar)?;
            let module = compiled.module().ok_or(Stop::Failure)?;
            command.extend(server.is_none().then(|| absolute(grammar)).transpose()?);
            Language::of(module, command)
        }
        None => Language::of_grammars(command),
    };
    let files =
        [vscode::files(&language), neovim::files(&language), helix::files(&language)].concat();
    output::write_together(out_dir, &files, console)
}
