//! An environment that is cheap to extend and to keep.

mod binding;
mod scopes;
mod table;
mod tries;

pub use scopes::Env;
