//! Asks for the values of a tree, in an order that keeps the work small.

use super::data::{self, Finding};
use super::nodes::{MOST_NODES, Nodes};
use super::trace::{Declined, Kind, Outcome, Trace};
use crate::evaluate::Findings;
use crate::render::Report;
use crate::run::grammar::Session;
use crate::run::panics::{Panic, quietly};
use crate::run::stop::Stop;
use crate::tree::{AnyNode, Forest, Language};
use crate::{Diagnostic, Source, catch};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

/// The most text that it shows.
const MOST_MEBIBYTES: usize = 8;

/// Computes the result with this index if its arguments are given, and returns its fault.
pub type ComputeResult<'a> = &'a dyn Fn(usize) -> Result<Option<Diagnostic>, Stop>;

/// The attributes of one tree, without their types.
pub struct Explorer<'a, 't, L> {
    /// The nodes.
    pub forest: Forest<'a, 't, L>,
    /// Where the getters leave their records.
    pub trace: &'a Trace,
    /// Asks for a slot of the node with this index.
    pub force: &'a dyn Fn(u32, u32),
    /// Checks the conditions at and below the node with this index, which are this slot of it.
    pub check: &'a dyn Fn(u32, u32, &mut Findings),
    /// See [`ComputeResult`].
    pub result: ComputeResult<'a>,
}

pub(in crate::run) fn check_size(sources: &[Source]) -> Result<(), Report<'static>> {
    if sources.iter().map(|it| it.text().len()).sum::<usize>() > MOST_MEBIBYTES << 20 {
        Err(too_large(&format!("{MOST_MEBIBYTES} MiB of text")))
    } else {
        Ok(())
    }
}

fn too_large(limit: &str) -> Report<'static> {
    Report::error(format!("the input is too large to explore: a page holds at most {limit}"))
        .help("try a part of it")
}

impl<L: Language> Explorer<'_, '_, L> {
    pub(in crate::run) fn explore(
        &self,
        session: &Session,
        path: &Path,
        results: usize,
    ) -> Result<(), Stop> {
        if self.forest.store.node_count() > MOST_NODES {
            return Err(session.fail(too_large(&format!("{MOST_NODES} nodes"))));
        }
        // A panic is shown at the value that it spoils.
        let all = || {
            self.as_run_would(results, session.is_whole())
                .map(|findings| (findings, self.the_rest()))
        };
        let (findings, nodes) =
            quietly(all).map_err(|it| session.fail(Report::error(it.to_string())))??;
        data::write(session, path, &nodes, self.trace, &findings)?;
        session.report(&findings.into_iter().map(|it| it.0).collect::<Vec<_>>())
    }

    fn as_run_would(&self, results: usize, is_whole: bool) -> Result<Vec<Finding>, Stop> {
        let mut broken = Findings::default();
        let root = self.forest.store.root_node();
        let failure = self.check_below(root, &mut broken).filter(|_| is_whole);
        if !is_whole {
            // An equation may fail on what recovery made up, which must not hide what follows it.
            Nodes::default().add(self.forest, root, |node, _| {
                self.check_below(node, &mut broken);
                Vec::new()
            });
        }
        let conditions = |(diagnostic, node)| (diagnostic, self.trace.conditions_of(node));
        let mut findings: Vec<_> = broken.with_nodes(self.forest).map(conditions).collect();
        findings.sort_by_key(|it| it.0.span.start);
        findings.extend(failure);
        if !is_whole || findings.iter().any(|it| it.0.is_error()) {
            return Ok(findings);
        }
        for index in 0..results {
            let finding = match self.attempt(|| (self.result)(index)) {
                Ok(fault) => fault?.map(|fault| (fault.clone(), self.trace.origin_of(&fault))),
                Err(failure) => failure,
            };
            findings.extend(finding.filter(|new| findings.iter().all(|old| old.0 != new.0)));
        }
        Ok(findings)
    }

    /// Checks the conditions at and below `node`, unless that has been tried, and gives what stops it.
    fn check_below(&self, node: AnyNode, broken: &mut Findings) -> Option<Finding> {
        let slot = self.trace.conditions_slot(node).filter(|&it| !self.trace.has(it, node))?;
        self.attempt(|| (self.check)(slot, node.index, broken)).err().flatten()
    }

    /// A value that is not cached is computed again for each that leads to it. So this asks first
    /// for those that come last: synthesized ones from the top, then inherited ones from the end.
    fn the_rest(&self) -> Nodes {
        let arenas = &self.forest.store.arenas;
        self.trace
            .be_careful((0..).zip(L::SHAPE.sorts).map(|it| arenas.arena(it.0).count()).collect());
        let mut slots = vec![Vec::new(); L::SHAPE.sorts.len()];
        for (id, slot) in (0..).zip(self.trace.slots) {
            if matches!(slot.kind, Kind::Plain | Kind::Child) {
                slots[usize::from(slot.sort)].push((id, slot));
            }
        }
        slots.iter_mut().for_each(|slots| slots.sort_by_key(|it| it.1.variant.is_some()));
        let force = |node: AnyNode, variant: u16, is_inherited: bool| {
            for &(id, slot) in &slots[usize::from(node.sort)] {
                if slot.is_inherited == is_inherited
                    && slot.variant.is_none_or(|it| it == variant)
                    && !self.trace.has(id, node)
                {
                    let _ = self.attempt(|| (self.force)(id, node.index));
                }
            }
        };
        let mut nodes = Nodes::default();
        nodes.add(self.forest, self.forest.store.root_node(), |node, variant| {
            force(node, variant, false);
            self.trace.computed_children(node)
        });
        nodes.all.iter().rev().for_each(|it| force(it.node, it.variant, true));
        // Equations may have read nodes that they made, and that are in no tree.
        self.trace
            .nodes()
            .into_iter()
            .for_each(|node| nodes.add(self.forest, node, |_, _| Vec::new()));
        nodes
    }

    /// Runs `work`. If that does not end well, the values under way say why.
    fn attempt<T>(&self, work: impl FnOnce() -> T) -> Result<T, Option<Finding>> {
        self.trace.refuel();
        let diagnostic = match panic::catch_unwind(AssertUnwindSafe(|| catch(work))) {
            Ok(Ok(value)) => return Ok(value),
            Ok(Err(halt)) => halt,
            Err(payload) => {
                if let Some(&Declined(outcome)) = payload.downcast_ref() {
                    self.trace.abandon(outcome);
                    return Err(None);
                }
                let node = self.trace.current_node().unwrap_or(self.forest.store.root_node());
                Diagnostic::error(self.forest.span(node), Panic::of(&*payload).to_string())
            }
        };
        let innermost = self.trace.abandon(Outcome::Failed(self.trace.text(&diagnostic)));
        Err(Some((diagnostic, innermost)))
    }
}
