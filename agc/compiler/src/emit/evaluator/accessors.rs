//! `attrs.NAME(node)`, for Rust and for equations.

use super::super::names::{Namespace, escape, snake};
use super::super::writer::{Writer, emit};
use super::{ALLOW_ALL, Evaluator};
use crate::model::{Direction, Role, SlotId};
use crate::schedule::Mode;
use heck::ToUpperCamelCase;
use std::collections::BTreeMap;

/// A method that reads the attributes of one name, on whichever of their sorts it is given.
struct Accessor {
    method: String,
    slots: Vec<SlotId>,
    is_public: bool,
    /// The trait of those sorts, if there are several.
    sorts: Option<String>,
}

pub fn emit(out: &mut Writer, ev: &Evaluator<'_>) {
    let accessors = accessors(ev);
    out.gap();
    emit!(out, "#[allow(private_bounds, private_interfaces)]\n{ALLOW_ALL}\nimpl<'t> §Attrs<'t> {{");
    for accessor in &accessors {
        method(out, ev, accessor);
    }
    built_in(out, ev, |name| {
        accessors.iter().all(|it| it.method != name)
            && ev.semantics.rewrites.values().all(|it| it.name != name)
    });
    emit!(out, "}}");
    for accessor in &accessors {
        if let Some(name) = &accessor.sorts {
            sorts_trait(out, ev, accessor, name);
        }
    }
}

fn accessors(ev: &Evaluator<'_>) -> Vec<Accessor> {
    let semantics = ev.semantics;
    let is_public = |&slot: &SlotId| {
        let attribute = ev.attribute(slot);
        semantics.is_result(ev.syntax, slot)
            || attribute.public && !matches!(attribute.direction, Direction::Local(_))
    };
    let public = semantics.slots.ids().filter(is_public).map(|slot| (false, slot));
    let remote =
        semantics.codes.values().flat_map(|code| code.remote_reads()).map(|slot| (true, slot));
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (is_remote, slot) in public.chain(remote) {
        groups.entry((is_remote, &ev.attribute(slot).name)).or_default().push(slot);
    }
    let mut traits = Namespace::default();
    let accessor = |((is_remote, name), mut slots): ((bool, &String), Vec<SlotId>)| {
        slots.sort();
        slots.dedup();
        let wanted = format!(
            "{}{}Attribute",
            if is_remote { "Reads" } else { "Has" },
            snake(name).to_upper_camel_case()
        );
        let sorts = (slots.len() > 1).then(|| traits.fresh_beside(&wanted, ev.names.words()));
        let method = if is_remote { ev.members.remotes[name].clone() } else { escape(name) };
        Accessor { method, slots, is_public: !is_remote, sorts }
    };
    groups.into_iter().map(accessor).collect()
}

/// What the accessor returns: a reference, unless the attribute has parameters.
fn returned(ev: &Evaluator<'_>, slot: SlotId, ty: &str, lifetime: &str) -> String {
    if ev.attribute(slot).parameters.is_some() { ty.to_owned() } else { format!("&{lifetime}{ty}") }
}

/// The type of the slots' values, and the type parameter for it if that depends on the sort. An
/// associated type would not do: a private trait hides it, and a public one refuses private types.
fn value_type(ev: &Evaluator<'_>, slots: &[SlotId]) -> (String, &'static str) {
    if slots.iter().all(|&slot| ev.attribute(slot).is_like(ev.attribute(slots[0]))) {
        (ev.slot_type(slots[0]), "")
    } else {
        ("§V".to_owned(), ", §V")
    }
}

fn method(out: &mut Writer, ev: &Evaluator<'_>, accessor: &Accessor) {
    let Accessor { method, slots, is_public, sorts } = accessor;
    let (first, (parameters, arguments)) = (ev.attribute(slots[0]), ev.parameters(slots[0]));
    out.gap();
    if *is_public {
        let kind =
            if matches!(first.role, Role::Collection { .. }) { "collection" } else { "attribute" };
        let place = if first.public { "`node`" } else { "the root" };
        out.docs(&first.docs, format!("The {kind} `{}` of {place}.", first.name));
        emit!(out, "#[track_caller]");
    }
    let visibility = if *is_public { "pub " } else { "" };
    let (ty, value) = value_type(ev, slots);
    let returned = returned(ev, slots[0], &ty, "");
    match sorts {
        Some(sorts) => emit!(
            out,
            "{visibility}fn {method}<§N: {sorts}<'t{value}>{value}>(&self, node: §N{parameters}) -> {returned} {{"
        ),
        None => emit!(
            out,
            "{visibility}fn {method}(&self, node: impl §rt::Borrow<{}>{parameters}) -> {returned} {{",
            ev.id_type(slots[0])
        ),
    }
    if *is_public {
        emit!(out, "self.engine.enter();");
    }
    match sorts {
        Some(sorts) => emit!(out, "{sorts}::read(node, self{arguments})"),
        None => emit!(out, "let node = *node.borrow();\n{}", read(ev, slots[0], *is_public)),
    }
    emit!(out, "}}");
}

fn read(ev: &Evaluator<'_>, slot: SlotId, is_public: bool) -> String {
    let attribute = ev.attribute(slot);
    let check = match is_public && !attribute.public {
        true => format!("self.engine.expect_root(node, \"{}\");\n", attribute.name),
        false => String::new(),
    };
    format!("self.engine.store.own(node);\n{check}")
        + &match ev.mode(slot) {
            _ if attribute.parameters.is_some() => {
                ev.get(slot, &format!("node{}", ev.parameters(slot).1))
            }
            Mode::Visited => format!(
                "self.{}.get_or_init(|| self.{}())",
                ev.members.fields[slot],
                pass_for(ev, slot)
            ),
            _ => format!("&{}", ev.kept(slot, "node")),
        }
}

fn pass_for<'a>(ev: &'a Evaluator<'_>, slot: SlotId) -> &'a str {
    let pass = ev.schedule.passes.iter().find(|(_, pass)| pass.result == Some(slot));
    &ev.members.passes[pass.expect("a result that is not kept has a pass").0]
}

fn sorts_trait(out: &mut Writer, ev: &Evaluator<'_>, accessor: &Accessor, name: &str) {
    let slots = &accessor.slots;
    let (parameters, arguments) = ev.parameters(slots[0]);
    let (ty, value) = value_type(ev, slots);
    let signature_for = |ty: &str| {
        let returned = returned(ev, slots[0], ty, "'a ");
        format!("fn read<'a>(node: Self, attrs: &'a §Attrs<'t>{parameters}) -> {returned}")
    };
    let signature = signature_for(&ty);
    out.gap();
    emit!(
        out,
        "#[diagnostic::on_unimplemented(message = \"`{}` cannot be read at a `{{Self}}`\")]
        {ALLOW_ALL}
        trait {name}<'t{value}>: ::core::marker::Copy {{
        {signature};
        }}

        {ALLOW_ALL}
        impl<'t, §N: {name}<'t{value}>{value}> {name}<'t{value}> for &§N {{
        #[track_caller]
        {signature} {{
        §N::read(*node, attrs{arguments})
        }}
        }}",
        ev.attribute(slots[0]).name
    );
    for &slot in slots {
        let ty = ev.slot_type(slot);
        let value = if value.is_empty() { String::new() } else { format!(", {ty}") };
        emit!(
            out,
            "\n{ALLOW_ALL}\nimpl<'t> {name}<'t{value}> for {} {{\n#[track_caller]\n{} {{",
            ev.id_type(slot),
            signature_for(&ty)
        );
        emit!(out, "{}\n}}\n}}", read(ev, slot, accessor.is_public).replace("self.", "attrs."));
    }
}

/// The methods that are no attributes. An attribute of the same name takes their place.
fn built_in(out: &mut Writer, ev: &Evaluator<'_>, is_free: impl Fn(&str) -> bool) {
    let once = |gather| format!("self.findings.get_or_init({gather})");
    let found = match ev.semantics.conditions {
        None => "const { &§Vec::new() }".to_owned(),
        Some(slot) if ev.mode(slot) == Mode::Visited => {
            once(format!("|| self.{}().sorted_in(self.engine.forest())", pass_for(ev, slot)))
        }
        Some(slot) => once(format!(
            "|| {{\nlet mut found = §rt::Findings::default();\n{}\n}}",
            check_on_demand(ev, slot)
        )),
    };
    out.gap();
    emit!(
        out,
        "/// The broken context conditions of the whole tree, sorted by position.
        #[track_caller]
        pub fn diagnostics(&self, root: {}) -> &§Vec<::agc_runtime::Diagnostic> {{
        self.engine.enter();
        self.engine.expect_root(self.engine.store.own(root), \"diagnostics\");
        {found}
        }}",
        ev.names.sorts[ev.syntax.start].id
    );
    let root = &ev.names.sorts[ev.syntax.start].id;
    for (name, text) in BUILT_IN_METHODS {
        if is_free(name) {
            emit!(out, "\n{}", text.replace("$Root", root));
        }
    }
}

/// Fills `found` with the conditions below the root, whose own are `slot`, and sorts it.
fn check_on_demand(ev: &Evaluator<'_>, slot: SlotId) -> String {
    let Some(slots) = ev.swept_conditions() else {
        return format!("{};\nfound.sorted()", ev.get(slot, "root, &mut found"));
    };
    let sweep = |&slot: &SlotId| {
        let arena = &ev.names.sorts[ev.semantics.slots[slot].sort].arena;
        let check = ev.get(slot, "node, &mut found");
        format!("for node in self.engine.store.arenas.{arena}.ids() {{\n{check};\n}}\n")
    };
    slots.iter().map(sweep).collect::<String>() + "found.sorted_in(self.engine.forest())"
}

const BUILT_IN_METHODS: [(&str, &str); 7] = [
    ("view", "/// The production and the children of `node`, which may be a computed one.
        pub fn view<N: §rt::Sort<Language = §Arenas>>(&self, node: N) -> N::View<'t> {
        self.engine.forest().view(node)
        }"),
    ("span", "/// Where `node`, which may be a computed one, stands in the text.
        pub fn span<N: §rt::Sort<Language = §Arenas>>(&self, node: N) -> ::agc_runtime::Span {
        self.engine.forest().span(self.engine.store.erase(node))
        }"),
    ("node", "/// `node` without its sort, for generic tools and for strategies.
        pub fn node<N: §rt::NodeRef<Id: §rt::Sort<Language = §Arenas>>>(&self, node: N) -> ::agc_runtime::Node<'_> {
        self.engine.enter();
        self.engine.any_node(node)
        }"),
    ("make", "/// Makes the node that `view` shows, at the position of the node `origin`.
        pub fn make<V: §rt::Make<Id: §rt::Sort<Language = §Arenas>>>(&self, origin: impl §rt::Sort<Language = §Arenas>, view: V) -> V::Id {
        self.engine.make(origin, view)
        }"),
    ("rewrite", "/// The tree that `strategy` makes of this one, or why it makes none.
        pub fn rewrite<'a>(&'a self, strategy: impl ::agc_runtime::strategy::Strategy<'a>) -> §Result<§Tree, ::agc_runtime::Diagnostic> {
        self.engine.rewrite(strategy).map(|store| §Tree { store })
        }"),
    ("tree", "/// A tree of its own with a copy of `root`, which may be a made node.
        pub fn tree(&self, root: $Root) -> §Tree {
        §Tree { store: self.engine.extract(self.engine.store.erase(root)) }
        }"),
    ("with_limits", "/// These attributes, with other limits on calls, fixed points and rewrites.
        #[must_use]
        pub fn with_limits(mut self, limits: ::agc_runtime::Limits) -> Self {
        self.engine.limits = limits;
        self
        }"),
];
