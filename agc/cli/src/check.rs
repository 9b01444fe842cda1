//! `agc check`

use crate::arguments::{Check, Start};
use crate::cache::Cache;
use crate::console::Console;
use agc_runtime::run::Stop;

pub fn main(arguments: &Check, console: Console) -> Result<(), Stop> {
    let Check { grammars, types, options } = arguments;
    if !types {
        return console.for_each_module(&options.compiler(), grammars, |_, _| Ok(()));
    }
    // A whole build, so that this and `agc run` share their work, unless there is Rust for an editor.
    let cache = Cache::open(console)?;
    console.for_each_module(&options.compiler().with_all_rust(), grammars, |grammar, module| {
        cache.build(grammar, (options, Start::default()), module).map(drop)
    })
}
