//! Compiles attribute grammars to Rust.
//!
//! A build script calls [`compile`], or [`Compiler`] to set options. A tool calls
//! [`Compiler::generate`], which returns the mistakes and the module as data.

mod builder;
mod captions;
mod compiled;
mod dependency;
#[cfg(feature = "inspect")]
#[doc(hidden)]
pub mod editing;
mod emit;
mod files;
#[cfg(feature = "inspect")]
#[doc(hidden)]
pub mod highlight;
mod ids;
#[cfg(feature = "inspect")]
mod inspect;
mod layout;
mod lower;
mod lr;
mod mistake;
mod model;
mod pipeline;
mod quote;
mod renaming;
mod schedule;
mod source;
mod start;
mod syntax;

pub use agc_runtime::render::{Format, Report};
pub use builder::{Compiler, compile};
pub use compiled::{Compiled, Module};
pub use files::FileError;
pub use pipeline::Evaluator;
