//! Template printers: which template a production has, and what the names in it mean.

mod choice;
mod edits;
mod expressions;
mod names;
mod tags;
#[cfg(test)]
mod tests;

pub use choice::{declare, define};
