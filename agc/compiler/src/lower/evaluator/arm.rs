//! The arm of a `match` on a node: its variables, and calls of its production's equations.

use super::phrases::Evaluator;
use super::signature::Signature;
use crate::ids::Table;
use crate::lower::names::{Namespace, snake};
use crate::lower::rust::{self, *};
use crate::model::{ChildId, ChildKind, CodeId, Count, Equation, Owner, ProductionId};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The variables that generated code names itself.
pub const RESERVED: [&str; 9] =
    ["node", "link", "element", "index", "store", "item", "all", "below", "since"];

pub struct Arm<'a> {
    pub ev: &'a Evaluator<'a>,
    pub production: ProductionId,
    pub variables: Namespace,
    /// The variable of each child that the arm has used.
    handles: Table<ChildId, Option<Name>>,
    /// If tokens are looked up once, at the start of the arm, those that it has used.
    tokens: Option<BTreeSet<ChildId>>,
}

/// A variable that a pattern binds, with what decides its type.
pub type Bound = (Name, ChildKind, Count);

/// The arms of a `match`. Those that bind the same variables and have the same body are joined.
#[derive(Default)]
pub struct Arms(FxHashMap<(Vec<Bound>, Block), (usize, Vec<Pattern>)>);

impl Arms {
    pub fn add(&mut self, pattern: Pattern, bound: Vec<Bound>, body: Block) {
        let position = self.0.len();
        self.0.entry((bound, body)).or_insert((position, Vec::new())).1.push(pattern);
    }

    pub fn joined(self) -> Vec<rust::Arm> {
        let mut all: Vec<_> = self.0.into_iter().collect();
        all.sort_by_key(|(_, (position, _))| *position);
        all.into_iter()
            .map(|((_, body), (_, patterns))| arm(Expr::Either(patterns), body))
            .collect()
    }
}

impl<'a> Arm<'a> {
    /// `variables` must avoid the [`RESERVED`] ones.
    pub fn new(ev: &'a Evaluator<'a>, production: ProductionId, variables: Namespace) -> Self {
        let handles = ev.syntax.productions[production].children.map(|_, _| None);
        Self { ev, production, variables, handles, tokens: None }
    }

    /// An arm that starts with [`Self::token_bindings`].
    pub fn binding_tokens(self) -> Self {
        Self { tokens: Some(BTreeSet::new()), ..self }
    }

    /// The statements that replace the handles of tokens by their text.
    pub fn token_bindings(&mut self) -> Vec<Statement> {
        let tokens = self.tokens.take().into_iter().flatten();
        tokens.map(|child| bind(self.handle(child), self.value(child))).collect()
    }

    /// The pattern that binds the children used so far.
    pub fn pattern(&self) -> Pattern {
        let node = &self.ev.names.sorts[self.ev.syntax.productions[self.production].sort].node;
        self.ev.variant(node, self.production, |child| self.handles[child].clone().map(name))
    }

    /// The variables of [`Self::pattern`].
    pub fn bound(&self) -> Vec<Bound> {
        let children = self.ev.syntax.productions[self.production].children.iter();
        children
            .filter_map(|(id, it)| Some((self.handles[id].clone()?, it.kind, it.count)))
            .collect()
    }

    pub fn count(&self, owner: Owner) -> Count {
        self.ev.syntax.count(self.production, owner)
    }

    /// A child as its node holds it.
    pub fn handle(&mut self, child: ChildId) -> Expr {
        let wanted = &self.ev.syntax.productions[self.production].children[child].name;
        name(
            self.handles[child].get_or_insert_with(|| self.variables.fresh(&snake(wanted))).clone(),
        )
    }

    /// A child as equations see it.
    pub fn value(&mut self, child: ChildId) -> Expr {
        let (handle, syntax) = (self.handle(child), self.ev.syntax);
        let data = &syntax.productions[self.production].children[child];
        match (data.kind, data.count, &mut self.tokens) {
            (ChildKind::Node(_), Count::One, _) => handle,
            (ChildKind::Node(_), Count::Optional, _) => handle.method("get", []),
            (ChildKind::Token(class), _, Some(tokens)) if syntax.classes[class].ty.is_none() => {
                tokens.insert(child);
                handle
            }
            _ => self.ev.engine("child", [handle]),
        }
    }

    /// The id of a node, the `Option` of an optional one, or the slice of a list.
    pub fn nodes(&mut self, owner: Owner) -> Expr {
        match owner {
            Owner::Parent => name("node"),
            Owner::Computed(local, Count::Many) => {
                self.ev.own("rt::ids").call([self.ev.kept(local, name("node"))])
            }
            Owner::Computed(local, _) => self.ev.kept(local, name("node")),
            Owner::Child(child) if self.count(owner) == Count::Many => {
                self.ev.engine("list", [self.handle(child)])
            }
            Owner::Child(child) => self.value(child),
        }
    }

    /// Runs the statements of `body` for each node of `owner`. It is given that node, and may use
    /// `index` if `is_counted`.
    pub fn for_each(
        &mut self,
        owner: Owner,
        is_counted: bool,
        body: impl FnOnce(Expr) -> Vec<Statement>,
    ) -> Vec<Statement> {
        let (nodes, element) = (self.nodes(owner), || name("element"));
        vec![Statement::Do(match self.count(owner) {
            Count::One => return body(nodes),
            Count::Optional => if_let(self.ev.some(element()), nodes, body(element())),
            Count::Many if is_counted => for_in(
                tuple(vec![name("index"), element().borrowed()]),
                nodes.method("iter", []).method("enumerate", []),
                body(element()),
            ),
            Count::Many => for_in(element().borrowed(), nodes, body(element())),
        })]
    }

    /// The call of a piece of the user's Rust. `rest` are the arguments after its children.
    pub fn run(
        &mut self,
        code: CodeId,
        signature: &Signature,
        index: Expr,
        rest: Vec<Expr>,
    ) -> Expr {
        let mut arguments = Vec::from_iter(signature.has_node.then(|| name("node")));
        arguments.extend(self.ev.semantics.codes[code].index.map(|_| index));
        arguments.extend(signature.children.iter().map(|&child| self.value(child)));
        let data = &self.ev.semantics.codes[code];
        let rest = rest.into_iter().filter(|_| data.supplied().is_none());
        let value = self.ev.call(&self.ev.members.codes[code], arguments.into_iter().chain(rest));
        if data.is_wrapped { self.ev.some(value) } else { value }
    }
}

/// The fold that an equation stands for.
pub struct Fold {
    start: Name,
    combine: Name,
    whole: Name,
}

impl Fold {
    pub fn of(ev: &Evaluator<'_>, equation: &Equation) -> Self {
        let attribute = ev.semantics.slots[equation.target.slot].attribute;
        let path = |method: &Name| format!("Self::{method}").into();
        Self {
            start: path(&ev.members.starts[attribute]),
            combine: path(&ev.members.combines[attribute]),
            whole: path(&ev.members.folds[attribute]),
        }
    }

    /// Its value for these sequences of values, one after the other.
    pub fn over(&self, sequences: Vec<Expr>) -> Expr {
        let mut rest = sequences.into_iter();
        let Some(first) = rest.next() else { return name(self.start.clone()).call([]) };
        let first = if rest.len() == 0 { first } else { first.method("into_iter", []) };
        name(self.whole.clone()).call([rest.fold(first, |all, it| all.method("chain", [it]))])
    }

    /// The step that adds `value`.
    pub fn add(&self, value: Expr) -> Vec<Statement> {
        vec![name("all").assign(name(self.combine.clone()).call([name("all"), value]))]
    }

    /// Its value after these steps.
    pub fn after(&self, steps: Vec<Statement>) -> Block {
        if steps.is_empty() {
            return self.over(Vec::new()).into();
        }
        let start = bind(name("all").prefixed(Prefix::Mut), self.over(Vec::new()));
        Block::new(steps, name("all")).after([start])
    }
}
