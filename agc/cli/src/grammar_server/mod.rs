//! `agc lsp` without a grammar: the language server for `.ag` files. It only passes on what the
//! compiler's `editing` answers.

mod convert;
mod language;
mod saving;
mod stores;

use crate::arguments::Options;
use crate::console::Console;
use std::process::ExitCode;

pub fn main(options: Options, console: Console) -> ExitCode {
    agc_runtime::lsp::serve(language::Grammars::new(saving::Checker::new(options, console)))
}
