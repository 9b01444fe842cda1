//! `agc run --print NAME`, and the files of templates.

use crate::files::variants;
use crate::{Folder, Outcome, finish, outcome};
use pretty_assertions::assert_eq;

const GRAMMAR: &str = r#"
skip r"\s+";
token Nat: u8 = r"[0-9]+";
List = items:Item*;
Item = Nat { if nat > 99 { error!(nat, "too large"); } }
printer list { List = file "list.tera"; }
printer shares { Item = "{{ 12 // nat }}"; }
"#;
const TEMPLATES: [(&str, &str); 3] = [
    (
        "list.tera",
        "{% extends 'frame.tera' %}\n{% block all %}\n{% include 'items.tera' %}\n{% endblock %}\n",
    ),
    ("frame.tera", "é {\n  {% block all %}\n  {% endblock %}\n}\n"),
    ("items.tera", "{% for item in items %}\n{{ item }}\n{% endfor %}\n"),
];

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("list.ag", GRAMMAR);
    for (name, text) in TEMPLATES {
        folder.write(name, text);
    }
    folder
}

fn print(folder: &Folder, printer: &str, text: &str) -> Outcome {
    folder.agc(&["run", "list.ag", "--text", text, "--print", printer])
}

#[test]
fn a_printer_is_chosen_by_name() {
    let folder = folder();
    assert_eq!(print(&folder, "list", "1 2"), outcome(0, "é {\n  1\n  2\n}\n", ""));
    assert_eq!(print(&folder, "shares", "4"), outcome(0, "3\n", ""));
    let unknown = print(&folder, "lsit", "1");
    assert_eq!(unknown.status, 2);
    assert!(unknown.stderr.contains("help: it has `list`, `shares`"), "{unknown:?}");
}

#[test]
fn a_faulty_input_or_template_prints_nothing() {
    for (text, message) in [("1 100", "too large"), ("1 0", "cannot print this `Item`")] {
        let Outcome { status, stdout, stderr } = print(&folder(), "shares", text);
        assert_eq!((status, &*stdout), (1, ""));
        assert!(stderr.contains(message) && stderr.contains("<text>:1:3"), "{stderr}");
    }
}

#[test]
fn an_edited_template_is_built_again() {
    let folder = folder();
    let arguments = ["run", "list.ag", "--text", "", "--print", "list"];
    let without_cargo = || finish(folder.command(&arguments).env("CARGO", folder.path("none")), "");
    assert_eq!(folder.agc(&arguments), outcome(0, "é {\n}\n", ""));
    assert_eq!(without_cargo(), outcome(0, "é {\n}\n", ""));
    for (name, text) in TEMPLATES {
        folder.write(name, format!("{text}\n"));
        assert!(without_cargo().stderr.contains("this needs Rust's `cargo`"), "{name}");
        folder.write(name, text);
        assert_eq!(folder.agc(&arguments).status, 0);
    }
}

#[test]
fn the_module_does_not_depend_on_how_a_template_is_saved() {
    let folder = folder();
    assert_eq!(folder.agc(&["gen", "list.ag"]).status, 0);
    for (name, text) in TEMPLATES {
        for template in variants(text) {
            folder.write(name, template);
            assert_eq!(folder.agc(&["gen", "list.ag", "--check"]), outcome(0, "", ""));
        }
    }
}
