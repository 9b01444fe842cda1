//! The children and the text form of productions.

use super::literals::Literals;
use crate::ids::Id;
use crate::mistake::{Mistake, Mistakes};
use crate::model::ids::{ChildId, LiteralId, ProductionId};
use crate::model::names::Names;
use crate::model::syntax::{Bracket, Child, ChildKind, Count, Element, ListElement, Syntax};
use crate::model::{messages, rust};
use crate::source::{Place, Sources};
use crate::syntax::{self as ast, Atom, Name, Repeat, Term};
use heck::ToSnakeCase;

struct RightSide<'a> {
    literals: &'a mut Literals,
    production: ProductionId,
    syntax: &'a mut Syntax,
    names: &'a mut Names,
    sources: &'a Sources,
    mistakes: &'a mut Mistakes,
}

pub fn production(
    production: ProductionId,
    declaration: &ast::Production,
    literals: &mut Literals,
    syntax: &mut Syntax,
    names: &mut Names,
    sources: &Sources,
    mistakes: &mut Mistakes,
) {
    let mut side = RightSide { literals, production, syntax, names, sources, mistakes };
    let elements = side.sequence(&declaration.elements, Count::One);
    let children = syntax.productions[production].children.values();
    let has_choice = children.into_iter().any(|it| syntax.choice(it.kind).is_some());
    let has_text = !declaration.is_abstract || has_choice || elements.iter().any(is_written);
    syntax.productions[production].elements = has_text.then_some(elements);
}

pub fn bracket(
    bracket: &ast::Bracket,
    literals: &mut Literals,
    syntax: &mut Syntax,
    names: &Names,
    mistakes: &mut Mistakes,
) {
    let Some(sort) = names.sort(&bracket.sort, mistakes) else { return };
    let is_own = |it: &Wrapped<'_>| matches!(&it.middle.atom, Atom::Symbol(symbol) if symbol.text == bracket.sort.text);
    let found = wrapped(&bracket.elements, names).filter(is_own);
    let found = found.map(|it| it.resolve(ChildId::new(0), literals, syntax, names, mistakes));
    match found.filter(|it| !it.before.is_empty() && !it.after.is_empty()) {
        Some(Item { before: open, after: close, written }) => {
            syntax.sorts[sort].brackets.push(Bracket {
                place: bracket.place,
                open,
                close,
                written,
            });
        }
        None => mistakes.push(messages::bad_bracket(bracket)),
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

/// One sort, token or choice between literals.
struct Wrapped<'a> {
    all: &'a [ast::Element],
    middle: &'a ast::Element,
}

/// The same with its literals resolved, and as it is written with its hints.
struct Item {
    before: Vec<LiteralId>,
    after: Vec<LiteralId>,
    written: Vec<Element>,
}

fn wrapped<'a>(all: &'a [ast::Element], names: &Names) -> Option<Wrapped<'a>> {
    let mut middle = None;
    for element in all {
        let is_literal = match &element.atom {
            Atom::Symbol(symbol) => names.lines.contains_key(&symbol.text),
            atom => matches!(atom, Atom::Literal(_) | Atom::Hint(_)),
        };
        match (&element.atom, &element.repeat, middle) {
            (_, Repeat::Once, _) if is_literal && element.name.is_none() => {}
            (Atom::Symbol(_) | Atom::Choice(_), Repeat::Once, None) if !is_literal => {
                middle = Some(element);
            }
            _ => return None,
        }
    }
    middle.map(|middle| Wrapped { all, middle })
}

impl Wrapped<'_> {
    fn resolve(
        &self,
        child: ChildId,
        literals: &mut Literals,
        syntax: &mut Syntax,
        names: &Names,
        mistakes: &mut Mistakes,
    ) -> Item {
        let (mut before, mut after, mut written) = (Vec::new(), Vec::new(), Vec::new());
        for element in self.all {
            let resolved = match &element.atom {
                _ if std::ptr::eq(element, self.middle) => {
                    before = std::mem::take(&mut after);
                    Element::Child(child)
                }
                Atom::Literal(text) => Element::Literal(literals.one(text, syntax, mistakes)),
                Atom::Symbol(line) => Element::Literal(names.lines[&line.text]),
                Atom::Hint(hint) => Element::Hint(*hint),
                Atom::Group(_) | Atom::Choice(_) => unreachable!("only the middle can be one"),
            };
            if let Element::Literal(literal) = resolved {
                after.push(literal);
            }
            written.push(resolved);
        }
        Item { before, after, written }
    }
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
            (Atom::Symbol(symbol), None) if self.names.lines.contains_key(&symbol.text) => {
                vec![Element::Literal(self.names.lines[&symbol.text])]
            }
            (Atom::Literal(text), None) => {
                vec![Element::Literal(self.literals.one(text, self.syntax, self.mistakes))]
            }
            (Atom::Literal(text), Some(name)) if count == Count::Optional => {
                let kind = ChildKind::Flag(self.literals.one(text, self.syntax, self.mistakes));
                vec![Element::Child(self.child(name.clone(), kind, count)?)]
            }
            (Atom::Symbol(_) | Atom::Literal(_) | Atom::Choice(_), _) => {
                vec![Element::Child(self.symbol(name, element, count)?)]
            }
            (Atom::Hint(hint), _) => vec![Element::Hint(*hint)],
            (Atom::Group(group), None)
                if group.iter().all(|it| matches!(it.atom, Atom::Hint(_))) =>
            {
                return self.drop(element, messages::empty_group(element.place));
            }
            (Atom::Group(group), None) => self.sequence(group, count),
            (Atom::Group(group), Some(name)) => {
                let item = wrapped(group, self.names).filter(|it| it.middle.name.is_none());
                let Some(item) = item else {
                    return self.drop(element, messages::named_group(name));
                };
                let child = self.symbol(Some(name), item.middle, count)?;
                item.resolve(child, self.literals, self.syntax, self.names, self.mistakes).written
            }
        };
        Some(if is_optional { vec![Element::Optional(inner)] } else { inner })
    }

    fn list(&mut self, element: &ast::Element) -> Option<ListElement> {
        let Repeat::List { at_least_one, ref separator, trailing } = element.repeat else {
            return None;
        };
        let item = match &element.atom {
            Atom::Symbol(_) | Atom::Choice(_) => {
                Some(Wrapped { all: std::slice::from_ref(element), middle: element })
            }
            Atom::Group(group) => wrapped(group, self.names),
            Atom::Literal(_) | Atom::Hint(_) => None,
        };
        let Some(item) = item else { return self.drop(element, messages::bad_list(element.place)) };
        let name = element.name.as_ref().or(item.middle.name.as_ref());
        if let (None, Atom::Symbol(symbol)) = (name, &item.middle.atom)
            && !self.names.lines.contains_key(&symbol.text)
        {
            return self.drop(element, messages::unnamed_list(element.place, symbol));
        }
        let child = self.symbol(name, item.middle, Count::Many)?;
        let Item { before, after, written: item } =
            item.resolve(child, self.literals, self.syntax, self.names, self.mistakes);
        let [left, right] = [&separator.before, &separator.after]
            .map(|hints| hints.iter().copied().map(Element::Hint));
        let mut others = self.separators(&separator.tokens);
        let separator = (!others.is_empty()).then(|| others.remove(0));
        Some(ListElement {
            child,
            before,
            after,
            at_least_one,
            separator,
            other_separators: others,
            trailing: trailing != ast::Trailing::Refused,
            ends_if_broken: trailing == ast::Trailing::IfBroken,
            item,
            between: left.chain(separator.map(Element::Literal)).chain(right).collect(),
        })
    }

    fn separators(&mut self, tokens: &[Term]) -> Vec<LiteralId> {
        let mut all = Vec::new();
        for token in tokens {
            let literal = match token {
                Term::Literal(text) => Some(self.literals.one(text, self.syntax, self.mistakes)),
                Term::Name(name) => self.names.lines.get(&name.text).copied(),
            };
            match literal {
                None => self.mistakes.push(ast::bad_separator(token.place())),
                Some(it) if all.contains(&it) => {
                    self.mistakes.push(messages::chosen_twice(token.place()));
                }
                Some(it) => all.push(it),
            }
        }
        all
    }

    /// The child for the sort, the token, the choice or the named literal in `element`.
    fn symbol(
        &mut self,
        name: Option<&Name>,
        element: &ast::Element,
        count: Count,
    ) -> Option<ChildId> {
        let texts = match &element.atom {
            Atom::Symbol(symbol) => return self.named_symbol(name, symbol, count),
            Atom::Choice(texts) => texts,
            Atom::Literal(text) => std::slice::from_ref(text),
            Atom::Group(_) | Atom::Hint(_) => unreachable!("neither is a child"),
        };
        let class = self.literals.choice(texts, self.syntax, self.mistakes);
        let Some(name) = name else {
            self.mistakes
                .push(messages::unnamed_choice(element.place, &self.syntax.classes[class]));
            return None;
        };
        self.child(name.clone(), ChildKind::Token(class), count)
    }

    fn named_symbol(
        &mut self,
        name: Option<&Name>,
        symbol: &Name,
        count: Count,
    ) -> Option<ChildId> {
        let name = name.cloned().unwrap_or_else(|| default_name(symbol, self.sources));
        let sort = self.names.sorts.get(&symbol.text).map(|&sort| ChildKind::Node(sort));
        let class = || self.names.classes.get(&symbol.text).map(|&class| ChildKind::Token(class));
        if let Some(kind) = sort.or_else(class) {
            return self.child(name, kind, count);
        }
        let Names { sorts, classes, lines, .. } = &*self.names;
        self.mistakes.push(if lines.contains_key(&symbol.text) {
            messages::line_as_child(symbol)
        } else {
            messages::unknown_symbol(symbol, sorts.keys().chain(classes.keys()).chain(lines.keys()))
        });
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
                Atom::Symbol(symbol) => {
                    name = name.or_else(|| Some(default_name(symbol, self.sources)))
                }
                Atom::Group(group) => pending.extend(group),
                Atom::Literal(_) | Atom::Choice(_) | Atom::Hint(_) => {}
            }
            self.names.broken_children.extend(name.map(|name| (self.production, name.text)));
        }
        None
    }
}

/// It goes by what is written, so that a renaming changes no child's name.
fn default_name(symbol: &Name, sources: &Sources) -> Name {
    Name {
        text: sources.text(symbol.place).trim_start_matches("r#").to_snake_case(),
        place: symbol.place,
    }
}
