//! Each diagnostic and each note shows its own file.

use super::{blocks, bundle, script};
use agc_runtime::render::{Format, Report};
use agc_runtime::{Diagnostic, Span};
use serde_json::{Value, json};

#[test]
fn a_broken_file_hides_no_other() {
    let files = [
        ("d", "\u{feff}let é ="),
        ("b", "let;"),
        ("a", "\r\nlet ]"),
        ("c", "data 99999999999999999999 []"),
    ];
    let errors = bundle::parse_files(&crate::sources(&files)).unwrap_err();
    let alone = |index: usize| {
        let (path, text) = files[index];
        let error = bundle::parse(text).unwrap_err().to_string();
        error.lines().map(|it| format!("{path}:{it}")).collect::<Vec<_>>().join("\n")
    };
    assert_eq!(errors.to_string(), [2, 3, 0].map(alone).join("\n"));
    let places: Vec<_> =
        errors.iter().map(|it| errors.files().locate(it.span).to_string()).collect();
    assert_eq!(places, ["a:2:5", "c:1:6", "d:1:8"]);
}

#[test]
fn a_file_does_not_go_on_in_the_next() {
    let files = [("a", "{ let;"), ("b", "}"), ("c", "/* open"), ("d", "let; // */")];
    let errors = bundle::parse_files(&crate::sources(&files)).unwrap_err();
    let mut paths: Vec<_> = errors.iter().map(|it| errors.files().path(it.span)).collect();
    paths.dedup();
    assert_eq!(paths, ["a", "b", "c"]);
}

#[test]
fn a_list_that_needs_a_file_refuses_none() {
    let (errors, recovered) = (script::parse_files2(&[]).unwrap_err(), script::recover_files(&[]));
    assert_eq!(recovered.errors, errors.diagnostics());
    assert!(recovered.tree.is_damaged(recovered.tree.root()));
    assert_eq!(errors.to_string(), "a program needs at least one file");
    assert_eq!(
        errors.files().render(&errors.diagnostics()[0]),
        "error: a program needs at least one file\n"
    );
}

#[test]
fn json_names_the_file_of_each_label() {
    let tree = bundle(&[("a \"1\"", "let x;\nlet y;"), ("b", "\n let é;")]);
    let [one, other] = [0, 1].map(|it| tree.span(blocks(&tree)[it]));
    let problem =
        Diagnostic::error(other, "wrong").with_note(Some(one), "why").with_note(None, "so");
    let text = Report::in_files(&problem, tree.files()).render(Format::Json);
    let report: Value = serde_json::from_str(&text).unwrap();
    let labels = json!([
        {"message": "", "file": "b", "line": 2, "column": 2, "end_line": 2, "end_column": 8},
        {"message": "why", "file": "a \"1\"", "line": 1, "column": 1, "end_line": 2, "end_column": 7},
    ]);
    assert_eq!((&report["file"], &report["labels"]), (&json!("b"), &labels));
    assert_eq!(report["notes"], json!([{"kind": "note", "message": "so"}]));
    assert_eq!(report["rendered"], tree.files().render(&problem));
}

#[test]
fn a_span_is_cut_to_the_file_in_which_it_starts() {
    let tree = bundle(&[("a", "let;"), ("b", "let x;")]);
    let root = tree.files().locate(tree.span(tree.root()));
    assert_eq!((root.source.name(), root.span), ("a", Span::new(0, 4)));
    assert_eq!(tree.files().locate(Span::new(900, 999)).to_string(), "b:1:7");
}
