//! Keeps the cache within bounds. Whatever resists deletion is only wasted space.
//!
//! The cache may lie among the user's files, so only names that agc gives are deleted.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// What is not used for this long is deleted.
const KEPT: Duration = Duration::from_secs(14 * 24 * 60 * 60);
/// What was used this lately stays, since another agc may be about to start it.
const IN_USE: Duration = Duration::from_secs(60);

const MIB: u64 = 1 << 20;
const PROGRAM_BYTES: u64 = 512 * MIB;
const CRATE_BYTES: u64 = 512 * MIB;
const STAMP_BYTES: u64 = 4 * MIB;
const BUILD_BYTES: u64 = 1024 * MIB;
/// What even the smallest file takes on a disk.
const BLOCK_BYTES: u64 = 4096;
const OTHER_RUNTIMES: usize = 3;

pub fn programs(root: &Path) {
    keep_latest(&root.join("programs"), PROGRAM_BYTES);
}

/// The caller holds the lock.
pub fn crates(root: &Path) {
    keep_latest(&root.join("crates"), CRATE_BYTES);
}

pub fn stamps(root: &Path) {
    keep_latest(&root.join("stamps"), STAMP_BYTES);
}

/// Starts afresh if too much is left over from other runtimes or toolchains. Cargo never deletes what
/// it has built, and does not tell what belongs to which. The caller holds the lock.
pub fn builds(root: &Path, runtime: &str) {
    let mut others = entries(&root.join("runtime"));
    others.remove(runtime);
    let built = root.join("target/agc");
    if others.len() > OTHER_RUNTIMES
        || others.values().any(|other| other.age > KEPT)
        || bytes(&built) > BUILD_BYTES
    {
        for folder in others.into_values().flat_map(|other| other.paths).chain([built]) {
            let _ = fs::remove_dir_all(folder);
        }
    }
}

fn keep_latest(folder: &Path, budget: u64) {
    let mut entries: Vec<_> = entries(folder).into_values().collect();
    entries.sort_by_key(|entry| Reverse(entry.age));
    let mut total: u64 = entries.iter().map(|entry| entry.bytes).sum();
    for entry in entries {
        if entry.age > KEPT || total > budget && entry.age > IN_USE {
            total -= entry.bytes;
            for path in entry.paths {
                let _ =
                    if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) };
            }
        }
    }
}

/// The files with one hash, such as a program and its warnings.
struct Entry {
    paths: Vec<PathBuf>,
    bytes: u64,
    /// Since the last use of any.
    age: Duration,
}

fn entries(folder: &Path) -> BTreeMap<String, Entry> {
    let mut entries = BTreeMap::new();
    for file in fs::read_dir(folder).into_iter().flatten().flatten() {
        let path = file.path();
        let hash = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let is_ours = hash.len() == 16 && hash.bytes().all(|it| it.is_ascii_hexdigit());
        let (true, Ok(metadata)) = (is_ours, file.metadata()) else { continue };
        let age = metadata.modified().ok().and_then(|it| it.elapsed().ok()).unwrap_or_default();
        let entry = entries.entry(hash).or_insert(Entry { paths: Vec::new(), bytes: 0, age });
        entry.bytes +=
            if metadata.is_dir() { bytes(&path) } else { metadata.len() }.max(BLOCK_BYTES);
        entry.paths.push(path);
        entry.age = entry.age.min(age);
    }
    entries
}

fn bytes(folder: &Path) -> u64 {
    let size = |file: fs::DirEntry| match file.metadata() {
        Ok(metadata) if metadata.is_dir() => bytes(&file.path()),
        metadata => metadata.map_or(0, |it| it.len()),
    };
    fs::read_dir(folder).into_iter().flatten().flatten().map(size).sum()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use std::fs::File;
    use std::time::SystemTime;

    fn hash(number: u64) -> String {
        format!("{number:016x}")
    }

    fn set_age(path: &Path, hours: u64) {
        let time = SystemTime::now() - Duration::from_secs(hours * 60 * 60);
        File::open(path).unwrap().set_modified(time).unwrap();
    }

    /// A sparse file, which takes no room.
    fn file(path: PathBuf, bytes: u64, hours: u64) -> PathBuf {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        File::create(&path).unwrap().set_len(bytes).unwrap();
        set_age(&path, hours);
        path
    }

    #[test]
    fn the_programs_used_last_stay_with_their_warnings() {
        let root = tempfile::tempdir().unwrap();
        let make = |name, bytes, hours| file(root.path().join("programs").join(name), bytes, hours);
        let files = [
            make(hash(1), 200 * MIB, 2),
            make(hash(1) + ".json", 2, 1000),
            make(hash(2), 200 * MIB, 3),
            make(hash(2) + ".json", 2, 3),
            make(hash(3), 200 * MIB, 1),
            make("notes.txt".into(), 900 * MIB, 1000),
        ];
        programs(root.path());
        assert_eq!(files.map(|it| it.exists()), [true, true, false, false, true, true]);
    }

    #[test]
    fn age_deletes_a_small_program_and_size_spares_one_in_use() {
        let root = tempfile::tempdir().unwrap();
        let make = |name, bytes, hours| file(root.path().join("programs").join(name), bytes, hours);
        let old = make(hash(1), 1, 15 * 24);
        programs(root.path());
        assert!(!old.exists());
        let large = make(hash(2), 600 * MIB, 0);
        programs(root.path());
        assert!(large.exists());
    }

    #[test]
    fn the_crates_built_last_stay() {
        let root = tempfile::tempdir().unwrap();
        let make = |name: String, hours| {
            let folder = root.path().join("crates").join(name);
            file(folder.join("incremental/state"), 200 * MIB, 0);
            set_age(&folder, hours);
            folder
        };
        let folders =
            [make(hash(1), 2), make(hash(2), 3), make(hash(3), 1), make("mine".into(), 1000)];
        crates(root.path());
        assert_eq!(folders.map(|it| it.exists()), [true, false, true, true]);
    }

    #[test]
    fn tiny_stamps_count_too() {
        let root = tempfile::tempdir().unwrap();
        let folder = root.path().join("stamps");
        (0..1100).for_each(|number| _ = file(folder.join(hash(number)), 1, 1));
        stamps(root.path());
        assert_eq!(fs::read_dir(folder).unwrap().count(), 1024);
    }

    #[test]
    fn builds_start_afresh_when_too_much_is_left_over() {
        for (others, hours, bytes, is_kept) in [
            (3, 1, 1000 * MIB, true),
            (4, 1, 1, false),
            (1, 15 * 24, 1, false),
            (1, 1, 1100 * MIB, false),
        ] {
            let root = tempfile::tempdir().unwrap();
            let runtime = |number| root.path().join("runtime").join(hash(number));
            for number in 0..=others {
                file(runtime(number).join("Cargo.toml"), 1, 0);
                set_age(&runtime(number), hours);
            }
            let built = file(root.path().join("target/agc/deps/library"), bytes, 0);
            let users = file(root.path().join("target/debug/program"), 1, 1000);
            builds(root.path(), &hash(0));
            assert_eq!([built.exists(), runtime(1).exists()], [is_kept; 2]);
            assert!(runtime(0).exists() && users.exists());
        }
    }
}
