//! Sorts and productions, and the order in which all of the syntax is declared.

use super::literals::Literals;
use super::{annotations, elements, files, offside, tokens};
use crate::ids::{Id, Table};
use crate::mistake::Mistakes;
use crate::model::ids::{ProductionId, SortId};
use crate::model::names::Names;
use crate::model::prelude::Prelude;
use crate::model::semantics::{Role, Semantics};
use crate::model::syntax::{ChildKind, Count, Element, Production, Sort, Syntax};
use crate::model::{messages, rust};
use crate::source::{FileId, Place, Sources};
use crate::syntax::{self as ast, Declarations, Name};
use rustc_hash::FxHashSet;

/// The most sorts, productions of a sort, or tokens: the runtime numbers them with 16 bits.
pub const MAX_COUNT: usize = 10_000;

pub fn declare(
    all: &Declarations,
    prelude: &Prelude,
    sources: &Sources,
    mistakes: &mut Mistakes,
) -> Option<(Syntax, Names)> {
    if all.productions.is_empty() {
        mistakes.push(messages::no_productions(Place::new(FileId::new(0), 0..0)));
        return None;
    }
    if let Some(production) = all.productions.get(MAX_COUNT) {
        mistakes.push(messages::too_many("productions", MAX_COUNT, production.head.place));
        return None;
    }
    if let Some(sort) = all.sorts.get(MAX_COUNT) {
        mistakes.push(messages::too_many("sorts", MAX_COUNT, sort.place));
        return None;
    }
    let mut names = Names { has_files: !all.files.is_empty(), ..Names::default() };
    let mut syntax = Syntax {
        start: SortId::new(0),
        entries: Vec::new(),
        file: None,
        extensions: files::extensions(all, mistakes),
        accepts_latin1: all.accepts_latin1,
        offside: None,
        expectations: Vec::new(),
        sorts: Table::default(),
        productions: Table::default(),
        classes: Table::default(),
        literals: Table::default(),
        lexed_literals: 0,
        ignores_case: false,
        settings: super::formatting::settings(all, mistakes),
        layout: all.layout.iter().filter_map(|it| tokens::layout(it, mistakes)).collect(),
    };
    for sort in all.productions.iter().map(|it| &it.head.sort).chain(&all.sorts) {
        names.sorts.entry(sort.text.clone()).or_insert_with(|| {
            rust::check_name(sort, "sort", mistakes);
            let (name, place) = (sort.text.clone(), sort.place);
            syntax.sorts.push(Sort {
                name,
                place,
                productions: Vec::new(),
                brackets: Vec::new(),
                noun: None,
            })
        });
    }
    for token in &all.tokens {
        tokens::declare(token, &mut syntax, &mut names, prelude, sources, mistakes);
    }
    super::parts::expand(all, &mut syntax, mistakes);
    let mut literals = Literals::default();
    offside::declare(all, &mut syntax, &mut names, mistakes);
    let declared = all.productions.iter().filter_map(|production| {
        Some((declare_production(production, &mut syntax, &mut names, mistakes)?, production))
    });
    let (unparsed, parsed): (Vec<_>, Vec<_>) = declared.partition(|it| it.1.is_abstract);
    for (id, production) in parsed {
        elements::production(
            id,
            production,
            &mut literals,
            &mut syntax,
            &mut names,
            sources,
            mistakes,
        );
    }
    for bracket in &all.brackets {
        elements::bracket(bracket, &mut literals, &mut syntax, &names, mistakes);
    }
    offside::brackets(all, &mut syntax, mistakes);
    annotations::contextual(all, &mut syntax, &names, mistakes);
    super::keywords::declare(all, &mut syntax, &names, mistakes);
    super::keywords::reserve(all, &mut literals, &mut syntax, mistakes);
    syntax.lexed_literals = syntax.literals.len();
    for (id, production) in unparsed {
        elements::production(
            id,
            production,
            &mut literals,
            &mut syntax,
            &mut names,
            sources,
            mistakes,
        );
    }
    super::precedence::declare(all, &mut syntax, &names, mistakes);
    syntax.start = start(all, &names, mistakes).unwrap_or(syntax.start);
    syntax.entries = entries(all, &syntax, &names, mistakes);
    syntax.file = files::list(all, &syntax, &names, mistakes);
    annotations::nouns(all, &mut syntax, &names, mistakes);
    annotations::expectations(all, &mut syntax, &names, mistakes);
    annotations::nevers(all, &mut syntax, &names, mistakes);
    super::formatting::productions(all, &mut syntax, &names, mistakes);
    offside::check(all, &syntax, mistakes);
    check_productive(&syntax, mistakes);
    Some((syntax, names))
}

fn declare_production(
    production: &ast::Production,
    syntax: &mut Syntax,
    names: &mut Names,
    mistakes: &mut Mistakes,
) -> Option<ProductionId> {
    let head = &production.head;
    let sort = names.sorts[&head.sort.text];
    let name = head.name.as_ref().map(|name| name.text.clone());
    if let Some(name) = &head.name {
        rust::check_name(name, "production", mistakes);
    }
    // A production without a name goes by its sort's, and only abstract ones may join it.
    let may_join = |name: &String, is_abstract| is_abstract && *name != head.sort.text;
    let mut siblings = syntax.sorts[sort].productions.iter().map(|&it| &syntax.productions[it]);
    let rival = match &name {
        None => siblings.find(|it| !it.name.as_ref().is_some_and(|n| may_join(n, it.is_abstract))),
        Some(name) if may_join(name, production.is_abstract) => None,
        Some(_) => names.productions.get(&(sort, None)).map(|&it| &syntax.productions[it]),
    };
    if let Some(rival) = rival {
        mistakes.push(messages::unnamed_production(head, rival.place));
        return None;
    }
    if let Some(&first) = names.productions.get(&(sort, name.clone())) {
        let other = syntax.productions[first].place;
        mistakes.push(messages::declared_twice(&syntax.production_name(first), head.place, other));
        return None;
    }
    let id = syntax.productions.push(Production {
        sort,
        name: name.clone(),
        place: head.place,
        docs: production.docs.clone(),
        children: Table::default(),
        elements: None,
        is_abstract: production.is_abstract,
        precedence: None,
        never_before: Vec::new(),
        is_hugged: false,
        join: None,
    });
    syntax.sorts[sort].productions.push(id);
    names.productions.insert((sort, name), id);
    Some(id)
}

/// The first file's `start` replaces those of its imports.
fn start(all: &Declarations, names: &Names, mistakes: &mut Mistakes) -> Option<SortId> {
    let is_own = |name: &&Name| name.place.file == FileId::new(0);
    let has_own = all.starts.iter().any(|name| is_own(&name));
    let mut starts = all.starts.iter().filter(|name| is_own(name) || !has_own);
    let first = starts.next()?;
    for other in starts.filter(|other| other.text != first.text) {
        mistakes.push(messages::two_starts(other, first));
    }
    names.sort(first, mistakes)
}

/// They go with the `start` declarations that count.
fn entries(
    all: &Declarations,
    syntax: &Syntax,
    names: &Names,
    mistakes: &mut Mistakes,
) -> Vec<SortId> {
    let is_own = |name: &Name| name.place.file == FileId::new(0);
    let has_own = all.starts.iter().any(is_own);
    let mut entries = Vec::new();
    for name in all.entries.iter().filter(|name| is_own(name) || !has_own) {
        let Some(sort) = names.sort(name, mistakes) else { continue };
        let has_text = |sort: SortId| {
            syntax.sorts[sort].productions.iter().any(|&it| !syntax.productions[it].is_abstract)
        };
        if let Some(&bad) = [syntax.start, sort].iter().find(|&&it| !has_text(it)) {
            mistakes.push(messages::start_without_text(name, &syntax.sorts[bad]));
        } else if sort != syntax.start && !entries.contains(&sort) {
            entries.push(sort);
        }
    }
    entries
}

fn check_productive(syntax: &Syntax, mistakes: &mut Mistakes) {
    let required = syntax.productions.map(|_, production| {
        let lists = production.elements.iter().flatten().filter_map(|element| match element {
            Element::List(list) if list.at_least_one => Some(list.child),
            _ => None,
        });
        let lists: Vec<_> = lists.collect();
        let children = production.node_children();
        children
            .filter(|(child, _)| {
                production.children[*child].count == Count::One || lists.contains(child)
            })
            .map(|(_, sort)| sort)
            .collect::<Vec<_>>()
    });
    let is_empty = |sort: SortId| syntax.sorts[sort].productions.is_empty();
    let needs = required.iter().flat_map(|(id, sorts)| sorts.iter().map(move |&it| (Some(id), it)));
    for (user, sort) in needs.chain([(None, syntax.start)]).filter(|it| is_empty(it.1)) {
        mistakes.push(messages::empty_sort(syntax, sort, user));
    }
    let mut productive = syntax.sorts.map(|_, sort| sort.productions.is_empty());
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (id, production) in syntax.productions.iter().rev() {
            if !productive[production.sort] && required[id].iter().all(|&sort| productive[sort]) {
                (productive[production.sort], changed) = (true, true);
            }
        }
    }
    // A sort that only needs another such sort is fine once that one is mended.
    for (id, sort) in syntax.sorts.iter().filter(|&(id, _)| !productive[id]) {
        let mut pending = vec![id];
        let mut needed = FxHashSet::default();
        while let Some(next) = pending.pop() {
            let below = syntax.sorts[next].productions.iter().flat_map(|&it| &required[it]);
            pending.extend(below.filter(|&&it| !productive[it] && needed.insert(it)));
        }
        if needed.contains(&id) {
            mistakes.push(messages::derives_nothing(sort));
        }
    }
}

pub fn warn_of_unused(
    all: &Declarations,
    syntax: &Syntax,
    names: &Names,
    semantics: &Semantics,
    mistakes: &mut Mistakes,
) {
    // A misspelt name leaves the sort that was meant unused.
    let has_start = all.starts.iter().all(|start| names.sorts.contains_key(&start.text));
    if !names.broken_children.is_empty() || !has_start {
        return;
    }
    let computed = semantics.attributes.values().filter_map(|attribute| match attribute.role {
        Role::Computed(sort) => Some(sort),
        _ => None,
    });
    let named_in_rust = syntax.sorts.iter().filter_map(|(id, sort)| {
        ["Id", "View"]
            .iter()
            .any(|end| all.words.contains(&format!("{}{end}", sort.name)))
            .then_some(id)
    });
    // Also those at which the parser cannot start, which is an error already.
    let own = all.entries.iter().filter(|it| it.place.file == FileId::new(0));
    let named = own.chain(&all.files).filter_map(|it| names.sorts.get(&it.text).copied());
    let starts = syntax.starts().chain([syntax.start]).chain(named);
    let used = syntax.reachable(computed.chain(named_in_rust).chain(starts));
    for (_, sort) in syntax.sorts.iter().filter(|&(id, _)| !used[id]) {
        mistakes.push(messages::unused_sort(sort, &syntax.sorts[syntax.start]));
    }
    let mut used =
        syntax.classes.map(|_, class| class.is_choice() || class.place.file != FileId::new(0));
    for child in syntax.productions.values().flat_map(|it| it.children.values()) {
        if let ChildKind::Token(class) = child.kind {
            used[class] = true;
        }
    }
    for (_, class) in syntax.classes.iter().filter(|&(id, _)| !used[id]) {
        mistakes.push(messages::unused_token(class));
    }
}
