//! One node at a time, for a printer that writes the children itself.

use super::endings::Endings;
use super::notation::{Hint, Notation, Printable};
use super::outline::{Outliner, Piece, Surroundings};
use super::page::{Lines, Page};
use super::style::Style;
use super::walk::Visitor;
use crate::parse::NEWLINE;
use crate::tree::{AnyNode, Forest};
use std::borrow::Cow;

/// A child node, where its text belongs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hole {
    /// The node.
    pub node: AnyNode,
    /// The number of the child that holds it.
    pub child: u16,
    /// What to pass on when this node is laid out in turn.
    pub around: Surroundings,
    /// Whether precedence needs brackets around it.
    pub is_bracketed: bool,
}

/// A piece of a node's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    /// Tokens and white space. A line starts with its indentation relative to the node.
    Text(String),
    /// A child.
    Hole(Hole),
}

/// Whether `node` needs brackets in these surroundings.
pub fn needs_brackets<L: Printable>(
    forest: Forest<'_, '_, L>,
    node: AnyNode,
    around: Surroundings,
) -> bool {
    Outliner::new(forest).outline(node, around)
}

/// The child nodes of `node`, from left to right. The root has the default surroundings.
pub fn holes<L: Printable>(
    forest: Forest<'_, '_, L>,
    node: AnyNode,
    around: Surroundings,
) -> Vec<Hole> {
    outline(forest, node, around).1
}

fn outline<L: Printable>(
    forest: Forest<'_, '_, L>,
    node: AnyNode,
    around: Surroundings,
) -> (Vec<Piece>, Vec<Hole>) {
    let mut outliner = Outliner::new(forest);
    outliner.outline(node, around);
    let pieces = std::mem::take(&mut outliner.pieces);
    let holes = pieces.iter().filter_map(|&piece| {
        let Piece::Node { node, child, around } = piece else { return None };
        outliner.pieces.clear();
        Some(Hole { node, child, around, is_bracketed: outliner.outline(node, around) })
    });
    let holes = holes.collect();
    (pieces, holes)
}

/// The text of `node` by its own syntax and hints, with the brackets of its children but not its
/// own. No line counts as too long, and there are no comments.
pub fn lay_out<L: Printable>(
    forest: Forest<'_, '_, L>,
    node: AnyNode,
    around: Surroundings,
) -> Vec<Part> {
    lay_out_with(forest, node, around, &mut Endings::default(), &mut |text| text.into())
}

/// The same, with each token as `spell` gives it.
pub(crate) fn lay_out_with<L: Printable>(
    forest: Forest<'_, '_, L>,
    node: AnyNode,
    around: Surroundings,
    endings: &mut Endings,
    spell: &mut dyn FnMut(&str) -> Cow<'_, str>,
) -> Vec<Part> {
    let (pieces, holes) = outline(forest, node, around);
    let style = Style { width: usize::MAX, has_tabs: false, ..L::NOTATION.style };
    let mut page = Page::new(L::NOTATION.lexicon, &style);
    let lines =
        L::NOTATION.offside.map(|it| Lines::new(it, endings.is_foreign(forest, node), &mut page));
    let mut sketch = Sketch { page, notation: L::NOTATION, lines };
    let (mut offsets, mut waiting) = (Vec::new(), holes.iter());
    for piece in pieces {
        match piece {
            Piece::Literal(literal) => sketch.literal(literal, &[]),
            Piece::Either(all) => sketch.literal(all[0], &[]),
            Piece::Token(token, _) => sketch.ready().token(&spell(forest.store.text.get(token))),
            Piece::Spare(_) => {}
            Piece::Hint(hint) => sketch.hint(hint),
            Piece::Node { node, .. } => {
                let is_bracketed = waiting.next().is_some_and(|hole| hole.is_bracketed);
                let brackets = L::NOTATION.sorts[usize::from(node.sort)].brackets;
                let [open, close] = if is_bracketed { brackets } else { [&[][..]; 2] };
                sketch.bracket(open);
                offsets.push(sketch.ready().hole());
                if sketch.lines.is_some() && endings.ends_line(forest, node) {
                    sketch.literal(NEWLINE, &[]);
                }
                sketch.bracket(close);
            }
        }
    }
    sketch.ready().finish();
    let (text, mut done, mut parts) = (sketch.page.out.text, 0, Vec::new());
    for (offset, hole) in offsets.into_iter().zip(holes) {
        parts.extend((offset > done).then(|| Part::Text(text[done..offset].to_owned())));
        parts.push(Part::Hole(hole));
        done = offset + Page::HOLE.len();
    }
    parts.extend((text.len() > done).then(|| Part::Text(text[done..].to_owned())));
    parts
}

/// Whether the lexer would read past the token `left` if `right` came directly after it.
pub fn fuses<L: Printable>(left: &str, right: &str) -> bool {
    L::NOTATION.lexicon.is_some_and(|it| (it.first)(&[left, right].concat()) != (it.first)(left))
}

struct Sketch {
    page: Page,
    notation: &'static Notation,
    lines: Option<Lines>,
}

impl Sketch {
    fn ready(&mut self) -> &mut Page {
        if let Some(lines) = &mut self.lines {
            lines.settle(&mut self.page);
        }
        &mut self.page
    }
}

impl Visitor for Sketch {
    fn literal(&mut self, literal: u16, _: &[u16]) {
        if !self.notation.is_line(literal) {
            let text = self.notation.literals[usize::from(literal)];
            self.ready().token(text);
            return self.lines.iter_mut().for_each(|it| it.pass(literal, &mut self.page));
        }
        // The line that ends here was started by an ancestor.
        if literal == NEWLINE && self.page.count == 0 {
            self.page.out.text.push('\n');
        }
        self.lines.iter_mut().for_each(|it| it.line(literal, &mut self.page));
    }

    fn hint(&mut self, hint: Hint) {
        // Without soft breaks, only a group that always indents has an effect.
        if !hint.is_soft() && !matches!(hint, Hint::Hug | Hint::EndHug | Hint::Chain(_)) {
            self.page.hint(hint);
        }
    }
}
