//! Blocks by indentation.

use crate::terms::{check, extents, first};
use crate::{notes, outline};
use pretty_assertions::assert_eq;

const UNINVITED: &str = "this line is indented, but no block starts here";

#[test]
fn a_line_closes_each_level_that_it_leaves() {
    let nested = "Outline([Topic(‹a› [Topic(‹b› [Say(Var(‹c›))])]) Say(Var(‹d›))])";
    check! { outline::parse:
        "topic a:\n  topic b:\n     c\nd\n" => nested,
        "topic a:\n\ttopic b:\n\t\tc\nd" => nested,
        "topic a:\n\ttopic b:\n\t  c\nd  " => nested,
        "if a:\n b\nelse: c" => "Outline([If(Var(‹a›) Block([Say(Var(‹b›))]) Inline(Var(‹c›)))])",
        "names:\n  a\n  b\nc" => "Outline([Names([‹a› ‹b›]) Say(Var(‹c›))])",
    }
}

#[test]
fn blank_lines_comments_and_continued_lines_give_no_token() {
    let topic = "Outline([Topic(‹a› [Say(Var(‹b›)) Say(Var(‹c›))])])";
    check! { outline::parse:
        "" => "Outline([])",
        "  \n\t# a\n /* b */ " => "Outline([])",
        "\n \n   # x\ntopic a: # y\n\n  b\n# z\n      \n     /* x\ny */\n  c\n\n   " => topic,
        "topic a:\n  /* x */ b /* \n */\n  c /* y */" => topic,
        "topic \\\na\\\n    :\n  b\\\n\n  c" => topic,
        "[a;\n    b,\n # x\n(c\n\t),\n]\nd" =>
            "Outline([Say(List([Var(‹a›) Var(‹b›) Var(‹c›)])) Say(Var(‹d›))])",
    }
}

#[test]
fn the_end_of_the_input_ends_its_line_if_the_parser_takes_that() {
    check! { outline::parse:
        "topic a:\n topic b:\n  c" => "Outline([Topic(‹a› [Topic(‹b› [Say(Var(‹c›))])])])",
        "names:\n a # b" => "Outline([Names([‹a›])])",
    }
    check! { notes::parse:
        "?see a\n?see b" => "Notes([See(‹a›) See(‹b›)])",
        "?see a, ?see b\n\n; c\n" => "Notes([See(‹a›) See(‹b›)])",
    }
}

#[test]
fn wrong_indentation_is_named_in_the_terms_of_the_language() {
    let misaligned = "this line is indented less, but lines up with no enclosing block";
    let tabs = "this line mixes tabs and spaces with those before it, so its depth depends on the \
                width of a tab";
    check! { outline::parse:
        "  a" => format!("1:3: {UNINVITED}"),
        "a\n\n # b\n   c" => format!("4:4: {UNINVITED}"),
        "topic a:\n  b\n   c" => format!("3:4: {UNINVITED}"),
        "topic a:\n    b\n  c" => format!("3:3: {misaligned}"),
        "topic a:\n  topic b:\n      c\n    d" => format!("4:5: {misaligned}"),
        "topic a:\n\tb\n        c" => format!("3:9: {tabs}"),
        "topic a:\n\tb\n    c" => format!("3:5: {tabs}"),
        "topic a:\n  topic b:\n\tc" => format!("3:2: {tabs}"),
    }
}

#[test]
fn no_message_names_a_token_without_text() {
    check! { outline::parse:
        "topic a:\nb" => "2:1: expected an indented block, found `b`",
        "topic a:\n\n" => "1:9: expected an indented block, found the end of the input",
        "topic a:\n topic b:\nc" => "3:1: expected an indented block, found a line that is indented less",
        "topic a: b" => "1:10: expected the end of the line, found `b`",
        "topic a # b\n  c" => "1:8: expected `:`, found the end of the line",
        "a = \n\nb" => "1:4: expected an expression, found the end of the line",
        "a = 1 2" => "1:7: expected `(`, `-`, `+` or the end of the line, found `2`",
        "topic 1:" => "1:7: expected a name, found `1`",
        "names:\n a\n 1" => "3:2: expected a name or the end of the block, found `1`",
        "a = (1 +\n\n" => "1:9: expected an expression, found the end of the input",
        "a = (1\nb = 2" => "2:1: expected `(`, `)`, `-` or `+`, found `b`",
        "a = 1)\nb" => "1:6: expected `(`, `-`, `+` or the end of the line, found `)`",
        "a\n  /* b\nc" => "2:3: this comment is never closed with `*/`",
        "a \\ b" => "1:3: expected `=`, `(`, `-`, `+` or the end of the line, found `\\`, which is not a token",
    }
}

#[test]
fn a_grammar_can_name_each_kind_of_token() {
    check! { notes::parse:
        "+ a b" => "1:5: expected `!` or a line break, found `b`",
        "+ a\nb" => "2:1: expected some details, found `b`",
        "a\nb" => "1:2: expected an equals sign, found a line break",
        "-\n" => "1:2: expected a remark, found the end of the input",
        "a = \"b\nc" => "1:5: this string is never closed with `\"`",
        "a = later" => "1:5: expected ```, Id, Long or a string, found `later`",
    }
}

#[test]
fn lines_inside_a_token_or_a_hole_do_not_count() {
    check! { notes::parse:
        "#!x\n+ a ; b\n  - c ; d\n  e = [[\nf]]\n  g = `\n${\nh\n   } `\nend" =>
            "Notes([Group(‹a› Details(Mark([]) [Remark(‹ c ; d›) Pair(Mark([]) ‹e› Long(‹[[\nf]]›)) \
             Pair(Mark([]) ‹g› Template([Text(‹\n›) Hole(Var(‹h›)) Text(‹ ›)]))]))])",
        "see = see ; a\n? see see" => "Notes([Pair(Mark([]) ‹see› Var(‹see›)) See(‹see›)])",
        "#!x\n ?see a" => "2:2: this line is indented, but no block starts here",
        "a = `b\nc = d" => "1:5: this string is never closed with ```",
    }
}

#[test]
fn tokens_without_text_extend_no_span() {
    let text = "\n# a\nif b: # c\n\n  topic d:\n    e  \n   # f\n\nelse: g \n\n";
    for (text, end) in [(text.to_owned(), "\n"), (format!("\u{feff}{text}"), "\r\n")] {
        let text = text.replace('\n', end);
        let tree = outline::parse(&text).unwrap();
        let expected = [
            "Outline if b: # c\n\n  topic d:\n    e  \n   # f\n\nelse: g",
            "If if b: # c\n\n  topic d:\n    e  \n   # f\n\nelse: g",
            "Var b",
            "Block topic d:\n    e",
            "Topic topic d:\n    e",
            "Say e",
            "Var e",
            "Inline g",
            "Var g",
        ];
        assert_eq!(
            extents(tree.node(tree.root()), &text),
            expected.map(|it| it.replace('\n', end))
        );
        let comments: Vec<_> = tree.comments().iter().map(|it| &text[it.range()]).collect();
        assert_eq!(comments, ["# a", "# c", "# f"]);
    }
}

#[test]
fn an_empty_node_lies_within_its_parent() {
    let text = "+ a \n  b = c\nend\n\nd = e";
    let tree = notes::parse(text).unwrap();
    assert_eq!(
        extents(tree.node(tree.root()), text)[2..],
        [
            "Details  \n  b = c",
            "Mark at 3",
            "Pair b = c",
            "Mark at 7",
            "Var c",
            "Pair d = e",
            "Mark at 18",
            "Var e"
        ]
    );
}

/// Only linear code finishes these.
#[test]
fn deep_and_long_texts_parse() {
    let deep: String = (0..1500).map(|it| format!("{:it$}topic a:\n", "")).collect();
    let deep = format!("{deep}{:1500}b\n", "");
    let round = format!("{}a{}", "(\n".repeat(50_000), "\n  )".repeat(50_000));
    let blank = format!("topic a:\r\n{}  b", " # c\r\n\r\n".repeat(50_000));
    let long = "topic a:\n  b\n".repeat(20_000);
    for (text, nodes) in [(deep, 1503), (round, 3), (blank, 4), (long, 60_001)] {
        let tree = outline::parse(&text).unwrap();
        assert_eq!(tree.node(tree.root()).descendants().count(), nodes);
        let line = text.lines().count() + 1 + usize::from(text.ends_with('\n'));
        let error = outline::parse(&(text + "\nc =")).unwrap_err();
        let expected = format!("{line}:4: expected an expression, found the end of the input");
        assert_eq!(first(&error), expected);
    }
}
