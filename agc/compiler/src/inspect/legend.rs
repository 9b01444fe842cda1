//! The grammar as JSON, for the page of `agc explore`. The numbers of sorts, variants, children
//! and slots are those that a traced evaluator records.

use super::subject::Subject;
use crate::ids::Id;
use crate::model::{
    Body, ChildKind, Count, Direction, Equation, MentionKind, OnCycle, Owner, ProductionId, Role,
    SlotId,
};
use crate::source::{FileId, Place};
use serde_json::{Map, Value, json};
use std::collections::BTreeSet;

impl Subject<'_> {
    /// The names and equations that give a trace its meaning.
    pub fn legend(self) -> String {
        let sorts = self.syntax.sorts.iter().map(|(id, sort)| {
            let slots = self.semantics.sort_slots[id].iter().map(|it| it.index());
            let productions = sort.productions.iter().map(|&it| self.production_legend(it));
            json!({ "name": sort.name, "slots": Value::from_iter(slots), "productions": Value::from_iter(productions) })
        });
        let slots = self.semantics.slots.ids().map(|slot| self.slot_legend(slot));
        let name = &self.sources.files[FileId::new(0)].name;
        json!({ "name": name, "sorts": Value::from_iter(sorts), "slots": Value::from_iter(slots) })
            .to_string()
    }

    fn slot_legend(self, slot: SlotId) -> Value {
        let attribute = self.attribute(slot);
        let (direction, variant) = match attribute.direction {
            Direction::Inherited => ("inherited", None),
            Direction::Synthesized => ("synthesized", None),
            Direction::Local(production) => ("local", Some(self.syntax.variant(production))),
        };
        let role = match attribute.role {
            Role::Conditions => "conditions",
            Role::Contributions(_) => "contributions",
            _ if self.is_declared(slot) => "declared",
            _ => "implied",
        };
        let docs: Vec<_> = attribute.docs.iter().map(|line| line.trim()).collect();
        json!({
            "name": if attribute.is_effect() { self.label(slot) } else { attribute.name.clone() },
            "declaration": self.is_declared(slot).then(|| self.declaration(slot)),
            "docs": docs.join(" "),
            "direction": direction,
            "variant": variant,
            "role": role,
            "parameters": attribute.parameters.as_ref().map(|all| Value::from_iter(all.iter().map(|it| it.name.as_str()))),
            "isLazy": attribute.lazy,
            "isCircular": matches!(attribute.on_cycle, OnCycle::Iterate(_)),
            "onCycle": match attribute.on_cycle {
                OnCycle::Take(place) => Some(self.quote(place)),
                _ => None,
            },
        })
    }

    fn production_legend(self, id: ProductionId) -> Value {
        let children = self.syntax.productions[id].children.values().map(|child| {
            let is_flag = matches!(child.kind, ChildKind::Flag(_));
            json!({ "name": child.name, "isList": child.count == Count::Many, "isFlag": is_flag })
        });
        let equations = self.semantics.equations_of(id).map(|(_, equation)| {
            let owner = match equation.target.owner {
                Owner::Parent => "self".to_owned(),
                Owner::Child(child) => format!("child {}", child.index()),
                Owner::Computed(local, _) => format!("computed {}", local.index()),
            };
            (format!("{owner}.{}", equation.target.slot.index()), self.equation_legend(equation))
        });
        json!({
            "name": self.syntax.production_name(id),
            "text": self.production(id),
            "children": Value::from_iter(children),
            "equations": Map::from_iter(equations),
        })
    }

    fn equation_legend(self, equation: &Equation) -> Value {
        let codes = self.semantics.codes_of(equation).into_iter();
        let codes: Vec<_> = codes.map(|it| &self.semantics.codes[it]).collect();
        let written =
            |place| json!({ "text": self.unindented(place), "note": self.sources.cite(place) });
        let parts = match equation.body {
            Body::Gather(_) => {
                codes.iter().filter(|it| !it.is_chore()).map(|code| written(code.place)).collect()
            }
            _ if !equation.filled => vec![written(equation.place)],
            _ => {
                let note = self.filler(equation).map(|it| format!("filled in {it}"));
                vec![json!({ "text": self.equation(equation), "note": note })]
            }
        };
        let named = codes.iter().flat_map(|code| &code.mentions).filter_map(|it| match it.kind {
            MentionKind::Child { child, .. } => Some(child.index()),
            _ => None,
        });
        let shares = |source| self.semantics.spoken(equation.production, source) == equation.target;
        json!({
            "parts": parts,
            "children": Value::from_iter(named.collect::<BTreeSet<_>>()),
            "isCopy": matches!(equation.body, Body::Copy(_) | Body::ThreadStep(_) | Body::ThreadEnd(_)),
            // The elements of a list share one evaluation of this equation.
            "isShared": matches!(equation.body, Body::Copy(source) if shares(source)),
        })
    }

    /// The text at `place`, less the margin of its first line.
    fn unindented(self, place: Place) -> String {
        let before = &self.sources.files[place.file].text[..place.start as usize];
        let line = before.rsplit('\n').next().unwrap_or_default();
        let margin = &line[..line.len() - line.trim_start().len()];
        self.sources.text(place).replace(&format!("\n{margin}"), "\n")
    }
}
