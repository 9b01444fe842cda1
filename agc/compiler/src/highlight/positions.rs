//! Glushkov's automaton of a regular expression, to tell what can come after a match. A counted
//! repetition is taken as a loop and an assertion as true, so it may accept too much.

use super::oniguruma::characters;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use rustc_hash::FxHashSet;

/// A state is the position of the last character that was read. State 0 is the start.
pub struct Positions {
    classes: Vec<ClassUnicode>,
    next: Vec<Vec<usize>>,
    last: Vec<usize>,
}

pub fn set(characters: &str) -> ClassUnicode {
    ClassUnicode::new(characters.chars().map(|it| ClassUnicodeRange::new(it, it)))
}

pub fn overlap(one: &ClassUnicode, other: &ClassUnicode) -> bool {
    let (few, many) =
        if one.ranges().len() < other.ranges().len() { (one, other) } else { (other, one) };
    few.iter().any(|it| {
        let next = many.ranges().partition_point(|other| other.end() < it.start());
        many.ranges().get(next).is_some_and(|other| other.start() <= it.end())
    })
}

impl Positions {
    pub fn new(hir: &Hir) -> Self {
        let mut new =
            Self { classes: vec![ClassUnicode::empty()], next: vec![Vec::new()], last: Vec::new() };
        new.last = new.add(hir, vec![0]);
        new
    }

    /// Adds `hir` after these states, and gives those in which it can end.
    fn add(&mut self, hir: &Hir, from: Vec<usize>) -> Vec<usize> {
        let mut ends = match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => from,
            HirKind::Literal(it) => {
                let text = String::from_utf8_lossy(&it.0);
                text.chars().fold(from, |from, it| self.step(set(&it.to_string()), &from))
            }
            HirKind::Class(it) => self.step(characters(it), &from),
            HirKind::Capture(it) => self.add(&it.sub, from),
            HirKind::Concat(all) => all.iter().fold(from, |from, it| self.add(it, from)),
            HirKind::Alternation(all) => {
                all.iter().flat_map(|it| self.add(it, from.clone())).collect()
            }
            HirKind::Repetition(it) => {
                let known = self.next[from[0]].len();
                let mut ends = self.add(&it.sub, from.clone());
                let first = self.next[from[0]][known..].to_vec();
                if it.max != Some(1) {
                    ends.iter().for_each(|&end| self.next[end].extend(&first));
                }
                ends.extend(from.into_iter().filter(|_| it.min == 0));
                ends
            }
        };
        ends.sort_unstable();
        ends.dedup();
        ends
    }

    fn step(&mut self, class: ClassUnicode, from: &[usize]) -> Vec<usize> {
        let state = self.classes.len();
        self.classes.push(class);
        self.next.push(Vec::new());
        from.iter().for_each(|&it| self.next[it].push(state));
        vec![state]
    }

    fn union(&self, states: impl IntoIterator<Item = usize>) -> ClassUnicode {
        let mut all = ClassUnicode::empty();
        states.into_iter().for_each(|it| all.union(&self.classes[it]));
        all
    }

    /// The characters that a match can start with.
    pub fn first(&self) -> ClassUnicode {
        self.union(self.next[0].iter().copied())
    }

    /// Those that it can hold.
    pub fn alphabet(&self) -> ClassUnicode {
        self.union(0..self.classes.len())
    }

    /// The states that `other` can be in after a match of this one.
    fn states_of(&self, other: &Self) -> FxHashSet<usize> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![(0, 0)]);
        while let Some((own, its)) = pending.pop() {
            for &own in &self.next[own] {
                let fits = |it: &&usize| overlap(&self.classes[own], &other.classes[**it]);
                pending.extend(
                    other.next[its]
                        .iter()
                        .filter(fits)
                        .map(|&it| (own, it))
                        .filter(|&it| seen.insert(it)),
                );
            }
        }
        seen.into_iter().filter(|it| self.last.contains(&it.0)).map(|it| it.1).collect()
    }

    /// The characters with which `other` can go on after a match of this one.
    pub fn continuations(&self, other: &Self) -> ClassUnicode {
        other.union(self.states_of(other).into_iter().flat_map(|it| other.next[it].iter().copied()))
    }

    /// Whether some text matches both.
    pub fn meets(&self, other: &Self) -> bool {
        self.states_of(other).iter().any(|it| other.last.contains(it))
    }
}
