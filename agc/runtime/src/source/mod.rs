//! Inputs: how they are read, and how places in them are named.

mod read;
mod text;

pub use read::ReadError;
pub use text::{Position, Source};
