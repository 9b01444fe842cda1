//! A bound on the trees that rules make.
//!
//! A rule that uses a metavariable twice shares its node, so a few steps can stand for a tree that
//! no traversal or copy would get through.

use crate::Diagnostic;
use crate::evaluate::{Engine, Sizes};
use crate::tree::{AnyNode, Language, Store};

impl<L: Language> Engine<'_, L> {
    /// `attrs.tree(root)`
    pub fn extract(&self, root: AnyNode) -> Store<L> {
        self.check_size(root, None);
        self.forest().extract(root)
    }

    /// Halts if the subtree at `root`, which `maker` has given, is too large.
    pub(super) fn check_size(&self, root: AnyNode, maker: Option<&str>) {
        let most = self.most_steps().min(u32::MAX as usize - 1);
        if !self.is_made(root) || self.size(root) as usize <= most {
            return;
        }
        let message = format!("the new tree would have more than {most} nodes");
        let mut report = Diagnostic::error(self.forest().span(root), message);
        if let Some(maker) = maker {
            report = report.with_note(None, format!("it was made by {maker}"));
        }
        self.halt(report.with_note(None, "if that is meant, raise the limit on rewrite steps"));
    }

    /// Nodes never change, so each is measured once.
    fn size(&self, root: AnyNode) -> u32 {
        let Sizes { known, pending, below } = &mut *self.rewriting.sizes.borrow_mut();
        pending.push(root);
        while let Some(&node) = pending.last() {
            if known.get(node) != 0 {
                pending.pop();
                continue;
            }
            below.clear();
            self.forest().child_nodes(node, below);
            let waiting = pending.len();
            pending.extend(below.iter().filter(|&&it| known.get(it) == 0));
            if pending.len() == waiting {
                let size = below.iter().fold(1, |sum: u32, &it| sum.saturating_add(known.get(it)));
                known.set(node, size);
            }
        }
        known.get(root)
    }
}
