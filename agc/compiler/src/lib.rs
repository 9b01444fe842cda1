//! Compiles attribute grammars to Rust.

mod dependency;
mod ids;
mod lr;
mod mistake;
mod model;
mod source;
mod syntax;
