//! What `agc explore` adds to an evaluator that is all on demand: each getter tells a trace who
//! asks, whether its equation runs, and its value. The trace numbers slots as the model does.

use super::super::writer::{Writer, commas, emit};
use super::members::parameter;
use super::{ALLOW_ALL, Evaluator};
use crate::ids::Id;
use crate::model::{Direction, Role, SlotId};

/// The statements that run an equation.
pub fn computation(ev: &Evaluator<'_>, compute: &str) -> String {
    match &ev.members.trace {
        Some(trace) => format!("self.{trace}.compute();\n{compute}"),
        None => compute.to_owned(),
    }
}

/// The body of a getter.
pub fn getter(ev: &Evaluator<'_>, slot: SlotId, body: String) -> String {
    let Some(trace) = &ev.members.trace else { return body };
    let attribute = ev.attribute(slot);
    let show = |place: &str| format!("§run::show::value_of!(&{place})");
    let arguments =
        commas(attribute.parameters.iter().flatten().map(|it| show(&parameter(&it.name))));
    let leave = if attribute.is_effect() {
        "leave_done()".to_owned()
    } else if attribute.parameters.is_some() || !ev.mode(slot).is_kept() {
        format!("leave({})", show("§value"))
    } else {
        let pool = ev.members.pool(slot);
        let number = ev.members.pools.iter().position(|it| it.0 == pool).unwrap_or_default();
        format!("leave_kept({number}, §value, {})", show(&format!("self.{pool}[§value]")))
    };
    let graft = match attribute.role {
        Role::Computed(_) => {
            format!("self.{trace}.graft(self.{}[§value]);\n", ev.members.pool(slot))
        }
        _ => String::new(),
    };
    let ty = match attribute.parameters.is_none() && ev.mode(slot).is_kept() {
        _ if attribute.is_effect() => "()".to_owned(),
        true => "§rt::Handle".to_owned(),
        false => ev.slot_type(slot),
    };
    format!(
        "self.{trace}.enter({}, node, &[{arguments}]);
        let §value: {ty} = {{\n{body}\n}};
        {graft}self.{trace}.{leave};
        §value",
        slot.index()
    )
}

/// The table of slots, and the method through which the runner starts to explore.
pub fn emit(out: &mut Writer, ev: &Evaluator<'_>) {
    let Some(trace) = &ev.members.trace else { return };
    let mut forced = String::new();
    out.gap();
    emit!(out, "const §TRACED: &[§run::explore::Slot] = &[");
    for (id, slot) in ev.semantics.slots.iter() {
        let attribute = ev.attribute(id);
        let kind = match attribute.role {
            _ if attribute.parameters.is_some() => "Call",
            _ if attribute.lazy => "Lazy",
            Role::Conditions => "Conditions",
            Role::Contributions(_) | Role::Projection(_) => "Implied",
            role => {
                let node = format!("self.engine.store.id::<{}>(index)", ev.id_type(id));
                forced += &format!("{} => _ = {},\n", id.index(), ev.get(id, &node));
                if matches!(role, Role::Computed(_)) { "Child" } else { "Plain" }
            }
        };
        let variant = match attribute.direction {
            Direction::Local(production) => format!("§Some({})", ev.syntax.variant(production)),
            _ => "§None".to_owned(),
        };
        emit!(
            out,
            "§run::explore::Slot {{ sort: {}, variant: {variant}, is_inherited: {}, kind: §run::explore::Kind::{kind} }},",
            slot.sort.index(),
            attribute.direction == Direction::Inherited
        );
    }
    let check = ev.semantics.conditions.map_or_else(String::new, |slot| {
        ev.get(slot, &format!("self.engine.store.root_id::<{}>(), all", ev.id_type(slot)))
    });
    emit!(
        out,
        "];

        {ALLOW_ALL}
        impl<'t> §Attrs<'t> {{
        fn §explore(&self, session: &§run::Session, result: §run::explore::ComputeResult<'_>) -> §Result<(), §run::Stop> {{
        self.engine.is_traced.set(true);
        session.explore(&§run::explore::Explorer {{
        forest: self.engine.forest(),
        trace: &self.{trace},
        force: &|slot, index| {{
        self.engine.enter();
        match slot {{
        {forced}_ => {{}}
        }}
        }},
        check: &|all| {{
        self.engine.enter();
        {check}
        }},
        result,
        }})
        }}
        }}"
    );
}
