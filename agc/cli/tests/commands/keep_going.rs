//! `agc run --keep-going`

use crate::program::units;
use crate::{Folder, Outcome};
use pretty_assertions::assert_eq;

/// The status, the output, and the place of each message.
fn places(outcome: &Outcome) -> (i32, &str, Vec<&str>) {
    let (status, stdout, messages) = outcome.brief();
    let places: Vec<_> = messages.iter().filter_map(|it| it.strip_prefix("--> ")).collect();
    assert_eq!(messages.len(), 2 * places.len(), "a message has no place: {outcome:?}");
    (status, stdout, places)
}

fn sums(arguments: &[&str]) -> Outcome {
    let folder = Folder::with(&[("broken", "? + 1 +\n2 + + 3 +\n4 + 5 + 0"), ("good", "6")]);
    folder.agc(&[&["run", "sums.ag", "--set=offset=0"], arguments].concat())
}

const ALL: [&str; 3] = ["broken:1:1", "broken:2:5", "broken:3:9"];

#[test]
fn conditions_stand_among_the_syntax_errors() {
    assert_eq!(places(&sums(&["broken", "--check"])), (1, "", vec!["broken:2:5"]));
    let going = sums(&["broken", "--check", "--keep-going"]);
    assert_eq!(places(&going), (1, "", ALL.into()));
    let messages = going.brief().2;
    assert_eq!(
        [messages[0], messages[4]],
        ["error: this term is unknown", "warning: zero adds nothing"]
    );
    assert_eq!(sums(&["good", "--keep-going"]), sums(&["good"]));
}

#[test]
fn nothing_is_printed_rewritten_or_run_from_a_damaged_tree() {
    let both = sums(&["broken", "good", "--keep-going", "--get=total"]);
    assert_eq!(places(&both), (1, "good: 6\n", ALL.into()));
    let only_warned = sums(&["--text=0 + 1 + 2 + 3 +", "--keep-going"]);
    assert_eq!(places(&only_warned), (1, "", vec!["<text>:1:1", "<text>:1:16"]));
    for options in
        [&["--tree"][..], &["--print"], &["--rewrite=halve"], &["--rewrite=halve", "--check"]]
    {
        let going = sums(&[&["broken", "--keep-going"], options].concat());
        assert_eq!(places(&going), (1, "", vec!["broken:2:5"]));
    }
}

#[test]
fn conditions_do_not_crowd_out_a_syntax_error() {
    let text = format!("--text={}1 + 2 + 3 +", "? + ".repeat(101));
    let result = sums(&[&text, "--keep-going"]);
    assert_eq!(result.brief().2[201..], ["--> <text>:1:416", "error: 1 more error is not shown"]);
}

#[test]
fn a_broken_file_still_serves_the_others_of_its_program() {
    let folder =
        units(&[("a", "use x; use y;"), ("b", "def z = 1\ndef x = 1;\nuse w;"), ("c", "use")]);
    let result = folder.agc(&["run", "units.ag", "a", "b", "c", "--keep-going"]);
    let (status, stdout, places) = places(&result);
    let lines = Vec::from_iter(places.iter().map(|it| &it[..3]));
    assert_eq!((status, stdout, places[0], places[2]), (1, "", "a:1:12", "b:3:5"));
    assert!(matches!(lines[..], ["a:1", "b:1" | "b:2", "b:3", "c:1"]), "{places:?}");
}

#[test]
fn a_panic_on_a_made_up_token_does_not_end_the_run() {
    let result =
        units(&[]).agc(&["run", "units.ag", "--text=use a; split ; use b;", "--keep-going"]);
    assert_eq!(places(&result), (1, "", vec!["<text>:1:5", "<text>:1:14", "<text>:1:20"]));
}

#[test]
fn a_panic_in_a_program_that_lacks_a_file_says_what_is_lost() {
    let result =
        units(&[("a", "split 0;")]).agc(&["run", "units.ag", "a", "absent", "--keep-going"]);
    let absent = "error: cannot read `absent`: there is no such file";
    let lost =
        "error: no conditions were checked, since the grammar panicked: attempt to divide by zero";
    assert_eq!(result.brief(), (2, "", vec![absent, lost]));
}
