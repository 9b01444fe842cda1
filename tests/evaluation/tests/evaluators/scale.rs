//! What values cost, and inputs of a million nodes on a test's thread of 2 MiB.

use super::{IS_PLANNED, calls, costs, graph, sharing};
use crate::counting::counted;

const MILLION: usize = 1_000_000;

#[test]
fn copies_and_threads_need_no_clone() {
    let tree = costs::parse("x ((x)) x (x)").unwrap();
    let (attrs, root) = (tree.attrs(), tree.root());
    assert_eq!(counted(|| *attrs.seen(root)), (4, 0));
    assert_eq!(counted(|| *attrs.threaded(root)), (4, 0));
    let (warnings, clones) = counted(|| attrs.diagnostics(root).len());
    assert_eq!(warnings, 1);
    assert!(clones == 0 || !IS_PLANNED && clones <= 4, "{clones} clones");
}

#[test]
fn a_chain_that_a_second_visit_reads_needs_no_clone() {
    let tree = costs::parse("x ((x)) x (x)").unwrap();
    let (staged, clones) = counted(|| *tree.attrs().staged(tree.root()));
    assert_eq!(staged, 4 * 4 + 1 + 2 + 3);
    assert!(clones == 0 || !IS_PLANNED && clones <= 4, "{clones} clones");
}

#[test]
fn a_result_is_computed_once_and_only_when_asked_for() {
    let tree = costs::parse("x").unwrap();
    let (attrs, root) = (tree.attrs(), tree.root());
    assert_eq!(counted(|| attrs.marks(root).len()), (1, 0));
    assert_eq!(counted(|| attrs.unrelated(root) + attrs.unrelated(root)), (0, 1));
}

#[test]
fn what_the_conditions_need_shares_a_pass_and_the_rest_waits() {
    let tree = sharing::parse("1 20").unwrap();
    let (attrs, root) = (tree.attrs(), tree.root());
    assert_eq!(counted(|| attrs.diagnostics(root)[0].message.as_str()), ("this gives 30", 1));
    assert_eq!(counted(|| attrs.sums(root).clone()), (vec![11, 30], 0));
    assert_eq!(counted(|| attrs.products(root).clone()), (vec![10, 200], IS_PLANNED.into()));
}

#[test]
fn a_tree_may_be_a_million_levels_deep() {
    let tree = costs::parse(&format!("{}x{}", "(".repeat(MILLION), ")".repeat(MILLION))).unwrap();
    let (attrs, root) = (tree.attrs(), tree.root());
    let results = || (*attrs.seen(root), *attrs.threaded(root), attrs.marks(root).len());
    assert_eq!(counted(results), ((1, 1, 1), 0));
}

#[test]
fn chains_and_collections_take_a_million_items() {
    let tree = costs::parse(&"x".repeat(MILLION)).unwrap();
    let (attrs, root) = (tree.attrs(), tree.root());
    assert_eq!(counted(|| *attrs.threaded(root)), (MILLION, 0));
    assert_eq!((attrs.marks(root).len(), attrs.sequence(root).len()), (MILLION, MILLION));
}

#[test]
fn a_chain_of_demand_may_be_a_million_long() {
    let text: String = (1..=MILLION).map(|next| format!("[{next}]")).collect();
    let tree = graph::parse(&(text + "[]")).unwrap();
    let graph::GraphView::Graph { vertices } = tree.view(tree.root());
    assert_eq!(*tree.attrs().length(vertices[0]), Some(MILLION));
}

#[test]
fn calls_may_nest_a_million_deep() {
    let tree = calls::parse("").unwrap();
    assert_eq!(tree.attrs().down(tree.root(), 1_000_000), 1_000_000);
}
