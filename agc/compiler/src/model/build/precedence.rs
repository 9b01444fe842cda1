//! One order of levels for each sort, from the `precedence` declarations of all files.
//!
//! A file's declarations continue each other, and amend the order that earlier files have left: a
//! line that names a ranked production says where its own and the neighbouring lines belong.

use crate::mistake::Mistakes;
use crate::model::ids::ProductionId;
use crate::model::messages;
use crate::model::names::Names;
use crate::model::syntax::{Associativity, Precedence, Syntax};
use crate::syntax::{Declarations, Head};
use rustc_hash::FxHashMap;

#[derive(Clone)]
struct Level {
    associativity: Associativity,
    productions: Vec<ProductionId>,
}

pub fn declare(all: &Declarations, syntax: &mut Syntax, names: &Names, mistakes: &mut Mistakes) {
    let mut orders = syntax.sorts.map(|_, _| Vec::new());
    for file in all.files_bottom_up() {
        let mut lines = syntax.sorts.map(|_, _| Vec::new());
        for declaration in all.precedences.iter().filter(|it| it.sort.place.file == file) {
            let Some(sort) = names.sort(&declaration.sort, mistakes) else { continue };
            for line in &declaration.levels {
                let (associativity, mut productions) = (line.associativity, Vec::new());
                for name in &line.productions {
                    let place = name.place;
                    let head =
                        Head { sort: declaration.sort.clone(), name: Some(name.clone()), place };
                    let Some(id) = names.production(syntax, &head, mistakes) else { continue };
                    let precedence = Precedence { level: 0, associativity, place };
                    if let Some(old) = syntax.productions[id].precedence.replace(precedence)
                        && old.place.file == file
                    {
                        mistakes.push(messages::two_precedences(name, old.place));
                    }
                    productions.push(id);
                }
                lines[sort].push(Level { associativity, productions });
            }
        }
        for (sort, lines) in lines.iter().filter(|it| !it.1.is_empty()) {
            orders[sort] = amend(&orders[sort], lines);
        }
    }
    for (level, Level { productions, .. }) in orders.values().flat_map(|it| it.iter().enumerate()) {
        for &id in productions {
            syntax.productions[id].precedence.iter_mut().for_each(|it| it.level = level);
        }
    }
}

/// `lines`, with what they leave out of `old` fitted in beside the productions that both name.
fn amend(old: &[Level], lines: &[Level]) -> Vec<Level> {
    let numbered = lines.iter().enumerate();
    let line_of: FxHashMap<_, _> =
        numbered.flat_map(|(at, line)| line.productions.iter().map(move |it| (it, at))).collect();
    let anchor = |level: &Level| level.productions.iter().find_map(|it| line_of.get(it).copied());
    let anchors: Vec<_> = old.iter().map(anchor).collect();

    let mut lines = lines.to_vec();
    // The old levels that come just before each line, and those after the last.
    let mut gaps = vec![Vec::new(); lines.len() + 1];
    for (index, level) in old.iter().enumerate() {
        let mut rest = level.clone();
        rest.productions.retain(|it| !line_of.contains_key(it));
        let tighter = anchors[..index].iter().rev().find_map(|&it| it);
        let looser = anchors[index..].iter().find_map(|&it| it);
        match (anchors[index], tighter, looser) {
            (Some(at), ..) if lines[at].associativity == rest.associativity => {
                lines[at].productions.extend(rest.productions);
            }
            (Some(at), ..) => gaps[at].push(rest),
            (None, None, _) => gaps[0].push(rest),
            (None, Some(_), None) => gaps[lines.len()].push(rest),
            (None, Some(tighter), Some(looser)) => gaps[looser.max(tighter + 1)].push(rest),
        }
    }
    let mut lines = lines.into_iter();
    let levels = gaps.into_iter().flat_map(|gap| gap.into_iter().chain(lines.next()));
    levels.filter(|level| !level.productions.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ids::Id;

    /// Levels are words, and productions are digits. `>` marks a level that is `right`.
    fn amended(order: &str, lines: &str) -> String {
        let level = |word: &str| Level {
            associativity: if word.contains('>') {
                Associativity::Right
            } else {
                Associativity::Left
            },
            productions: word
                .chars()
                .filter_map(|it| it.to_digit(10))
                .map(|it| ProductionId::new(it as usize))
                .collect(),
        };
        let levels = |text: &str| text.split(' ').map(level).collect::<Vec<_>>();
        let order = amend(&levels(order), &levels(lines));
        let words = order
            .iter()
            .map(|it| it.productions.iter().map(|it| it.index().to_string()).collect::<String>());
        words.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ranked_productions_say_where_new_ones_belong() {
        assert_eq!(amended("1 23 4", "5"), "1 23 4 5");
        assert_eq!(amended("1 23 4", "53"), "1 532 4");
        assert_eq!(amended("1 23 4", "5 6 2 7"), "1 5 6 23 7 4");
        assert_eq!(amended("1 23 4", "1 5 4"), "1 5 23 4");
    }

    #[test]
    fn ranked_productions_move_where_the_lines_ask() {
        assert_eq!(amended("1 23 4", "4 3 2 1"), "4 3 2 1");
        assert_eq!(amended("1 23 4", "3 2"), "1 3 2 4");
        assert_eq!(amended("1 23 4", ">2"), "1 3 2 4");
        assert_eq!(amended("1 2 34 5 6", "6 1 3"), "6 1 2 34 5");
    }
}
