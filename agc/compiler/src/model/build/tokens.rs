//! Token classes and layout.

use crate::mistake::Mistakes;
use crate::model::names::Names;
use crate::model::prelude::Prelude;
use crate::model::syntax::Syntax;
use crate::model::tokens::{Closer, CloserPiece, Layout, Pattern, TokenClass};
use crate::model::{messages, rust};
use crate::source::Sources;
use crate::syntax::{self as ast, Text};

pub fn declare(
    token: &ast::Token,
    syntax: &mut Syntax,
    names: &mut Names,
    prelude: &Prelude,
    sources: &Sources,
    mistakes: &mut Mistakes,
) {
    let name = &token.name;
    if let Some(other) = names.place(syntax, &name.text) {
        return mistakes.push(messages::declared_twice(&name.text, name.place, other));
    }
    if let (Some(convert), None) = (token.convert, token.ty) {
        mistakes.push(messages::untyped_conversion(name, convert));
    }
    if let Some(convert) = token.convert {
        rust::expression(convert, sources, mistakes);
    }
    let class = syntax.classes.push(TokenClass {
        name: name.text.clone(),
        place: name.place,
        pattern: Some(pattern(&token.pattern, token.until.as_ref(), mistakes)),
        ty: token.ty.map(|ty| rust::value_type(ty, &prelude.copy_types, sources, mistakes)),
        convert: token.convert,
        keywords: Vec::new(),
        is_contextual: false,
        noun: None,
    });
    names.classes.insert(name.text.clone(), class);
}

pub fn layout(layout: &ast::Layout, mistakes: &mut Mistakes) -> Option<Layout> {
    Some(match layout {
        ast::Layout::Skip(text) => Layout::Skip(pattern(text, None, mistakes)),
        ast::Layout::FirstLine(text) => Layout::FirstLine(pattern(text, None, mistakes)),
        ast::Layout::Comment { pattern: text, until } => {
            Layout::Comment(pattern(text, until.as_ref(), mistakes))
        }
        ast::Layout::BlockComment { open, close, nested } => {
            if let Some(empty) = [open, close].into_iter().find(|text| text.value.is_empty()) {
                mistakes.push(messages::empty_literal(empty.place));
                return None;
            }
            let place = open.place.to(close.place);
            let (open, close) = (open.value.clone(), close.value.clone());
            Layout::BlockComment { open, close, nested: *nested, place }
        }
    })
}

fn pattern(text: &Text, until: Option<&Text>, mistakes: &mut Mistakes) -> Pattern {
    let until = until.map(|it| closer(it, mistakes));
    Pattern { regex: text.value.clone(), place: text.place, until }
}

fn closer(text: &Text, mistakes: &mut Mistakes) -> Closer {
    if text.value.is_empty() {
        mistakes.push(messages::empty_literal(text.place));
    } else if text.value.contains("\r\n") {
        mistakes.push(messages::closer_with_return(text.place));
    }
    let (mut pieces, mut characters) = (Vec::new(), text.value.chars());
    while let Some(character) = characters.next() {
        match (character == '$').then(|| characters.next()) {
            Some(Some(digit @ '1'..='9')) => {
                pieces.push(CloserPiece::Group(digit as usize - '0' as usize));
            }
            None | Some(Some('$')) => match pieces.last_mut() {
                Some(CloserPiece::Text(last)) => last.push(character),
                _ => pieces.push(CloserPiece::Text(character.into())),
            },
            Some(_) => mistakes.push(messages::bad_dollar(text.place)),
        }
    }
    Closer { pieces, place: text.place }
}
