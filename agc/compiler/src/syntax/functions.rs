//! Functions at the top level.

use super::ast::Function;
use super::cursor::{Cursor, Parsed};
use super::lexer::Kind;

/// Whether a function starts here. `fn = Id;` is a production.
pub fn at_function(cursor: &Cursor<'_>) -> bool {
    cursor.at("fn") && cursor.peek(1).kind == Kind::Word
        || cursor.at("#") && cursor.peek(1).text == "["
}

pub fn function(cursor: &mut Cursor<'_>, docs: Vec<String>) -> Parsed<Function> {
    let first = cursor.peek(0).place;
    while cursor.eat("#") {
        cursor.skip();
    }
    cursor.expect("fn")?;
    let name = cursor.name("the function's name")?;
    // Braces among generic arguments hold a constant.
    let mut depth = 0usize;
    while depth > 0 || !cursor.at("{") {
        match cursor.peek(0).text {
            _ if cursor.at_end() || cursor.at(";") => {
                return Err(cursor.unexpected("the function's body"));
            }
            "<" => depth += 1,
            ">" => depth = depth.saturating_sub(1),
            _ => {}
        }
        cursor.skip();
    }
    cursor.skip();
    Ok(Function { name, docs, place: first.to(cursor.previous()) })
}
