//! Named literals, and choices of them.

use crate::choices::{self, FormView};
use crate::terms::check;
use agc_runtime::{Element, Span};
use pretty_assertions::assert_eq;

#[test]
fn the_child_is_the_spelling_in_the_grammar() {
    check! { choices::parse:
        "RETURN a" => "One(‹Return› ‹a›)",
        "maybe a" => "Maybe([] ‹a› [])",
        "maybe not a!" => "Maybe(‹Not› ‹a› ‹!›)",
        "many + NOT + a" => "Many([‹+› ‹Not› ‹+›] ‹a›)",
        "apart not, + AND nOt and" => "Apart([‹Not› ‹+› ‹Not›])",
        "grouped left a <not>" => "Grouped(‹Left› ‹a› ‹Not›)",
        "grouped <+>" => "Grouped([] [] ‹+›)",
        "maybe + - a" => "1:9: expected Id, found `-`",
        "apart + +" => "1:9: expected `,`, `and` or the end of the input, found `+`",
        "grouped <->" => "1:10: expected `+` or `Not`, found `-`",
    }
}

#[test]
fn an_optional_choice_is_an_option_and_an_optional_literal_a_flag() {
    let tree = choices::parse("maybe - a").unwrap();
    let view = tree.view(tree.root());
    assert!(matches!(view, FormView::Maybe { sign: Some("-"), id: "a", loud: false }));
}

#[test]
fn a_respelt_literal_keeps_its_place() {
    let tree = choices::parse("many not\r\n+ NOT a").unwrap();
    let signs = tree.node(tree.root()).children().next().unwrap().elements();
    let spans = signs.map(|it| match it {
        Element::Token(_, span) => span,
        Element::Node(node) => panic!("{node:?} is no token"),
    });
    assert_eq!(spans.collect::<Vec<_>>(), [Span::new(5, 8), Span::new(10, 11), Span::new(12, 15)]);
}
