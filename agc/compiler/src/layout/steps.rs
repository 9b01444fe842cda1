//! From the elements of a production to the steps that write it.

use super::defaults::Defaults;
use super::groups;
use super::plan::Step;
use super::rigid::Rigid;
use crate::ids::Table;
use crate::lr::{Edge, Edges, End};
use crate::model::{
    ChildId, Count, Element, Hint, LiteralId, Neighbour, ProductionId, SortId, Syntax,
};
use rustc_hash::FxHashMap;

pub struct Builder<'a> {
    syntax: &'a Syntax,
    edges: Edges,
    rigid: Rigid,
    pub words: Table<LiteralId, String>,
    ids: FxHashMap<String, LiteralId>,
    pub used: Vec<Edge>,
    chains: Vec<(Option<usize>, Option<usize>)>,
}

impl<'a> Builder<'a> {
    pub fn new(syntax: &'a Syntax, edges: Edges) -> Self {
        let words = syntax.literals.map(|_, literal| literal.text.clone());
        let ids = words.iter().map(|(id, text)| (text.clone(), id)).collect();
        Self {
            syntax,
            edges,
            rigid: Rigid::new(syntax),
            words,
            ids,
            used: Vec::new(),
            chains: Vec::new(),
        }
    }

    pub fn production(&mut self, id: ProductionId) -> Vec<Step> {
        let Some(elements) = &self.syntax.productions[id].elements else { return self.term(id) };
        let steps = self.sequence(id, elements);
        let defaults = Defaults { syntax: self.syntax, words: &self.words, rigid: &self.rigid };
        let mut steps = defaults.with_spares(elements, defaults.fill(id, steps));
        groups::mark(&self.syntax.productions[id], &mut steps, &mut self.chains);
        let mark = self.syntax.productions[id].is_abstract.then_some(Step::Abstract);
        mark.into_iter().chain(self.with_edges(id, steps)).collect()
    }

    /// They show a reader what is meant, where a sort declares none.
    pub fn round_brackets(&mut self) -> [Vec<Step>; 2] {
        let glue = || Step::Hint(Hint::Glue);
        [vec![self.word("("), glue()], vec![glue(), self.word(")")]]
    }

    pub fn bracket(&self, sort: SortId, written: &[Element]) -> [Vec<Step>; 2] {
        let steps = written.iter().map(|element| match *element {
            Element::Literal(literal) => Step::Word(literal),
            Element::Hint(hint) => Step::Hint(hint),
            Element::Child(child) => Step::Child(child, Neighbour::Sort(sort)),
            _ => unreachable!("a bracket has no options or lists"),
        });
        let steps = Defaults { syntax: self.syntax, words: &self.words, rigid: &self.rigid }
            .bracket(steps.collect());
        let mut sides = steps.split(|step| matches!(step, Step::Child(..))).map(<[_]>::to_vec);
        [(); 2].map(|()| sides.next().expect("a bracket is around one node"))
    }

    fn word(&mut self, text: &str) -> Step {
        let words = &mut self.words;
        Step::Word(*self.ids.entry(text.to_owned()).or_insert_with(|| words.push(text.to_owned())))
    }

    /// An optional part without children leaves no trace in the tree, so it has no step yet.
    fn sequence(&self, id: ProductionId, elements: &[Element]) -> Vec<Step> {
        let production = &self.syntax.productions[id];
        let mut steps = Vec::new();
        for element in elements {
            match element {
                Element::Literal(literal) => steps.push(Step::Word(*literal)),
                Element::Hint(hint) => steps.push(Step::Hint(*hint)),
                Element::Child(child) => steps.push(Step::Child(*child, production.symbol(*child))),
                Element::Optional(inner) => {
                    let inner = self.sequence(id, inner);
                    let first = inner.iter().find_map(children).map(|it| it.0);
                    if let (Some(first), Some((_, last))) =
                        (first, inner.iter().rev().find_map(children))
                    {
                        steps.push(Step::Optional { first, last, steps: inner });
                    }
                }
                Element::List(list) => {
                    let (item, between) =
                        (self.sequence(id, &list.item), self.sequence(id, &list.between));
                    steps.extend(list.at_least_one.then_some(Step::Filled(list.child)));
                    steps.push(Step::List { child: list.child, item, between });
                }
            }
        }
        steps
    }

    fn with_edges(&mut self, id: ProductionId, steps: Vec<Step>) -> Vec<Step> {
        let mut all = Vec::new();
        for mut step in steps {
            let end = match &mut step {
                Step::Word(literal) => Some(End::Literal(*literal)),
                Step::Child(child, _) => Some(End::Child(*child)),
                Step::Optional { steps, .. } => {
                    *steps = self.with_edges(id, std::mem::take(steps));
                    None
                }
                Step::List { child, item, .. } => {
                    item.extend(self.edge(id, End::Child(*child)));
                    None
                }
                _ => None,
            };
            all.push(step);
            all.extend(end.and_then(|end| self.edge(id, end)));
        }
        all
    }

    fn edge(&mut self, id: ProductionId, end: End) -> Option<Step> {
        let edge = self.edges.get(&(id, end))?;
        Some(Step::Edge(self.used.iter().position(|it| it == edge).unwrap_or_else(|| {
            self.used.push(edge.clone());
            self.used.len() - 1
        })))
    }

    /// `Name(child, [item, item])`, where an option is a list of at most one.
    fn term(&mut self, id: ProductionId) -> Vec<Step> {
        let production = &self.syntax.productions[id];
        let name = production.name.as_ref().unwrap_or(&self.syntax.sorts[production.sort].name);
        let mut steps = vec![Step::Abstract, self.word(name)];
        if production.children.is_empty() {
            return steps;
        }
        let [glue, soft, group, end] =
            [Hint::Glue, Hint::Soft, Hint::Group, Hint::EndGroup].map(Step::Hint);
        let comma = [glue.clone(), self.word(","), soft];
        steps.extend([glue.clone(), self.word("("), glue.clone(), group.clone()]);
        for (position, (child, it)) in production.children.iter().enumerate() {
            steps.extend(comma.iter().filter(|_| position > 0).cloned());
            let item = vec![Step::Child(child, production.symbol(child))];
            let items = match it.count {
                Count::One => {
                    steps.extend(item);
                    continue;
                }
                Count::Optional => Step::Optional { first: child, last: child, steps: item },
                Count::Many => Step::List { child, item, between: comma.to_vec() },
            };
            steps.extend([self.word("["), glue.clone(), group.clone(), items, end.clone()]);
            steps.extend([glue.clone(), self.word("]")]);
        }
        steps.extend([end, glue, self.word(")")]);
        steps
    }
}

/// The first and the last child in a step.
fn children(step: &Step) -> Option<(ChildId, ChildId)> {
    match *step {
        Step::Child(child, _) | Step::List { child, .. } => Some((child, child)),
        Step::Optional { first, last, .. } => Some((first, last)),
        _ => None,
    }
}
