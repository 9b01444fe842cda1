//! The cases that the paths of `test` stand for.

use super::inputs::find_inputs;
use crate::run::{Case, EXPECTED, Input, Stop};
use rustc_hash::FxHashSet;
use std::path::{Path, PathBuf};

/// Each file is a case. If programs have many files, so is each folder inside one that is named, and
/// a named folder that has a result to expect.
pub(super) fn find_cases(
    paths: &[PathBuf],
    extensions: &[impl AsRef<str>],
    has_files: bool,
) -> Vec<Case> {
    let mut seen = FxHashSet::default();
    let all = paths.iter().flat_map(|path| {
        // A shell's `*` names these too.
        let is_expected = path.extension().is_some_and(|it| it == EXPECTED);
        let path = if is_expected { path.with_extension("") } else { path.clone() };
        cases_of(&path, extensions, has_files)
    });
    all.filter(|case| seen.insert(case.path.clone())).collect()
}

fn cases_of(path: &Path, extensions: &[impl AsRef<str>], has_files: bool) -> Vec<Case> {
    let whole = |path: &Path| {
        // Without a `/` at its end, which would put the expected text inside.
        let path: PathBuf = path.components().collect();
        Case { inputs: find_inputs(std::slice::from_ref(&path), extensions), path }
    };
    let named = whole(path);
    if named.inputs == [Input::Stdin] {
        let cause = "a test needs a file, to find what is expected of it";
        return vec![Case { inputs: vec![Input::refused(Stop::Misuse, path, cause)], ..named }];
    }
    if !path.is_dir() || has_files && named.expected().exists() {
        return vec![named];
    }
    let mut cases: Vec<Case> = Vec::new();
    for input in named.inputs {
        let Input::File(file) = &input else {
            // Each has a name of its own, so that none is taken for a repetition.
            cases.push(Case { path: path.join(cases.len().to_string()), inputs: vec![input] });
            continue;
        };
        let top = file.ancestors().find(|it| has_files && it.parent() == Some(path));
        match top.filter(|it| it != file) {
            Some(folder) if cases.last().is_some_and(|it| it.path == folder) => {}
            // Found anew, since cases may share a file through links.
            Some(folder) => cases.push(whole(folder)),
            None => cases.push(Case { path: file.clone(), inputs: vec![input] }),
        }
    }
    cases
}
