//! The Rust items of a file that is imported under several renamings.

use super::parse::{place_of, word};
use crate::mistake::Mistakes;
use crate::model::messages;
use crate::source::{Place, Sources};
use proc_macro2::Ident;
use rustc_hash::{FxHashMap, FxHashSet};
use syn::Item;
use syn::spanned::Spanned;

/// The items so far, by their places in the first instance of their file.
#[derive(Default)]
pub struct Twins {
    texts: FxHashSet<(Place, String)>,
    names: FxHashMap<(Place, String), Place>,
}

impl Twins {
    /// The place of `item`, if an earlier instance has it. It is an error if only their names agree.
    pub fn repeat(
        &mut self,
        item: &Item,
        section: Place,
        sources: &Sources,
        mistakes: &mut Mistakes,
    ) -> Option<Place> {
        let original = Some(sources.original(section).file);
        if sources.files.values().all(|it| it.original != original) {
            return None;
        }
        let place = place_of(item.span(), section);
        if !self.texts.insert((sources.original(place), sources.spelled(place).into_owned())) {
            return Some(place);
        }
        let (name, at) = name(item).map(|it| (word(it), place_of(it.span(), section)))?;
        let first = self.names.insert((sources.original(at), name.clone()), at)?;
        mistakes.push(messages::declared_twice(&name, at, first));
        Some(place)
    }
}

fn name(item: &Item) -> Option<&Ident> {
    Some(match item {
        Item::Const(it) if it.ident != "_" => &it.ident,
        Item::Enum(it) => &it.ident,
        Item::Fn(it) => &it.sig.ident,
        Item::Macro(it) => it.ident.as_ref()?,
        Item::Mod(it) => &it.ident,
        Item::Static(it) => &it.ident,
        Item::Struct(it) => &it.ident,
        Item::Trait(it) => &it.ident,
        Item::Type(it) => &it.ident,
        Item::Union(it) => &it.ident,
        _ => return None,
    })
}
