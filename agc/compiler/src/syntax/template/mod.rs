//! The syntax of Tera's templates.
//!
//! Tera keeps its syntax tree private, and names must be resolved in it. Reading templates here
//! also keeps Tera out of the build of a grammar that has none.

mod ast;
mod expressions;
mod lexer;
mod messages;
mod tags;
mod text;

pub use ast::{Assigned, Binder, Call, Expression, ExpressionKind, RESERVED, Tag, TagKind};
pub use text::Range;
pub use text::TemplateText;

use crate::mistake::Mistake;

#[derive(Debug)]
pub struct Template {
    pub text: TemplateText,
    /// In the order of the text. Blocks are closed, and nest.
    pub tags: Vec<Tag>,
}

impl Template {
    pub fn parse(text: TemplateText) -> Result<Self, Mistake> {
        Ok(Self { tags: tags::parse(&text)?, text })
    }
}
