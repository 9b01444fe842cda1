//! What is computed only once, or not at all.

use super::{IS_PLANNED, apart, narrow, together, unsure};
use crate::counting::counted;

const LEAVES: usize = 1000;

fn sums() -> together::Tree {
    together::parse(&("+ 1 ".repeat(LEAVES - 1) + "1")).unwrap()
}

#[test]
fn results_that_are_asked_together_share_their_work() {
    let tree = sums();
    let (attrs, root) = (tree.attrs(), tree.root());
    let (values, count) = counted(|| {
        attrs.results_together();
        attrs.results_together();
        (*attrs.sum(root), attrs.label(root).as_str(), *attrs.offsets(root), *attrs.length(root))
    });
    assert_eq!(values, (1000, "=1000", LEAVES * (LEAVES - 1) / 2, LEAVES));
    // A pass also computes `trail` of the last leaf, and clones it once at the root.
    assert_eq!(count, if IS_PLANNED { 2 * LEAVES + 2 } else { 2 * LEAVES });
}

#[test]
fn one_result_computes_no_other() {
    let tree = sums();
    let (attrs, root) = (tree.attrs(), tree.root());
    assert_eq!(counted(|| *attrs.leaves(root)), (1000, 0));
    assert_eq!(counted(|| *attrs.sum(root)), (1000, LEAVES));
}

#[test]
fn results_stay_apart_where_one_pass_would_hold_a_value_at_every_node() {
    let tree = apart::parse(&"1 ".repeat(LEAVES)).unwrap();
    let (attrs, root) = (tree.attrs(), tree.root());
    assert_eq!(counted(|| attrs.results_together()).1, 0);
    assert_eq!((*attrs.early(root), *attrs.late(root)), (2 * LEAVES, 2 * LEAVES * LEAVES));
}

#[test]
fn a_remote_read_needs_only_the_sort_of_its_node() {
    let tree = narrow::parse("a, bb ccc; ccc x ! dddd").unwrap();
    let attrs = tree.attrs();
    let sizes = counted(|| attrs.sizes(tree.root()).clone());
    assert_eq!(sizes, (vec![1, 2, 1, 4, 2, 3, 1, 2, 1, 3, 3, 1], 0));
    assert!(!include_str!(concat!(env!("OUT_DIR"), "/planned/narrow.rs")).contains("ReadsSize"));
}

#[test]
fn no_sort_is_guessed() {
    let tree = unsure::parse("lr").unwrap();
    assert_eq!(tree.attrs().sides(tree.root()), "rrrrrr true");
}
