//! Checks each `ui/NAME.ag`, and compares all that agc says about it with `ui/NAME.stderr`.
//!
//! Files that a case imports live in subfolders. `AGC_BLESS=1` rewrites the expected output, and
//! `AGC_UI=TEXT` runs only the cases with `TEXT` in their name.

use agc_compiler::Compiler;
use agc_runtime::render::Format;
use pretty_assertions::StrComparison;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The files in `ui` with this extension. The paths are relative, as messages then show them.
fn files(extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir("ui").expect("cargo runs tests in their package's folder");
    let paths = entries.map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths.filter(|it| it.extension() == Some(extension.as_ref())).collect();
    paths.sort();
    paths
}

fn messages(grammar: &Path) -> String {
    let text = match Compiler::new().generate(grammar) {
        Ok(compiled) => {
            let reports = compiled.reports().map(|report| report.render(Format::Plain));
            reports.collect::<Vec<_>>().join("\n")
        }
        Err(error) => format!("error: {error}\n"),
    };
    text.replace("ui\\", "ui/")
}

#[test]
fn each_grammar_gets_the_expected_messages() {
    let blesses = env::var_os("AGC_BLESS").is_some_and(|value| value == "1");
    let filter = env::var("AGC_UI").unwrap_or_default();
    let mut cases = files("ag");
    cases.retain(|case| case.to_string_lossy().contains(&filter));
    assert!(!cases.is_empty(), "no case has `{filter}` in its name");

    let mut failures = Vec::new();
    for case in cases {
        let (name, expectation) = (case.display(), case.with_extension("stderr"));
        let Ok(actual) = std::panic::catch_unwind(|| messages(&case)) else {
            failures.push(format!("{name}: agc panicked"));
            continue;
        };
        match fs::read_to_string(&expectation).map(|text| text.replace("\r\n", "\n")) {
            Ok(expected) if expected == actual => {}
            _ if blesses => fs::write(expectation, actual).unwrap(),
            Ok(expected) => {
                failures.push(format!("{name}: {}", StrComparison::new(&expected, &actual)));
            }
            Err(_) => failures.push(format!("{name} has no .stderr file, and gives:\n{actual}")),
        }
    }
    assert!(
        failures.is_empty(),
        "{}\nIf the new output is right, run `AGC_BLESS=1 cargo test -p agc-tests --test ui`.",
        failures.join("\n")
    );
}

#[test]
fn each_expectation_has_its_grammar() {
    let mut orphans = files("stderr");
    orphans.retain(|expectation| !expectation.with_extension("ag").exists());
    assert_eq!(orphans, Vec::<PathBuf>::new());
}
