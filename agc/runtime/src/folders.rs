//! The files that the paths of a command stand for.

use crate::run::{Input, Stop};
use ignore::{DirEntry, Error, Walk, WalkBuilder};
use rustc_hash::{FxHashMap, FxHashSet};
use std::error::Error as _;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

/// A longer chain of links is left to the system.
const MOST_LINKS: usize = 8;

/// The inputs in the order of `paths`. A folder gives its files with one of the `extensions`, sorted
/// by name, and `-` is standard input. A file that is reached twice keeps its first place and name.
pub(crate) fn find_inputs(paths: &[PathBuf], extensions: &[impl AsRef<str>]) -> Vec<Input> {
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

/// The [`identity`] of a file, given those of the `folders` so far. Linux takes a system call for each
/// part of a path, while other systems also put right its letter case.
pub(crate) fn identity_among(folders: &mut FxHashMap<PathBuf, PathBuf>, file: &Path) -> PathBuf {
    let mut path = Path::new(".").join(file);
    for _ in 0..if cfg!(target_os = "linux") { MOST_LINKS } else { 0 } {
        let Some((folder, name)) = path.parent().zip(path.file_name()) else { break };
        let folder = folders.entry(folder.to_owned()).or_insert_with(|| identity(folder));
        let own = folder.join(name);
        let Ok(target) = own.read_link() else { return own };
        path = folder.join(target);
    }
    identity(file)
}

/// The same for all the names of one file.
pub(crate) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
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

/// Only `.gitignore` files count, and not git's settings, so that all machines find the same files.
pub(crate) fn walk(folder: &Path) -> Walk {
    // Inside a repository, a `.gitignore` above it has no say. `ignore` knows that only if it is told
    // to require one.
    let is_in_repository = identity(folder).ancestors().any(|it| it.join(".git").exists());
    // Links that part and meet again would multiply the ways to a file.
    let followed = Mutex::new(FxHashSet::default());
    let is_new = move |entry: &DirEntry| {
        !entry.path_is_symlink()
            || entry.file_type().is_none_or(|it| !it.is_dir())
            || followed.lock().is_ok_and(|mut all| all.insert(identity(entry.path())))
    };
    WalkBuilder::new(folder)
        .standard_filters(false)
        .hidden(true)
        .parents(true)
        .git_ignore(true)
        .require_git(is_in_repository)
        .follow_links(true)
        .filter_entry(is_new)
        .sort_by_file_name(Ord::cmp)
        .build()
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
