//! `agc test`, and the names of diagnostics.

use crate::fmt::settings;
use crate::program::units;
use crate::{Folder, Outcome, outcome};
use pretty_assertions::assert_eq;
use serde_json::Value;

const ZERO: &str = "\
warning[zero]: `a` is zero
 --> a.set:1:5
  |
1 | a = 0;
  |     ^

values = [0]
first = 0
";

fn test(folder: &Folder, arguments: &[&str]) -> Outcome {
    folder.agc(&[&["test", "settings.ag"], arguments].concat())
}

#[test]
fn what_is_blessed_passes_however_it_is_named_or_saved() {
    let folder = settings(&[("in/a.set", "a = 0;"), ("in/deep/b.set", "b =")]);
    let missing = test(&folder, &["in/a.set"]).brief().2.concat();
    assert_eq!(missing, "error: `in/a.set` has no `in/a.set.expected`");
    let blessed = "Ran 2 tests: 0 passed, 2 blessed, 0 failed\n";
    assert_eq!(test(&folder, &["in", "--bless"]), outcome(0, "", blessed));
    assert_eq!(folder.read("in/a.set.expected"), ZERO);
    assert!(folder.read("in/deep/b.set.expected").starts_with("error: expected Nat"));

    let passed = outcome(0, "", "Ran 2 tests: 2 passed, 0 failed\n");
    assert_eq!(test(&folder, &["./in/../in/"]), passed);
    assert_eq!(test(&folder, &["in/a.set", "in/a.set.expected", "in/deep"]), passed);
    for bytes in crate::files::variants(ZERO) {
        folder.write("in/a.set.expected", bytes);
        assert_eq!(test(&folder, &["in"]), passed);
    }
}

#[test]
fn a_difference_is_shown() {
    let old = "values = [1]\r\nfirst = 1\r\n";
    let folder = settings(&[("a.set", "a = 1; b = 2;"), ("a.set.expected", old)]);
    let difference = "\
--- a.set.expected
+++ a.set
@@ -1,2 +1,2 @@
-values = [1]
+values = [1, 2]
 first = 1
";
    let error = "error: `a.set` does not give what `a.set.expected` holds";
    let failed = test(&folder, &["a.set"]);
    assert_eq!(failed.brief(), (1, difference, vec![error]));
    assert!(failed.stderr.ends_with("\nRan 1 test: 0 passed, 1 failed\n"), "{failed:?}");

    let json = test(&folder, &["a.set", "--message-format=json"]);
    let parsed = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    assert_eq!(parsed(&json.stdout)["text"], difference);
    assert_eq!(parsed(&json.stderr)["severity"], "error");

    assert_eq!(test(&folder, &["a.set", "--bless"]).status, 0);
    assert_eq!(folder.read("a.set.expected"), "values = [1, 2]\r\nfirst = 1\r\n");
}

#[test]
fn neither_a_panic_nor_a_wrong_setting_is_blessed() {
    let folder = settings(&[("a.set", "ratio 0;"), ("b.set", "b = 1;"), ("c.sum", "1")]);
    let panicked = test(&folder, &[".", "--bless"]);
    assert!(panicked.stderr.contains("panicked on `./a.set`: attempt to divide"), "{panicked:?}");
    assert!(panicked.stderr.ends_with("Ran 2 tests: 0 passed, 1 blessed, 1 failed\n"));
    assert_eq!((panicked.status, folder.path("a.set.expected").exists()), (1, false));

    let sums =
        |setting| folder.agc(&["test", "sums.ag", "c.sum", "--bless", "--set", setting]).status;
    assert_eq!((sums("offset=x"), folder.path("c.sum.expected").exists()), (2, false));
    assert_eq!(sums("offset=2"), 0);
    assert!(folder.read("c.sum.expected").starts_with("total = 3\n"));
    assert_eq!(["-", "absent"].map(|it| test(&folder, &[it]).status), [2, 2]);
}

#[test]
fn with_a_file_statement_a_folder_is_one_case() {
    let folder = units(&[
        ("in/alone.unit", ""),
        ("in/pair/a.unit", "use x;"),
        ("in/pair/lib/b.unit", "def x = 2;"),
    ]);
    let test = |arguments: &[&str]| folder.agc(&[&["test", "units.ag"], arguments].concat()).stderr;
    assert_eq!(test(&["in", "--bless"]), "Ran 2 tests: 0 passed, 2 blessed, 0 failed\n");
    assert!(folder.read("in/pair.expected").ends_with("paths = pair/a.unit pair/lib/b.unit\n"));
    assert_eq!(test(&["in/pair/"]), "Ran 1 test: 1 passed, 0 failed\n");
}

#[test]
fn a_code_is_in_the_message_and_in_its_json() {
    let folder = settings(&[]);
    for (text, title, code) in [
        ("a = 0;", "warning[zero]: `a` is zero", "zero"),
        ("a = 13;", "error[style/unlucky]: `a` is 13", "style/unlucky"),
        ("", "error[empty]: nothing is set", "empty"),
    ] {
        let run = |option| folder.agc(&["run", "settings.ag", "--text", text, option]);
        assert_eq!(run("--evaluator=static").brief().2[0], title);
        assert_eq!(run("--evaluator=demand").brief().2[0], title);
        let json: Value = serde_json::from_str(&run("--message-format=json").stderr).unwrap();
        assert_eq!(json["code"], code);
    }
}
