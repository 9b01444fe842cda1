//! The protocol's names and numbers for kinds of symbols, completions and tokens.

use super::abilities::{Abilities, Listing};
use crate::answers::{SymbolKind, TokenKind};

pub(super) const TOKEN_TYPES: [&str; 17] = [
    "keyword",
    "operator",
    "comment",
    "string",
    "number",
    "variable",
    "namespace",
    "class",
    "enum",
    "interface",
    "struct",
    "typeParameter",
    "property",
    "enumMember",
    "event",
    "function",
    "method",
];

pub(super) const TOKEN_MODIFIERS: [&str; 2] = ["declaration", "readonly"];

/// The nearest kind that the first version of the protocol has.
fn plainer(kind: SymbolKind) -> SymbolKind {
    use SymbolKind as K;
    match kind {
        K::Struct | K::TypeParameter => K::Class,
        K::EnumMember | K::Null => K::Constant,
        K::Key | K::Event => K::Field,
        K::Operator => K::Function,
        K::Object => K::Variable,
        other => other,
    }
}

pub(super) fn symbol(kind: SymbolKind, listing: Listing, abilities: &Abilities) -> u8 {
    if abilities.knows_symbol(listing, kind as u8) { kind as u8 } else { plainer(kind) as u8 }
}

pub(super) fn completion(kind: TokenKind, abilities: &Abilities) -> u8 {
    use SymbolKind as K;
    let number = |kind| match kind {
        K::Method => 2,
        K::Function => 3,
        K::Constructor => 4,
        K::Field => 5,
        K::Class => 7,
        K::Interface => 8,
        K::Module | K::Namespace | K::Package => 9,
        K::Property | K::Key => 10,
        K::String | K::Number | K::Boolean | K::Null => 12,
        K::Enum => 13,
        K::File => 17,
        K::EnumMember => 20,
        K::Constant => 21,
        K::Struct => 22,
        K::Event => 23,
        K::Operator => 24,
        K::TypeParameter => 25,
        K::Variable | K::Array | K::Object => 6,
    };
    match kind {
        TokenKind::Keyword | TokenKind::Operator => 14,
        TokenKind::Symbol(kind) => {
            let mut numbers = [kind, plainer(kind)].map(number).into_iter();
            numbers.find(|&it| abilities.knows_completion(it)).unwrap_or(number(K::Variable))
        }
        _ => number(K::Variable),
    }
}

/// An index of [`TOKEN_TYPES`], and a bit for each of [`TOKEN_MODIFIERS`].
pub(super) fn token(kind: TokenKind, is_definition: bool) -> (usize, u8) {
    use SymbolKind as K;
    let name = match kind {
        TokenKind::Keyword => "keyword",
        TokenKind::Operator | TokenKind::Symbol(K::Operator) => "operator",
        TokenKind::Comment => "comment",
        TokenKind::String => "string",
        TokenKind::Number => "number",
        TokenKind::Symbol(K::File | K::Module | K::Namespace | K::Package) => "namespace",
        TokenKind::Symbol(K::Class) => "class",
        TokenKind::Symbol(K::Enum) => "enum",
        TokenKind::Symbol(K::Interface) => "interface",
        TokenKind::Symbol(K::Struct) => "struct",
        TokenKind::Symbol(K::TypeParameter) => "typeParameter",
        TokenKind::Symbol(K::Property | K::Field | K::Key) => "property",
        TokenKind::Symbol(K::EnumMember) => "enumMember",
        TokenKind::Symbol(K::Event) => "event",
        TokenKind::Symbol(K::Function) => "function",
        TokenKind::Symbol(K::Method | K::Constructor) => "method",
        TokenKind::Name | TokenKind::Symbol(_) => "variable",
    };
    let index = TOKEN_TYPES.iter().position(|&it| it == name).expect("it is in the legend");
    (index, u8::from(is_definition) | u8::from(kind == TokenKind::Symbol(K::Constant)) << 1)
}
