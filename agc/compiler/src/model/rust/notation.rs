//! The expressions that belong to the notation: names, reads, calls and contributions.

use super::parse::{bare, place_of, word};
use super::rest::Wanted;
use super::walker::{Fragment, Walker};
use crate::model::code::{Builtin, Location, MentionKind};
use crate::model::messages;
use crate::model::occurrence::{Occurrence, Owner};
use crate::model::scope::Binding;
use crate::model::semantics::{Attribute, Role};
use crate::model::survey::Phase;
use crate::model::syntax::{ChildKind, Count};
use crate::source::Place;
use crate::syntax::Name;
use proc_macro2::Ident;
use syn::visit::Visit;
use syn::{BinOp, Expr, ExprField, ExprMethodCall, Member};

/// `name`, or `name[element]` for a list.
struct Subject<'a> {
    name: Name,
    binding: Binding,
    element: Option<&'a Expr>,
}

impl Walker<'_, '_> {
    /// Walks `expression` if it is the notation's, and tells whether it was.
    pub fn notation(&mut self, expression: &Expr) -> bool {
        match expression {
            Expr::Path(_) | Expr::Index(_) => self.named(expression),
            Expr::Field(field) => self.field(field),
            Expr::MethodCall(call) => self.method_call(call),
            // A child's value is never a function, so this is one of the user's.
            Expr::Call(call)
                if bare(&call.func).is_some_and(|it| {
                    matches!(self.binding(&word(it)), Some(Binding::Child(_)))
                }) =>
            {
                let prelude = self.scope.prelude;
                if prelude.is_open
                    || bare(&call.func).is_some_and(|it| prelude.defined.contains(&word(it)))
                {
                    self.mention(self.place(&call.func), MentionKind::Function);
                }
                call.args.iter().for_each(|argument| self.visit_expr(argument));
                true
            }
            Expr::Binary(binary) if matches!(binary.op, BinOp::AddAssign(_)) => {
                self.contribution(binary)
            }
            Expr::Assign(assignment) => {
                if let Expr::Field(field) = &*assignment.left
                    && self.subject(&field.base).is_some_and(|it| {
                        self.scope.owner(self.code.production, it.binding).is_some()
                    })
                {
                    self.scope.mistakes.push(messages::nested_equation(self.place(field)));
                    self.scope.misspelt.insert((
                        self.code.production,
                        None,
                        member(field).map(|it| self.member(it).text),
                    ));
                }
                false
            }
            _ => false,
        }
    }

    fn subject<'e>(&self, expression: &'e Expr) -> Option<Subject<'e>> {
        let (ident, element) = match expression {
            Expr::Index(index) => (bare(&index.expr)?, Some(&*index.index)),
            _ => (bare(expression)?, None),
        };
        let name = self.name(ident);
        let binding = self.binding(&name.text)?;
        let is_list = matches!(binding, Binding::Child(child)
            if self.scope.syntax.count(self.code.production, Owner::Child(child)) == Count::Many)
            || matches!(
                self.scope.owner(self.code.production, binding),
                Some((Owner::Computed(_, Count::Many), _))
            );
        (element.is_none() || is_list).then_some(Subject { name, binding, element })
    }

    fn element(&mut self, subject: &Subject<'_>) -> Option<Place> {
        subject
            .element
            .inspect(|element| self.visit_expr(element))
            .map(|element| self.place(element))
    }

    fn named(&mut self, expression: &Expr) -> bool {
        let Some(subject) = self.subject(expression) else {
            if let Some(ident) = bare(expression).filter(|it| self.is_attrs(it)) {
                self.scope.mistakes.push(messages::attrs_passed_on(self.place(ident)));
            }
            return false;
        };
        // An element of a computed list is an element of a local like any other.
        if let (Binding::Local(_), Some(_)) = (subject.binding, subject.element) {
            return false;
        }
        let element = self.element(&subject);
        self.name_at(self.place(expression), subject.binding, element);
        true
    }

    /// Notes that a name is used at `place`.
    pub fn name_at(&mut self, place: Place, binding: Binding, element: Option<Place>) {
        let kind = match binding {
            Binding::This => MentionKind::This,
            Binding::Child(child) => MentionKind::Child { child, element },
            Binding::Local(slot) => {
                MentionKind::Read { occurrence: Occurrence::parent(slot), element, clone: None }
            }
            Binding::Broken => return,
        };
        self.mention(place, kind);
    }

    fn is_attrs(&self, ident: &Ident) -> bool {
        ident == "attrs" && !self.is_variable("attrs") && self.binding("attrs").is_none()
    }

    /// Where `expression` stands in the input: a child's own place, or else its value's.
    pub fn location(&mut self, expression: &Expr) -> Location {
        match self.subject(expression) {
            Some(Subject { binding: Binding::This, .. }) => Location::This,
            Some(subject @ Subject { binding: Binding::Child(child), .. }) => {
                Location::Child { child, element: self.element(&subject) }
            }
            _ => {
                self.visit_expr(expression);
                Location::Value(self.place(expression))
            }
        }
    }

    fn field(&mut self, field: &ExprField) -> bool {
        let Some(name) = member(field).map(|ident| self.name(ident)) else { return false };
        let Some(subject) = self.subject(&field.base) else {
            if name.text == "span" && self.is_projection(&field.base) {
                let location = self.location(&field.base);
                self.mention(self.place(field), MentionKind::Span(location));
                return true;
            }
            return self.unknown_subject(&field.base);
        };
        let owner = self.scope.owner(self.code.production, subject.binding);
        let slot = owner.and_then(|(_, sort)| self.scope.readable_slot(sort, &name));
        let (is_span, name) = (name.text == "span", self.scope.member(&name));
        match (owner, slot) {
            (Some((owner, _)), Some(slot)) => {
                self.read(&subject, Occurrence { owner, slot }, &name, self.place(field))
            }
            _ if is_span && (owner.is_some() || matches!(subject.binding, Binding::Child(_))) => {
                let location = self.location(&field.base);
                self.mention(self.place(field), MentionKind::Span(location));
            }
            (Some((_, sort)), None) if !self.scope.broken_attributes.contains(&name.text) => {
                let mistake = messages::unknown_attribute(self.scope, sort, &name);
                self.scope.mistakes.push(mistake);
            }
            (Some(_), None) => {}
            (None, _) => return self.field_of_text(&subject),
        }
        true
    }

    fn field_of_text(&mut self, subject: &Subject<'_>) -> bool {
        let Binding::Child(child) = subject.binding else { return false };
        let syntax = self.scope.syntax;
        let has_fields = matches!(syntax.productions[self.code.production].children[child].kind,
            ChildKind::Token(class) if syntax.classes[class].ty.is_some());
        if !has_fields {
            self.scope.mistakes.push(messages::not_a_node(&subject.name));
        }
        !has_fields
    }

    fn is_projection(&mut self, expression: &Expr) -> bool {
        let Expr::Field(field) = expression else { return false };
        let slot = self.subject(&field.base).zip(member(field)).and_then(|(subject, name)| {
            let (_, sort) = self.scope.owner(self.code.production, subject.binding)?;
            self.scope.readable_slot(sort, &self.name(name))
        });
        slot.is_some_and(|slot| {
            matches!(self.scope.semantics.attribute(slot).role, Role::Projection(_))
        })
    }

    fn read(&mut self, subject: &Subject<'_>, occurrence: Occurrence, name: &Name, place: Place) {
        let attribute = self.scope.semantics.attribute(occurrence.slot);
        if attribute.parameters.is_some() {
            return self.scope.mistakes.push(messages::wrong_parameters(name.place, attribute));
        }
        let element = self.element(subject);
        let occurrence = if element.is_some() {
            occurrence
        } else {
            self.scope.whole(self.code.production, occurrence)
        };
        self.mention(place, MentionKind::Read { occurrence, element, clone: None });
    }

    /// Reports `name.a` if `name` is nothing that Rust could know either.
    fn unknown_subject(&mut self, base: &Expr) -> bool {
        let ident = if let Expr::Index(index) = base { bare(&index.expr) } else { bare(base) };
        let Some(name) = ident.filter(|it| !self.is_attrs(it)).map(|ident| self.name(ident)) else {
            return false;
        };
        let is_known = self.is_variable(&name.text)
            || self.binding(&name.text).is_some()
            || self.scope.prelude.defined.contains(&name.text)
            || !name.text.starts_with(char::is_lowercase);
        if is_known || self.unknown_macros > 0 || self.fragment == Fragment::Function {
            return false;
        }
        let mistake = if self.is_default {
            messages::child_in_default(&name)
        } else {
            messages::unknown_child(self.scope, self.code.production, &name)
        };
        self.scope.mistakes.push(mistake);
        true
    }

    fn method_call(&mut self, call: &ExprMethodCall) -> bool {
        let name = self.member(&call.method);
        if bare(&call.receiver).is_some_and(|it| self.is_attrs(it)) {
            self.remote(call, &name);
            return true;
        }
        if let Some(subject) = self.subject(&call.receiver)
            && let Some((owner, sort)) = self.scope.owner(self.code.production, subject.binding)
            && let Some(slot) = self.scope.slot(sort, &name.text)
        {
            let wanted =
                self.scope.semantics.attribute(slot).parameters.as_deref().map(Wanted::all);
            let is_single = subject.element.is_some()
                || self.scope.syntax.count(self.code.production, owner) == Count::One;
            if wanted.is_some_and(|it| self.fits(&call.args, &it)) {
                let (element, arguments) = (self.element(&subject), self.arguments(call));
                let kind = MentionKind::Call {
                    occurrence: Occurrence { owner, slot },
                    element,
                    arguments,
                };
                self.mention(self.place(call), kind);
                return true;
            }
            let attribute = self.scope.semantics.attribute(slot);
            // `list.len()` is the list's method, even if its elements have an attribute `len`.
            if is_single || attribute.parameters.is_some() && !call.args.is_empty() {
                self.scope.mistakes.push(messages::wrong_parameters(name.place, attribute));
                return true;
            }
        }
        if self.calls_missing_attribute(call, &name) {
            return true;
        }
        if call.method == "clone" && call.args.is_empty() {
            self.clone_call(call);
            return true;
        }
        let is_attribute = self
            .scope
            .semantics
            .attributes
            .values()
            .any(|it| it.name == name.text && it.parameters.is_some());
        is_attribute && self.unknown_subject(&call.receiver)
    }

    /// Reports `child.a(…)` if only other sorts have `a`, and Rust cannot know it either.
    fn calls_missing_attribute(&mut self, call: &ExprMethodCall, name: &Name) -> bool {
        let (scope, production) = (&*self.scope, self.code.production);
        let Some(subject) = self.subject(&call.receiver) else { return false };
        let Some((owner, sort)) = scope.owner(production, subject.binding) else { return false };
        let is_called = |it: &Attribute| {
            (it.name == name.text || it.private && scope.sources.text(it.place) == name.text)
                && it.parameters.as_ref().map(Vec::len) == Some(call.args.len())
        };
        let is_missing = (subject.element.is_some()
            || scope.syntax.count(production, owner) == Count::One)
            && self.unknown_macros == 0
            && scope.semantics.attributes.values().any(|it| it.is_declared() && is_called(it))
            && !scope.broken_attributes.contains(&name.text)
            && !scope.prelude.may_be_method_of_id(&name.text, scope.sources);
        if is_missing {
            let mistake = messages::unknown_attribute(scope, sort, name);
            self.scope.mistakes.push(mistake);
        }
        is_missing
    }

    fn clone_call(&mut self, call: &ExprMethodCall) {
        self.visit_expr(&call.receiver);
        let (receiver, whole) = (self.place(&call.receiver), self.place(call));
        if let Some(mention) =
            self.code.mentions.last_mut().filter(|it| it.place == receiver && !it.is_unwrapped)
            && let MentionKind::Read { occurrence, element, clone } = &mut mention.kind
            && (element.is_some()
                || self.scope.syntax.count(self.code.production, occurrence.owner) == Count::One)
        {
            *clone = Some(whole);
        }
    }

    /// Walks the arguments, and gives the place between their brackets.
    fn arguments(&mut self, call: &ExprMethodCall) -> Place {
        call.args.iter().for_each(|argument| self.visit_expr(argument));
        let brackets = place_of(call.paren_token.span.join(), self.code.place);
        Place { start: brackets.start + 1, end: brackets.end - 1, ..brackets }
    }

    fn remote(&mut self, call: &ExprMethodCall, name: &Name) {
        let (arguments, written) = (self.arguments(call), self.name(&call.method));
        let is_child = self.scope.hides_children(&written);
        if let Some(&rewrite) = self.scope.rewrites.get(&name.text).filter(|_| !is_child) {
            let wanted = Wanted::after_node(&self.scope.semantics.rewrites[rewrite].parameters);
            if !self.fits(&call.args, &wanted) {
                let callee = &self.scope.semantics.rewrites[rewrite];
                self.scope
                    .mistakes
                    .push(messages::wrong_rewrite_arguments(name.place, callee, true));
            }
            return self.mention(self.place(call), MentionKind::Rewrite { rewrite, arguments });
        }
        if let Some(&printer) = self.scope.printers.get(&name.text) {
            if call.args.len() != 1 {
                self.scope.mistakes.push(messages::wrong_print_arguments(name));
            }
            return self.mention(self.place(call), MentionKind::Print { printer, arguments });
        }
        let sorts = || self.scope.syntax.sorts.ids();
        let is_declared =
            |slot: &_| !matches!(self.scope.semantics.attribute(*slot).role, Role::Projection(_));
        let mut slots: Vec<_> = sorts()
            .filter_map(|sort| self.scope.slot(sort, &name.text))
            .filter(|slot| is_declared(slot) && !is_child)
            .collect();
        let builtin = Builtin::NAMED.iter().find(|it| it.0 == name.text && slots.is_empty());
        if let Some(&(_, builtin)) = builtin {
            if builtin.forms().iter().all(|form| form.len() != call.args.len()) {
                self.scope.mistakes.push(messages::wrong_builtin_arguments(name, builtin));
            }
            if builtin == Builtin::SourcePath && !self.scope.names.has_files {
                self.scope.mistakes.push(messages::source_path_without_files(name));
            }
            let has_origin = builtin == Builtin::Make && call.args.len() == 2;
            let builtin = if has_origin { Builtin::MakeAt } else { builtin };
            return self.mention(self.place(call), MentionKind::Builtin { builtin, arguments });
        }
        if slots.iter().all(|&slot| self.scope.semantics.attribute(slot).parameters.is_none()) {
            for sort in self.scope.syntax.sorts.ids() {
                if slots.iter().all(|&slot| self.scope.semantics.slots[slot].sort != sort) {
                    slots.extend(self.scope.remote_child(sort, &written));
                }
            }
        }
        let declared = |&slot| self.scope.semantics.attribute(slot).parameters.as_deref();
        let wanted = Wanted::after_node(slots.first().and_then(declared).unwrap_or_default());
        let fits = self.fits(&call.args, &wanted);
        let mistake = match slots.first().map(|&slot| self.scope.semantics.attribute(slot)) {
            None if self.scope.broken_attributes.contains(&name.text) => return,
            None => messages::unknown_remote(self.scope, name),
            Some(it) if !fits => messages::wrong_remote_arguments(name.place, it),
            Some(_) => {
                let kind =
                    MentionKind::Remote { slots, node: self.place(&call.args[0]), arguments };
                return self.mention(self.place(call), kind);
            }
        };
        self.scope.mistakes.push(mistake);
    }

    /// `attrs.name(target) += value`
    fn remote_contribution(&mut self, call: &ExprMethodCall, binary: &syn::ExprBinary) {
        let (name, place) = (self.member(&call.method), self.place(binary));
        let mistake = match self.scope.collections.get(&name.text) {
            None => Some(messages::not_a_collection(self.scope, &name)),
            Some(_) if call.args.len() != 1 => {
                Some(messages::not_one_target(self.place(call), &name))
            }
            Some(_) if self.fragment != Fragment::Statement => {
                self.misplaced_effect(place, "contribution");
                None
            }
            Some(&collection) => {
                let (target, value) = (Some(self.place(&call.args[0])), self.place(&binary.right));
                let phase = Phase::Add;
                self.mention(place, MentionKind::Contribute { collection, target, value, phase });
                None
            }
        };
        mistake.into_iter().for_each(|it| self.scope.mistakes.push(it));
        call.args.iter().chain([&*binary.right]).for_each(|it| self.visit_expr(it));
    }

    fn contribution(&mut self, binary: &syn::ExprBinary) -> bool {
        if let Expr::MethodCall(call) = &*binary.left
            && bare(&call.receiver).is_some_and(|it| self.is_attrs(it))
        {
            self.remote_contribution(call, binary);
            return true;
        }
        let Some(name) = bare(&binary.left).map(|ident| self.name(ident)) else { return false };
        if self.is_variable(&name.text) {
            return false;
        }
        let name = self.scope.member(&name);
        let (place, value) = (self.place(binary), self.place(&binary.right));
        let kind = match self.scope.collections.get(&name.text) {
            Some(&collection) => {
                Some(MentionKind::Contribute { collection, target: None, value, phase: Phase::Add })
            }
            None => (name.text == "diagnostics").then_some(MentionKind::Finding { value }),
        };
        match kind {
            None if self.unknown_macros > 0 || self.fragment == Fragment::Function => return false,
            None => self
                .scope
                .mistakes
                .push(messages::unknown_collection(&name, self.scope.collections.keys())),
            Some(_) if self.fragment != Fragment::Statement => {
                self.misplaced_effect(place, "contribution");
            }
            Some(kind) => self.mention(place, kind),
        }
        self.visit_expr(&binary.right);
        true
    }
}

fn member(field: &ExprField) -> Option<&Ident> {
    match &field.member {
        Member::Named(ident) => Some(ident),
        Member::Unnamed(_) => None,
    }
}
