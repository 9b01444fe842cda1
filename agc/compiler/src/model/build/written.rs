//! Which of the written equations apply to each production, after defaults and overrides.

use crate::ids::Table;
use crate::model::ids::{ChildId, ProductionId};
use crate::model::messages;
use crate::model::rust::{self, Literals};
use crate::model::scope::Scope;
use crate::model::semantics::Role;
use crate::syntax::{Block, Declarations, Definition, Effect, Name, Target};
use rustc_hash::{FxHashMap, FxHashSet};

/// A statement, and the block that it stands in.
pub struct Stated<'a, T> {
    pub statement: &'a T,
    /// Whether it comes from a `Sort::_` block, which names no child.
    pub is_default: bool,
    is_override: bool,
}

/// What is written for one production.
#[derive(Default)]
pub struct Written<'a> {
    /// At most one for each target.
    pub definitions: Vec<Stated<'a, Definition>>,
    pub effects: Vec<Stated<'a, Effect>>,
    /// What each `drop` names.
    pub drops: Vec<Stated<'a, Name>>,
    /// Empty unless it forwards to quotations.
    pub literals: Literals,
    by_target: FxHashMap<(&'a str, &'a str), usize>,
}

impl<'a> Written<'a> {
    /// The target of the equation for `owner.attribute`.
    pub fn target(&self, owner: &str, attribute: &str) -> Option<&'a Target> {
        let index = self.by_target.get(&(owner, attribute));
        let index = index.or_else(|| self.by_target.get(&(EACH_CHILD, attribute)));
        index.map(|&index| &self.definitions[index].statement.target)
    }

    /// Whether an equation names both.
    pub fn has_own(&self, owner: &str, attribute: &str) -> bool {
        self.by_target.contains_key(&(owner, attribute))
    }

    pub fn moves(&self, child: ChildId) -> bool {
        self.literals.moved.contains(&child)
    }

    pub fn forward(&self) -> Option<&'a Definition> {
        self.by_target.get(&FORWARD).map(|&index| self.definitions[index].statement)
    }

    pub fn forwards_silently(&self) -> bool {
        matches!(self.forward().map(|it| &it.target), Some(Target::Forward { is_silent: true, .. }))
    }

    /// A production that forwards leaves to its forward what `Sort::_` says of its own attributes,
    /// and unless that is silent, its contributions and conditions.
    fn note_forward(&mut self, scope: &Scope<'_>, production: ProductionId) {
        let Some(&Definition { value, .. }) = self.forward() else { return };
        self.literals = rust::literals(scope, production, value).unwrap_or_default();
        let is_silent = self.forwards_silently();
        self.effects.retain(|it| is_silent || !it.is_default);
        self.definitions.retain(|it| !it.is_default || key(it.statement).0 != "self");
        let keys = self.definitions.iter().map(|it| key(it.statement));
        self.by_target = keys.zip(0..).collect();
    }
}

/// The owner in `_.a = …`.
pub const EACH_CHILD: &str = "_";

/// No local can have this key.
const FORWARD: (&str, &str) = ("forward", "");

fn key(definition: &Definition) -> (&str, &str) {
    match &definition.target {
        Target::Attribute { owner, attribute, .. } => (&owner.text, &attribute.text),
        Target::Local { name, .. } | Target::Computed { name, .. } => ("", &name.text),
        Target::Forward { .. } => FORWARD,
    }
}

pub fn choose<'a>(
    scope: &mut Scope<'_>,
    all: &'a Declarations,
) -> Table<ProductionId, Written<'a>> {
    let mut written = scope.syntax.productions.map(|_, _| Written::default());
    // Overrides come last, so that each finds what it replaces; an importer's after its imports'.
    let mut blocks: Vec<_> = all.blocks.iter().collect();
    blocks.sort_by_cached_key(|it| {
        it.is_override.then(|| all.imported(it.heads[0].place.file).len())
    });
    let uses: Vec<_> = blocks.into_iter().map(|block| (block, productions(scope, block))).collect();
    for (block, productions) in uses {
        let mut replaces = false;
        for &(production, is_default) in &productions {
            replaces |= add(scope, all, block, is_default, production, &mut written[production]);
        }
        if block.is_override && !replaces && !productions.is_empty() {
            scope.mistakes.push(messages::needless_override(block.heads[0].place));
        }
    }
    for production in scope.syntax.productions.ids() {
        written[production].note_forward(scope, production);
    }
    written
}

/// The productions that a block is for, each with whether it gives only defaults.
fn productions(scope: &mut Scope<'_>, block: &Block) -> Vec<(ProductionId, bool)> {
    let mut productions = Vec::new();
    for head in &block.heads {
        if block.is_attached {
            // If the production was refused, that has been reported.
            let found = scope.names.production(scope.syntax, head, &mut Default::default());
            let own = found.filter(|&it| scope.syntax.productions[it].place == head.place);
            productions.extend(own.map(|production| (production, false)));
        } else if head.is_default() {
            let sort = scope.names.sort(&head.sort, scope.mistakes);
            let all = sort.iter().flat_map(|&sort| &scope.syntax.sorts[sort].productions);
            productions.extend(all.map(|&production| (production, true)));
        } else if let Some(production) = scope.names.production(scope.syntax, head, scope.mistakes)
        {
            productions.push((production, false));
        } else if let Some(&sort) = scope.names.sorts.get(&head.sort.text) {
            for &production in &scope.syntax.sorts[sort].productions {
                let names = block.definitions.iter().map(|it| key(it).1.to_owned());
                scope.misspelt.extend(names.map(|name| (production, None, Some(name))));
            }
        }
    }
    let mut seen = FxHashSet::default();
    productions.retain(|&it| seen.insert(it));
    productions
}

/// Adds a block to what a production has, and tells whether that replaced anything.
fn add<'a>(
    scope: &mut Scope<'_>,
    all: &Declarations,
    block: &'a Block,
    is_default: bool,
    production: ProductionId,
    written: &mut Written<'a>,
) -> bool {
    let is_override = block.is_override;
    let effects = block.effects.iter();
    written.effects.extend(effects.map(|statement| Stated { statement, is_default, is_override }));
    let drops = block.drops.iter().filter(|_| is_override);
    written.drops.extend(drops.map(|statement| Stated { statement, is_default, is_override }));
    let mut replaces = !block.drops.is_empty();
    for statement in &block.definitions {
        if let Target::Attribute { owner, .. } = &statement.target
            && is_default
            && owner.text != "self"
            && owner.text != EACH_CHILD
        {
            scope.mistakes.push(messages::child_in_default(owner));
            continue;
        }
        if let (Target::Forward { word, .. }, true) = (&statement.target, is_default) {
            scope.mistakes.push(messages::forward_in_default(word));
            continue;
        }
        let new = Stated { statement, is_default, is_override };
        let Some(&index) = written.by_target.get(&key(statement)) else {
            written.by_target.insert(key(statement), written.definitions.len());
            written.definitions.push(new);
            let (owner, name) = key(statement);
            let is_given = owner != EACH_CHILD && written.has_own(EACH_CHILD, name);
            replaces |= is_override && (is_given || is_filled_in(scope, name));
            continue;
        };
        let old = &mut written.definitions[index];
        let (first, file) = (old.statement.place, statement.place.file);
        if old.is_default && !is_default
            || old.is_default == is_default
                && is_override
                && (!old.is_override
                    || first.file != file && all.imported(file).contains(&first.file))
        {
            (*old, replaces) = (new, true);
        } else if key(statement) == FORWARD {
            let production = scope.syntax.production_name(production);
            scope.mistakes.push(messages::two_forwards(&production, statement.place, first));
        } else if old.is_default == is_default {
            let production = (!is_default).then(|| scope.syntax.production_name(production));
            scope.mistakes.push(messages::two_equations(
                key(statement),
                production,
                statement.place,
                first,
            ));
        }
    }
    replaces
}

/// Whether a declaration supplies equations for attributes of this name.
fn is_filled_in(scope: &Scope<'_>, name: &str) -> bool {
    scope.semantics.attributes.iter().any(|(id, attribute)| {
        attribute.name == name
            && (scope.copied.contains(&id)
                || scope.ancestors.contains_key(&id)
                || attribute.role != Role::Plain)
    })
}
