//! The grammar with its names resolved, its shorthand expanded and its equations checked.
//!
//! Takes the declarations of all files. Past this stage no name is a key, every sort derives a
//! tree, and each occurrence has exactly one equation. It knows nothing of evaluation order.

mod code;
mod semantics;
mod syntax;

pub use code::*;
pub use semantics::*;
pub use syntax::*;
