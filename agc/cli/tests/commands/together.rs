//! What `agc run` computes only once.

use crate::{Folder, Outcome, outcome};
use pretty_assertions::assert_eq;

fn run(arguments: &[&str]) -> Outcome {
    let folder = Folder::with(&[("together.ag", include_str!("together.ag"))]);
    folder.agc(&[&["run", "together.ag"], arguments].concat())
}

#[test]
fn results_and_conditions_share_their_attributes() {
    let results = "small = true\ntext = 1+2 true\nlength = 3\n";
    assert_eq!(run(&["--text=+ 1 2"]), outcome(0, results, "ty 1\nty 2\ncode 1\ncode 2\n"));
    assert_eq!(run(&["--text=+ 1 2", "--get=small"]), outcome(0, "true\n", "ty 1\nty 2\n"));
}

#[test]
fn no_result_is_computed_after_an_error() {
    let failed = run(&["--text=+ 1 20"]);
    assert_eq!(failed.brief(), (1, "", vec!["error: too large", "--> <text>:1:1"]));
    assert!(failed.stderr.starts_with("ty 1\nty 20\nerror") && !failed.stderr.contains("code"));
}

#[test]
fn explain_shows_on_which_sort_a_remote_read_keeps_an_attribute() {
    let grammar = "syn size: usize on Left, Right;\nsyn total: usize on Pair;\n\
        Pair = Left Right { self.total = *attrs.size(left); }\n\
        Left = \"l\" { self.size = 1; }\nRight = \"r\" { self.size = 2; }\n";
    let shown = Folder::with(&[("pair.ag", grammar)]).agc(&["explain", "pair.ag"]).stdout;
    let passes: Vec<_> = shown.lines().filter(|it| it.contains("computes and stores")).collect();
    assert_eq!(passes, ["  Pass 1 computes and stores Left.size."]);
}
