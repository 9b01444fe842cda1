//! Random attribute grammars, and an interpreter of their equations to check agc against.
//!
//! Nothing here uses the compiler's model, so that a mistake in it cannot cancel out.

pub mod grammar;
pub mod oracle;
pub mod tree;
pub mod value;
