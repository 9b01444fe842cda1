//! The function that tells the engine each node's parent, where an attribute on demand needs it.

use super::arm::{Arm, RESERVED};
use super::phrases::Evaluator;
use crate::lower::names::Namespace;
use crate::lower::rust::*;
use crate::model::{Count, Direction, Owner, ProductionId};

/// An expression for the function, and its item if anything needs it.
pub fn lower(ev: &Evaluator<'_>) -> (Expr, Option<Item>) {
    let is_linked = ev.syntax.sorts.map(|sort, _| {
        let mut slots = ev.semantics.slots_of(sort, Direction::Inherited);
        slots.any(|slot| ev.mode(slot).is_demanded() && ev.schedule.globals[slot].is_none())
    });
    let (forest, linker) = (|| name("forest"), || name("linker"));
    let links = |production: ProductionId| {
        let variables = Namespace::without(RESERVED.into_iter().chain(["forest", "linker"]));
        let mut it = Arm::new(ev, production, variables);
        let children =
            ev.syntax.productions[production].node_children().filter(|it| is_linked[it.1]);
        let links = children.flat_map(|(child, _)| {
            let edge =
                ev.members.edge(production, Owner::Child(child)).expect("a child has an edge");
            let link = |method, nodes| {
                vec![Statement::Do(
                    linker().method(method, [nodes, Expr::Number(edge), name("node")]),
                )]
            };
            match it.count(Owner::Child(child)) {
                Count::Many => {
                    link("link_list", it.handle(child).method("nodes", [forest().field("store")]))
                }
                _ => it.for_each(Owner::Child(child), false, |child| link("link", child)),
            }
        });
        let links: Vec<_> = links.collect();
        (!links.is_empty()).then(|| arm(it.pattern(), Block::from(links)))
    };
    let loops = ev.syntax.sorts.iter().filter_map(|(id, sort)| {
        let mut arms: Vec<_> = sort.productions.iter().filter_map(|&it| links(it)).collect();
        arms.first()?;
        arms.push(arm(wildcard(), Block::default()));
        let nodes = linker().field("nodes").with_types([ev.id(id)]).call([]);
        let choice = forest().method("node", [name("node")]).matching(arms);
        Some(Statement::Do(for_in(name("node"), nodes, Statement::Do(choice))))
    });
    let loops: Vec<_> = loops.collect();
    if loops.is_empty() {
        return (closure([wildcard(), wildcard()], Block::default()), None);
    }
    let parameters = [
        parameter(
            forest(),
            ev.own_type("rt::Forest", [Type::named("'_"), Type::named("'_"), ev.arenas()]),
        ),
        parameter(linker(), ev.own_type("rt::Linker", []).borrowed_mut()),
    ];
    let path = format!("{}::{}", ev.names.path("Attrs"), ev.members.link_all);
    (name(path), Some(Function::new(ev.members.link_all.clone(), parameters).body(loops).item()))
}
