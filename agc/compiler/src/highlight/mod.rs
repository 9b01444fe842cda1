//! The tokens of a language as an editor can colour them by itself, for `agc editor`.
//!
//! TextMate tries its patterns in order on one line, where the lexer takes the longest match in a
//! whole text. So each token is first tried where nothing that follows could make it longer, and
//! then as it is. A token that covers lines becomes a rule with a beginning and an end.

mod contextual;
mod habits;
mod lexicon;
mod oniguruma;
mod positions;
mod rules;
mod textmate;

pub use habits::Habits;
