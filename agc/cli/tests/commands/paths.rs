//! `agc run` on several files, each a program of its own.

use crate::{Folder, Outcome, finish, outcome};
use pretty_assertions::assert_eq;
use serde_json::{Value, json};

fn run(folder: &Folder, arguments: &[&str]) -> Outcome {
    folder.agc(&[&["run", "sums.ag", "--set=offset=0"], arguments].concat())
}

fn objects(lines: &str) -> Vec<Value> {
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn each_kind_of_output_bears_its_files_name() {
    let folder = Folder::with(&[("b", "1+*2"), ("a \"1\"", "4")]);
    let run = |options: &[&str]| {
        let Outcome { status, stdout, stderr } =
            run(&folder, &[&["b", "a \"1\""], options].concat());
        assert_eq!((status, &*stderr), (0, ""));
        stdout
    };
    assert!(run(&[]).starts_with("b: total = 5\nb: numbers = [1, 2]\n"));
    assert!(run(&[]).ends_with("a \"1\": small = 4\na \"1\": mean = 4\n"));
    assert_eq!(run(&["--get=total"]), "b: 5\na \"1\": 4\n");
    assert_eq!(run(&["--check"]), "");
    assert!(run(&["--tree"]).ends_with("\na \"1\": Sheet(false, None, [Number(\"4\")])\n"));
    assert_eq!(run(&["--print"]), "==> b <==\n1 + *2\n==> a \"1\" <==\n4\n");
    assert_eq!(run(&["--rewrite=halve"]), "==> b <==\n1 + 2\n==> a \"1\" <==\n4\n");

    let last = |option| objects(&run(&[option, "--message-format=json"])).remove(1);
    let file = "a \"1\"";
    assert_eq!(last("--get=total"), json!({"file": file, "result": "total", "value": "4"}));
    assert_eq!(last("--print"), json!({"file": file, "text": "4\n"}));
    let tree = last("--tree");
    assert_eq!((&tree["file"], &tree["tree"]["sort"]), (&json!(file), &json!("Sheet")));
    assert_eq!(objects(&run(&["--tree=json"]))[1], tree);
}

#[test]
fn standard_input_and_a_piped_setting_are_read_once() {
    let folder = Folder::with(&[("a", "1"), ("b", "2")]);
    let run = |arguments: &[&str]| {
        finish(&mut folder.command(&[&["run", "sums.ag", "--get=total"], arguments].concat()), "10")
    };
    assert_eq!(run(&["a", "-", "-", "--set=offset=0"]), outcome(0, "a: 1\n<stdin>: 10\n", ""));
    #[cfg(target_os = "linux")]
    assert_eq!(run(&["a", "b", "--set-file=offset=/dev/stdin"]), outcome(0, "a: 11\nb: 12\n", ""));
}

#[test]
fn no_failure_hides_another_file_and_the_worst_gives_the_status() {
    let large = format!("*{}", u64::MAX);
    let folder = Folder::with(&[
        ("good", "2 + 0"),
        ("broken", "1 + + 2"),
        ("wrong", "?"),
        ("empty", ""),
        ("blank", " "),
        ("large", &large),
        ("last", "3"),
    ]);
    folder.write("latin", b"\xE9");
    let paths = ["broken", "empty", "good", "latin", "wrong", "blank", "large", "last"];
    let result = run(&folder, &[&paths[..], &["--get=mean"]].concat());
    let (status, stdout, messages) = result.brief();
    assert_eq!((status, stdout), (1, "good: 1\nlast: 3\n"));
    let expected = [
        "error: ",
        "--> broken:1:5",
        "error: `self.mean` in `Sheet` panicked on `empty`: attempt to divide by zero",
        "--> sums.ag:8:9",
        "warning: zero adds nothing",
        "--> good:1:5",
        "error: cannot read `latin`: byte 0xE9 at line 1, column 1 is not UTF-8",
        "error: this term is unknown",
        "--> wrong:1:1",
        "error: the grammar panicked on `blank`: attempt to divide by zero",
        "error: `self.total` in `Term::Double` panicked on `large`: attempt to multiply",
        "--> sums.ag:30:",
    ];
    let starts =
        messages.iter().zip(expected).map(|(line, start)| line.get(..start.len()).unwrap_or(line));
    assert_eq!((starts.collect::<Vec<_>>(), messages.len()), (expected.into(), expected.len()));

    assert!(result.stderr.contains("= note: at the same place as on `empty`\n"), "{result:?}");

    let absent = "error: cannot read `absent`: there is no such file\n";
    assert_eq!(run(&folder, &["absent", "last", "--get=mean"]), outcome(2, "last: 3\n", absent));
    assert_eq!(run(&folder, &["absent", "wrong", "last"]).status, 2);
    assert_eq!(run(&folder, &["good", "last"]).status, 0);
}

#[test]
fn a_file_that_meets_a_limit_stops_alone() {
    let folder = Folder::with(&[("a", "7"), ("b", "?"), ("c", " 8")]);
    let endless = "error: rewriting has not ended after 9 steps";
    assert_eq!(
        run(&folder, &["a", "b", "c", "--rewrite=forever", "--max-rewrite-steps=9"]).brief(),
        (1, "==> b <==\n?\n", vec![endless, "--> a:1:1", endless, "--> c:1:2"])
    );

    let folder = Folder::with(&[("calls.ag", include_str!("calls.ag")), ("a", "s"), ("b", "s")]);
    let options = ["--set=session=", "--get=endless", "--set=depth=0", "--max-call-depth=9"];
    let result = folder.agc(&[&["run", "calls.ag", "a", "b"][..], &options].concat());
    let deep = "error: calls of `Start.endless` nest more than 9 deep";
    assert_eq!(result.brief(), (1, "", vec![deep, "--> a:1:1", deep, "--> b:1:1"]));
}

#[test]
fn a_wrong_setting_is_reported_once() {
    let folder = Folder::with(&[("a", "1"), ("b", "2")]);
    let invalid = "error: cannot set `offset`: `x` is not valid for the type `u64`\n";
    assert_eq!(run(&folder, &["a", "b", "--set=offset=x"]), outcome(2, "", invalid));
    let result = run(&folder, &["a", "b", "--rewrite=replace", "--set=by=1 1"]);
    assert_eq!((result.status, &result.brief().2[1..]), (1, &["--> <by>:1:3"][..]));
}

#[test]
fn each_file_has_its_own_limit_on_diagnostics() {
    let folder = Folder::with(&[("a", &["?"; 102].join("+")), ("b", "?")]);
    let result = run(&folder, &["a", "b"]);
    let last =
        ["error: 2 more errors in `a` are not shown", "error: this term is unknown", "--> b:1:1"];
    assert_eq!(result.brief().2[200..], last);
}

#[test]
fn thousands_of_files_of_all_sizes_keep_their_order_and_a_closed_pipe_is_quiet() {
    let folder = Folder::new();
    let mut expected = String::new();
    for number in 1000..4000 {
        let terms = if number % 500 == 0 { 50_000 } else { 1 + number % 7 };
        folder.write(&format!("in/{number}.sum"), vec!["1"; terms].join("+"));
        expected += &format!("in/{number}.sum: {terms}\n");
    }
    let arguments = ["run", "sums.ag", "in", "--set=offset=0", "--get=total"];
    assert!(folder.agc(&arguments) == outcome(0, &expected, ""));

    let mut child = folder.command(&["run", "sums.ag", "in", "--print"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
