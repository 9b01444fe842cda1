//! Functions at the top level of a grammar.

use super::helpers::parse;
use agc_runtime::{Limits, catch};

#[test]
fn functions_have_the_forms_of_rust_and_read_attributes() {
    let tree = parse("/ / 8 2 1  x  fn y").unwrap();
    let (attrs, root) = (tree.attrs(), tree.root());
    assert_eq!(*attrs.total(root), 7);
    assert_eq!(attrs.shown(root), "[8] 9 [5, 1, 1] x");
    assert_eq!(attrs.names(root), &["x"]);
    assert_eq!(attrs.diagnostics(root)[0].message, "5 nodes");
    assert!(attrs.fine(root));
}

#[test]
fn a_fault_is_a_value_of_a_function() {
    let tree = parse("/ 1 0").unwrap();
    assert!(!tree.attrs().fine(tree.root()));
}

#[test]
fn made_nodes_stand_at_the_caller() {
    let tree = parse(" 4 5").unwrap();
    let attrs = tree.attrs();
    let (text, span) = attrs.doubled(tree.root());
    assert_eq!((text.trim(), span.as_str()), ("/ 4 / 1 2", "1..4"));
}

#[test]
fn for_a_rule_a_function_reads_the_nodes_that_new_ones_stand_for() {
    let tree = parse("/ / 7 2 1").unwrap();
    let attrs = tree.attrs();
    let new = attrs.simplify(tree.root()).unwrap();
    assert_eq!(attrs.print(new).to_string().trim(), "/ 0 2");
}

#[test]
fn deep_recursion_needs_no_large_stack() {
    let ask = || {
        let tree = parse("1").unwrap();
        tree.attrs().even(tree.root(), 500_001)
    };
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(ask).unwrap();
    assert!(!thread.join().unwrap());
}

#[test]
fn endless_recursion_names_the_functions_that_recur() {
    let tree = parse(" 1").unwrap();
    let attrs = tree.attrs().with_limits(Limits::default().with_call_depth(200));
    let report = catch(|| attrs.endless(tree.root(), 0)).unwrap_err();
    assert_eq!(report.message, "calls of `ping` nest more than 200 deep");
    assert_eq!(format!("{:?}", report.span), "1..2");
    assert!(report.notes[1].message.starts_with("`pong` is the function at helpers.ag:"));
    assert!(attrs.even(tree.root(), 190));

    let report = catch(|| attrs.again(tree.root(), 0)).unwrap_err();
    assert_eq!(report.message, "calls of `Top.again` nest more than 200 deep");
}
