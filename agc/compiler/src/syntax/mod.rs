//! From the text of `.ag` files to their declarations.
//!
//! Takes the first file and a way to read the others. Afterwards each imported file has been read
//! once, and every declaration has the right form. Names are still text, and embedded Rust is only
//! a place with balanced brackets.

mod ast;
mod attributes;
mod blocks;
mod cursor;
mod declarations;
#[cfg(feature = "inspect")]
pub mod draft;
mod files;
mod formatting;
mod functions;
mod imports;
mod lexer;
mod limits;
mod messages;
pub mod modules;
mod printers;
mod productions;
mod rewrites;
pub mod standard;
pub mod template;
mod template_files;
mod tokenize;
mod tokens;

pub use ast::*;
pub use files::Files;
#[cfg(feature = "inspect")]
pub use files::shortened;
pub use imports::load;
pub use messages::bad_separator;
