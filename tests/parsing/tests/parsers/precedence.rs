use crate::operators::{parse, ArmView, ComparisonView, ExpId, ExpView, Tree};
use pretty_assertions::assert_eq;

/// The text of a node, with brackets around each operator.
fn bracketed(tree: &Tree, node: ExpId) -> String {
    let show = |node| bracketed(tree, node);
    let infix = |left, operator, right| format!("({}{operator}{})", show(left), show(right));
    match tree.view(node) {
        ExpView::Var { id } => id.to_owned(),
        ExpView::Factorial { exp } => format!("({}!)", show(exp)),
        ExpView::Index { array, index } => format!("({}[{}])", show(array), show(index)),
        ExpView::Call { left, right } => infix(left, " ", right),
        ExpView::Power { left, right } => infix(left, " ^ ", right),
        ExpView::Negate { exp } => format!("(-{})", show(exp)),
        ExpView::Mul { left, right } => infix(left, " * ", right),
        ExpView::Add { left, right } => infix(left, " + ", right),
        ExpView::Sub { left, right } => infix(left, " - ", right),
        ExpView::Compare { left, op, right } => match tree.view(op) {
            ComparisonView::Less => infix(left, " < ", right),
            ComparisonView::Equal => infix(left, " == ", right),
        },
        ExpView::Choose { test, yes, no } => {
            format!("({} ? {} : {})", show(test), show(yes), show(no))
        }
        ExpView::Let { id, value, body } => {
            format!("(let {id} = {} in {})", show(value), show(body))
        }
        ExpView::If { test, yes } => format!("(if {} then {})", show(test), show(yes)),
        ExpView::IfElse { test, yes, no } => {
            format!("(if {} then {} else {})", show(test), show(yes), show(no))
        }
        ExpView::Match { arms } => {
            arms.iter().fold("(match".to_owned(), |text, arm| {
                let ArmView::Arm { id, exp } = tree.view(arm);
                format!("{text} | {id} -> {}", show(exp))
            }) + ")"
        }
    }
}

#[track_caller]
fn check(text: &str, expected: &str) {
    let actual =
        parse(text).map_or_else(|error| error.to_string(), |tree| bracketed(&tree, tree.root()));
    assert_eq!(actual, expected);
}

#[test]
fn infix_operators_group_by_level_and_associativity() {
    check("a + b * c - d", "((a + (b * c)) - d)");
    check("a ^ b ^ c", "(a ^ (b ^ c))");
    check("(a + b) * ((c))", "((a + b) * c)");
}

#[test]
fn prefix_and_postfix_operators_have_levels() {
    check("- a ^ b * c", "((-(a ^ b)) * c)");
    check("a ^ - b * c", "((a ^ (-b)) * c)");
    check("- a ! [b + c]", "(-((a!)[(b + c)]))");
}

#[test]
fn juxtaposition_is_an_operator() {
    check("f a b + g c !", "(((f a) b) + (g (c!)))");
    check("f (g a) let x = a in x b", "((f (g a)) (let x = a in (x b)))");
}

#[test]
fn infix_beats_prefix_beside_juxtaposition() {
    check("f - a", "(f - a)");
    check("f a * b - c", "(((f a) * b) - c)");
    check("f (- a) - - b", "((f (-a)) - (-b))");
}

#[test]
fn mixfix_operators_leave_their_middle_free() {
    check("a ? b ? c : d : e ? f : g + h", "(a ? (b ? c : d) : (e ? f : (g + h)))");
    check("a < b ? c : d", "((a < b) ? c : d)");
}

#[test]
fn loose_prefixes_reach_as_far_right_as_they_can() {
    check("a * let x = b in x + c", "(a * (let x = b in (x + c)))");
    check("match | a -> b + c | d -> e f", "(match | a -> (b + c) | d -> (e f))");
    check("match | a -> match | b -> c | d -> e", "(match | a -> (match | b -> c | d -> e))");
}

#[test]
fn an_else_belongs_to_the_nearest_if() {
    check("if a then if b then c else d", "(if a then (if b then c else d))");
    check("if a then if b then c else d else e", "(if a then (if b then c else d) else e)");
}

#[test]
fn operators_without_associativity_do_not_chain() {
    check("(a < b) == c + d", "((a < b) == (c + d))");
    check(
        "a < b + c == d",
        "1:11: `==` cannot be chained with the operator before it; add brackets",
    );
}
