//! The `lua` command, on samples and against `luac5.4`. The tests that need that program, or Debian's
//! files under `/usr/share/lua`, are ignored unless asked for.

mod corners;
mod corpus;
mod editing;
mod formatting;
mod luac;
mod made_up;
mod samples;
mod support;
