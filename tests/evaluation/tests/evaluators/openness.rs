//! Sorts without productions, `diagnostics += …`, and children read through `attrs`.

use super::open::{Builder, ItemView, PairView, TopView, parse};
use agc_runtime::{List, Span};

#[test]
fn a_sort_without_productions_is_always_left_out() {
    let tree = parse("(1 2) (3 4)").unwrap();
    assert_eq!(*tree.attrs().total(tree.root()), 4);
    assert_eq!(tree.print(tree.root()).to_string(), "(1 2) (3 4)");
    let error = parse("with").unwrap_err().to_string();
    assert_eq!(error.trim_end(), "1:1: expected `(` or the end of the input, found `with`");
}

#[test]
fn a_ready_made_diagnostic_joins_the_others() {
    let tree = parse("(1 2) (3 10) (11 11)").unwrap();
    let attrs = tree.attrs();
    let found = attrs.diagnostics(tree.root());
    let shown: Vec<_> = found.iter().map(|it| (it.span.start, &*it.message)).collect();
    assert_eq!(shown, [(9, "10 is above 9"), (14, "11 is above 9"), (17, "a repeat")]);
    assert!(!found[2].is_error());
    assert_eq!(found[2].notes[0].span.map(|span| span.range()), Some(14..16));
}

#[test]
fn a_built_tree_reports_at_the_places_that_it_was_given() {
    let builder = Builder::with_text("one, twelve");
    let left = builder.make_at(Span::new(0, 3), ItemView::Item { nat: 1 });
    let right = builder.make_at(Span::new(5, 11), ItemView::Item { nat: 12 });
    let pairs = [builder.make(PairView::Pair { left, right })];
    let top = TopView::Top { extras: List::default(), last: None, pairs: (&pairs).into() };
    let tree = builder.finish(builder.make(top));
    let attrs = tree.attrs();
    let [found] = &attrs.diagnostics(tree.root())[..] else { panic!("one item is too large") };
    assert_eq!((&tree.text()[found.span.range()], &*found.message), ("twelve", "12 is above 9"));
}

#[test]
fn a_rebuilt_node_has_its_own_children_and_the_old_attributes() {
    let tree = parse("(1 2)").unwrap();
    assert_eq!(tree.attrs().seen(tree.root()), &[7, 100, 103]);
}
