//! What the hints and the defaults look like.

use crate::{
    bipl, curly, format, fsml, hinted, json, operators, pico, read, statements, tight, wordy,
};
use pretty_assertions::assert_eq;

#[test]
fn hints_shape_the_text() {
    let text = "fn f(a,b,){use a::b;tags #a #b;show a/b,c;}fn g(){}";
    assert_eq!(
        format::<hinted::Concrete>(text, 80),
        "fn f(a, b) {\n    use a::b ;\n    tags #a #b;\n    show a/b, c;\n}\n\nfn g() { }\n"
    );
}

#[test]
fn a_group_breaks_once_it_passes_the_width() {
    let (flat, broken) = ("fn f(жжж, b) { }\n", "fn f(\n    жжж,\n    b\n) { }\n");
    assert_eq!(format::<hinted::Concrete>(flat, 16), flat);
    assert_eq!(format::<hinted::Concrete>(flat, 15), broken);
}

#[test]
fn glue_gives_way_where_tokens_would_fuse() {
    assert_eq!(
        format::<hinted::Concrete>("fn f(){show -(-a), a/(*b), (1).2, (a).2;}", 80),
        "fn f() {\n    show - -a, a/ *b, 1. 2, a.2;\n}\n"
    );
}

#[test]
fn nothing_is_added_that_the_grammar_does_not_skip() {
    let text = "a,(b:c),d\ne\n";
    assert_eq!(format::<tight::Concrete>(text, 1), text);
}

#[test]
fn a_grammar_without_hints_looks_decent() {
    let text = "a=!b;while(a<1){print a,b;{}}x=first*second+third*fourth+fifth;";
    assert_eq!(
        format::<statements::Concrete>(text, 24),
        "a = !b;\nwhile (a < 1) {\n  print a, b;\n  { }\n}\nx = first * second\n  + third * fourth\n  + fifth;"
    );
}

/// Checks that `expected` comes back from a copy of it on one line.
#[track_caller]
fn restores<G: crate::Syntax>(expected: &str, width: usize) {
    assert_eq!(format::<G>(&expected.replace('\n', " "), width), expected);
}

#[test]
fn a_list_in_brackets_breaks_inside_them() {
    let expected = r#"{
  "a": [1, 2],
  "b": [
    { "c": null },
    []
  ]
}"#;
    restores::<json::Concrete>(expected, 20);
}

#[test]
fn statements_get_lines_and_blocks_without_hints() {
    let expected = "\
use a::b;
struct P { x: Map<int, *char> }
fn f(a: int) -> int {
  for (;;) {
    if (a[i] < 3)
      i++;
    else if (b) {
      f(x).g(y);
    } else
      return a ? b : c;
  }
  switch (x) {
    case 1:
    case 2:
      a();
      b();
  }
  the_name_of_a_variable = the_function(
    a,
    b
  );
}";
    restores::<curly::Concrete>(expected, 40);
}

#[test]
fn keywords_enclose_blocks_as_braces_do() {
    let expected = "\
program p;
var a;
var b;
begin
  if a then
    skip
    skip
  else
    loop {
      var c;
      skip
      until c
    }
  end
  skip
end.";
    restores::<wordy::Concrete>(expected, 80);
}

#[test]
fn brackets_stay_only_where_precedence_needs_them() {
    for (text, expected) in [
        ("((a - b)) - (c - d)", "a - b - (c - d)"),
        ("(a ^ b) ^ (c ^ d)", "(a ^ b) ^ c ^ d"),
        ("(a < b) == (c + d)", "(a < b) == c + d"),
        ("(f x) (g y) (-z)", "f x (g y) (-z)"),
        ("-(a!) + (-a)!", "-a! + (-a)!"),
        ("a * (let x = b in c)", "a * let x = b in c"),
        ("(a * let x = b in c) + d", "a * (let x = b in c) + d"),
        ("(a ? b : c) ? (a ? b : c) : (a ? b : c)", "(a ? b : c) ? a ? b : c : a ? b : c"),
        ("if a then (if b then c) else (if d then e)", "if a then (if b then c) else if d then e"),
        (
            "match | a -> (match | b -> c) | d -> (e + f)",
            "match | a -> (match | b -> c) | d -> e + f",
        ),
        ("(match | a -> b) + c", "(match | a -> b) + c"),
    ] {
        assert_eq!(format::<operators::Concrete>(text, 80), expected);
    }
}

#[test]
fn braces_and_else_if_stay_on_the_line() {
    let text = "if(a){x=1;}else if(b)x=2;else{while(c)x=3;}";
    assert_eq!(
        format::<bipl::Concrete>(text, 80),
        "if (a) {\n  x = 1;\n} else if (b)\n  x = 2;\nelse {\n  while (c)\n    x = 3;\n}\n"
    );
}

#[test]
fn fsml_has_a_transition_per_line() {
    assert_eq!(
        format::<fsml::Concrete>("initial state a{go / act->b;stay;}state b{}", 80),
        "initial state a {\n  go/act -> b;\n  stay;\n}\nstate b { }\n"
    );
}

#[test]
#[ignore = "reads ../shared/corpus"]
fn the_corpus_keeps_its_layout() {
    let sample = read("../shared/corpus/fsml/sample.fsml");
    assert_eq!(format::<fsml::Concrete>(&sample.replace('\n', " "), 80), sample);
    let fac = read("../shared/corpus/pico/fac.pico").replace("od ;", "od;");
    assert_eq!(format::<pico::Concrete>(&fac.replace('\n', " "), 80).trim_end(), fac.trim_end());
}

#[test]
fn a_tree_a_million_deep_prints() {
    let text = "-".repeat(1_000_000) + "a";
    assert!(format::<operators::Concrete>(&text, 80) == text);
}

#[test]
fn the_text_of_a_deep_tree_is_linear_in_its_size() {
    let depth = 50_000;
    for text in [
        "{".repeat(depth) + &"}".repeat(depth),
        format!("x = {}a{};", "a - (".repeat(depth), ")".repeat(depth)),
        format!("x = a{};", " - a".repeat(depth)),
    ] {
        let printed = format::<statements::Concrete>(&text, 80);
        assert!(printed.lines().all(|line| line.len() - line.trim_start().len() <= 60));
        assert!(format::<statements::Concrete>(&printed, 80) == printed);
    }
}

#[test]
fn a_writer_gets_the_same_text_or_gives_its_error() {
    let tree = statements::parse(&"a = b;".repeat(20_000)).unwrap();
    let mut bytes = Vec::new();
    tree.print(tree.root()).write_to(&mut bytes).unwrap();
    assert!(bytes == tree.print(tree.root()).to_string().as_bytes());
    let error = tree.print(tree.root()).write_to(&mut &mut [0; 10][..]).unwrap_err();
    assert_eq!(error.kind(), std::io::ErrorKind::WriteZero);
}
