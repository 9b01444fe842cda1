//! A language's own command, in the crate that `agc new` makes.

use crate::{Folder, finish, outcome};
use pretty_assertions::assert_eq;
use std::path::Path;
use std::process::{Command, Stdio};

const ADDED: &str = r#"command!(my_lang)
    .subcommand("value", "Print only the value", |arguments| {
        let options = ["run", "--get=value"].map(Into::into);
        agc_runtime::command!(my_lang).main_with(options.into_iter().chain(arguments))
    })
    .subcommand("test", "Count the arguments", |arguments| ExitCode::from(arguments.len() as u8))"#;

#[test]
#[ignore = "builds a crate"]
fn it_has_the_standard_subcommands_and_those_that_are_added() {
    let folder = Folder::with(&[("in/a.my-lang", "1+b+(;"), ("in/b.my-lang", "2*3")]);
    assert_eq!(folder.agc(&["new", "my-lang"]).status, 0);
    let main = folder.read("my-lang/src/main.rs").replace("command!(my_lang)", ADDED);
    folder.write("my-lang/src/main.rs", main);
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("own-command");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--target-dir"]).arg(&target);
    let built = cargo.current_dir(folder.path("my-lang")).output().unwrap();
    assert_eq!((built.status.code(), &*String::from_utf8_lossy(&built.stderr)), (Some(0), ""));

    let own = |line: &str| {
        let mut command = Command::new(target.join("debug/my-lang"));
        command.args(line.split_whitespace()).current_dir(folder.path(""));
        finish(command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()), "")
    };
    assert_eq!(own("--version"), outcome(0, "my-lang 0.1.0\n", ""));
    let help = own("--help").stdout;
    assert!(
        help.contains("  value  Print only the value\n  test   Count the arguments\n"),
        "{help}"
    );
    assert_eq!(
        ["", "check", "lint", "--message-format=json value"].map(|it| own(it).status),
        [2; 4]
    );

    assert_eq!(own("run my-lang/sample.my-lang"), outcome(0, "value = 22\n", ""));
    assert_eq!(own("value --text 2+3"), outcome(0, "5\n", ""));
    assert_eq!(own("test --help x --message-format"), outcome(3, "", ""));
    assert_eq!(own("check in/b.my-lang"), outcome(0, "", ""));
    let (plain, going_on) = (own("check in"), own("check in --keep-going"));
    assert!(plain.status == 1 && !plain.stderr.contains("[undefined]"), "{plain:?}");
    assert!(plain.stderr.ends_with("\nChecked 2 files: 1 error\n"), "{plain:?}");
    assert!(going_on.stderr.starts_with("error[undefined]: `b` is not defined\n"), "{going_on:?}");
    assert_eq!(own("fmt in/b.my-lang"), outcome(0, "", ""));
    assert_eq!(folder.read("in/b.my-lang"), "2 * 3\n");
}
