//! Builds trees bottom-up, one for each relation that matters, until they close a cycle.
//!
//! A tree that needs more can only close more cycles, so one that needs no more than an earlier
//! tree is dropped.

use super::budget::{Budget, Spent};
use super::graph::Member;
use super::involved::Involved;
use super::strong::Tangle;
use super::trace::Instance;
use super::trees::{Relation, Size, Tree, TreeId, Trees};
use crate::ids::{Table, ids};
use crate::model::{Count, Direction, Occurrence, ProductionId, SortId};
use std::collections::BTreeMap;

/// What it costs to make a tree, apart from its graph. This bounds the memory too.
const STEPS_PER_TREE: usize = 60;

ids! {
    /// The trees found for a sort, or for a list or option in a production.
    PoolId;
    /// A way to combine trees.
    RuleId;
}

/// Which tree is tried next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// The one with most needs, which reaches a verdict soonest.
    Fullest,
    /// The smallest, which finds the shortest example: Knuth's form of Dijkstra's algorithm.
    Smallest,
}

/// A tangle, and the best node so far in which it has a cycle.
pub type Goal<'a> = (&'a Tangle, Option<TreeId>);

struct Pool {
    trees: Vec<TreeId>,
    /// The rules that take from it, each with the position where it does.
    uses: Vec<(RuleId, usize)>,
}

#[derive(Clone)]
struct Rule {
    inputs: Vec<PoolId>,
    action: Action,
}

#[derive(Clone, Copy)]
enum Action {
    Build(ProductionId, PoolId),
    /// Lengthens the member with this index.
    Append(ProductionId, usize, PoolId),
    /// Looks for the cycle of the goal with this index.
    Check(usize),
}

pub struct Search<'s, 'a, 't> {
    trees: &'s mut Trees<'a>,
    involved: &'s Involved,
    order: Order,
    goals: &'s mut [Goal<'t>],
    budget: &'s mut Budget,
    pools: Table<PoolId, Pool>,
    sort_pools: BTreeMap<SortId, PoolId>,
    rules: Table<RuleId, Rule>,
    /// By priority, then in the order in which they were made.
    queue: BTreeMap<(usize, Size, usize), (PoolId, Tree)>,
    made: usize,
}

impl<'s, 'a, 't> Search<'s, 'a, 't> {
    /// Gives each goal a node that has its cycle, if there is one.
    pub fn run(
        trees: &'s mut Trees<'a>,
        involved: &'s Involved,
        order: Order,
        goals: &'s mut [Goal<'t>],
        budget: &'s mut Budget,
    ) -> Result<(), Spent> {
        let (pools, sort_pools, rules, queue) = Default::default();
        let mut search = Self {
            trees,
            involved,
            order,
            goals,
            budget,
            pools,
            sort_pools,
            rules,
            queue,
            made: 0,
        };
        search.add_rules();
        for rule in search.rules.ids() {
            search.combine(rule, None)?;
        }
        while let Some((_, (pool, tree))) = search.queue.pop_first() {
            if (0..search.goals.len()).all(|goal| search.is_settled(goal, tree.size)) {
                break;
            }
            if !search.is_covered(pool, &tree)? {
                search.admit(pool, tree)?;
            }
        }
        Ok(())
    }

    fn add_rules(&mut self) {
        for &sort in &self.involved.sorts {
            let pool = self.add_pool(self.trees.smallest(sort));
            self.sort_pools.insert(sort, pool);
        }
        for goal in 0..self.goals.len() {
            let inputs = self.add_members(self.goals[goal].0.production);
            self.add_rule(inputs, Action::Check(goal));
        }
        for &sort in &self.involved.sorts {
            for &production in &self.trees.grammar.syntax.sorts[sort].productions {
                let inputs = self.add_members(production);
                self.add_rule(inputs, Action::Build(production, self.sort_pools[&sort]));
            }
        }
    }

    /// A pool for each member of `production`.
    fn add_members(&mut self, production: ProductionId) -> Vec<PoolId> {
        let members = &self.trees.grammar.graphs[production].members;
        let smallest = self.trees.smallest_members(production);
        let pools = members.iter().zip(smallest).enumerate().map(|(index, (member, smallest))| {
            if !self.involved.members.contains(&(production, index)) {
                return self.add_pool(smallest);
            }
            let nodes = self.sort_pools[&member.sort];
            if !member.may_be_empty() {
                return nodes;
            }
            let lists = self.add_pool(smallest);
            let fronts = if member.count == Count::Many { lists } else { self.add_pool(smallest) };
            self.add_rule(vec![fronts, nodes], Action::Append(production, index, lists));
            lists
        });
        pools.collect()
    }

    fn add_pool(&mut self, first: TreeId) -> PoolId {
        self.pools.push(Pool { trees: vec![first], uses: Vec::new() })
    }

    fn add_rule(&mut self, inputs: Vec<PoolId>, action: Action) {
        let rule = self.rules.push(Rule { inputs: inputs.clone(), action });
        for (position, pool) in inputs.into_iter().enumerate() {
            self.pools[pool].uses.push((rule, position));
        }
    }

    /// Whether a node of this size would be of no use to a goal.
    fn is_settled(&self, goal: usize, size: Size) -> bool {
        let is_enough = |best| self.order == Order::Fullest || self.trees[best].size <= size;
        self.goals[goal].1.is_some_and(is_enough)
    }

    /// Whether a tree of the pool, all of which came earlier, needs all that `tree` does.
    fn is_covered(&mut self, pool: PoolId, tree: &Tree) -> Result<bool, Spent> {
        let earlier = &self.pools[pool].trees;
        self.budget.spend(earlier.len() * (1 + tree.relation.len() / 4))?;
        let mut earlier = earlier.iter().filter(|&&it| it != self.trees.empty);
        Ok(earlier.any(|&it| is_subset(&tree.relation, &self.trees[it].relation)))
    }

    fn admit(&mut self, pool: PoolId, tree: Tree) -> Result<(), Spent> {
        if self.order == Order::Fullest {
            let trees = &*self.trees;
            self.pools[pool].trees.retain(|&it| !is_subset(&trees[it].relation, &tree.relation));
        }
        let tree = self.trees.add(tree);
        self.pools[pool].trees.push(tree);
        for (rule, position) in self.pools[pool].uses.clone() {
            self.combine(rule, Some((position, tree)))?;
        }
        Ok(())
    }

    /// Applies a rule to all choices of its inputs, or to those that first have a new tree at a
    /// position.
    fn combine(&mut self, rule: RuleId, new: Option<(usize, TreeId)>) -> Result<(), Spent> {
        let Rule { inputs, action } = self.rules[rule].clone();
        let mut choices: Vec<_> = inputs.iter().map(|&it| self.pools[it].trees.clone()).collect();
        if let Some((position, tree)) = new {
            choices[..position].iter_mut().for_each(|trees| trees.retain(|&it| it != tree));
            choices[position] = vec![tree];
        }
        if choices.iter().any(Vec::is_empty) {
            return Ok(());
        }
        let mut digits = vec![0; choices.len()];
        loop {
            self.budget.spend(STEPS_PER_TREE + choices.len() * choices.len())?;
            self.apply(
                action,
                choices.iter().zip(&digits).map(|(it, &digit)| it[digit]).collect(),
            )?;
            let Some(carry) = (0..digits.len()).find(|&at| digits[at] + 1 < choices[at].len())
            else {
                return Ok(());
            };
            digits[..carry].fill(0);
            digits[carry] += 1;
        }
    }

    fn apply(&mut self, action: Action, inputs: Vec<TreeId>) -> Result<(), Spent> {
        let (pool, tree) = match action {
            Action::Build(production, pool) => {
                let relation = self.relation_of_node(production, &inputs)?;
                (pool, Tree { relation, ..self.trees.node(production, inputs) })
            }
            Action::Append(production, member, pool) => {
                let member = &self.trees.grammar.graphs[production].members[member];
                let (front, last) = (inputs[0], inputs[1]);
                let relation = lengthened(member, &self.trees[front], &self.trees[last]);
                self.budget.spend(relation.len())?;
                (
                    pool,
                    Tree { relation, ..self.trees.append(production, member.owner, front, last) },
                )
            }
            Action::Check(goal) => return self.check(goal, inputs),
        };
        if !self.is_covered(pool, &tree)? {
            let lack =
                if self.order == Order::Fullest { usize::MAX - tree.relation.len() } else { 0 };
            self.made += 1;
            self.queue.insert((lack, tree.size, self.made), (pool, tree));
        }
        Ok(())
    }

    fn check(&mut self, goal: usize, members: Vec<TreeId>) -> Result<(), Spent> {
        let tangle = self.goals[goal].0;
        let node = self.trees.node(tangle.production, members.clone());
        if self.is_settled(goal, node.size) {
            return Ok(());
        }
        let mut instance = Instance::new(self.trees, tangle.production, &members);
        let has_cycle = instance.cycle(&tangle.vertices).is_some();
        let steps = instance.steps;
        if has_cycle {
            self.goals[goal].1 = Some(self.trees.add(node));
        }
        self.budget.spend(steps)
    }

    fn relation_of_node(
        &mut self,
        id: ProductionId,
        members: &[TreeId],
    ) -> Result<Relation, Spent> {
        let grammar = self.trees.grammar;
        let (graph, sort) = (&grammar.graphs[id], grammar.syntax.productions[id].sort);
        let mut instance = Instance::new(self.trees, id, members);
        let mut relation = Relation::new();
        let slots = grammar.semantics.sort_slots[sort].iter();
        for &slot in slots.filter(|slot| self.involved.slots.contains(slot)) {
            if grammar.semantics.attribute(slot).direction == Direction::Synthesized {
                let reached = instance.reach(graph.vertex(Occurrence::parent(slot)));
                let inherited = reached.into_iter().filter(|it| it.index() < graph.inherited());
                relation.extend(inherited.map(|vertex| (slot, graph.direct[vertex].slot)));
            }
        }
        relation.retain(|(_, needed)| self.involved.slots.contains(needed));
        relation.sort();
        self.budget.spend(instance.steps + grammar.semantics.sort_slots[sort].len())?;
        Ok(relation)
    }
}

/// The relation of the list `front` with the node `last` after it.
fn lengthened(member: &Member, front: &Tree, last: &Tree) -> Relation {
    let mut relation = last.relation.clone();
    relation.extend(member.threads.iter().map(|thread| (thread.output, thread.input)));
    for thread in &member.threads {
        for &(slot, _) in last.relation.iter().filter(|(_, needed)| *needed == thread.input) {
            let carried = front.relation.iter().filter(|(output, _)| *output == thread.output);
            relation.extend(carried.map(|&(_, needed)| (slot, needed)));
        }
    }
    relation.extend(&front.relation);
    relation.sort();
    relation.dedup();
    relation
}

fn is_subset(small: &Relation, large: &Relation) -> bool {
    let mut rest = large.iter();
    small.len() <= large.len()
        && small.iter().all(|pair| rest.find(|other| *other >= pair) == Some(pair))
}
