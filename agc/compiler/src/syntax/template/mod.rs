//! The syntax of Tera's templates.
//!
//! Tera keeps its syntax tree private, and names must be resolved in it. Reading templates here
//! also keeps Tera out of the build of a grammar that has none.

mod ast;
mod components;
mod expressions;
mod lexer;
mod lines;
pub(super) mod messages;
mod tags;
mod text;

pub use ast::*;
pub use lexer::is_plain;
pub use text::Range;
pub use text::TemplateText;

use crate::mistake::Mistake;

impl Template {
    pub fn parse(text: TemplateText) -> Result<Self, Mistake> {
        let mut tags = tags::parse(&text)?;
        let gaps = lines::lay_out(&text, &mut tags);
        Ok(Self { text, tags, gaps })
    }
}
