//! Inputs on which a simple lexer with closers, contextual tokens or indentation is quadratic.

use super::shapes::Shape;
use crate::lexing::{holes, indented, long};

agc_runtime::include_grammar!(late);

pub const SHAPES: &[Shape] = &[
    Shape {
        name: "unclosed openers",
        scale: 20,
        input: |n| "let a = [=[ text ]] ;\n".repeat(n),
        work: |text, _| {
            let error = long::parse(text).unwrap_err();
            assert_eq!(error.to_string(), "1:9: this string is never closed with `]=]`");
        },
    },
    Shape {
        name: "a long group, and near misses",
        scale: 100,
        input: |n| {
            let level = "=".repeat(n);
            let misses = format!("]{}]{level}=]{}", &level[1..], "]=".repeat(n)).repeat(3);
            format!("return [{level}[ {misses} ]{level}];")
        },
        work: |text, _| _ = long::parse(text).unwrap(),
    },
    Shape {
        name: "groups that match in many ways",
        scale: 100,
        input: |n| format!("<{0}> <{0} </{0}>", "a".repeat(n)),
        work: |text, _| assert_eq!(marks(text), 1),
    },
    Shape {
        name: "a contextual class, failing late",
        scale: 100,
        input: |n| "-".repeat(n),
        work: |text, n| assert_eq!(marks(text), n),
    },
    Shape {
        name: "nested strings with holes",
        scale: 20,
        input: |n| format!("return {}x{};", "\"a ${".repeat(n), "} b\"".repeat(n)),
        work: |text, _| _ = holes::parse(text).unwrap(),
    },
    Shape {
        name: "deep indentation",
        // The text has about n bytes.
        scale: 2000,
        input: |n| {
            let depth = (2 * n).isqrt();
            let heads = (0..depth).map(|it| " ".repeat(it) + "while a:\n");
            heads.chain([" ".repeat(depth) + "return a\nreturn b"]).collect()
        },
        work: |text, _| _ = indented::parse(text).unwrap(),
    },
    Shape {
        name: "lines in deep brackets",
        scale: 20,
        input: |n| format!("return {}x{}", "f(\n  ".repeat(n), "\n)".repeat(n)),
        work: |text, _| _ = indented::parse(text).unwrap(),
    },
    Shape {
        name: "blank lines and comment lines",
        scale: 20,
        input: |n| {
            let lines = ["\n", "  \r\n", " -- a\n", "(* b *) (* c\n*)\n"].map(|it| it.repeat(n));
            format!("while a:\n  return b {0}  return c {0}", lines.concat())
        },
        work: |text, n| assert_eq!(indented::parse(text).unwrap().comments().len(), 6 * n),
    },
];

fn marks(text: &str) -> usize {
    let tree = late::parse(text).unwrap();
    let late::LineView::Line { marks } = tree.view(tree.root());
    marks.len()
}
