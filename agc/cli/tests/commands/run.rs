//! `agc run` and its cache.

use crate::{Folder, Outcome, SUMS_SYNTAX, finish, outcome};
use pretty_assertions::assert_eq;
use serde_json::{Value, json};

fn run(text: &str, options: &[&str]) -> Outcome {
    let arguments = [&["run", "sums.ag", "--text", text, "--set", "offset=0"], options].concat();
    Folder::new().agc(&arguments)
}

#[test]
fn every_result_is_printed_as_well_as_its_type_allows() {
    let results = "total = 7\nnumbers = [1, 3]\nopaque = <a value with neither Display nor Debug>\n\
                   small = 7\nmean = 3\n";
    assert_eq!(run("1 + *3", &[]), outcome(0, results, ""));
    assert_eq!(run("1 + *3", &["--get", "total", "--set", "offset=10"]), outcome(0, "17\n", ""));
}

#[test]
fn a_node_is_printed_as_its_text() {
    assert_eq!(run("1 + * 3", &["--get=term", "--set=index=1"]), outcome(0, "*3\n", ""));
}

#[test]
fn the_input_is_a_file_or_standard_input() {
    let folder = Folder::new();
    folder.write("input", "4");
    for (file, stdin) in [(&["input"][..], ""), (&["-"], "4"), (&[], "4")] {
        let arguments = [&["run", "sums.ag", "--get", "total", "--set", "offset=1"], file].concat();
        assert_eq!(finish(&mut folder.command(&arguments), stdin), outcome(0, "5\n", ""));
    }
}

#[test]
fn a_warning_lets_results_through_and_an_error_does_not() {
    let warning = "warning: zero adds nothing\n --> <text>:1:5\n  |\n1 | 1 + 0\n  |     ^\n\n";
    assert_eq!(run("1 + 0", &["--get", "total"]), outcome(0, "1\n", warning));
    assert_eq!(run("1 + 0", &["--check"]), outcome(0, "", warning));
    let error = "error: this term is unknown\n --> <text>:1:5\n  |\n1 | 'é' ?\n  |     ^\n\n";
    assert_eq!(run("'é' ?", &[]), outcome(1, "", error));
}

#[test]
fn a_fault_is_reported_by_the_run_that_asks_for_it() {
    let fault = "error: the total is large\n --> <text>:1:1\n  |\n1 | 300\n  | ^^^\n\n";
    assert_eq!(run("300", &["--get", "small"]), outcome(1, "", fault));
    assert_eq!(run("300", &["--check"]), outcome(0, "", ""));
}

#[test]
fn a_syntax_error_comes_as_json() {
    let result = run("1 +\n + 2", &["--message-format", "json"]);
    let error: Value = serde_json::from_str(&result.stderr).unwrap();
    assert_eq!((result.status, &error["line"], &error["column"]), (1, &json!(2), &json!(2)));
    assert!(error["message"].as_str().unwrap().contains("`+`"), "{error}");
}

#[test]
fn misuse_says_what_would_work() {
    let misuse =
        |message, help| outcome(2, "", &format!("error: {message}\n |\n = help: {help}\n"));
    assert_eq!(
        run("1", &["--get", "sum"]),
        misuse(
            "the grammar has no result `sum`",
            "it has `mean`, `numbers`, `opaque`, `small`, `term`, `total`"
        )
    );
    assert_eq!(
        run("1", &["--set", "start=1"]),
        misuse("the grammar has no input or parameter `start`", "it has `by`, `index`, `offset`")
    );
    assert_eq!(
        Folder::new().agc(&["run", "sums.ag", "--text", "1"]),
        misuse(
            "this run needs a value for `offset`",
            "add `--set offset=VALUE`, with a value of the type `u64`"
        )
    );
    let invalid = "error: cannot set `offset`: `-1` is not valid for the type `u64`\n";
    assert_eq!(run("1", &["--set", "offset=-1"]), outcome(2, "", invalid));
    assert_eq!(run("1", &["--check", "--tree"]).status, 2);
}

fn run_calls(options: &[&str]) -> Outcome {
    let folder = Folder::new();
    folder.write("calls.ag", include_str!("calls.ag"));
    folder.agc(&[&["run", "calls.ag", "--text=s", "--set=session=-a"], options].concat())
}

#[test]
fn a_result_with_parameters_is_printed_once_they_are_set() {
    assert_eq!(run_calls(&[]), outcome(0, "type = -A\n", ""));
    let with_words = run_calls(&["--set=words=x y,z", "--set=times=1"]);
    assert_eq!(with_words, outcome(0, "type = -A\njoin = x-ay-az\n", ""));
    let refusal = "error: cannot set `store`: `&mut Store` cannot be read from text\n |\n \
                   = help: implement `FromStr` for it, or use the grammar from Rust\n";
    assert_eq!(run_calls(&["--get=exec", "--set=store=1"]), outcome(2, "", refusal));
}

#[test]
fn an_optional_input_may_be_left_out() {
    let folder = Folder::new();
    let grammar = "inh given: Option<u8> on Start; syn n: u8 on Start;
                   Start = \"s\" { self.n = self.given.unwrap_or(7); }";
    folder.write("optional.ag", grammar);
    let arguments = ["run", "optional.ag", "--text=s", "--set=given=1"];
    assert_eq!(folder.agc(&arguments), outcome(0, "n = 1\n", ""));
    assert_eq!(folder.agc(&arguments[..3]), outcome(0, "n = 7\n", ""));
}

#[test]
fn endless_recursion_is_a_diagnostic() {
    let result = run_calls(&["--get=endless", "--set=depth=0"]);
    assert!(result.stderr.starts_with("error: calls of `Start.endless` nest"), "{result:?}");
    assert!(result.status == 1 && result.stderr.contains("--> <text>:1:1\n"), "{result:?}");
}

#[test]
fn the_evaluator_chooses_the_program_and_not_the_results() {
    let folder = Folder::new();
    let arguments = ["run", "sums.ag", "--text=1 + *3", "--set=offset=0", "--evaluator=demand"];
    assert_eq!(folder.agc(&arguments), folder.agc(&arguments[..4]));
    assert_eq!(folder.agc(&["gen", "sums.ag"]).status, 0);
    assert_eq!(folder.agc(&["gen", "sums.ag", "--check", "--evaluator=demand"]).status, 1);
}

#[test]
fn the_tree_prints_as_a_term_or_as_json() {
    let term = r#"Sheet(true, Some("'a\"\\'"), [Double(Number("1")), Unknown])"#;
    assert_eq!(run(r#"exact 'a"\' *1 + ?"#, &["--tree"]), outcome(0, &format!("{term}\n"), ""));
    assert_eq!(run("", &["--tree"]), outcome(0, "Sheet(false, None, [])\n", ""));

    let result = run("\n 12", &["--tree=json"]);
    assert_eq!(result, run("\n 12", &["--tree", "--message-format", "json"]));
    let tree: Value = serde_json::from_str(&result.stdout).unwrap();
    let number = json!({
        "sort": "Term", "production": "Number", "children": {"value": "12"},
        "line": 2, "column": 2, "end_line": 2, "end_column": 4,
    });
    assert_eq!(tree["children"], json!({"exact": false, "title": null, "terms": [number]}));
}

#[test]
fn a_tree_a_million_deep_prints_and_a_closed_pipe_is_quiet() {
    let folder = Folder::new();
    let depth = 1_000_000;
    folder.write("deep", "*".repeat(depth) + "?");
    let arguments = ["run", "sums.ag", "deep", "--tree"];
    let term =
        format!("Sheet(false, None, [{}Unknown{}])\n", "Double(".repeat(depth), ")".repeat(depth));
    assert!(folder.agc(&arguments) == outcome(0, &term, ""));

    let mut child = folder.command(&arguments).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_built_grammar_needs_no_cargo_until_an_import_changes() {
    let folder = Folder::new();
    let arguments = ["run", "sums.ag", "--text", "2", "--get", "total", "--set", "offset=0"];
    let without_cargo = || finish(folder.command(&arguments).env("CARGO", folder.path("none")), "");
    assert_eq!(folder.agc(&arguments), outcome(0, "2\n", ""));
    assert_eq!(without_cargo(), outcome(0, "2\n", ""));

    folder.write("sums/syntax.ag", SUMS_SYNTAX.replace("[0-9]", "[0-7]"));
    let result = without_cargo();
    assert_eq!(result.status, 1);
    assert!(result.stderr.contains("this needs Rust's `cargo`"), "{}", result.stderr);
}

#[test]
fn runs_at_once_each_get_their_own_program() {
    let folder = Folder::new();
    // The folder's name makes these new to the cache.
    let mark = folder.path("").display().to_string();
    for name in ["one", "two"] {
        let value = format!("{name} {mark}");
        let grammar = format!("syn v: &'static str on S;\nS = \"s\" {{ self.v = {value:?}; }}");
        folder.write(&format!("{name}/s.ag"), grammar);
    }
    std::thread::scope(|scope| {
        for name in ["one", "two", "one"] {
            let (folder, mark) = (&folder, &mark);
            scope.spawn(move || {
                let result = folder.agc(&["run", &format!("{name}/s.ag"), "--text", "s"]);
                assert_eq!(result, outcome(0, &format!("v = {name} {mark}\n"), ""));
            });
        }
    });
}

#[test]
fn an_option_changes_the_limit_on_calls() {
    let outcome = run_calls(&["--get=endless", "--set=depth=0", "--max-call-depth=9"]);
    let start = "error: calls of `Start.endless` nest more than 9 deep\n --> <text>:1:1\n";
    assert!(outcome.status == 1 && outcome.stderr.starts_with(start), "{outcome:?}");
}

#[test]
fn a_rewritten_tree_is_formatted_or_evaluated() {
    assert_eq!(run("1 + **3 + ?", &["--rewrite=undouble"]).status, 1);
    assert_eq!(run("1 + *3 + ?", &["--rewrite=halve"]), outcome(0, "1 + 3 + ?\n", ""));
    let twice = ["--rewrite=halve", "--rewrite=halve", "--get=total"];
    assert_eq!(run("1 + ***3", &twice), outcome(0, "4\n", ""));
    let unknown = "error: the grammar has no rewrite `half`\n";
    assert!(run("1", &["--rewrite=half"]).stderr.starts_with(unknown));
}

#[test]
fn a_tree_is_set_from_text_or_a_file() {
    assert_eq!(run("1", &["--rewrite=replace", "--set=by=2+3"]), outcome(0, "2 + 3\n", ""));
    let folder = Folder::new();
    folder.write("other", "4 +\n");
    let arguments = ["run", "sums.ag", "--text=1", "--set=offset=0", "--rewrite=replace"];
    let result = folder.agc(&[&arguments[..], &["--set-file=by=other"]].concat());
    assert!(result.status == 1 && result.stderr.contains(" --> other:1:4\n"), "{result:?}");
    let result = folder.agc(&[&arguments[..], &["--set=by=other"]].concat());
    assert!(result.status == 2 && result.stderr.contains("`--set-file by=other`"), "{result:?}");
}

#[test]
fn an_option_changes_the_limit_on_rewriting() {
    let outcome = run("7", &["--rewrite=forever", "--max-rewrite-steps=9"]);
    let start = "error: rewriting has not ended after 9 steps\n --> <text>:1:1\n";
    assert!(outcome.status == 1 && outcome.stderr.starts_with(start), "{outcome:?}");
    let outcome = run("7", &["--rewrite=forever", "--max-rewrite-steps=200000"]);
    let start = "error: rewriting has not ended 20000 levels deep\n --> <text>:1:1\n";
    assert!(outcome.status == 1 && outcome.stderr.starts_with(start), "{outcome:?}");
}

#[test]
fn formatting_needs_only_a_parse() {
    let print = |options: &[&str]| {
        Folder::new().agc(&[&["run", "sums.ag", "--text", "1+*3+?", "--print"], options].concat())
    };
    assert_eq!(print(&[]), outcome(0, "1 + *3 + ?\n", ""));
    assert_eq!(print(&["--width", "4"]), outcome(0, "1 +\n  *3 +\n  ?\n", ""));
    let unknown = "error: the grammar has no template printer `dot`\n |\n = note: it declares none\n \
                   = help: for the default printer, write `--print` last, or before another option\n";
    assert_eq!(print(&["dot"]), outcome(2, "", unknown));
}
