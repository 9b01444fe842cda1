//! The errors and the trees that recovery gives.

use crate::{blocks, calls, generics, outline, statements, truths, verbatim};
use agc_runtime::{Diagnostic, Span};
use pretty_assertions::assert_eq;

const STAT: &str = "`while`, `if`, `repeat`, `turn`";

fn position(text: &str, span: Span) -> String {
    let before = &text[..span.start as usize];
    let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
    format!("{}:{column}", before.matches('\n').count() + 1)
}

/// Each error, and each of its labels.
fn lines(text: &str, errors: &[Diagnostic]) -> Vec<String> {
    let mut lines = Vec::new();
    for error in errors {
        lines.push(format!("{}: {error}", position(text, error.span)));
        let labels = error.notes.iter().filter_map(|it| Some((it.span?, &it.message)));
        lines.extend(labels.map(|(span, it)| format!("  {}: {it}", position(text, span))));
    }
    lines
}

/// The tree of a text on one line, and its errors.
macro_rules! recovered {
    ($grammar:ident, $text:expr) => {{
        let text: &str = $text;
        let agc_runtime::Recovered { tree, errors } = $grammar::recover(text);
        assert_eq!($grammar::parse(text).unwrap_err().diagnostics(), errors);
        let printed = tree.print(tree.root()).to_string();
        (printed.split_whitespace().collect::<Vec<_>>().join(" "), lines(text, &errors))
    }};
}

#[test]
fn an_error_does_not_hide_one_a_few_tokens_later() {
    for distance in 1..8 {
        let between = "a = b\n".repeat(distance);
        let text = format!("while a do\n  x = = y\nend\n{between}end\nh = i");
        assert_eq!(
            recovered!(blocks, &text).1,
            [
                "2:7: expected `function` or Id, found `=`".to_owned(),
                format!(
                    "{}:1: expected {STAT}, Id or the end of the input, found `end`",
                    distance + 4
                ),
            ]
        );
    }
}

#[test]
fn a_missing_closer_is_one_error_whatever_follows() {
    for count in [0, 10, 100, 3000] {
        for inner in ["f(function\n  x = y\n)\n", "f(function x = y )\n"] {
            let text = inner.to_owned() + &"a = b\n".repeat(count);
            let (tree, errors) = recovered!(blocks, &text);
            assert!(tree.starts_with("f( function x = y end )"), "{tree}");
            assert!(errors[0].ends_with("found `)`"), "{errors:?}");
            assert_eq!(errors[1], "  1:3: this `function` has no `end`");
            assert_eq!(errors.iter().filter(|it| !it.starts_with(' ')).count(), 1);
        }
    }
}

#[test]
fn indentation_tells_which_opener_lacks_its_closer() {
    let text = "while a do\n  while b do\n    x = y\nend\nc = d\ne = f\n";
    let (tree, errors) = recovered!(blocks, text);
    assert_eq!(tree, "while a do while b do x = y end end c = d e = f");
    assert_eq!(
        errors,
        [
            "6:6: expected `while`, `end`, `if`, `repeat`, `turn` or Id, found the end of the input",
            "  2:3: this `while` has no `end`",
            "  3:10: by the indentation, `end` belongs here",
        ]
    );
    assert_eq!(recovered!(blocks, &text.replace('\n', "\r\n")).1, errors);
}

#[test]
fn the_opener_is_found_in_any_layout() {
    let filler = "  p = q\n".repeat(2000);
    for (text, opener, start) in [
        ("if a then x = y\nb = c\nif d then\n  e = f\nend", "1:1", "if a then x = y end b"),
        ("if a then\n  b = c\nelse\n  d = e\nf = g", "1:1", "if a then b = c else d = e end f"),
        (
            "while a do\nb = c\nend\nif d then\n\te = f\ng = h",
            "4:1",
            "while a do b = c end if d then e = f end",
        ),
        ("while a do while b do c = d end", "1:1", "while a do while b do c = d end end"),
        (
            &format!("while a do\n{filler}  if b then\n    c = d\n{filler}end"),
            "2002:3",
            "while a do p",
        ),
        (
            "repeat 2 {\n  repeat 3 {\n    a = b\n  c = d\n}",
            "2:12",
            "repeat 2 { repeat 3 { a = b } c",
        ),
    ] {
        let (tree, errors) = recovered!(blocks, text);
        assert!(errors[1].starts_with(&format!("  {opener}: this `")), "{errors:?} for {text}");
        assert!(errors[2..].iter().all(|it| it.contains("belongs here")), "{errors:?}");
        assert!(
            tree.replace('{', " { ").replace('}', " } ").replace("  ", " ").starts_with(start),
            "{tree}"
        );
    }
}

#[test]
fn several_missing_closers_are_one_error_with_several_labels() {
    let (tree, errors) = recovered!(blocks, "while a do\n  f(function\n    x =");
    assert_eq!(tree, "while a do f( function x = missing end ) end");
    assert_eq!(
        errors,
        [
            "3:8: expected `function` or Id, found the end of the input",
            "  2:5: this `function` has no `end`",
            "  2:4: this `(` has no `)`",
            "  1:1: this `while` has no `end`",
        ]
    );
}

#[test]
fn repairs_are_local() {
    for (text, tree) in [
        ("x = ; y = 2;", "x = missing; y = 2;"),
        ("x = 1 + + 2; y = 2;", "x = 1 + 2; y = 2;"),
        ("x = 1\ny = 2;", "x = 1; y = 2;"),
        ("whle (a) x = 1; y = 2;", "while (a) x = 1; y = 2;"),
        ("x = 256; y = 2;", "x = 1; y = 2;"),
        ("x = (a +\nprint 2;", "x = a + missing; print 2;"),
        ("x = 1; ) ) /* kept */ ) y = 2;", "x = 1; /* kept */ y = 2;"),
        ("x = 1; y = /* open", "x = 1; y = missing;"),
        (")", ""),
    ] {
        assert_eq!(recovered!(statements, text).0, tree, "for {text}");
    }
}

#[test]
fn repairs_work_with_indentation_contexts_and_closers() {
    let one = |(tree, errors): (String, Vec<String>)| {
        assert_eq!(errors.iter().filter(|it| !it.starts_with(' ')).count(), 1, "{errors:?}");
        tree
    };
    assert_eq!(one(recovered!(outline, "topic a\n  b = 1\nc = 2\n")), "topic a: b = 1 c = 2");
    assert_eq!(one(recovered!(outline, "a = f(1\nb = 2\nc = 3\n")), "a = f(1) b = 2 c = 3");
    assert_eq!(one(recovered!(outline, "a = 1\n  b = 2\nc = 3\n")), "a = 1 b = 2 c = 3");
    assert_eq!(
        one(recovered!(outline, "topic a:\n    b = 1\n  c = 2\nd")),
        "topic a: b = 1 c = 2 d"
    );
    assert_eq!(one(recovered!(generics, "let a = \"x${}y\"; b;")), "let a = \"x${missing}y\"; b;");
    assert_eq!(one(recovered!(verbatim, "a = b c = [==[ open ]]")), "a = b c = missing");
}

#[test]
fn a_missing_value_is_no_missing_closer() {
    let errors = recovered!(truths, "c =\nd = true").1;
    assert_eq!(errors, ["2:1: expected `true` or `false`, found `d`"]);
}

#[test]
fn a_string_of_one_line_ends_with_its_line_also_in_brackets() {
    let (tree, errors) = recovered!(calls, "p(\"a)\np(b)\np(\"x\")\n");
    assert_eq!(errors, ["1:3: this string is never closed with `\"`"]);
    assert_eq!(tree, "p(a) p(b) p(\"x\")");
    assert!(calls::parse("p(\n\"a{\nb\n}\"\n,\n\"c\"\n)").is_ok());
}

#[test]
fn white_space_that_only_looks_like_indentation_is_refused() {
    let (_, errors) = recovered!(calls, "do\n  a\n\u{a0}\u{a0}b\nc");
    assert_eq!(errors, ["3:3: this line is indented with a character that is no space or tab"]);
}

#[test]
fn an_angle_bracket_is_a_closer_too() {
    let (_, errors) = recovered!(generics, "let a: L<L<T> = 1;");
    assert_eq!(errors[1..], ["  1:9: this `<` has no `>`"]);
}

/// The damaged nodes of a text, each with its own text.
fn damaged(text: &str) -> Vec<String> {
    let tree = statements::recover(text).tree;
    let is_damaged = |node: &agc_runtime::Node| {
        node.cast::<statements::ProgramId>().is_some_and(|it| tree.is_damaged(it))
            || node.cast::<statements::StatId>().is_some_and(|it| tree.is_damaged(it))
            || node.cast::<statements::ExpId>().is_some_and(|it| tree.is_damaged(it))
    };
    let nodes = tree.node(tree.root()).descendants().filter(is_damaged);
    nodes.map(|it| format!("{} `{}`", it.production(), &text[it.span().range()])).collect()
}

#[test]
fn only_the_innermost_node_of_a_repair_and_what_it_made_up_are_damaged() {
    assert_eq!(damaged("{ x = 1; }"), [""; 0]);
    assert_eq!(damaged("{ x = 1 * (a + ); y = 2; }"), ["Add `a +`", "Var ``"]);
    assert_eq!(damaged("{ x = 1\ny = 2; }"), ["Assign `x = 1`"]);
    assert_eq!(damaged("{ x = 1 + + 2; y = 2; }"), ["Add `1 + + 2`"]);
    assert_eq!(damaged("{ x = 1; ) y = 2; } z = 3;"), ["Block `{ x = 1; ) y = 2; }`"]);
    assert_eq!(damaged("x = ! }; y = 2;"), ["Negate `! }`", "Var `}`"]);
    assert_eq!(damaged("x = 1; )"), ["Program `x = 1;`"]);
}

#[test]
fn a_made_up_token_has_a_value() {
    let (tree, errors) = recovered!(blocks, "repeat { a = b }\nrepeat 0 { }");
    assert_eq!(tree.replace(' ', ""), "repeat1{a=b}repeat1{}");
    assert_eq!(
        errors,
        [
            "1:8: expected Count, found `{`",
            "2:8: `0` is not a valid Count: number would be zero for non-zero type"
        ]
    );
}

#[test]
fn a_token_whose_value_cannot_be_guessed_is_not_made_up() {
    for (text, error) in [
        ("a = b turn c @maybe d = e f = g", "1:14: `@maybe` is not a valid Switch"),
        ("a = b turn c\nd = e f = g", "2:1: expected Switch, found `d`"),
        ("a = b f = g turn c", "1:19: expected Switch, found the end of the input"),
    ] {
        let agc_runtime::Recovered { tree, errors } = blocks::recover(text);
        let (errors, printed) = (lines(text, &errors), tree.print(tree.root()).to_string());
        assert!(errors.len() == 1 && errors[0].starts_with(error), "{errors:?}");
        assert!(printed.starts_with("a = b") && printed.contains("f = g"), "{printed}");
        assert!(!printed.contains('@'), "{printed}");
    }
}

#[test]
fn past_the_limit_on_errors_the_rest_is_skipped() {
    for line in ["x = 1 + ; y = 2;\n", "x = 1 + 256; y = 2;\n"] {
        let (tree, errors) = recovered!(statements, &line.repeat(500));
        assert_eq!(tree.matches("y = 2;").count(), 100);
        assert_eq!(
            errors[100..],
            ["101:9: too many syntax errors; those from here on are not shown"]
        );
    }
}

#[test]
fn any_depth_is_closed_on_a_small_stack() {
    let work = || {
        let text = format!("{}x = {}", "{".repeat(50_000), "(!".repeat(50_000));
        let agc_runtime::Recovered { tree, errors } = statements::recover(&text);
        assert_eq!(errors.len(), 1);
        assert_eq!(errors[0].span.start as usize, text.len());
        assert_eq!(tree.node(tree.root()).descendants().count(), 100_003);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}
