//! The declarations `file` and `extension`.

use crate::ids::Id;
use crate::mistake::Mistakes;
use crate::model::ids::SortId;
use crate::model::messages;
use crate::model::names::Names;
use crate::model::syntax::{ChildKind, Element, FileList, Syntax};
use crate::source::{FileId, Place};
use crate::syntax::Declarations;
use rustc_hash::{FxHashMap, FxHashSet};

fn is_own(place: Place) -> bool {
    place.file == FileId::new(0)
}

/// Those of the first file replace those of its imports.
pub fn extensions(all: &Declarations, mistakes: &mut Mistakes) -> Vec<String> {
    let mut firsts = FxHashMap::default();
    for texts in &all.extensions {
        let place = texts[0].place;
        if let Some(other) = firsts.insert(place.file, place) {
            mistakes.push(messages::two_extension_lists(place, other));
        }
        let mut places = FxHashMap::default();
        for text in texts {
            let twice = places.insert(&text.value, text.place);
            let twice = twice.map(|other| messages::extension_twice(text, other));
            messages::bad_extension(text).or(twice).into_iter().for_each(|it| mistakes.push(it));
        }
    }
    let (has_own, mut seen) = (firsts.contains_key(&FileId::new(0)), FxHashSet::default());
    let texts = all.extensions.iter().flatten().filter(|it| is_own(it.place) || !has_own);
    texts.filter(|it| seen.insert(&it.value)).map(|it| it.value.clone()).collect()
}

/// A `file` goes with its start sort: it lapses if that is replaced by one which it does not fit.
pub fn list(
    all: &Declarations,
    syntax: &Syntax,
    names: &Names,
    mistakes: &mut Mistakes,
) -> Option<FileList> {
    let has_own = all.files.iter().any(|it| is_own(it.place));
    let mut declared = all.files.iter().filter(|it| is_own(it.place) || !has_own);
    let name = declared.next()?;
    declared.for_each(|other| mistakes.push(messages::two_file_sorts(other, name)));
    let sort = names.sort(name, mistakes)?;
    let Some(list) = as_list(syntax, sort) else {
        let is_replaced =
            all.is_start_chosen || !has_own && all.starts.iter().any(|it| is_own(it.place));
        let is_broken = !names.broken_children.is_empty()
            || all.starts.iter().any(|it| !names.sorts.contains_key(&it.text));
        if !is_replaced && !is_broken {
            mistakes.push(messages::start_is_no_list(syntax, name, sort));
        }
        return None;
    };
    let parsed = syntax.productions.values().filter(|it| !it.is_abstract);
    for child in parsed.flat_map(|it| it.children.values()) {
        if child.kind == ChildKind::Node(syntax.start) {
            mistakes.push(messages::program_in_file(syntax, child, name));
        }
    }
    Some(list)
}

/// The start sort's only production with a text, if that is a list of `sort` and nothing else.
fn as_list(syntax: &Syntax, sort: SortId) -> Option<FileList> {
    let all = syntax.sorts[syntax.start].productions.iter();
    let parsed: Vec<_> = all.filter(|&&it| !syntax.productions[it].is_abstract).collect();
    let [&production] = parsed[..] else { return None };
    let own = &syntax.productions[production];
    let elements: Vec<_> = own.parsed()?.iter().filter(|it| !it.is_hint()).collect();
    let [Element::List(list)] = elements[..] else { return None };
    let is_bare = list.before.is_empty() && list.after.is_empty() && list.separator.is_none();
    (is_bare && own.children[list.child].kind == ChildKind::Node(sort)).then_some(FileList {
        sort,
        production,
        at_least_one: list.at_least_one,
    })
}
