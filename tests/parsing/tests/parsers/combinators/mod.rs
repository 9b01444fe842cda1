//! Each combinator gives what a recursion over the plain fold's result does, from a tree and from
//! the parser.

mod terms;

use agc_runtime::combinators::{Switch, Then};
use agc_runtime::Span;
use fastrand::Rng;
use pretty_assertions::assert_eq;
use std::borrow::Cow;
use terms::{digest, inner, Node, Overrides, Term};

agc_runtime::include_grammar!(lists);
agc_runtime::include_grammar!(medley);
agc_runtime::include_grammar!(topics);

/// Builds a node with these notes.
struct Build([u64; 2]);

/// Builds a node that notes the first algebra's values.
struct Observe;

/// Chooses between three algebras, from this context on.
struct Three(u64, [Build; 3]);

fn switch(start: u64) -> Switch<Three, u64> {
    Switch::new(Three(start, [0, 1, 2].map(|index| Build([index, 0]))))
}

/// Implements the traits of a grammar, in which `N` is a node, and declares `$check`. That tells
/// whether a text parses.
macro_rules! combined {
    (
        $check:ident: $grammar:ident($($sort:ident),*);
        $(fn $method:ident($($child:ident: $ty:ty),*);)*
        $(override $hook:ident($($token:ident: $token_ty:ty),*);)*
    ) => {
        const _: () = {
            type N = Node;

            impl<'t> $grammar::Algebra<'t> for Build {
                $(type $sort = Node;)*
                $(fn $method(&mut self, span: Span, $($child: $ty),*) -> Node {
                    let children = vec![$((stringify!($child), $child.into())),*];
                    Node { method: stringify!($method), span, notes: self.0, children }
                })*
            }
        };
        const _: () = {
            type N = (u64, Node);

            impl<'t, A: $grammar::Algebra<'t, $($sort = Node),*>> $grammar::Dependent<'t, A> for Observe {
                $(type $sort = Node;)*
                $(fn $method(&mut self, span: Span, own: &Node, $($child: $ty),*) -> Node {
                    let children = vec![$((stringify!($child), $child.into())),*];
                    Node { method: stringify!($method), span, notes: [digest(own), 0], children }
                })*
            }
        };

        impl<'t> $grammar::Chooser<'t> for Three {
            type Context = u64;
            type Algebra = dyn $grammar::Algebra<'t, $($sort = Node),*>;

            fn start(&mut self) -> u64 {
                self.0
            }

            fn choose(&mut self, &context: &u64) -> &mut Self::Algebra {
                let algebra = &mut self.1[(context % 3) as usize];
                algebra.0[1] = context;
                algebra
            }

            $(fn $hook(&mut self, span: Span, &outer: &u64, $($token: $token_ty),*) -> Option<u64> {
                inner(outer, stringify!($hook), span, &[$(&Term::from($token)),*])
            })*
        }

        fn $check(text: &str) -> bool {
            const OVERRIDES: &Overrides = &[$((stringify!($hook), &[$(stringify!($token)),*])),*];
            let mut streaming = (Then(Build([1, 1]), Observe), Build([2, 2]));
            let mut switching = (Then(switch(5), Observe), (Build([3, 3]), switch(7)));
            let tree = match $grammar::parse(text) {
                Ok(tree) => tree,
                Err(error) => {
                    let first = $grammar::parse_with(text, &mut streaming).unwrap_err();
                    let second = $grammar::parse_with(text, &mut switching).unwrap_err();
                    assert_eq!([first.diagnostics(), second.diagnostics()], [error.diagnostics(); 2]);
                    return false;
                }
            };
            let plain = tree.fold(tree.root(), &mut Build([1, 1]));
            let wanted = ((plain.noted([1, 1]), plain.seen()), plain.noted([2, 2]));
            assert_eq!(tree.fold(tree.root(), &mut streaming), wanted, "{text}");
            assert_eq!($grammar::parse_with(text, &mut streaming).unwrap(), wanted, "{text}");

            let (five, seven) = (plain.switched(5, OVERRIDES), plain.switched(7, OVERRIDES));
            let seen = five.seen();
            let wanted = ((five, seen), (plain.noted([3, 3]), seven));
            assert_eq!(tree.fold(tree.root(), &mut switching), wanted, "{text}");
            assert_eq!($grammar::parse_with(text, &mut switching).unwrap(), wanted, "{text}");
            true
        }
    };
}

combined! {
    check_lists: lists(Form, Padded, Nothing);
    fn form_edge(initial: bool, from: &'t str, weight: Option<u32>, to: Option<&'t str>, tags: Vec<&'t str>);
    fn form_lists(left: Vec<N>, right: Vec<N>);
    fn form_numbers(numbers: Vec<u32>);
    fn form_padded(padded: N);
    fn padded(before: N, id: &'t str, after: N);
    fn nothing();
    fn form_wide(ids: Vec<&'t str>, nats: Vec<u32>, b: bool, d: Option<u32>, e: bool, f: bool, g: bool, h: bool, i: bool, last: Vec<&'t str>);
    override form_lists_left();
    override form_lists_right();
    override padded_before(id: &'t str);
}

combined! {
    check_medley: medley(Program, Block, Stat, Exp);
    fn program(files: Vec<N>);
    fn block(stats: Vec<N>);
    fn stat_let(mutable: bool, kind: &'t str, names: Vec<&'t str>, value: Option<N>);
    fn stat_data(size: Option<u8>, label: Option<&str>, numbers: Vec<u8>, tags: Vec<String>, texts: Vec<&str>, chosen: Vec<N>);
    fn stat_nested(block: N, inner: Option<&str>, other: Option<N>);
    fn exp_nat(nat: u8);
    fn exp_str(text: Cow<'t, str>);
    fn exp_call(name: Cow<'t, str>, first: N, rest: Vec<N>);
    fn exp_sum(left: N, op: &'t str, right: N);
    override program_files();
    override stat_let_value(mutable: bool, kind: &'t str, names: Vec<&'t str>);
    override stat_data_chosen(size: Option<u8>, label: Option<&str>, numbers: Vec<u8>, tags: Vec<String>, texts: Vec<&str>);
    override stat_nested_block(inner: Option<&str>);
    override stat_nested_other(inner: Option<&str>);
    override exp_call_rest(name: Cow<'t, str>);
    override exp_sum_left(op: &'t str);
}

combined! {
    check_topics: topics(Outline, Item, Suite, Exp);
    fn outline(items: Vec<N>);
    fn item_set(id: &'t str, exp: N);
    fn item_say(exp: N);
    fn item_topic(id: &'t str, items: Vec<N>);
    fn item_if(exp: N, yes: N, no: Option<N>);
    fn item_names(names: Vec<&'t str>);
    fn suite_block(items: Vec<N>);
    fn suite_inline(exp: N);
    fn exp_var(id: &'t str);
    fn exp_nat(nat: u64);
    fn exp_list(items: Vec<N>);
    fn exp_call(function: N, arguments: Vec<N>);
    fn exp_unary(op: &'t str, exp: N);
    fn exp_sum(left: N, op: &'t str, right: N);
    override item_topic_items(id: &'t str);
    override item_if_no();
    override exp_call_function();
    override exp_unary_exp(op: &'t str);
    override exp_sum_right(op: &'t str);
}

/// Each sign with the texts that may take its place. The first of them leads to an end.
type Rules = [(char, &'static [&'static str])];

/// `»` and `«` change the indentation of the lines that `¶` starts.
fn sentence(rules: &Rules, random: &mut Rng) -> String {
    let (mut text, mut indent, mut pending) = (String::new(), 0, vec![(rules[0].0, 0)]);
    while let Some((sign, depth)) = pending.pop() {
        match (sign, rules.iter().find(|it| it.0 == sign)) {
            (_, Some((_, texts))) => {
                let chosen = texts[if depth > 6 { 0 } else { random.usize(..texts.len()) }];
                pending.extend(chosen.chars().rev().map(|it| (it, depth + 1)));
            }
            ('»', _) => indent += 1,
            ('«', _) => indent -= 1,
            ('¶', _) => text += &format!("\r\n{}", " ".repeat(indent)),
            _ => text.push(sign),
        }
    }
    text
}

/// Checks seeded sentences, and each again without one of its characters.
fn check_all(check: fn(&str) -> bool, rules: &Rules) {
    let (mut random, mut refused) = (Rng::with_seed(3), 0);
    for _ in 0..150 {
        let mut text = sentence(rules, &mut random);
        assert!(check(&text), "{text}");
        if !text.is_empty() {
            text.remove(random.usize(..text.len()));
            refused += usize::from(!check(&text));
        }
    }
    assert!((20..130).contains(&refused), "{refused} were refused");
}

#[test]
fn lists_options_and_empty_nodes_combine() {
    let forms = &[
        "a;",
        "* a / 3 -> b @ c d;",
        "#1+2",
        "<a>",
        "% A a, 1 ! 3 I c %",
        "[L|R]",
        "[L|R]",
        "[X, L|X. R]",
    ];
    let rules: &Rules = &[('X', forms), ('L', &["", "X", "X, L"]), ('R', &["", "X . R"])];
    check_all(check_lists, rules);
}

#[test]
fn tokens_of_each_kind_combine() {
    let stats = &[
        "let;",
        "mut vAr a b = E;",
        "let a = E;",
        "data [] L;",
        "data 7 'a¶b' [1 2 @x @y 'c' 'd¶e'] L;",
        "{B}",
        "{B} `a¶b` else S",
    ];
    let exps = &["255", r#""a\n""#, r#""f\t"(E; L)"#, "E + E", "(E) - (E)"];
    let rules: &Rules = &[
        ('B', &["", "S", "S¶S B", "S B"]),
        ('S', stats),
        ('E', exps),
        ('L', &["", "E", "E, 1, E"]),
    ];
    check_all(check_medley, rules);
}

#[test]
fn blocks_by_indentation_combine() {
    let items = &["¶E", "¶a = E", "¶topic t:»B«", "¶if E:S", "¶if E:S¶else:S", "¶names:»¶a¶b«"];
    let exps = &["a", "12", "[]", "[E; E,]", "f(E, E)(E)", "not E", "E + E", "(E) - E"];
    let rules: &Rules = &[('B', &["I", "IB"]), ('I', items), ('S', &[" E", "»B«"]), ('E', exps)];
    check_all(check_topics, rules);
}

#[test]
fn a_switch_starts_afresh_after_a_token_that_does_not_convert() {
    let (mut used, good) = (switch(1), "{ let a = 1 + 2; }");
    for bad in ["{ { let a = 1 + 256 + 2; } }", "{ data 256 [] 1; }"] {
        let error = medley::parse_with(bad, &mut used).unwrap_err();
        assert_eq!(error.diagnostics(), medley::parse(bad).unwrap_err().diagnostics());
        let fresh = medley::parse_with(good, &mut switch(1)).unwrap();
        assert_eq!(medley::parse_with(good, &mut used).unwrap(), fresh);
    }
}

#[test]
fn a_fold_below_the_root_starts_in_the_first_context() {
    let fragment = topics::parse_exp("-a").unwrap();
    let topics::ExpView::Unary { exp, .. } = fragment.view(fragment.root()) else { panic!() };
    assert_eq!(fragment.fold(exp, &mut switch(8)).notes, [2, 8]);
}

#[test]
#[should_panic(expected = "a `Switch` has no context unless it is given to a fold")]
fn a_switch_refuses_a_call_by_hand() {
    lists::Algebra::nothing(&mut switch(0), Span::default());
}

/// Adds up a weight for each pair of brackets.
struct Weigh(u64);

/// Adds up by how much the first algebra's value for a node exceeds that for each child.
struct Differences;

/// Weighs brackets by how many of those around them have them on the left.
struct Depth(Weigh);

/// It is not `Clone`.
struct Level(u64);

macro_rules! leaves {
    ($($own:ty)?) => {
        type Form = u64;
        type Padded = u64;
        type Nothing = u64;

        fn form_edge(&mut self, _: Span, $(_: $own,)? _: bool, _: &str, _: Option<u32>, _: Option<&str>, _: Vec<&str>) -> u64 { 0 }
        fn form_numbers(&mut self, _: Span, $(_: $own,)? _: Vec<u32>) -> u64 { 0 }
        fn nothing(&mut self, _: Span, $(_: $own)?) -> u64 { 0 }
        fn form_wide(&mut self, _: Span, $(_: $own,)? _: Vec<&str>, _: Vec<u32>, _: bool, _: Option<u32>, _: bool, _: bool, _: bool, _: bool, _: bool, _: Vec<&str>) -> u64 { 0 }
    };
}

impl lists::Algebra<'_> for Weigh {
    leaves!();

    fn form_lists(&mut self, _: Span, left: Vec<u64>, right: Vec<u64>) -> u64 {
        self.0 + left.into_iter().chain(right).sum::<u64>()
    }
    fn form_padded(&mut self, _: Span, _: u64) -> u64 {
        0
    }
    fn padded(&mut self, _: Span, _: u64, _: &str, _: u64) -> u64 {
        0
    }
}

impl<'t, A> lists::Dependent<'t, A> for Differences
where
    A: lists::Algebra<'t, Form = u64, Padded = u64, Nothing = u64>,
{
    leaves!(&u64);

    fn form_lists(
        &mut self,
        _: Span,
        own: &u64,
        left: Vec<(u64, u64)>,
        right: Vec<(u64, u64)>,
    ) -> u64 {
        left.into_iter().chain(right).map(|(first, below)| own - first + below).sum()
    }
    fn form_padded(&mut self, _: Span, _: &u64, _: (u64, u64)) -> u64 {
        0
    }
    fn padded(&mut self, _: Span, _: &u64, _: (u64, u64), _: &str, _: (u64, u64)) -> u64 {
        0
    }
}

impl lists::Chooser<'_> for Depth {
    type Context = Level;
    type Algebra = Weigh;

    fn start(&mut self) -> Level {
        Level(0)
    }
    fn choose(&mut self, depth: &Level) -> &mut Weigh {
        self.0 = Weigh(depth.0);
        &mut self.0
    }
    fn form_lists_left(&mut self, _: Span, depth: &Level) -> Option<Level> {
        Some(Level(depth.0 + 1))
    }
}

#[test]
fn depth_is_no_limit() {
    let half = 100_000;
    let text = "[[|".repeat(half) + "a;" + &".]|]".repeat(half);
    let (tree, half) = (lists::parse(&text).unwrap(), half as u64);
    let mut streaming = (Then(Weigh(1), Differences), Weigh(3));
    let wanted = ((2 * half, 2 * half), 6 * half);
    assert_eq!(tree.fold(tree.root(), &mut streaming), wanted);
    assert_eq!(lists::parse_with(&text, &mut streaming).unwrap(), wanted);
    // The depths are 0, 1, 1, 2, 2 and so on.
    let mut switching = (Then(Switch::new(Depth(Weigh(0))), Differences), Weigh(3));
    let wanted = ((half * half, half * half), 6 * half);
    assert_eq!(tree.fold(tree.root(), &mut switching), wanted);
    assert_eq!(lists::parse_with(&text, &mut switching).unwrap(), wanted);
}
