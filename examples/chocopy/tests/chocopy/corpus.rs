//! The tests of the reference compiler.

use crate::formatting::keeps_all_that_matters;
use crate::support::{Error, Programs, programs_in, read};
use fastrand::Rng;
use pretty_assertions::assert_eq;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn corpus(folders: &[&str]) -> Vec<PathBuf> {
    let within = |it| programs_in(&format!("../../../shared/corpus/chocopy/{it}"));
    folders.iter().flat_map(within).collect()
}

fn beside(path: &Path, extension: &str) -> String {
    fs::read_to_string(path.with_extension(extension)).unwrap_or_default()
}

fn listed_lines(path: &Path) -> BTreeSet<u64> {
    let errors = beside(path, "errors");
    errors.lines().map(|it| it.split_once(':').unwrap().0.parse().unwrap()).collect()
}

fn lines(errors: &[Error]) -> BTreeSet<u64> {
    errors.iter().map(|it| it.line).collect()
}

/// Compares what `run` gives for each of these programs with its `.out`.
fn print_what_is_listed(paths: Vec<PathBuf>, run: fn(&Programs, &str) -> Vec<String>) {
    let mut by_input = BTreeMap::<_, Vec<_>>::new();
    paths.into_iter().for_each(|it| by_input.entry(beside(&it, "in")).or_default().push(it));
    for (input, paths) in by_input {
        let outputs = run(&Programs::new(paths.iter().map(read)), &input);
        for (path, output) in paths.iter().zip(outputs) {
            assert_eq!(output, read(path.with_extension("out")), "{path:?}");
        }
    }
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn the_first_syntax_error_is_on_the_listed_line() {
    let paths = corpus(&["syntax"]);
    for (path, errors) in paths.iter().zip(Programs::new(paths.iter().map(read)).syntax_errors()) {
        assert_eq!(lines(&errors).first(), listed_lines(path).first(), "{path:?}: {errors:?}");
    }
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn errors_are_on_the_listed_lines() {
    let paths = corpus(&["check"]);
    for (path, errors) in paths.iter().zip(Programs::new(paths.iter().map(read)).errors()) {
        assert_eq!(lines(&errors), listed_lines(path), "{path:?}: {errors:?}");
    }
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn the_interpreter_prints_what_is_listed() {
    print_what_is_listed(corpus(&["run", "bench"]), Programs::outputs);
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn so_does_the_c() {
    print_what_is_listed(corpus(&["run", "bench"]), Programs::outputs_of_c);
}

#[test]
#[ignore = "needs ../shared/corpus and python3"]
fn so_does_python_where_there_is_no_fault() {
    let mut paths = corpus(&["run", "bench"]);
    paths.retain(|it| !beside(it, "out").contains("Exited with error code"));
    print_what_is_listed(paths, Programs::outputs_of_python);
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn formatting_keeps_each_program() {
    let texts = Vec::from_iter(corpus(&["syntax", "check", "run", "bench"]).iter().map(read));
    assert!(keeps_all_that_matters(&texts) > 160);
}

/// A slip may make a loop endless, so these are only checked.
#[test]
#[ignore = "needs ../shared/corpus"]
fn a_slip_gives_errors_with_places_and_no_panic() {
    let (mut random, paths) = (Rng::with_seed(1), corpus(&["check", "run", "bench"]));
    let slip = |text: String| {
        let is_gap = |it: char| !it.is_ascii_alphanumeric() && it != '_';
        let words = Vec::from_iter(text.split(is_gap).filter(|it| !it.is_empty()));
        let (Some(old), Some(new)) = (random.choice(&words), random.choice(&words)) else {
            return text;
        };
        let start = old.as_ptr().addr() - text.as_ptr().addr();
        [&text[..start], new, &text[start + old.len()..]].concat()
    };
    let errors = Programs::new(paths.iter().cycle().take(1000).map(read).map(slip)).errors();
    let valid = errors.iter().filter(|it| it.is_empty()).count();
    assert!((50..500).contains(&valid), "{valid} are valid");
    assert!(errors.iter().flatten().all(|it| !it.message.contains("panic")));
}
