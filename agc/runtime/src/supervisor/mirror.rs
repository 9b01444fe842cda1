//! The texts that a worker has, so that it is sent only what changes.

use crate::Span;
use crate::answers::{Edit, FileName, Place};
use crate::lsp::Workspace;
use crate::worker::Order;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Texts are compared in pieces of this size, which is much faster than by the byte.
const PIECE: usize = 1024;

#[derive(Default)]
pub(super) struct Mirror {
    texts: FxHashMap<FileName, Arc<String>>,
}

impl Mirror {
    /// Orders the worker to have these `texts`, which are in the order of their names. Of others it keeps
    /// those that are open.
    pub fn update(
        &mut self,
        texts: &[(FileName, Arc<String>)],
        workspace: &Workspace,
        orders: &mut Vec<Order>,
    ) {
        for (file, new) in texts {
            let old = self.texts.insert(file.clone(), Arc::clone(new));
            if old.as_ref().is_some_and(|it| Arc::ptr_eq(it, new)) {
                continue;
            }
            if old.is_none() {
                orders.push(Order::Add((file.clone(), workspace.short_name(file))));
            }
            let (span, text) = difference(old.as_ref().map_or("", |it| it), new);
            if span.start < span.end || !text.is_empty() {
                orders.push(Order::Edit(Edit {
                    place: Place::new(file.clone(), span),
                    text: text.into(),
                }));
            }
        }
        if self.texts.len() > texts.len() {
            let is_wanted = |file: &FileName| texts.binary_search_by(|it| it.0.cmp(file)).is_ok();
            let others =
                self.texts.extract_if(|file, _| !workspace.is_open(file) && !is_wanted(file));
            orders.extend(others.map(|(file, _)| Order::Remove(file)));
        }
    }
}

/// The span of `old` in which the two differ, and what `new` has there.
fn difference<'a>(old: &str, new: &'a str) -> (Span, &'a str) {
    let same = |pairs: &mut dyn Iterator<Item = (&[u8], &[u8])>| -> usize {
        pairs.take_while(|(old, new)| old == new).map(|it| it.0.len()).sum()
    };
    let mut start = same(&mut old.as_bytes().chunks(PIECE).zip(new.as_bytes().chunks(PIECE)));
    while !old.is_char_boundary(start) {
        start -= 1;
    }
    let (old, new) = (&old[start..], &new[start..]);
    let mut rest = same(&mut old.as_bytes().rchunks(PIECE).zip(new.as_bytes().rchunks(PIECE)));
    while !old.is_char_boundary(old.len() - rest) {
        rest -= 1;
    }
    (Span::new(start as u32, (start + old.len() - rest) as u32), &new[..new.len() - rest])
}

#[cfg(test)]
mod tests {
    use super::{PIECE, difference};

    #[test]
    fn a_difference_is_small_and_leads_to_the_new_text() {
        let old = "a€😀".repeat(PIECE) + "é";
        let cuts = (0..=old.len()).filter(|&at| old.is_char_boundary(at)).step_by(7);
        for (at, added) in cuts.flat_map(|at| [(at, ""), (at, "₭"), (at, "a€😀")]) {
            let other = [&old[..at], added, &old[at..]].concat();
            for (old, new) in [(&old, &other), (&other, &old)] {
                let (span, text) = difference(old, new);
                assert_eq!(
                    [&old[..span.start as usize], text, &old[span.end as usize..]].concat(),
                    *new
                );
                assert!(text.len() <= 2 * PIECE + 16);
            }
        }
    }
}
