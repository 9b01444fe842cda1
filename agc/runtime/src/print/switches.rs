//! The parts of an input that comments keep from being formatted.

use super::comments::inside;
use super::notation::Printable;
use crate::Span;
use crate::tree::{AnyNode, Forest};

/// `text` is the exact text of `node`, a whole input as it was parsed. Gives it with each such part as
/// the input has it, or `None` if that would be another tree.
pub(super) fn restore<L: Printable>(
    forest: Forest<'_, '_, L>,
    node: AnyNode,
    text: String,
    [off, on]: [&str; 2],
) -> Option<String> {
    let (input, (whole, old)) = (forest.store.text.input(), inside(forest, node));
    let find =
        |word, from: usize| (from..old.len()).find(|&it| input[old[it].range()].contains(word));
    if find(off, 0).is_none() {
        return Some(text);
    }
    let formatted = L::reparse(&text, node.sort).filter(|it| it.comments.len() == old.len())?;
    let (new, mut all) = (&formatted.comments, String::new());
    let (mut next, mut done) = (0, 0);
    while let Some(first) = find(off, next) {
        let last = find(on, first + 1);
        let end = last.map_or(whole.end, |it| old[it].start);
        let part = input[Span::new(old[first].start, end).range()].replace("\r\n", "\n");
        all.push_str(&text[done..new[first].start as usize]);
        // Under the offside rule its lines have to move with those around it.
        all.push_str(&match L::NOTATION.offside {
            Some(_) => moved(&part, margin(input, old[first]), margin(&text, new[first])),
            None => part,
        });
        done = last.map_or(text.len(), |it| new[it].start as usize);
        next = last.map_or(old.len(), |it| it + 1);
    }
    all.push_str(&text[done..]);
    let restored = L::reparse(&all, node.sort).filter(|it| it.comments.len() == old.len())?;
    restored.root_view().is_like(formatted.root_view()).then_some(all)
}

/// The indentation of the line in which `comment` starts.
fn margin(text: &str, comment: Span) -> &str {
    let line = text[..comment.start as usize].rsplit('\n').next().unwrap_or_default();
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

fn moved(part: &str, old: &str, new: &str) -> String {
    let lines = part.split('\n').enumerate().map(|(number, line)| match line.strip_prefix(old) {
        Some(rest) if number > 0 && !line.is_empty() => [new, rest].concat(),
        _ => line.to_owned(),
    });
    lines.collect::<Vec<_>>().join("\n")
}
