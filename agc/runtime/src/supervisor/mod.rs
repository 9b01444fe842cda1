//! The language server of a described language.
//!
//! It runs none of the grammar's Rust, and hands each question to a `worker` process. One that dies, or takes
//! too much time or memory, is replaced by another, which is sent the texts again. Each command has a worker
//! of its own, so that editing goes on beside it.

mod child;
mod language;
mod mirror;
mod offer;
mod output;

pub use child::Launch;
pub use language::{Settings, Supervisor};
pub use offer::{Offer, Supply};
