//! Strategies: where rules apply, and in which order.
//!
//! A [`Strategy`] is a closure that gives a node's replacement, or `None` if it fails. A grammar's
//! rules are one as `|node| attrs.simplify(node)`, and `attrs.rewrite(strategy)` runs one from the
//! root. The traversals cross all sorts, and no depth of tree overflows the stack. To accumulate,
//! let a closure change what it captures.
//!
//! Where a rule has given several nodes, or none, whatever comes next applies to each of them.

use super::node::Node;
use crate::tree::{AnyNode, Sort};
use rustc_hash::FxHashSet;

/// A closure that gives a node's replacement, of the same sort, or `None` if it fails.
pub trait Strategy<'a>: FnMut(Node<'a>) -> Option<Node<'a>> {}

impl<'a, F: FnMut(Node<'a>) -> Option<Node<'a>>> Strategy<'a> for F {}

/// A rule in Rust. It fails at nodes of other sorts.
pub fn rule<'a, Id: Sort>(mut rule: impl FnMut(Id) -> Option<Id>) -> impl Strategy<'a> {
    spread(move |node: Node<'a>| {
        let new = rule(node.cast()?)?;
        node.stamp().check(new.stamp());
        let new = new.erase();
        if let Some(workshop) = node.workshop() {
            workshop.step(node.id);
            workshop.replace(node.id, new);
        }
        Some(node.beside(new))
    })
}

/// Looks at a node of one sort, and leaves it as it is. It fails at nodes of other sorts.
pub fn visit<'a, Id: Sort>(mut look: impl FnMut(Id)) -> impl Strategy<'a> {
    spread(move |node: Node<'a>| node.cast().map(&mut look).map(|()| node))
}

/// `first then second`: applies `second` to what `first` gives.
pub fn sequence<'a>(
    mut first: impl Strategy<'a>,
    mut second: impl Strategy<'a>,
) -> impl Strategy<'a> {
    spread(move |node| first(node)?.each(&mut second))
}

/// `first | second`: applies `second` only if `first` fails.
pub fn choice<'a>(
    mut first: impl Strategy<'a>,
    mut second: impl Strategy<'a>,
) -> impl Strategy<'a> {
    spread(move |node| first(node).or_else(|| second(node)))
}

/// `try`: leaves the node as it is where `strategy` fails.
pub fn attempt<'a>(mut strategy: impl Strategy<'a>) -> impl Strategy<'a> {
    spread(move |node| strategy(node).or(Some(node)))
}

/// Applies `strategy` until it fails. It never fails itself.
pub fn repeat<'a>(mut strategy: impl Strategy<'a>) -> impl Strategy<'a> {
    fn walk<'a>(mut node: Node<'a>, strategy: &mut impl Strategy<'a>) -> Option<Node<'a>> {
        while let Some(next) = strategy(node) {
            node = stepped(next);
            if node.id.is_run() {
                return node.each(|part| walk(part, strategy));
            }
        }
        Some(node)
    }
    counted(move |node| walk(node, &mut strategy))
}

/// Applies `strategy` to each node directly below, and fails if it fails at any.
pub fn all<'a>(mut strategy: impl Strategy<'a>) -> impl Strategy<'a> {
    spread(move |node: Node<'a>| below(node, &mut strategy))
}

/// Applies `strategy` to the first node directly below at which it succeeds.
pub fn one<'a>(mut strategy: impl Strategy<'a>) -> impl Strategy<'a> {
    spread(move |node: Node<'a>| some_below(node, 1, &mut strategy))
}

/// Tries `strategy` at every node, and then goes on below what it gives. It never fails.
pub fn top_down<'a>(mut strategy: impl Strategy<'a>) -> impl Strategy<'a> {
    fn walk<'a>(node: Node<'a>, strategy: &mut impl Strategy<'a>) -> Option<Node<'a>> {
        let new = strategy(node).unwrap_or(node);
        new.each(|new| below(new, &mut |child| walk(child, strategy)))
    }
    counted(move |node| walk(node, &mut strategy))
}

/// Tries `strategy` at every node, after the nodes below it. It never fails.
pub fn bottom_up<'a>(mut strategy: impl Strategy<'a>) -> impl Strategy<'a> {
    fn walk<'a>(node: Node<'a>, strategy: &mut impl Strategy<'a>) -> Option<Node<'a>> {
        let node = below(node, &mut |child| walk(child, strategy))?;
        strategy(node).or(Some(node))
    }
    counted(move |node| walk(node, &mut strategy))
}

/// Applies `strategy` at the first node from the top where it succeeds, and fails if there is none.
pub fn once_top_down<'a>(mut strategy: impl Strategy<'a>) -> impl Strategy<'a> {
    counted(move |node| outermost(node, 1, &mut strategy))
}

/// Applies `strategy` at the first node from the bottom where it succeeds, and fails if there is none.
pub fn once_bottom_up<'a>(mut strategy: impl Strategy<'a>) -> impl Strategy<'a> {
    counted(move |node| lowest(node, 1, &mut strategy))
}

/// Like [`top_down`], but does not go on below a node where `strategy` succeeds.
pub fn stop_top_down<'a>(mut strategy: impl Strategy<'a>) -> impl Strategy<'a> {
    counted(attempt(move |node| outermost(node, usize::MAX, &mut strategy)))
}

/// Like [`bottom_up`], but does not go on above a node where `strategy` succeeds.
pub fn stop_bottom_up<'a>(mut strategy: impl Strategy<'a>) -> impl Strategy<'a> {
    counted(attempt(move |node| lowest(node, usize::MAX, &mut strategy)))
}

/// Applies `strategy`, always at a lowest node where it succeeds, until it succeeds nowhere.
///
/// A subtree in which it has failed everywhere is not searched again, so whether it succeeds must
/// depend on the subtree alone.
pub fn innermost<'a>(mut strategy: impl Strategy<'a>) -> impl Strategy<'a> {
    fn walk<'a>(
        mut node: Node<'a>,
        strategy: &mut impl Strategy<'a>,
        normal: &mut FxHashSet<AnyNode>,
    ) -> Option<Node<'a>> {
        while !normal.contains(&node.id) {
            node = below(node, &mut |child| walk(child, strategy, normal))?;
            match strategy(node) {
                Some(run) if run.id.is_run() => {
                    return stepped(run).each(|part| walk(part, strategy, normal));
                }
                Some(next) => node = stepped(next),
                None => _ = normal.insert(node.id),
            }
        }
        Some(node)
    }
    counted(move |node| walk(node, &mut strategy, &mut FxHashSet::default()))
}

fn outermost<'a>(
    node: Node<'a>,
    most: usize,
    strategy: &mut impl Strategy<'a>,
) -> Option<Node<'a>> {
    strategy(node).or_else(|| some_below(node, most, &mut |child| outermost(child, most, strategy)))
}

fn lowest<'a>(node: Node<'a>, most: usize, strategy: &mut impl Strategy<'a>) -> Option<Node<'a>> {
    some_below(node, most, &mut |child| lowest(child, most, strategy)).or_else(|| strategy(node))
}

fn below<'a>(
    node: Node<'a>,
    strategy: &mut dyn FnMut(Node<'a>) -> Option<Node<'a>>,
) -> Option<Node<'a>> {
    let mut result = None;
    let mut work = || result = node.map_children(&mut *strategy);
    match node.workshop() {
        Some(workshop) => workshop.descend(node.id, &mut work),
        None => crate::evaluate::with_room(work),
    }
    result
}

/// Applies `strategy` directly below `node` until it has succeeded `most` times, and fails if it never has.
fn some_below<'a>(
    node: Node<'a>,
    most: usize,
    strategy: &mut dyn FnMut(Node<'a>) -> Option<Node<'a>>,
) -> Option<Node<'a>> {
    let mut successes = 0;
    let new = below(node, &mut |child| {
        let new = (successes < most).then(|| strategy(child)).flatten();
        successes += usize::from(new.is_some());
        new.or(Some(child))
    });
    new.filter(|_| successes > 0)
}

/// Counts the steps of `strategy` together.
fn counted<'a>(mut strategy: impl Strategy<'a>) -> impl Strategy<'a> {
    move |node: Node<'a>| {
        let _running = node.workshop().map(|workshop| workshop.rewriting().run());
        node.each(&mut strategy)
    }
}

/// Lets `strategy` take what stands for several nodes.
fn spread<'a>(mut strategy: impl Strategy<'a>) -> impl Strategy<'a> {
    move |node: Node<'a>| node.each(&mut strategy)
}

/// A loop takes a step of its own, since a strategy can succeed without any rule.
fn stepped(node: Node<'_>) -> Node<'_> {
    node.workshop().inspect(|workshop| workshop.step(node.shown()));
    node
}
