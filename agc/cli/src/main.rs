//! The `agc` command.

fn main() {}
