//! `agc fmt` never loses work.

use crate::fmt::{NEAT, ROUGH, fmt, settings};
use crate::{Folder, outcome};
use pretty_assertions::assert_eq;
use std::fs::{self, Permissions};
use std::io::{BufRead, BufReader, Read};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::process::{Command, Output};

fn names(folder: &Folder, name: &str) -> Vec<String> {
    let entries = fs::read_dir(folder.path(name)).unwrap();
    entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect()
}

/// `program`, where `agc` would run, with `$AGC` for that. The grammar is built first.
fn beside_agc(folder: &Folder, program: &str) -> Command {
    folder.write("empty", "");
    assert_eq!(fmt(folder, &["empty"]).status, 0);
    let (agc, mut command) = (folder.command(&[]), Command::new(program));
    command.envs(agc.get_envs().map(|(name, value)| (name, value.unwrap())));
    command.env("AGC", agc.get_program()).current_dir(folder.path(""));
    command
}

/// Formats `in/a.set`, while no file may pass one block. A write beyond that is a signal, which kills
/// unless it is ignored, and then fails as on a full disk.
fn with_little_room(folder: &Folder, prelude: &str) -> Output {
    let script =
        format!(r#"{prelude} ulimit -c 0; ulimit -f 1; exec "$AGC" fmt settings.ag in/a.set"#);
    beside_agc(folder, "sh").args(["-c", &script]).output().unwrap()
}

#[test]
fn a_full_disk_leaves_the_file_and_no_draft() {
    let text = ROUGH.repeat(200);
    let folder = settings(&[("in/a.set", &text)]);
    let output = with_little_room(&folder, "trap '' XFSZ;");
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(stderr.starts_with("error: `in/a.set` stays as it is: File too large"), "{stderr}");
    assert_eq!((output.status.code(), folder.read("in/a.set")), (Some(1), text));
    assert_eq!(names(&folder, "in"), ["a.set"]);
}

#[test]
fn a_kill_in_the_middle_of_a_write_leaves_the_file_and_the_next_run_clears_up() {
    let text = ROUGH.repeat(200);
    let folder = settings(&[("in/a.set", &text)]);
    assert_eq!(with_little_room(&folder, "").status.code(), None);
    assert_eq!((folder.read("in/a.set"), names(&folder, "in").len()), (text, 2));
    assert_eq!(fmt(&folder, &["in"]).status, 0);
    assert_eq!(folder.read("in/a.set"), NEAT.repeat(200));
    assert_eq!(names(&folder, "in"), ["a.set"]);
}

#[test]
fn permissions_stay_and_a_read_only_file_is_refused() {
    let folder = settings(&[]);
    for (mode, text) in [(0o600, NEAT), (0o775, NEAT), (0o444, ROUGH)] {
        let name = format!("{mode:o}");
        folder.write(&name, ROUGH);
        fs::set_permissions(folder.path(&name), Permissions::from_mode(mode)).unwrap();
        let refusal = outcome(1, "", "error: `444` stays as it is: it is read-only\n");
        assert_eq!(fmt(&folder, &[&name]), if text == NEAT { outcome(0, "", "") } else { refusal });
        assert_eq!(folder.read(&name), text);
        assert_eq!(folder.path(&name).metadata().unwrap().mode() & 0o7777, mode);
    }
}

#[test]
fn a_symbolic_link_is_followed_and_stays() {
    let long = format!("away/{}", "n".repeat(255));
    let folder = settings(&[(&long, ROUGH), ("in/z.set", NEAT)]);
    symlink(format!("../{long}"), folder.path("in/a.set")).unwrap();
    symlink("a.set", folder.path("in/b.set")).unwrap();
    symlink("z.set", folder.path("in/y.set")).unwrap();
    assert_eq!(
        fmt(&folder, &["in"]),
        outcome(0, "", "Formatted 2 files: 1 changed, no problems\n")
    );
    assert!(folder.path("in/a.set").is_symlink() && folder.path("in/b.set").is_symlink());
    assert_eq!(folder.read(&long), NEAT);
}

#[test]
fn hard_links_are_not_parted() {
    let folder = settings(&[("a", ROUGH)]);
    fs::hard_link(folder.path("a"), folder.path("b")).unwrap();
    let refusal =
        "error: `a` stays as it is: it has other hard links, which would keep the old text\n";
    assert_eq!(fmt(&folder, &["a"]), outcome(1, "", refusal));
    assert_eq!((folder.read("a"), folder.path("b").metadata().unwrap().nlink()), (ROUGH.into(), 2));
}

/// The run waits for a pipe, which gets its text only once the progress has been seen.
#[test]
#[cfg(target_os = "linux")]
fn a_terminal_sees_the_progress_and_then_a_count() {
    let folder = settings(&[("a", "a = 0;")]);
    let script = r#"mkfifo slow; "$AGC" run settings.ag a slow --check"#;
    let mut terminal = beside_agc(&folder, "script");
    terminal.args(["--quiet", "--return", "--command", script, "/dev/null"]).env("SHELL", "sh");
    terminal.stdin(std::process::Stdio::piped()).stdout(std::process::Stdio::piped());
    let mut terminal = terminal.spawn().unwrap();
    let mut screen = BufReader::new(terminal.stdout.take().unwrap());
    let mut lines = screen.by_ref().split(b'\r').map(Result::unwrap);
    assert!(lines.any(|it| it.starts_with(b"1 of 2 done, ")));
    folder.write("slow", "b = 1;");
    let mut rest = String::new();
    screen.read_to_string(&mut rest).unwrap();
    assert!(rest.ends_with("     \rChecked 2 files: 1 warning\r\n"), "{rest:?}");
    assert!(terminal.wait().unwrap().success());
}
