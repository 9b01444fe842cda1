//! An algebra sees the same from the parser as from a tree.

use crate::{shorthand, statements};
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
