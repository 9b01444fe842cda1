//! The names of the fields and private methods of `Attrs`.

use super::super::context::Context;
use super::super::names::{Namespace, escape, snake};
use crate::ids::{Id, Table};
use crate::model::{AttributeId, Body, CodeId, Direction, Equation, Owner, ProductionId, SlotId};
use crate::model::{PrinterId, RewriteId, Role};
use crate::schedule::{Mode, PassId, SavedId, Schedule, Traversal, VisitId};
use rustc_hash::FxHashMap;

/// The public methods of `Attrs` that are no attributes.
pub const BUILT_IN: [&str; 8] =
    ["make", "node", "rewrite", "tree", "diagnostics", "view", "span", "with_limits"];

pub struct Members {
    pub codes: Table<CodeId, String>,
    pub getters: Table<SlotId, String>,
    /// For a kept child that reads like an attribute, the method that takes it from its node, which
    /// costs less than keeping it.
    pub children: Table<SlotId, Option<String>>,
    /// The code of each local on demand that is a constant, and so needs no getter.
    pub constants: Table<SlotId, Option<CodeId>>,
    /// The field for an input, a result or the keys of a `memo`.
    pub fields: Table<SlotId, String>,
    /// The method for `attrs.NAME` in equations, by `NAME`.
    pub remotes: FxHashMap<String, String>,
    /// The method for `attrs.print_NAME` in equations.
    pub printers: Table<PrinterId, String>,
    /// The method through which templates read attributes.
    pub template_read: String,
    /// The method through which a fixed point asks for an anchor.
    pub ask: String,
    /// The field for the trace, if the evaluator keeps one.
    pub trace: Option<String>,
    /// The start of a fold, or the value on a cycle.
    pub starts: Table<AttributeId, String>,
    pub cycle_values: Table<AttributeId, String>,
    pub combines: Table<AttributeId, String>,
    pub rewrites: Table<RewriteId, String>,
    pub passes: Table<PassId, String>,
    pub visits: Table<VisitId, String>,
    pub saved: Table<SavedId, String>,
    /// The field for the values of each visit that is a sweep.
    pub swept: Table<VisitId, Option<String>>,
    /// Each pool, with a slot of its type. Slots of one type share a pool, so that they can share values.
    pub pools: Vec<(String, SlotId)>,
    pool_of: Table<SlotId, usize>,
    /// The field of each slot that has its values by its nodes. A trace needs handles instead.
    pub by_node: Table<SlotId, Option<String>>,
    /// The slots that the engine knows, in the order of their numbers.
    pub numbered: Vec<SlotId>,
    first_edges: Table<ProductionId, usize>,
    computed_edges: FxHashMap<SlotId, usize>,
}

/// A declared parameter, beside the other variables of getters and accessors.
pub fn parameter(name: &str) -> String {
    let is_taken =
        ["node", "link", "attrs", "instance", "element"].iter().any(|it| name.starts_with(it));
    if is_taken { format!("{name}_") } else { escape(name) }
}

impl Members {
    pub fn new(cx: &Context<'_>, schedule: &Schedule, is_traced: bool) -> Self {
        let (syntax, semantics) = (cx.syntax, cx.semantics);
        let (mut methods, mut fields) = (Namespace::default(), Namespace::default());
        semantics
            .attributes
            .values()
            .map(|it| it.name.as_str())
            .chain(BUILT_IN)
            .for_each(|it| methods.reserve(it));
        semantics.printers.values().for_each(|it| methods.reserve(&format!("print_{}", it.name)));
        ["engine", "findings"].iter().for_each(|name| fields.reserve(name));
        semantics.rewrites.values().for_each(|it| methods.reserve(&it.name));
        let name = |slot: SlotId| snake(&semantics.attribute(slot).name);
        let sort = |sort| &cx.names.sorts[sort].arena;

        let mut codes = semantics.codes.map(|_, _| String::new());
        for equation in semantics.equations.values() {
            for code in semantics.codes_of(equation) {
                codes[code] = methods.fresh(&equation_name(cx, equation));
            }
        }
        let mut constants = semantics.slots.map(|_, _| None);
        for &Equation { target, ref body, .. } in semantics.equations.values() {
            let attribute = semantics.attribute(target.slot);
            if let (&Body::Code(code), Direction::Local(_)) = (body, attribute.direction)
                && semantics.codes[code].is_constant
                && matches!(schedule.modes[target.slot], Mode::Uncached(_))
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
            let stored =
                || schedule.modes.ids().find(|&slot| schedule.modes[slot] == Mode::Stored(id));
            pass.result.or_else(stored).map(name).unwrap_or_default()
        });
        let is_numbered = |&slot: &SlotId| {
            schedule.modes[slot].is_kept()
                || schedule.may_cycle(slot) && !semantics.attribute(slot).is_effect()
                || semantics.attribute(slot).parameters.is_some()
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
            getters: semantics
                .slots
                .map(|slot, it| methods.fresh(&format!("{}_of_{}", name(slot), sort(it.sort)))),
            children: semantics.slots.map(|slot, it| {
                let attribute = semantics.attribute(slot);
                let method = || methods.fresh(&format!("{}_in_{}", name(slot), sort(it.sort)));
                (attribute.is_projection() && by_node[slot].is_some()).then(method)
            }),
            fields: semantics.slots.map(|slot, it| match semantics.attribute(slot).direction {
                _ if matches!(schedule.modes[slot], Mode::Lent(_)) => {
                    fields.fresh(&format!("{}_by_{}", name(slot), sort(it.sort)))
                }
                Direction::Local(_) => String::new(),
                _ if it.sort == syntax.start || semantics.attribute(slot).memo => {
                    fields.fresh(&name(slot))
                }
                _ => String::new(),
            }),
            rewrites: semantics
                .rewrites
                .map(|_, it| methods.fresh(&format!("apply_{}", snake(&it.name)))),
            passes: topics.map(|_, topic| methods.fresh(&format!("{topic}_pass"))),
            visits: schedule.visits.map(|_, it| {
                methods.fresh(&format!("visit_{}_for_{}", sort(it.sort), topics[it.pass]))
            }),
            saved: schedule
                .saved
                .map(|_, it| fields.fresh(&format!("saved_{}", name(it.value.slot)))),
            swept: schedule.visits.map(|_, it| {
                let name = format!("swept_{}_for_{}", sort(it.sort), topics[it.pass]);
                (it.traversal == Traversal::Sweep).then(|| fields.fresh(&name))
            }),
            numbered: semantics.slots.ids().filter(is_numbered).collect(),
            computed_edges: semantics.computed.values().flatten().copied().zip(edges..).collect(),
            printers: semantics.printers.map(|_, it| methods.fresh(&format!("render_{}", it.name))),
            template_read: methods.fresh("template_read"),
            ask: methods.fresh("ask_again"),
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

    pub fn pool(&self, slot: SlotId) -> &str {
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
            Owner::Computed(local) => Some(self.computed_edges[&local]),
        }
    }
}

/// The name of a node in the equations of `production`.
pub fn owner_name<'a>(cx: &Context<'a>, production: ProductionId, owner: Owner) -> &'a str {
    match owner {
        Owner::Parent => "self",
        Owner::Child(child) => &cx.syntax.productions[production].children[child].name,
        Owner::Computed(local) => &cx.semantics.attribute(local).name,
    }
}

fn equation_name(cx: &Context<'_>, equation: &Equation) -> String {
    let owner = match equation.target.owner {
        Owner::Parent => "",
        owner => owner_name(cx, equation.production, owner),
    };
    let attribute = &cx.semantics.attribute(equation.target.slot).name;
    snake(&format!("{} {owner} {attribute}", cx.syntax.production_name(equation.production)))
}
