//! Rules, quotations and strategies.

use super::rules::{self, Attrs, ExpId, ExpView, Tree};
use agc_runtime::strategy::{self, attempt, bottom_up, innermost, repeat, rule, top_down, visit};
use agc_runtime::{Diagnostic, Limits, Node, catch};

const MILLION: usize = 1_000_000;

/// The text that it points at, its message and its notes.
fn described(text: &str, report: &Diagnostic) -> String {
    let place = &text[report.span.start as usize..report.span.end as usize];
    let notes = report.notes.iter().map(|note| note.message.clone());
    [format!("at `{place}`: {}", report.message)]
        .into_iter()
        .chain(notes)
        .collect::<Vec<_>>()
        .join("\n")
}

fn rewritten(
    text: &str,
    strategy: impl for<'a> Fn(&'a Attrs<'_>, Node<'a>) -> Option<Node<'a>>,
) -> Result<Tree, String> {
    let tree = rules::parse(text).unwrap();
    let attrs = tree.attrs(0).with_limits(Limits::default().with_rewrite_steps(1000));
    attrs.rewrite(|root| strategy(&attrs, root)).map_err(|report| described(text, &report))
}

/// The printed result, or the report.
fn outcome(
    text: &str,
    strategy: impl for<'a> Fn(&'a Attrs<'_>, Node<'a>) -> Option<Node<'a>>,
) -> String {
    rewritten(text, strategy).map_or_else(|report| report, |new| new.print(new.root()).to_string())
}

/// Checks what the rules make of each text, bottom-up.
macro_rules! assert_gives {
    ($rules:ident $arguments:tt: $($text:literal => $expected:expr),+ $(,)?) => {
        for (text, expected) in [$(($text, $expected)),+] {
            let applied = outcome(text, |attrs, root| {
                bottom_up(|node| assert_gives!(@call attrs node $rules $arguments))(root)
            });
            assert_eq!(applied, expected, "from `{text}`");
        }
    };
    (@call $attrs:ident $node:ident $rules:ident ($($argument:expr),*)) => {
        $attrs.$rules($node $(, $argument)*)
    };
}

#[test]
fn blocks_of_one_name_are_one_set_whose_first_rule_wins() {
    assert_gives!(unit(): "a + 0" => "a", "0 + a" => "a", "a + 00" => "a", "a + 1" => "a + 1");
    assert_gives!(rename("a", "z"): "a(a, {a: b})" => "z(z, { z: b })");
}

#[test]
fn a_repeated_metavariable_matches_equal_trees() {
    assert_gives!(same():
        "f(a, [1]) + (f(a,[ 1 ]))" => "twice f(a, [1])",
        "f(a, [1]) + f(a, [2])" => "f(a, [1]) + f(a, [2])",
        "f(a) + f(a, a)" => "f(a) + f(a, a)",
        "{a:!} + {a:}" => "{ a: ! } + { a: }",
        "[3 3]" => "3",
        "[3 4]" => "[3 4]",
        "eq(a, -b, to, a, -b)" => "yes",
        "eq(a, b, to, a)" => "eq(a, b, to, a)",
    );
}

#[test]
fn a_condition_decides_and_binds() {
    assert_gives!(fold():
        "1 + 2 + 3" => "6",
        "a + 1" => "a + 1",
        "18446744073709551615 + 1" => "18446744073709551615 + 1",
    );
}

#[test]
fn list_metavariables_try_every_split_shortest_first() {
    assert_gives!(lists():
        "set(a, b, c, b, d)" => "set(a, b, c, d)",
        "set(a, b)" => "set(a, b)",
        "split(a, 0, b, 0)" => "l(a) + r(b, 0)",
        "split(0)" => "l() + r()",
        "last(a, b, c)" => "c",
        "last()" => "last()",
        "rev(a, b, c)" => "ver(c, b, a)",
    );
}

#[test]
fn an_option_that_is_left_out_matches_only_its_absence() {
    assert_gives!(options(): "{a:}" => "bare", "{a: b}" => "filled", "{a:!}" => "loud", "{a:! b}" => "{ a: ! b }");
}

#[test]
fn two_dollars_are_one() {
    assert_gives!(dollar(): "$5" => "$ 5 + $ 1");
}

#[test]
fn an_abstract_production_is_quoted_and_printed_but_not_parsed() {
    assert_gives!(power():
        "pow(pow(a, b), pow(c, -d + e))" => "(a ^ b) ^ c ^ (-d + e)",
        "-pow(-a, b) + c" => "-(-a) ^ b + c",
        "hole" => "hole<1>",
    );
    assert_eq!(outcome("pow(a, 1)", |attrs, root| innermost(|node| attrs.power(node))(root)), "a");
    let hole =
        rewritten("hole", |attrs, root| strategy::all(|node| attrs.power(node))(root)).unwrap();
    assert!(!hole.print(hole.root()).is_exact());
    assert_eq!(rules::parse("a ^ b").unwrap_err().to_string().split(": ").next(), Some("1:3"));
}

#[test]
fn a_converted_token_keeps_its_text() {
    assert_gives!(tokens():
        "007 + 7" => "[7 007 00]",
        "[01 02 03]" => "[02 03 8 9 2 01]",
        "0x1F + a" => "say 'a' in 0x1F + 0x0A",
        "say 'b' in 0x0B" => "-say 'b' in 0x0B",
        "say 'c'" => "-say 'c'",
    );
    assert_gives!(unit(): "f([007], 0x1F + 0)" => "f([007], 0x1F)");

    let new = rewritten("0x1F + a", |attrs, root| strategy::all(|node| attrs.tokens(node))(root))
        .unwrap();
    let says = new.node(new.root()).descendants().filter_map(|node| {
        match new.view(node.cast::<ExpId>()?) {
            ExpView::Say { text, hex } => Some((text, hex)),
            _ => None,
        }
    });
    assert_eq!(says.collect::<Vec<_>>(), [("a", Some(31))]);
}

#[test]
fn a_name_from_rust_must_be_a_token() {
    assert_gives!(rename("a", "say"): "1 + a" => "at `a`: `say` is not a valid Id");
    assert_gives!(rename("a", "b #"): "a" => "at `a`: `b #` is not a valid Id");
    assert_gives!(rename("a", ""): "a" => "at `a`: `` is not a valid Id");
}

#[test]
fn rust_on_the_right_can_pass_or_refuse() {
    assert_gives!(outcomes():
        "none(a)" => "a",
        "1 + refuse(a + b)" => "at `a + b`: refused",
        "check(3)" => "2",
        "check(0)" => "at `0`: too small",
        "check(a)" => "at `a`: no number",
    );
}

#[test]
fn rules_read_the_attributes_of_the_original_nodes() {
    assert_gives!(measure():
        "size(a + b)" => "3",
        "size(size(a + b))" => "4",
        "size(-size(a))" => "3",
        "--depth(-size(a))" => "--[2 30 200]",
    );
    let twice = outcome("wrap(a)", |attrs, root| top_down(|node| attrs.measure(node))(root));
    assert_eq!(
        twice.lines().next(),
        Some("at `wrap(a)`: a rule reads `size` of a node that is not in the original tree")
    );
}

#[test]
fn a_rebuilt_node_shows_its_new_children() {
    let both = outcome("{old:}", |attrs, root| {
        bottom_up(strategy::choice(
            |node| attrs.rename(node, "old", "new"),
            |node| attrs.measure(node),
        ))(root)
    });
    assert_eq!(both, "renamed");
}

#[test]
fn a_quotation_builds_a_computed_child() {
    let tree = rules::parse("twice -a").unwrap();
    assert_eq!(*tree.attrs(0).lowered(tree.root()), 7);
}

/// Checks a strategy of the grammar, and the same one in Rust. `$rules` are what the latter uses.
macro_rules! assert_strategy {
    ($name:ident, [$($rules:ident),*] $in_rust:expr; $($text:literal => $expected:expr),+) => {
        for (text, expected) in [$(($text, $expected)),+] {
            let expected = expected.replace("FAILS", &format!("at `{text}`: the rewrite does not apply to this input"));
            assert_eq!(outcome(text, |attrs, root| attrs.$name(root)), expected, "from `{text}`");
            let in_rust = outcome(text, |attrs, root| {
                $(let $rules = |node| attrs.$rules(node);)*
                $in_rust(root)
            });
            assert_eq!(in_rust, expected, "in Rust, from `{text}`");
        }
    };
}

#[test]
fn strategies_combine() {
    use strategy::{all, choice, one, sequence};
    assert_strategy!(in_sequence, [strip, mark] all(sequence(strip, mark)); "-f()" => "g()", "-a" => "FAILS", "f()" => "FAILS");
    assert_strategy!(in_choice, [strip, mark] all(choice(sequence(strip, strip), choice(mark, strip)));
        "---a" => "-a", "f()" => "g()", "-a" => "a", "a" => "FAILS");
    assert_strategy!(tried, [strip] all(attempt(strip)); "--a" => "-a", "a" => "a");
    assert_strategy!(repeated, [strip] all(repeat(strip)); "---f(-a)" => "f(-a)", "a" => "a");
    assert_strategy!(all_below, [mark] all(all(mark)); "f(f(f()), f())" => "f(g(f()), g())", "a" => "a", "f() + a" => "FAILS");
    assert_strategy!(one_below, [mark] all(one(mark)); "f(a, f(), f())" => "f(a, g(), f())", "a + b" => "FAILS", "a" => "FAILS");
}

#[test]
fn traversals_cross_all_sorts() {
    use strategy::{once_bottom_up, once_top_down, stop_bottom_up, stop_top_down};
    assert_strategy!(down, [strip] top_down(strip); "{t: ---a}" => "{ t: -a }", "a" => "a");
    assert_strategy!(up, [strip] bottom_up(strip); "{t: ---a}" => "{ t: a }", "a" => "a");
    assert_strategy!(stop_down, [mark] stop_top_down(mark); "f(f()) + f(f())" => "g(f()) + g(f())", "a" => "a");
    assert_strategy!(stop_up, [mark] stop_bottom_up(mark); "f(f()) + f(-f())" => "f(g()) + f(-g())", "a" => "a");
    assert_strategy!(once_down, [mark] once_top_down(mark); "f(f()) + f()" => "g(f()) + f()", "a" => "FAILS");
    assert_strategy!(once_up, [mark] once_bottom_up(mark); "f(f()) + f()" => "f(g()) + f()", "a" => "FAILS");
    assert_strategy!(normal, [group] innermost(group); "a + b + c + d" => "a + (b + (c + d))", "a" => "a");
    assert_strategy!(recursive, [mark] top_down(mark); "f(f(), -f())" => "g(g(), -g())");
}

#[test]
fn a_traversal_accumulates_and_transforms() {
    let tree = rules::parse("a + {b: f(c, 1)} + 2").unwrap();
    let attrs = tree.attrs(0);
    let mut names = Vec::new();
    assert_eq!(attrs.gather(tree.root(), &mut names), Some(tree.root()));
    assert_eq!(names, ["a", "b", "c"]);

    let mut count = 0;
    top_down(visit(|_: ExpId| count += 1))(tree.node(tree.root()));
    assert_eq!(count, 8);

    let mut total = 0;
    let sums = attrs.rewrite(top_down(rule(|id: ExpId| {
        let ExpView::Nat { nat } = attrs.view(id) else { return None };
        total += nat;
        Some(attrs.make(id, ExpView::Nat { nat: total }))
    })));
    let sums = sums.unwrap();
    assert_eq!(
        (total, sums.print(sums.root()).to_string().as_str()),
        (3, "a + { b: f(c, 1) } + 3")
    );
}

#[test]
fn innermost_does_not_search_a_normal_form_again() {
    let tries = |depth: usize| {
        let tree = rules::parse(&format!("{}a{}", "-f(".repeat(depth), ")".repeat(depth))).unwrap();
        let (attrs, mut tries) = (tree.attrs(0), 0);
        let counted = |node| {
            tries += 1;
            attrs.mark(node)
        };
        attrs.rewrite(innermost(counted)).unwrap();
        tries
    };
    assert_eq!([tries(100), tries(1000)], [302, 3002]);
}

#[test]
fn comments_stay_beside_their_tokens() {
    assert_gives!(unit(): "# top\nf(a + 0, /* one */ 0 + b) # end\n" => "# top\nf(a, /* one */ b) # end\n");
    assert_gives!(fold(): "f(/* sum */ 1 + 2, a)" => "f(/* sum */ 3, a)");
    assert_gives!(swap(): "/* x */ a + /* y */ b" => "/* y */ b + /* x */ a");
    assert_gives!(rename("f", "g"): "/* x */ f /* y */ (a)" => "/* x */ g/* y */ (a)");
    assert_gives!(double(): "/* once */ a" => "/* once */ a + a");
}

#[test]
fn diagnostics_of_the_new_tree_point_into_the_text() {
    let text = "a + a(1 + 0, {a:})";
    let new = rewritten(text, |attrs, root| top_down(|node| attrs.rename(node, "a", "bad"))(root))
        .unwrap();
    let attrs = new.attrs(0);
    let found: Vec<_> = attrs
        .diagnostics(new.root())
        .iter()
        .map(|it| (it.span.start, described(text, it)))
        .collect();
    assert_eq!(found, [(0, "at `a`: a bad name".into()), (14, "at `a:`: a bad tag".into())]);

    let newer = attrs.rewrite(top_down(|node| attrs.fold(node))).unwrap();
    let one = newer.node(newer.root()).descendants().find(|it| it.production() == "Nat").unwrap();
    assert_eq!((one.span().start, one.span().end), (6, 11));
    assert_eq!(*newer.attrs(0).lowered(newer.root()), 5);
}

#[test]
fn the_original_stays_usable() {
    let tree = rules::parse("--a + refuse(b)").unwrap();
    let attrs = tree.attrs(0);
    let new = attrs.rewrite(|root| attrs.up(root)).unwrap();
    assert_eq!(
        attrs.rewrite(top_down(|node| attrs.outcomes(node))).err().unwrap().message,
        "refused"
    );
    assert_eq!(tree.print(tree.root()).to_string(), "--a + refuse(b)");
    assert_eq!(*attrs.lowered(tree.root()), 6);

    let again = attrs.tree(attrs.up(tree.root()).unwrap());
    assert!(again.node(again.root()).is_like(new.node(new.root())));
    assert!(!again.node(again.root()).is_like(tree.node(tree.root())));
}

#[test]
fn rules_that_never_end_are_named() {
    let report = |place, last| {
        format!(
            "at `{place}`: rewriting has not ended after 1000 steps\nthe last step was taken by {last}\n\
             the rules may never end; if they do, raise the limit on rewrite steps"
        )
    };
    let grammar = include_str!("../../grammars/rules.ag");
    let line = |start| grammar.lines().position(|it| it.starts_with(start)).unwrap() + 1;
    assert_eq!(
        outcome("-(a + b)", |attrs, root| attrs.endless(root)),
        report("a + b", format!("the rule of `swap` at rules.ag:{}", line("rules swap")))
    );
    assert_eq!(
        outcome("a", |attrs, root| attrs.itself(root)),
        report("a", format!("the strategy `itself` at rules.ag:{}", line("rewrite itself")))
    );
    assert_eq!(
        outcome("a", |_, root| repeat(Some)(root)),
        report("a", "a strategy in Rust".into())
    );
}

#[test]
fn a_tree_that_sharing_makes_huge_is_refused() {
    let tree = rules::parse(&format!("{}a", "-".repeat(60))).unwrap();
    let attrs = tree.attrs(0);
    let report = attrs.rewrite(bottom_up(|node| attrs.double(node))).err().unwrap();
    assert_eq!(report.message, "the new tree would have more than 5000992 nodes");
    assert!(
        report.notes[0].message.starts_with("it was made by the rule of `double` at rules.ag:")
    );
    assert_eq!((report.span.start, report.span.end), (40, 61));

    let rules::TopView::Top { exp } = tree.view(tree.root());
    let exp =
        (0..60).fold(exp, |half, _| attrs.make(exp, ExpView::Add { left: half, right: half }));
    let top = attrs.make(exp, rules::TopView::Top { exp });
    assert_eq!(catch(|| attrs.tree(top)).err().unwrap().message, report.message);
}

#[test]
fn a_tree_may_be_a_million_levels_deep() {
    // Both evaluators share this code, so one full run is enough.
    let depth = if super::IS_PLANNED { MILLION } else { MILLION / 20 };
    let text = format!("{}f()", "-".repeat(depth));
    let work = move || {
        let tree = rules::parse(&text).unwrap();
        let attrs = tree.attrs(0);
        let new = attrs.rewrite(innermost(|node| attrs.mark(node))).unwrap();
        assert!(new.print(new.root()).to_string() == text.replace('f', "g"));
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn each_kind_of_recursion_takes_more_levels_than_a_stack() {
    let tree = rules::parse(&format!("{}f()", "-".repeat(MILLION / 20))).unwrap();
    let (attrs, root) = (tree.attrs(0), tree.root());
    let marked =
        [attrs.recursive(root), attrs.once_down(root), attrs.stop_up(root)].map(Option::unwrap);
    assert!(
        marked.iter().all(|&new| new != root && attrs.node(new).is_like(attrs.node(marked[0])))
    );
    assert_eq!(attrs.print(attrs.up(root).unwrap()).to_string(), "f()");
}
