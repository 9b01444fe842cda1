//! Contributions, and the walk that sorts remote ones by their targets.

use super::phrases::Evaluator;
use crate::lower::rust::*;
use crate::model::{AttributeId, Chore, Combiner, Phase, Role, SlotId, SortId, Survey};
use crate::schedule::Mode;

/// Tells rustc which sorts each remote contribution can go to.
pub fn collectors(ev: &Evaluator<'_>) -> Vec<Item> {
    let items = ev.semantics.surveys.iter().flat_map(|survey| {
        survey.instances.iter().map(|&slot| {
            let of = Some(ev.own_type("rt::Collects", [number(ev, survey.collection)]));
            let (generics, items) = Default::default();
            ItemKind::Impl { generics, of, target: ev.id_type(slot), items }.item()
        })
    });
    items.collect()
}

fn number(ev: &Evaluator<'_>, collection: AttributeId) -> Type {
    let earlier = ev.semantics.surveys.iter().take_while(|it| it.collection != collection);
    Type::named(earlier.count().to_string())
}

fn recipient(ev: &Evaluator<'_>, collection: AttributeId, node: Expr) -> Expr {
    ev.the_engine().field("recipient").with_types([number(ev, collection)]).call([node])
}

/// What a contribution turns into. Without a `target` it goes to the nearest node.
pub fn contribution(
    ev: &Evaluator<'_>,
    collection: AttributeId,
    phase: Phase,
    target: Option<Expr>,
    item: impl FnOnce() -> Expr,
) -> Expr {
    let add = |all| match ev.semantics.attributes[collection].role {
        Role::Collection { with: Some(Combiner { place, by_value }) } => {
            let add = if by_value { "rt::add_by_value" } else { "rt::add_in_place" };
            ev.own(add).call([all, item(), written(place)])
        }
        _ => ev.own("rt::extend").call([all, item()]),
    };
    let sink = || ev.own("sink");
    if ev.semantics.survey(collection).is_none() {
        return add(sink());
    }
    let target = target.map(|it| recipient(ev, collection, it));
    let at = || match target.clone() {
        Some(target) => sink().method("at", [target]),
        None => sink().method("nearest", []),
    };
    match phase {
        Phase::Add => add(at()),
        Phase::Note(number) => {
            at().method("note", [Expr::Number(number), ev.own("node"), boolean(target.is_none())])
        }
        Phase::Deliver => if_let(ev.some(sink()), at(), Statement::Do(add(sink()))),
    }
}

/// The code for a chore in a production of `sort`.
pub fn chore(ev: &Evaluator<'_>, sort: SortId, collection: AttributeId, chore: Chore) -> Expr {
    let survey = ev.semantics.survey(collection).expect("only a survey has chores");
    let (sink, node) = (|| ev.own("sink"), || ev.own("node"));
    match chore {
        Chore::Enter => sink().method("enter", [recipient(ev, collection, node())]),
        Chore::Leave => sink().method("leave", []),
        Chore::Walk if ev.mode(survey.walk) == Mode::Visited => ev.pass_for(survey.walk),
        Chore::Walk => {
            let earlier = ev.pool(survey.found).borrowed();
            ev.own("rt::Survey::of").call([earlier, walk(ev, survey.walk, ev.root())])
        }
        Chore::Receive => receive(ev, survey, sort),
    }
}

/// A closure that gathers `part` of `node`.
fn walk(ev: &Evaluator<'_>, part: SlotId, node: Expr) -> Expr {
    closure(
        [ev.own("sink")],
        ev.get(part, node, [ev.own("sink")].into_iter().chain(ev.since(true))),
    )
}

fn receive(ev: &Evaluator<'_>, survey: &Survey, sort: SortId) -> Expr {
    let (sink, node, sender) = (|| ev.own("sink"), || ev.own("node"), || ev.own("element"));
    let own_walk = survey.own_walks.iter().find(|&&it| ev.semantics.slots[it].sort == sort);
    let method = if survey.is_late { "senders" } else { "take" };
    let mut found = ev.kept(survey.found, ev.root()).method(method, [node()]);
    if let Some(&part) = own_walk {
        let arguments = [node(), found, walk(ev, part, node())];
        found = ev.kept(survey.found, ev.root()).method("complete", arguments);
    }
    if !survey.is_late {
        return found;
    }
    let arms = survey.senders.iter().enumerate().map(|(number, &slot)| {
        let arguments = [sink().prefixed(Prefix::BorrowMut)].into_iter().chain(ev.since(true));
        arm(Expr::Number(number), ev.get(slot, ev.node_at(slot, sender().field("node")), arguments))
    });
    let arms = arms.chain([arm(wildcard(), unreachable())]);
    let each = Statement::Do(sink().method("begin", [sender()]).matching(arms));
    let delivery = ev.own("rt::Delivery::new").call([node(), start(ev, survey.collection)]);
    let statements = vec![
        bind(sink().prefixed(Prefix::Mut), delivery),
        Statement::Do(for_in(sender(), found, each)),
    ];
    Block::new(statements, sink().method("finish", [])).into()
}

/// The value of a collection before its first item.
pub fn start(ev: &Evaluator<'_>, collection: AttributeId) -> Expr {
    match ev.semantics.attributes[collection].is_seeded() {
        true => name(format!("Self::{}", ev.members.cycle_values[collection])).call([]),
        false => ev.default(),
    }
}

/// The root of a forward shares its collection with the node that forwards to it.
pub fn shared_with_forwarder(ev: &Evaluator<'_>, slot: SlotId) -> Option<Statement> {
    let data = ev.semantics.slots[slot];
    ev.semantics.survey(data.attribute)?;
    ev.syntax.sorts[data.sort]
        .productions
        .iter()
        .find(|&&it| ev.semantics.forwards[it].is_some())?;
    let shared = Statement::Do(ev.get(slot, name("node"), []).prefixed(Prefix::Return));
    Some(Statement::Do(if_let(
        ev.some(name("node")),
        ev.engine("forwarder", [name("node")]),
        shared,
    )))
}
