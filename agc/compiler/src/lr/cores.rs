//! The LR(0) automaton, with the paths along which lookaheads flow.

use super::bnf::{Bnf, Item, NonterminalId, RuleId, Symbol, Terminals};
use crate::ids::{Id, Table, ids};
use rustc_hash::FxHashMap;

ids! {
    /// A state of the LR(0) automaton.
    CoreId;
}

pub type Cores = Table<CoreId, Core>;

/// A set of items. Its lookaheads live in *slots*: one for each kernel item, and then one for
/// each predicted nonterminal, which all the rules of that nonterminal share.
pub struct Core {
    pub kernel: Vec<Item>,
    pub predicted: Vec<NonterminalId>,
    /// For each slot, the lookaheads that it has in any context.
    pub spontaneous: Vec<Terminals>,
    pub flows: Vec<Flow>,
    /// Sorted by symbol.
    pub transitions: Vec<Transition>,
    /// The complete items, with their slots.
    pub reductions: Vec<(RuleId, usize)>,
}

/// The lookaheads of one slot are also those of another in the same core.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Flow {
    pub from: usize,
    pub to: usize,
}

pub struct Transition {
    pub symbol: Symbol,
    pub target: CoreId,
    /// For each kernel item of the target, the slot that it comes from.
    pub sources: Vec<usize>,
}

/// `barred` gives the rules that may not start after a kernel. Returns `None` past [`MAX_STATES`].
pub fn build(bnf: &Bnf, barred: impl Fn(&[Item]) -> Vec<RuleId>) -> Option<Cores> {
    let mut kernels: Vec<_> = bnf.starts().map(|it| vec![it]).collect();
    let mut known = FxHashMap::default();
    let mut cores = Cores::default();
    while let Some(kernel) = kernels.get_mut(cores.len()) {
        let (mut core, mut moves) = Core::predict(bnf, std::mem::take(kernel));
        for rule in barred(&core.kernel) {
            moves.retain(|step| step.item != Item { rule, dot: 1 });
        }
        moves.sort_by_cached_key(|step| step.order(bnf));
        for steps in moves.chunk_by(|a, b| a.symbol == b.symbol) {
            let kernel: Vec<Item> = steps.iter().map(|step| step.item).collect();
            let target = *known.entry(kernel).or_insert_with_key(|kernel| {
                kernels.push(kernel.clone());
                CoreId::new(kernels.len() - 1)
            });
            let sources = steps.iter().map(|step| step.slot).collect();
            core.transitions.push(Transition { symbol: steps[0].symbol, target, sources });
        }
        cores.push(core);
        if kernels.len() > MAX_STATES {
            return None;
        }
    }
    Some(cores)
}

/// The item in `slot` becomes `item` by reading `symbol`.
struct Move {
    symbol: Symbol,
    item: Item,
    slot: usize,
}

impl Move {
    /// By symbol and then by item. One number compares far faster in a debug build.
    fn order(&self, bnf: &Bnf) -> u128 {
        let symbol = match self.symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Nonterminal(nonterminal) => bnf.terminals.len() + nonterminal.index(),
        };
        (symbol as u128) << 64 | (self.item.rule.index() as u128) << 32 | self.item.dot as u128
    }
}

impl Core {
    fn predict(bnf: &Bnf, kernel: Vec<Item>) -> (Self, Vec<Move>) {
        let mut items: Vec<(usize, Item)> = kernel.iter().copied().enumerate().collect();
        let mut spontaneous = vec![bnf.no_terminals(); kernel.len()];
        let (mut predicted, mut flows, mut reductions) = (Vec::new(), Vec::new(), Vec::new());
        let mut slots = FxHashMap::default();
        let (mut moves, mut done) = (Vec::new(), 0);
        while let Some(&(slot, item)) = items.get(done) {
            done += 1;
            let Some((&symbol, after)) = bnf.rest(item).split_first() else {
                reductions.push((item.rule, slot));
                continue;
            };
            moves.push(Move { symbol, item: Item { dot: item.dot + 1, ..item }, slot });
            let Symbol::Nonterminal(next) = symbol else { continue };
            let to = *slots.entry(next).or_insert_with(|| {
                let to = spontaneous.len();
                predicted.push(next);
                spontaneous.push(bnf.no_terminals());
                items.extend(bnf.rules_of[next].iter().map(|&rule| (to, Item { rule, dot: 0 })));
                to
            });
            if bnf.add_first(after, &mut spontaneous[to]) && slot != to {
                flows.push(Flow { from: slot, to });
            }
        }
        flows.sort_unstable();
        flows.dedup();
        spread(&flows, &mut spontaneous);
        (Self { kernel, predicted, spontaneous, flows, transitions: Vec::new(), reductions }, moves)
    }

    /// Every item, with its slot.
    pub fn items(&self, bnf: &Bnf) -> impl Iterator<Item = (usize, Item)> {
        let predicted = self.predicted.iter().zip(self.kernel.len()..).flat_map(|(&left, slot)| {
            bnf.rules_of[left].iter().map(move |&rule| (slot, Item { rule, dot: 0 }))
        });
        self.kernel.iter().copied().enumerate().chain(predicted)
    }
}

/// Lets the lookaheads of a core's slots flow until nothing changes.
pub fn spread(flows: &[Flow], slots: &mut [Terminals]) {
    let mut changed = true;
    while changed {
        changed = false;
        for flow in flows {
            let [from, to] = slots.get_disjoint_mut([flow.from, flow.to]).expect("two slots");
            changed |= absorb(to, from);
        }
    }
}

/// Adds `more` to `set`, and returns whether that changed it.
pub fn absorb(set: &mut Terminals, more: &Terminals) -> bool {
    // The innermost loop of the stage, so it avoids iterators, which a debug build calls.
    let (set, more) = (set.as_mut_slice(), more.as_slice());
    let (mut index, mut added) = (0, 0);
    while index < more.len() {
        added |= more[index] & !set[index];
        set[index] |= more[index];
        index += 1;
    }
    added != 0
}

/// The most states of a parser, and the most rules and terminals.
pub const MAX_STATES: usize = 30_000;
