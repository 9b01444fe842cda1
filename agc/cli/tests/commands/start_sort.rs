//! `--start`, on a grammar that also imports standard tokens.

use crate::{Folder, Outcome, outcome};
use pretty_assertions::assert_eq;

const GRAMMAR: &str = include_str!("start_sort.ag");

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("rows.ag", GRAMMAR);
    folder
}

fn run(folder: &Folder, sort: &str, text: &str, more: &[&str]) -> Outcome {
    folder.agc(&[&["run", "rows.ag", "--start", sort, "--text", text], more].concat())
}

/// The status, and the lines of standard error that have a message or a place.
fn gist(outcome: &Outcome) -> (i32, Vec<&str>) {
    let lines = outcome.stderr.lines().map(str::trim_start);
    let is_kept =
        |line: &&str| ["error", "warning", "-->", "= "].iter().any(|it| line.starts_with(it));
    (outcome.status, lines.filter(is_kept).collect())
}

#[test]
fn what_a_sort_inherits_is_set_even_if_it_only_passes_it_on() {
    let folder = folder();
    assert_eq!(
        run(&folder, "Row", r#"1, "\n", 2"#, &["--set=scale=10", "--set=count_in=5"]),
        outcome(0, "count_out = 7\nvalues = [10, 1, 20]\n", "")
    );
    assert_eq!(
        gist(&run(&folder, "Row", "1", &["--set=count_in=5"])),
        (
            2,
            vec![
                "error: this run needs a value for `scale`",
                "= help: add `--set scale=VALUE`, with a value of the type `i64`"
            ]
        )
    );
}

#[test]
fn each_start_has_its_own_program_and_parsing_needs_no_inputs() {
    let folder = folder();
    for _ in 0..2 {
        assert_eq!(run(&folder, "Row", "1", &["--tree"]), outcome(0, "Row([Int(\"1\")])\n", ""));
        assert_eq!(run(&folder, "Exp", "1", &["--tree"]), outcome(0, "Int(\"1\")\n", ""));
        let whole = folder.agc(&["run", "rows.ag", "--text", r#""\x41"."#, "--get", "notes"]);
        assert_eq!(whole, outcome(0, "[\"A\"]\n", ""));
    }
    assert_eq!(run(&folder, "Row", "1 ,2", &["--print"]), outcome(0, "1, 2\n", ""));
    assert_eq!(run(&folder, "Program", "4.", &["--get=values"]), outcome(0, "[4]\n", ""));
    assert_eq!(
        gist(&run(&folder, "Exp", "1, 2", &["--tree"])),
        (1, vec!["error: expected the end of the input, found `,`", "--> <text>:1:2"])
    );
}

#[test]
fn a_run_finds_its_program_again_without_compiling_the_grammar() {
    let folder = folder();
    folder.write("rows.ag", format!("{GRAMMAR}token Spare = r\"@\";"));
    let first = run(&folder, "Exp", "1", &["--tree"]);
    assert!(first.stderr.contains("the token `Spare` is never used"), "{}", first.stderr);
    assert_eq!(run(&folder, "Exp", "1", &["--tree"]), outcome(0, "Int(\"1\")\n", ""));
}

#[test]
fn a_panic_is_shown_at_its_equation() {
    let settings = ["--set=scale=9223372036854775807", "--set=count_in=0"];
    let outcome = run(&folder(), "Exp", "2", &settings);
    let (status, lines) = gist(&outcome);
    assert!(lines[0].ends_with("panicked: attempt to multiply with overflow"), "{lines:?}");
    assert_eq!((status, lines[1]), (1, "--> rows.ag:20:18"));
}

#[test]
fn a_name_that_no_input_can_start_at_is_refused() {
    let folder = folder();
    folder.write("rows.ag", format!("{GRAMMAR}sort Later;"));
    let all = "= help: it can start at `Exp`, `Program`, `Query`, `Row`";
    let cases: [(&str, &[&str]); 7] = [
        ("row", &["error: the grammar has no sort `row`", "= help: did you mean `Row`?"]),
        ("Exp::Int", &["error: the grammar has no sort `Exp::Int`", "= help: did you mean `Exp`?"]),
        ("Statement", &["error: the grammar has no sort `Statement`", all]),
        ("", &["error: the grammar has no sort ``", all]),
        (
            "Ty",
            &[
                "error: an input cannot start at `Ty`: all its productions are abstract",
                "--> rows.ag:34:10",
                all,
            ],
        ),
        (
            "Later",
            &[
                "error: an input cannot start at `Later`: it has no production",
                "--> rows.ag:35:6",
                all,
            ],
        ),
        (
            "Int",
            &[
                "error: an input cannot start at `Int`: it is a token, not a sort",
                "--> agc:integer:3:7",
                all,
            ],
        ),
    ];
    for (sort, lines) in cases {
        assert_eq!(gist(&run(&folder, sort, "", &[])), (2, lines.to_vec()));
    }
}

#[test]
fn errors_are_put_down_to_the_option_only_if_it_causes_them() {
    let (folder, blame) = (folder(), "error: the grammar cannot start at `Query`");
    let outcome = run(&folder, "Query", "?", &[]);
    let (status, lines) = gist(&outcome);
    assert_eq!(lines[..2], ["error: nothing can define `find` at the root", "--> rows.ag:28:33"]);
    assert_eq!((status, lines[lines.len() - 2]), (2, blame));

    folder.write("rows.ag", format!("{GRAMMAR}Other = Absent;"));
    let outcome = run(&folder, "Row", "", &[]);
    assert_eq!((outcome.status, gist(&outcome).1[1]), (1, "--> rows.ag:35:9"));
    assert!(!outcome.stderr.contains("cannot start"), "{}", outcome.stderr);
}

#[test]
fn a_sort_that_cannot_be_evaluated_alone_is_still_parsed() {
    let folder = folder();
    assert_eq!(run(&folder, "Query", " ? ", &["--print"]), outcome(0, "?\n", ""));
    let term = folder.agc(&["run", "sums.ag", "--start=Term", "--text=*1", "--tree"]);
    assert_eq!(term, outcome(0, "Double(Number(\"1\"))\n", ""));
}

#[test]
fn parsing_keeps_the_rust_that_a_token_needs() {
    let folder = folder();
    let more = r#"rust { type Level = u8; } token Mark: Level = r"\+[0-9]"; Marked = Mark;"#;
    folder.write("rows.ag", format!("{GRAMMAR}{more}"));
    assert_eq!(run(&folder, "Marked", "+1", &["--tree"]), outcome(0, "Marked(\"+1\")\n", ""));
}

#[test]
fn the_declared_start_is_replaced_even_if_it_is_wrong() {
    let folder = folder();
    folder.write("rows.ag", format!("{GRAMMAR}start Absent;"));
    assert_eq!(run(&folder, "Exp", "1", &["--tree"]), outcome(0, "Int(\"1\")\n", ""));
}

#[test]
fn rust_that_needs_the_declared_start_sort_is_reported_with_the_option() {
    let outcome = Folder::new().agc(&["run", "sums.ag", "--start=Term", "--text=1"]);
    let (status, lines) = gist(&outcome);
    assert!(lines[1].starts_with("--> sums.ag:43:"), "{}", outcome.stderr);
    let blame = "error: cannot build the grammar with `--start Term`";
    assert_eq!((status, lines[lines.len() - 3]), (1, blame));
}

#[test]
fn a_sort_can_be_explored_alone() {
    let folder = folder();
    let explore = |sort| {
        let rest = ["--text=21", "--set=scale=200", "--set=count_in=0", "-o", "page.html"];
        folder.agc(&[&["explore", "rows.ag", "--start", sort], &rest[..]].concat())
    };
    assert_eq!(explore("Exp"), outcome(0, "", "Wrote page.html\n"));
    assert!(folder.read("page.html").contains(r#""4200""#));
    assert_eq!(gist(&explore("Ex")).1[0], "error: the grammar has no sort `Ex`");
}
