//! Keeps a grammar non-circular while its equations are drawn.
//!
//! Each sort gets one or two *contracts*, which say what a synthesized attribute may need. A
//! production keeps one contract of its sort and has no cycle, whichever contracts its children
//! keep. With two contracts a grammar can be non-circular without being strongly so.

use super::{Count, Grammar, Kind, Occurrence, Production, Random, Type};

/// Pairs of a synthesized attribute and an inherited one that it may need.
type Contract = Vec<(usize, usize)>;

/// The contracts of each sort.
pub fn contracts(grammar: &Grammar, random: &mut Random) -> Vec<Vec<Contract>> {
    let ids = 0..grammar.attributes.len();
    let is_inherited = |&id: &usize| grammar.attributes[id].is_inherited();
    let (inherited, synthesized): (Vec<_>, Vec<_>) = ids.partition(is_inherited);
    let pairs = synthesized.iter().flat_map(|&syn| inherited.iter().map(move |&inh| (syn, inh)));
    let is_sure = |(syn, inh): (usize, usize)| {
        matches!(grammar.attributes[inh].ty, Type::Link(_))
            || grammar.attributes[syn].kind == Kind::Conditions
            || grammar.attributes[syn].kind == Kind::ChainOut && inh + 1 == syn
    };
    let rank = |all: &[usize], id| all.partition_point(|&it| it < id) % 2;
    let style = random.below(5);
    let mut draw = || {
        let mut contracts = vec![Contract::new(); if style < 2 { 1 } else { 2 }];
        for pair in pairs.clone() {
            let keeper = match style {
                // Leaves room for one visit after another.
                0 => usize::from(pair.1 > pair.0),
                1 => random.below(3),
                // Each of two contracts ties the attributes of its own parity.
                _ if rank(&synthesized, pair.0) == rank(&inherited, pair.1) => {
                    rank(&inherited, pair.1)
                }
                _ if style == 2 => 2,
                _ => random.below(8),
            };
            for (index, contract) in contracts.iter_mut().enumerate() {
                contract.extend((index == keeper || is_sure(pair)).then_some(pair));
            }
        }
        contracts
    };
    let shared = draw();
    let all: Vec<_> = (0..grammar.sorts).map(|_| draw()).collect();
    all.into_iter().map(|own| if random.chance(70) { shared.clone() } else { own }).collect()
}

/// What the occurrences of a production need so far.
#[derive(Clone)]
pub struct Order {
    /// The occurrences that each node has room for.
    width: usize,
    /// For each choice of the children's contracts, what each occurrence reaches.
    cases: Vec<Vec<u128>>,
    /// For each occurrence, what it must not reach, apart from itself.
    forbidden: Vec<u128>,
    /// The first attribute that is a local of this production.
    first_local: usize,
    /// Whether sorts have two contracts.
    pub has_choices: bool,
}

/// The most locals that a production may have.
pub const LOCALS: usize = 3;

impl Order {
    pub fn new(
        grammar: &Grammar,
        production: &Production,
        contracts: &[Vec<Contract>],
        random: &mut Random,
    ) -> Self {
        let declared = grammar.attributes.iter().take_while(|it| it.kind != Kind::Local).count();
        let width = declared + LOCALS;
        let size = width * (production.children.len() + 1);
        let mut order = Self {
            width,
            cases: vec![vec![0; size]],
            forbidden: vec![0; size],
            first_local: grammar.attributes.len(),
            has_choices: contracts[0].len() > 1,
        };
        let own = &contracts[production.sort];
        let own = &own[random.below(own.len())];
        let is_inherited = |&id: &usize| grammar.attributes[id].is_inherited();
        for syn in (0..declared).filter(|id| !is_inherited(id)) {
            for inh in (0..declared).filter(is_inherited) {
                // Nothing above a root that is never a child can close a cycle.
                let is_child =
                    |it: &Production| it.children.iter().any(|it| it.sort == production.sort);
                let is_bound =
                    grammar.productions.iter().any(is_child) && !own.contains(&(syn, inh));
                order.forbidden[syn] |= u128::from(is_bound) << inh;
            }
        }
        for (index, child) in production.children.iter().enumerate() {
            let mut choices = contracts[child.sort].clone();
            if child.count == Count::Many {
                choices = vec![threaded(grammar, choices.concat())];
            }
            let base = (index + 1) * width;
            let cases = order.cases.iter().flat_map(|case| {
                choices.iter().map(move |contract| {
                    let mut case = case.clone();
                    contract.iter().for_each(|&(syn, inh)| case[base + syn] |= 1 << (base + inh));
                    case
                })
            });
            order.cases = cases.collect();
        }
        order
    }

    /// Whether the read may use the parent's contract, or closes a cycle when the children's
    /// contracts are merged. It takes both kinds to fail the strong test.
    pub fn is_telling(&self, target: Occurrence, read: Occurrence) -> bool {
        let (from, to) = (self.index(read), self.index(target));
        if target.child.is_none() {
            return read.child.is_none() && self.forbidden[to] != 0;
        }
        let (mut reached, mut before) = (1u128 << from, 0);
        while std::mem::replace(&mut before, reached) != reached {
            for index in (0..self.forbidden.len()).filter(|index| before >> index & 1 == 1) {
                reached = self.cases.iter().fold(reached, |all, case| all | case[index]);
            }
        }
        reached >> to & 1 == 1
    }

    fn index(&self, it: Occurrence) -> usize {
        let local = it.attribute.checked_sub(self.first_local);
        let column = local.map_or(it.attribute, |local| self.width - LOCALS + local);
        it.child.map_or(0, |child| child + 1) * self.width + column
    }

    /// Lets `target` need all of `reads`, unless that closes a cycle or breaks the contract.
    pub fn admit(&mut self, target: Occurrence, reads: &[Occurrence]) -> bool {
        let target = self.index(target);
        let mut cases = self.cases.clone();
        for case in &mut cases {
            let reads = reads.iter().map(|&read| self.index(read));
            let gained = reads.fold(0, |all, read| all | case[read] | 1 << read);
            for (index, reached) in case.iter_mut().enumerate() {
                if index == target || *reached >> target & 1 == 1 {
                    *reached |= gained;
                    if *reached & (self.forbidden[index] | 1 << index) != 0 {
                        return false;
                    }
                }
            }
        }
        self.cases = cases;
        true
    }
}

/// Adds what an element needs through the elements before it.
fn threaded(grammar: &Grammar, mut contract: Contract) -> Contract {
    let mut next = 0;
    while let Some(&(syn, inh)) = contract.get(next) {
        next += 1;
        if grammar.attributes[inh].kind == Kind::ChainIn {
            let carried = contract.clone().into_iter().filter(|it| it.0 == inh + 1);
            for (_, needed) in carried {
                if !contract.contains(&(syn, needed)) {
                    contract.push((syn, needed));
                }
            }
        }
    }
    contract
}
