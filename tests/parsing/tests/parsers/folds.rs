//! An algebra sees the same from the parser as from a tree.

use crate::{choices, generics, outline, shorthand, statements};
use agc_runtime::Span;
use fastrand::Rng;
use pretty_assertions::assert_eq;

/// Writes a node as its children, and notes the span of each call.
#[derive(Default)]
struct Show(Vec<Span>);

/// Methods of `Show`.
macro_rules! show {
    ($($method:ident($($child:ident: $ty:ty),*);)*) => {
        $(fn $method(&mut self, span: Span, $($child: $ty),*) -> String {
            self.0.push(span);
            let children: &[String] = &[$(format!("{:?}", $child)),*];
            format!("{}({})", stringify!($method), children.join(" ")).replace('"', "")
        })*
    };
}

impl<'t> shorthand::Algebra<'t> for Show {
    type Form = String;
    type Padded = String;
    type Nothing = String;

    show! {
        form_edge(initial: bool, from: &'t str, weight: Option<u32>, to: Option<&'t str>, tags: Vec<&'t str>);
        form_lists(left: Vec<String>, right: Vec<String>);
        form_numbers(numbers: Vec<u32>);
        form_padded(padded: String);
        padded(before: String, id: &'t str, after: String);
        nothing();
        form_wide(ids: Vec<&'t str>, nats: Vec<u32>, b: bool, d: Option<u32>, e: bool, f: bool, g: bool, h: bool, i: bool, last: Vec<&'t str>);
    }
}

impl<'t> statements::Algebra<'t> for Show {
    type Program = String;
    type Stat = String;
    type Exp = String;

    show! {
        program(stats: Vec<String>);
        stat_assign(id: &'t str, exp: String);
        stat_block(stats: Vec<String>);
        stat_if(exp: String, yes: String, no: Option<String>);
        stat_while(exp: String, stat: String);
        stat_print(values: Vec<String>);
        exp_var(id: &'t str);
        exp_nat(nat: u8);
        exp_text(text: &str);
        exp_negate(exp: String);
        exp_mul(left: String, right: String);
        exp_div(left: String, right: String);
        exp_add(left: String, right: String);
        exp_sub(left: String, right: String);
        exp_less(left: String, right: String);
    }
}

impl<'t> outline::Algebra<'t> for Show {
    type Outline = String;
    type Item = String;
    type Suite = String;
    type Exp = String;

    show! {
        outline(items: Vec<String>);
        item_set(id: &'t str, exp: String);
        item_say(exp: String);
        item_topic(id: &'t str, items: Vec<String>);
        item_if(exp: String, yes: String, no: Option<String>);
        item_names(names: Vec<&'t str>);
        suite_block(items: Vec<String>);
        suite_inline(exp: String);
        exp_var(id: &'t str);
        exp_nat(nat: u64);
        exp_list(items: Vec<String>);
        exp_call(function: String, arguments: Vec<String>);
        exp_unary(op: &'t str, exp: String);
        exp_sum(left: String, op: &'t str, right: String);
    }
}

impl<'t> generics::Algebra<'t> for Show {
    type Script = String;
    type Stat = String;
    type Type = String;
    type Exp = String;
    type Part = String;

    show! {
        script(stats: Vec<String>);
        stat_let(id: &'t str, ty: Option<String>, exp: String);
        stat_import(id: &'t str, alias: Option<&'t str>);
        stat_do(exp: String);
        type2(id: &'t str, arguments: Vec<String>);
        exp_var(id: &'t str);
        exp_nat(nat: u64);
        exp_regex(regex: &'t str);
        exp_str(parts: Vec<String>);
        exp_product(left: String, op: &'t str, right: String);
        exp_shift(left: String, op: &'t str, right: String);
        exp_compare(left: String, op: &'t str, right: String);
        part_text(text: &str);
        part_hole(exp: String);
    }
}

impl<'t> choices::Algebra<'t> for Show {
    type Form = String;
    type With = String;
    type Fragment = String;

    show! {
        form_one(word: &'t str, id: &'t str);
        form_maybe(sign: Option<&'t str>, id: &'t str, loud: bool);
        form_many(signs: Vec<&'t str>, id: &'t str);
        form_apart(signs: Vec<&'t str>);
        form_grouped(side: Option<&'t str>, id: Option<&'t str>, inner: &'t str);
        with(id: &'t str);
        fragment(form: String);
    }
}

/// What `Show` makes of a text, or its errors, once both ways have given the same calls.
macro_rules! shown {
    ($grammar:ident, $text:expr) => {{
        let (mut by_parser, mut by_tree) = (Show::default(), Show::default());
        let direct = $grammar::parse_with($text, &mut by_parser);
        let folded = $grammar::parse($text).map(|tree| tree.fold(tree.root(), &mut by_tree));
        match (direct, folded) {
            (Ok(direct), Ok(folded)) => {
                assert_eq!((&direct, by_parser.0), (&folded, by_tree.0));
                direct
            }
            (Err(direct), Err(folded)) => {
                assert_eq!(direct.diagnostics(), folded.diagnostics());
                direct.to_string()
            }
            outcomes => panic!("{:?} gives {outcomes:?}", $text),
        }
    }};
}

#[test]
fn options_and_lists_arrive_as_values() {
    assert_eq!(shown!(shorthand, "a;"), "form_edge(false a None None [])");
    assert_eq!(
        shown!(shorthand, "* a / 3 -> b @ c d;"),
        "form_edge(true a Some(3) Some(b) [c, d])"
    );
    assert_eq!(shown!(shorthand, "< a >"), "form_padded(padded(nothing() a nothing()))");
    assert_eq!(
        shown!(shorthand, "[ #1+2, [ #3 | ], | [|] . #4 . ]"),
        "form_lists([form_numbers([1, 2]), form_lists([form_numbers([3])] [])] [form_lists([] []), form_numbers([4])])"
    );
    assert_eq!(
        shown!(shorthand, "[ % A a b, 1 2 ! B 3 I c d %, #5 | ]"),
        "form_lists([form_wide([a, b] [1, 2] true Some(3) false false false false true [c, d]), form_numbers([5])] [])"
    );
}

#[test]
fn a_token_over_two_lines_has_one_value() {
    let program = |end: &str| shown!(statements, &"print \"a|b\", 1,|\"c|\";".replace('|', end));
    assert_eq!(program("\r\n"), program("\n"));
    assert!(!program("\r\n").contains("\\r"));
}

#[test]
fn a_token_that_does_not_convert_is_a_syntax_error() {
    assert_eq!(
        shown!(statements, "x = 256;\ny = ;"),
        "1:5: `256` is not a valid Nat: number too large to fit in target type\n\
         2:5: expected `(`, `!`, Id, Nat or Text, found `;`"
    );
}

#[test]
fn any_subtree_can_be_folded() {
    let tree = statements::parse("x = 1; y = !a + 2;").unwrap();
    let statements::ProgramView::Program { stats } = tree.view(tree.root());
    assert_eq!(
        tree.fold(stats[1], &mut Show::default()),
        "stat_assign(y exp_add(exp_negate(exp_var(a)) exp_nat(2)))"
    );
}

#[test]
fn both_ways_agree_on_damaged_programs() {
    let program = "{ if ( a < 1 ) { x = ( a + 2 ) * ! b ; print ; } else while ( c ) print a , \"t\" , 3 / 4 ; { } } y = 5 - 6 ;";
    let (mut rng, mut accepted) = (Rng::with_seed(5), 0);
    for _ in 0..500 {
        let mut words: Vec<_> = program.split(' ').collect();
        let at = rng.usize(..words.len());
        words[at] =
            ["", "999", "(* c *)", "7", "z", words[rng.usize(..words.len())]][rng.usize(..6)];
        accepted += usize::from(shown!(statements, &words.join(" ")).starts_with("program"));
    }
    assert!((20..480).contains(&accepted), "{accepted} were accepted");
}

#[test]
fn blocks_holes_and_choices_arrive_as_from_a_tree() {
    assert_eq!(
        shown!(outline, "\u{feff}if a:\r\n  names:\r\n    b\r\n    c\r\nelse: not 1 - d"),
        "outline([item_if(exp_var(a) suite_block([item_names([b, c])]) \
         Some(suite_inline(exp_sum(exp_unary(not exp_nat(1)) - exp_var(d)))))])"
    );
    assert_eq!(shown!(outline, "a\n b"), "2:2: this line is indented, but no block starts here");
    let script = |end: &str| shown!(generics, &"\"a|${ /b/ >> \"|\" }|c\";".replace('|', end));
    assert_eq!(script("\r\n"), script("\n"));
    assert_eq!(
        script(" "),
        "script([stat_do(exp_str([part_text(a ), \
         part_hole(exp_shift(exp_regex(/b/) >> exp_str([part_text( )]))), part_text( c)]))])"
    );
    assert_eq!(shown!(choices, "many NOT + not a"), "form_many([Not, +, Not] a)");
    assert_eq!(shown!(choices, "grouped RIGHT a <not>"), "form_grouped(Some(Right) Some(a) Not)");
    assert_eq!(shown!(choices, "maybe not a"), "form_maybe(Some(Not) a false)");
}

#[test]
fn a_fragment_can_be_folded() {
    let fragment = outline::parse_exp("-a").unwrap();
    assert_eq!(fragment.fold(fragment.root(), &mut Show::default()), "exp_unary(- exp_var(a))");
}
