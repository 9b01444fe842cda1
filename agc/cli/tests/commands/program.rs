//! `agc run` on a grammar with a `file` statement.

use crate::files::variants;
use crate::{Folder, Outcome, outcome};
use pretty_assertions::assert_eq;
use serde_json::{Value, json};

pub fn units(files: &[(&str, &str)]) -> Folder {
    Folder::with(&[&[("units.ag", include_str!("units.ag"))], files].concat())
}

fn run(folder: &Folder, arguments: &[&str]) -> Outcome {
    folder.agc(&[&["run", "units.ag"], arguments].concat())
}

#[test]
fn all_paths_are_one_program() {
    let folder = units(&[("in/a.unit", "use x;"), ("in/b.unit", ""), ("x", "def x = 1;")]);
    let all = outcome(0, "in/a.unit in/b.unit x\n", "");
    assert_eq!(run(&folder, &["in", "x", "in/a.unit", "--get=paths"]), all);
    assert_eq!(
        run(&folder, &["in"]).brief(),
        (1, "", vec!["error: `x` is not defined", "--> in/a.unit:1:5"])
    );
    assert_eq!(run(&folder, &["--text=", "--get=paths"]), outcome(0, "<text>\n", ""));
}

#[test]
fn a_message_shows_the_file_of_each_note_however_that_is_saved() {
    let (a, b) = ("use é;\ndef é = 1;\n", "\n\n  def é = 2;\n");
    let folder = units(&[("a", a), ("b", b)]);
    let clean = run(&folder, &["a", "b"]);
    assert_eq!(
        clean.brief(),
        (1, "", vec!["error: `é` is defined twice", "--> b:3:7", "::: a:2:1"])
    );
    for (a, b) in variants(a).into_iter().zip(variants(b)) {
        folder.write("a", a);
        folder.write("b", b);
        assert_eq!(run(&folder, &["a", "b"]), clean);
    }
    let error: Value =
        serde_json::from_str(&run(&folder, &["a", "b", "--message-format=json"]).stderr).unwrap();
    let place = |it: &Value| json!([it["file"], it["line"]]);
    assert_eq!([place(&error), place(&error["labels"][1])], [json!(["b", 3]), json!(["a", 2])]);
}

#[test]
fn each_broken_or_unreadable_file_is_named_and_nothing_is_run() {
    let folder = units(&[("a", "use ;"), ("b", "use y;"), ("c", "\ndef x 1;"), ("d", "")]);
    let result = run(&folder, &["a", "absent", "b", "c"]);
    let (status, stdout, mut messages) = result.brief();
    let absent = "error: cannot read `absent`: there is no such file";
    assert_eq!((status, stdout, messages.remove(0)), (2, "", absent));
    messages.retain(|it| it.starts_with("-->"));
    assert_eq!(messages, ["--> a:1:5", "--> c:2:7"]);
    for action in ["--get=paths", "--tree", "--keep-going"] {
        assert_eq!(run(&folder, &["absent", "d", action]).brief(), (2, "", vec![absent]));
    }
    let going = run(&folder, &["absent", "b", "--keep-going"]);
    assert_eq!(going.brief(), (2, "", vec![absent, "error: `y` is not defined", "--> b:1:5"]));
}

#[test]
fn a_tree_holds_all_files_and_each_is_formatted_by_itself() {
    let folder = units(&[("a", "use  x ;"), ("b", "\n def x=1;")]);
    let term = r#"Program([Unit([Use("x")]), Unit([Define("x", "1")])])"#;
    assert_eq!(run(&folder, &["a", "b", "--tree"]), outcome(0, &format!("{term}\n"), ""));
    let tree: Value =
        serde_json::from_str(&run(&folder, &["a", "b", "--tree=json"]).stdout).unwrap();
    let item = &tree["children"]["units"][1]["children"]["items"][0];
    assert_eq!(
        json!([item["file"], item["line"], item["column"], item["end_column"]]),
        json!(["b", 2, 2, 10])
    );
    let formatted = "==> a <==\nuse x;\n==> b <==\ndef x = 1;\n";
    assert_eq!(run(&folder, &["a", "b", "--print"]), outcome(0, formatted, ""));
}
