//! The example, run as a command.

use std::process::Command;

/// The exit code, the standard output and the standard error.
fn modules(folder: &str, files: &[&str]) -> (Option<i32>, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_modules"));
    let output = command.current_dir(folder).args(files).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code(), text(output.stdout), text(output.stderr))
}

#[test]
fn prints_what_the_program_prints() {
    let outcome = modules("../../grammars/modules/room", &["shop.mod", "main.mod", "floor.mod"]);
    assert_eq!(outcome, (Some(0), "288\n864\n".into(), String::new()));
}

#[test]
fn a_message_shows_each_of_its_files() {
    let expected = "\
error: `egg` imports itself: egg -> hen -> egg
 --> egg.mod:2:8
  |
2 | import hen;
  |        ^^^
  |
 ::: hen.mod:2:8
  |
2 | import egg;
  |        --- `hen` imports `egg`

error: `feed` is private to `hen`
 --> egg.mod:3:22
  |
3 | pub let weight = hen.feed;
  |                      ^^^^
  |
 ::: hen.mod:3:5
  |
3 | let feed = 120;
  |     ---- defined here without `pub`

";
    let outcome = modules("tests/programs/tangle", &["hen.mod", "egg.mod"]);
    assert_eq!(outcome, (Some(1), String::new(), expected.into()));
}

#[test]
fn a_file_that_is_missing_or_broken_hides_no_other() {
    let (code, _, stderr) = modules("tests/programs/broken", &["two.mod", "none.mod", "one.mod"]);
    assert!(stderr.starts_with("error: cannot read none.mod: there is no such file\n"), "{stderr}");
    let places: Vec<_> = stderr.lines().filter_map(|it| it.strip_prefix(" --> ")).collect();
    assert_eq!((code, places), (Some(1), vec!["one.mod:2:12", "two.mod:2:1"]), "{stderr}");
}
