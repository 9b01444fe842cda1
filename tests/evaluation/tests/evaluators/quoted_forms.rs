//! Attributes, rules and quotations with indentation, contextual tokens, closers and choices.

use super::{blocks, holes, long};
use agc_runtime::Diagnostic;
use agc_runtime::strategy::once_top_down;

/// Checks that the first use of some rules on each text gives the tree of another, and prints as a
/// text with that tree.
macro_rules! assert_gives {
    ($grammar:ident . $rules:ident $arguments:tt: $($text:expr => $expected:expr),+ $(,)?) => {
        for (text, expected) in [$(($text, $expected)),+] {
            let new = rewritten!($grammar.$rules $arguments, text);
            let new = new.unwrap_or_else(|report| panic!("{text:?} gives: {}", report.message));
            let printed = new.print(new.root()).to_string();
            for other in [expected, &printed] {
                let other = $grammar::parse(other).unwrap_or_else(|it| panic!("{other:?}: {it}"));
                assert!(
                    new.node(new.root()).is_like(other.node(other.root())),
                    "{text:?} gives {printed:?}, not {expected:?}"
                );
            }
        }
    };
}

macro_rules! rewritten {
    ($grammar:ident . $rules:ident ($($argument:expr),*), $text:expr) => {{
        let tree = $grammar::parse($text).unwrap();
        let attrs = tree.attrs();
        attrs.rewrite(once_top_down(|node| attrs.$rules(node $(, $argument)*)))
    }};
}

fn shown(text: &str, reports: &[Diagnostic]) -> Vec<String> {
    let show =
        |it: &Diagnostic| format!("{} {}: {}", it.span.start, &text[it.span.range()], it.message);
    reports.iter().map(show).collect()
}

#[test]
fn equations_read_a_choice_and_its_span() {
    let text = "topic a:\r\n  1 + 2 - -4\r\n  not 3\r\n5 -  0";
    let tree = blocks::parse(text).unwrap();
    let attrs = tree.attrs();
    assert_eq!(*attrs.values(tree.root()), [7, 0, 5]);
    assert_eq!(
        shown(text, attrs.diagnostics(tree.root())),
        ["26 not: `not` needs a truth value", "35 -: this `-` does nothing"]
    );
}

#[test]
fn a_keyword_in_another_case_has_its_own_span_and_the_spelling_of_the_grammar() {
    let text = "Break\r\n CONTINUE";
    let tree = long::parse(text).unwrap();
    let attrs = tree.attrs();
    assert_eq!(*attrs.words(tree.root()), ["break", "continue"]);
    assert_eq!(shown(text, attrs.diagnostics(tree.root())), ["8 CONTINUE: no loop to continue"]);
}

#[test]
fn a_quoted_block_is_a_computed_child() {
    let tree = blocks::parse("a = 2 - 0").unwrap();
    let attrs = tree.attrs();
    assert_eq!(*attrs.quoted(tree.root()), [3]);
}

#[test]
fn depth_in_a_quotation_counts_from_its_first_line() {
    assert_gives! { blocks.flatten():
        "topic a:\n topic b:\n  c\n  topic d:\n   e\nf" => "topic a:\n c\n topic d:\n  e\nf",
        "topic a:\n if b:\n  c\nd" => "if b:\n c\nd",
    }
    assert_gives! { blocks.branches():
        "if not a: b\nelse:\n c\n d" => "if a:\n c\n d\nelse: b",
        "if 1:\n a\n if b: c\n d" => "topic taken:\n if b: c\n d\n a",
        "if 1:\n a" => "topic taken:\n a",
        "if a: b" => "if a:\n b\nelse:\n topic none:\n  [0, 1]\n done = 1",
    }
}

#[test]
fn a_run_stands_for_whole_lines() {
    assert_gives! { blocks.names():
        "names:\n a\n b\n c\n a" => "names:\n b\n c\n a\n end",
        "names:\n a\n a" => "names:\n a\n end",
        "names:\n a\n b" => "topic all:\n names:\n  a\n  b\n 0",
    }
    assert_gives! { blocks.halves():
        "a\ntopic b:\n c\nstop\nd" => "d\na\ntopic b:\n c",
        "stop" => "",
    }
}

#[test]
fn a_sort_that_starts_with_a_deeper_line_can_be_quoted() {
    assert_gives! { blocks.suites():
        "if a:\n b" => "if a: b",
        "if a:\n b = 1\n c" => "if a:\n c\n b = 1",
        "if a: b" => "if a:\n b",
    }
}

#[test]
fn a_choice_is_matched_bound_and_spliced() {
    assert_gives! { blocks.signs():
        "a - -b" => "a + b",
        "a - not b" => "not b - a",
        "not not a" => "a",
        "a - 0" => "a",
        "[a, b]" => "a + not b",
        "f(a)" => "[f, a]",
    }
    assert_gives! { blocks.sign("not"): "-a" => "not a" }
    let report = rewritten!(blocks.sign("+"), "b = -a").unwrap_err();
    assert_eq!(shown("b = -a", &[report]), [r#"4 -a: `+` is not a valid ("-" | "not")"#]);
}

#[test]
fn contextual_tokens_are_read_as_in_an_input() {
    assert_gives! { holes.types():
        "let a: Grid<B<C>> = b;" => "let a: List<List<B<C>>> = b;",
        "let a: List<List<Bit> > = b;" => "let a: Bits = b;",
    }
    assert_gives! { holes.stats():
        "let a: A<B<C>> = b * c;" => "let a = b * c >> 1;",
        "import as;" => "import as as as;",
    }
    assert_gives! { holes.slashes():
        "a / 1 / 2;" => "a / / b / / 3;",
        "/x/;" => "/y/;",
        "a * b;" => "a / b / a;",
    }
}

#[test]
fn the_text_of_a_quoted_string_keeps_its_spaces() {
    assert_gives! { holes.strings():
        r#""${ a }";"# => "a;",
        r#""a ${b}" * " c";"# => r#""a ${b} c";"#,
        r#""yes ${a}b";"# => "1;",
        "a << 1;" => r#"" // ${a} = ${"${1}."}";"#,
    }
    assert_gives! { holes.text(" // "): r#""a";"# => r#"" // ";"# }
    let report = rewritten!(holes.text("b\"c"), r#""a";"#).unwrap_err();
    assert_eq!(shown(r#""a";"#, &[report]), [r#"1 a: `b\"c` is not a valid Text"#]);
}

#[test]
fn a_quotation_has_closers_and_obeys_never() {
    assert_gives! { long.strings():
        "a = [=[ ]] $]=] or b" => "a = r#\"\"\"# and b",
        "a = #r\"b\"" => "a = <<A\n $\nA and r\"b\"",
    }
    assert_gives! { long.chunks():
        "a = b(f)()" => "a = b; (f)()",
        "break a() b()" => "a() b() continue",
    }
    assert_gives! { long.long("[=[]]]=]"): "a = [[]]" => "a = [=[]]]=]" }
    for text in ["[[", "[[]] ]]", "r\"\""] {
        let report = rewritten!(long.long(text), "a = [[]]").unwrap_err();
        let expected = format!("4 [[]]: `{}` is not a valid Long", text.escape_debug());
        assert_eq!(shown("a = [[]]", &[report]), [expected]);
    }
}

#[test]
fn a_loose_prefix_choice_needs_no_brackets_on_the_right() {
    let new = rewritten!(long.strings(), "a = #b").unwrap();
    assert_eq!(new.print(new.root()).to_string().trim_end(), "a = b and not b");
}
