//! Remote contributions, circular collections, and `drop`.

use super::{afar, remote, tributaries};
use crate::counting::counted;
use agc_runtime::{Env, catch};
use fastrand::Rng;
use std::collections::BTreeSet;
use tributaries::{MapView, RiverId};

fn stats(tree: &remote::Tree) -> Vec<remote::StatId> {
    let remote::ProgramView::Program { stats } = tree.view(tree.root());
    stats.to_vec()
}

#[test]
fn items_arrive_in_the_order_of_their_contributors() {
    let text =
        "send 1 a b a; def a { send 2 a; def c { here 3 send 4 a; } } send 5 a; def b {} def d {}";
    let tree = remote::parse(text).unwrap();
    let (stats, attrs) = (stats(&tree), tree.attrs());
    let marks = |index: usize| Vec::from_iter(attrs.marks(stats[index]).iter().map(|it| it.0));
    assert_eq!([marks(1), marks(3), marks(4)], [vec![1, 1, 2, 4, 99, 5], vec![1], vec![]]);
    assert_eq!(attrs.marks(tree.root()), &[remote::Mark(0)]);
    assert_eq!([1, 3, 4].map(|index| *attrs.weight(stats[index])), [13, 1, 0]);
    assert_eq!(*attrs.unused(tree.root()), 1);
}

#[test]
fn a_condition_beside_a_contribution_may_read_the_collection() {
    let tree = remote::parse("def a {} def b {} send 60000 a b; send 60000 a;").unwrap();
    let attrs = tree.attrs();
    let places = attrs.diagnostics(tree.root()).iter().map(|it| it.span.range());
    assert_eq!(Vec::from_iter(places), [18..33, 34..47]);
}

#[test]
fn a_lazy_collection_is_surveyed_only_when_it_is_read() {
    let tree = remote::parse("def a {} ! a ! b ! a").unwrap();
    let attrs = tree.attrs();
    assert_eq!(counted(|| attrs.diagnostics(tree.root()).len()), (1, 0));
    assert_eq!(counted(|| *attrs.loud(tree.root())), (2, 2));
}

#[test]
fn all_instances_cost_one_walk() {
    const SIZE: usize = 20_000;
    let send = |it| format!("def d{it} {{}} send 1 d{} d0;", (it + 1) % SIZE);
    let tree = remote::parse(&(0..SIZE).map(send).collect::<String>()).unwrap();
    let (stats, attrs) = (stats(&tree), tree.attrs());
    let total = || stats.iter().map(|it| attrs.marks(it).len()).sum::<usize>();
    assert_eq!(counted(total), (2 * SIZE, 2 * SIZE));
    assert_eq!(counted(|| *attrs.unused(tree.root())), (0, 0));
}

fn rivers(tree: &tributaries::Tree) -> Vec<RiverId> {
    let MapView::Map { rivers } = tree.view(tree.root());
    rivers.to_vec()
}

/// Each river has one unit of water, and flows into the next.
fn one_into_the_next(size: usize) -> tributaries::Tree {
    let text: String = (1..size).map(|next| format!("1 {next};")).collect();
    tributaries::parse(&(text + "1;")).unwrap()
}

#[test]
fn an_item_may_read_another_instance_of_its_collection() {
    let tree = tributaries::parse("1 2 3; 10 2; 100 3; 1000;").unwrap();
    let attrs = tree.attrs();
    assert_eq!(counted(|| *attrs.flow(rivers(&tree)[2])), (111, 2));
    assert_eq!(counted(|| *attrs.flow(rivers(&tree)[3])), (1112, 2));

    const SIZE: usize = 20_000;
    let tree = one_into_the_next(SIZE);
    assert_eq!(counted(|| *tree.attrs().flow(rivers(&tree)[SIZE - 1])), (SIZE, SIZE - 1));
}

#[test]
fn an_item_that_needs_its_own_instance_is_reported() {
    let tree = tributaries::parse("1 2;\n1 2;\n1 1;").unwrap();
    let attrs = tree.attrs();
    let report = catch(|| *attrs.flow(rivers(&tree)[2])).unwrap_err();
    assert_eq!((&*report.message, report.span.range()), ("`River.flow` depends on itself", 5..9));
    assert_eq!(*attrs.flow(rivers(&tree)[0]), 1);
}

/// The fewest steps, and at least one, from `start` to each river.
fn distances(mouths: &[Vec<usize>], start: usize) -> Vec<Option<usize>> {
    let (mut found, mut front) = (vec![None; mouths.len()], vec![start]);
    for steps in 1..=mouths.len() {
        front = front.iter().flat_map(|&it| mouths[it].clone()).collect();
        front.retain(|&it| found[it].is_none());
        front.iter().for_each(|&it| found[it] = Some(steps));
    }
    found
}

#[test]
fn a_circular_collection_gets_its_least_solution_in_any_order() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let size = rng.usize(1..9);
        let draw = |_| Vec::from_iter((0..rng.usize(..3)).map(|_| rng.usize(..size)));
        let mouths: Vec<_> = (0..size).map(draw).collect();
        let words = |all: &Vec<usize>| all.iter().map(|it| format!(" {it}")).collect::<String>();
        let text: String = mouths.iter().map(|it| format!("1{};", words(it))).collect();
        let tree = tributaries::parse(&text).unwrap();
        let (rivers, attrs) = (rivers(&tree), tree.attrs());
        let from: Vec<_> = (0..size).map(|start| distances(&mouths, start)).collect();
        let is_reached = |it: usize| it == 0 || from[0][it].is_some();
        let mut order: Vec<_> = (0..size).collect();
        rng.shuffle(&mut order);
        for it in order {
            let sources = BTreeSet::from_iter((0..size).filter(|&at| from[at][it].is_some()));
            let feeders = (0..size).filter(|&at| is_reached(at) && mouths[at].contains(&it));
            let steps = if it == 0 { 0 } else { from[0][it].unwrap_or(usize::MAX) };
            assert_eq!(attrs.sources(rivers[it]), &sources, "{text}");
            assert_eq!(attrs.feeders(rivers[it]), &feeders.collect(), "{text}");
            assert_eq!(*attrs.steps(rivers[it]), steps, "{text}");
            assert_eq!(*attrs.is_soaked(rivers[it]), is_reached(it), "{text}");
            assert_eq!(attrs.wet(tree.root()).contains(&it), from[0][it].is_some(), "{text}");
        }
    }
}

#[test]
fn a_fixed_point_through_one_collection_is_quadratic() {
    for size in [30, 300] {
        let tree = one_into_the_next(size);
        let (all, count) = counted(|| tree.attrs().soaked(tree.root()).len());
        assert!(all == size - 1 && count <= size * (size + 2), "{count} evaluations for {size}");
    }
}

fn text(input: &str) -> String {
    let tree = afar::parse(input).unwrap();
    tree.attrs(Env::new()).text(tree.root()).clone()
}

#[test]
fn a_forward_sends_from_its_new_order_and_shares_the_collection() {
    assert_eq!(text("let a swap a 1 swap a 2 a 3"), "a[3, 2, 1]");
    assert_eq!(text("let a alias b (b 1 (a 2 b 3))"), "a[2]b[1, 3]");
    let tree = afar::parse("alias b swap b 1 b 2").unwrap();
    assert_eq!(tree.attrs(Env::new()).uses(tree.root()), &[2, 1]);
}

#[test]
fn a_computed_child_sends_only_if_it_is_included() {
    assert_eq!(text("let a also let b (a 1 b 2)"), "a[1, 1]b[2]+b[2]");
    assert_eq!(text("let a aside let b (a 1 b 2)"), "a[1]b[2]+b[]");
    assert_eq!(text("aside own 7"), "[7]+[7]");
}

#[test]
fn an_override_drops_only_what_it_names() {
    let tree = afar::parse("let a (quiet a 1 (quiet b 2 (loud a 4 loud c 8)))").unwrap();
    let attrs = tree.attrs(Env::new());
    assert_eq!(attrs.text(tree.root()), "a[4][1][1]");
    assert_eq!(*attrs.total(tree.root()), 5);
    let messages = attrs.diagnostics(tree.root()).iter().map(|it| &it.message);
    assert_eq!(Vec::from_iter(messages), ["quiet", "quiet", "`c` is unbound"]);
}
