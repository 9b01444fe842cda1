//! The process in which a language server runs a grammar, so that it can be killed.
//!
//! It takes [`Order`]s on standard input, and replies on standard output. A reply starts with a mark that
//! nothing else knows, which tells it from what equations print there.

mod desk;
mod frames;
mod orders;
mod process;
mod wire;

#[cfg(feature = "command")]
pub(crate) use desk::describe;
pub use orders::{Command, Description, Options, Verb};
pub use process::main;
#[cfg(feature = "lsp")]
pub(crate) use {
    frames::{MARK_VARIABLE, read_frame, write_frame},
    orders::{Order, Question, Topic},
    wire::Wire,
};
