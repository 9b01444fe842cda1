//! An id belongs to one tree and its clones.

use super::lists::{LastId, LastView, RowId, TopView, Tree, parse};
use std::hash::{BuildHasher, RandomState};

fn trees() -> [Tree; 2] {
    ["a b; c d; .", "e f; g h; ."].map(|text| parse(text).unwrap())
}

fn parts(tree: &Tree) -> (RowId, RowId, LastId) {
    let TopView::Top { row, rest, last } = tree.view(tree.root());
    (row, rest[0], last.unwrap())
}

#[test]
fn ids_compare_by_their_indices_and_serve_a_clone() {
    let [own, other] = trees();
    let (row, next, _) = parts(&own);
    let (twin, hasher) = (parts(&other).0, RandomState::new());
    assert!(row == twin && twin < next && hasher.hash_one(row) == hasher.hash_one(twin));
    assert_eq!(format!("{next:?}"), "RowId(1)");
    assert_eq!(*own.clone().attrs().second(next), "d");
    assert_eq!(size_of::<RowId>(), if cfg!(debug_assertions) { 8 } else { 4 });
}

#[test]
fn made_nodes_belong_to_their_tree() {
    let [tree, _] = trees();
    let (attrs, (row, ..)) = (tree.attrs(), parts(&tree));
    let last = Some(attrs.make(row, LastView::Last));
    let top = attrs.make(row, TopView::Top { row, rest: (&[row]).into(), last });
    let TopView::Top { rest, last: Some(last), .. } = attrs.view(top) else { panic!("no last") };
    assert_eq!((tree.span(rest[0]), attrs.span(last)), (tree.span(row), tree.span(row)));
}

#[cfg(debug_assertions)]
mod foreign {
    use super::super::lists::Builder;
    use super::*;
    use agc_runtime::strategy;
    use std::panic::{AssertUnwindSafe, catch_unwind};

    #[track_caller]
    fn assert_refused<T>(work: impl FnOnce() -> T) {
        let panic = catch_unwind(AssertUnwindSafe(work)).err().expect("it panics");
        assert_eq!(panic.downcast_ref::<String>().unwrap(), "this id belongs to another tree");
    }

    #[test]
    fn every_method_refuses_it() {
        let [tree, other] = trees();
        let (attrs, root, (row, _, last)) = (tree.attrs(), other.root(), parts(&other));
        assert_refused(|| tree.view(row));
        assert_refused(|| tree.span(row));
        assert_refused(|| tree.node(row));
        assert_refused(|| tree.print(row));
        assert_refused(|| attrs.viewed(root));
        assert_refused(|| attrs.second(row));
        assert_refused(|| attrs.parent(row));
        assert_refused(|| attrs.diagnostics(root));
        assert_refused(|| attrs.view(row));
        assert_refused(|| attrs.span(row));
        assert_refused(|| attrs.node(row));
        assert_refused(|| attrs.print(row));
        assert_refused(|| attrs.tree(root));
        assert_refused(|| attrs.make(row, LastView::Last));
        assert_refused(|| attrs.same(last));
        assert_refused(|| attrs.same(other.node(last)));
        assert_refused(|| attrs.rewrite(strategy::rule(|_| Some(root))));
        assert_refused(|| attrs.rewrite(|_| Some(other.node(root))));
        assert_refused(|| Builder::new().finish(root));
    }

    #[test]
    fn it_cannot_be_a_child() {
        let [tree, other] = trees();
        let (attrs, (own, ..), (row, _, last)) = (tree.attrs(), parts(&tree), parts(&other));
        let make = |row, rest: &[RowId], last| {
            attrs.make(own, TopView::Top { row, rest: rest.into(), last })
        };
        assert_refused(|| make(row, &[], None));
        assert_refused(|| make(own, &[own, row], None));
        assert_refused(|| make(own, &[], Some(last)));
        assert_refused(|| Builder::new().make(tree.view(tree.root())));
    }

    #[test]
    fn it_is_known_wherever_it_came_from() {
        let [tree, other] = trees();
        let (attrs, (row, element, option)) = (other.attrs(), parts(&other));
        assert_refused(|| tree.span(element));
        assert_refused(|| tree.span(option));
        assert_refused(|| tree.span(*attrs.me(row)));
        assert_refused(|| tree.span(*attrs.parent(row)));
        assert_refused(|| tree.span(other.node(row).cast::<RowId>().unwrap()));
        assert_refused(|| tree.attrs().span(attrs.same(option).unwrap()));
        assert_refused(|| attrs.tree(other.root()).span(row));
    }
}
