//! What the statements of Pico, FSML and the language of modules give.

use super::{fsml, modules, pico};
use pretty_assertions::assert_eq;

const LIBRARY: (&str, &str) =
    ("lib.mod", "module lib;\npub let one = 1;\nlet secret = one;\npub let two = secret + 1;");

#[test]
fn a_use_leads_to_its_declaration_and_shows_its_description() {
    let desk = pico("begin declare n: natural,\n s: string;\n s := s¦ || \"a\"; n := 1 end");
    assert_eq!(desk.definition(), "2:2");
    assert_eq!(desk.references(), "2:2* 3:2 3:7");
    assert_eq!(desk.hover(), "s => s: string");
    assert_eq!(desk.outline(), "Variable n\nVariable s");
    assert_eq!(pico("begin declare n: natural; n := ¦1 end").hover(), "");
    assert_eq!(pico("begin declare n: natural; n := ¦m end").definition(), "");
}

#[test]
fn names_are_resolved_in_broken_text() {
    let desk = pico("begin declare n: natural;\n if n then n := + ;\n while ¦n do");
    assert_eq!(desk.references(), "1:15* 2:5 2:12 3:8");
}

#[test]
fn names_are_suggested_whether_or_not_one_is_typed() {
    for (body, expected) in [
        ("ab := ¦", "|ab do1|"),
        ("ab := a¦ + 1", "a|ab do1|"),
        ("ab := 1 + do¦", "do|ab do1|"),
        ("¦", "|ab do1|end if while"),
        ("ab := 1; ¦ ab := 2", "|ab do1|end if while"),
        ("ab := 1;\n a¦\n while ab do od", "a|ab do1|end if while"),
        ("ab ¦", "||"),
    ] {
        let text = format!("begin declare ab: natural, do1: string; {body} end");
        assert_eq!(pico(&text).completions(), expected, "{body}");
    }
    assert_eq!(pico("begin declare ab: natural, ¦; end").completions(), "||");
    assert_eq!(fsml("initial state on { push -> ¦ } state off {}").completions(), "|off on|");
}

#[test]
fn a_rename_is_tried_before_it_is_offered() {
    let desk = pico("begin declare n: natural, m: natural; ¦n := n + m end");
    assert_eq!(
        desk.rename("count"),
        "begin declare count: natural, m: natural; count := count + m end"
    );
    assert_eq!(
        desk.rename("m"),
        "cannot rename to `m`: `m` in line 1 would then mean something else"
    );
    for new in ["while", "a b", "N", "x%%", "x:natural,y"] {
        assert_eq!(
            desk.rename(new),
            format!("cannot rename to `{new}`: it cannot stand as a name there")
        );
    }
    assert_eq!(desk.rename(""), "a name cannot be empty, or have several lines");
    assert_eq!(
        pico("begin declare; ¦n := 1 end").rename("m"),
        "cannot rename `n`: its definition is in no file"
    );
    assert_eq!(
        pico("begin declare ¦n: natural; n := lost end").rename("lost"),
        "cannot rename to `lost`: `lost` in line 1 would then mean something else"
    );
    assert_eq!(pico("¦begin declare; end").rename("m"), "there is no name here");
}

#[test]
fn a_rename_in_broken_text_is_refused_only_if_a_use_may_be_hidden() {
    let rename = |body| pico(&format!("begin declare ¦n: natural; {body} end")).rename("m");
    assert_eq!(rename("n := ; n := n"), "begin declare m: natural; m := ; m := m end");
    assert_eq!(
        rename("n := 1 + n n + 1"),
        "cannot rename `n`: a syntax error hides what it means in line 1"
    );
}

#[test]
fn a_state_is_renamed_and_an_event_of_that_name_is_not() {
    let desk = fsml("initial state a { a -> b; b; } state b { go/a -> ¦a; }");
    assert_eq!(desk.rename("c"), "initial state c { a -> b; b; } state b { go/a -> c; }");
    assert_eq!(
        desk.rename("b"),
        "cannot rename to `b`: it would add an error in line 1: the state `b` is declared twice"
    );
    assert_eq!(desk.hover(), "a => initial state a {\n  a -> b;\n  b;\n}");
}

#[test]
fn names_cross_files_in_whatever_order_those_come() {
    let main = ("main.mod", "module main; import lib;\nlet one = lib.¦one;\nprint one;");
    let desk = modules(&[main, LIBRARY]);
    assert_eq!(desk.definition(), "lib.mod:2:9");
    assert_eq!(desk.references(), "main.mod:2:15 lib.mod:2:9* lib.mod:3:14");
    assert_eq!(desk.program.highlights(0, 39).len(), 1);
    assert_eq!(desk.hover(), "one => pub let one = 1;");
    assert_eq!(desk.outline(), "Module main\n  Constant one");
    let renamed = main.1.replace("¦one", "unit") + "\n" + &LIBRARY.1.replace("one", "unit");
    assert_eq!(desk.rename("unit"), renamed);
    assert_eq!(
        desk.rename("two"),
        "cannot rename to `two`: it would add an error in line 4 of lib.mod: `two` is defined twice"
    );
    let found = |query| {
        let all = desk.program.symbols(query).into_iter();
        all.map(|(it, parent)| format!("{}.{}", parent.unwrap_or_default(), it.name))
            .collect::<Vec<_>>()
    };
    assert_eq!(found("ONE"), ["lib.one", "main.one"]);
    assert_eq!(found("t"), ["lib.two", "lib.secret"]);
    assert_eq!(found("sct"), ["lib.secret"]);
}

#[test]
fn only_the_public_names_of_a_module_follow_its_dot() {
    let complete = |text| modules(&[LIBRARY, ("main.mod", text)]).completions();
    assert_eq!(complete("module main; import lib; print lib.¦"), "|one two|");
    assert_eq!(complete("module main; import lib; let x = lib.¦\nlet y = 2;"), "|one two|");
    assert_eq!(complete("module main; import lib; let x = 1; print ¦;"), "|lib x|");
    assert_eq!(complete("module main; import ¦"), "|lib main|");
}
