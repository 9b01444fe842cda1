//! The command line: a language's own, and the part of it that `agc` offers for a grammar with no crate.
//!
//! `options` are parsed, a [`Job`] finds their inputs and makes a request of them, and `run` serves that.

mod cases;
mod inputs;
mod job;
#[allow(missing_docs, reason = "doc comments are help texts there")]
pub mod options;
mod own;
mod server;

pub use job::{Job, Reach};
pub use own::Command;
