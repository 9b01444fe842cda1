//! Which grammars a file is a part of.

use super::texts::Texts;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Who imports whom, among the known files and those that they lead to.
#[derive(Default)]
pub struct Imports {
    forward: BTreeMap<PathBuf, Vec<PathBuf>>,
    backward: BTreeMap<PathBuf, Vec<PathBuf>>,
}

impl Imports {
    pub fn find(mut pending: Vec<PathBuf>, texts: &mut Texts<'_>) -> Self {
        let mut all = Self::default();
        while let Some(file) = pending.pop() {
            if all.forward.contains_key(&file) {
                continue;
            }
            let Ok(text) = texts.get(&file) else { continue };
            let imports: Vec<_> = text.imports().iter().map(|it| it.0.clone()).collect();
            for import in &imports {
                all.backward.entry(import.clone()).or_default().push(file.clone());
            }
            pending.extend(imports.iter().cloned());
            all.forward.insert(file, imports);
        }
        all
    }

    /// The files that import `file` and that nothing else imports, or else the file itself. Of a circle
    /// of imports one counts. Those in a folder around `file` come first, and the larger before the smaller.
    pub fn roots(&self, file: &Path) -> Vec<PathBuf> {
        let is_top = |it: &&Path| {
            let above = reach(&self.backward, it);
            above.len() == 1
                || above.first() == Some(it) && above.is_subset(&reach(&self.forward, it))
        };
        let mut roots: Vec<_> = reach(&self.backward, file).into_iter().filter(is_top).collect();
        roots.sort_by_cached_key(|root| {
            let is_around = root.parent().is_some_and(|folder| file.starts_with(folder));
            (!is_around, Reverse(reach(&self.forward, root).len()))
        });
        roots.into_iter().map(Path::to_owned).collect()
    }
}

fn reach<'a>(edges: &'a BTreeMap<PathBuf, Vec<PathBuf>>, start: &'a Path) -> BTreeSet<&'a Path> {
    let (mut seen, mut pending) = (BTreeSet::from([start]), vec![start]);
    while let Some(next) = pending.pop() {
        let targets = edges.get(next).into_iter().flatten().map(PathBuf::as_path);
        pending.extend(targets.filter(|&it| seen.insert(it)));
    }
    seen
}
