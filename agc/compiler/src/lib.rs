//! Compiles attribute grammars to Rust.

mod dependency;
mod emit;
mod ids;
mod lr;
mod mistake;
mod model;
mod pipeline;
mod source;
mod syntax;

pub use pipeline::Evaluator;
