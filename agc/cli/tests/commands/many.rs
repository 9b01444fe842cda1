//! `agc run` on an input with more diagnostics than it shows.

use crate::Folder;

const GRAMMAR: &str = r#"
skip r"\s+";
Marks = marks:Mark*;
Mark::Bad = "e" { error!(self, "bad"); }
Mark::Odd = "w" { warning!(self, "odd"); }
"#;

/// The exit status, and the first line of each message.
fn run(input: &str, options: &[&str]) -> (i32, Vec<String>) {
    let folder = Folder::new();
    folder.write("marks.ag", GRAMMAR);
    folder.write("input", input);
    let outcome = folder.agc(&[&["run", "marks.ag", "input"], options].concat());
    let is_title = |line: &&str| ["error", "warning", "{"].iter().any(|it| line.starts_with(it));
    (outcome.status, outcome.stderr.lines().filter(is_title).map(str::to_owned).collect())
}

fn titles(runs: &[(usize, &str)]) -> Vec<String> {
    runs.iter().flat_map(|&(count, title)| vec![title.to_owned(); count]).collect()
}

#[test]
fn a_hundred_are_shown_and_the_rest_is_counted() {
    assert_eq!(run(&"e\n".repeat(100), &[]), (1, titles(&[(100, "error: bad")])));
    assert_eq!(
        run(&"w\n".repeat(101), &[]),
        (0, titles(&[(100, "warning: odd"), (1, "warning: 1 more warning is not shown")]))
    );
    assert_eq!(
        run(&"w e\n".repeat(101), &[]),
        (
            1,
            titles(&[
                (100, "error: bad"),
                (1, "error: 1 more error and 101 more warnings are not shown")
            ])
        )
    );
}

#[test]
fn warnings_do_not_hide_errors() {
    let last = "warning: 402 more warnings are not shown";
    assert_eq!(
        run(&("w\n".repeat(500) + "e e"), &[]),
        (1, titles(&[(98, "warning: odd"), (2, "error: bad"), (1, last)]))
    );
}

#[test]
fn json_has_the_same_limit() {
    let (status, lines) = run(&"e\n".repeat(500), &["--message-format", "json"]);
    assert_eq!((status, lines.len()), (1, 101));
    let last: serde_json::Value = serde_json::from_str(&lines[100]).unwrap();
    assert_eq!(last["severity"], "error");
    assert_eq!(last["message"], "400 more errors are not shown");
}

#[test]
fn syntax_errors_keep_their_own_last_message() {
    let (status, lines) = run(&"e e e e ?\n".repeat(500), &[]);
    assert_eq!((status, lines.len()), (1, 101));
    assert_eq!(lines[100], "error: too many syntax errors; those from here on are not shown");
}
