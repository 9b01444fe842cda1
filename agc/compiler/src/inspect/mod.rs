//! What agc decided, in words and in pictures, for the command.
//!
//! Takes whatever the stages have found, which for a grammar with errors lacks a schedule. It only
//! reads, and decides nothing.

mod explain;
mod graph;
mod legend;
mod members;
mod numbering;
mod subject;
mod words;
