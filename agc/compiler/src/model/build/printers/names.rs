//! What the names in a template stand for.

use super::edits::Edits;
use crate::ids::Table;
use crate::model::ids::{MemberId, ProductionId, SortId};
use crate::model::messages;
use crate::model::printers::{Member, Origin};
use crate::model::scope::{Binding, Scope};
use crate::model::syntax::{ChildKind, Count};
use crate::renaming::Space;
use crate::source::FileId;
use crate::syntax::Name;
use crate::syntax::template::{RESERVED, Range, TemplateText};
use rustc_hash::FxHashMap;

/// What is known of a value before the template runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Known {
    /// It holds no nodes.
    Plain,
    /// The nodes of a member, inside this many lists.
    Nodes { member: MemberId, lists: usize, is_optional: bool },
}

/// One template, as it reads in one production.
pub struct Resolver<'a, 's> {
    pub scope: &'a mut Scope<'s>,
    pub production: ProductionId,
    /// The file whose names for attributes the template has.
    pub file: FileId,
    pub text: &'a TemplateText,
    pub edits: Edits<'a>,
    pub members: Table<MemberId, Member>,
    /// The variables of the template, and then those of each open loop.
    pub variables: Vec<FxHashMap<&'a str, Known>>,
    /// How many blocks around this place capture their text.
    pub captures: usize,
}

impl Resolver<'_, '_> {
    pub fn name(&self, range: &Range) -> Name {
        Name { text: self.text.get(range).to_owned(), place: self.text.place(range) }
    }

    fn variable(&self, name: &str) -> Option<Known> {
        self.variables.iter().rev().find_map(|variables| variables.get(name).copied())
    }

    /// A child or a local of the production.
    fn bound(&self, name: &str) -> Option<Origin> {
        match self.scope.binding(self.production, name)? {
            Binding::Child(child) => Some(Origin::Child(self.production, child)),
            Binding::Local(slot) => Some(Origin::Slot(slot)),
            Binding::This | Binding::Broken => None,
        }
    }

    /// A name that stands alone, if it is known.
    pub fn lookup(&mut self, name: &Name) -> Option<Known> {
        let bound = self.bound(&name.text);
        self.variable(&name.text).or_else(|| Some(self.member(None, &name.text, name, bound?)))
    }

    pub fn bare(&mut self, range: &Range) -> Known {
        let name = self.name(range);
        self.lookup(&name).unwrap_or_else(|| {
            if !matches!(self.scope.binding(self.production, &name.text), Some(Binding::Broken)) {
                let variables = self.variables.iter().flat_map(|it| it.keys().copied());
                let mistake = messages::unknown_name(self.scope, self.production, &name, variables);
                self.scope.mistakes.push(mistake);
            }
            Known::Plain
        })
    }

    /// `self.name` at `whole`, which becomes a variable.
    pub fn own(&mut self, whole: &Range, name: &Range) -> Known {
        let (name, sort) = (self.name(name), self.scope.syntax.productions[self.production].sort);
        let bound = self.bound(&name.text);
        let attribute =
            self.attribute(sort, &name.text).or(span(&name).filter(|_| bound.is_none()));
        let Some(origin) = attribute.or(bound) else {
            return self.unknown_attribute(sort, &name);
        };
        let is_hidden = RESERVED.contains(&&*name.text) || self.variable(&name.text).is_some();
        let prefix = if attribute.is_some() || is_hidden { "__" } else { "" };
        let key = format!("{prefix}{}", name.text);
        self.edits.replace(whole.clone(), &key);
        self.member(None, &key, &name, origin)
    }

    /// An attribute of the nodes of `owner`, or a child if their sort has one production.
    pub fn field(&mut self, owner: MemberId, name: &Range) -> Known {
        let (name, syntax) = (self.name(name), self.scope.syntax);
        let Some((sort, _)) = self.members[owner].nodes else { return Known::Plain };
        let child = || match syntax.sorts[sort].productions[..] {
            [only] => Some(Origin::Child(only, self.scope.child(only, &name.text)?)),
            _ => None,
        };
        match self.attribute(sort, &name.text).or_else(child).or(span(&name)) {
            Some(origin) => self.member(Some(owner), &name.text, &name, origin),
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
            let mistake = messages::unknown_attribute(self.scope, sort, name);
            self.scope.mistakes.push(mistake);
        }
        Known::Plain
    }

    fn member(&mut self, owner: Option<MemberId>, key: &str, name: &Name, origin: Origin) -> Known {
        if let Origin::Slot(slot) = origin
            && self.scope.semantics.attribute(slot).parameters.is_some()
        {
            self.scope.mistakes.push(messages::parameters_in_template(name));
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
