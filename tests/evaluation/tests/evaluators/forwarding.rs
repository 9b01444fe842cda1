//! What a production that forwards means, and what that costs.

use super::forwards;
use crate::counting::counted;
use agc_runtime::catch;

macro_rules! ask {
    ($text:expr, $result:ident $(, $argument:expr)?) => {{
        let tree = forwards::parse($text).unwrap();
        let attrs = tree.attrs();
        attrs.$result(tree.root() $(, $argument)?).to_owned()
    }};
}

fn conditions(text: &str) -> Vec<String> {
    ask!(text, diagnostics).iter().map(|it| format!("{}: {it}", it.span.start)).collect()
}

#[test]
fn each_attribute_without_an_equation_is_that_of_the_forward() {
    assert_eq!(ask!("neg 2 + 5", value), 3);
    assert_eq!(ask!("next same next 1", value), 3);
    assert_eq!(ask!("2 + 3", scaled, 10), 50);
    assert_eq!(ask!("neg 1", shown), "neg core");
    assert_eq!(ask!("same neg 1", shown), "neg core");
}

#[test]
fn a_moved_child_inherits_from_its_new_place() {
    assert_eq!(ask!("next x + x where x = 4", value), 9);
    assert_eq!(ask!("(x where x = y + 1) where y = 1", value), 2);
    assert_eq!(ask!("shift(#, #) - [#, #]", value), 2 + 3 - 1);
    assert_eq!(ask!("let x = 3 in maybe(x) + maybe()", value), 2);
    assert_eq!(ask!("stairs * ^ . - stairs .", value), 6 - 2);
    assert_eq!(ask!("a <- b", order), "ab");
    assert_eq!(ask!("a -> (b where z = c) -> shift(d, e)", order), "decba");
}

#[test]
fn a_written_equation_stays_with_a_moved_child() {
    assert_eq!(ask!("fold k", value), 2);
    assert_eq!(ask!("fold (k - 3)", value), 4);
}

#[test]
fn each_node_reports_and_contributes_once() {
    assert_eq!(conditions("neg 100 + next x"), ["4: too large", "15: `x` is not bound"]);
    assert_eq!(conditions("x where x = 1"), [""; 0]);
    assert_eq!(conditions("6 + 7"), ["0: unlucky"]);
    assert_eq!(conditions("twice twice 100"), ["12: too large"]);
    assert_eq!(conditions("build 200"), ["0: too large", "6: too large"]);
    assert_eq!(ask!("1 -> next 2", numbers), [2, 0, 1, 1]);
    assert_eq!(ask!("twice 7", numbers), [7, 0]);
    assert_eq!(ask!("twice 7", value), 14);
}

#[test]
fn a_collection_inside_a_forward_takes_in_its_copies() {
    assert_eq!(ask!("tally 7", value), 3);
    assert_eq!(ask!("tally twice 7", value), 5);
    assert_eq!(ask!("tally 7", numbers), [7]);
}

#[test]
fn nested_forwards_evaluate_each_node_once() {
    const DEPTH: usize = 200_000;
    let text = "1".to_owned() + &"+1".repeat(DEPTH);
    let tree = forwards::parse(&text).unwrap();
    let (attrs, root) = (tree.attrs(), tree.root());
    let ((value, unlucky), numbers) =
        counted(|| (*attrs.value(root), attrs.diagnostics(root).len()));
    assert_eq!((value, unlucky, numbers), (DEPTH as i64 + 1, 1, 2 * DEPTH + 1));
    assert_eq!(ask!("let x = 5 in repeat 20000 x", value), 5);
}

#[test]
fn a_computed_child_is_copied_only_as_far_as_it_is_visited() {
    const DEPTH: usize = 20_000;
    let text = "1".to_owned() + &"&1".repeat(DEPTH);
    assert_eq!(counted(|| ask!(&text, value)), (DEPTH as i64 + 1, 2 * DEPTH + 1));
}

#[test]
fn a_computed_list_is_attributed_like_any_list() {
    assert_eq!(ask!("times 3 (n + #)", value), 3 + 4 + 5 + 300);
    assert_eq!(ask!("times 0 (1)", value), 0);
    assert_eq!(ask!("times 2 (7)", scaled, 10), 142);
    assert_eq!(ask!("a - times 2 (b - c) - times 0 (d) - e", order), "abcbce");
    assert_eq!(ask!("times 2 (7)", numbers), [7, 7, 7]);
    assert_eq!(ask!("times 50000 (#)", value), 50_000 * 49_999 / 2);
}

#[test]
fn nested_inclusions_are_told_to_forward() {
    let tree = forwards::parse(&("1".to_owned() + &"|1".repeat(30))).unwrap();
    let attrs = tree.attrs().with_limits(agc_runtime::Limits::default().with_computed_nodes(1000));
    let report = catch(|| attrs.diagnostics(tree.root())).unwrap_err();
    let message = "with `Exp.lowered`, the computed children hold more than 1000 nodes";
    assert_eq!((report.span.start, &*report.message), (0, message));
    let cause = &report.notes[1].message;
    assert!(cause.starts_with("`include` visits") && cause.contains("`forward`"), "{cause}");
}

#[test]
fn a_silent_forward_gives_attributes_but_neither_conditions_nor_contributions() {
    assert_eq!(ask!("bonus b", value), 1000);
    assert_eq!(conditions("bonus b"), [""; 0]);
    assert_eq!(ask!("1 + bonus (2 + bonus 3)", numbers), [1, 0, 2, 0, 3]);
    assert_eq!(conditions("bonus z"), ["6: `z` is not bound"]);
    assert_eq!(conditions("bonus 100"), ["6: no use of the bonus", "6: too large"]);
    assert_eq!(conditions("bonus (b - 987)"), ["0: unlucky", "11: too large"]);
}

#[test]
fn a_rule_replaces_a_node_by_its_forward() {
    let plain = |text| {
        let tree = forwards::parse(text).unwrap();
        let attrs = tree.attrs();
        let plain = attrs.rewrite(|root| attrs.plain(root)).unwrap();
        assert_eq!(plain.attrs().value(plain.root()), attrs.value(tree.root()));
        plain.print(plain.root()).to_string()
    };
    assert_eq!(plain("neg x + 2 where x = 1 -> 5"), "let x = 5 - 1 in 0 - x - (0 - 2)");
    assert_eq!(plain("repeat 2 repeat 3 neg 1"), "repeat 3 (0 - 1)");
}
