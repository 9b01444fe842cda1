//! From text to a tree, for any grammar.
//!
//! A generated parser is a logos lexer, sparse LR(1) [`Tables`] and a function that says what each
//! rule builds. The driver runs them with no thought of errors. If it fails, a recognizer reads
//! the input again, to describe each error and to recover from it. Neither recurses.
//! A few grammars also have a [`LexerAutomaton`], which reads some lexemes in place of logos.

mod automaton;
mod builder;
mod driver;
mod empty;
mod error;
mod folder;
mod grammar;
mod lexer;
mod lexicon;
mod messages;
mod recognizer;
mod recovery;
mod reduction;
mod rereading;
mod scanner;
mod tables;
mod tree_builder;
mod window;

pub use automaton::{LexerAutomaton, LexerState};
pub use builder::Builder;
pub use driver::parse_with;
pub use empty::Front;
pub use error::ParseError;
pub use folder::fold_text;
pub use grammar::Grammar;
pub use lexicon::Lexicon;
pub(crate) use lexicon::Terminals;
pub use reduction::{Reduction, Source};
pub(crate) use rereading::{COMMENT, Listener, Move, Stepper, scan};
pub use scanner::block_len;
pub use tables::Comment;
pub use tables::{Action, Dense, Phrase, Tables};
pub use tree_builder::parse;
