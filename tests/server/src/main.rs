//! `tricks alone|together ARGUMENT…`: the commands of one language, whose files are programs alone or together.

use std::process::ExitCode;

agc_runtime::include_grammar!(alone);
agc_runtime::include_grammar!(together);

fn main() -> ExitCode {
    agc_runtime::command!(alone)
        .subcommand("alone", "Each file is a program", |rest| {
            agc_runtime::command!(alone).main_with(rest)
        })
        .subcommand("together", "All files are one", |rest| {
            agc_runtime::command!(together).main_with(rest)
        })
        .main()
}
