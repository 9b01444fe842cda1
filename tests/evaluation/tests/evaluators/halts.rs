//! The reports of evaluations that cannot end.

use super::{computed, endless};
use agc_runtime::{Limits, Span, catch};

/// The report that `ask` ends with, twice over, while other attributes stay usable.
fn report(ask: impl Fn(&endless::Attrs<'_>, endless::TopId)) -> Vec<String> {
    let tree = endless::parse("top part").unwrap();
    let limits = Limits::default().with_call_depth(50).with_rounds(20).with_computed_nodes(30);
    let (attrs, root) = (tree.attrs().with_limits(limits), tree.root());
    let report = catch(|| ask(&attrs, root)).unwrap_err();
    assert_eq!(*attrs.fine(root), 1);
    assert_eq!(catch(|| ask(&attrs, root)).unwrap_err(), report);
    let line = |span: Option<Span>, text: &str| match span {
        Some(span) => format!("{span:?} {text}"),
        None => text.to_owned(),
    };
    let notes = report.notes.iter().map(|note| line(note.span, &note.message));
    [line(Some(report.span), &report.message)].into_iter().chain(notes).collect()
}

#[test]
fn an_undeclared_cycle_is_reported() {
    let expected = [
        "4..8 `Part.cyclic` depends on itself",
        "4..8 `Part.cyclic`, by the equation at endless.ag:20",
        "4..8 needs `Part.back`, by the equation at endless.ag:13",
        "declare an attribute on this cycle `circular from …` or `cycle …`, if such input is allowed",
    ];
    assert_eq!(report(|attrs, root| _ = attrs.cyclic(root)), expected);
}

#[test]
fn an_unsettled_fixed_point_is_reported() {
    let expected = [
        "0..8 `Top.growing` has not settled after 21 rounds",
        "0..8 `Top.growing`, by the equation at endless.ag:14",
        "a `circular` attribute must only grow, and only a finite number of times",
    ];
    assert_eq!(report(|attrs, root| _ = attrs.growing(root)), expected);
}

#[test]
fn endless_recursion_is_reported() {
    let expected = [
        "0..8 calls of `Top.forever` nest more than 50 deep",
        "0..8 `Top.forever`, by the equation at endless.ag:15",
        "this recursion may never end; if it does, raise the limit on the call depth",
    ];
    assert_eq!(report(|attrs, root| _ = attrs.forever(root, 0)), expected);
}

#[test]
fn endless_computed_children_are_reported() {
    let expected = [
        "4..8 with `Part.again`, the computed children hold more than 30 nodes",
        "4..8 `Part.again`, by the equation at endless.ag:21",
        "this expansion may never end; if it does, raise the limit on computed nodes",
    ];
    assert_eq!(report(|attrs, root| _ = attrs.expanded(root)), expected);
}

#[test]
fn a_huge_tree_of_shared_nodes_is_refused_before_it_is_copied() {
    let tree = computed::parse("(1 power 60)").unwrap();
    let report = catch(|| *tree.attrs().value(tree.root())).unwrap_err();
    let expected = "with `Exp.lowered`, the computed children hold more than 1000000 nodes";
    assert_eq!((report.message.as_str(), report.span.start), (expected, 3));
}

#[test]
fn endless_recursion_stops_at_the_limit_on_its_stack() {
    let tree = endless::parse("top part").unwrap();
    let attrs = tree.attrs();
    let report = catch(|| attrs.forever(tree.root(), 0)).unwrap_err();
    assert!(report.message.starts_with("calls of `Top.forever` nest more than "), "{report}");
    assert_eq!(report.span, Span::new(0, 8));
    let mebibytes = if cfg!(debug_assertions) { 768 } else { 256 };
    assert_eq!(report.notes[1].message, format!("they fill {mebibytes} MiB of stack"));
    assert_eq!(*attrs.fine(tree.root()), 1);
}
