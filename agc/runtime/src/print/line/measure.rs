//! How far the groups and breaks of a line reach, when it is written flat.

use super::marks::{Kind, Mark};
use unicode_width::UnicodeWidthStr;

/// What is known of one mark. Marks are named by their indices.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    /// Counted from the start of the line's text.
    pub column: usize,
    /// The column of the next break that could be taken, or else of the end.
    pub stop: usize,
    /// For a group, its end if that is in this line. For a break, the next of its group or else that end.
    pub end: Option<usize>,
    /// For a group, the one to break in its stead, or past the last mark for the end of the line.
    pub hug: Option<usize>,
    pub can_break: bool,
}

/// A group or a hugged node that is still open.
struct Frame {
    start: usize,
    /// The last break of a group, or the last group of a node's own.
    last: Option<usize>,
}

pub(super) fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

/// One for each mark, and one for the end of the line.
pub(super) fn measure(text: &str, marks: &[(usize, Mark)]) -> Vec<Extent> {
    let mut all = vec![Extent::default(); marks.len() + 1];
    let (mut groups, mut nodes) = (Vec::<Frame>::new(), Vec::<Frame>::new());
    // The last break outside all groups, and the hugged node after which no break has come.
    let (mut loose, mut hugged) = (None, None::<Frame>);
    let (mut done, mut column) = (0, 0);
    for (index, &(at, mark)) in marks.iter().enumerate() {
        (column, done) = (column + width(&text[done..at]), at);
        all[index].column = column;
        match mark {
            Mark::Open(kind, _) => {
                if let (Kind::Hugged, Some(node)) = (kind, nodes.last_mut()) {
                    node.last = Some(index);
                }
                groups.push(Frame { start: index, last: None });
            }
            Mark::Close => {
                let Frame { start, last } = groups.pop().expect("a mark closes an open group");
                last.into_iter().chain([start]).for_each(|it| all[it].end = Some(index));
                all[start].hug =
                    hugged.as_ref().filter(|it| it.start > start).and_then(|it| it.last);
            }
            Mark::Break(_) if at < text.len() => {
                let kind = groups.last().map(|it| marks[it.start].1);
                let is_closing = marks.get(index + 1) == Some(&(at, Mark::Close));
                if matches!(kind, Some(Mark::Open(Kind::Rigid, _)))
                    || is_closing && matches!(kind, Some(Mark::Open(Kind::Filled, _)))
                {
                    continue;
                }
                let last = groups.last_mut().map_or(&mut loose, |it| &mut it.last);
                if let Some(last) = last.replace(index) {
                    all[last].end = Some(index);
                }
                all[index].can_break = true;
                hugged = hugged.filter(|_| is_closing);
            }
            Mark::Hug => nodes.push(Frame { start: index, last: None }),
            Mark::EndHug => hugged = nodes.pop(),
            Mark::Break(_) | Mark::Taken | Mark::Last(..) => {}
        }
    }
    let mut stop = column + width(&text[done..]);
    all[marks.len()] = Extent { column: stop, stop, ..Extent::default() };
    for (extent, (_, mark)) in all.iter_mut().zip(marks).rev() {
        extent.stop = stop;
        match mark {
            Mark::Last(separator, _) => stop += width(separator),
            _ if extent.can_break => stop = extent.column,
            _ => {}
        }
    }
    // A group that the line ends in hugs the next node that it ends in.
    let (mut inner, mut hug) = (marks.len(), None);
    while let Some(Frame { start, .. }) = groups.pop() {
        while nodes.pop_if(|it| it.start > start).is_some() {
            hug = Some(inner);
        }
        (all[start].hug, inner) = (hug, start);
    }
    all
}
