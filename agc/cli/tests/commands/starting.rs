//! `agc new` and `agc completions`. `.ci/install` builds a new crate and runs its tests.

use crate::{Folder, outcome};
use pretty_assertions::assert_eq;
use std::process::Command;

#[test]
fn a_new_crate_has_a_sound_grammar_and_its_libraries() {
    let folder = Folder::new();
    assert_eq!(folder.agc(&["new", "in here/my-lang"]).status, 0);
    assert_eq!(folder.agc(&["check", "in here/my-lang/src/my-lang.ag"]), outcome(0, "", ""));
    assert!(folder.read("in here/my-lang/src/main.rs").contains("include_grammar!(my_lang);"));
    let manifest = folder.read("in here/my-lang/vendor/agc-compiler/Cargo.toml");
    assert!(manifest.contains("../agc-runtime") && !manifest.contains("workspace"), "{manifest}");
}

#[test]
fn a_new_crate_has_cases_that_pass_and_are_formatted() {
    let folder = Folder::new();
    assert_eq!(folder.agc(&["new", "my-lang"]).status, 0);
    let agc = |command: &[&str]| {
        folder.agc(&[command, &["my-lang/src/my-lang.ag", "my-lang/tests/cases"]].concat())
    };
    assert_eq!(agc(&["test"]), outcome(0, "", "Ran 2 tests: 2 passed, 0 failed\n"));
    assert_eq!(agc(&["fmt", "--check"]).status, 0);
}

#[test]
fn one_program_can_depend_on_two_new_crates() {
    let folder = Folder::new();
    for name in ["one", "two"] {
        assert_eq!(folder.agc(&["new", name]).status, 0);
        let library = format!("agc_runtime::include_grammar!(pub {name});");
        folder.write(&format!("{name}/src/lib.rs"), library);
    }
    let manifest = "package = { name = 'both', edition = '2024' }
        dependencies = { one.path = '../one', two.path = '../two' }";
    folder.write("both/Cargo.toml", manifest);
    folder.write("both/Cargo.lock", folder.read("one/Cargo.lock"));
    folder.write("both/src/lib.rs", "");
    let mut cargo = Command::new(env!("CARGO"));
    let output = cargo.arg("tree").current_dir(folder.path("both")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(folder.read("both/Cargo.lock").matches("name = \"agc-runtime\"").count(), 2);
}

#[test]
fn a_repository_stays_text_in_the_manifest() {
    let folder = Folder::new();
    assert_eq!(folder.agc(&["new", "calc", "--git", "file:///a \"b\""]).status, 0);
    assert!(
        folder.read("calc/Cargo.toml").contains(r#"agc-runtime = { git = "file:///a \"b\"", "#)
    );
    assert!(!folder.path("calc/vendor").exists());
}

#[test]
fn nothing_is_made_over_files_or_under_a_bad_name() {
    let folder = Folder::new();
    let exists = "error: `sums` exists already\n |\n = help: choose another name\n";
    assert_eq!(folder.agc(&["new", "sums"]), outcome(2, "", exists));
    for name in ["match", "2d", "a.b", "agc-runtime"] {
        let result = folder.agc(&["new", name]);
        let start = format!("error: `{name}` cannot be the name of the crate\n");
        assert!(result.status == 2 && result.stderr.starts_with(&start), "{result:?}");
        assert!(!folder.path(name).exists());
    }
}

#[test]
fn completions_offer_the_visible_commands_and_options() {
    for shell in ["bash", "fish", "zsh"] {
        let script = Folder::new().agc(&["completions", shell]).stdout;
        assert!(script.contains("max-call-depth") && script.contains("message-format"), "{shell}");
        assert!(!script.contains("report-panic"), "{shell}");
    }
}
