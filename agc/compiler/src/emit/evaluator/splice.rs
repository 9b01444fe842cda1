//! The user's Rust, with each use of the notation replaced and all else left as written.

use super::super::names::escape;
use super::super::writer::{Writer, emit, stand_in, string, verbatim};
use super::Evaluator;
use super::signature::{Signature, located_node};
use super::terms::Builder;
use crate::ids::Id;
use crate::mistake::Severity;
use crate::model::{AttributeId, Builtin, ChildKind, Code, Combiner, Count, Location, Mention};
use crate::model::{MentionKind, Occurrence, Owner, Role, SlotId};
use crate::schedule::{Mode, Passing};
use crate::source::Place;

pub struct Splicer<'a> {
    pub ev: &'a Evaluator<'a>,
    pub code: &'a Code,
    pub signature: &'a Signature,
    pub site: Site,
    /// Whether it is a rule, which reads the attributes of the nodes that new ones stand for.
    pub is_rule: bool,
}

/// Where a statement stands among those that add to one collection. Productions that share a block
/// agree in it, so that their code stays the same and the optimiser can merge it.
#[derive(Clone, Copy, Default)]
pub struct Site {
    /// How many children go before it.
    pub position: usize,
    pub number: usize,
}

/// What a read turns into.
enum Read {
    Value(String),
    /// The place behind this reference.
    Behind(String),
    /// The value that its `.clone()` would give.
    Cloned(String),
}

impl Splicer<'_> {
    /// The variables that code on demand needs before it starts.
    pub fn bindings(&self) -> Writer {
        let (ev, mut out) = (self.ev, Writer::default());
        for operand in self.signature.operands.iter().filter(|_| self.signature.is_demanded) {
            let (occurrence, name) = (operand.occurrence, &operand.name);
            let mentions = || {
                self.code.mentions.iter().filter_map(|mention| match mention.kind {
                    MentionKind::Read { occurrence: it, element, clone } if it == occurrence => {
                        Some((mention, element, clone))
                    }
                    _ => None,
                })
            };
            let node = self.node(occurrence.owner, None);
            if mentions().any(|(mention, ..)| mention.place.range().is_empty()) {
                match ev.attribute(occurrence.slot).ty.is_copy {
                    true => emit!(
                        out,
                        "let {name} = {};",
                        ev.owned(occurrence.slot, &self.attributed(occurrence.slot, node))
                    ),
                    false => emit!(
                        out,
                        "let {name} = &{};",
                        ev.kept(occurrence.slot, &self.attributed(occurrence.slot, node))
                    ),
                }
            } else if operand.count == Count::Many
                && mentions().any(|(_, element, _)| element.is_none())
            {
                emit!(
                    out,
                    "let {name} = |§index| &{};",
                    ev.kept(
                        occurrence.slot,
                        &self.attributed(occurrence.slot, format!("{node}.at(§index)"))
                    )
                );
                emit!(out, "let {name} = §rt::Each::lookup({node}.len(), &{name});");
            } else if let Mode::Lent(_) = ev.mode(occurrence.slot) {
                if !self.code.takes(occurrence) {
                    emit!(out, "let {name} = &§rt::OnceCell::new();");
                }
            } else if !ev.mode(occurrence.slot).is_kept()
                && operand.passing != Passing::Owned
                && mentions().any(|it| it.2.is_none())
            {
                emit!(out, "let mut {name} = §None;");
            }
        }
        out
    }

    /// The code within `place`.
    pub fn text(&self, place: Place) -> String {
        let first = self.code.mentions.partition_point(|mention| mention.place.start < place.start);
        let (mut text, mut rest) = (String::new(), place);
        for mention in
            self.code.mentions[first..].iter().take_while(|it| it.place.start < place.end)
        {
            if mention.place.range().is_empty() || !rest.contains(mention.place) {
                continue;
            }
            let (replaced, replacement) = self.mention(mention);
            text += &verbatim(rest.before().to(replaced.before()));
            if mention.is_shorthand
                && !matches!(mention.kind, MentionKind::Child { .. } | MentionKind::Keyword)
            {
                text += &format!("{}: ", escape(self.ev.sources.text(replaced)));
            }
            text += &stand_in(replaced, replacement);
            rest = replaced.after().to(rest);
        }
        text + &verbatim(rest)
    }

    /// The place that a mention replaces, and its replacement.
    fn mention(&self, mention: &Mention) -> (Place, String) {
        let ev = self.ev;
        let text = match mention.kind {
            MentionKind::This => "§node".to_owned(),
            MentionKind::Keyword => escape(ev.sources.text(mention.place)),
            MentionKind::Function => format!("self::{}", escape(ev.sources.text(mention.place))),
            MentionKind::Child { child, element } => self.node(Owner::Child(child), element),
            MentionKind::Read { occurrence, element, clone } => {
                match self.read(occurrence, element, clone.is_some()) {
                    Read::Value(value) => value,
                    Read::Behind(reference) => self.dereference(&reference, mention.place),
                    Read::Cloned(value) => return (clone.unwrap_or(mention.place), value),
                }
            }
            MentionKind::Call { occurrence, element, arguments } => {
                self.call(occurrence, element, arguments)
            }
            MentionKind::Remote { ref slots, node, arguments } => {
                let method = &ev.members.remotes[&ev.attribute(slots[0]).name];
                let rest = self.text(node.after().to(arguments.after()));
                format!("self.{method}({}{rest})", self.remote(slots, self.text(node)))
            }
            MentionKind::Rewrite { rewrite, arguments } => {
                format!("self.{}({})", ev.members.rewrites[rewrite], self.text(arguments))
            }
            MentionKind::Print { printer, arguments } => {
                format!("self.{}({})", ev.members.printers[printer], self.text(arguments))
            }
            MentionKind::Quote(quote) => {
                let kind = ChildKind::Node(ev.semantics.quotes[quote].sort);
                Builder { ev, is_rule: self.is_rule }.term(&ev.terms[quote], kind)
            }
            MentionKind::Builtin { builtin, arguments } => match (builtin, self.text(arguments)) {
                (Builtin::View, arguments) => format!("self.engine.view({arguments})"),
                (Builtin::Span, arguments) => format!("self.engine.span_of({arguments})"),
                (Builtin::Intern, arguments) => format!("self.engine.intern({arguments})"),
                (Builtin::Node, arguments) => format!("self.engine.any_node({arguments})"),
                (Builtin::Adopt, arguments) => format!(
                    "self.engine.adopt::<{}>(§node, §Tree::store({arguments}))",
                    ev.names.sorts[ev.syntax.start].id
                ),
                (Builtin::Print, arguments) => {
                    format!(
                        "::std::string::ToString::to_string(&self.print({arguments}).without_comments())"
                    )
                }
                (Builtin::MakeAt, arguments) => format!("self.engine.make({arguments})"),
                (Builtin::Make, arguments) => format!("self.engine.make(§node, {arguments})"),
            },
            MentionKind::Span(at) => self.span(at),
            MentionKind::Contribute { collection, value } => self.contribute(collection, value),
            MentionKind::Condition { severity, at, message } => {
                let method = if severity == Severity::Error { "error" } else { "warning" };
                format!(
                    "§sink.{method}({}, {}, ::std::format_args!({}))",
                    self.site(),
                    self.span(at),
                    self.text(message)
                )
            }
            MentionKind::Finding { value } => {
                format!("§sink.add({}, {})", self.site(), self.text(value))
            }
            MentionKind::Fault { at, message } => {
                format!(
                    "§rt::Diagnostic::error({}, ::std::format!({}))",
                    self.span(at),
                    self.text(message)
                )
            }
            MentionKind::Omitted => "{}".to_owned(),
        };
        (mention.place, text)
    }

    fn site(&self) -> String {
        format!("§rt::Site::new(§node, {}, {})", self.site.position, self.site.number)
    }

    /// The node at which `node` has one of `slots`, which may be attributes and children.
    fn remote(&self, slots: &[SlotId], node: String) -> String {
        let children = slots.iter().filter(|&&slot| self.ev.attribute(slot).is_projection());
        let sorts: Vec<_> = children.map(|&it| self.ev.semantics.slots[it].sort.index()).collect();
        if !self.is_rule || sorts.is_empty() || sorts.len() == slots.len() {
            return self.attributed(slots[0], node);
        }
        let name = string(&self.ev.attribute(slots[0]).name);
        format!("self.engine.attributed_unless({node}, {name}, &{sorts:?})")
    }

    /// The node at which `node` has `slot`. Its children are always its own.
    fn attributed(&self, slot: SlotId, node: String) -> String {
        match self.ev.attribute(slot) {
            it if !self.is_rule || matches!(it.role, Role::Projection(_)) => node,
            it if it.parameters.is_some() => format!("self.engine.original({node})"),
            it => format!("self.engine.attributed({node}, {})", string(&it.name)),
        }
    }

    /// The value of a node's name, or of one element.
    fn node(&self, owner: Owner, element: Option<Place>) -> String {
        match (owner, element) {
            (Owner::Parent, _) => "§node".to_owned(),
            (Owner::Computed(local), _) => self.ev.kept(local, "§node"),
            (Owner::Child(child), None) => {
                self.ev.names.fields[self.code.production][child].clone()
            }
            (Owner::Child(_), Some(element)) => {
                format!("{}.at({})", self.node(owner, None), self.text(element))
            }
        }
    }

    fn read(&self, occurrence: Occurrence, element: Option<Place>, is_cloned: bool) -> Read {
        let (ev, slot) = (self.ev, occurrence.slot);
        let operand = self.signature.operand(occurrence);
        let (name, is_copy) = (operand.name.clone(), ev.attribute(slot).ty.is_copy);
        let value =
            |value| if is_cloned && is_copy { Read::Cloned(value) } else { Read::Value(value) };
        if !self.signature.is_demanded {
            return match (operand.count, element, operand.passing) {
                (_, Some(element), _) => value(format!("{name}[{}]", self.text(element))),
                (Count::One, _, Passing::Borrowed) => Read::Behind(name),
                (Count::One, _, Passing::Either) => Read::Cloned(format!("{name}.into_owned()")),
                (Count::One, _, Passing::Owned) if is_cloned => Read::Cloned(name),
                _ => Read::Value(name),
            };
        }
        let node = self.node(occurrence.owner, element);
        let node = if operand.count == Count::Optional {
            node
        } else {
            self.attributed(occurrence.slot, node)
        };
        match (operand.count, element) {
            (Count::Many, None) => Read::Value(name),
            (Count::Optional, _) => Read::Value(format!(
                "{node}.map(|§element| &{})",
                ev.kept(slot, &self.attributed(slot, "§element".to_owned()))
            )),
            _ if ev.mode(slot).is_kept() => value(match &ev.members.children[slot] {
                Some(method) => format!("self.{method}({node})"),
                None => ev.kept(slot, &node),
            }),
            _ if matches!(ev.mode(slot), Mode::Lent(_)) && !self.code.takes(occurrence) => {
                let step = ev.get(slot, &format!("{node}, false"));
                Read::Behind(format!("*{name}.get_or_init(|| {step})"))
            }
            _ if is_cloned => Read::Cloned(ev.taken(self.code.production, occurrence, &node)),
            _ if is_copy => Read::Value(ev.get(slot, &node)),
            _ => Read::Behind(format!("§rt::hold(&mut {name}, {})", ev.get(slot, &node))),
        }
    }

    /// `*reference`, in brackets only where something may bind tighter: rustc warns of others.
    fn dereference(&self, reference: &str, place: Place) -> String {
        let text = &self.ev.sources.files[place.file].text;
        let after = text[place.end as usize..].trim_start();
        if after.starts_with(['.', '[', '(', '?'])
            || after.starts_with("//")
            || after.starts_with("/*")
        {
            format!("(*{reference})")
        } else if text[..place.start as usize].ends_with('/') {
            format!(" *{reference}")
        } else {
            format!("*{reference}")
        }
    }

    fn call(&self, occurrence: Occurrence, element: Option<Place>, arguments: Place) -> String {
        let node = self.node(occurrence.owner, element);
        let comma = if self.ev.sources.text(arguments).trim().is_empty() { "" } else { ", " };
        let call = |node: &str| {
            let node = self.attributed(occurrence.slot, node.to_owned());
            self.ev.get(occurrence.slot, &format!("{node}{comma}{}", self.text(arguments)))
        };
        match (self.signature.operand(occurrence).count, element) {
            (Count::Optional, _) => format!("{node}.map(|§element| {})", call("§element")),
            (Count::Many, None) => {
                format!("{node}.iter().map(|§element| {}).collect::<§Vec<_>>()", call("§element"))
            }
            _ => call(&node),
        }
    }

    fn span(&self, at: Location) -> String {
        match (at, located_node(self.ev, self.code, at)) {
            (Location::This, _) => "self.engine.span(§node)".to_owned(),
            (Location::Value(value), _) => {
                format!("self.engine.locate(&({}), §node)", self.text(value))
            }
            (Location::Child { child, element }, Some(_)) => {
                format!("self.engine.span({})", self.node(Owner::Child(child), element))
            }
            (Location::Child { child, element: None }, None) => {
                format!("self.engine.child_span(§node, {})", child.index())
            }
            (Location::Child { child, element: Some(element) }, None) => {
                format!("self.engine.token_span(§node, {}, {})", child.index(), self.text(element))
            }
        }
    }

    fn contribute(&self, collection: AttributeId, value: Place) -> String {
        let value = self.text(value);
        match self.ev.semantics.attributes[collection].role {
            Role::Collection { with: Some(Combiner { place, by_value }) } => {
                format!(
                    "§rt::add_{}(§sink, {value}, {})",
                    if by_value { "by_value" } else { "in_place" },
                    verbatim(place)
                )
            }
            _ => format!("§rt::extend(§sink, {value})"),
        }
    }
}
