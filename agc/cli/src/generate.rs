//! `agc gen`

use crate::arguments::Gen;
use crate::console::Console;
use agc_runtime::render::Report;
use agc_runtime::run::Stop;
use std::collections::BTreeMap;
use std::path::PathBuf;

pub fn main(arguments: &Gen, console: Console) -> Result<(), Stop> {
    let Gen { grammars, out_dir, check, options } = arguments;
    let mut owners: BTreeMap<PathBuf, PathBuf> = BTreeMap::new();
    console.for_each_module(&options.compiler(), grammars, |grammar, module| {
        let path = module.path_in(out_dir);
        let shown = path.display();
        let owner = owners.entry(path.clone()).or_insert_with(|| grammar.to_owned());
        if owner != grammar {
            let (first, second) = (owner.display(), grammar.display());
            let report = Report::error(format!("`{first}` and `{second}` both give `{shown}`"));
            return Err(Stop::Misuse.because(report.help("rename one of them"), console.format));
        }
        if !check {
            let is_new = module.write_to(out_dir).map_err(|error| console.file_error(&error))?;
            console.status(format_args!("{} {shown}", if is_new { "Wrote" } else { "Unchanged" }));
        } else if !module.is_current_in(out_dir) {
            let state = if path.exists() { "out of date" } else { "missing" };
            let report = Report::error(format!("`{shown}` is {state}"));
            return Err(console.fail(report.help("run this `agc gen` without `--check`")));
        }
        Ok(())
    })
}
