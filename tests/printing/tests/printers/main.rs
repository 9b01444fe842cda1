//! The default printer.

/// Declares each language's module, with tests of the laws inside so that they see its tables.
macro_rules! languages {
    ($($name:ident: $file:literal),*) => {$(
        #[allow(dead_code)]
        mod $name {
            include!(concat!(env!("OUT_DIR"), $file));

            pub type Concrete = parser::Syntax;

            #[test]
            fn random_trees_obey_the_laws() {
                crate::laws::check_trees::<Concrete>();
            }

            #[test]
            fn random_comments_survive() {
                crate::laws::check_comments::<Concrete>();
            }
        }
    )*};
}

include!(concat!(env!("OUT_DIR"), "/all.rs"));

/// Declares a module of languages, each with a test of the law on random texts.
macro_rules! lawful {
    ($list:ident: $($name:ident),*) => {
        mod $list {$(
            #[allow(dead_code)]
            pub mod $name {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($list), "/", stringify!($name), ".rs"));

                pub type Concrete = parser::Syntax;

                #[test]
                fn random_texts_obey_the_law() {
                    crate::sentences::check::<Concrete>(stringify!($name));
                }
            }
        )*}
    };
}

include!(concat!(env!("OUT_DIR"), "/tricky.rs"));
include!(concat!(env!("OUT_DIR"), "/drawn.rs"));

mod comments;
mod formatter;
mod forms;
mod laws;
mod layout;
mod lines;
mod made;
mod mending;
mod random;
mod sentences;

use agc_runtime::Printed;
use agc_runtime::internal::{Forest, Grammar, Nursery, Printable, Store, parse};

/// A grammar with a parser and a printer.
trait Syntax: Grammar<Language: Printable> {}

impl<G: Grammar<Language: Printable>> Syntax for G {}

fn printed<L: Printable>(store: &Store<L>) -> Printed<'_, L> {
    Printed::new(store, None, store.root_node())
}

#[track_caller]
fn format<G: Syntax>(text: &str, width: usize) -> String {
    let store = parse::<G>(text).unwrap_or_else(|error| panic!("{error}\nin:\n{text}"));
    printed(&store).width(width).to_string()
}

/// Checks the layout of `text`, that it stays, and that the way a file is saved does not matter.
#[track_caller]
fn lays_out<G: Syntax>(text: &str, width: usize, expected: &str) {
    for input in [text, expected, &format!("\u{feff}{}", text.replace('\n', "\r\n"))] {
        pretty_assertions::assert_eq!(format::<G>(input, width), expected, "input: {input:?}");
    }
    // A copy has no input to fall back on.
    let store = parse::<G>(text).unwrap();
    let copy = Forest { store: &store, nursery: &Nursery::default() }.extract(store.root_node());
    pretty_assertions::assert_eq!(printed(&copy).width(width).to_string(), expected, "a copy");
    assert!(printed(&copy).width(width).is_exact());
}

const FIRST_LINE: &str = "#!/bin/a b\n";

fn has_first_line<G: Syntax>() -> bool {
    G::FORMS.first_line.is_some()
}

/// 1 if a token opens brackets of the offside rule, and -1 if it closes them.
fn nesting<L: Printable>(token: &str) -> i32 {
    let pairs = L::NOTATION.offside.unwrap_or_default();
    let is =
        |side: usize| pairs.iter().any(|it| L::NOTATION.literals[usize::from(it[side])] == token);
    i32::from(is(0)) - i32::from(is(1))
}

fn read(path: &str) -> String {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}
