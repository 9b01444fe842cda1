//! The functions at the top level, and what a call of each leads to.

use crate::ids::{Id, Table};
use crate::model::code::MentionKind;
use crate::model::functions::{Function, Header, Reach};
use crate::model::ids::FunctionId;
use crate::model::messages;
use crate::model::rust::{self, Paths, Reads};
use crate::model::scope::Scope;
use crate::model::semantics::Semantics;
use crate::syntax::Declarations;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

/// Comes after the slots that `attrs` can read, and before all other Rust that can call a function.
pub fn define(scope: &mut Scope<'_>, all: &Declarations) {
    let mut firsts = FxHashMap::default();
    for item in scope.prelude.items.iter().filter(|it| it.is_function || it.is_pattern) {
        firsts.entry(&item.name.text).or_insert(item.name.place);
    }
    let is_omitted = |name| scope.omissions.is_some_and(|it| it.functions.contains(name));
    let declarations: Vec<_> =
        all.functions.iter().filter(|it| !is_omitted(&it.name.place)).collect();
    for declaration in &declarations {
        let name = &declaration.name;
        rust::check_name(name, "function", scope.mistakes);
        if firsts[&name.text] != name.place {
            let first = firsts[&name.text];
            scope.mistakes.push(messages::declared_twice(&name.text, name.place, first));
        }
        let id = scope.semantics.functions.push(Function {
            name: name.text.clone(),
            place: name.place,
            docs: declaration.docs.clone(),
            header: Header::default(),
            code: None,
            reach: Reach::default(),
        });
        scope.functions.entry(name.text.clone()).or_insert(id);
    }
    let bodies = scope.semantics.functions.ids().zip(declarations).map(|(id, declaration)| {
        let (item, header) = rust::header(scope, declaration.place)?;
        let (code, paths) =
            rust::analyse_function(scope, &item, &header.inputs, declaration.place)?;
        scope.semantics.functions[id].code = Some(scope.semantics.codes.push(code));
        scope.semantics.functions[id].header = header;
        Some(paths)
    });
    let paths: Table<FunctionId, Paths> = bodies.map(Option::unwrap_or_default).collect();
    summarise(&mut scope.semantics, &paths);
    if !all.functions.is_empty() {
        check_declarations(scope, all);
    }
}

/// The Rust in a declaration runs outside any equation, so it can call only plain functions.
fn check_declarations(scope: &mut Scope<'_>, all: &Declarations) {
    let of_attributes = all.attributes.iter().flat_map(|it| it.expressions());
    for place in of_attributes.chain(all.tokens.iter().map(|it| it.convert)).flatten() {
        for name in rust::called_names(scope, place) {
            let function =
                scope.functions.get(&name.text).map(|&it| &scope.semantics.functions[it]);
            if let Some(function) = function.filter(|it| !it.reach.is_plain) {
                scope.mistakes.push(messages::function_in_declaration(&name, function.place));
            }
        }
    }
}

/// Goes from callees to callers. Functions that call each other have one [`Reach`], but for what they
/// surely read, which is a greatest fixed point.
fn summarise(semantics: &mut Semantics, paths: &Table<FunctionId, Paths>) {
    let callees = semantics.functions.map(|id, _| semantics.callees(id));
    let mut graph = DiGraph::<(), ()>::new();
    callees.ids().for_each(|_| _ = graph.add_node(()));
    let vertex = |it: FunctionId| NodeIndex::new(it.index());
    for (caller, all) in callees.iter() {
        graph.extend_with_edges(all.iter().map(|&callee| (vertex(caller), vertex(callee))));
    }
    let mut sure: Table<FunctionId, Reads> = callees.map(|_, _| None);
    for group in petgraph::algo::kosaraju_scc(&graph) {
        let mut group: Vec<_> = group.into_iter().map(|it| FunctionId::new(it.index())).collect();
        group.sort();
        let is_recursive = group.len() > 1 || callees[group[0]].contains(&group[0]);
        let reach = reach(semantics, &group, is_recursive);
        let mut pending = group.clone();
        while let Some(id) = pending.pop() {
            let reads = paths[id].reads(&sure);
            if reads != sure[id] {
                sure[id] = reads;
                let callers = graph.neighbors_directed(vertex(id), petgraph::Incoming);
                let callers = callers.map(|it| FunctionId::new(it.index()));
                pending.extend(callers.filter(|it| group.binary_search(it).is_ok()));
            }
        }
        for &id in &group {
            let sure_reads = sure[id].iter().flatten().cloned().collect();
            semantics.functions[id].reach = Reach { sure_reads, ..reach.clone() };
        }
    }
}

fn reach(semantics: &Semantics, group: &[FunctionId], is_recursive: bool) -> Reach {
    let mut reach = Reach { is_plain: !is_recursive, is_recursive, ..Reach::default() };
    let codes = group.iter().filter_map(|&it| semantics.functions[it].code);
    for mention in codes.flat_map(|it| &semantics.codes[it].mentions) {
        let reads = match &mention.kind {
            MentionKind::Keyword | MentionKind::Rest(_) => continue,
            MentionKind::Invoke(it) => {
                let callee = &semantics.functions[it.function].reach;
                reach.is_plain &= callee.is_plain;
                reach.makes_nodes |= callee.makes_nodes;
                callee.reads.as_slice()
            }
            kind => {
                reach.is_plain = false;
                reach.makes_nodes |= kind.makes_nodes();
                std::slice::from_ref(kind)
            }
        };
        for read in reads {
            if is_same_read(read, read) && !reach.reads.iter().any(|it| is_same_read(it, read)) {
                reach.reads.push(read.clone());
            }
        }
    }
    reach
}

/// Whether both read attributes, and the same.
fn is_same_read(one: &MentionKind, other: &MentionKind) -> bool {
    use MentionKind::{Print, Remote, Rewrite};
    match (one, other) {
        (Remote { slots: one, .. }, Remote { slots: other, .. }) => one == other,
        (Rewrite { rewrite: one, .. }, Rewrite { rewrite: other, .. }) => one == other,
        (Print { printer: one, .. }, Print { printer: other, .. }) => one == other,
        _ => false,
    }
}
