//! What names mean in equations, and the model's attributes so far.

use super::facts::Omissions;
use super::ids::{
    AttributeId, ChildId, FunctionId, PrinterId, ProductionId, RewriteId, SlotId, SortId,
};
use super::names::Names;
use super::occurrence::{Occurrence, Owner};
use super::prelude::Prelude;
use super::printers::Origin;
use super::semantics::{
    Attribute, Body, Direction, Equation, OnCycle, Role, Semantics, Slot, Thread,
};
use super::syntax::{ChildKind, Count, Syntax};
use super::types::{RustType, Spelling};
use crate::ids::Table;
use crate::mistake::Mistakes;
use crate::renaming::Space;
use crate::source::{FileId, Place, Sources};
use crate::syntax::Name;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Scope<'a> {
    pub syntax: &'a Syntax,
    pub names: &'a Names,
    pub prelude: &'a Prelude,
    pub sources: &'a Sources,
    pub mistakes: &'a mut Mistakes,
    /// Given if the model is to have no facts.
    pub omissions: Option<&'a Omissions>,
    pub semantics: Semantics,
    /// The attributes of each sort by name, without locals.
    pub slots: Table<SortId, FxHashMap<String, SlotId>>,
    pub locals: Table<ProductionId, FxHashMap<String, SlotId>>,
    pub threads: Table<ProductionId, Vec<Thread>>,
    pub collections: FxHashMap<String, AttributeId>,
    pub rewrites: FxHashMap<String, RewriteId>,
    /// The template printers, by the names of their methods.
    pub printers: FxHashMap<String, PrinterId>,
    /// The attributes that are declared `by copy`.
    pub copied: FxHashSet<AttributeId>,
    /// The attributes that are declared `by parent` or `by enclosing`.
    pub ancestors: FxHashMap<AttributeId, Ancestor>,
    pub functions: FxHashMap<String, FunctionId>,
    /// The occurrences that have an equation, even a faulty one.
    pub defined: FxHashSet<(ProductionId, Occurrence)>,
    /// Attributes with a faulty declaration, which may be missing from any sort.
    pub broken_attributes: FxHashSet<String>,
    /// The places of the names of refused declarations, which ask for no equations.
    pub refused: FxHashSet<Place>,
    /// Productions with an equation for an unknown target, which may be any missing one.
    pub misspelt: FxHashSet<(ProductionId, Option<Owner>, Option<String>)>,
    /// Each name in a template, with what it reads.
    pub template_names: Vec<(Place, Origin)>,
}

/// A node above, which an inherited attribute refers to.
#[derive(Clone, Copy)]
pub struct Ancestor {
    pub sort: SortId,
    pub is_optional: bool,
    /// Whether it may lie above the parent.
    pub is_distant: bool,
    /// The word after `by`.
    pub place: Place,
}

/// What a bare name stands for in the equations of a production.
#[derive(Clone, Copy)]
pub enum Binding {
    This,
    Child(ChildId),
    Local(SlotId),
    /// A child that was dropped after an error.
    Broken,
}

impl<'a> Scope<'a> {
    pub fn new(
        syntax: &'a Syntax,
        names: &'a Names,
        prelude: &'a Prelude,
        sources: &'a Sources,
        mistakes: &'a mut Mistakes,
    ) -> Self {
        let semantics = Semantics {
            sort_slots: syntax.sorts.map(|_, _| Vec::new()),
            production_threads: syntax.productions.map(|_, _| Vec::new()),
            production_equations: syntax.productions.map(|_, _| Vec::new()),
            forwards: syntax.productions.map(|_, _| None),
            computed: syntax.productions.map(|_, _| Vec::new()),
            ..Semantics::default()
        };
        Self {
            syntax,
            names,
            prelude,
            sources,
            mistakes,
            omissions: None,
            semantics,
            slots: syntax.sorts.map(|_, _| FxHashMap::default()),
            locals: syntax.productions.map(|_, _| FxHashMap::default()),
            threads: syntax.productions.map(|_, _| Vec::new()),
            collections: FxHashMap::default(),
            rewrites: FxHashMap::default(),
            printers: FxHashMap::default(),
            copied: FxHashSet::default(),
            ancestors: FxHashMap::default(),
            functions: FxHashMap::default(),
            defined: FxHashSet::default(),
            broken_attributes: FxHashSet::default(),
            refused: FxHashSet::default(),
            misspelt: FxHashSet::default(),
            template_names: Vec::new(),
        }
    }

    pub fn binding(&self, production: ProductionId, name: &str) -> Option<Binding> {
        if name == "self" {
            return Some(Binding::This);
        }
        if self.names.broken_children.contains(&(production, name.to_owned())) {
            return Some(Binding::Broken);
        }
        let child = self.child(production, name).map(Binding::Child);
        child.or_else(|| self.locals[production].get(name).map(|&slot| Binding::Local(slot)))
    }

    /// The names that `binding` knows.
    pub fn bound_names(&self, production: ProductionId) -> impl Iterator<Item = &str> {
        let children = self.syntax.productions[production].children.values().map(|it| &it.name);
        children.chain(self.locals[production].keys()).map(String::as_str).chain(["self"])
    }

    pub fn child(&self, production: ProductionId, name: &str) -> Option<ChildId> {
        let mut children = self.syntax.productions[production].children.iter();
        children.find(|(_, child)| child.name == name).map(|(id, _)| id)
    }

    /// The node that a name stands for, and its sort.
    pub fn owner(&self, production: ProductionId, binding: Binding) -> Option<(Owner, SortId)> {
        let production = &self.syntax.productions[production];
        match binding {
            Binding::This => Some((Owner::Parent, production.sort)),
            Binding::Child(child) => match production.children[child].kind {
                ChildKind::Node(sort) => Some((Owner::Child(child), sort)),
                _ => None,
            },
            Binding::Local(slot) => match self.semantics.attribute(slot).role {
                Role::Computed(sort) => Some((self.semantics.computed_owner(slot), sort)),
                _ => None,
            },
            Binding::Broken => None,
        }
    }

    pub fn slot(&self, sort: SortId, name: &str) -> Option<SlotId> {
        self.slots[sort].get(name).copied()
    }

    /// The attribute, rewrite or collection that an equation calls `name`, as the grammar calls it.
    pub fn member(&self, name: &Name) -> Name {
        let text = self.sources.meant(name.place.file, Space::Member, &name.text).to_owned();
        Name { text, ..*name }
    }

    pub fn is_collection(&self, file: FileId, name: &str) -> bool {
        self.collections.contains_key(self.sources.meant(file, Space::Member, name))
    }

    /// The attribute that `file` calls `name`, unless a renaming has let one hide the child that it means.
    pub fn written_slot(&self, file: FileId, sort: SortId, name: &str) -> Option<SlotId> {
        let renaming = &self.sources.files[file].renaming;
        let meant = renaming.get(Space::Member, name).or_else(|| {
            let is_child =
                renaming.gives(Space::Member, name) && self.only_child(sort, name).is_some();
            (!is_child).then_some(name)
        });
        self.slot(sort, meant?).filter(|&it| !self.semantics.attribute(it).is_projection())
    }

    /// The attribute with this name, or else the child of a sort's only production.
    pub fn readable_slot(&mut self, sort: SortId, name: &Name) -> Option<SlotId> {
        let known = self.written_slot(name.place.file, sort, &name.text);
        let slot = known.or_else(|| self.projection(sort, &name.text, &name.text, false))?;
        self.slots[sort].entry(self.semantics.attribute(slot).name.clone()).or_insert(slot);
        Some(slot)
    }

    /// The slot for `attrs.NAME(node)`, where that is a child. It is lazy, so that a made node has
    /// it too, and apart from that for `node.NAME`, so that its readers keep their static plans.
    pub fn remote_child(&mut self, sort: SortId, name: &Name) -> Option<SlotId> {
        // One method reads all slots of a name, so it goes with the attributes that `name` means.
        let shared = match self.hides_children(name) {
            true => format!("child {}", name.text),
            false => self.member(name).text,
        };
        self.projection(sort, &name.text, &shared, true)
    }

    /// Whether `name` means children, although a renaming has given it to an attribute or a rewrite.
    pub fn hides_children(&self, name: &Name) -> bool {
        let renaming = &self.sources.files[name.place.file].renaming;
        renaming.gives(Space::Member, &name.text)
            && renaming.get(Space::Member, &name.text).is_none()
            && self.syntax.sorts.ids().any(|sort| self.only_child(sort, &name.text).is_some())
    }

    /// The child of this name, if the sort has one production.
    pub fn only_child(&self, sort: SortId, name: &str) -> Option<(ProductionId, ChildId)> {
        let &[production] = self.syntax.sorts[sort].productions.as_slice() else { return None };
        Some((production, self.child(production, name)?))
    }

    fn projection(&mut self, sort: SortId, child: &str, name: &str, lazy: bool) -> Option<SlotId> {
        let (production, id) = self.only_child(sort, child)?;
        let known = self.semantics.sort_slots[sort].iter().copied().find(|&slot| {
            let it = self.semantics.attribute(slot);
            it.role == Role::Projection(id) && it.lazy == lazy && it.name == name
        });
        if known.is_some() {
            return known;
        }
        let child = &self.syntax.productions[production].children[id];
        let (key, is_copy) = match child.kind {
            ChildKind::Node(sort) => (format!("{}Id", self.syntax.sorts[sort].name), true),
            ChildKind::Flag(_) => ("bool".to_owned(), true),
            ChildKind::Token(class) => match &self.syntax.classes[class].ty {
                Some(ty) => (ty.key.clone(), ty.is_copy || child.count == Count::Many),
                None => ("&'t str".to_owned(), true),
            },
        };
        let key = if child.count == Count::One { key } else { format!("{:?} {key}", child.count) };
        let ty =
            RustType { key, spelling: Spelling::Child(production, id), borrows: true, is_copy };
        let attribute =
            implied(name, child.place, Direction::Synthesized, Role::Projection(id), ty);
        let attribute = self.semantics.attributes.push(Attribute { lazy, ..attribute });
        let slot = self.add_unnamed_slot(sort, attribute);
        self.fill(production, Occurrence::parent(slot), Body::Child(id));
        Some(slot)
    }

    pub fn add_slot(&mut self, sort: SortId, attribute: AttributeId) -> SlotId {
        let slot = self.add_unnamed_slot(sort, attribute);
        self.slots[sort].insert(self.semantics.attributes[attribute].name.clone(), slot);
        slot
    }

    pub fn add_unnamed_slot(&mut self, sort: SortId, attribute: AttributeId) -> SlotId {
        let slot = self.semantics.slots.push(Slot { sort, attribute });
        self.semantics.sort_slots[sort].push(slot);
        slot
    }

    /// A local that stands for `child.a`, where `like` is `a` on the sort of that list or option.
    pub fn add_hidden(&mut self, production: ProductionId, owner: Owner, like: SlotId) -> SlotId {
        let production_data = &self.syntax.productions[production];
        let (child, like) = (
            self.semantics.owner_name(self.syntax, production, owner),
            self.semantics.attribute(like),
        );
        let name = format!("{child}.{}", like.name);
        let place = match owner {
            Owner::Child(child) => production_data.children[child].place,
            Owner::Computed(local, _) => self.semantics.attribute(local).place,
            Owner::Parent => production_data.place,
        };
        let hidden =
            implied(&name, place, Direction::Local(production), Role::Hidden, like.ty.clone());
        let attribute = self.semantics.attributes.push(Attribute { lazy: like.lazy, ..hidden });
        self.add_unnamed_slot(production_data.sort, attribute)
    }

    /// What `owner.a` stands for: on a list or an option, a chain's halves are its thread's ends.
    pub fn whole(&self, production: ProductionId, occurrence: Occurrence) -> Occurrence {
        let threads = self.threads[production].iter();
        threads
            .filter(|thread| thread.owner == occurrence.owner)
            .flat_map(|thread| [(thread.input, thread.start), (thread.output, thread.end)])
            .find(|&(half, _)| half == occurrence.slot)
            .map_or(occurrence, |(_, end)| Occurrence::parent(end))
    }

    pub fn add_equation(&mut self, equation: Equation) {
        let production = equation.production;
        self.defined.insert((production, equation.target));
        let id = self.semantics.equations.push(equation);
        self.semantics.production_equations[production].push(id);
        if let Body::ThreadEnd(thread) = self.semantics.equations[id].body {
            self.semantics.production_threads[production].push(thread);
        }
    }

    /// Adds an equation that nobody wrote.
    pub fn fill(&mut self, production: ProductionId, target: Occurrence, body: Body) {
        let place = self.syntax.productions[production].place;
        self.add_equation(Equation { production, target, body, place, filled: true });
    }

    /// Whether a value of `source` can serve as the value of `target`.
    pub fn is_alike(&self, target: SlotId, source: SlotId) -> bool {
        self.semantics.attribute(target).is_like(self.semantics.attribute(source))
    }
}

/// An attribute without modifiers.
pub fn implied(
    name: &str,
    place: Place,
    direction: Direction,
    role: Role,
    ty: RustType,
) -> Attribute {
    Attribute {
        name: name.to_owned(),
        place,
        docs: Vec::new(),
        direction,
        role,
        ty,
        parameters: None,
        public: false,
        private: false,
        lazy: false,
        early: false,
        memo: false,
        on_cycle: OnCycle::Report,
        only: Vec::new(),
    }
}
