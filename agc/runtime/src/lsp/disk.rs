//! Which files there are, and whether they have changed.

use crate::answers::FileName;
use crate::folders::{identity, identity_among, walk};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// What tells one state of a file from another. A missing file has none.
pub(super) type Stamp = Option<(Option<SystemTime>, u64)>;

pub(super) fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().filter(|it| it.is_file()).map(|it| (it.modified().ok(), it.len()))
}

/// The same for all the paths of one file, also before it exists.
pub(super) fn name_of(path: &Path) -> FileName {
    let Some(known) = path.ancestors().find(|it| it.exists()) else { return path.into() };
    let rest = path.components().skip(known.components().count());
    rest.fold(identity(known), |name, part| name.join(part)).into()
}

/// The part of the disk that a server cares about.
#[derive(Clone, Default)]
pub(super) struct Interest {
    pub roots: Vec<PathBuf>,
    pub extensions: Vec<String>,
    /// Whether the language has asked for the files of the roots. Until then they are not walked.
    pub is_listed: bool,
    /// The files that the language has asked for.
    pub read: BTreeSet<FileName>,
}

#[derive(Default, PartialEq, Eq)]
pub(super) struct Survey {
    /// The language's files in the roots, each with the path by which it was found.
    pub listed: BTreeMap<FileName, PathBuf>,
    pub stamps: BTreeMap<FileName, Stamp>,
}

impl Interest {
    pub fn is_own(&self, path: &Path) -> bool {
        let bytes = path.as_os_str().as_encoded_bytes();
        let mut stems = self.extensions.iter().filter_map(|it| bytes.strip_suffix(it.as_bytes()));
        stems.any(|stem| stem.ends_with(b"."))
    }

    pub fn survey(&self) -> Survey {
        let (mut listed, mut folders) = (BTreeMap::new(), FxHashMap::default());
        let roots = self.roots.iter().filter(|_| self.is_listed && !self.extensions.is_empty());
        for entry in roots.flat_map(|root| walk(root)).flatten() {
            if entry.file_type().is_some_and(|it| it.is_file()) && self.is_own(entry.path()) {
                let name = identity_among(&mut folders, entry.path());
                listed.entry(name.into()).or_insert_with(|| entry.into_path());
            }
        }
        Survey { listed, stamps: self.read.iter().map(|it| (it.clone(), stamp(it))).collect() }
    }
}
