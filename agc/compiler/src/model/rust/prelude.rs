//! Reads the `use` declarations and `rust` blocks of a grammar.

use super::parse::{self, place_of, word};
use super::twins::Twins;
use super::types::is_copy;
use crate::mistake::Mistakes;
use crate::model::prelude::{Prelude, RustItem};
use crate::source::{Place, Sources};
use crate::syntax::{Declarations, Name};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use rustc_hash::FxHashSet;
use syn::spanned::Spanned;
use syn::{Fields, Item, UseTree, Visibility};

/// The methods that traits of Rust's library and of the runtime give to every id.
const ID_METHODS: [&str; 23] = [
    "borrow",
    "borrow_mut",
    "clamp",
    "clone",
    "clone_from",
    "clone_into",
    "cmp",
    "eq",
    "fmt",
    "ge",
    "gt",
    "hash",
    "index",
    "into",
    "le",
    "lt",
    "max",
    "min",
    "ne",
    "partial_cmp",
    "to_owned",
    "try_into",
    "type_id",
];

impl Prelude {
    pub(in crate::model) fn read(
        all: &Declarations,
        sources: &Sources,
        mistakes: &mut Mistakes,
    ) -> Self {
        let mut prelude =
            Self { sections: all.rust.clone(), words: all.words.clone(), ..Self::default() };
        prelude
            .copy_types
            .extend(all.productions.iter().map(|it| format!("{}Id", it.head.sort.text)));
        let (mut imports, mut twins) = (FxHashSet::default(), Twins::default());
        for &section in &all.rust {
            let chunks = parse::tokens(section, sources, mistakes).map(chunks).unwrap_or_default();
            for chunk in chunks {
                let file =
                    parse::with(<syn::File as syn::parse::Parse>::parse, chunk, section, mistakes);
                for item in file.iter().flat_map(|file| &file.items) {
                    match twins.repeat(item, section, sources, mistakes) {
                        Some(place) => prelude.repeats.push(place),
                        None => prelude.item(item, section, &mut imports),
                    }
                }
            }
        }
        prelude.items.extend(all.functions.iter().map(|it| RustItem {
            name: it.name.clone(),
            is_public: false,
            is_pattern: false,
            is_function: true,
        }));
        prelude.defined = prelude.items.iter().map(|item| item.name.text.clone()).collect();
        prelude
    }

    /// Whether the id of a node may have a Rust method of this name.
    pub fn may_be_method_of_id(&self, name: &str, sources: &Sources) -> bool {
        let words =
            |&section| sources.text(section).split(|it: char| !it.is_alphanumeric() && it != '_');
        self.is_open
            || self.imports_unknown
            || ID_METHODS.contains(&name)
            || self.sections.iter().flat_map(words).any(|word| word == name)
    }

    fn item(&mut self, item: &Item, section: Place, imports: &mut FxHashSet<String>) {
        let (name, visibility) = match item {
            Item::Const(it) => (&it.ident, &it.vis),
            Item::Enum(it) => (&it.ident, &it.vis),
            Item::Fn(it) => (&it.sig.ident, &it.vis),
            Item::Mod(it) => {
                if it.attrs.iter().any(|it| it.path().is_ident("macro_use")) {
                    let items = it.content.iter().flat_map(|it| &it.1);
                    let name = |it: &Item| {
                        if let Item::Macro(it) = it { it.ident.as_ref().map(word) } else { None }
                    };
                    self.macros.extend(items.filter_map(name));
                }
                (&it.ident, &it.vis)
            }
            Item::Static(it) => (&it.ident, &it.vis),
            Item::Struct(it) => (&it.ident, &it.vis),
            Item::Trait(it) => (&it.ident, &it.vis),
            Item::Type(it) => (&it.ident, &it.vis),
            Item::Union(it) => (&it.ident, &it.vis),
            Item::Impl(it) if it.trait_.is_none() && is_tree(&it.self_ty) => {
                return self.tree_methods.extend(it.items.iter().filter_map(|it| match it {
                    syn::ImplItem::Fn(it) => Some(word(&it.sig.ident)),
                    _ => None,
                }));
            }
            Item::Macro(it) => {
                self.macros.extend(it.ident.iter().map(word));
                return self.is_open |= it.ident.is_none() && !it.mac.path.is_ident("thread_local");
            }
            Item::Use(it) if it.attrs.iter().all(|it| !it.path().is_ident("cfg")) => {
                let first = self.items.len();
                if !self.import(&it.tree, "", section, imports) {
                    self.repeats.push(place_of(it.span(), section));
                }
                let is_public = !matches!(it.vis, Visibility::Inherited);
                self.items[first..].iter_mut().for_each(|item| item.is_public = is_public);
                return;
            }
            _ => return,
        };
        let is_copy = match item {
            Item::Enum(syn::ItemEnum { attrs, .. })
            | Item::Struct(syn::ItemStruct { attrs, .. }) => attrs.iter().any(derives_copy),
            Item::Type(alias) => is_copy(&alias.ty, &self.copy_types),
            _ => false,
        };
        self.copy_types.extend(is_copy.then(|| word(name)));
        self.items.push(RustItem {
            name: Name { text: word(name), place: place_of(name.span(), section) },
            is_public: !matches!(visibility, Visibility::Inherited),
            is_function: matches!(item, Item::Fn(_)),
            is_pattern: match item {
                Item::Struct(it) => !matches!(it.fields, Fields::Named(_)),
                _ => matches!(item, Item::Const(_) | Item::Static(_)),
            },
        });
    }

    /// Notes what `tree` imports, and tells whether any of it is new.
    fn import(
        &mut self,
        tree: &UseTree,
        path: &str,
        section: Place,
        imports: &mut FxHashSet<String>,
    ) -> bool {
        let (original, name) = match tree {
            UseTree::Path(it) => {
                return self.import(
                    &it.tree,
                    &format!("{path}::{}", word(&it.ident)),
                    section,
                    imports,
                );
            }
            UseTree::Group(group) => {
                let old = group
                    .items
                    .pairs()
                    .filter(|pair| !self.import(pair.value(), path, section, imports));
                let old: Vec<_> = old.map(|pair| place_of(pair.span(), section)).collect();
                let has_new = old.len() < group.items.len();
                self.repeats.extend(old.into_iter().filter(|_| has_new));
                return has_new;
            }
            UseTree::Glob(_) => {
                self.is_open = true;
                return imports.insert(format!("{path}::*"));
            }
            UseTree::Name(it) => (&it.ident, None),
            UseTree::Rename(it) => (&it.ident, Some(word(&it.rename))),
        };
        let path = if original == "self" {
            path.to_owned()
        } else {
            format!("{path}::{}", word(original))
        };
        let name = name.unwrap_or_else(|| path.rsplit("::").next().unwrap_or_default().to_owned());
        self.imports_unknown |=
            !matches!(path.split("::").nth(1), Some("std" | "core" | "alloc" | "agc_runtime"));
        self.macros.insert(name.clone());
        let is_new = imports.insert(format!("{path} as {name}"));
        let name = Name { text: name, place: place_of(tree.span(), section) };
        self.items.extend(is_new.then_some(RustItem {
            name,
            is_public: false,
            is_pattern: false,
            is_function: false,
        }));
        is_new
    }
}

fn derives_copy(attribute: &syn::Attribute) -> bool {
    let syn::Meta::List(list) = &attribute.meta else { return false };
    let mut tokens = list.tokens.clone().into_iter();
    list.path.is_ident("derive")
        && tokens.any(|token| matches!(token, TokenTree::Ident(name) if name == "Copy"))
}

/// Cuts a section where one item surely ends, so that the limit on tokens applies to each.
fn chunks(tokens: TokenStream) -> Vec<TokenStream> {
    let mut chunks = vec![Vec::new()];
    let mut after_braces = false;
    for token in tokens {
        let starts_item = match &token {
            TokenTree::Ident(word) => {
                after_braces && word != "else" && word != "as" && word != "where"
            }
            TokenTree::Punct(punct) => after_braces && punct.as_char() == '#',
            _ => false,
        };
        let ends_item = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == ';');
        after_braces =
            matches!(&token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
        chunks.extend(starts_item.then(Vec::new));
        chunks.last_mut().expect("there is a first chunk").push(token);
        chunks.extend(ends_item.then(Vec::new));
    }
    chunks.into_iter().map(TokenStream::from_iter).collect()
}

fn is_tree(ty: &syn::Type) -> bool {
    matches!(ty, syn::Type::Path(it) if it.path.segments.last().is_some_and(|it| it.ident == "Tree"))
}
