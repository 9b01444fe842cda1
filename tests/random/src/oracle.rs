//! A naive interpreter of the equations.
//!
//! It evaluates every instance and every operand, and a read of one element of a list evaluates
//! them all, so it meets each cycle that the tree's dependency graph has.

use crate::grammar::{
    Body, Count, Equation, FOLD_START, Form, Grammar, Kind, Layer, Mode, ON_CYCLE, Occurrence,
    Recipient, Style, Term, Type,
};
use crate::tree::Tree;
use crate::value::{bit, mix, step};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many equations a tree may run. Calls that are not cached can be exponentially many.
const FUEL: usize = 30_000;

/// Why a tree has no values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// An instance needs itself, and no declaration allows it.
    Cycle,
    /// It takes too long.
    Fuel,
}

/// A node. They are numbered in preorder.
pub struct Node {
    /// Its production.
    pub production: usize,
    /// Whether it lies within a computed child.
    pub is_computed: bool,
    token: u64,
    /// The parent, its child that holds this node, and the index there.
    place: Option<(usize, usize, usize)>,
    children: Vec<Vec<usize>>,
}

/// One run of an equation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Instance {
    node: usize,
    equation: usize,
    element: usize,
    argument: u64,
}

/// A tree with the values of its attributes.
pub struct Oracle<'a> {
    grammar: &'a Grammar,
    /// The nodes of the tree.
    pub nodes: Vec<Node>,
    /// `None` while an instance is being evaluated.
    values: FxHashMap<Instance, Option<u64>>,
    /// The instances that have been read.
    log: Vec<Instance>,
    fuel: usize,
}

impl<'a> Oracle<'a> {
    /// Evaluates a tree. An inherited attribute of the root has its own index as its value.
    pub fn new(grammar: &'a Grammar, tree: &Tree) -> Result<Self, Stop> {
        let (nodes, values, log) = Default::default();
        let mut oracle = Self { grammar, nodes, values, log, fuel: FUEL };
        oracle.add(tree, None, false);
        for (index, layer) in grammar.layers.iter().enumerate() {
            let instances = oracle.instances(index);
            match layer {
                Layer::Acyclic => {}
                Layer::Fixpoint => oracle.iterate(&instances)?,
                Layer::Fallback => oracle.break_cycles(&instances)?,
            }
            instances.into_iter().try_for_each(|it| oracle.value(it).map(drop))?;
        }
        Ok(oracle)
    }

    fn add(
        &mut self,
        tree: &Tree,
        place: Option<(usize, usize, usize)>,
        is_computed: bool,
    ) -> usize {
        let (id, token, productions) = (self.nodes.len(), tree.token, &self.grammar.productions);
        // A node stands here as what it forwards to.
        let (mut production, mut is_reversed) = (tree.production, false);
        while let Some(target) = productions[production].forward {
            (production, is_reversed) = (target, !is_reversed);
        }
        let written = &productions[tree.production].children;
        let children = vec![Vec::new(); written.len()];
        self.nodes.push(Node { production, is_computed, token, place, children });
        for (index, child) in written.iter().enumerate() {
            let is_computed = is_computed || child.copy_of.is_some();
            let trees = tree.children[child.copy_of.unwrap_or(index)].iter().enumerate();
            let index = if is_reversed { written.len() - 1 - index } else { index };
            self.nodes[id].children[index] =
                trees.map(|(at, it)| self.add(it, Some((id, index, at)), is_computed)).collect();
        }
        id
    }

    fn equations(&self, node: usize) -> &'a [Equation] {
        &self.grammar.productions[self.nodes[node].production].equations
    }

    /// Elements that share an equation still lie on a cycle, or not, each by itself.
    fn is_per_element(&self, equation: &Equation) -> bool {
        let layer = self.grammar.attributes[equation.target.attribute].layer;
        equation.form == Form::PerElement || self.grammar.layers[layer] == Layer::Fallback
    }

    fn instances(&self, layer: usize) -> Vec<Instance> {
        let mut all = Vec::new();
        for node in 0..self.nodes.len() {
            for (equation, it) in self.equations(node).iter().enumerate() {
                let child = it.target.child.filter(|_| self.is_per_element(it));
                let elements = child.map_or(1, |child| self.nodes[node].children[child].len());
                if self.grammar.attributes[it.target.attribute].layer == layer {
                    all.extend((0..elements).map(|element| Instance {
                        node,
                        equation,
                        element,
                        argument: 0,
                    }));
                }
            }
        }
        all
    }

    /// Kleene iteration.
    fn iterate(&mut self, instances: &[Instance]) -> Result<(), Stop> {
        self.values.extend(instances.iter().map(|&it| (it, Some(0))));
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &instance in instances {
                let value = Some(self.run(instance)?);
                changed |= self.values.insert(instance, value) != Some(value);
            }
        }
        Ok(())
    }

    /// Settles the instances that reach themselves. What they read does not depend on their values.
    fn break_cycles(&mut self, instances: &[Instance]) -> Result<(), Stop> {
        self.values.extend(instances.iter().map(|&it| (it, Some(ON_CYCLE))));
        let mut reads = FxHashMap::default();
        for &instance in instances {
            self.log.clear();
            self.run(instance)?;
            reads.insert(instance, self.log.clone());
        }
        for instance in instances {
            let (mut reached, mut pending) = (FxHashSet::default(), vec![instance]);
            while let Some(next) = pending.pop() {
                pending
                    .extend(reads.get(next).into_iter().flatten().filter(|&it| reached.insert(it)));
            }
            if !reached.contains(instance) {
                self.values.remove(instance);
            }
        }
        Ok(())
    }

    fn value(&mut self, instance: Instance) -> Result<u64, Stop> {
        self.log.push(instance);
        if let Some(known) = self.values.get(&instance) {
            return known.ok_or(Stop::Cycle);
        }
        self.values.insert(instance, None);
        let value = self.run(instance)?;
        let target = self.equations(instance.node)[instance.equation].target;
        match self.grammar.attributes[target.attribute].mode {
            Mode::Called => self.values.remove(&instance),
            _ => self.values.insert(instance, Some(value)),
        };
        Ok(value)
    }

    /// An attribute of a node.
    pub fn attribute(&mut self, node: usize, attribute: usize, argument: u64) -> Result<u64, Stop> {
        let it = &self.grammar.attributes[attribute];
        match self.nodes[node].place {
            _ if it.kind == Kind::Collection => Ok(mix(0, self.items(node, attribute)?)),
            _ if !it.is_inherited() => {
                self.defined(node, Occurrence { child: None, attribute }, 0, argument)
            }
            None if matches!(it.ty, Type::Link(_)) => Ok(0),
            None => Ok(attribute as u64),
            Some((parent, child, at)) if it.kind == Kind::ChainIn && at > 0 => {
                self.attribute(self.nodes[parent].children[child][at - 1], attribute + 1, 0)
            }
            Some((parent, child, at)) => {
                self.defined(parent, Occurrence { child: Some(child), attribute }, at, argument)
            }
        }
    }

    fn defined(
        &mut self,
        node: usize,
        target: Occurrence,
        at: usize,
        argument: u64,
    ) -> Result<u64, Stop> {
        let equations = self.equations(node);
        let equation = equations.iter().position(|it| it.target == target).expect("it is defined");
        let element = if self.is_per_element(&equations[equation]) { at } else { 0 };
        self.value(Instance { node, equation, element, argument })
    }

    /// The items of a node's collection, or the root's conditions, in order.
    pub fn items(&mut self, node: usize, collection: usize) -> Result<Vec<u64>, Stop> {
        let (top, mut items) = (if self.nodes[node].is_computed { node } else { 0 }, Vec::new());
        self.gather(top, top, (node, collection), &mut items)?;
        Ok(items)
    }

    /// Adds what the subtree at `node` contributes to a collection of `target`.
    fn gather(
        &mut self,
        node: usize,
        nearest: usize,
        (target, collection): (usize, usize),
        items: &mut Vec<u64>,
    ) -> Result<(), Stop> {
        let attribute = &self.grammar.attributes[collection];
        let production = &self.grammar.productions[self.nodes[node].production];
        let collects =
            attribute.kind == Kind::Collection && attribute.sorts.contains(&production.sort);
        let nearest = if collects { node } else { nearest };
        for position in [None].into_iter().chain((0..production.children.len()).map(Some)) {
            if let Some(child) = position.filter(|&it| production.children[it].copy_of.is_none()) {
                for below in self.nodes[node].children[child].clone() {
                    self.gather(below, nearest, (target, collection), items)?;
                }
            }
            for (equation, it) in production.equations.iter().enumerate() {
                if let Form::Statement { after, guarded, to } = it.form
                    && (it.target.attribute, after) == (collection, position)
                    && match to {
                        Recipient::Nearest => nearest == target,
                        _ if self.nodes[node].is_computed => false,
                        Recipient::Named(None) => node == target,
                        Recipient::Named(Some(it)) => {
                            self.nodes[node].children[it].contains(&target)
                        }
                        Recipient::Linked => self.attribute(node, 0, 0)? == 1 + target as u64,
                    }
                {
                    let item = self.value(Instance { node, equation, element: 0, argument: 0 })?;
                    items.extend((!guarded || item & 1 == 0).then_some(item));
                }
            }
        }
        Ok(())
    }

    /// The values of an occurrence: one for each node, or one for an end of a thread.
    fn read(&mut self, node: usize, it: Occurrence, argument: u64) -> Result<Vec<u64>, Stop> {
        let Some(child) = it.child else {
            return Ok(vec![self.attribute(node, it.attribute, argument)?]);
        };
        let kind = self.grammar.attributes[it.attribute].kind;
        if kind == Kind::ChainIn {
            return Ok(vec![self.defined(node, it, 0, 0)?]);
        }
        let nodes = self.nodes[node].children[child].clone();
        let values = nodes.into_iter().map(|below| self.attribute(below, it.attribute, argument));
        let values = values.collect::<Result<Vec<_>, _>>()?;
        if kind == Kind::ChainOut && self.count(node, it) != Count::One {
            let start =
                self.defined(node, Occurrence { attribute: it.attribute - 1, ..it }, 0, 0)?;
            return Ok(vec![values.last().copied().unwrap_or(start)]);
        }
        Ok(values)
    }

    fn count(&self, node: usize, it: Occurrence) -> Count {
        let children = &self.grammar.productions[self.nodes[node].production].children;
        it.child.map_or(Count::One, |child| children[child].count)
    }

    fn run(&mut self, at: Instance) -> Result<u64, Stop> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stop::Fuel)?;
        Ok(match &self.equations(at.node)[at.equation].body {
            Body::Copy(source) => self.read(at.node, *source, at.argument)?[0],
            Body::Fold(operands) => operands.iter().try_fold(FOLD_START, |all, &operand| {
                Ok(mix(all, self.read(at.node, operand, 0)?))
            })?,
            Body::Mix(salt, terms) => self.mix(at, *salt, terms)?,
            Body::Update(source, terms) => {
                step(self.read(at.node, *source, 0)?[0], self.mix(at, 0, terms)?)
            }
            Body::Union(salt, terms, sets) => {
                let own = bit(self.mix(at, *salt, terms)?);
                sets.iter().try_fold(own, |all, set| Ok(all | self.term(at, set, true)?))?
            }
            Body::Link(child) => {
                1 + child.map_or(at.node, |it| self.nodes[at.node].children[it][0]) as u64
            }
        })
    }

    fn mix(&mut self, at: Instance, salt: u64, terms: &[Term]) -> Result<u64, Stop> {
        terms.iter().try_fold(salt, |all, term| Ok(step(all, self.term(at, term, false)?)))
    }

    fn term(&mut self, at: Instance, term: &Term, is_set: bool) -> Result<u64, Stop> {
        let grammar = self.grammar;
        let argument = |id: usize| match grammar.attributes[id].is_called() {
            true => (at.argument + id as u64) % 3,
            false => 0,
        };
        Ok(match *term {
            Term::Token => self.nodes[at.node].token,
            Term::Index => at.element as u64,
            Term::Parameter => at.argument,
            Term::Remote { link, attribute } => match self.attribute(at.node, link, 0)? {
                0 => 0,
                node => self.attribute(node as usize - 1, attribute, argument(attribute))?,
            },
            Term::Choice(ref terms) => {
                let [test, even, odd] = terms.each_ref().map(|it| self.term(at, it, false));
                [even?, odd?][(test? & 1) as usize]
            }
            // Only the element's own value is computed where that decides the result.
            Term::Read(
                Occurrence { child: Some(child), attribute },
                Style::Element | Style::ElementClone,
            ) if grammar.attributes[attribute].mode != Mode::Eager => {
                let element = self.nodes[at.node].children[child][at.element];
                self.attribute(element, attribute, argument(attribute))?
            }
            Term::Read(it, style) => {
                let values = self.read(at.node, it, argument(it.attribute))?;
                let is_end =
                    matches!(grammar.attributes[it.attribute].kind, Kind::ChainIn | Kind::ChainOut);
                match style {
                    Style::Element | Style::ElementClone => values[at.element],
                    _ if is_set || is_end || self.count(at.node, it) != Count::Many => {
                        values.into_iter().fold(0, |all, value| all | value)
                    }
                    _ => mix(values.len() as u64, values),
                }
            }
        })
    }
}
