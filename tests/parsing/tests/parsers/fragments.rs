//! Further start sorts.

use crate::outline::{self, ItemView, OutlineView};
use crate::terms::{check, term};
use crate::{choices, notes};
use agc_runtime::Span;
use pretty_assertions::assert_eq;

#[test]
fn each_start_sort_reads_its_own_texts() {
    check! { outline::parse_exp:
        "a - f(\n1) # b\n\n" => "Sum(Var(‹a›) ‹-› Call(Var(‹f›) [Nat(‹1›)]))",
        "" => "1:1: expected an expression, found the end of the input",
        "a = 1" => "1:3: expected `(`, `-`, `+` or the end of the input, found `=`",
        "a\nb" => "1:2: expected `(`, `-`, `+` or the end of the input, found the end of the line",
    }
    check! { notes::parse_value: "` ${see}`" => "Template([Text(‹ ›) Hole(Var(‹see›))])" }
}

#[test]
fn a_name_that_is_taken_gets_a_number() {
    check! { choices::parse_with2: "with a" => "With(‹a›)" }
    check! { choices::parse_fragment: "fragment return a" => "Fragment(One(‹Return› ‹a›))" }
}

#[test]
fn a_fragment_has_its_text_spans_and_comments() {
    let fragment = outline::parse_exp("(a +  1) # b").unwrap();
    assert_eq!(&fragment.text()[fragment.span(fragment.root()).range()], "a +  1");
    assert_eq!(fragment.comments(), [Span::new(9, 12)]);
    assert_eq!(fragment.print(fragment.root()).without_comments().to_string(), "a + 1");
}

#[test]
fn a_copy_becomes_part_of_a_whole_tree() {
    let (builder, span) = (outline::Builder::with_text("abcdef"), Span::new(2, 4));
    let items = ["not [007; a]", "b"].map(|text| {
        let exp = outline::parse_exp(text).unwrap().copy_to(&builder, span);
        builder.make(ItemView::Say { exp })
    });
    let tree = builder.finish(builder.make(OutlineView::Outline { items: (&items).into() }));
    let root = tree.node(tree.root());
    assert_eq!(
        term(root),
        "Outline([Say(Unary(‹not› List([Nat(‹007›) Var(‹a›)]))) Say(Var(‹b›))])"
    );
    assert!(root.descendants().filter(|it| it.sort() == "Exp").all(|it| it.span() == span));
}
