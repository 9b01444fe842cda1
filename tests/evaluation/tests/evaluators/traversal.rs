//! Visits that loop over an arena give what recursion would.

use super::{IS_PLANNED, sweeps};

const SHEET: &str = "[1 | (2 3) (4) 5]++. , 6; 0, [0 |]+.;";

#[test]
fn children_of_every_count_get_their_own_values() {
    let tree = sweeps::parse(SHEET).unwrap();
    let (attrs, root) = (tree.attrs(1), tree.root());
    let first = ((10 + 23) * 10 + 49) * 10 + 5;
    assert_eq!(attrs.codes(root), &[(6, first), (0, 0)]);
    assert_eq!(attrs.sizes(root), &[11, 1, 1, 4]);
    assert_eq!(attrs.sums(root), &[21, 2]);
    assert_eq!(tree.attrs(2).codes(root)[0].0, 12);
}

#[test]
fn conditions_keep_their_order() {
    let tree = sweeps::parse(SHEET).unwrap();
    let attrs = tree.attrs(1);
    let found = attrs.diagnostics(tree.root()).iter().map(|it| (it.span.start, &*it.message));
    let expected = [(0, "counted"), (26, "zero"), (29, "counted"), (30, "zero")];
    assert_eq!(found.collect::<Vec<_>>(), expected);
}

#[test]
fn only_visits_with_the_same_inputs_everywhere_are_sweeps() {
    let planned = include_str!(concat!(env!("OUT_DIR"), "/planned/sweeps.rs"));
    let demand = include_str!(concat!(env!("OUT_DIR"), "/demand/sweeps.rs"));
    let module = if IS_PLANNED { planned } else { demand };
    let fields = module.lines().filter_map(|line| line.trim().split_once("_sweep: rt::"));
    let terms: Vec<_> = fields.filter_map(|(visit, _)| visit.strip_prefix("term_")).collect();
    let expected = ["code", "size", "code_and_diagnostics"];
    assert_eq!(terms, if IS_PLANNED { &expected[..] } else { &[] });
}

#[test]
fn a_node_map_has_the_default_until_a_node_is_changed() {
    let tree = sweeps::parse(SHEET).unwrap();
    let sweeps::SheetView::Sheet { rows } = tree.view(tree.root());
    let mut map = agc_runtime::NodeMap::new();
    map[rows[0]] += 0;
    assert_eq!((map[rows[1]], &map), (0, &agc_runtime::NodeMap::new()));
    map.extend([(rows[1], 3), (rows[1], 4)]);
    assert_eq!(format!("{map:?}"), "{0: 0, 1: 4}");
}

#[test]
fn each_production_of_the_root_hands_down_its_own_value() {
    for (text, sum) in [("pair x ((x))", 30), ("item (x)", 300), ("nothing", 0)] {
        let tree = super::roots::parse(text).unwrap();
        assert_eq!(*tree.attrs().sum(tree.root()), sum, "{text}");
    }
}
