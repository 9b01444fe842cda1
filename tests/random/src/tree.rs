//! Trees of a random grammar: drawn, listed, written and read.

use crate::grammar::{Count, Grammar, Random};

/// A node, without computed children.
#[derive(Clone, Debug)]
pub struct Tree {
    /// Its production.
    pub production: usize,
    /// The value of its token, if it has one.
    pub token: u64,
    /// The nodes of each child.
    pub children: Vec<Vec<Tree>>,
}

fn productions(grammar: &Grammar, sort: usize) -> Vec<usize> {
    (0..grammar.productions.len()).filter(|&id| grammar.productions[id].sort == sort).collect()
}

/// The sort and count of each child that the text has.
fn children(grammar: &Grammar, production: usize) -> impl Iterator<Item = (usize, Count)> {
    let children = grammar.productions[production].children.iter();
    children.filter(|it| it.copy_of.is_none()).map(|it| (it.sort, it.count))
}

impl Tree {
    /// A tree that is as small as can be below `depth`.
    pub fn random(grammar: &Grammar, random: &mut Random, sort: usize, depth: usize) -> Self {
        let choices = productions(grammar, sort);
        let production = if depth == 0 { choices[0] } else { random.pick(&choices) };
        let children = children(grammar, production).map(|(sort, count)| {
            let length = match count {
                Count::One => 1,
                _ if depth == 0 => 0,
                Count::Optional => usize::from(random.chance(70)),
                Count::Many => random.below(4),
            };
            (0..length)
                .map(|_| Self::random(grammar, random, sort, depth.saturating_sub(1)))
                .collect()
        });
        Self { production, children: children.collect(), token: random.below(100) as u64 }
    }

    /// Its text, with a space between tokens.
    pub fn text(&self, grammar: &Grammar) -> String {
        let mut words = vec![format!("p{}", self.production)];
        words
            .extend(grammar.productions[self.production].has_token.then(|| self.token.to_string()));
        for ((_, count), nodes) in children(grammar, self.production).zip(&self.children) {
            words.extend(nodes.iter().map(|node| node.text(grammar)));
            words.extend((count != Count::One).then(|| ";".into()));
        }
        words.join(" ")
    }

    /// The program with this text, if it is one.
    pub fn parse(grammar: &Grammar, text: &str) -> Option<Self> {
        let mut words = text.split(' ').rev().collect();
        Self::read(grammar, 0, &mut words).filter(|_| words.is_empty())
    }

    fn read(grammar: &Grammar, sort: usize, words: &mut Vec<&str>) -> Option<Self> {
        let production: usize = words.pop()?.strip_prefix('p')?.parse().ok()?;
        let has_token = grammar.productions.get(production).filter(|it| it.sort == sort)?.has_token;
        let token = if has_token { words.pop()?.parse().ok()? } else { 0 };
        let children = children(grammar, production).map(|(sort, count)| {
            if count == Count::One {
                return Some(vec![Self::read(grammar, sort, words)?]);
            }
            let mut nodes = Vec::new();
            while words.pop_if(|word| *word == ";").is_none() {
                nodes.push(Self::read(grammar, sort, words)?);
            }
            (count == Count::Many || nodes.len() < 2).then_some(nodes)
        });
        Some(Self { production, token, children: children.collect::<Option<_>>()? })
    }

    /// All trees of a sort that have at most `room` tokens, each with the room that it leaves.
    pub fn all(grammar: &Grammar, sort: usize, room: usize) -> Vec<(Self, usize)> {
        let mut all = Vec::new();
        for production in productions(grammar, sort) {
            let ends = children(grammar, production).filter(|it| it.1 != Count::One).count();
            let own = 1 + usize::from(grammar.productions[production].has_token) + ends;
            let Some(room) = room.checked_sub(own) else { continue };
            let mut trees = vec![(Self { production, token: 0, children: Vec::new() }, room)];
            for (sort, count) in children(grammar, production) {
                let mut growing = std::mem::take(&mut trees);
                growing.iter_mut().for_each(|(tree, _)| tree.children.push(Vec::new()));
                while let Some((tree, room)) = growing.pop() {
                    let is_empty = tree.children.last().is_some_and(Vec::is_empty);
                    if is_empty || count == Count::Many {
                        for (node, room) in Self::all(grammar, sort, room) {
                            let mut longer = tree.clone();
                            longer.children.last_mut().expect("it was pushed").push(node);
                            growing.push((longer, room));
                        }
                    }
                    trees.extend((!is_empty || count != Count::One).then_some((tree, room)));
                }
            }
            all.extend(trees);
        }
        all
    }
}
