//! The children and the text form of productions.

use crate::ids::Id;
use crate::mistake::{Mistake, Mistakes};
use crate::model::ids::{ChildId, LiteralId, ProductionId};
use crate::model::names::Names;
use crate::model::syntax::{
    Bracket, Child, ChildKind, Count, Element, ListElement, Literal, Syntax,
};
use crate::model::{messages, rust};
use crate::source::Place;
use crate::syntax::{self as ast, Atom, Name, Repeat};
use heck::ToSnakeCase;
use rustc_hash::FxHashMap;

/// Resolves right sides, and gives equal literals one id.
#[derive(Default)]
pub struct Elements {
    literals: FxHashMap<String, LiteralId>,
}

struct RightSide<'a> {
    elements: &'a mut Elements,
    production: ProductionId,
    syntax: &'a mut Syntax,
    names: &'a mut Names,
    mistakes: &'a mut Mistakes,
}

impl Elements {
    pub fn production(
        &mut self,
        production: ProductionId,
        declaration: &ast::Production,
        syntax: &mut Syntax,
        names: &mut Names,
        mistakes: &mut Mistakes,
    ) {
        let mut side = RightSide { elements: self, production, syntax, names, mistakes };
        let elements = side.sequence(&declaration.elements, Count::One);
        let has_text = !declaration.is_abstract || elements.iter().any(is_written);
        syntax.productions[production].elements = has_text.then_some(elements);
    }

    pub fn bracket(
        &mut self,
        bracket: &ast::Bracket,
        syntax: &mut Syntax,
        names: &Names,
        mistakes: &mut Mistakes,
    ) {
        let Some(sort) = names.sort(&bracket.sort, mistakes) else { return };
        match wrapped(&bracket.elements) {
            Some(Wrapped { before, symbol, after, .. })
                if symbol.text == bracket.sort.text && !before.is_empty() && !after.is_empty() =>
            {
                let open = self.all(&before, syntax, mistakes);
                let close = self.all(&after, syntax, mistakes);
                let written = self.written(&bracket.elements, ChildId::new(0));
                let bracket = Bracket { place: bracket.place, open, close, written };
                syntax.sorts[sort].brackets.push(bracket);
            }
            _ => mistakes.push(messages::bad_bracket(bracket)),
        }
    }

    /// The id of a literal.
    pub fn one(
        &mut self,
        text: &ast::Text,
        syntax: &mut Syntax,
        mistakes: &mut Mistakes,
    ) -> LiteralId {
        if text.value.is_empty() {
            mistakes.push(messages::empty_literal(text.place));
        }
        *self.literals.entry(text.value.clone()).or_insert_with(|| {
            syntax.literals.push(Literal { text: text.value.clone(), place: text.place })
        })
    }

    /// A [`Wrapped`] symbol with its hints, once the literals have their ids.
    fn written(&self, elements: &[ast::Element], child: ChildId) -> Vec<Element> {
        let resolve = |element: &ast::Element| match &element.atom {
            Atom::Literal(text) => Element::Literal(self.literals[&text.value]),
            Atom::Hint(hint) => Element::Hint(*hint),
            Atom::Symbol(_) | Atom::Group(_) => Element::Child(child),
        };
        elements.iter().map(resolve).collect()
    }

    fn all(
        &mut self,
        texts: &[&ast::Text],
        syntax: &mut Syntax,
        mistakes: &mut Mistakes,
    ) -> Vec<LiteralId> {
        texts.iter().map(|text| self.one(text, syntax, mistakes)).collect()
    }
}

/// Whether it holds a literal or a hint, and not only children.
fn is_written(element: &Element) -> bool {
    match element {
        Element::Literal(_) | Element::Hint(_) => true,
        Element::Child(_) => false,
        Element::Optional(inner) => inner.iter().any(is_written),
        Element::List(list) => list.item.iter().chain(&list.between).any(is_written),
    }
}

/// One sort or token between literals.
struct Wrapped<'a> {
    before: Vec<&'a ast::Text>,
    name: Option<&'a Name>,
    symbol: &'a Name,
    after: Vec<&'a ast::Text>,
}

fn wrapped(elements: &[ast::Element]) -> Option<Wrapped<'_>> {
    let (mut before, mut middle, mut after) = (Vec::new(), None, Vec::new());
    for element in elements {
        match (&element.atom, &element.repeat, &middle) {
            (Atom::Literal(text), Repeat::Once, None) if element.name.is_none() => {
                before.push(text)
            }
            (Atom::Literal(text), Repeat::Once, _) if element.name.is_none() => after.push(text),
            (Atom::Symbol(symbol), Repeat::Once, None) => middle = Some((&element.name, symbol)),
            (Atom::Hint(_), ..) => {}
            _ => return None,
        }
    }
    middle.map(|(name, symbol)| Wrapped { before, name: name.as_ref(), symbol, after })
}

impl RightSide<'_> {
    fn sequence(&mut self, elements: &[ast::Element], count: Count) -> Vec<Element> {
        elements
            .iter()
            .flat_map(|element| self.element(element, count).unwrap_or_default())
            .collect()
    }

    fn element(&mut self, element: &ast::Element, count: Count) -> Option<Vec<Element>> {
        let name = element.name.as_ref();
        let count = match element.repeat {
            Repeat::Once => count,
            Repeat::Optional => Count::Optional,
            Repeat::List { .. } => return self.list(element).map(|list| vec![Element::List(list)]),
        };
        let is_optional = matches!(element.repeat, Repeat::Optional);
        let inner = match (&element.atom, name) {
            (Atom::Symbol(symbol), _) => vec![Element::Child(self.symbol(name, symbol, count)?)],
            (Atom::Literal(text), Some(name)) if count == Count::Optional => {
                let kind = ChildKind::Flag(self.elements.one(text, self.syntax, self.mistakes));
                vec![Element::Child(self.child(name.clone(), kind, count)?)]
            }
            (Atom::Literal(_), Some(name)) => {
                return self.drop(element, messages::named_literal(name));
            }
            (Atom::Literal(text), None) => {
                vec![Element::Literal(self.elements.one(text, self.syntax, self.mistakes))]
            }
            (Atom::Hint(hint), _) => vec![Element::Hint(*hint)],
            (Atom::Group(group), None)
                if group.iter().all(|it| matches!(it.atom, Atom::Hint(_))) =>
            {
                return self.drop(element, messages::empty_group(element.place));
            }
            (Atom::Group(group), None) => self.sequence(group, count),
            (Atom::Group(group), Some(name)) => {
                let Some(item) = wrapped(group).filter(|item| item.name.is_none()) else {
                    return self.drop(element, messages::named_group(name));
                };
                self.elements.all(&[item.before, item.after].concat(), self.syntax, self.mistakes);
                let child = self.symbol(Some(name), item.symbol, count)?;
                self.elements.written(group, child)
            }
        };
        Some(if is_optional { vec![Element::Optional(inner)] } else { inner })
    }

    fn list(&mut self, element: &ast::Element) -> Option<ListElement> {
        let Repeat::List { at_least_one, ref separator, trailing } = element.repeat else {
            return None;
        };
        let item = match &element.atom {
            Atom::Symbol(symbol) => {
                Some(Wrapped { before: vec![], name: None, symbol, after: vec![] })
            }
            Atom::Group(group) => wrapped(group),
            Atom::Literal(_) | Atom::Hint(_) => None,
        };
        let Some(item) = item else { return self.drop(element, messages::bad_list(element.place)) };
        let Some(name) = element.name.as_ref().or(item.name) else {
            return self.drop(element, messages::unnamed_list(element.place, item.symbol));
        };
        let child = self.symbol(Some(name), item.symbol, Count::Many)?;
        let before = self.elements.all(&item.before, self.syntax, self.mistakes);
        let after = self.elements.all(&item.after, self.syntax, self.mistakes);
        let item = match &element.atom {
            Atom::Group(group) => self.elements.written(group, child),
            _ => vec![Element::Child(child)],
        };
        let [left, right] = [&separator.before, &separator.after]
            .map(|hints| hints.iter().copied().map(Element::Hint));
        let separator =
            separator.literal.as_ref().map(|it| self.elements.one(it, self.syntax, self.mistakes));
        let between = left.chain(separator.map(Element::Literal)).chain(right).collect();
        Some(ListElement { child, before, after, at_least_one, separator, trailing, item, between })
    }

    fn symbol(&mut self, name: Option<&Name>, symbol: &Name, count: Count) -> Option<ChildId> {
        let name = name.cloned().unwrap_or_else(|| default_name(symbol));
        let sort = self.names.sorts.get(&symbol.text).map(|&sort| ChildKind::Node(sort));
        let class = || self.names.classes.get(&symbol.text).map(|&class| ChildKind::Token(class));
        if let Some(kind) = sort.or_else(class) {
            return self.child(name, kind, count);
        }
        let known = self.names.sorts.keys().chain(self.names.classes.keys());
        self.mistakes.push(messages::unknown_symbol(symbol, known));
        self.names.broken_children.insert((self.production, name.text));
        None
    }

    fn child(&mut self, name: Name, kind: ChildKind, count: Count) -> Option<ChildId> {
        rust::check_name(&name, "child", self.mistakes);
        let children = &mut self.syntax.productions[self.production].children;
        let first: Option<Place> =
            children.values().find(|it| it.name == name.text).map(|it| it.place);
        if let Some(first) = first {
            self.mistakes.push(messages::child_twice(&name, first));
            self.names.broken_children.insert((self.production, name.text));
            return None;
        }
        Some(children.push(Child { name: name.text, place: name.place, kind, count }))
    }

    /// Leaves `element` out, and remembers the names that it would have had.
    fn drop<T>(&mut self, element: &ast::Element, mistake: Mistake) -> Option<T> {
        self.mistakes.push(mistake);
        let mut pending = vec![element];
        while let Some(element) = pending.pop() {
            let mut name = element.name.clone();
            match &element.atom {
                Atom::Symbol(symbol) => name = name.or_else(|| Some(default_name(symbol))),
                Atom::Group(group) => pending.extend(group),
                Atom::Literal(_) | Atom::Hint(_) => {}
            }
            self.names.broken_children.extend(name.map(|name| (self.production, name.text)));
        }
        None
    }
}

fn default_name(symbol: &Name) -> Name {
    Name { text: symbol.text.to_snake_case(), place: symbol.place }
}
