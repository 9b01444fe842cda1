//! The way back from generated Rust to the `.ag` file.

use crate::source::Place;
use std::ops::Range;

/// Generated text that comes from the user's.
#[derive(Debug)]
pub struct Segment {
    pub generated: Range<usize>,
    pub place: Place,
    /// Whether the two are the same text. Otherwise they correspond only as wholes.
    pub is_verbatim: bool,
}

/// Maps byte ranges of the generated text to places.
#[derive(Debug, Default)]
pub struct SourceMap {
    segments: Vec<Segment>,
}

impl SourceMap {
    pub(super) fn new(segments: Vec<Segment>) -> Self {
        Self { segments }
    }

    /// The user's text that `range` comes from, if it starts and ends in any.
    pub fn place(&self, range: Range<usize>) -> Option<Place> {
        let last = range.end.saturating_sub(1).max(range.start);
        let (first, last) = (self.byte(range.start)?, self.byte(last)?);
        let is_ordered = first.file == last.file && first.start <= last.end;
        Some(if is_ordered { first.to(last) } else { first })
    }

    fn byte(&self, offset: usize) -> Option<Place> {
        let around = self.segments.iter().filter(|segment| segment.generated.contains(&offset));
        let Segment { generated, place, is_verbatim } =
            around.min_by_key(|it| it.generated.len())?;
        let start = place.start as usize + offset - generated.start;
        Some(if *is_verbatim { Place::new(place.file, start..start + 1) } else { *place })
    }
}
