//! The notation for attributes, and the Rust API.

use super::notation::{self, ExpView, ProgramView, StatId, StatView, Tree};
use super::{embedded, names, orders, shadows, terms};

const PROGRAM: &str = "let a = (1, b, twice 2); { let ! c; let d = e; }";

fn stats(tree: &Tree) -> Vec<StatId> {
    let ProgramView::Program { stats } = tree.view(tree.root());
    stats.iter().collect()
}

#[test]
fn inputs_overrides_folds_and_chains_reach_the_results() {
    let tree = notation::parse(PROGRAM).unwrap();
    let (attrs, root) = (tree.attrs(10, "lets"), tree.root());
    assert_eq!((*attrs.total(root), *attrs.size(root)), (50, 11));
    assert_eq!(attrs.label(root), "13 lets");
}

#[test]
fn public_attributes_are_readable_at_every_node() {
    let tree = notation::parse(PROGRAM).unwrap();
    let (attrs, stats) = (tree.attrs(1, ""), stats(&tree));
    let StatView::Let { init: Some(sum), .. } = tree.view(stats[0]) else { panic!("no let") };
    let ExpView::Sum { terms } = tree.view(sum) else { panic!("no sum") };
    let seen: Vec<_> = terms.iter().map(|it| (*attrs.position(it), *attrs.kind(it))).collect();
    assert_eq!(seen, [(0, "leaf"), (1, "leaf"), (2, "other")]);
    assert_eq!((*attrs.position(sum), *attrs.kind(stats[0])), (7, false));
    assert_eq!((*attrs.initial(stats[0]), *attrs.initial(stats[1])), (Some(5), None));
    assert_eq!((*attrs.number_in(stats[1]), *attrs.number_out(stats[1])), (11, 13));
    assert_eq!((tree.span(sum).start, tree.span(sum).end), (8, 23));
}

#[test]
fn contributions_go_in_order_to_the_nearest_collector() {
    let tree = notation::parse(PROGRAM).unwrap();
    let (attrs, stats) = (tree.attrs(1, ""), stats(&tree));
    assert_eq!(attrs.names(tree.root()), &["(", "b", ")", "a", "c", "e", "d"]);
    assert_eq!(attrs.inside(stats[0]), &["b"]);
    assert!(attrs.inside(stats[1]).is_empty());
}

#[test]
fn diagnostics_are_sorted_by_position_and_then_by_contribution() {
    let tree = notation::parse(PROGRAM).unwrap();
    let attrs = tree.attrs(1, "");
    let all = attrs.diagnostics(tree.root()).iter();
    let all: Vec<_> = all.map(|it| format!("{} {} {it}", it.span.start, it.severity)).collect();
    let expected = [
        "12 warning third",
        "15 warning term 2 of 3",
        "33 error `c` has no value",
        "44 warning first",
        "44 error second",
        "44 warning third",
    ];
    assert_eq!(all, expected);
}

#[test]
fn threads_share_a_tree() {
    let tree = notation::parse(PROGRAM).unwrap();
    let total = std::thread::scope(|scope| {
        scope.spawn(|| *tree.attrs(2, "").total(tree.root())).join().unwrap()
    });
    assert_eq!(total, 10);
    assert_eq!(std::thread::spawn(move || stats(&tree).len()).join().unwrap(), 2);
}

#[test]
fn a_built_tree_may_use_a_node_twice() {
    use terms::{TopView, TyView};
    let builder = terms::Builder::new();
    let unit = builder.make(TyView::Unit);
    let pair = builder.make(TyView::Tuple { parts: (&[unit, unit]).into() });
    let ty = builder.make(TyView::Fun { from: pair, to: unit });
    let tree = builder.finish(builder.make(TopView::Top { ty }));
    assert_eq!(tree.attrs().text(tree.root()), "(()*() -> ())");
}

#[test]
fn each_context_gets_its_own_order() {
    let cases = [("forward w.", 92), ("backward w.", 101), ("crossed l", 605), ("crossed r", 708)];
    for (text, expected) in cases {
        let tree = orders::parse(text).unwrap();
        assert_eq!(*tree.attrs().out(tree.root()), expected, "{text}");
    }
}

#[test]
fn a_chain_reaches_every_visit_of_a_list() {
    let tree = orders::parse("row c c c").unwrap();
    assert_eq!(*tree.attrs().out(tree.root()), 3 * 700 + 1 + 2 + 4);
}

#[test]
fn embedded_rust_is_left_as_written() {
    let tree = embedded::parse("ab xyz").unwrap();
    let (attrs, root) = (tree.attrs(), tree.root());
    assert_eq!(attrs.literals(root), &["}; left.size", "};'\"", "\" }; ", "one\n    two §", "x"]);
    assert_eq!(attrs.hidden(root), &[2, 7, 6, 2, 1]);
    assert_eq!(attrs.formatted(root), "  xyz|{name}|[2, 2]|2");
}

#[test]
fn no_name_is_reserved() {
    let tree = names::parse("some a b c ok 7 attrs").unwrap();
    let (attrs, root) = (tree.attrs(), tree.root());
    assert_eq!((*attrs.r#type(root), attrs.r#else(root, 1, 2, 3, 4)), (110, 17));
    assert_eq!(attrs.r#loop(root), &[7]);
}

#[test]
fn items_may_hide_the_prelude_and_the_generated_names() {
    let tree: shadows::Tree = shadows::parse("ab c, (de f); g,; 4 5").unwrap();
    let (attrs, root) = (tree.attrs(10), tree.root());
    assert_eq!((*attrs.sum(root), *attrs.span(root)), (34, 11));
    assert_eq!(attrs.all(root), &[4, 5]);
}
