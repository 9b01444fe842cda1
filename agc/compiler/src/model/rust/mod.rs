//! Reads the user's Rust, with syn. The text itself is never changed here: later stages splice it
//! by its places.

mod asides;
mod calls;
mod combiner;
mod functions;
mod literals;
mod macros;
mod narrow;
mod notation;
mod parse;
mod paths;
mod prelude;
mod quotes;
mod rest;
mod shapes;
mod twins;
mod types;
mod walker;

pub use asides::asides;
pub use combiner::combiner;
pub use functions::{analyse_function, called_names, header};
pub use literals::{Literals, literals};
pub use narrow::narrow_remote_reads;
pub use parse::{check_name, count_arguments, expression, is_impossible_name, is_keyword};
pub use paths::{Paths, Reads};
pub use quotes::pattern;
pub use rest::{check_hiding, is_open, patterns};
pub use types::{is_primitive, parameter_type, value_type};
pub use walker::{Context, Fragment, analyse, analyse_rule};
