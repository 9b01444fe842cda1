//! From text to a tree, for any grammar.
//!
//! A generated parser is a logos lexer, sparse LR(1) [`Tables`] and a function that says what each
//! rule builds. The driver runs them with no thought of errors. If it fails, a recognizer reads
//! the input again, to describe each error and to recover from it. Neither recurses.

mod builder;
mod conversion;
mod driver;
mod error;
mod folder;
mod lexicon;
mod messages;
mod recognizer;
mod recovery;
mod reduction;
mod rereading;
mod scanner;
mod tables;

pub use builder::{Builder, parse};
pub use conversion::{Conversion, convert, converted, from_str};
pub use driver::{Grammar, parse_with};
pub use error::ParseError;
pub use folder::fold_text;
pub use lexicon::Lexicon;
pub(crate) use lexicon::Terminals;
pub use reduction::{Reduction, Source};
pub(crate) use rereading::{COMMENT, Listener, Move, Stepper, scan};
pub use scanner::Comment;
pub use tables::{Action, Dense, Phrase, Tables};
