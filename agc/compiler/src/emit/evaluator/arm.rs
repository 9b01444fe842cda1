//! The arm of a `match` on a node: its variables, and calls of its production's equations.

use super::super::names::{Namespace, snake};
use super::super::writer::commas;
use super::Evaluator;
use super::signature::Signature;
use crate::ids::Table;
use crate::model::{ChildId, ChildKind, CodeId, Count, Equation, Occurrence, Owner, ProductionId};
use std::collections::BTreeSet;

/// The variables that generated code names itself.
pub const RESERVED: [&str; 8] =
    ["node", "link", "element", "index", "store", "item", "all", "below"];

pub struct Arm<'a> {
    pub ev: &'a Evaluator<'a>,
    pub production: ProductionId,
    pub variables: Namespace,
    /// The variable of each child that the arm has used.
    handles: Table<ChildId, Option<String>>,
    /// If tokens are looked up once, at the start of the arm, those that it has used.
    tokens: Option<BTreeSet<ChildId>>,
}

/// A variable that a pattern binds, with what decides its type.
pub type Bound = (String, ChildKind, Count);

/// The arms of a `match`. Those that bind the same variables and have the same text are joined.
#[derive(Default)]
pub struct Arms(Vec<(String, Vec<Bound>, String)>);

impl Arms {
    pub fn add(&mut self, pattern: String, bound: Vec<Bound>, text: String) {
        match self.0.iter_mut().find(|other| other.2 == text && other.1 == bound) {
            Some((patterns, ..)) => *patterns += &format!(" | {pattern}"),
            None => self.0.push((pattern, bound, text)),
        }
    }

    /// The patterns and the text of each.
    pub fn joined(self) -> impl Iterator<Item = (String, String)> {
        self.0.into_iter().map(|(patterns, _, text)| (patterns, text))
    }
}

impl<'a> Arm<'a> {
    pub fn new(ev: &'a Evaluator<'a>, production: ProductionId, mut variables: Namespace) -> Self {
        RESERVED.iter().for_each(|name| variables.reserve(name));
        Self {
            ev,
            production,
            variables,
            handles: ev.syntax.productions[production].children.map(|_, _| None),
            tokens: None,
        }
    }

    /// An arm that starts with [`Self::token_bindings`].
    pub fn binding_tokens(self) -> Self {
        Self { tokens: Some(BTreeSet::new()), ..self }
    }

    /// The statements that replace the handles of tokens by their text.
    pub fn token_bindings(&mut self) -> String {
        let tokens = self.tokens.take().into_iter().flatten();
        tokens
            .flat_map(|child| {
                ["let ".into(), self.handle(child), format!(" = {};\n", self.value(child))]
            })
            .collect()
    }

    /// The pattern that binds the children used so far.
    pub fn pattern(&self) -> String {
        let node = &self.ev.names.sorts[self.ev.syntax.productions[self.production].sort].node;
        self.ev.variant(node, self.production, |child| self.handles[child].clone())
    }

    /// The variables of [`Self::pattern`].
    pub fn bound(&self) -> Vec<Bound> {
        let children = self.ev.syntax.productions[self.production].children.iter();
        children
            .filter_map(|(id, it)| Some((self.handles[id].clone()?, it.kind, it.count)))
            .collect()
    }

    pub fn uses_children(&self) -> bool {
        self.handles.values().any(Option::is_some)
    }

    pub fn count(&self, owner: Owner) -> Count {
        self.ev.syntax.count(self.production, owner)
    }

    fn handle(&mut self, child: ChildId) -> String {
        let name = &self.ev.syntax.productions[self.production].children[child].name;
        self.handles[child].get_or_insert_with(|| self.variables.fresh(&snake(name))).clone()
    }

    /// A child as equations see it.
    pub fn value(&mut self, child: ChildId) -> String {
        let handle = self.handle(child);
        let (syntax, tokens) = (self.ev.syntax, &mut self.tokens);
        if let ChildKind::Token(class) = syntax.productions[self.production].children[child].kind
            && let (None, Some(tokens)) = (&syntax.classes[class].ty, tokens)
        {
            tokens.insert(child);
            return handle;
        }
        self.ev.child_value(self.production, child, &handle, "self.engine.store")
    }

    /// The id of a node, the `Option` of an optional one, or the slice of a list.
    pub fn nodes(&mut self, owner: Owner) -> String {
        let child = match owner {
            Owner::Parent => return "node".to_owned(),
            Owner::Computed(local) => return self.ev.kept(local, "node"),
            Owner::Child(child) => child,
        };
        match (self.count(owner), self.ev.syntax.productions[self.production].children[child].kind)
        {
            (Count::Many, ChildKind::Node(sort)) => {
                format!(
                    "self.engine.store.arenas.{}.list({})",
                    self.ev.names.sorts[sort].arena,
                    self.handle(child)
                )
            }
            _ => self.value(child),
        }
    }

    /// Runs the statements of `body` for each node of `owner`. It is given that node's name, and
    /// may use `index` if `is_counted`.
    pub fn for_each(
        &mut self,
        owner: Owner,
        is_counted: bool,
        body: impl FnOnce(&mut Self, &str) -> String,
    ) -> String {
        let nodes = self.nodes(owner);
        let head = match self.count(owner) {
            Count::One => return body(self, &nodes),
            Count::Optional => format!("if let §Some(element) = {nodes}"),
            Count::Many if is_counted => {
                format!("for (index, &element) in {nodes}.iter().enumerate()")
            }
            Count::Many => format!("for &element in {nodes}"),
        };
        format!("{head} {{\n{}\n}}", body(self, "element"))
    }

    /// The call of a piece of the user's Rust. `rest` are the arguments after its children.
    pub fn run(
        &mut self,
        code: CodeId,
        signature: &Signature,
        index: &str,
        rest: Vec<String>,
    ) -> String {
        let mut arguments: Vec<_> =
            signature.has_node.then(|| "node".to_owned()).into_iter().collect();
        arguments.extend(self.ev.semantics.codes[code].index.map(|_| index.to_owned()));
        arguments.extend(signature.children.iter().map(|&child| self.value(child)));
        format!(
            "self.{}({})",
            self.ev.members.codes[code],
            commas(arguments.into_iter().chain(rest))
        )
    }

    /// The fold of `equation` over a few plain `values`, as one expression.
    pub fn short_fold(&self, equation: &Equation, values: &[String]) -> String {
        let (members, attribute) =
            (&self.ev.members, self.ev.semantics.slots[equation.target.slot].attribute);
        let start = format!("Self::{}()", members.starts[attribute]);
        let combine = &members.combines[attribute];
        values.iter().fold(start, |all, value| format!("Self::{combine}({all}, {value})"))
    }

    /// A block with the fold of `equation`. `step` gives the statements that add one operand, by
    /// handing each of its values to the function that it is given.
    pub fn fold(
        &mut self,
        equation: &Equation,
        operands: &[Occurrence],
        mut step: impl FnMut(&mut Self, usize, &dyn Fn(&str) -> String) -> String,
    ) -> String {
        let (members, attribute) =
            (&self.ev.members, self.ev.semantics.slots[equation.target.slot].attribute);
        let start = self.short_fold(equation, &[]);
        let add =
            |value: &str| format!("all = Self::{}(all, {value});", members.combines[attribute]);
        let steps: String =
            (0..operands.len()).map(|index| step(self, index, &add) + "\n").collect();
        if steps.is_empty() { start } else { format!("{{\nlet mut all = {start};\n{steps}all\n}}") }
    }
}
