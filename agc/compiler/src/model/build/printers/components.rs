//! Calls of components. Each gets a copy of the component that knows which arguments are nodes.

use super::expressions::Use;
use super::frame::{Activation, BODY, Family, Frame, Known, Piece, Variable};
use super::inheritance::count_assignments;
use super::library::{Components, Definition};
use super::names::Resolver;
use super::spelling;
use crate::ids::Id;
use crate::model::ids::PartId;
use crate::model::messages;
use crate::model::printers::TemplatePart;
use crate::syntax::Name;
use crate::syntax::template::{ComponentCall, Expression, Range, Section, Step, is_plain};
use rustc_hash::FxHashMap;

/// How deep Tera lets components call each other.
pub const MAX_CALLS: usize = 20;

impl<'a> Resolver<'a, '_, '_> {
    /// `{% <name> %}…{% </name> %}`
    pub fn call_with_body(&mut self, section: &'a Section, call: &'a ComponentCall) {
        let (tags, fit, tail) = self.extent(section);
        let (open, from) =
            (&self.frame.template.tags[section.open], self.text.place(&call.name.range));
        self.wrap(&tags, &fit, tail, |this| {
            let (name, looks_at_body) = this.call_component(call).unwrap_or_default();
            let frame = Frame { nesting: this.frame.nesting + 1, ..this.frame.clone() };
            let is_in_loop = frame.loops > 0;
            this.captures += usize::from(looks_at_body);
            let piece = this.section(frame, Some(section), from);
            this.captures -= usize::from(looks_at_body);
            let part = this.inline(Piece { is_tied: piece.is_tied || is_in_loop, ..piece }, from);
            this.edits.embed(open.range.end..tags.end, part);
            this.edits.insert(tags.end, format!("{{% </{name}> %}}"));
        });
    }

    /// Gives the name of the copy, and whether that needs the text of a body.
    pub fn call_component(&mut self, call: &'a ComponentCall) -> Option<(String, bool)> {
        let name = Name { text: call.name.text.clone(), place: self.text.place(&call.name.range) };
        let Some(definition) = self.find(&name) else {
            call.arguments.iter().for_each(|(_, value)| self.visit(value, Use::Text));
            return None;
        };
        let parameters = self.arguments(&name, call, definition);
        self.variables.push(parameters);
        let (part, looks_at_body) = self.instantiate(&name, definition);
        self.variables.pop();
        self.edits.replace(call.name.range.clone(), name_of(part));
        Some((name_of(part), looks_at_body))
    }

    /// A component that the production's template reaches comes first, and then one of the same file.
    fn find(&mut self, name: &Name) -> Option<Definition<'a>> {
        let named = |all: &Components<'a>| all.get(&*name.text).cloned().unwrap_or_default();
        let (mut reached, all) = (named(&self.components), named(&self.library.components));
        reached.retain(|it| it.file == self.file);
        let own = all.iter().copied().filter(|it| it.file == self.file).collect();
        let mut found =
            [reached, own, all].into_iter().find(|it| !it.is_empty()).unwrap_or_default();
        found.sort_by_key(|it| (it.place(), it.file));
        found.dedup_by_key(|it| self.scope.sources.original(it.place()));
        let mistake = match found[..] {
            [only] => return Some(only),
            [first, second, ..] => {
                messages::ambiguous_component(name, first.place(), second.place())
            }
            [] => messages::unknown_in_tera(
                name,
                "component",
                self.library.components.keys().copied(),
            ),
        };
        self.report(mistake);
        None
    }

    /// The variables that a component starts with.
    fn arguments(
        &mut self,
        name: &Name,
        call: &'a ComponentCall,
        definition: Definition<'a>,
    ) -> FxHashMap<&'a str, Variable> {
        let (head, text, mut given) =
            (definition.head, &definition.template.text, FxHashMap::default());
        let declared = || head.parameters.iter().map(|it| text.name(&it.name));
        // A spread may replace any argument, so none can be known to hold nodes.
        let has_spread = call.arguments.iter().any(|(key, _)| key.is_none());
        for (key, value) in &call.arguments {
            let Some(key) = key else {
                self.visit(value, Use::Text);
                continue;
            };
            let written = self.text.name(key);
            let is_declared = declared().any(|it| it == written);
            if !is_declared && (head.rest.is_none() || !is_plain(written)) {
                self.report(messages::unknown_argument(&self.name(key), &name.text, declared()));
            }
            let spelt = if is_declared { spelling::variable(written) } else { written.to_owned() };
            given.insert(written, self.argument(key, &spelt, value, is_declared && !has_spread));
        }
        let plain = Variable { known: Known::Plain, place: name.place };
        let rest = head.rest.iter().map(|it| text.name(it));
        let mut variables: FxHashMap<_, _> = rest.chain([BODY]).map(|it| (it, plain)).collect();
        for parameter in &head.parameters {
            let own = Name {
                text: text.name(&parameter.name).to_owned(),
                place: text.place(&parameter.name),
            };
            let known = given.get(&*own.text).copied();
            let known =
                known.or_else(|| parameter.is_implicit.then(|| self.lookup_outside(&own))?);
            if known.is_none() && !parameter.has_default && !has_spread {
                self.report(messages::missing_argument(name, &own));
            }
            variables.insert(
                text.name(&parameter.name),
                Variable { known: known.unwrap_or(Known::Plain), ..plain },
            );
        }
        variables
    }

    fn argument(
        &mut self,
        key: &Range,
        spelt: &str,
        value: &'a Expression,
        keeps_nodes: bool,
    ) -> Known {
        let is_short = *key == value.range;
        if is_short {
            self.edits.insert(key.start, format!("{spelt}={{"));
        } else {
            self.edits.replace(key.clone(), spelt);
        }
        let known = if keeps_nodes {
            self.known(value)
        } else {
            self.visit(value, Use::Text);
            Known::Plain
        };
        if is_short {
            self.edits.insert(key.end, "}");
        }
        known
    }

    /// The copy for the arguments in the last level of variables. A call that is like one that is
    /// still open shares its copy, so recursion ends here unless it goes on to ever other nodes.
    fn instantiate(&mut self, name: &Name, definition: Definition<'a>) -> (PartId, bool) {
        let visible = self.variables.iter().flatten().map(|(&name, it)| (name, it.known));
        let mut nodes: FxHashMap<_, _> = visible.collect();
        nodes.retain(|_, known| *known != Known::Plain);
        let key = (definition.place(), self.captures > 0, nodes);
        if let Some(open) = self.calls.iter_mut().find(|it| it.key == key) {
            self.library.has_recursion = true;
            return (
                *open.part.get_or_insert_with(|| self.library.parts.push(TemplatePart::default())),
                true,
            );
        }
        if self.calls.len() == MAX_CALLS {
            self.give_up(messages::calls_too_deep(name.place, MAX_CALLS));
        }
        let Definition { template, section, .. } = definition;
        let (mut family, level) = (Family::default(), self.variables.len() - 1);
        count_assignments(template, section.open + 1..section.close, &mut family.assignments);
        let frame = Frame {
            trail: self.frame.trail.then(Step::Call, name.place),
            family: family.into(),
            nesting: self.frame.nesting + 1,
            globals: level,
            component: Some(level),
            ..Frame::new(template)
        };
        let signature = self.signature(definition);
        self.calls.push(Activation { key, part: None, looks_at_body: false });
        let outer = std::mem::replace(&mut self.file, definition.file);
        let TemplatePart { text, origins } = self.section(frame, Some(section), name.place).part;
        self.file = outer;
        let call = self.calls.pop().expect("it was pushed above");
        let lines = signature.matches('\n').count();
        let make = |part| TemplatePart {
            text: format!(
                "{{% component {}({signature}) %}}{text}{{% endcomponent %}}",
                name_of(part)
            ),
            origins: origins.iter().map(|&(line, place)| (line + lines, place)).collect(),
        };
        let reserved = call.part.inspect(|&part| self.library.parts[part] = make(part));
        (reserved.unwrap_or_else(|| self.library.add(make)), call.looks_at_body)
    }

    /// Tera sees a node as a string or as a map, so a parameter that is given one loses its type.
    fn signature(&self, definition: Definition<'a>) -> String {
        let (text, variables) =
            (&definition.template.text, &self.variables[self.variables.len() - 1]);
        let parameters = definition.head.parameters.iter().map(|parameter| {
            let name = text.name(&parameter.name);
            let details = match variables[name].known {
                Known::Plain => text.get(&parameter.details),
                Known::Nodes { .. } => "",
            };
            [if parameter.is_implicit { "@" } else { "" }, &spelling::variable(name), details]
                .concat()
        });
        let rest = definition
            .head
            .rest
            .iter()
            .map(|it| format!("...{}", spelling::variable(text.name(it))));
        parameters.chain(rest).collect::<Vec<_>>().join(", ")
    }
}

fn name_of(part: PartId) -> String {
    format!("c{}", part.index())
}
