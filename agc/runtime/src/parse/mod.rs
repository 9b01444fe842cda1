//! From text to a tree, for any grammar.
//!
//! A generated parser is a logos lexer, sparse LR(1) [`Tables`] and a function that says what each
//! rule builds. The driver runs them with no thought of errors. If it fails, `recovery` reads
//! the input again, to describe each error and to go on after it. Neither recurses.
//! A few grammars also have a [`LexerAutomaton`], which reads some lexemes in place of logos, and
//! [`Forms`], for which the scanner keeps a state and the parser tells it what it can take.

mod automaton;
mod brackets;
mod builder;
mod bytes;
mod closer;
mod driver;
mod empty;
mod error;
mod extent;
mod files;
mod files_error;
mod folder;
mod forms;
mod grammar;
mod guide;
mod input;
mod lexemes;
mod lexer;
mod lexicon;
mod messages;
mod offside;
mod recognizer;
mod recorder;
mod recovery;
mod reduction;
mod rereading;
mod scanner;
mod stepper;
mod tables;
mod transcript;
mod tree_builder;
mod workers;

pub use automaton::{LexerAutomaton, LexerState};
pub use brackets::{Bracketed, find_brackets};
pub use builder::Builder;
pub use bytes::Bytes;
pub use closer::{Closer, Closing, Probe, block_len};
pub use driver::{parse, parse_as, parse_with};
pub use empty::Front;
pub use error::ParseError;
#[cfg(feature = "editor")]
pub(crate) use files::recover_each;
pub use files::{parse_files, recover, recover_files};
pub use files_error::FilesError;
pub use folder::fold_text;
pub use forms::{Forms, Mode, Wording};
pub use grammar::Grammar;
pub use lexicon::Lexicon;
pub(crate) use lexicon::Terminals;
pub(crate) use offside::{DEDENT, INDENT, NEWLINE, is_line};
pub use offside::{
    Indentation, Level, Levels, Misfit, Nesting, Offside, may_follow, skipped_line_end,
};
pub use recorder::fold_text_in_context;
#[cfg(feature = "editor")]
pub(crate) use recovery::observer;
pub use recovery::{Recovered, recover_as};
pub use reduction::{Reduction, Source};
pub(crate) use rereading::{COMMENT, Listener, Margin, Reading, scan};
pub(crate) use stepper::{Move, Stepper};
pub use tables::Comment;
pub use tables::{Action, Dense, Phrase, Tables};
pub use workers::{OneThread, Workers};
