//! Rules that give several nodes or none, and rewrites that take strategies.

use super::splices::{self, Attrs, StatView};
use agc_runtime::strategy::{
    all, bottom_up, innermost, once_bottom_up, once_top_down, one, repeat, sequence,
    stop_bottom_up, stop_top_down, top_down,
};
use agc_runtime::{Limits, Node, catch};

/// The result with one blank between words, or else the report: its offset, message and first note.
fn outcome(
    text: &str,
    strategy: impl for<'a> Fn(&'a Attrs<'_>, Node<'a>) -> Option<Node<'a>>,
) -> String {
    let tree = splices::parse(text).unwrap();
    let attrs = tree.attrs().with_limits(Limits::default().with_rewrite_steps(1000));
    match attrs.rewrite(|root| strategy(&attrs, root)) {
        Ok(new) => {
            new.print(new.root()).to_string().split_whitespace().collect::<Vec<_>>().join(" ")
        }
        Err(it) => format!("{}: {}; {}", it.span.start, it.message, it.notes[0].message),
    }
}

/// What a traversal makes of a text with these rules.
macro_rules! with {
    ($traversal:ident($rules:ident), $text:expr) => {
        outcome($text, |attrs, root| $traversal(|node| attrs.$rules(node))(root))
    };
}

#[test]
fn each_traversal_puts_the_nodes_in_the_list() {
    let text = "a; { b; { c; d; } } { }";
    assert_eq!(with!(bottom_up(unwrap), text), "a; b; c; d;");
    assert_eq!(with!(innermost(unwrap), text), "a; b; c; d;");
    assert_eq!(with!(top_down(unwrap), "{ { { a; b; } c; } d; }"), "{ a; b; c; } d;");
    assert_eq!(with!(stop_top_down(unwrap), text), "a; b; { c; d; }");
    assert_eq!(with!(stop_bottom_up(unwrap), text), "a; { b; c; d; }");
    assert_eq!(with!(once_top_down(unwrap), "{ a; { b; } } { c; }"), "a; { b; } { c; }");
    assert_eq!(with!(once_bottom_up(unwrap), "{ a; { b; c; } }"), "{ a; b; c; }");
    assert_eq!(with!(one(guard), "a; use; use;"), "a; open; use; close; use;");
    assert_eq!(with!(all(prune), "skip; skip;"), "");
    assert_eq!(with!(bottom_up(halve), "4 * a; 3 * b; 0 * c;"), "a; a; 3 * b;");
}

#[test]
fn what_follows_applies_to_each_node() {
    assert_eq!(with!(innermost(mixed), "a; x;"), "e; d; x;");
    assert_eq!(with!(innermost(unroll), "2 * a; 0 * b;"), "a; a;");
    let repeated = outcome("2 * 2 * a;", |attrs, root| all(repeat(|it| attrs.unroll(it)))(root));
    assert_eq!(repeated, "a; a; a; a;");
    assert_eq!(outcome("b;", |attrs, root| attrs.chosen(root)), "x; y;");
    let both = outcome("{ a; b; }", |attrs, root| {
        all(sequence(|it| attrs.unwrap(it), |it| attrs.mixed(it)))(root)
    });
    assert_eq!(both, "b; c; d;");
    let by_hand =
        outcome("{ a; b; }", |attrs, root| all(|it| attrs.mixed(attrs.unwrap(it)?))(root));
    assert_eq!(by_hand, both);
}

#[test]
fn each_new_node_stands_for_the_old_one() {
    assert_eq!(outcome("{ { } }", |attrs, root| attrs.measured(root)), "2 * skip; 2 * skip;");
    let tree = splices::parse("a; # first\n# before\nuse;\n# gone\nskip;\nb; # last\n").unwrap();
    let attrs = tree.attrs();
    let new = attrs.rewrite(bottom_up(|it| attrs.guard(it).or_else(|| attrs.prune(it)))).unwrap();
    let text = new.print(new.root()).to_string();
    let lines: Vec<_> = text.lines().collect();
    assert_eq!(lines, ["a; # first", "# before", "open;", "use;", "close;", "# gone", "b; # last"]);
    let calls = new.node(new.root()).descendants().skip(1).map(|it| it.span().start);
    assert_eq!(calls.collect::<Vec<_>>(), [0, 20, 20, 20, 38]);
}

#[test]
fn a_place_outside_a_list_takes_exactly_one_node() {
    assert_eq!(with!(bottom_up(unwrap), "2 * { a; }"), "2 * a;");
    let nested = outcome("2 * { skip; a; }", |attrs, root| {
        stop_top_down(sequence(|it| attrs.unwrap(it), |it| attrs.prune(it).or(Some(it))))(root)
    });
    assert_eq!(nested, "2 * a;");
    assert_eq!(
        with!(bottom_up(guard), "2 * use;"),
        "4: this `Stat` is replaced by 3 nodes, where exactly one is needed; \
         it is replaced by the rule of `guard` at splices.ag:21"
    );
    let tree = splices::parse("skip;").unwrap();
    let attrs = tree.attrs();
    let splices::ProgramView::Program { stats } = attrs.view(tree.root());
    let refusal = catch(|| attrs.prune(stats.at(0))).unwrap_err();
    assert_eq!(refusal.message, "this `Stat` is replaced by no node, where exactly one is needed");
}

#[test]
fn a_list_that_needs_an_element_keeps_one() {
    assert_eq!(with!(bottom_up(prune), "loop skip; a; finally skip; end"), "loop a; end");
    assert_eq!(
        with!(bottom_up(prune), "loop skip; skip; end"),
        "11: without this `Stat`, `stats` of `Loop` would be empty; \
         it is removed by the rule of `prune` at splices.ag:20"
    );
}

#[test]
fn endless_splicing_is_reported() {
    assert!(
        with!(innermost(double), "a;").starts_with("0: rewriting has not ended after 1000 steps")
    );
    let growing = outcome("a;", |attrs, root| attrs.growing(root, |_| None));
    assert!(growing.starts_with("0: rewriting has not ended after 1000 steps"), "{growing}");
}

#[test]
fn long_and_deep_splices_take_a_few_steps_for_each_node() {
    const COUNT: usize = 20_000;
    let texts = [
        format!("{COUNT} * a;"),
        "{ a; } skip;".repeat(COUNT),
        "{ a;".repeat(COUNT) + &"}".repeat(COUNT),
    ];
    for text in texts {
        let tree = splices::parse(&text).unwrap();
        let (attrs, mut tries) = (tree.attrs(), 0);
        let rules = |it| {
            tries += 1;
            attrs.unroll(it).or_else(|| attrs.unwrap(it)).or_else(|| attrs.prune(it))
        };
        let new = attrs.rewrite(top_down(repeat(rules))).unwrap();
        assert_eq!(new.node(new.root()).descendants().count(), COUNT + 1);
        assert!(tries <= 3 * COUNT + 2, "{tries}");
    }
}

#[test]
fn a_rewrite_takes_strategies() {
    assert_eq!(outcome("{ z; skip; { b; } }", |attrs, root| attrs.tidy(root)), "b; c; d;");
    let twice = outcome("{ a; skip; }", |attrs, root| attrs.twice(root, |it| attrs.mixed(it)));
    assert_eq!(twice, "{ c; d; }");
    let hidden = outcome("a; skip;", |attrs, root| attrs.hidden(root, |it| attrs.mixed(it)));
    assert_eq!(hidden, "b; skip;");

    let tree = splices::parse("{ { a; } } b;").unwrap();
    let (attrs, mut count, mut seen) = (tree.attrs(), 0, Vec::new());
    assert_eq!(attrs.counted(tree.root(), &mut count), Some(tree.root()));
    assert_eq!(count, 4);
    attrs.everywhere(tree.root(), |node: Node<'_>| {
        seen.push(node.production());
        None
    });
    assert_eq!(seen, ["Call", "Block", "Block", "Call", "Program"]);
    let unwrapped = attrs.unwrapped(tree.root()).unwrap();
    assert!(matches!(attrs.view(unwrapped), StatView::Call { name: "a" }));
}

#[test]
fn a_traversal_of_the_users_takes_any_depth() {
    let tree = splices::parse(&("1 * ".repeat(20_000) + "a;")).unwrap();
    let (attrs, mut count) = (tree.attrs(), 0);
    attrs.counted(tree.root(), &mut count).unwrap();
    assert_eq!(count, 2);
}
