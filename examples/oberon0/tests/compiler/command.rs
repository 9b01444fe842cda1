//! The options, and the layout.

use crate::{accepted, mistakes, oberon0, run};
use pretty_assertions::assert_eq;

const QUEENS: &str = include_str!("../../../../grammars/oberon0/queens.ob");

#[test]
fn the_sample_runs() {
    assert_eq!(run(QUEENS, [""]), [" 0 4 7 5 2 6 1 3\n 92\n"]);
}

#[test]
fn formatting_restores_the_sample() {
    let lines: Vec<_> = QUEENS.lines().map(str::trim).collect();
    let (head, rest) = lines.split_at(2);
    let squeezed = format!("{}\r\n{}", head.join("\r\n"), rest.join(" "));
    assert_eq!(accepted(&["--format"], &squeezed), QUEENS);
}

#[test]
fn desugaring_leaves_the_core_and_renames_only_on_a_clash() {
    let text = "MODULE M; VAR x: INTEGER;
        PROCEDURE P; CONST x = 2; PROCEDURE Q; BEGIN Write(x) END Q; END P;
        BEGIN CASE x + 1 OF 1, 3..4: P | 2: ELSE x := 0 END END M.";
    let expected = "\
MODULE M;
  CONST
    x9 = 2;
  VAR
    x: INTEGER;
    subject: INTEGER;

  PROCEDURE Q;
  BEGIN
    Write(x9)
  END Q;

  PROCEDURE P;
  END P;

BEGIN
  subject := x + 1;
  IF (subject = 1) OR (3 <= subject) & (subject <= 4) THEN
    P
  ELSIF subject = 2 THEN
  ELSE
    x := 0
  END
END M.
";
    assert_eq!(accepted(&["--desugar"], text), expected);
}

#[test]
fn a_second_declaration_points_at_the_first() {
    let output = oberon0(&[], "MODULE M;\nCONST a = 1;\nVAR a: INTEGER;\nEND M.");
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(stderr.contains("2 | CONST a = 1;\n  |       - first declared here"), "{stderr}");
    assert_eq!(output.stdout, b"");
}

#[test]
fn an_unknown_option_shows_the_usage() {
    let output = oberon0(&["--fast"], "");
    assert_eq!(output.status.code(), Some(2));
    assert!(output.stderr.starts_with(b"usage: oberon0"));
}

#[test]
fn no_depth_overflows_the_stack() {
    let nest = |open: &str, middle: &str, close: &str| {
        format!("{}{middle}{}", open.repeat(5_000), close.repeat(5_000))
    };
    let ty = nest("ARRAY 1 OF ", "INTEGER", "");
    let procedures = nest("PROCEDURE P; ", "", "END P; ");
    let (place, value) = (nest("", "a", "[0]"), nest("-(", "i", ")"));
    let body = nest("CASE i OF 0: ", &format!("{place} := {value}"), " END");
    let text = format!("MODULE M; VAR i: INTEGER; a: {ty}; {procedures} BEGIN {body} END M.");
    assert_eq!(mistakes(&text), [""; 0]);
    assert_eq!(accepted(&["--desugar"], &text).matches("END P").count(), 5_000);
}

#[test]
fn it_is_also_a_whole_command() {
    let squeezed = "MODULE M; BEGIN Write( 1 ) END M.";
    let listed = oberon0(&["fmt", "--check"], squeezed);
    assert_eq!((listed.status.code(), &listed.stdout[..]), (Some(1), &b"m.ob\n"[..]));
    let checked = oberon0(&["check", "."], "MODULE M; BEGIN x := 1 END M.");
    let stderr = String::from_utf8(checked.stderr).unwrap();
    assert!(stderr.ends_with("\nChecked 1 file: 1 error\n"), "{stderr}");
}

#[test]
fn a_module_with_mistakes_is_not_desugared() {
    let output = oberon0(&["--desugar"], "MODULE M; BEGIN x := 1 END M.");
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
}
