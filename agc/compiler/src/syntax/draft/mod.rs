//! One file as an editor holds it, which may be broken anywhere.

mod balance;
mod mend;
mod reading;

pub use super::lexer::{Kind as Lexeme, Token};
pub use super::messages::DECLARATIONS;
pub use mend::{Mended, mend};
pub use reading::{declarations, imports, lexemes, tokens};
