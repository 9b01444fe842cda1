//! Where a symbol without tokens stands.
//!
//! It must lie within its parent, which is built later, and a fold cannot take a span back. So the
//! parser looks ahead: the next token decides every reduction up to its own shift.

use super::reduction::Entry;
use super::tables::{Dense, REDUCE};

/// A rule that may have read only empty symbols: the state that it is in, how many it has read, and
/// the terminals that it can go on with.
pub type Front = (u16, u16, &'static [u16]);

/// Whether the empty symbol that leads from `stack` to `state` can be at the front of a node that
/// has tokens, if `terminal` is next. `above` is scratch space.
#[inline(never)]
pub(super) fn is_in_front(
    dense: &Dense,
    fronts: &[Front],
    stack: &[Entry],
    state: u32,
    terminal: u16,
    above: &mut Vec<u32>,
) -> bool {
    let empties = stack[1..].iter().rev().take_while(|it| it.span.start == it.span.end).count();
    // The states from the last symbol with tokens on. The one at `own` is for this empty symbol,
    // or for the outermost one around it.
    above.clear();
    above.extend(stack[stack.len() - empties - 1..].iter().map(|entry| entry.state));
    let mut own = above.len();
    above.push(state);
    loop {
        let cell = dense.cells[above[above.len() - 1] as usize + usize::from(terminal)];
        if cell < REDUCE {
            let state = (above[own] / dense.width) as u16;
            let from = fronts.partition_point(|it| it.0 < state);
            let mut rules = fronts[from..].iter().take_while(|it| it.0 == state);
            return rules
                .any(|&(_, read, next)| usize::from(read) <= own && next.contains(&terminal));
        }
        let Some(&(column, len)) = dense.rules.get((cell - REDUCE) as usize) else { return false };
        if len as usize >= above.len() {
            // It ends a node that has tokens.
            return false;
        }
        above.truncate(above.len() - len as usize);
        own = own.min(above.len());
        above.push(dense.cells[(above[above.len() - 1] + column) as usize]);
    }
}
