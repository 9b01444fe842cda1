//! The `chocopy` command. Its C is built with `cc` and run. The tests that need `python3`, or the
//! programs in `../shared/corpus`, are ignored unless asked for.

mod checking;
mod corpus;
mod editing;
mod formatting;
mod running;
mod support;
