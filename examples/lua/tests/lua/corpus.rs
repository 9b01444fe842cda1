//! Debian's Lua libraries.

use crate::luac;
use fastrand::Rng;
use std::fs;
use std::path::{Path, PathBuf};

/// The files of `lua-penlight`, `luarocks`, `lua-check`, `lua-busted` and `lua-ldoc`, and their texts.
pub fn files() -> (Vec<PathBuf>, Vec<Vec<u8>>) {
    let mut paths = Vec::new();
    list(Path::new("/usr/share/lua"), &mut paths);
    assert!(paths.len() > 250, "Debian's Lua libraries are installed");
    paths.sort();
    let texts = paths.iter().map(|it| fs::read(it).unwrap()).collect();
    (paths, texts)
}

/// Each file is also linked into the folders of other versions.
fn list(folder: &Path, paths: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let (kind, path) = (entry.file_type().unwrap(), entry.path());
        if kind.is_dir() {
            list(&path, paths);
        } else if kind.is_file() && path.extension().is_some_and(|it| it == "lua") {
            paths.push(path);
        }
    }
}

#[test]
#[ignore = "needs luac5.4 and Debian's Lua libraries"]
fn each_file_gets_the_verdict_and_the_globals_of_luac() {
    assert!(luac::agree(&files().1) > 250);
}

#[test]
#[ignore = "needs luac5.4 and Debian's Lua libraries"]
fn so_does_each_with_a_slip() {
    let mut random = Rng::with_seed(1);
    let slip = |text: &Vec<u8>| {
        let mut words: Vec<_> = text.split_inclusive(|it| !it.is_ascii_alphanumeric()).collect();
        let marked: Vec<_> = (0..words.len()).filter(|&it| words[it] != b" ").collect();
        if let (Some(&at), Some(&other)) = (random.choice(&marked), random.choice(&marked)) {
            match random.u8(..3) {
                0 => _ = words.remove(at),
                1 => words.insert(at, words[other]),
                _ => words.swap(at, other),
            }
        }
        words.concat()
    };
    let texts: Vec<_> = files().1.iter().cycle().take(1000).map(slip).collect();
    let valid = luac::agree(&texts);
    assert!((100..900).contains(&valid), "{valid} are programs");
}
