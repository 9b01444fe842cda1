//! What needs no statement.

use super::{fsml, modules, pico};
use pretty_assertions::assert_eq;

const LOOP: &str = "\
%% Counts
%% down.
begin
  declare
    n: natural;
  while n do
    n := n - 1;
    n := (n
      + 0)
  od
end
";

#[test]
fn conditions_are_checked_beside_syntax_errors() {
    let text = "begin declare x: natural;\n x := ;\n y := 1 end";
    assert_eq!(
        pico(text).diagnostics(),
        "2:7: error: expected `(`, a name, a number or a string, found `;`\n3:2: error: `y` is not declared"
    );
}

#[test]
fn a_diagnostic_and_its_notes_name_their_own_files() {
    let desk = modules(&[
        ("z.mod", "module z; import a; print a.x;"),
        ("a.mod", "module a;\nlet x = 1; print"),
    ]);
    assert_eq!(
        desk.diagnostics(),
        "z.mod:1:29: error: `x` is private to `a`\n  a.mod:2:5: defined here without `pub`\n\
         a.mod:2:17: error: expected `(`, a name or an integer, found the end of the input"
    );
    assert_eq!(modules(&[]).diagnostics(), "");
}

#[test]
fn a_file_is_formatted_unless_it_is_broken() {
    let format = |text| modules(&[("a.mod", text)]).program.files()[0].format(Default::default());
    assert_eq!(
        format("module  a;let x=1+2;// why"),
        Ok("module a;\nlet x = 1 + 2; // why\n".into())
    );
    assert_eq!(format("module a; let x"), Err("a text with syntax errors is not formatted".into()));
}

#[test]
fn tokens_have_kinds_even_where_a_repair_skips_them() {
    assert_eq!(
        pico("begin declare x: string; %c% x := \"a\" || y 7 7 7 end").tokens(),
        "begin:Keyword declare:Keyword x:Symbol(Variable)* ::Operator string:Keyword %c%:Comment \
         x:Symbol(Variable) :=:Operator \"a\":String ||:Operator y:Name 7:Number 7:Number 7:Number end:Keyword"
    );
}

#[test]
fn phrases_and_comments_fold_and_their_closers_stay() {
    assert_eq!(pico(LOOP).folds(), "1-2# 3-10 4-5 6-9 8-9");
    let choice = "begin declare; if 1 then\n  a := 1\nelse\n  a := 2;\n  a := 3\nfi end";
    assert_eq!(pico(choice).folds(), "1-5 3-5");
    assert_eq!(fsml("state a {\n  b;\n}\nstate c {\n  d;\n  e").folds(), "1-2 4-6");
}

#[test]
fn a_selection_grows_from_the_token_to_the_file() {
    let text = "begin declare; a := 1; b := x + yy¦ - 2 end ";
    let whole = text.replace('¦', "");
    assert_eq!(
        pico(text).selection(),
        [
            "yy",
            "yy - 2",
            "x + yy - 2",
            "b := x + yy - 2",
            "a := 1; b := x + yy - 2",
            whole.trim(),
            &whole
        ]
    );
}

#[test]
fn the_keywords_are_those_that_the_parser_can_take() {
    for (text, expected) in [
        ("¦", "||begin"),
        ("begin declare x: ¦", "||natural string"),
        ("begin declare x: nat¦ural; end", "nat||natural string"),
        ("begin declare; if 1 ¦ end", "||then"),
        ("begin declare; if 1 then ¦", "||if else while"),
        ("begin declare; x := ; y := 1; while 1 d¦", "d||do"),
        ("begin declare; %% a com¦\n end", "%% a com||"),
        ("begin declare; x := \"a ¦b\" end", "\"a ||"),
    ] {
        assert_eq!(pico(text).completions(), expected, "{text}");
    }
}

#[test]
fn a_pico_program_is_checked_run_and_compiled_by_commands() {
    let desk = pico("begin declare x: natural; x := 1 + 2 end");
    let names: Vec<_> = desk.language.commands().iter().map(|it| it.name).collect();
    assert_eq!(names, ["check", "store", "code", "residue"]);
    assert_eq!(desk.run("check").unwrap(), "no errors\n");
    assert_eq!(desk.run("store").unwrap(), "x = 3\n");
    assert_eq!(
        desk.run("code").unwrap(),
        "dclnat x\nnoop\nlvalue x\npush 1\npush 2\nadd\nassign\nnoop\n"
    );
    let report = pico("begin declare; x := 1 end").run("store").unwrap_err();
    assert!(report.starts_with("error: `x` is not declared\n --> input:1:16"), "{report}");
}

#[test]
fn a_printer_is_a_command() {
    let desk = fsml("initial state a { go -> b; } state b {}");
    assert!(desk.run("dot").unwrap().starts_with("digraph"));
}
