//! `agc completions`

use crate::arguments::Arguments;
use crate::console::Console;
use agc_runtime::run::Stop;
use clap::CommandFactory;
use clap_complete::Shell;

pub fn main(shell: Shell, console: Console) -> Result<(), Stop> {
    // The generators offer hidden commands too.
    let all = Arguments::command();
    let shown = all.get_subcommands().filter(|it| !it.is_hide_set()).cloned();
    let mut command = clap::Command::new("agc")
        .version(env!("CARGO_PKG_VERSION"))
        .args(all.get_arguments())
        .subcommands(shown);
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "agc", &mut script);
    agc_runtime::run::print(console.format, |out| out.write_all(&script))
}
