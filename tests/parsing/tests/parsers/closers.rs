//! Tokens and comments that run `until` a closer, the first line, and `never`.

use crate::terms::{check, first};
use crate::verbatim;
use pretty_assertions::assert_eq;

#[test]
fn a_token_runs_to_the_first_closer_that_repeats_its_group() {
    check! { verbatim::parse:
        "a = [[]] b = [==[]]\n]=]]==]" =>
            "Chunk([Set(‹a› Long(‹[[]]›)) Set(‹b› Long(‹[==[]]\n]=]]==]›))])",
        r###"a = r"b" or r##"c"#"##"### =>
            r###"Chunk([Set(‹a› Logic(Raw(‹r"b"›) ‹or› Raw(‹r##"c"#"##›)))])"###,
        "a = <<-END\n END\n--[[\nEND b = c" =>
            "Chunk([Set(‹a› Here(‹<<-END\n END\n--[[\nEND›)) Set(‹b› Prefix(Var(‹c›)))])",
    }
}

#[test]
fn an_opener_beats_a_shorter_token_and_a_line_comment() {
    check! { verbatim::parse:
        "a = r[ [[b]] ]" => "Chunk([Set(‹a› Prefix(Index(Var(‹r›) Long(‹[[b]]›))))])",
        "--[[ a ]] break --[=[\n]] ]=] continue" => "Chunk([Leave(‹break›) Leave(‹continue›)])",
        "--[= a ]=] b\n-- [[\n---[[\nbreak" => "Chunk([Leave(‹break›)])",
        "a = br\"c\"" => "1:7: expected Stat, `;`, `and`, `or`, `[` or the end of the input, found `\"`, which is not a token",
    }
}

#[test]
fn what_is_never_closed_is_one_error_at_the_opener() {
    for (text, message, opener) in [
        ("a = [=[ b ]]\n) (", "1:5: this string is never closed with `]=]`", "[=["),
        ("a =\r\n r#\"b\"", "2:2: this string is never closed with `\"#`", "r#\""),
        ("a = <<X\r\nb X\r\n", "1:5: this here-document is never closed with `X`", "<<X\r\n"),
        ("a = --[==[ ]=]\nb", "1:5: this comment is never closed with `]==]`", "--[==["),
        ("--[[", "1:1: this comment is never closed with `]]`", "--[["),
        ("[[", "1:1: this string is never closed with `]]`", "[["),
    ] {
        let error = verbatim::parse(text).unwrap_err();
        assert_eq!(error.to_string(), message);
        assert_eq!(&text[error.diagnostics()[0].span.range()], opener);
    }
}

#[test]
fn only_the_first_line_holds_its_comment() {
    check! { verbatim::parse:
        "#!/bin/x [[\na = #b" => "Chunk([Set(‹a› Length(Prefix(Var(‹b›))))])",
        "#!" => "Chunk([])",
        "\n#!x" => "2:1: expected `break`, `continue`, `(`, Id or the end of the input, found `#`",
        "a = #!x" => "1:6: expected `#`, `(`, Long, Raw, a here-document or Id, found `!`, which is not a token",
    }
    let text = "\u{feff}#!a\r\n--[[\r\n]] --b\r\n";
    let tree = verbatim::parse(text).unwrap();
    let comments: Vec<_> = tree.comments().iter().map(|it| &text[it.range()]).collect();
    assert_eq!(comments, ["#!a", "--[[\r\n]]", "--b"]);
}

#[test]
fn a_production_never_ends_where_a_call_can_go_on() {
    check! { verbatim::parse:
        "a = b\n(f)()" =>
            "Chunk([Set(‹a› Prefix(Call(Call(Call(Call(Var(‹b›) [Prefix(Var(‹f›))])) []))))])",
        "b()\n(f)()" =>
            "Chunk([Call(Call(Call(Call(Call(Call(Var(‹b›) [])) [Prefix(Var(‹f›))])) []))])",
        "b(); (f)()" => "Chunk([Call(Call(Var(‹b›) [])) Call(Call(Group(Prefix(Var(‹f›))) []))])",
        "a = [[]] (f)()" => "Chunk([Set(‹a› Long(‹[[]]›)) Call(Call(Group(Prefix(Var(‹f›))) []))])",
    }
}

/// Only linear code finishes these.
#[test]
fn long_openers_and_near_misses_take_linear_time() {
    let signs = "=".repeat(100_000);
    let misses = format!("]{}]", &signs[1..]).repeat(5);
    let line = "--[[]] break ".repeat(20_000);
    for (text, nodes) in [(format!("a = [{signs}[{misses}]{signs}]"), 3), (line, 20_001)] {
        let tree = verbatim::parse(&text).unwrap();
        assert_eq!(tree.node(tree.root()).descendants().count(), nodes);
    }
    let error = verbatim::parse(&format!("a = {}", "[=[".repeat(100_000))).unwrap_err();
    assert_eq!(first(&error), "1:5: this string is never closed with `]=]`");
}
