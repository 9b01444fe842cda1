//! Each rule, broken once, gives one message. In a text, `^` stands where the message points.

use crate::mistakes;
use pretty_assertions::assert_eq;

const DECLARATIONS: &str = "CONST c = 3;
    TYPE A = ARRAY c OF INTEGER; B = ARRAY c OF INTEGER; R = RECORD f: INTEGER END; Same = A;
    VAR i: INTEGER; t: BOOLEAN; a: A; b: B; r: R; same: Same; none: ARRAY 0 OF R;
    PROCEDURE Value(x: INTEGER); END Value;
    PROCEDURE Change(VAR x: INTEGER); END Change;
    PROCEDURE Fill(VAR x: A); END Fill;";

#[track_caller]
fn expect(text: &str, message: &str) {
    let expected = text.split_once('^').map(|(before, _)| {
        let (line, column) =
            (before.split('\n').count(), before.rsplit('\n').next().unwrap().len());
        format!("{line}:{}: {message}", column + 1)
    });
    assert_eq!(mistakes(&text.replace('^', "")), Vec::from_iter(expected), "{text}");
}

#[track_caller]
fn module(inside: &str, message: &str) {
    expect(&format!("MODULE M; {inside} END M."), message);
}

#[track_caller]
fn statement(statement: &str, message: &str) {
    module(&format!("{DECLARATIONS} BEGIN {statement}"), message);
}

#[test]
fn syntax() {
    module("CONST TYPE VAR (* a (* nested *) comment *) BEGIN ; ;", "");
    module("TYPE R = RECORD ; a: INTEGER; END; PROCEDURE P(); END P; BEGIN P; P()", "");
    for text in ["VAR CONST", "VAR VAR", "CONST c = 2147483648;", "BEGIN CASE 1 OF END"] {
        assert_eq!(mistakes(&format!("MODULE M; {text} END M.")).len(), 1, "{text}");
    }
    let chained = mistakes("MODULE M; BEGIN IF 1 < 2 < 3 THEN END END M.");
    assert!(chained.len() == 1 && chained[0].starts_with("1:26: "), "{chained:?}");
}

#[test]
fn names_are_declared_once_and_before_use() {
    let missing = "`x` is not declared before this use";
    module("CONST a = ^x; x = 1;", missing);
    module("CONST x = ^x;", missing);
    module("TYPE x = ARRAY 2 OF ^x;", missing);
    module("PROCEDURE P; BEGIN ^x END P; PROCEDURE x; END x;", missing);
    module("PROCEDURE P; PROCEDURE x; END x; END P; BEGIN ^x", missing);
    statement("^x := x + 1; IF x THEN Change(x) END; x.f[x] := TRUE", missing);

    let twice = "`x` is declared twice in this scope";
    module("CONST x = 1; VAR ^x: BOOLEAN; BEGIN x := TRUE; Write(x)", twice);
    module("PROCEDURE P(x: INTEGER); VAR ^x: INTEGER; END P;", twice);
    module("PROCEDURE P(x, ^x: INTEGER); END P;", twice);
    module("VAR r: RECORD x: INTEGER; ^x: BOOLEAN END; BEGIN r.x := 1; r.x := TRUE", twice);
    module("VAR x: RECORD x: RECORD x: INTEGER END END; PROCEDURE P(P: INTEGER); END P;", "");

    expect("MODULE M; END ^N.", "the module `M` must end with its own name, not `N`");
    module("PROCEDURE P; END ^Q;", "the procedure `P` must end with its own name, not `Q`");
}

#[test]
fn predeclared_names_can_be_hidden() {
    module("TYPE INTEGER = BOOLEAN; VAR x: INTEGER; BEGIN x := TRUE", "");
    module(
        "VAR INTEGER: INTEGER; x: ^INTEGER;",
        "`INTEGER` is a variable, but a type is needed here",
    );
    module("CONST TRUE = 1; BEGIN IF ^TRUE THEN END", "expected a BOOLEAN, but this is an INTEGER");
    module(
        "VAR Write: INTEGER; BEGIN ^Write(1)",
        "`Write` is a variable, but a procedure is needed here",
    );
    statement("i := ^Value", "`Value` is a procedure, but a variable or a value is needed here");
    statement("^A[0] := 1", "`A` is a type, but a variable or a value is needed here");
}

#[test]
fn variables_of_an_enclosing_procedure_are_out_of_reach() {
    let foreign = "`x` belongs to an enclosing procedure; pass it as a parameter";
    module("PROCEDURE P(x: INTEGER); PROCEDURE Q; BEGIN ^x := TRUE END Q; END P;", foreign);
    module(
        "VAR x: INTEGER; PROCEDURE P; VAR x: INTEGER; PROCEDURE Q; BEGIN Write(^x) END Q; END P;",
        foreign,
    );
}

#[test]
fn constants() {
    module(
        "CONST a = ^TRUE; b = a + 1; VAR x: ARRAY b OF INTEGER;",
        "expected an INTEGER, but this is a BOOLEAN",
    );
    module("CONST a = 1 + ^2 MOD (1 - 1); b = a;", "this constant divides by zero");
    let overflow = "this constant does not fit in 32 bits";
    for wrong in ["max + 1", "min - 1", "-min", "max * 2", "min DIV (-1)"] {
        module(&format!("CONST max = 2147483647; min = -max - 1; a = ^{wrong};"), overflow);
    }
    let variable = "a constant is needed here, but this is a variable";
    statement("FOR i := 1 TO 2 BY 1 + ^i DO END", variable);
    statement("CASE i OF 1..^a[0]: END", variable);
    module("VAR n: INTEGER; a: ARRAY ^n OF INTEGER; BEGIN a[5] := 0", variable);
    statement("FOR i := 1 TO 2 BY ^c - 3 DO END", "with a step of 0 the loop would never end");
    statement("CASE i OF 1 DIV 1, 1, 5..2: i := 1 DIV 0 END", "");
}

#[test]
fn operands_and_conditions() {
    let (boolean, integer) = (
        "expected an INTEGER, but this is a BOOLEAN",
        "expected a BOOLEAN, but this is an INTEGER",
    );
    for wrong in [
        "t := ^t = t",
        "t := ^t + 1",
        "i := -^t * 2",
        "i := ^i < 1",
        "CASE ^t OF 1: END",
        "i := a[^t]",
    ] {
        statement(wrong, boolean);
    }
    for wrong in ["i := ~^i", "t := t & ^i", "WHILE ^i DO END", "IF t THEN ELSIF ^1 THEN END"] {
        statement(wrong, integer);
    }
    statement("t := ^a = a", "expected an INTEGER, but this is an array");
    statement("FOR ^t := 1 TO 2 DO END", "`FOR` counts with an INTEGER, but this is a BOOLEAN");
    statement("FOR ^r.f := 1 TO 2 DO END", "`FOR` counts with a whole variable, not a part of one");
}

#[test]
fn only_variables_change() {
    for wrong in ["^c := TRUE", "FOR ^c := 1 TO 2 DO END", "Read(^c)", "Change(^c)"] {
        statement(wrong, "`c` is a constant, but a variable is needed here");
    }
    statement("Change(^i + 1)", "a `VAR` parameter needs a variable, but this is only a value");
    statement("Change(a[i]); Read(r.f); Value(c + 1); Fill(same)", "");
}

#[test]
fn calls() {
    statement("^Value", "`Value` takes 1 argument(s), but is given 0");
    statement("^WriteLn(t)", "`WriteLn` takes 0 argument(s), but is given 1");
    statement("Read(^t)", "expected an INTEGER, but this is a BOOLEAN");
    statement("Fill(^r)", "expected an array, but this is a record");
    let other =
        "this is an array of another type than the parameter; declare both with one named type";
    statement("Fill(^b)", other);
    module(
        "VAR a: ARRAY 1 OF INTEGER; PROCEDURE P(VAR b: ARRAY 1 OF INTEGER); END P; BEGIN P(^a)",
        other,
    );
    module(
        "VAR a: RECORD END; PROCEDURE P(^x, y: RECORD END); END P; BEGIN P(a, a)",
        "an array or a record can only be a `VAR` parameter",
    );
}

#[test]
fn arrays_and_records() {
    module(
        "VAR a: ARRAY ^-1 OF INTEGER; BEGIN a[0] := 1",
        "the size of an array cannot be negative, but this is -1",
    );
    statement(
        "a[^c] := 1",
        "the index 3 is out of range: the array has 3 element(s), counted from 0",
    );
    statement(
        "i := a[^-1]",
        "the index -1 is out of range: the array has 3 element(s), counted from 0",
    );
    statement(
        "none[^0].f := 1",
        "the index 0 is out of range: the array has 0 element(s), counted from 0",
    );
    statement("^a := same", "an array cannot be assigned whole; assign its parts");
    statement("^r := r", "a record cannot be assigned whole; assign its parts");
    statement("r.^g.h := 1", "this record has no field `g`");
    statement("^r[0][0] := 1", "only an array has elements, but this is a record");
    statement("^i.f := 1", "only a record has fields, but this is an INTEGER");
}
