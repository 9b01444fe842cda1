//! The files that the paths of a command stand for.

use crate::folders::{identity_among, walk};
use crate::run::{Input, Stop};
use ignore::Error;
use rustc_hash::{FxHashMap, FxHashSet};
use std::error::Error as _;
use std::path::{Path, PathBuf};

/// The inputs in the order of `paths`. A folder gives its files with one of the `extensions`, sorted
/// by name, and `-` is standard input. A file that is reached twice keeps its first place and name.
pub(super) fn find_inputs(paths: &[PathBuf], extensions: &[impl AsRef<str>]) -> Vec<Input> {
    let suffixes: Vec<_> = extensions.iter().map(|it| format!(".{}", it.as_ref())).collect();
    let all = paths.iter().flat_map(|path| match path {
        _ if path.as_os_str() == "-" => vec![Input::Stdin],
        _ if path.is_dir() => files_of(path, &suffixes),
        _ => vec![Input::File(path.clone())],
    });
    let (mut seen, mut folders) = (FxHashSet::default(), FxHashMap::default());
    all.filter(|input| {
        seen.insert(match input {
            Input::File(path) => Input::File(identity_among(&mut folders, path)),
            other => other.clone(),
        })
    })
    .collect()
}

fn files_of(folder: &Path, suffixes: &[String]) -> Vec<Input> {
    if suffixes.is_empty() {
        let cause = "it is a folder, and the grammar does not say which files are its own; \
                     add a statement such as `extension \"txt\";`";
        return vec![Input::refused(Stop::Misuse, folder, cause)];
    }
    let is_wanted = |path: &Path| {
        suffixes.iter().any(|it| path.as_os_str().as_encoded_bytes().ends_with(it.as_bytes()))
    };
    let found = walk(folder).filter_map(|entry| match entry {
        Ok(entry) => (entry.file_type()?.is_file() && is_wanted(entry.path()))
            .then(|| Input::File(entry.into_path())),
        Err(error) => match obstacle(&error, None)? {
            // A link that leads nowhere matters only if it is named like an input.
            (Some(path), _) if path.is_symlink() && !path.exists() && !is_wanted(path) => None,
            (Some(path), cause) => Some(Input::refused(Stop::Failure, path, cause)),
            (None, cause) => Some(Input::refused(
                Stop::Failure,
                folder,
                format!("a part of it is out of reach: {cause}"),
            )),
        },
    });
    let found: Vec<_> = found.collect();
    if found.is_empty() {
        let names = suffixes.join("` or `*");
        let cause =
            format!("it has no file `*{names}` that is neither hidden nor in a `.gitignore`");
        return vec![Input::refused(Stop::Misuse, folder, cause)];
    }
    found
}

/// What could not be read, and why. A circle of links hides no file, and git too passes over a
/// pattern that it does not understand.
fn obstacle<'a>(error: &'a Error, path: Option<&'a Path>) -> Option<(Option<&'a Path>, String)> {
    match error {
        Error::WithPath { path, err } => obstacle(err, Some(path)),
        Error::WithDepth { err, .. } => obstacle(err, path),
        // The outer error names the path once more.
        Error::Io(error) => Some((path, error.source().unwrap_or(error).to_string())),
        _ => None,
    }
}
