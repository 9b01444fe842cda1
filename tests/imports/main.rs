//! The files of the three crates import each other in one direction only.

mod paths;
mod sources;

use sources::{Import, imports};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

/// In the order of `pipeline.rs`.
const STAGES: [&str; 9] =
    ["syntax", "model", "lr", "quote", "dependency", "schedule", "layout", "lower", "emit"];

static COMPILER: LazyLock<Vec<Import>> = LazyLock::new(|| imports(&root("compiler", "lib.rs")));

fn root(folder: &str, file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../agc").join(folder).join("src").join(file)
}

/// The entries of one folder that hold the two ends of an import.
fn siblings(import: &Import) -> (PathBuf, PathBuf) {
    let shared = import.from.iter().zip(&import.to).take_while(|(from, to)| from == to).count();
    (import.from.iter().take(shared + 1).collect(), import.to.iter().take(shared + 1).collect())
}

/// The imports that lie on a circle of siblings, where a folder counts as one.
fn on_circles(imports: &[Import]) -> Vec<String> {
    let mut edges = BTreeMap::<PathBuf, BTreeSet<PathBuf>>::new();
    for (from, to) in imports.iter().map(siblings) {
        edges.entry(from).or_default().insert(to);
    }
    let closes = |import: &&Import| {
        let (from, to) = siblings(import);
        let (mut seen, mut pending) = (BTreeSet::new(), vec![&to]);
        while let Some(next) = pending.pop() {
            pending.extend(edges.get(next).into_iter().flatten().filter(|&it| seen.insert(it)));
        }
        seen.contains(&from)
    };
    imports.iter().filter(closes).map(Import::to_string).collect()
}

fn assert_none(fault: &str, imports: &[String]) {
    assert!(imports.is_empty(), "{fault}:\n{}", imports.join("\n"));
}

#[test]
fn the_compiler_has_no_circle() {
    assert_none("on a circle", &on_circles(&COMPILER));
}

#[test]
fn the_runtime_has_no_circle() {
    assert_none("on a circle", &on_circles(&imports(&root("runtime", "lib.rs"))));
}

#[test]
fn the_command_has_no_circle() {
    assert_none("on a circle", &on_circles(&imports(&root("cli", "main.rs"))));
}

#[test]
fn a_stage_imports_only_earlier_ones() {
    for stage in STAGES {
        assert!(COMPILER.iter().any(|it| it.from.starts_with(stage)), "no stage `{stage}`");
    }
    let stage = |file: &Path| STAGES.iter().position(|it| file.starts_with(it));
    let is_later = |it: &&Import| stage(&it.from).zip(stage(&it.to)).is_some_and(|(a, b)| a < b);
    let faults: Vec<_> = COMPILER.iter().filter(is_later).map(Import::to_string).collect();
    assert_none("from a later stage", &faults);
}

#[test]
fn emit_knows_only_the_tree_of_rust_and_the_sources() {
    let is_allowed =
        |file: &Path| ["emit", "lower/rust", "source.rs"].iter().any(|it| file.starts_with(it));
    let faults = COMPILER.iter().filter(|it| it.from.starts_with("emit") && !is_allowed(&it.to));
    assert_none("not for `emit`", &faults.map(Import::to_string).collect::<Vec<_>>());
}

#[test]
fn a_circle_is_found_however_its_imports_are_written() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("a")).unwrap();
    let files = [
        ("lib.rs", "mod a; mod b; mod c; mod d; pub use c::C as Renamed;"),
        ("a/mod.rs", "mod x; mod y; pub use x::*; struct Top; fn run() { y::run() }"),
        ("a/x.rs", "use crate::{b::{self}}; pub struct X(b::B);"),
        ("a/y.rs", "pub fn run() { use super::{Top, X}; }"),
        ("b.rs", "pub struct B; macro_rules! m { () => { $crate::Renamed } }"),
        ("c.rs", "use crate::a::*; pub struct C(X); #[cfg(test)] mod tests { use crate::d::D; }"),
        ("d.rs", "pub struct D(crate::Renamed);"),
    ];
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    assert_eq!(
        on_circles(&imports(&folder.path().join("lib.rs"))),
        [
            "a/mod.rs takes run from a/y.rs",
            "a/x.rs takes B from b.rs",
            "a/y.rs takes Top from a/mod.rs",
            "b.rs takes C from c.rs",
            "c.rs takes X from a/x.rs",
        ]
    );
}
