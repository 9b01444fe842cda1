//! The forms for a formatter: what it keeps of its input, and how it breaks long lines.

use crate::tricky::{script, spaced};
use crate::{Syntax, format, lays_out, printed};
use agc_runtime::internal::parse;
use fastrand::Rng;
use pretty_assertions::assert_eq;

#[track_caller]
fn script(text: &str, width: usize, expected: &str) {
    lays_out::<script::Concrete>(text, width, expected);
}

/// For what only a parsed tree keeps.
#[track_caller]
fn formats<G: Syntax>(text: &str, expected: &str) {
    for input in [text, expected, &format!("\u{feff}{}", text.replace('\n', "\r\n"))] {
        assert_eq!(format::<G>(input, 40), expected, "input: {input:?}");
    }
}

#[test]
fn blank_lines_between_items_are_kept_and_several_become_one() {
    script(
        "\n\ndo a\n\n \n\ndo b do c\n\nif d then\n\n do e\n\n do f\n\nend\n\n",
        40,
        "do a\n\ndo b\ndo c\n\nif d then\n  do e\n\n  do f\nend\n",
    );
    script("do {\na,\n\n(b + c) * d}", 40, "do {\n  a,\n\n  (b + c) * d,\n}\n");
    script("do f(a,\n\nb)", 40, "do f(a, b)\n");
    script("do f(aaa,\n\nbbb)", 12, "do f(\n  aaa,\n\n  bbb\n)\n");
    script("do a\n\n;do b", 40, "do a;\n\ndo b\n");
    script("do a\n\n/* c */ do b // d\n\n\ndo e", 40, "do a\n\n/* c */ do b // d\n\ndo e\n");
    script(
        "if a then\n\n// c\n\ndo b\n\n// d\n\nend",
        40,
        "if a then\n  // c\n\n  do b\n\n  // d\nend\n",
    );
    lays_out::<spaced::Concrete>("if a:\n\n b\n\n\n c\n\nd\n", 40, "if a:\n    b\n\n    c\n\nd\n");
}

#[test]
fn any_blank_line_between_statements_is_kept() {
    let mut random = Rng::with_seed(5);
    let statements =
        ["do f(a)", "let a = fn() do b end", "if a then do b end", "use a, b", "do {\na}"];
    for _ in 0..200 {
        let (mut text, mut expected) = (String::new(), String::new());
        for number in 0..random.usize(1..6) {
            let statement = statements[random.usize(..statements.len())];
            let gap = [" ", "\n", "\n\n", "\n \t\n\n  "][random.usize(..4)];
            text.extend([gap, statement]);
            expected.extend((number > 0 && gap.matches('\n').count() > 1).then_some("\n"));
            expected += &format::<script::Concrete>(statement, 40);
        }
        assert_eq!(format::<script::Concrete>(&text, 40), expected, "input: {text:?}");
    }
}

#[test]
fn brackets_are_kept() {
    formats::<script::Concrete>("do (a)+((b*c))+f((d),e)", "do (a) + ((b * c)) + f((d), e)\n");
    formats::<script::Concrete>("do ( /* a */ b /* c */ )", "do (/* a */ b /* c */)\n");
    formats::<spaced::Concrete>(
        "(aaaaaaaaaaaaaaa+bbbbbbbbbbbbbbb+ccccccccccccccc)\n",
        "(\n    aaaaaaaaaaaaaaa\n        + bbbbbbbbbbbbbbb\n        + ccccccccccccccc\n)\n",
    );
}

#[test]
fn any_brackets_are_kept() {
    fn expression(random: &mut Rng, depth: usize) -> String {
        let [left, right] = [(); 2]
            .map(|()| if depth == 0 { "a".to_owned() } else { expression(random, depth - 1) });
        match random.usize(..5) {
            0 | 1 => format!("({left})"),
            2 => format!("f({left}, {right})"),
            _ => format!("{left} {} {right}", ["+", "*", ".."][random.usize(..3)]),
        }
    }
    let mut random = Rng::with_seed(6);
    for _ in 0..300 {
        let text = format!("do {}\n", expression(&mut random, 4));
        assert_eq!(format::<script::Concrete>(&text, 1000), text);
    }
}

#[test]
fn a_rewritten_tree_keeps_blank_lines_and_brackets() {
    let tree = script::parse("do (a)\n\ndo (twice((b)))").unwrap();
    let attrs = tree.attrs();
    let tidy = attrs.rewrite(|root| attrs.tidy(root)).unwrap();
    assert_eq!(tidy.print(tidy.root()).to_string(), "do (a)\n\ndo ((b) + b)\n");
}

#[test]
fn a_call_hugs_a_function_a_table_and_a_long_token() {
    script("do f(x,fn() do y end)", 40, "do f(x, fn()\n  do y\nend)\n");
    script("do f(fn() do y end,x)", 40, "do f(fn()\n  do y\nend, x)\n");
    script("let a = b + f(g(fn() do y end))", 40, "let a = b + f(g(fn()\n  do y\nend))\n");
    script("do f(fn() do x end,fn() do y end)", 40, "do f(fn()\n  do x\nend, fn()\n  do y\nend)\n");
    script("do f(x,{aaaa,bbbb})", 16, "do f(x, {\n  aaaa,\n  bbbb,\n})\n");
    script("do f(x,[[a\n b]],y)", 12, "do f(x, [[a\n b]], y)\n");
    script("do f(x,fn() // c\nend)", 40, "do f(x, fn() // c\nend)\n");
    lays_out::<spaced::Concrete>(
        "if a:\n f(x,[aaaa,bbbb])\n",
        18,
        "if a:\n    f(x, [\n        aaaa,\n        bbbb,\n    ])\n",
    );
}

#[test]
fn nothing_is_hugged_where_that_does_not_fit() {
    script("do f(xxxxxxxx,fn() do y end)", 16, "do f(\n  xxxxxxxx,\n  fn()\n    do y\n  end\n)\n");
    script("do f({aaaa,bbbb},x)", 16, "do f(\n  {aaaa, bbbb},\n  x\n)\n");
    script("do {fn() do y end}", 40, "do {\n  fn()\n    do y\n  end,\n}\n");
    script("do f(fn() do y end,aaaa,bbbb)", 12, "do f(fn()\n  do y\nend, aaaa,\n  bbbb)\n");
}

#[test]
fn a_last_separator_stands_only_in_a_broken_list() {
    script("do {a,b,}", 40, "do {a, b}\n");
    script("do {aaa,{bb,c}}", 10, "do {\n  aaa,\n  {bb, c},\n}\n");
    script("do {aaa,{bb,cc}}", 10, "do {\n  aaa,\n  {\n    bb,\n    cc,\n  },\n}\n");
    script("do {a // c\n}", 40, "do {\n  a, // c\n}\n");
    script("do {\n}", 40, "do {}\n");
}

#[test]
fn a_break_of_the_input_is_kept_where_a_hint_says_so() {
    script("do {\na,b}", 40, "do {\n  a,\n  b,\n}\n");
    script("do {a,\nb}", 40, "do {a, b}\n");
}

#[test]
fn lines_are_filled() {
    script("use aa,bb,cc,dd,ee,ff,gg", 14, "use aa, bb,\n  cc, dd, ee,\n  ff, gg\n");
    script("let name = f(aa,bb)", 14, "let name =\n  f(aa, bb)\n");
    script("let name = f(aaaaa,bbbbb)", 14, "let name = f(\n  aaaaa,\n  bbbbb\n)\n");
}

#[test]
fn a_chain_breaks_at_each_link_or_at_none() {
    script("do items.map(f).take(n).all()", 26, "do items\n  .map(f)\n  .take(n)\n  .all()\n");
    script("do it.map(f).take(n).all()", 22, "do it.map(f)\n  .take(n)\n  .all()\n");
    script("do items.all.map(aaaa,bbbb)", 20, "do items.all.map(\n  aaaa,\n  bbbb\n)\n");
    script("do items.map(f).each(fn() do x end)", 30, "do items.map(f).each(fn()\n  do x\nend)\n");
    script("do aa+bb*cc-(dd+ee)", 16, "do aa\n  + bb * cc\n  - (dd + ee)\n");
    script("do aa..bb..cc..dd", 16, "do aa\n  .. bb\n  .. cc\n  .. dd\n");
    script("if aaaa+bbbb+cccc then end", 16, "if\n  aaaa\n  + bbbb\n  + cccc\nthen\nend\n");
}

#[test]
fn comments_switch_formatting_off_and_on() {
    formats::<script::Concrete>(
        "do  a // fmt: off\ndo { a,\n      b }\n // fmt: on\ndo  b\n// fmt: off\ndo  c",
        "do a // fmt: off\ndo { a,\n      b }\n // fmt: on\ndo b\n// fmt: off\ndo  c",
    );
    formats::<spaced::Concrete>(
        "if a:\n # off\n f( a,\n    b )\n if  c:\n  d\n # on\n f( e )\n",
        "if a:\n    # off\n    f( a,\n       b )\n    if  c:\n     d\n    # on\n    f(e)\n",
    );
}

#[test]
fn a_level_is_a_tab_or_any_number_of_spaces() {
    let tree =
        parse::<script::Concrete>("if a then /* b\n           c */ do f(aaaa,bb) end").unwrap();
    assert_eq!(
        printed(&tree).indent(8).tabs().width(30).to_string(),
        "if a then\n\t/* b\n\t c */ do f(\n\t\taaaa,\n\t\tbb\n\t)\nend\n"
    );
    let tree = parse::<spaced::Concrete>("if a:\n  b\n").unwrap();
    assert_eq!(printed(&tree).tabs().to_string(), "if a:\n\tb\n");
    assert_eq!(printed(&tree).indent(0).to_string(), "if a:\n b\n");
}

#[test]
fn no_depth_or_length_is_too_much() {
    let nest =
        |open: &str, close: &str| format!("do {}a{}", open.repeat(50_000), close.repeat(50_000));
    let shapes =
        [("f(fn() do ", " end)"), ("f(a, {", "})"), ("(", ")"), ("", ".b()"), ("a .. ", "")];
    for (open, close) in shapes {
        let text = format::<script::Concrete>(&nest(open, close), 80);
        assert!(format::<script::Concrete>(&text, 80) == text, "{open}{close}");
    }
}
