//! Fixed points: their values in any order of asking, and their cost.

use super::{rounds, systems};
use crate::counting::counted;
use agc_runtime::{Diagnostic, Limits, catch};
use fastrand::Rng;
use systems::{DefId, DefView, ExpId, ExpView, SystemView, Tree};

fn definitions(tree: &Tree) -> Vec<DefId> {
    let SystemView::System { defs } = tree.view(tree.root());
    defs.to_vec()
}

/// An expression that reads the attributes `reads`, and uses the first `operators` of the four.
fn expression(rng: &mut Rng, size: usize, reads: &[&str], operators: usize, depth: u32) -> String {
    let below = |rng: &mut Rng| expression(rng, size, reads, operators, depth - 1);
    if depth > 0 && rng.u8(..4) > 0 {
        let (name, count) = [("or", 2), ("and", 2), ("swap", 1), ("if", 3)][rng.usize(..operators)];
        return (0..count).fold(name.to_owned(), |text, _| text + " " + &below(rng));
    }
    match reads[rng.usize(..reads.len())] {
        _ if rng.u8(..4) == 0 => rng.usize(..4).to_string(),
        "keyed" if depth > 0 => format!("keyed {} {}", rng.usize(..size), below(rng)),
        "keyed" => format!("keyed {} {}", rng.usize(..size), rng.usize(..4)),
        read => format!("{read} {}", rng.usize(..size)),
    }
}

fn system(rng: &mut Rng, reads: &[&str], operators: usize) -> String {
    let size = rng.usize(1..8);
    (0..size).map(|_| expression(rng, size, reads, operators, 3) + ";\n").collect()
}

fn ask(attrs: &systems::Attrs<'_>, (def, which): (DefId, usize)) -> Result<usize, Diagnostic> {
    catch(|| match which {
        0 => *attrs.least(def),
        1 => *attrs.tied(def),
        2 => *attrs.plain(def),
        _ => attrs.keyed(def, which - 3),
    })
}

fn seeds(default: u64) -> std::ops::Range<u64> {
    0..std::env::var("AGC_SYSTEMS").map_or(default, |it| it.parse().unwrap())
}

#[test]
fn no_value_and_no_halt_depends_on_the_order_of_asking() {
    let (mut values, mut halts) = (0, 0);
    for seed in seeds(600) {
        let rng = &mut Rng::with_seed(seed);
        let reads = ["least", "least", "least", "tied", "tied", "keyed", "plain"];
        let text = system(rng, &reads[..6 + seed as usize % 2], 3 + seed as usize / 2 % 2);
        let tree = systems::parse(&text).unwrap();
        let fresh = || tree.attrs().with_limits(Limits::default().with_rounds(10));
        let defs = definitions(&tree).into_iter();
        let questions = defs.flat_map(|def| (0..5).map(move |which| (def, which)));
        let mut answers: Vec<_> = questions.map(|it| (it, ask(&fresh(), it))).collect();
        for _ in 0..4 {
            rng.shuffle(&mut answers);
            let attrs = fresh();
            for (question, alone) in &answers {
                assert_eq!(&ask(&attrs, *question), alone, "{question:?} of seed {seed}:\n{text}");
            }
        }
        values += answers.iter().filter(|it| it.1.is_ok()).count();
        halts += answers.iter().filter(|it| it.1.is_err()).count();
    }
    assert!(halts > 100 && values > halts, "{values} values and {halts} halts");
}

fn naive(tree: &Tree, exp: ExpId, values: &[usize]) -> usize {
    let value = |exp| naive(tree, exp, values);
    match tree.view(exp) {
        ExpView::Bits { nat } => nat,
        ExpView::Least { nat } => values[nat],
        ExpView::Keyed { nat, exp } => values[nat] | value(exp),
        ExpView::Or { left, right } => value(left) | value(right),
        ExpView::And { left, right } => value(left) & value(right),
        ExpView::Swap { exp } => [0, 2, 1, 3][value(exp)],
        other => panic!("{other:?} may not be monotone"),
    }
}

#[test]
fn a_monotone_system_gets_its_least_solution() {
    for seed in seeds(1000) {
        let text = system(&mut Rng::with_seed(seed), &["least", "least", "keyed"], 3);
        let tree = systems::parse(&text).unwrap();
        let (defs, attrs) = (definitions(&tree), tree.attrs());
        let expected = (0..=2 * defs.len()).fold(vec![0; defs.len()], |values, _| {
            let views = defs.iter().map(|&def| tree.view(def));
            views.map(|DefView::Def { exp }| naive(&tree, exp, &values)).collect()
        });
        let values: Vec<_> = defs.iter().map(|&def| *attrs.least(def)).collect();
        assert_eq!(values, expected, "seed {seed}:\n{text}");
    }
}

#[test]
fn a_cycle_counts_if_any_round_has_it() {
    // The first reads the second only until it is 3.
    let tree = systems::parse("or least 0 or tied 1 3; least 0;").unwrap();
    let defs = definitions(&tree);
    assert_eq!(*tree.attrs().tied(defs[1]), 2);
    assert_eq!(*tree.attrs().least(defs[0]), 3);
}

/// How often an equation runs for each definition, if all are 1 in the end.
fn evaluations(size: usize, equation: impl Fn(usize) -> String) -> usize {
    let text: String = (0..size).map(|index| equation(index) + ";").collect();
    let tree = systems::parse(&text).unwrap();
    let (defs, attrs) = (definitions(&tree), tree.attrs());
    let (all, count) = counted(|| defs.iter().all(|&def| *attrs.least(def) == 1));
    assert!(all);
    count.div_ceil(size)
}

#[test]
fn the_cost_of_a_fixed_point_follows_the_values_that_change() {
    const SIZE: usize = 20_000;
    for source in [0, SIZE / 2, SIZE - 1] {
        let own = |index| usize::from(index == source);
        let both_ways = |it: usize| {
            let (left, right) = (it.saturating_sub(1), (it + 1).min(SIZE - 1));
            format!("or {} or least {left} least {right}", own(it))
        };
        assert!(evaluations(SIZE, both_ways) <= 3, "from {source}");
        let ring = |it| format!("or {} least {}", own(it), (it + 1) % SIZE);
        assert!(evaluations(SIZE, ring) <= 3, "from {source}");
    }
    // Each is read only once the one before it has changed.
    let unfolding = |it: usize| match it {
        0 => "or 1 and least 0 least 1".to_owned(),
        _ => format!("or least {} and least {it} least {}", it - 1, (it + 1) % SIZE),
    };
    assert!(evaluations(SIZE, unfolding) <= 6);
}

fn sum(text: &str, nodes: usize) -> Result<u32, Diagnostic> {
    let tree = rounds::parse(text).unwrap();
    let attrs = tree.attrs().with_limits(Limits::default().with_computed_nodes(nodes));
    catch(|| *attrs.sum(tree.root()))
}

#[test]
fn the_computed_children_of_earlier_rounds_do_not_count() {
    assert_eq!(sum("upto 3000 (0 (0 1))", 0), Ok(3000));
    assert_eq!(sum("upto 3000 again (0 again 1)", 0), Ok(3000));
}

#[test]
fn a_fixed_point_may_pass_through_a_computed_child() {
    assert_eq!(sum("upto 100 (flag flag)", 0), Ok(100));
}
