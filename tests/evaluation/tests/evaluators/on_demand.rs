//! Parameters, `lazy`, references and computed children.

use super::{calls, computed, graph};
use crate::counting::counted;
use std::collections::BTreeSet;

#[test]
fn only_memo_keeps_the_values_of_calls() {
    let tree = calls::parse("").unwrap();
    let (attrs, root) = (tree.attrs(), tree.root());
    assert_eq!(counted(|| attrs.fib(root, 10)), (55, 177));
    assert_eq!(counted(|| attrs.quick(root, 10)), (55, 11));
    assert_eq!(counted(|| attrs.quick(root, 11)), (89, 1));
}

#[test]
fn calls_pass_mutable_references_and_go_up_the_tree() {
    let tree = calls::parse("log twice log").unwrap();
    let mut log = Vec::new();
    tree.attrs().run(tree.root(), &mut log);
    assert_eq!(log, [100, 101, 101]);
}

#[test]
fn two_dots_pass_on_the_variables_that_are_named_like_the_parameters() {
    let trace = |text| {
        let (tree, mut lines) = (calls::parse(text).unwrap(), Vec::new());
        tree.attrs().trace(tree.root(), 1, '?', &mut lines);
        lines.join(" ")
    };
    assert_eq!(trace("log twice find A"), "? 2A 1A ? 12A 11A");
    assert_eq!(trace("twice log"), "? twice ! twice ? twice ! twice");
}

#[test]
fn two_dots_are_a_range_where_one_is_wanted() {
    let tree = calls::parse("").unwrap();
    assert_eq!(tree.attrs().whole(tree.root()), "text");
}

#[test]
fn a_reader_of_an_early_attribute_keeps_its_static_plan() {
    let heaviest = |text| {
        let tree = calls::parse(text).unwrap();
        counted(|| *tree.attrs().heaviest(tree.root()))
    };
    assert_eq!(heaviest("log twice twice log twice log"), (4, 1));
    // Only a plan runs an equation whose value goes unused.
    assert_eq!(heaviest("twice log"), (0, super::IS_PLANNED.into()));
}

#[test]
fn the_text_of_a_token_has_a_span() {
    let tree = calls::parse("find A find A").unwrap();
    let mut log = Vec::new();
    tree.attrs().run(tree.root(), &mut log);
    assert_eq!(log, [5, 12]);
}

#[test]
fn a_lazy_attribute_is_computed_once_where_it_is_read() {
    let tree = calls::parse("log log log").unwrap();
    assert_eq!(counted(|| *tree.attrs().chosen(tree.root())), (8, 1));
}

/// The vertices at the end of a path from `from`, in a graph of three.
fn reach(next: &[Vec<usize>], from: usize) -> BTreeSet<usize> {
    (0..3).fold(BTreeSet::new(), |seen, _| {
        seen.iter().chain([&from]).flat_map(|&it| next[it].clone()).collect()
    })
}

#[test]
fn every_graph_of_three_gives_the_same_in_every_order() {
    for edges in 0..512 {
        let targets = |from: usize| (0..3).filter(|to| edges >> (3 * from + to) & 1 == 1).collect();
        let next: Vec<Vec<usize>> = (0..3).map(targets).collect();
        let text = next.iter().map(|it| format!("{it:?}")).collect::<String>().replace(',', "");
        let tree = graph::parse(&text).unwrap();
        let graph::GraphView::Graph { vertices } = tree.view(tree.root());
        for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
            let attrs = tree.attrs();
            for index in order {
                let (vertex, expected) = (vertices[index], reach(&next, index));
                let beyond: BTreeSet<_> =
                    next[index].iter().flat_map(|&it| reach(&next, it)).collect();
                let path = std::iter::successors(Some(index), |&it| next[it].first().copied());
                let length = Some(path.take(4).count() - 1).filter(|&it| it < 3);
                for question in order {
                    match question {
                        0 => assert_eq!(attrs.reach(vertex), &expected, "{text}"),
                        1 => assert_eq!(attrs.beyond(vertex), &beyond, "{text}"),
                        _ => assert_eq!(*attrs.widest(vertex), expected.len(), "{text}"),
                    }
                }
                assert_eq!(*attrs.length(vertex), length, "{text}");
                assert_eq!(*attrs.loops(vertex), expected.contains(&index), "{text} {order:?}");
            }
        }
    }
}

#[test]
fn a_computed_child_is_built_once() {
    let tree = computed::parse("hidden (2 3)").unwrap();
    let (attrs, root) = (tree.attrs(), tree.root());
    assert_eq!(counted(|| (*attrs.value(root), *attrs.again(root))), ((11, 11), 1));
}

#[test]
fn a_computed_child_contributes_only_if_included() {
    let tree = computed::parse("(hidden 2 shown 7 4)").unwrap();
    assert_eq!(tree.attrs().numbers(tree.root()), &[2, 8, 4]);
}
