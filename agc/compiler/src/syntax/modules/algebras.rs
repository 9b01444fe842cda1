//! The types and methods of `Algebra` and `Dependent`, which are named after sorts, in a `rust` block.

use super::mention::{Form, Mention};
use crate::renaming::Space;
use crate::syntax::ast::Declarations;
use crate::syntax::lexer::{Kind, Token};
use heck::ToSnakeCase;
use rustc_hash::FxHashMap;

/// The sort of each method.
pub struct Methods(pub FxHashMap<String, String>);

impl Methods {
    pub fn new(all: &Declarations) -> Self {
        let methods = all.productions.iter().map(|it| {
            let (sort, name) =
                (&it.head.sort.text, it.head.name.as_ref().map_or("", |it| &it.text));
            (format!("{sort} {name}").to_snake_case(), sort.clone())
        });
        Self(methods.collect())
    }

    pub fn mentions(&self, tokens: &[Token<'_>], all: &mut Vec<Mention>) {
        if tokens.iter().all(|it| !matches!(it.text, "Algebra" | "Dependent")) {
            return;
        }
        let text = |at: usize, offset| {
            at.checked_add_signed(offset).and_then(|it| tokens.get(it)).map_or("", |it| it.text)
        };
        // For each open bracket, whether it is the body of an `impl Algebra for`.
        let (mut open, mut has_trait, mut is_impl) = (Vec::new(), false, false);
        for (at, token) in tokens.iter().enumerate() {
            match (token.kind, token.text) {
                (_, "Algebra" | "Dependent") => has_trait = true,
                (_, "for") => is_impl = has_trait,
                (_, ";") => has_trait = false,
                (_, "{") => {
                    open.push(is_impl);
                    (has_trait, is_impl) = (false, false);
                }
                (Kind::Open, _) => open.push(false),
                (Kind::Close, _) => _ = open.pop(),
                _ => {}
            }
            let (is_member, is_within) = (open.last() == Some(&true), open.contains(&true));
            let is_parameter =
                |it: &str| it == ">" || it.len() == 1 && it.starts_with(char::is_uppercase);
            let is_carrier = match (text(at, -2), text(at, -1)) {
                (_, "type") => is_member,
                ("Self", "::") => is_within,
                (owner, "::") => is_parameter(owner),
                (_, "<" | ",") => has_trait && text(at, 1) == "=",
                _ => false,
            };
            let is_method = |sort: &&String| match (text(at, -2), text(at, -1), text(at, 1)) {
                (_, "fn", _) => is_member,
                ("self" | "Self", "." | "::", "(") => is_within,
                (_, "." | "::", "(") => sort.to_snake_case() != token.text,
                _ => false,
            };
            let found = match self.0.get(token.text).filter(is_method) {
                Some(sort) => Some((sort.as_str(), Form::Method)),
                None => {
                    (is_carrier && token.kind == Kind::Word).then_some((token.text, Form::Carrier))
                }
            };
            all.extend(found.map(|(sort, form)| Mention {
                key: (Space::Symbol, sort.to_owned()),
                place: token.place,
                form,
            }));
        }
    }
}

/// What `method` is called if its sort `old` is called `new`.
pub fn renamed_method(method: &str, old: &str, new: &str) -> String {
    new.to_snake_case() + method.strip_prefix(&old.to_snake_case()).unwrap_or_default()
}
