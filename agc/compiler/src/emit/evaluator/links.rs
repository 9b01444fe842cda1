//! The function that tells the engine each node's parent, where an attribute on demand needs it.

use super::super::names::Namespace;
use super::super::writer::{Writer, emit};
use super::arm::Arm;
use super::{ALLOW_ALL, Evaluator};
use crate::model::{Count, Direction, Owner, ProductionId};

/// Emits the function if anything needs it, and gives an expression for it.
pub fn emit(out: &mut Writer, ev: &Evaluator<'_>) -> &'static str {
    let is_linked = ev.syntax.sorts.map(|sort, _| {
        ev.semantics.slots_of(sort, Direction::Inherited).any(|slot| {
            // A rewrite asks the links whether a node is part of a computed child.
            let is_global = ev.schedule.globals[slot].is_some()
                && ev.semantics.computed.values().all(Vec::is_empty);
            ev.mode(slot).is_demanded() && !is_global
        })
    });
    let arm = |production: ProductionId| {
        let mut variables = Namespace::default();
        ["forest", "linker"].iter().for_each(|name| variables.reserve(name));
        let mut arm = Arm::new(ev, production, variables);
        let children =
            ev.syntax.productions[production].node_children().filter(|it| is_linked[it.1]);
        let links: String =
            children.map(|(child, _)| link(&mut arm, Owner::Child(child)) + "\n").collect();
        let links = links.replace("self.engine.store", "forest.store");
        (!links.is_empty()).then(|| format!("{} => {{\n{links}}}\n", arm.pattern()))
    };
    let loops = ev.syntax.sorts.iter().filter_map(|(id, sort)| {
        let arms: String =
            sort.productions.iter().filter_map(|&production| arm(production)).collect();
        let head = format!("for node in linker.unseen::<{}>(forest)", ev.names.sorts[id].id);
        (!arms.is_empty())
            .then(|| format!("{head} {{\nmatch forest.node(node) {{\n{arms}_ => {{}}\n}}\n}}\n"))
    });
    let loops: String = loops.collect();
    if loops.is_empty() {
        return "|_, _| {}";
    }
    out.gap();
    emit!(
        out,
        "{ALLOW_ALL}\nfn §link_all(forest: §rt::Forest<'_, '_, §Arenas>, linker: &mut §rt::Linker) {{\n{loops}}}"
    );
    "§link_all"
}

fn link(arm: &mut Arm<'_>, owner: Owner) -> String {
    let edge = arm.ev.members.edge(arm.production, owner).expect("a child has an edge");
    match arm.count(owner) {
        Count::Many => format!("linker.link_list({}, {edge}, node);", arm.nodes(owner)),
        _ => arm.for_each(owner, false, |_, child| format!("linker.link({child}, {edge}, node);")),
    }
}
