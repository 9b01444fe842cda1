//! States with lookaheads: LALR(1), split by lane tracing wherever merging would change an action.
//!
//! A lookahead is *decisive* in a slot if it can flow from there into a contested table cell whose
//! outcome depends on it. Knuth's construction, run on the decisive lookaheads alone, gives a
//! parser that acts like the canonical one on every input.

use super::bnf::{Bnf, RuleId, Symbol, TerminalId, Terminals};
use super::cores::{CoreId, Cores, MAX_STATES, absorb, spread};
use crate::ids::{Id, Table, ids};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

ids! {
    /// A state of the parser. The first are the initial ones, one for each start sort.
    StateId;
}

pub struct State {
    pub core: CoreId,
    /// One for each transition of the core.
    pub targets: Vec<StateId>,
    /// One for each slot of the core.
    pub lookaheads: Vec<Terminals>,
}

pub struct Automaton<'a> {
    pub bnf: &'a Bnf,
    pub cores: &'a Cores,
    pub states: Table<StateId, State>,
}

/// A cell of the table with more than one candidate action.
pub struct Contest {
    pub state: StateId,
    pub terminal: TerminalId,
    pub shift: Option<StateId>,
    /// With their slots.
    pub reductions: Vec<(RuleId, usize)>,
    /// The further ones that `never` has ruled out.
    pub withdrawn: Vec<(RuleId, usize)>,
}

impl<'a> Automaton<'a> {
    /// One state for each core.
    pub fn lalr(bnf: &'a Bnf, cores: &'a Cores) -> Self {
        let states = cores.iter().map(|(id, core)| State {
            core: id,
            targets: core.transitions.iter().map(|it| StateId::new(it.target.index())).collect(),
            lookaheads: core.spontaneous.clone(),
        });
        Self { bnf, cores, states: states.collect() }.with_lookaheads()
    }

    fn with_lookaheads(mut self) -> Self {
        let mut pending: BTreeSet<StateId> = self.states.ids().collect();
        let mut next = StateId::new(0);
        // Sweeping in order lets a state gather many changes before it passes them on.
        while let Some(&id) = pending.range(next..).next().or(pending.first()) {
            pending.remove(&id);
            next = StateId::new(id.index() + 1);
            let core = &self.cores[self.states[id].core];
            spread(&core.flows, &mut self.states[id].lookaheads);
            let own = self.states[id].lookaheads.clone();
            for (index, transition) in core.transitions.iter().enumerate() {
                let target = self.states[id].targets[index];
                let mut changed = false;
                for (set, &slot) in
                    self.states[target].lookaheads.iter_mut().zip(&transition.sources)
                {
                    changed |= absorb(set, &own[slot]);
                }
                if changed {
                    pending.insert(target);
                }
            }
        }
        self
    }

    pub fn target(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let State { core, targets, .. } = &self.states[state];
        let found = self.cores[*core].transitions.binary_search_by_key(&symbol, |it| it.symbol);
        found.ok().map(|index| targets[index])
    }

    pub fn contests(&self) -> Vec<Contest> {
        let mut contests = Vec::new();
        for (id, State { core, lookaheads, .. }) in self.states.iter() {
            let core = &self.cores[*core];
            let (mut taken, mut contested) = (self.bnf.no_terminals(), self.bnf.no_terminals());
            for transition in &core.transitions {
                if let Symbol::Terminal(terminal) = transition.symbol {
                    taken.insert(terminal.index());
                }
            }
            for &(_, slot) in &core.reductions {
                contested.extend(taken.intersection(&lookaheads[slot]));
                taken.union_with(&lookaheads[slot]);
            }
            contests.extend(contested.ones().map(|it| self.cell(id, TerminalId::new(it))));
        }
        contests
    }

    /// The candidate actions of a cell, however few.
    pub fn cell(&self, state: StateId, terminal: TerminalId) -> Contest {
        let State { core, lookaheads, .. } = &self.states[state];
        let mut reductions = self.cores[*core].reductions.clone();
        reductions.retain(|&(_, slot)| lookaheads[slot].contains(terminal.index()));
        let shift = self.target(state, Symbol::Terminal(terminal));
        Contest { state, terminal, shift, reductions, withdrawn: Vec::new() }
    }

    /// Tells apart the contexts that differ in the reductions they bring to `contests`.
    /// Returns `None` past [`MAX_STATES`].
    pub fn split<'c>(&self, contests: impl Iterator<Item = &'c Contest>) -> Option<Self> {
        self.refine(&self.trace_lanes(contests))
    }

    /// Knuth's construction, which sees only these lookaheads of each kernel item.
    pub fn refine(&self, decisive: &Table<CoreId, Vec<Terminals>>) -> Option<Self> {
        let initial = |index| (CoreId::new(index), vec![self.bnf.no_terminals()]);
        let mut keys: Vec<_> = (0..self.bnf.starts().len()).map(initial).collect();
        let mut known = FxHashMap::default();
        // A core without decisive lookaheads has one state, which needs no key.
        let mut only = self.cores.map(|_, _| None);
        let is_plain = decisive.map(|_, kernel| kernel.iter().all(Terminals::is_clear));
        let mut states = Table::default();
        while let Some((id, kernel)) = keys.get_mut(states.len()) {
            let (id, core) = (*id, &self.cores[*id]);
            let mut slots = std::mem::take(kernel);
            slots.extend_from_slice(&core.spontaneous[slots.len()..]);
            spread(&core.flows, &mut slots);
            let mut add = |key| {
                keys.push(key);
                StateId::new(keys.len() - 1)
            };
            let targets = core.transitions.iter().map(|transition| {
                let target = transition.target;
                if is_plain[target] {
                    return *only[target].get_or_insert_with(|| add((target, Vec::new())));
                }
                let masks = decisive[target].iter().zip(&transition.sources);
                let kernel: Vec<_> = masks.map(|(mask, &slot)| mask & &slots[slot]).collect();
                *known.entry((target, kernel)).or_insert_with_key(|key| add(key.clone()))
            });
            let targets = targets.collect();
            states.push(State { core: id, targets, lookaheads: core.spontaneous.clone() });
            if keys.len() > MAX_STATES {
                return None;
            }
        }
        Some(Self { states, ..*self }.with_lookaheads())
    }

    /// The decisive lookaheads of each kernel item.
    fn trace_lanes<'c>(
        &self,
        contests: impl Iterator<Item = &'c Contest>,
    ) -> Table<CoreId, Vec<Terminals>> {
        let mut decisive =
            self.cores.map(|_, core| vec![self.bnf.no_terminals(); core.spontaneous.len()]);
        let mut pending = BTreeSet::new();
        for contest in contests {
            let core = self.states[contest.state].core;
            pending.insert(core);
            for &(_, slot) in contest.reductions.iter().chain(&contest.withdrawn) {
                decisive[core][slot].insert(contest.terminal.index());
            }
        }
        let mut entries = self.cores.map(|_, _| Vec::new());
        for (id, core) in self.cores.iter() {
            core.transitions.iter().for_each(|it| entries[it.target].push((id, &it.sources)));
        }
        while let Some(id) = pending.pop_last() {
            let core = &self.cores[id];
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for flow in core.flows.iter().rev() {
                    // A lane ends where every context has the lookahead.
                    let mut open = decisive[id][flow.to].clone();
                    open.difference_with(&core.spontaneous[flow.to]);
                    changed |= absorb(&mut decisive[id][flow.from], &open);
                }
            }
            let kernel = decisive[id][..core.kernel.len()].to_vec();
            for &(from, sources) in &entries[id] {
                for (set, &slot) in kernel.iter().zip(sources) {
                    if absorb(&mut decisive[from][slot], set) {
                        pending.insert(from);
                    }
                }
            }
        }
        self.cores.map(|id, core| decisive[id][..core.kernel.len()].to_vec())
    }
}
