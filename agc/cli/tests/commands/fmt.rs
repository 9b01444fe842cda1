//! `agc fmt`

use crate::program::units;
use crate::{Folder, Outcome, finish, outcome};
use pretty_assertions::assert_eq;
use std::fs;

pub const ROUGH: &str = "é=1;   b=2; # two\n/* a\n   b */ c=3;\n";
pub const NEAT: &str = "é = 1;\nb = 2; # two\n/* a\n   b */ c = 3;\n";

pub fn settings(files: &[(&str, &str)]) -> Folder {
    Folder::with(&[&[("settings.ag", include_str!("settings.ag"))], files].concat())
}

pub fn fmt(folder: &Folder, arguments: &[&str]) -> Outcome {
    folder.agc(&[&["fmt", "settings.ag"], arguments].concat())
}

#[test]
fn only_the_files_that_need_it_are_written() {
    let folder = settings(&[
        ("in/a.set", ROUGH),
        ("in/b.set", NEAT),
        ("in/c.set", "a=1;b=;"),
        ("in/d/e.set", ROUGH),
        ("in/made.set", ROUGH),
        ("in/.gitignore", "made.*"),
    ]);
    let modified = || fs::metadata(folder.path("in/b.set")).unwrap().modified().unwrap();
    let (before, error) = (modified(), vec!["error: expected Nat, found `;`", "--> in/c.set:1:7"]);

    let checked = fmt(&folder, &["in", "--check"]);
    assert_eq!(checked.brief(), (1, "in/a.set\nin/d/e.set\n", error.clone()));
    assert!(
        checked.stderr.ends_with("\nChecked 4 files: 2 would change, 1 error\n"),
        "{checked:?}"
    );
    assert_eq!(folder.read("in/a.set"), ROUGH);

    let formatted = fmt(&folder, &["in"]);
    assert_eq!(formatted.brief(), (1, "", error));
    assert!(
        formatted.stderr.ends_with("\nFormatted 4 files: 2 changed, 1 error\n"),
        "{formatted:?}"
    );
    let texts = ["a", "b", "c", "d/e", "made"].map(|it| folder.read(&format!("in/{it}.set")));
    assert_eq!(texts, [NEAT, NEAT, "a=1;b=;", NEAT, ROUGH]);
    assert_eq!(modified(), before);
    assert_eq!(fmt(&folder, &["in/a.set", "--check"]), outcome(0, "", ""));
}

#[test]
fn a_file_keeps_its_encoding_and_its_line_ends() {
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let (folder, mut expected) = (settings(&[]), Vec::new());
    for encode in encodings {
        for mark in ["", "\u{feff}"] {
            for line_end in ["\n", "\r\n", "\r"] {
                let saved = |text: &str| encode(&(mark.to_owned() + &text.replace('\n', line_end)));
                let name = format!("in/{}.set", expected.len());
                folder.write(&name, saved(ROUGH));
                expected.push((name, saved(NEAT)));
            }
        }
    }
    let summary = "Formatted 18 files: 18 changed, no problems\n";
    assert_eq!(fmt(&folder, &["in"]), outcome(0, "", summary));
    for (name, bytes) in expected {
        assert_eq!(fs::read(folder.path(&name)).unwrap(), bytes, "{name}");
    }
    assert_eq!(fmt(&folder, &["in", "--check"]).status, 0);
}

#[test]
fn mixed_line_ends_become_the_commonest_only_if_the_file_changes() {
    let folder = settings(&[("a", "a=1;\nb=2;\r\nc=3;\r\n"), ("b", "a = 1;\nb = 2;\r\n")]);
    assert_eq!(fmt(&folder, &["a", "b"]).status, 0);
    assert_eq!(folder.read("a"), "a = 1;\r\nb = 2;\r\nc = 3;\r\n");
    assert_eq!(folder.read("b"), "a = 1;\nb = 2;\r\n");
}

#[test]
fn standard_input_goes_to_standard_output() {
    let folder = settings(&[]);
    let piped = |options: &[&str], text| {
        finish(&mut folder.command(&[&["fmt", "settings.ag", "-"], options].concat()), text)
    };
    assert_eq!(piped(&[], ROUGH), outcome(0, NEAT, ""));
    assert_eq!(piped(&[], NEAT), outcome(0, NEAT, ""));
    assert_eq!(piped(&[], "\u{feff}a=1;\r\n"), outcome(0, "\u{feff}a = 1;\r\n", ""));
    assert_eq!(piped(&["--width=8"], "ANY(ab,cd);"), outcome(0, "any (\n  ab,\n  cd\n);\n", ""));
    let indented = |indent| piped(&["--width=8", "--indent", indent], "ANY(ab,cd);");
    assert_eq!(indented("3"), outcome(0, "any (\n   ab,\n   cd\n);\n", ""));
    assert_eq!(indented("tab"), outcome(0, "any (\n\tab,\n\tcd\n);\n", ""));
    assert_eq!(piped(&["--check"], NEAT), outcome(0, "", ""));
    assert_eq!(piped(&["--check"], ROUGH), outcome(1, "<stdin>\n", ""));
    let json = piped(&["--check", "--message-format=json"], ROUGH);
    assert_eq!(json, outcome(1, "{\"file\":\"<stdin>\"}\n", ""));
    assert_eq!(piped(&[], "a=").brief().1, "");
}

#[test]
fn the_order_does_not_depend_on_the_threads() {
    let folder = settings(&[]);
    let names: Vec<_> = (0..300).map(|it| format!("in/{it:03}.set")).collect();
    for (index, name) in names.iter().enumerate() {
        folder.write(name, "a=1;".repeat(if index % 100 == 0 { 20_000 } else { 1 }));
    }
    for threads in ["1", "7"] {
        assert_eq!(fmt(&folder, &["in", "--check", "-j", threads]).stdout, names.join("\n") + "\n");
    }
    assert_eq!(fmt(&folder, &["in", "--threads=0"]).status, 2);
}

#[test]
fn the_files_of_one_program_are_formatted_one_by_one() {
    let folder = units(&[("in/a.unit", "use  x ;"), ("in/b.unit", ""), ("in/c.unit", "def")]);
    assert_eq!(folder.agc(&["fmt", "units.ag", "in"]).status, 1);
    assert_eq!(
        ["a", "b", "c"].map(|it| folder.read(&format!("in/{it}.unit"))),
        ["use x;\n", "", "def"]
    );
}

#[test]
fn a_text_that_is_not_read_back_replaces_nothing() {
    let folder = settings(&[("a", "!1 ;")]);
    let refusal = "error: `a` stays as it is: the formatted text does not parse\n";
    assert_eq!(fmt(&folder, &["a"]), outcome(1, "", refusal));
    assert_eq!(folder.read("a"), "!1 ;");
}
