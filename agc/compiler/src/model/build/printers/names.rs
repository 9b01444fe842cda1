//! What the names in a template stand for.

use super::edits::Edits;
use super::frame::{Activation, BODY, Frame, Known, Piece, Variable};
use super::library::{Components, Library};
use super::spelling;
use crate::ids::{Id, Table};
use crate::mistake::Mistake;
use crate::model::ids::{MemberId, ProductionId, SortId};
use crate::model::messages;
use crate::model::printers::{Member, Origin, TemplatePart};
use crate::model::scope::{Binding, Scope};
use crate::model::syntax::{ChildKind, Count};
use crate::renaming::Space;
use crate::source::FileId;
use crate::syntax::Name;
use crate::syntax::template::{Range, TemplateText, Trail};
use rustc_hash::FxHashMap;

/// One template, as it reads in one production.
pub struct Resolver<'a, 'b, 's> {
    pub scope: &'b mut Scope<'s>,
    pub library: &'b mut Library<'a>,
    pub production: ProductionId,
    /// The file whose names for attributes the template has, and the same for the open component.
    pub home: FileId,
    pub file: FileId,
    /// The components that the template reaches.
    pub components: Components<'a>,
    pub members: Table<MemberId, Member>,
    /// The variables of each open template, component and loop.
    pub variables: Vec<FxHashMap<&'a str, Variable>>,
    pub calls: Vec<Activation<'a>>,
    /// How many blocks around this place capture their text.
    pub captures: usize,
    /// How many mistakes were found, with the repeated ones.
    pub mistakes: usize,
    /// How many sections were inserted, and their length.
    pub insertions: usize,
    pub bytes: usize,

    /// The section that is being resolved.
    pub frame: Frame<'a>,
    pub text: &'a TemplateText,
    pub edits: Edits<'a>,
    pub piece: Piece,
    /// How deep Tera's blocks nest at its current tag.
    pub depth: usize,
    /// The variable and the text for each `super()` in that tag.
    pub inherited: Vec<(String, TemplatePart)>,
}

impl Resolver<'_, '_, '_> {
    pub fn name(&self, range: &Range) -> Name {
        Name { text: self.text.name(range).to_owned(), place: self.text.place(range) }
    }

    pub fn report(&mut self, mistake: Mistake) {
        self.report_through(&self.frame.trail.clone(), mistake);
    }

    pub fn report_through(&mut self, trail: &Trail, mistake: Mistake) {
        self.mistakes += 1;
        let key = (mistake.place(), mistake.message.clone());
        if !self.library.is_exhausted && self.library.reported.insert(key) {
            self.scope.mistakes.push(trail.explain(mistake));
        }
    }

    /// A variable of this level or a later one.
    fn variable(&self, level: usize, name: &str) -> Option<Variable> {
        self.variables[level..].iter().rev().find_map(|variables| variables.get(name).copied())
    }

    /// A child or a local of the production.
    pub fn bound(&self, name: &str) -> Option<Origin> {
        match self.scope.binding(self.production, name)? {
            Binding::Child(child) => Some(Origin::Child(self.production, child)),
            Binding::Local(slot) => Some(Origin::Slot(slot)),
            Binding::This | Binding::Broken => None,
        }
    }

    /// A name that stands alone, if it is known.
    pub fn lookup(&mut self, name: &Name) -> Option<Known> {
        match self.frame.component {
            Some(level) => self.variable(level, &name.text).map(|it| it.known),
            None => self.lookup_outside(name),
        }
    }

    /// The same, for one that may also be the caller's of a component.
    pub fn lookup_outside(&mut self, name: &Name) -> Option<Known> {
        let (variable, bound) = (self.variable(0, &name.text), self.bound(&name.text));
        let key = spelling::variable(&name.text);
        variable.map(|it| it.known).or_else(|| Some(self.member(None, &key, name, bound?)))
    }

    /// Gives the variable at `range` the name that Tera knows it by.
    pub fn respell(&mut self, range: &Range) {
        let spelt = spelling::variable(self.text.name(range));
        if spelt != self.text.get(range) {
            self.edits.replace(range.clone(), spelt);
        }
    }

    pub fn bare(&mut self, range: &Range) -> Known {
        let name = self.name(range);
        self.respell(range);
        if let Some(call) = self.calls.last_mut() {
            call.looks_at_body |= name.text == BODY;
        }
        self.lookup(&name).unwrap_or_else(|| {
            let is_loop = self.text.get(range) == "loop" && self.frame.loops > 0;
            if !is_loop {
                self.unknown_name(&name);
            }
            Known::Plain
        })
    }

    fn unknown_name(&mut self, name: &Name) {
        let visible = &self.variables[self.frame.component.unwrap_or(0)..];
        let variables = visible.iter().flat_map(|it| it.keys().copied());
        let mistake = match self.scope.binding(self.production, &name.text) {
            _ if name.text == "loop" && self.frame.nesting > 0 => {
                messages::loop_of_another_template(name.place)
            }
            _ if self.frame.component.is_some() => messages::unknown_in_component(name, variables),
            Some(Binding::Broken) => return self.mistakes += 1,
            _ => messages::unknown_name(self.scope, self.production, name, variables),
        };
        self.report(mistake);
    }

    /// `self.name` at `whole`, which becomes a variable.
    pub fn own(&mut self, whole: &Range, name: &Range) -> Known {
        if self.frame.component.is_some() {
            self.unknown_name(&self.name(&(whole.start..whole.start + "self".len())));
            return Known::Plain;
        }
        let (name, sort) = (self.name(name), self.scope.syntax.productions[self.production].sort);
        let bound = self.bound(&name.text);
        let attribute =
            self.attribute(sort, &name.text).or(span(&name).filter(|_| bound.is_none()));
        let Some(origin) = attribute.or(bound) else {
            return self.unknown_attribute(sort, &name);
        };
        let key = match (attribute, self.variable(0, &name.text)) {
            (Some(_), _) => spelling::attribute(&name.text),
            (None, Some(_)) => spelling::hidden(&name.text),
            (None, None) => spelling::variable(&name.text),
        };
        self.edits.replace(whole.clone(), &key);
        self.member(None, &key, &name, origin)
    }

    /// What Tera calls a field. A component of another file may mean another attribute by its name.
    pub fn key_of_field(&self, owner: Known, name: &Range) -> String {
        match self.text.name(name) {
            name if owner == Known::Plain || self.file == self.home => name.to_owned(),
            name => format!("{name} of {}", self.file.index()),
        }
    }

    /// An attribute of the nodes of `owner`, or a child if their sort has one production.
    pub fn field(&mut self, owner: MemberId, key: &str, name: &Range) -> Known {
        let (name, syntax) = (self.name(name), self.scope.syntax);
        let Some((sort, _)) = self.members[owner].nodes else { return Known::Plain };
        let child = || match syntax.sorts[sort].productions[..] {
            [only] => Some(Origin::Child(only, self.scope.child(only, &name.text)?)),
            _ => None,
        };
        match self.attribute(sort, &name.text).or_else(child).or(span(&name)) {
            Some(origin) => self.member(Some(owner), key, &name, origin),
            None => self.unknown_attribute(sort, &name),
        }
    }

    fn attribute(&self, sort: SortId, name: &str) -> Option<Origin> {
        self.scope.written_slot(self.file, sort, name).map(Origin::Slot)
    }

    fn unknown_attribute(&mut self, sort: SortId, name: &Name) -> Known {
        let text = self.scope.sources.meant(self.file, Space::Member, &name.text).to_owned();
        let name = &Name { text, ..*name };
        if !self.scope.broken_attributes.contains(&name.text) {
            self.report(messages::unknown_attribute(self.scope, sort, name));
        }
        Known::Plain
    }

    fn member(&mut self, owner: Option<MemberId>, key: &str, name: &Name, origin: Origin) -> Known {
        self.scope.template_names.push((name.place, origin));
        if let Origin::Slot(slot) = origin
            && self.scope.semantics.attribute(slot).parameters.is_some()
        {
            self.report(messages::parameters_in_template(name));
            return Known::Plain;
        }
        let nodes = self.nodes(origin);
        let old = self.members.iter().find(|(_, it)| it.owner == owner && it.key == key);
        let member = old.map(|(id, _)| id).unwrap_or_else(|| {
            let (key, place) = (key.to_owned(), name.place);
            self.members.push(Member {
                key,
                place,
                owner,
                origin,
                nodes,
                needs_text: false,
                needs_brackets: false,
            })
        });
        nodes.map_or(Known::Plain, |(_, count)| Known::Nodes {
            member,
            lists: usize::from(count == Count::Many),
            is_optional: count == Count::Optional,
        })
    }

    /// An attribute holds nodes if its type is spelt as an id, or an option or a list of ids.
    fn nodes(&self, origin: Origin) -> Option<(SortId, Count)> {
        let ty = match origin {
            Origin::Child(production, child) => {
                let child = &self.scope.syntax.productions[production].children[child];
                let ChildKind::Node(sort) = child.kind else { return None };
                return Some((sort, child.count));
            }
            Origin::Slot(slot) => self.scope.semantics.attribute(slot).ty.key.replace(' ', ""),
            Origin::Span => return None,
        };
        let (id, count) = match ty.strip_suffix('>').and_then(|ty| ty.split_once('<')) {
            None => (&*ty, Count::One),
            Some((container, id)) => match container.rsplit("::").next()? {
                "Option" => (id, Count::Optional),
                "Vec" | "VecDeque" | "Seq" | "BTreeSet" => (id, Count::Many),
                _ => return None,
            },
        };
        Some((*self.scope.names.sorts.get(id.strip_suffix("Id")?)?, count))
    }
}

fn span(name: &Name) -> Option<Origin> {
    (name.text == "span").then_some(Origin::Span)
}
