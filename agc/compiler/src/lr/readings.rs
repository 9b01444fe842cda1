//! Writes the two readings of a conflict as text.

use super::bnf::{Bnf, Effect, Item, Nonterminal, RuleId, Source, TerminalId};
use super::conflict::Side;
use super::example::{Layer, Reading};
use super::lexemes::Samples;
use super::names;
use crate::mistake::visible;
use crate::model::Syntax;

pub struct Writer<'a> {
    pub syntax: &'a Syntax,
    pub bnf: &'a Bnf,
    pub samples: &'a Samples,
}

impl Writer<'_> {
    pub fn sides(&self, items: [Item; 2], readings: &[Reading; 2]) -> [Side; 2] {
        let [first, second] = readings;
        let same = first.iter().zip(second).take_while(|(a, b)| a == b).count();
        // Each side starts with a node or a bracket, if there is one.
        let starts_sort = |reading: &Reading, index: usize| {
            reading.get(index).is_some_and(|layer| {
                matches!(
                    self.bnf.nonterminals[self.bnf.rules[layer.rule].left],
                    Nonterminal::Sort(_)
                )
            })
        };
        let shared = (0..=same)
            .rfind(|&index| readings.iter().all(|it| starts_sort(it, index)))
            .unwrap_or(0);
        let mut trees = readings.each_ref().map(|reading| self.tree(&reading[shared..]));
        if trees[0] == trees[1] {
            for (tree, reading) in trees.iter_mut().zip(readings) {
                *tree +=
                    &reading.get(same).map_or(String::new(), |layer| self.children(layer.rule));
            }
        }
        [0, 1].map(|side| {
            let (rule, reading) = (&self.bnf.rules[items[side].rule], &readings[side]);
            let before = reading.iter().flat_map(|layer| &layer.before);
            Side {
                production: rule.production(),
                place: rule.place,
                name: names::rule_name(self.syntax, self.bnf, rule),
                text: self.words(before.chain(reading.iter().rev().flat_map(|layer| &layer.after))),
                tree: trees[side].clone(),
            }
        })
    }

    /// Tells apart two expansions of one production.
    fn children(&self, rule: RuleId) -> String {
        let Effect::Node(production, sources) = &self.bnf.rules[rule].effect else {
            return String::new();
        };
        let children = self.syntax.productions[*production].children.values().zip(sources);
        let absent = children.filter(|(_, source)| matches!(source, Source::Absent(_)));
        absent.map(|(child, _)| format!(", without `{}`", child.name)).collect()
    }

    fn tree(&self, layers: &[Layer]) -> String {
        layers.iter().rev().fold(String::new(), |inner, layer| {
            let mut parts = vec![self.words(&layer.before), inner, self.words(&layer.after)];
            parts.retain(|part| !part.is_empty());
            match self.bnf.rules[layer.rule].production() {
                Some(id) => {
                    let production = &self.syntax.productions[id];
                    let sort = &self.syntax.sorts[production.sort].name;
                    format!("{}⟨{}⟩", production.name.as_ref().unwrap_or(sort), parts.join(" "))
                }
                None => parts.join(" "),
            }
        })
    }

    pub fn words<'t>(&self, terminals: impl IntoIterator<Item = &'t TerminalId>) -> String {
        let words = terminals.into_iter().map(|&terminal| &self.samples[terminal]);
        let words = words.filter(|word| !word.is_empty()).map(|word| visible(word));
        words.collect::<Vec<_>>().join(" ")
    }
}
