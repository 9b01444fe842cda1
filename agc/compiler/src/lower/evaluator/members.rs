//! The names of the fields and private methods of `Attrs`.

use super::sharing;
use crate::ids::{Id, Table};
use crate::lower::context::{Client, Context};
use crate::lower::names::{Namespace, escape, snake};
use crate::lower::rust::Name;
use crate::model::{AttributeId, Body, CodeId, Direction, Equation, Owner, ProductionId, SlotId};
use crate::model::{PrinterId, RewriteBody, RewriteId, Role};
use crate::schedule::{CarriedId, Mode, PassId, Schedule, Traversal, VisitId};
use rustc_hash::{FxHashMap, FxHashSet};

/// The public methods of `Attrs` that are no attributes, and that an attribute may replace.
pub fn built_in_names<'a>(cx: &Context<'_>) -> impl Iterator<Item = &'a str> + use<'a> {
    let always = ["view", "span", "node", "make", "rewrite", "tree", "with_limits", "print"];
    always.into_iter().chain(cx.syntax.file.map(|_| "source_path"))
}

/// The method of `Attrs` that runs the passes which give several results.
pub const TOGETHER: &str = "results_together";

/// How many attributes the name of a visit lists.
const NAMED: usize = 3;

pub struct Members {
    pub codes: Table<CodeId, Name>,
    pub getters: Table<SlotId, Name>,
    /// For a kept child that reads like an attribute, the method that takes it from its node, which
    /// costs less than keeping it.
    pub children: Table<SlotId, Option<Name>>,
    /// The code of each local on demand that is a constant, and so needs no getter.
    pub constants: Table<SlotId, Option<CodeId>>,
    /// The first slot with the same type. Operands have its spelling, so that more methods come out
    /// the same.
    pub type_givers: Table<SlotId, SlotId>,
    /// The field for an input, a result or the keys of a `memo`.
    pub fields: Table<SlotId, Name>,
    /// The method for `attrs.NAME` in equations, by `NAME`.
    pub remotes: FxHashMap<String, Name>,
    /// The method for `attrs.print_NAME` in equations.
    pub printers: Table<PrinterId, Name>,
    /// The method through which templates read attributes.
    pub template_read: Name,
    /// The method through which a fixed point asks for an anchor.
    pub ask: Name,
    /// The function that tells the engine the parents of nodes.
    pub link_all: Name,
    /// The method that gives the holder of the functions.
    pub functions: Name,
    /// The method that states the facts, if there are any.
    pub facts: Option<Name>,
    pub has_forwards: bool,
    /// The field for the trace, if the evaluator keeps one.
    pub trace: Option<Name>,
    /// The start of a fold, or the value on a cycle.
    pub starts: Table<AttributeId, Name>,
    pub cycle_values: Table<AttributeId, Name>,
    pub combines: Table<AttributeId, Name>,
    /// The function that folds a sequence of values.
    pub folds: Table<AttributeId, Name>,
    pub rewrites: Table<RewriteId, Name>,
    /// For a rewrite that takes strategies, the method that takes them without their types.
    pub traversals: Table<RewriteId, Option<Name>>,
    pub passes: Table<PassId, Name>,
    pub visits: Table<VisitId, Name>,
    /// Whether a visit has a function of its own. The others share that of an earlier one.
    pub is_distinct: Table<VisitId, bool>,
    pub carried: Table<CarriedId, Name>,
    /// The field for the values of each visit that is a sweep.
    pub sweeps: Table<VisitId, Option<Name>>,
    /// Each pool, with a slot of its type. Slots of one type share a pool, so that they can share values.
    pub pools: Vec<(Name, SlotId)>,
    pool_of: Table<SlotId, usize>,
    /// The field of each slot that has its values by its nodes. A trace needs handles instead.
    pub by_node: Table<SlotId, Option<Name>>,
    /// The slots that the engine knows, in the order of their numbers.
    pub numbered: Vec<SlotId>,
    first_edges: Table<ProductionId, usize>,
    computed_edges: FxHashMap<SlotId, usize>,
}

/// A declared parameter, beside the other variables of getters and accessors.
pub fn parameter_name(name: &str) -> Name {
    let is_taken =
        ["node", "link", "attrs", "instance", "element"].iter().any(|it| name.starts_with(it));
    if is_taken { format!("{name}_").into() } else { escape(name) }
}

impl Members {
    pub fn new(cx: &Context<'_>, schedule: &Schedule) -> Self {
        let is_traced = cx.client == Client::Explore;
        let (syntax, semantics) = (cx.syntax, cx.semantics);
        let (mut methods, mut fields) = (Namespace::default(), Namespace::default());
        semantics
            .attributes
            .values()
            .map(|it| it.name.as_str())
            .chain(built_in_names(cx))
            .chain(["diagnostics", TOGETHER])
            .for_each(|it| methods.reserve(it));
        semantics.printers.values().for_each(|it| methods.reserve(&format!("print_{}", it.name)));
        ["engine", "findings"].iter().for_each(|name| fields.reserve(name));
        semantics.rewrites.values().for_each(|it| methods.reserve(&it.name));
        let name = |slot: SlotId| snake(&semantics.attribute(slot).name);
        let sort = |sort| &cx.names.sorts[sort].arena;

        let mut codes = semantics.codes.map(|_, _| Name::default());
        for equation in semantics.equations.values() {
            for code in semantics.codes_of(equation) {
                if semantics.attribute(equation.target.slot).role != Role::Rule {
                    codes[code] = methods.fresh(&equation_name(cx, equation));
                }
            }
        }
        for rewrite in semantics.rewrites.values() {
            let RewriteBody::Rules(rules) = &rewrite.body else { continue };
            for (rule, number) in rules.iter().zip(1..) {
                codes[rule.code] = methods.fresh(&format!("{}_rule{number}", snake(&rewrite.name)));
            }
        }
        let operands = semantics.codes.values().flat_map(|code| code.operands());
        let operands: FxHashSet<_> = operands.map(|it| it.slot).collect();
        let mut first_of_type = FxHashMap::default();
        let mut constants = semantics.slots.map(|_, _| None);
        for &Equation { target, ref body, .. } in semantics.equations.values() {
            let attribute = semantics.attribute(target.slot);
            if let (&Body::Code(code), Direction::Local(_)) = (body, attribute.direction)
                && semantics.codes[code].is_constant
                && matches!(schedule.modes[target.slot], Mode::Unkept(_))
                && (attribute.role == Role::Plain && attribute.parameters.is_none() && !is_traced)
            {
                constants[target.slot] = Some(code);
            }
        }
        let mut remotes = FxHashMap::default();
        for slot in semantics.codes.values().flat_map(|code| code.remote_reads()) {
            let key = semantics.attribute(slot).name.clone();
            remotes.entry(key).or_insert_with(|| methods.fresh(&format!("remote_{}", name(slot))));
        }
        let (mut pools, mut by_type) = (Vec::new(), FxHashMap::default());
        let by_node = semantics.slots.map(|slot, it| {
            let field = || fields.fresh(&format!("{}_by_{}", name(slot), sort(it.sort)));
            (schedule.by_node[slot] && !is_traced).then(field)
        });
        let pool_of =
            schedule.modes.map(|slot, mode| match mode.is_kept() && by_node[slot].is_none() {
                true => *by_type.entry(&semantics.attribute(slot).ty.key).or_insert_with(|| {
                    pools.push((fields.fresh(&format!("{}_pool", name(slot))), slot));
                    pools.len() - 1
                }),
                false => usize::MAX,
            });
        let topics = schedule.passes.map(|id, pass| {
            let kept =
                || schedule.modes.ids().find(|&slot| schedule.modes[slot] == Mode::KeptByPass(id));
            pass.result
                .or(pass.together.first().copied())
                .or_else(kept)
                .map(name)
                .unwrap_or_default()
        });
        let (firsts, mut visits) = (sharing::firsts(schedule), Table::<VisitId, Name>::default());
        for (id, visit) in schedule.visits.iter() {
            let given: Vec<_> =
                visit.outputs.iter().chain(&visit.sinks).map(|&it| name(it)).collect();
            let sort = sort(visit.sort);
            visits.push(match given.len() {
                _ if firsts[id] != id => visits[firsts[id]].clone(),
                0 => methods.fresh(&format!("keep_{}_in_{sort}", topics[visit.pass])),
                1..=NAMED => methods.fresh(&format!("{sort}_{}", given.join("_and_"))),
                _ => methods.fresh(&format!("{sort}_{}_and_more", given[..NAMED - 1].join("_"))),
            });
        }
        let sweeps = schedule.visits.map(|id, it| {
            let field = || fields.fresh(&format!("{}_sweep", visits[id]));
            (it.traversal == Traversal::Sweep).then(field)
        });
        let is_numbered = |&slot: &SlotId| {
            schedule.modes[slot].is_kept()
                || schedule.may_cycle(slot) && !semantics.attribute(slot).is_effect()
                || semantics.attribute(slot).parameters.is_some()
                    && semantics.attribute(slot).role != Role::Rule
        };

        let mut edges = 1;
        let mut first_edges = syntax.productions.map(|_, _| 0);
        for &production in syntax.sorts.values().flat_map(|sort| &sort.productions) {
            first_edges[production] = edges;
            edges += syntax.productions[production].children.len();
        }
        let mut for_attributes = |end: &str| {
            semantics.attributes.map(|_, it| methods.fresh(&format!("{}_{end}", snake(&it.name))))
        };
        Self {
            starts: for_attributes("start"),
            cycle_values: for_attributes("on_cycle"),
            combines: for_attributes("combine"),
            folds: for_attributes("fold"),
            getters: semantics
                .slots
                .map(|slot, it| methods.fresh(&format!("{}_of_{}", name(slot), sort(it.sort)))),
            children: semantics.slots.map(|slot, it| {
                let attribute = semantics.attribute(slot);
                let method = || methods.fresh(&format!("{}_in_{}", name(slot), sort(it.sort)));
                let is_kept = attribute.is_projection() && by_node[slot].is_some();
                (is_kept && operands.contains(&slot)).then(method)
            }),
            fields: semantics.slots.map(|slot, it| match semantics.attribute(slot).direction {
                _ if matches!(schedule.modes[slot], Mode::Lent(_)) => {
                    fields.fresh(&format!("{}_by_{}", name(slot), sort(it.sort)))
                }
                Direction::Local(_) => Name::default(),
                _ if it.sort == syntax.start || semantics.attribute(slot).memo => {
                    fields.fresh(&name(slot))
                }
                _ => Name::default(),
            }),
            rewrites: semantics
                .rewrites
                .map(|_, it| methods.fresh(&format!("apply_{}", snake(&it.name)))),
            traversals: semantics.rewrites.map(|_, it| {
                it.takes_strategies().then(|| methods.fresh(&format!("walk_{}", snake(&it.name))))
            }),
            type_givers: semantics.slots.map(|slot, _| {
                *first_of_type.entry(&semantics.attribute(slot).ty.key).or_insert(slot)
            }),
            passes: topics.map(|_, topic| methods.fresh(&format!("{topic}_pass"))),
            is_distinct: firsts.map(|id, &first| id == first),
            visits,
            carried: schedule
                .carried
                .map(|_, it| fields.fresh(&format!("carried_{}", name(it.value.slot)))),
            sweeps,
            numbered: semantics.slots.ids().filter(is_numbered).collect(),
            computed_edges: semantics.computed.values().flatten().copied().zip(edges..).collect(),
            printers: semantics.printers.map(|_, it| methods.fresh(&format!("render_{}", it.name))),
            template_read: methods.fresh("template_read"),
            ask: methods.fresh("ask_again"),
            link_all: methods.fresh("link_all"),
            functions: methods.fresh("functions_for"),
            facts: semantics.facts.first().map(|_| methods.fresh("state_facts")),
            has_forwards: semantics.forwards.values().any(Option::is_some),
            trace: is_traced.then(|| fields.fresh("trace")),
            codes,
            constants,
            remotes,
            pools,
            pool_of,
            by_node,
            first_edges,
        }
    }

    pub fn pool(&self, slot: SlotId) -> &Name {
        &self.pools[self.pool_of[slot]].0
    }

    pub fn number(&self, slot: SlotId) -> usize {
        self.numbered.binary_search(&slot).expect("the engine knows each slot that it is asked for")
    }

    /// The number, from 1, of a child of a production. The parent has none.
    pub fn edge(&self, production: ProductionId, owner: Owner) -> Option<usize> {
        match owner {
            Owner::Parent => None,
            Owner::Child(child) => Some(self.first_edges[production] + child.index()),
            Owner::Computed(local, _) => Some(self.computed_edges[&local]),
        }
    }
}

fn equation_name(cx: &Context<'_>, equation: &Equation) -> String {
    let owner = match equation.target.owner {
        Owner::Parent => "",
        owner => cx.owner_name(equation.production, owner),
    };
    let attribute = &cx.semantics.attribute(equation.target.slot).name;
    snake(&format!("eq {} {owner} {attribute}", cx.syntax.production_name(equation.production)))
}
