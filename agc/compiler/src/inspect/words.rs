//! The parts of a grammar, as its author would write them.

use super::subject::Subject;
use crate::model::{
    Attribute, Body, ChildId, ChildKind, Count, Direction, Element, Equation, LiteralId,
    Occurrence, Owner, ProductionId, Role, RustType, SlotId, Spelling, Supplied,
};
use crate::source::Place;

/// The most characters of the user's Rust that one line quotes.
const MOST_QUOTED: usize = 90;

/// A part of a production's right side.
#[derive(Clone, Copy)]
pub enum Symbol {
    Literal(LiteralId),
    Child(ChildId),
}

impl<'a> Subject<'a> {
    pub(super) fn attribute(self, slot: SlotId) -> &'a Attribute {
        self.semantics.attribute(slot)
    }

    /// Whether the user declared it, with a name of their own.
    pub(super) fn is_declared(self, slot: SlotId) -> bool {
        let attribute = self.attribute(slot);
        !attribute.is_effect()
            && !matches!(
                attribute.role,
                Role::Hidden | Role::Rule | Role::Projection(_) | Role::Survey(_)
            )
    }

    /// The text at `place` as one line, which may be cut short.
    pub(super) fn quote(self, place: Place) -> String {
        let text = self.sources.spelled(place);
        let lines: Vec<_> = text.lines().map(str::trim).collect();
        let lines = lines.into_iter().filter(|line| !line.is_empty() && !line.starts_with("//"));
        let join = |all: String, line: &str| {
            let is_tight = all.is_empty() || line.starts_with('.');
            all + if is_tight { "" } else { " " } + line
        };
        let text = lines.fold(String::new(), join).replace(char::is_control, " ");
        match text.char_indices().nth(MOST_QUOTED) {
            Some((end, _)) => format!("{}…", text[..end].trim_end()),
            None => text.trim_end_matches(';').to_owned(),
        }
    }

    pub(super) fn type_name(self, ty: &RustType) -> String {
        match ty.spelling {
            Spelling::Written(place) if place.range().is_empty() => "()".to_owned(),
            Spelling::Written(place) => self.quote(place),
            Spelling::Optional(place) => {
                self.type_name(&RustType { spelling: Spelling::Written(place), ..ty.clone() })
            }
            _ => ty.key.clone(),
        }
    }

    /// A slot among the others of its node.
    pub(super) fn label(self, slot: SlotId) -> String {
        let Attribute { name, role, parameters, .. } = self.attribute(slot);
        match (role, parameters) {
            (Role::Conditions, _) => "conditions".to_owned(),
            _ if self.attribute(slot).is_sender() => format!("items for {name}"),
            (Role::Contributions(_), _) => format!("{name} +="),
            (_, Some(all)) => {
                let names: Vec<_> = all.iter().map(|it| it.name.as_str()).collect();
                format!("{name}({})", names.join(", "))
            }
            _ => name.clone(),
        }
    }

    /// A slot among all of the grammar: `Exp.ty`, or `found in Exp::Var`.
    pub(super) fn slot_name(self, slot: SlotId) -> String {
        let attribute = self.attribute(slot);
        let (name, sort) =
            (&attribute.name, &self.syntax.sorts[self.semantics.slots[slot].sort].name);
        match (attribute.direction, attribute.role) {
            (Direction::Local(it), Role::Contributions(_)) => {
                format!("the items for {name} in {}", self.syntax.production_name(it))
            }
            (Direction::Local(it), _) => format!("{name} in {}", self.syntax.production_name(it)),
            (_, Role::Conditions) => format!("the conditions of {sort}"),
            (_, Role::Contributions(_)) => format!("what {sort} adds to {name}"),
            _ => format!("{sort}.{name}"),
        }
    }

    /// `inh env: Env`, and so on.
    pub(super) fn declaration(self, slot: SlotId) -> String {
        let attribute = self.attribute(slot);
        let (name, ty) = (&attribute.name, self.type_name(&attribute.ty));
        let own = &self.syntax.sorts[self.semantics.slots[slot].sort].productions;
        let only = attribute.only.iter().filter(|it| own.contains(it));
        let only: Vec<_> = only.map(|&it| self.syntax.production_name(it)).collect();
        let ty = if only.is_empty() { ty } else { format!("{ty} on {}", only.join(", ")) };
        let keyword = match (attribute.role, attribute.direction) {
            (Role::Computed(sort), _) => {
                let star = if matches!(attribute.ty.spelling, Spelling::Ids(_)) { "*" } else { "" };
                return format!("node {name}: {}{star}", self.syntax.sorts[sort].name);
            }
            (Role::Collection { .. }, _) => "collect",
            (_, Direction::Inherited) => "inh",
            (_, Direction::Synthesized) => "syn",
            (_, Direction::Local(_)) => "let",
        };
        let flags = [
            (attribute.private, "private "),
            (attribute.public, "pub "),
            (attribute.lazy, "lazy "),
            (attribute.early, "early "),
            (attribute.memo, "memo "),
        ];
        let flags: String = flags.iter().filter(|it| it.0).map(|it| it.1).collect();
        let Some(parameters) = &attribute.parameters else {
            return format!("{flags}{keyword} {name}: {ty}");
        };
        let parameters: Vec<_> = parameters
            .iter()
            .map(|it| format!("{}: {}", it.name, self.type_name(&it.ty)))
            .collect();
        format!("{flags}{keyword} {name}({}) -> {ty}", parameters.join(", "))
    }

    pub(super) fn owner_name(self, production: ProductionId, owner: Owner) -> &'a str {
        match owner {
            Owner::Parent => "self",
            Owner::Child(child) => &self.syntax.productions[production].children[child].name,
            Owner::Computed(local, _) => &self.attribute(local).name,
        }
    }

    pub(super) fn occurrence(self, production: ProductionId, it: Occurrence) -> String {
        match self.attribute(it.slot).direction {
            Direction::Local(_) => self.label(it.slot),
            _ => format!("{}.{}", self.owner_name(production, it.owner), self.label(it.slot)),
        }
    }

    /// An equation on one line. One that was filled in reads as if it had been written.
    pub(super) fn equation(self, equation: &Equation) -> String {
        let is_copy_for_each = matches!(equation.body, Body::Copy(_))
            && self.sources.text(equation.place).starts_with("_.");
        if !equation.filled && !is_copy_for_each {
            return self.quote(equation.place);
        }
        let name = |occurrence| self.occurrence(equation.production, occurrence);
        let owner = |owner| self.owner_name(equation.production, owner);
        let is_list = |owner| self.syntax.count(equation.production, owner) == Count::Many;
        let target = name(equation.target);
        match self.supplied(equation) {
            Some(Supplied::This) => return format!("{target} = self"),
            Some(Supplied::SomeThis) => return format!("{target} = Some(self)"),
            Some(Supplied::None) => return format!("{target} = None"),
            None => {}
        }
        match equation.body {
            Body::Copy(source) => format!("{target} = {}", name(source)),
            Body::Child(child) => format!("{target} = {}", owner(Owner::Child(child))),
            Body::Fold(ref operands) => {
                let Role::Fold { start, .. } = self.attribute(equation.target.slot).role else {
                    return target;
                };
                let rest: String = operands.iter().map(|&it| format!(", {}", name(it))).collect();
                match operands.is_empty() {
                    true => format!("{target} = {}", self.quote(start)),
                    false => format!("{target} = fold({}{rest})", self.quote(start)),
                }
            }
            Body::ThreadStep(thread) if is_list(thread.owner) => {
                let (list, output) = (owner(thread.owner), self.label(thread.output));
                let input = self.label(thread.input);
                format!("{list}[i].{input} = {list}[i - 1].{output}, or at first {target}")
            }
            Body::ThreadStep(thread) => {
                format!("{target} is handed to {}, if it is present", owner(thread.owner))
            }
            Body::ThreadEnd(thread) => format!(
                "{target} = the last {} in {}, or else {}",
                self.label(thread.output),
                owner(thread.owner),
                self.label(thread.start)
            ),
            Body::Moved(_) => format!("{target} comes from its place in the forward"),
            Body::Code(_) => match self.attribute(equation.target.slot).role {
                Role::Survey(_) => "one walk sorts all contributions by their targets".to_owned(),
                _ => format!("{target} is what the whole tree contributes to this node"),
            },
            Body::Gather(_) => format!("{target} is gathered from below"),
        }
    }

    fn supplied(self, equation: &Equation) -> Option<Supplied> {
        match equation.body {
            Body::Code(code) => self.semantics.codes[code].supplied(),
            // The elements of a list share it.
            Body::Copy(source) if self.attribute(source.slot).role == Role::Hidden => {
                let mut all = self.semantics.equations_of(equation.production);
                self.supplied(all.find(|it| it.1.target == source)?.1)
            }
            _ => None,
        }
    }

    /// What asked for an equation, if it was filled in.
    pub(super) fn filler(self, equation: &Equation) -> Option<&'static str> {
        let target = self.semantics.spoken(equation.production, equation.target);
        let is_forward = |it| matches!(it, Owner::Computed(it, _) if self.semantics.is_forward(it));
        match (&equation.body, self.attribute(target.slot).role) {
            _ if !equation.filled => None,
            _ if self.supplied(equation).is_some() => Some("by the declaration"),
            (Body::Copy(it), _) if self.attribute(it.slot).role == Role::Shared => Some("by `_`"),
            (Body::Moved(_), _) => Some("by the forward"),
            (Body::Copy(source), _) if is_forward(source.owner) || is_forward(target.owner) => {
                Some("by the forward")
            }
            (Body::Fold(_), _) => Some("by fold"),
            (_, Role::Chain { .. }) => Some("by the chain"),
            (Body::Copy(_), _) => Some("by copy"),
            _ => None,
        }
    }

    /// The right side of a production, from left to right.
    pub(super) fn symbols(self, production: ProductionId) -> Vec<Symbol> {
        fn add(elements: &[Element], symbols: &mut Vec<Symbol>) {
            for element in elements {
                match element {
                    Element::Literal(literal) => symbols.push(Symbol::Literal(*literal)),
                    Element::Child(child) => symbols.push(Symbol::Child(*child)),
                    Element::Optional(group) => add(group, symbols),
                    Element::List(list) => symbols.push(Symbol::Child(list.child)),
                    Element::Hint(_) => {}
                }
            }
        }
        let (production, mut symbols) = (&self.syntax.productions[production], Vec::new());
        match &production.elements {
            Some(elements) => add(elements, &mut symbols),
            None => symbols.extend(production.children.ids().map(Symbol::Child)),
        }
        symbols
    }

    pub(super) fn literal(self, literal: LiteralId) -> String {
        self.syntax.written(literal)
    }

    /// The sort, token class or literal of a child.
    pub(super) fn kind_name(self, kind: ChildKind) -> String {
        match kind {
            ChildKind::Node(sort) => self.syntax.sorts[sort].name.clone(),
            ChildKind::Token(class) => self.syntax.classes[class].name.clone(),
            ChildKind::Flag(literal) => self.literal(literal),
        }
    }

    /// `Exp::Add = left:Exp "+" right:Exp`
    pub(super) fn production(self, id: ProductionId) -> String {
        let production = &self.syntax.productions[id];
        let name = self.syntax.production_name(id);
        let Some(elements) = &production.elements else {
            let children = production
                .children
                .iter()
                .map(|(child, it)| format!(" {}{}", self.child(id, child), count_mark(it.count)));
            return format!("abstract {name} ={}", children.collect::<String>());
        };
        format!("{name} = {}", self.elements(id, elements).join(" ")).trim_end().to_owned()
    }

    fn child(self, production: ProductionId, child: ChildId) -> String {
        use heck::ToSnakeCase;
        let child = &self.syntax.productions[production].children[child];
        let kind = self.kind_name(child.kind);
        if kind.to_snake_case() == child.name { kind } else { format!("{}:{kind}", child.name) }
    }

    fn elements(self, production: ProductionId, elements: &[Element]) -> Vec<String> {
        let group = |elements| match self.elements(production, elements).as_slice() {
            [only] => only.clone(),
            several => format!("({})", several.join(" ")),
        };
        let element = |element| match element {
            &Element::Literal(literal) => Some(self.literal(literal)),
            &Element::Child(child) => Some(self.child(production, child)),
            Element::Optional(inner) => Some(group(inner) + "?"),
            Element::List(list) => {
                let (item, mark) = (group(&list.item), if list.at_least_one { '+' } else { '*' });
                let separators: Vec<_> = list.separators().map(|it| self.literal(it)).collect();
                Some(match &separators[..] {
                    [] => format!("{item}{mark}"),
                    [only] => format!("{item} {mark}{mark} {only}"),
                    _ => format!("{item} {mark}{mark} ({})", separators.join(" | ")),
                })
            }
            Element::Hint(_) => None,
        };
        elements.iter().filter_map(element).collect()
    }
}

pub fn count_mark(count: Count) -> &'static str {
    match count {
        Count::One => "",
        Count::Optional => "?",
        Count::Many => "*",
    }
}

/// `a`, `a and b`, or `a, b and c`.
pub fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<_> = items.into_iter().collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}
