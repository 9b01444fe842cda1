//! Chains that equations on demand read, and what their steps cost.

use super::lending;
use crate::counting::counted;

const SIZE: usize = 200;
const PAIRS: usize = SIZE * (SIZE - 1) / 2;

#[test]
fn readers_from_left_to_right_need_no_clone() {
    let tree = lending::parse(&"x".repeat(SIZE)).unwrap();
    let (attrs, root) = (tree.attrs(), tree.root());
    assert_eq!(counted(|| *attrs.last(root)), (SIZE, 0));
    assert_eq!(counted(|| *attrs.forwards(root)), (PAIRS, 0));
    assert_eq!(counted(|| *attrs.forks(root)), (PAIRS, 0));
}

#[test]
fn readers_in_another_order_need_a_clone_each_at_most() {
    let tree = lending::parse(&"x".repeat(SIZE)).unwrap();
    let (sum, clones) = counted(|| *tree.attrs().backwards(tree.root()));
    assert_eq!(sum, PAIRS);
    assert!(clones <= SIZE, "{clones} clones");
}

#[test]
fn a_branch_needs_no_more_clones_than_it_has_arms() {
    let tree = lending::parse(&"(x x)".repeat(SIZE)).unwrap();
    let (sum, clones) = counted(|| *tree.attrs().forks(tree.root()));
    assert_eq!(sum, 2 * PAIRS);
    assert!(clones <= 2 * SIZE, "{clones} clones");
}

#[test]
fn a_step_that_is_computed_again_repeats_nothing_lazy() {
    let tree = lending::parse(&"x".repeat(SIZE)).unwrap();
    assert_eq!(counted(|| *tree.attrs().twice(tree.root())), (SIZE + PAIRS, SIZE));
}
