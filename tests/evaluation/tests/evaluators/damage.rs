//! Evaluating a tree that recovery has repaired.

use super::damaged;

/// The conditions of a text with one syntax error, each with the offset of its place.
fn conditions(text: &str) -> Vec<String> {
    let agc_runtime::Recovered { tree, errors } = damaged::recover(text);
    assert_eq!(errors.len(), 1, "{errors:?}");
    let attrs = tree.attrs();
    attrs.diagnostics(tree.root()).iter().map(|it| format!("{}: {it}", it.span.start)).collect()
}

#[test]
fn conditions_elsewhere_are_reported() {
    assert_eq!(
        conditions("show b; let a = 1 let c = a; show c + d; {}"),
        ["5: `b` is not declared", "38: `d` is not declared", "41: this group is empty"]
    );
}

#[test]
fn a_condition_of_a_damaged_node_or_at_a_damaged_place_is_dropped() {
    assert_eq!(conditions("let = 1; show b;"), ["14: `b` is not declared"]);
    assert_eq!(conditions("let long = 1 show b;"), ["18: `b` is not declared"]);
    assert_eq!(conditions("let z = 1; show 1 + + z; show z;"), ["30: this is the last letter"]);
    assert_eq!(conditions("{ = } {}"), ["6: this group is empty"]);
}

#[test]
fn the_child_of_a_damaged_node_and_what_lies_further_down_are_not_in_doubt() {
    assert_eq!(conditions("show b show 1;"), ["5: `b` is not declared"]);
    assert_eq!(conditions("{ show 0; = }"), ["7: this zero is in a group"]);
}

#[test]
fn an_equation_that_panics_on_a_made_up_token_costs_only_its_own_conditions() {
    assert_eq!(
        conditions("let a = 1; show b; { show a + ; } show a + c;"),
        ["16: `b` is not declared", "43: `c` is not declared"]
    );
    let tree = damaged::recover("show a + ; show b;").tree;
    let attrs = tree.attrs();
    assert_eq!(attrs.diagnostics(tree.root()).len(), 1);
    assert_eq!(*attrs.size(tree.root()), 3);
}

#[test]
fn a_damaged_tree_is_not_rewritten() {
    let tree = damaged::recover("show 1 + 0; show 2").tree;
    let attrs = tree.attrs();
    let error = attrs.rewrite(|node| attrs.simplify(node)).unwrap_err();
    assert_eq!(
        (error.span.start, &*error.message),
        (12, "a text with syntax errors cannot be rewritten")
    );
}
