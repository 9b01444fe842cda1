//! What compiled programs do.

use crate::{accepted, run};
use pretty_assertions::assert_eq;

/// Desugaring must give a valid module that does the same.
#[track_caller]
fn prints(text: &str, expected: &str) {
    assert_eq!(run(text, [""]), [expected]);
    assert_eq!(run(&accepted(&["--desugar"], text), [""]), [expected]);
}

#[test]
fn division_rounds_down_in_constants_and_at_run_time() {
    let rounded = " 3 1 -4 1 -4 -1 3 -1";
    prints(include_str!("../programs/division.ob"), &format!("{rounded}\n{rounded}\n -3 -1 0\n"));
}

#[test]
fn loops_and_cases() {
    let expected = " 1 2 3 4\n 10 6 2\n 5\n 1 2 3\n 2147483646 2147483647\n -2147483647 -2147483648\n 1 1 2 2\n 1 1 1 2 3\n 1 0\n";
    prints(include_str!("../programs/control.ob"), expected);
}

#[test]
fn lifting_keeps_each_name_with_its_declaration() {
    prints(include_str!("../programs/scopes.ob"), " 1 11 111 11 2 5 7\n");
}

#[test]
fn no_name_is_special() {
    prints(include_str!("../programs/names.ob"), " 1 2 3 7 0 9");
}

#[test]
fn variables_of_every_type_are_passed_by_reference() {
    prints(include_str!("../programs/references.ob"), " 2 1 1 3 4 0 0 5\n");
}

#[test]
fn an_inner_procedure_can_call_the_outer_one() {
    let text = "MODULE M;
        PROCEDURE Down(n: INTEGER);
          PROCEDURE Again(n: INTEGER); BEGIN Write(n); Down(n - 1) END Again;
        BEGIN IF n > 0 THEN Again(n); Write(-n) END END Down;
        BEGIN Down(2) END M.";
    assert_eq!(run(text, [""]), [" 2 1 -1 -2"]);
}

#[test]
fn a_fault_ends_the_program_with_its_line() {
    let text = "MODULE M; VAR op, a, b: INTEGER; v: ARRAY 2 OF INTEGER; BEGIN
        Read(op); Read(a); Read(b); Write(op);
        CASE op OF 1: Write(a + b)
        | 2: Write(a * b)
        | 3: Write(a DIV b)
        | 4: Write(-a)
        | 5: Write(v[a])
        END END M.";
    let overflow = "the number does not fit in 32 bits";
    let fault = |op, line, what| format!("{op}error on line {line}: {what}\n");
    let cases = [
        ("1\n-5\t+3", " 1 -2".to_owned()),
        ("1 2147483647 1", fault(" 1", 3, overflow)),
        ("2 65536 32768", fault(" 2", 4, overflow)),
        ("3 1 0", fault(" 3", 5, "division by zero")),
        ("3 -2147483648 -1", fault(" 3", 5, overflow)),
        ("4 -2147483648 0", fault(" 4", 6, overflow)),
        ("5 2 0", fault(" 5", 7, "the index is out of range")),
        ("5 -1 0", fault(" 5", 7, "the index is out of range")),
        ("1 2", fault("", 2, "the input has no number to read")),
        ("1 - 2", fault("", 2, "the input has no number to read")),
        ("99999999999999999999", fault("", 2, overflow)),
    ];
    assert_eq!(run(text, cases.each_ref().map(|it| it.0)), cases.map(|it| it.1));
}
