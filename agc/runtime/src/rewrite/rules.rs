//! What generated rules and rewrites call.

use super::node::Node;
use crate::evaluate::Engine;
use crate::tree::{AnyNode, Language, List, NodeRef, Sort, Stamp, Store};
use crate::{Diagnostic, catch};

/// The steps that a rewrite may take for each node, beyond its limit.
const STEPS_PER_NODE: usize = 16;

/// A level of nesting holds far more memory than a step, so it may go only to this share of the
/// limit on steps, and this many levels for each node.
const STEPS_PER_LEVEL: usize = 10;
const LEVELS_PER_NODE: usize = 4;

/// Runs `strategy` and drops it, so that what it borrows is free for the next.
#[inline]
pub fn run_at<'a>(
    node: Node<'a>,
    mut strategy: impl super::strategy::Strategy<'a>,
) -> Option<Node<'a>> {
    strategy(node)
}

/// `first then second`, given what `first` has made.
#[inline]
pub fn then<'a>(
    first: Option<Node<'a>>,
    second: impl super::strategy::Strategy<'a>,
) -> Option<Node<'a>> {
    first?.each(second)
}

/// What the right side of a rule may give.
#[diagnostic::on_unimplemented(
    message = "a rule for a `{Id}` cannot give a `{Self}`",
    label = "expected `{Id}`, an `Option` or a `Result` of it, or a `Diagnostic`",
    note = "to give several nodes, write the whole right side as `[first, ..others]`"
)]
pub trait Outcome<Id> {
    /// The new node, no node if the rule does not apply after all, or a refusal.
    fn into_result(self) -> Result<Option<Id>, Diagnostic>;
}

impl<Id: Sort> Outcome<Id> for Id {
    fn into_result(self) -> Result<Option<Id>, Diagnostic> {
        Ok(Some(self))
    }
}

impl<Id: Sort> Outcome<Id> for Option<Id> {
    fn into_result(self) -> Result<Option<Id>, Diagnostic> {
        Ok(self)
    }
}

impl<Id: Sort> Outcome<Id> for Result<Id, Diagnostic> {
    fn into_result(self) -> Result<Option<Id>, Diagnostic> {
        self.map(Some)
    }
}

impl<Id: Sort> Outcome<Id> for Diagnostic {
    fn into_result(self) -> Result<Option<Id>, Diagnostic> {
        Err(self)
    }
}

/// What a rewrite can be applied to: an id, or a [`Node`].
pub trait Subject<L> {
    /// What it becomes.
    type Rewritten;

    /// Whether that can stand for several nodes.
    const TAKES_RUNS: bool = false;

    /// The node, which must be one of the tree with this stamp.
    fn erase(self, tree: Stamp) -> (AnyNode, impl FnOnce(AnyNode) -> Self::Rewritten);
}

impl<L, N: NodeRef<Id: Sort<Language = L>>> Subject<L> for N {
    type Rewritten = N::Id;

    #[inline]
    fn erase(self, tree: Stamp) -> (AnyNode, impl FnOnce(AnyNode) -> N::Id) {
        let id = self.id();
        tree.check(id.stamp());
        (Sort::erase(id), move |new: AnyNode| N::Id::stamped(new.index, tree))
    }
}

impl<L> Subject<L> for Node<'_> {
    type Rewritten = Self;
    const TAKES_RUNS: bool = true;

    #[inline]
    fn erase(self, tree: Stamp) -> (AnyNode, impl FnOnce(AnyNode) -> Self) {
        (self.id_in(tree), move |new| self.beside(new))
    }
}

impl<L: Language> Engine<'_, L> {
    /// Applies `strategy` to an id or a [`Node`].
    #[inline]
    pub fn apply<'a, N: Subject<L>>(
        &'a self,
        node: N,
        strategy: impl FnMut(Node<'a>) -> Option<Node<'a>>,
    ) -> Option<N::Rewritten> {
        let _running = self.rewriting.run();
        let (id, restore) = node.erase(self.store.stamp);
        let new = self.deep(|| self.on(id).each(strategy))?.id_in(self.store.stamp);
        assert!(new.has_sort_of(id), "a strategy must keep the sort of a node");
        Some(restore(if N::TAKES_RUNS { new } else { self.alone(new) }))
    }

    /// `attrs.rewrite(strategy)`
    ///
    /// # Errors
    /// If the strategy fails at the root, a rule refuses, or a limit is passed.
    pub fn rewrite<'a>(
        &'a self,
        strategy: impl FnMut(Node<'a>) -> Option<Node<'a>>,
    ) -> Result<Store<L>, Diagnostic> {
        self.enter();
        if let Some(&place) = self.store.damage.places().first() {
            return Err(Diagnostic::error(place, "a text with syntax errors cannot be rewritten"));
        }
        let root = self.on(self.store.root_node());
        catch(|| self.apply(root, strategy).map(|new| self.extract(self.alone(new.id))))?
            .ok_or_else(|| {
                Diagnostic::error(root.span(), "the rewrite does not apply to this input")
            })
    }

    /// The result of the rule that `name` describes, which has matched `node`.
    #[inline]
    pub fn fire<S: Sort<Language = L>>(
        &self,
        name: &'static str,
        node: S,
        outcome: impl Outcome<S>,
    ) -> Option<S> {
        let new = outcome.into_result().unwrap_or_else(|refusal| self.halt(refusal))?;
        self.rewriting.last.set(Some(name));
        self.count_step(Sort::erase(node));
        self.check_size(self.store.erase(new), Some(name));
        self.note_origin(Sort::erase(node), Sort::erase(new));
        Some(new)
    }

    /// Runs the strategy that `name` describes. It takes a step, since it may call itself.
    #[inline]
    pub fn strategy<'a>(
        &self,
        name: &'static str,
        node: Node<'a>,
        run: impl FnOnce() -> Option<Node<'a>>,
    ) -> Option<Node<'a>> {
        self.rewriting.last.set(self.rewriting.last.get().or(Some(name)));
        self.count_step(node.id);
        self.nested(node.id, run)
    }

    /// `node` with this id.
    #[inline]
    pub fn instead<'a>(&self, node: Node<'a>, id: impl Sort) -> Node<'a> {
        node.beside(Sort::erase(id))
    }

    /// The same for what [`Engine::fire_several`] gives.
    pub fn instead_several<'a>(&self, node: Node<'a>, new: AnyNode) -> Node<'a> {
        node.beside(new)
    }

    /// The node of the tree that `node` stands for in a rewrite.
    #[inline]
    pub fn original<N: NodeRef<Id: Sort<Language = L>>>(&self, node: N) -> N::Id {
        self.store.id(self.origin(self.store.erase(node.id())))
    }

    /// Like [`Engine::original`], for reading the attribute `name`, which only a node in a tree has.
    #[inline]
    pub fn attributed<N: NodeRef<Id: Sort<Language = L>>>(&self, node: N, name: &str) -> N::Id {
        let original = self.original(node);
        let node = Sort::erase(original);
        if self.is_made(node) && !self.is_attached(node) {
            let message =
                format!("a rule reads `{name}` of a node that is not in the original tree");
            let help = "to attribute new nodes, end this rewrite and apply another to its result";
            self.halt(Diagnostic::error(self.forest().span(node), message).with_note(None, help));
        }
        original
    }

    /// The same, except that a node of one of these `sorts` stands for itself.
    #[inline]
    pub fn attributed_unless<N>(&self, node: N, name: &str, sorts: &[u16]) -> N::Id
    where
        N: NodeRef<Id: Sort<Language = L>>,
    {
        if sorts.contains(&N::Id::INDEX) { node.id() } else { self.attributed(node, name) }
    }

    /// Whether two metavariables of one name stand for equal trees.
    pub fn are_alike<S: Sort<Language = L>>(&self, left: S, right: S) -> bool {
        left == right || self.on(Sort::erase(left)).is_like(self.on(Sort::erase(right)))
    }

    /// The same for two runs of nodes.
    pub fn are_all_alike<S: Sort<Language = L>>(
        &self,
        left: List<'_, S>,
        right: List<'_, S>,
    ) -> bool {
        left.len() == right.len() && left.iter().zip(right).all(|(a, b)| self.are_alike(a, b))
    }

    pub(super) fn is_made(&self, node: AnyNode) -> bool {
        node.index >= self.store.arenas.arena(node.sort).count()
    }

    fn origin(&self, node: AnyNode) -> u32 {
        self.rewriting.origins.borrow().get(node).unwrap_or(node.index)
    }

    pub(super) fn note_origin(&self, old: AnyNode, new: AnyNode) {
        if self.is_made(new) && !self.is_attached(new) {
            let origin = self.origin(old);
            let mut origins = self.rewriting.origins.borrow_mut();
            if origins.get(new).is_none() {
                origins.set(new, Some(origin));
            }
        }
    }

    pub(super) fn most_steps(&self) -> usize {
        self.limits.rewrite_steps.saturating_add(STEPS_PER_NODE * self.node_count)
    }

    pub(super) fn count_step(&self, node: AnyNode) {
        let steps = &self.rewriting.steps;
        if steps.replace(steps.get() + 1) >= self.most_steps() {
            self.halt_endless(node, format!("after {} steps", self.limits.rewrite_steps));
        }
    }

    /// Runs `work` one level further in, with room on the stack.
    pub(super) fn nested<T>(&self, node: AnyNode, work: impl FnOnce() -> T) -> T {
        let (nesting, most) =
            (&self.rewriting.nesting, (self.limits.rewrite_steps / STEPS_PER_LEVEL).max(10_000));
        let outer = nesting.replace(nesting.get() + 1);
        if outer >= most + LEVELS_PER_NODE * self.node_count {
            self.halt_endless(node, format!("{most} levels deep"));
        }
        let value = self.deep(work);
        nesting.set(outer);
        value
    }

    #[cold]
    fn halt_endless(&self, node: AnyNode, when: String) -> ! {
        let last = self.rewriting.last.get().unwrap_or("a strategy in Rust");
        let report =
            Diagnostic::error(self.forest().span(node), format!("rewriting has not ended {when}"))
                .with_note(None, format!("the last step was taken by {last}"))
                .with_note(
                    None,
                    "the rules may never end; if they do, raise the limit on rewrite steps",
                );
        self.halt(report)
    }
}
