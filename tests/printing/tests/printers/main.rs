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
mod laws;
mod layout;
mod made;
mod mending;
mod random;
mod sentences;

use agc_runtime::Printed;
use agc_runtime::internal::{Grammar, Printable, Store, parse};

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

fn read(path: &str) -> String {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}
