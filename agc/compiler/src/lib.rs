//! Compiles attribute grammars to Rust.

mod ids;
mod mistake;
mod model;
mod source;
mod syntax;
