//! Finds a grammar's program without compiling the grammar.
//!
//! A stamp lists the grammar's files, with a hash of their texts and of agc itself.

use super::files::{digest, mark_used, publish};
use super::{Cache, Recalled, prune};
use agc_compiler::Compiled;
use agc_runtime::Source;
use agc_runtime::command::Reach;
use serde_json::{Value, json};
use std::fs;
use std::hash::Hash;
use std::path::{Path, PathBuf, absolute};

impl Cache {
    /// The grammar's program, if nothing has changed since it was remembered.
    pub fn recall(&self, grammar: &Path, variant: impl Hash) -> Option<Recalled> {
        let path = self.stamp(grammar, variant)?;
        let stamp: Value = serde_json::from_slice(&fs::read(&path).ok()?).ok()?;
        let files = stamp["files"].as_array()?.iter();
        let sources: Vec<_> =
            files.map(|file| Source::read(file.as_str()?).ok()).collect::<Option<_>>()?;
        let program = self.program(stamp["program"].as_str()?);
        let extensions = serde_json::from_value(stamp["extensions"].clone()).ok()?;
        let reach = Reach { extensions, has_files: stamp["has_files"].as_bool()? };
        let is_current = stamp["state"] == state(sources.iter())?;
        (is_current && mark_used(&path) && mark_used(&program))
            .then_some(Recalled { program, reach })
    }

    /// Leaves a stamp. Without one the next run is only slower, so a failure is not reported.
    pub fn remember(&self, compiled: &Compiled, variant: impl Hash, program: &Path) -> Option<()> {
        let path = self.stamp(&compiled.files()[0], variant)?;
        let files = compiled.files().iter().map(|file| Some(absolute(file).ok()?.to_str()?.into()));
        let stamp = json!({
            "files": files.collect::<Option<Vec<String>>>()?,
            // The texts that were compiled: the files may have changed during the build.
            "state": state(compiled.sources())?,
            "extensions": compiled.module()?.extensions(),
            "has_files": compiled.module()?.has_files(),
            "program": program.file_stem()?.to_str()?,
        });
        fs::create_dir_all(path.parent()?).ok()?;
        prune::stamps(&self.root);
        publish(&path, |draft| fs::write(draft, stamp.to_string())).ok()
    }

    fn stamp(&self, grammar: &Path, variant: impl Hash) -> Option<PathBuf> {
        Some(self.root.join("stamps").join(digest((absolute(grammar).ok()?, variant))))
    }
}

fn state<'a>(sources: impl Iterator<Item = &'a Source>) -> Option<String> {
    let agc = std::env::current_exe().ok()?;
    let metadata = agc.metadata().ok()?;
    let texts: Vec<_> = sources.map(Source::text).collect();
    Some(digest((agc, metadata.len(), metadata.modified().ok()?, texts)))
}
