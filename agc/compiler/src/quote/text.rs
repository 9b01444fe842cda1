//! A quotation as one text, since a comment or a token can span its pieces.

use crate::model::{Quote, QuotePiece, Variable};
use crate::source::Place;
use std::ops::Range;

pub struct Text<'a> {
    /// With `$name` for each metavariable.
    pub text: String,
    /// Each piece, with its range of `text`.
    pieces: Vec<(Range<usize>, &'a QuotePiece)>,
}

impl<'a> Text<'a> {
    pub fn new(quote: &'a Quote) -> Self {
        let mut text = String::new();
        let pieces = quote.pieces.iter().map(|piece| {
            let start = text.len();
            match piece {
                QuotePiece::Text(own, _) => text += own,
                QuotePiece::Variable(variable) => text.extend(["$", &variable.name]),
            }
            (start..text.len(), piece)
        });
        Self { pieces: pieces.collect(), text }
    }

    /// The metavariables, with their ranges.
    pub fn variables(&self) -> impl Iterator<Item = (Range<usize>, &'a Variable)> {
        self.pieces.iter().filter_map(|(range, piece)| match piece {
            QuotePiece::Variable(variable) => Some((range.clone(), variable)),
            QuotePiece::Text(..) => None,
        })
    }

    /// Where `len` bytes from `start` are written. That is not exact if the string has escapes.
    pub fn place(&self, start: usize, len: usize) -> Place {
        self.byte(start).to(self.byte(start + len - 1))
    }

    fn byte(&self, offset: usize) -> Place {
        let (range, piece) = &self.pieces[self.pieces.partition_point(|it| it.0.end <= offset)];
        match **piece {
            QuotePiece::Text(_, whole) if whole.range().len() == range.len() => {
                let start = whole.start as usize + offset - range.start;
                Place::new(whole.file, start..start + 1)
            }
            QuotePiece::Text(_, place) | QuotePiece::Variable(Variable { place, .. }) => place,
        }
    }
}
