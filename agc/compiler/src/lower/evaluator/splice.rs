//! The user's Rust, with each use of the notation replaced and all else left as written.

use super::phrases::Evaluator;
use super::quotations::Builder;
use super::signature::{Signature, located_node};
use super::surveys;
use crate::ids::Id;
use crate::lower::names::escape;
use crate::lower::rust::*;
use crate::mistake::Severity;
use crate::model::{Builtin, ChildKind, Code, Count, Invocation, Location, Mention};
use crate::model::{MentionKind, Occurrence, Owner, SlotId, Supplied, Verb};
use crate::schedule::Passing;
use crate::source::Place;

pub struct Splicer<'a> {
    pub ev: &'a Evaluator<'a>,
    pub code: &'a Code,
    pub signature: &'a Signature,
    pub site: Site,
    pub host: Host,
}

/// What a piece of Rust is part of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Host {
    Equation,
    /// It reads the attributes of the nodes that new ones stand for.
    Rule,
    /// It reads as its caller would.
    Function,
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
    Value(Expr),
    /// The place behind this reference.
    Behind(Expr),
    /// The value that its `.clone()` would give.
    Cloned(Expr),
}

impl Splicer<'_> {
    /// The variables that code on demand needs before it starts.
    pub fn bindings(&self) -> Vec<Statement> {
        let (ev, mut statements) = (self.ev, Vec::new());
        for operand in self.signature.operands.iter().filter(|_| self.signature.is_demanded) {
            let (Occurrence { owner, slot }, variable) =
                (operand.occurrence, || name(operand.name.clone()));
            let mentions = || {
                self.code.mentions.iter().filter_map(|mention| match mention.kind {
                    MentionKind::Read { occurrence, element, clone }
                        if occurrence == operand.occurrence =>
                    {
                        Some((mention, element, clone))
                    }
                    _ => None,
                })
            };
            let node = self.node(owner, None);
            if mentions().any(|(mention, ..)| mention.place.range().is_empty()) {
                let node = self.attributed(slot, node);
                let is_copy = ev.attribute(slot).ty.is_copy;
                let value =
                    if is_copy { ev.owned(slot, node) } else { ev.kept(slot, node).borrowed() };
                statements.push(bind(variable(), value));
            } else if operand.count == Count::Many && mentions().any(|it| it.1.is_none()) {
                let element = self.attributed(slot, node.clone().method("at", [ev.own("index")]));
                statements.push(bind(
                    variable(),
                    closure([ev.own("index")], ev.kept(slot, element).borrowed()),
                ));
                let each = ev
                    .own("rt::Each::lookup")
                    .call([node.method("len", []), variable().borrowed()]);
                statements.push(bind(variable(), each));
            } else if ev.is_lent(slot) {
                let holder = ev.own("rt::OnceCell::new").call([]).borrowed();
                statements.extend(
                    (!self.code.takes(operand.occurrence)).then(|| bind(variable(), holder)),
                );
            } else if !ev.mode(slot).is_kept()
                && operand.passing != Passing::Owned
                && mentions().any(|it| it.2.is_none())
            {
                statements.push(bind(variable().prefixed(Prefix::Mut), ev.own("None")));
            }
        }
        statements
    }

    /// A parameter that the user has named at `place`. It is no mistake to leave one unused.
    pub fn parameter(&self, place: Place, pattern: Expr, ty: Type) -> Parameter {
        let word = self.ev.sources.text(place).trim_start_matches("r#");
        let is_name = word.chars().all(|it| it.is_alphanumeric() || it == '_');
        let is_passed = |it: &Mention| matches!(&it.kind, MentionKind::Rest(all) if all.iter().any(|it| it == word));
        if is_name
            && !self.ev.sources.text(self.code.place).contains(word)
            && !self.code.mentions.iter().any(is_passed)
        {
            return parameter(wildcard(), ty);
        }
        let is_used = word.starts_with('_') && is_name
            || self.code.used_parameters.iter().any(|it| it == word);
        Parameter { may_be_unused: !is_used, pattern, ty }
    }

    /// The code within `place`.
    pub fn text(&self, place: Place) -> Expr {
        let mut written = self.written(place);
        match &mut written.replacements[..] {
            [(whole, only @ Some(_))] if *whole == place => only.take().expect("it is there"),
            _ => Expr::Written(written),
        }
    }

    /// The code between the braces of a block.
    pub fn inside(&self) -> Expr {
        let place = self.code.place;
        let inside = &self.ev.sources.text(place)[1..place.range().len() - 1];
        let start = place.start + 1 + (inside.len() - inside.trim_start().len()) as u32;
        self.text(Place { start, end: start + inside.trim().len() as u32, ..place })
    }

    fn written(&self, place: Place) -> Written {
        let first = self.code.mentions.partition_point(|mention| mention.place.start < place.start);
        let (mut replacements, mut rest) = (Vec::new(), place);
        for mention in
            self.code.mentions[first..].iter().take_while(|it| it.place.start < place.end)
        {
            if mention.place.range().is_empty() || !rest.contains(mention.place) {
                continue;
            }
            let (replaced, replacement) = self.mention(mention);
            let mut replacement = replacement.at(replaced);
            if mention.is_shorthand
                && !matches!(mention.kind, MentionKind::Child { .. } | MentionKind::Keyword)
            {
                replacement =
                    name(escape(self.ev.sources.text(replaced))).infix(Infix::Colon, replacement);
            }
            replacements.push((replaced, Some(replacement)));
            rest = replaced.after().to(rest);
        }
        Written { place, replacements, is_block: false }
    }

    /// The arguments within `place`, if there are any.
    fn arguments(&self, place: Place) -> Option<Expr> {
        (!self.ev.sources.text(place).trim().is_empty()).then(|| self.text(place))
    }

    /// The place that a mention replaces, and its replacement.
    fn mention(&self, mention: &Mention) -> (Place, Expr) {
        let (ev, word) = (self.ev, || escape(&self.ev.sources.spelled(mention.place)));
        let replacement = match mention.kind {
            MentionKind::This => ev.own("node"),
            MentionKind::Keyword => name(word()),
            MentionKind::Rest(ref variables) => {
                name(variables.iter().map(|it| escape(it)).collect::<Vec<_>>().join(", "))
            }
            MentionKind::Function => name(format!("self::{}", word())),
            MentionKind::Invoke(ref it) => self.invocation(it),
            MentionKind::Supplied(Supplied::This) => ev.own("node"),
            MentionKind::Supplied(Supplied::SomeThis) => ev.some(ev.own("node")),
            MentionKind::Supplied(Supplied::None) => ev.own("None"),
            MentionKind::Child { child, element } => self.node(Owner::Child(child), element),
            MentionKind::Read { occurrence, .. } if mention.is_unwrapped => {
                let is_copy = ev.attribute(occurrence.slot).ty.is_copy;
                let option = match self.read(occurrence, None, false) {
                    Read::Behind(reference) if !is_copy => reference,
                    Read::Behind(reference) => reference.dereferenced(),
                    Read::Value(value) | Read::Cloned(value) => value,
                };
                let present = |option| ev.own("rt::present").call([option]);
                match is_copy {
                    true => present(option),
                    false => self.dereference(present(option.method("as_ref", [])), mention.place),
                }
            }
            MentionKind::Call { occurrence, element, arguments } if mention.is_unwrapped => {
                ev.own("rt::present").call([self.call(occurrence, element, arguments)])
            }
            MentionKind::Read { occurrence, element, clone } => {
                match self.read(occurrence, element, clone.is_some()) {
                    Read::Value(value) => value,
                    Read::Behind(reference) => self.dereference(reference, mention.place),
                    Read::Cloned(value) => return (clone.unwrap_or(mention.place), value),
                }
            }
            MentionKind::Call { occurrence, element, arguments } => {
                self.call(occurrence, element, arguments)
            }
            MentionKind::Remote { ref slots, node, arguments } => {
                let mut all = self.written(node.after().to(arguments.after()));
                all.place = node.to(all.place);
                all.replacements.insert(0, (node, Some(self.remote(slots, self.text(node)))));
                ev.call(&ev.members.remotes[&ev.attribute(slots[0]).name], [Expr::Written(all)])
            }
            MentionKind::Rewrite { rewrite, arguments } => {
                ev.call(&ev.members.rewrites[rewrite], self.arguments(arguments))
            }
            MentionKind::Print { printer, arguments } => {
                ev.call(&ev.members.printers[printer], self.arguments(arguments))
            }
            MentionKind::Quote(quote) => {
                let kind = ChildKind::Node(ev.semantics.quotes[quote].sort);
                let forward = ev.semantics.forwards[self.code.production].as_ref();
                let moved = forward.filter(|it| it.quotes.contains(&quote)).map(|it| &it.moved[..]);
                Builder { ev, is_rule: self.host == Host::Rule, moved }.term(&ev.terms[quote], kind)
            }
            MentionKind::Builtin { builtin, arguments } => {
                self.builtin(builtin, self.text(arguments))
            }
            MentionKind::Span(at) => self.span(at),
            MentionKind::Contribute { collection, target, value, phase } => {
                let target = target.map(|it| self.text(it));
                surveys::contribution(ev, collection, phase, target, || self.text(value))
            }
            MentionKind::Chore { collection, chore } => {
                let sort = ev.syntax.productions[self.code.production].sort;
                surveys::chore(ev, sort, collection, chore)
            }
            MentionKind::Condition { severity, at, code: code @ Some(_), message } => {
                let diagnostic = self.diagnostic(severity, at, code, message);
                ev.own("sink").method("add", [self.site(), diagnostic])
            }
            MentionKind::Condition { severity, at, code: None, message } => {
                let method = if severity == Severity::Error { "error" } else { "warning" };
                let message = name("::std::format_args!").call(self.arguments(message));
                ev.own("sink").method(method, [self.site(), self.span(at), message])
            }
            MentionKind::Finding { value } => {
                ev.own("sink").method("add", [self.site(), self.text(value)])
            }
            MentionKind::Fault { at, code, message } => {
                self.diagnostic(Severity::Error, at, code, message)
            }
            MentionKind::Fact { verb, at, rest } => self.fact(verb, at, rest),
            MentionKind::Omitted => Expr::Block(Block::default()),
        };
        (mention.place, replacement)
    }

    fn diagnostic(
        &self,
        severity: Severity,
        at: Location,
        code: Option<Place>,
        message: Place,
    ) -> Expr {
        let make = self.ev.own(match severity {
            Severity::Error => "rt::Diagnostic::error",
            Severity::Warning => "rt::Diagnostic::warning",
        });
        let message = name("::std::format!").call(self.arguments(message));
        let plain = make.call([self.span(at), message]);
        code.into_iter().fold(plain, |it, code| it.method("with_code", [self.text(code)]))
    }

    fn fact(&self, verb: Verb, at: Location, rest: Place) -> Expr {
        let (ev, forest) = (self.ev, || self.ev.engine("forest", []));
        let tell = |method: &str, arguments: Vec<Expr>| ev.own("sink").method(method, arguments);
        let places = self.places(at, verb);
        let said = match verb {
            Verb::Define => {
                let kind = format!("::agc_runtime::facts::SymbolKind::{}", ev.sources.text(rest));
                return tell("define", vec![forest(), places, ev.own("node"), name(kind)]);
            }
            Verb::Refer => return tell("refer", vec![forest(), places, self.text(rest)]),
            Verb::Describe => name("::std::format!").call(self.arguments(rest)),
            Verb::Suggest => self.text(rest),
        };
        let (place, wanted) =
            (ev.own("wanted_place"), tell(&format!("to_{}", verb.name()), vec![places]));
        let then = Statement::Do(tell(verb.name(), vec![place.clone(), said]));
        // In a block, so that no lint sees an `if` that the user did not write.
        let found = bind(place.clone(), wanted);
        Expr::Block(vec![found, Statement::Do(if_let(ev.some(place.clone()), place, then))].into())
    }

    /// The places that the first argument of a fact stands for.
    fn places(&self, at: Location, verb: Verb) -> Expr {
        let (function, arguments) = match (at, located_node(self.ev, self.code, at)) {
            (Location::Value(value), _) => {
                let function = if verb.takes_token() { "text" } else { "value" };
                (function, vec![Expr::Bracketed(self.text(value).into()).borrowed()])
            }
            (Location::Child { child, element }, None) => {
                let only = element.map_or(self.ev.own("None"), |it| self.ev.some(self.text(it)));
                ("child", vec![self.ev.own("node"), Expr::Number(child.index()), only])
            }
            _ => ("value", vec![self.span(at).borrowed()]),
        };
        let arguments = [self.ev.engine("forest", [])].into_iter().chain(arguments);
        name(format!("::agc_runtime::facts::at::{function}")).call(arguments)
    }

    /// What stands for the name of a function.
    fn invocation(&self, &Invocation { function, types, is_call, .. }: &Invocation) -> Expr {
        let (ev, function) = (self.ev, &self.ev.semantics.functions[function]);
        let of = |kind| {
            let caller = ev.own(kind).call([ev.own("node")]);
            ev.call(&ev.members.functions, [caller]).field(escape(&function.name))
        };
        let callee = match self.host {
            _ if function.reach.is_plain => name(format!("self::{}", escape(&function.name))),
            Host::Equation => of("rt::Caller::equation"),
            Host::Rule => of("rt::Caller::rule"),
            Host::Function => name("self").field(escape(&function.name)),
        };
        let callee = types.into_iter().fold(callee, |it, all| it.with_types([Type::Written(all)]));
        if is_call || function.reach.is_plain {
            return callee;
        }
        let arguments = (0..function.header.inputs.len()).map(|it| ev.argument(it));
        move_closure(arguments.clone(), callee.call(arguments))
    }

    fn builtin(&self, builtin: Builtin, arguments: Expr) -> Expr {
        let ev = self.ev;
        match builtin {
            Builtin::View => ev.engine("view", [arguments]),
            Builtin::Span => ev.engine("span_of", [arguments]),
            Builtin::SourcePath => ev.engine("source_path", [arguments]),
            Builtin::Intern => ev.engine("intern", [arguments]),
            Builtin::Node => ev.engine("any_node", [arguments]),
            Builtin::MakeAt => ev.engine("make", [arguments]),
            Builtin::Make => ev.engine("make", [ev.own("node"), arguments]),
            Builtin::Adopt => {
                let adopt = ev.the_engine().field("adopt").with_types([ev.id(ev.syntax.start)]);
                adopt.call([ev.own("node"), ev.own("Tree::store").call([arguments])])
            }
            Builtin::Print => {
                let printed = name(ev.receiver.clone())
                    .method("print", [arguments])
                    .method("without_comments", []);
                name("::std::string::ToString::to_string").call([printed.borrowed()])
            }
        }
    }

    fn site(&self) -> Expr {
        let Site { position, number } = self.site;
        self.ev.own("rt::Site::new").call([
            self.ev.own("node"),
            Expr::Number(position),
            Expr::Number(number),
        ])
    }

    /// The node at which `node` has one of `slots`, which may be attributes and children.
    fn remote(&self, slots: &[SlotId], node: Expr) -> Expr {
        if self.host == Host::Function && !self.ev.semantics.rewrites.is_empty() {
            let own = || self.ev.own("element");
            let in_rule = Splicer { host: Host::Rule, ..*self }.remote(slots, own());
            return self.ev.own("node").method("reads_at", [node, closure([own()], in_rule)]);
        }
        let children = slots.iter().filter(|&&slot| self.ev.attribute(slot).is_projection());
        let sorts = children.map(|&it| Expr::Number(self.ev.semantics.slots[it].sort.index()));
        let sorts: Vec<_> = sorts.collect();
        if self.host != Host::Rule || sorts.is_empty() || sorts.len() == slots.len() {
            return self.attributed(slots[0], node);
        }
        self.ev.engine(
            "attributed_unless",
            [node, text(&self.ev.attribute(slots[0]).name), slice(sorts)],
        )
    }

    /// The node at which `node` has `slot`. Its children are always its own.
    fn attributed(&self, slot: SlotId, node: Expr) -> Expr {
        match self.ev.attribute(slot) {
            it if self.host != Host::Rule || it.is_projection() => node,
            it if it.parameters.is_some() => self.ev.engine("original", [node]),
            it => self.ev.engine("attributed", [node, text(&it.name)]),
        }
    }

    /// The value of a node's name, or of one element.
    fn node(&self, owner: Owner, element: Option<Place>) -> Expr {
        match (owner, element) {
            (Owner::Parent, _) => self.ev.own("node"),
            (Owner::Computed(local, _), None) => self.ev.kept(local, self.ev.own("node")),
            (Owner::Child(child), None) => {
                name(self.ev.names.fields[self.code.production][child].clone())
            }
            (_, Some(element)) => self.node(owner, None).method("at", [self.text(element)]),
        }
    }

    fn read(&self, occurrence: Occurrence, element: Option<Place>, is_cloned: bool) -> Read {
        let (ev, slot) = (self.ev, occurrence.slot);
        let operand = self.signature.operand(occurrence);
        let (variable, is_copy) = (name(operand.name.clone()), ev.attribute(slot).ty.is_copy);
        let value =
            |value| if is_cloned && is_copy { Read::Cloned(value) } else { Read::Value(value) };
        if !self.signature.is_demanded {
            return match (operand.count, element, operand.passing) {
                (_, Some(element), _) => value(variable.index(self.text(element))),
                (Count::One, _, Passing::Borrowed) => Read::Behind(variable),
                (Count::One, _, Passing::Either) => Read::Cloned(variable.method("into_owned", [])),
                (Count::One, _, Passing::Owned) if is_cloned => Read::Cloned(variable),
                _ => Read::Value(variable),
            };
        }
        let nodes = self.node(occurrence.owner, element);
        if operand.count == Count::Optional {
            let value = ev.kept(slot, self.attributed(slot, ev.own("element")));
            return Read::Value(
                nodes.method("map", [closure([ev.own("element")], value.borrowed())]),
            );
        }
        let node = self.attributed(slot, nodes);
        match (operand.count, element) {
            (Count::Many, None) => Read::Value(variable),
            _ if ev.mode(slot).is_kept() => value(match &ev.members.children[slot] {
                Some(method) => ev.call(method, [node]),
                None => ev.kept(slot, node),
            }),
            _ if ev.is_lent(slot) && !self.code.takes(occurrence) => {
                let step = closure([], ev.get(slot, node, [boolean(false)]));
                Read::Behind(variable.method("get_or_init", [step]).dereferenced())
            }
            _ if is_cloned => Read::Cloned(ev.taken(self.code.production, occurrence, node)),
            _ if is_copy => Read::Value(ev.get(slot, node, [])),
            _ => Read::Behind(
                ev.own("rt::hold")
                    .call([variable.prefixed(Prefix::BorrowMut), ev.get(slot, node, [])]),
            ),
        }
    }

    /// `*reference`, in brackets only where its neighbours need them: rustc warns of others.
    fn dereference(&self, reference: Expr, place: Place) -> Expr {
        let text = &self.ev.sources.files[place.file].text;
        let after = text[place.end as usize..].trim_start();
        let needs_brackets = after.starts_with(['.', '[', '(', '?'])
            || after.starts_with("//")
            || after.starts_with("/*")
            || text[..place.start as usize].ends_with('/');
        let place = reference.dereferenced();
        if needs_brackets { Expr::Bracketed(place.into()) } else { place }
    }

    fn call(&self, occurrence: Occurrence, element: Option<Place>, arguments: Place) -> Expr {
        let (ev, slot) = (self.ev, occurrence.slot);
        let nodes = self.node(occurrence.owner, element);
        let call = |node| ev.get(slot, self.attributed(slot, node), self.arguments(arguments));
        let each = || [closure([ev.own("element")], call(ev.own("element")))];
        match (self.signature.operand(occurrence).count, element) {
            (Count::Optional, _) => nodes.method("map", each()),
            (Count::Many, None) => {
                let collect = nodes.method("iter", []).method("map", each()).field("collect");
                collect.with_types([ev.own_type("Vec", [Type::named("_")])]).call([])
            }
            _ => call(nodes),
        }
    }

    fn span(&self, at: Location) -> Expr {
        let (ev, node) = (self.ev, self.ev.own("node"));
        match (at, located_node(ev, self.code, at)) {
            (Location::This, _) => ev.engine("span", [node]),
            (Location::Value(value), _) => {
                ev.engine("locate", [Expr::Bracketed(self.text(value).into()).borrowed(), node])
            }
            (Location::Child { child, element }, Some(_)) => {
                ev.engine("span", [self.node(Owner::Child(child), element)])
            }
            (Location::Child { child, element: None }, None) => {
                ev.engine("child_span", [node, Expr::Number(child.index())])
            }
            (Location::Child { child, element: Some(element) }, None) => {
                ev.engine("token_span", [node, Expr::Number(child.index()), self.text(element)])
            }
        }
    }
}
