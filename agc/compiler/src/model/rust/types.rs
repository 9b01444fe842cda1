//! The types of attributes, parameters and tokens.

use super::parse::{self, place_of};
use crate::mistake::Mistakes;
use crate::model::messages;
use crate::model::prelude::CopyTypes;
use crate::model::types::{RustType, Spelling};
use crate::source::{Place, Sources};
use syn::visit::{self, Visit};
use syn::{GenericArgument, PathArguments, Type};

/// The type of a value that is kept, so that it can borrow only from the tree.
pub fn value_type(
    place: Place,
    copy: &CopyTypes,
    sources: &Sources,
    mistakes: &mut Mistakes,
) -> RustType {
    parameter_type(place, true, copy, sources, mistakes)
}

/// The type of a parameter. Only one that `is_kept` needs its lifetimes named.
pub fn parameter_type(
    place: Place,
    is_kept: bool,
    copy: &CopyTypes,
    sources: &Sources,
    mistakes: &mut Mistakes,
) -> RustType {
    let mut ty = RustType {
        key: "()".to_owned(),
        spelling: Spelling::Written(place),
        borrows: false,
        is_copy: true,
    };
    if place.range().is_empty() {
        return ty;
    }
    let Some(tokens) = parse::tokens(place, sources, mistakes) else { return ty };
    // Whether `>>` is one token or two depends on the spacing, so none is kept around punctuation.
    ty.key = tokens.to_string().split_whitespace().fold(String::new(), |key, piece| {
        let joins_words = key.ends_with(is_word) && piece.starts_with(is_word);
        key + if joins_words { " " } else { "" } + piece
    });
    let Some(parsed) = parse::with(<Type as syn::parse::Parse>::parse, tokens, place, mistakes)
    else {
        return ty;
    };
    let mut lifetimes = Lifetimes::default();
    lifetimes.visit_type(&parsed);
    if let Some(span) = lifetimes.elided.filter(|_| is_kept) {
        mistakes.push(messages::elided_lifetime(place_of(span, place)));
    }
    RustType { borrows: lifetimes.has_tree, is_copy: is_copy(&parsed, copy), ..ty }
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

#[derive(Default)]
struct Lifetimes {
    has_tree: bool,
    elided: Option<proc_macro2::Span>,
}

impl Visit<'_> for Lifetimes {
    fn visit_lifetime(&mut self, lifetime: &syn::Lifetime) {
        self.has_tree |= lifetime.ident == "t";
        if lifetime.ident == "_" {
            self.elided.get_or_insert(lifetime.ident.span());
        }
    }

    fn visit_type(&mut self, ty: &Type) {
        let elided = self.elided;
        if let Type::Reference(syn::TypeReference { lifetime: None, and_token, .. }) = ty {
            self.elided.get_or_insert(and_token.span);
        }
        visit::visit_type(self, ty);
        if matches!(ty, Type::FnPtr(_) | Type::TraitObject(_)) {
            self.elided = elided;
        }
    }
}

pub fn is_copy(ty: &Type, copy: &CopyTypes) -> bool {
    match ty {
        Type::Reference(reference) => reference.mutability.is_none(),
        Type::Tuple(tuple) => tuple.elems.iter().all(|element| is_copy(element, copy)),
        Type::Path(path) if path.qself.is_none() && path.path.segments.len() == 1 => {
            let segment = &path.path.segments[0];
            let name = segment.ident.to_string();
            match &segment.arguments {
                PathArguments::None => is_primitive(&name) || copy.contains(&name),
                PathArguments::AngleBracketed(arguments) if name == "Option" => {
                    matches!(arguments.args.first(), Some(GenericArgument::Type(ty)) if is_copy(ty, copy))
                }
                PathArguments::AngleBracketed(arguments) => {
                    copy.contains(&name)
                        && arguments
                            .args
                            .iter()
                            .all(|it| matches!(it, GenericArgument::Lifetime(_)))
                }
                PathArguments::Parenthesized(_) => false,
            }
        }
        _ => false,
    }
}

pub fn is_primitive(name: &str) -> bool {
    const PRIMITIVES: [&str; 16] = [
        "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16",
        "u32", "u64", "u128", "usize",
    ];
    PRIMITIVES.contains(&name)
}
