//! What an editor asks of a language, in byte offsets and plain data. It knows no protocol.
//!
//! A `Language` parses each text to a `File`, which its caller keeps while the text stays the same.
//! A `Program` is made of those, and works out nothing until it is asked. No question panics,
//! whatever the text and the grammar's Rust do.

#![allow(missing_docs, reason = "only this crate and its tests use it")]

mod actions;
mod commands;
mod completion;
mod file;
mod folds;
mod frontend;
mod glue;
mod hover;
mod index;
mod language;
mod lexemes;
mod navigation;
mod outline;
mod place;
mod problems;
mod program;
mod rename;
mod selection;
mod tokens;
mod typed;

pub use glue::{Described, Question, described};
pub use language::Glue;

pub use crate::answers::TokenKind;
pub use crate::facts::SymbolKind;
pub use actions::Action;
pub use commands::{Command, CommandKind, Outcome};
pub use completion::{Completion, CompletionKind, Completions};
pub use file::File;
pub use folds::Fold;
pub use hover::Hover;
pub use language::Language;
pub use navigation::{Link, Mention};
pub use outline::Symbol;
pub use place::{Edit, Place};
pub use problems::Problem;
pub use program::Program;
pub use tokens::Token;
