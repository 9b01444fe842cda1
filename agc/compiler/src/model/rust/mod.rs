//! Reads the user's Rust, with syn. The text itself is never changed here: later stages splice it
//! by its places.

mod asides;
mod combiner;
mod literals;
mod macros;
mod notation;
mod parse;
mod prelude;
mod quotes;
mod types;
mod walker;

pub use asides::asides;
pub use combiner::combiner;
pub use literals::{Literals, literals};
pub use parse::{check_name, count_arguments, expression, is_impossible_name, is_keyword};
pub use quotes::pattern;
pub use types::{is_primitive, parameter_type, value_type};
pub use walker::{Context, Fragment, analyse, analyse_rule};
