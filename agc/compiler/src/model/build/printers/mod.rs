//! Template printers: which template a production has, and what the names in it mean.
//!
//! What a template includes, extends or calls is resolved anew at each use, since its names mean
//! what they do there.

mod choice;
mod components;
mod edits;
mod expressions;
mod frame;
mod inheritance;
mod library;
mod names;
mod sections;
mod spelling;
mod tags;
#[cfg(test)]
mod tests;

pub use choice::{declare, define};
