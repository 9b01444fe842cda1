//! Puts the user's text in the place of its marks, and notes where each byte went.

use super::map::{Segment, SourceMap};
use crate::source::{Place, Sources};

/// The most columns of a line, unless the user's own text or a single name needs more.
pub const WIDTH: usize = 120;

/// Stands for the next [`Mark`]. No text of the tree holds a control character.
pub const MARK: char = '\u{1}';

#[derive(Clone, Copy)]
pub enum Mark {
    /// The user's text.
    Text {
        place: Place,
        is_cited: bool,
    },
    /// Generated text for this place starts.
    Open {
        place: Place,
        is_cited: bool,
    },
    Close,
}

/// Each line with code of the user's ends with its file and line, if there is room.
pub fn fill(skeleton: &str, marks: &[Mark], sources: &Sources) -> (String, SourceMap) {
    let (mut text, mut segments) = (String::with_capacity(2 * skeleton.len()), Vec::new());
    let (mut marks, mut open) = (marks.iter(), Vec::new());
    for line in skeleton.lines() {
        let (mut line_start, mut cited) = (text.len(), None);
        let mut pieces = line.trim_end_matches(' ').split(MARK);
        text.push_str(pieces.next().unwrap_or_default());
        for (piece, &mark) in pieces.zip(&mut marks) {
            let start = text.len();
            match mark {
                Mark::Text { place, is_cited } => {
                    copy(place, sources, &mut text, &mut segments);
                    cited = cited.or(is_cited.then_some(place));
                    let written = &text[start..];
                    line_start = written.rfind('\n').map_or(line_start, |end| start + end + 1);
                }
                Mark::Open { place, is_cited } => {
                    open.push((start, place));
                    cited = cited.or(is_cited.then_some(place));
                }
                Mark::Close => {
                    let (first, place) = open.pop().expect("marks are balanced");
                    segments.push(Segment { generated: first..start, place, is_verbatim: false });
                }
            }
            text.push_str(piece);
        }
        if let Some(place) = cited {
            // The line may end inside a block comment of the user's.
            let cite = format!(" // {}", sources.cite(place).replace('*', "_"));
            if text[line_start..].chars().count() + cite.len() <= WIDTH {
                text.push_str(&cite);
            }
        }
        text.push('\n');
    }
    (text, SourceMap::new(segments))
}

/// Adds the user's text at `place`, with the names that a renaming has given.
fn copy(place: Place, sources: &Sources, text: &mut String, segments: &mut Vec<Segment>) {
    let mut add = |place, spelling: Option<&str>| {
        let start = text.len();
        text.push_str(spelling.unwrap_or_else(|| sources.text(place)));
        segments.push(Segment {
            generated: start..text.len(),
            place,
            is_verbatim: spelling.is_none(),
        });
    };
    let mut rest = place;
    for (word, spelling) in sources.respellings(place) {
        add(rest.before().to(word.before()), None);
        add(*word, Some(spelling));
        rest = word.after().to(rest);
    }
    add(rest, None);
}
