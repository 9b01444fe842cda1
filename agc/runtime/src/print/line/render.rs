//! Writes a line that does not fit, or that ends inside a group.

use super::marks::{Break, Indentation, Kind, Mark, When};
use super::measure::{Extent, measure, width};

/// The finished lines.
pub(in crate::print) struct Output {
    pub text: String,
    pub width: usize,
    pub indentation: Indentation,
    /// The numbers of the last separators that were written, in order.
    pub separators: Vec<u32>,
    /// Whether a break that is kept was taken for want of room.
    pub has_new_kept_break: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// So are the groups in it, up to the one that it hugs.
    Flat,
    /// It has taken no break so far, and the groups in it decide for themselves.
    Waiting,
    Broken,
}

#[derive(Clone, Copy)]
struct Group {
    start: usize,
    kind: Kind,
    level: usize,
    state: State,
    indents: bool,
}

struct Renderer<'a> {
    out: &'a mut Output,
    extents: Vec<Extent>,
    groups: Vec<Group>,
    /// The levels of those that do not indent.
    flat: Vec<usize>,
    /// The group that is broken instead of those around it.
    hugged: Option<usize>,
    column: usize,
}

/// Takes the columns of the indentation, which has been written. Returns the level of each group that
/// is still open, and whether it is flat.
pub(super) fn render(
    text: &str,
    marks: &[(usize, Mark)],
    indent: usize,
    out: &mut Output,
) -> Vec<(usize, bool)> {
    let (extents, groups, flat) = (measure(text, marks), Vec::new(), Vec::new());
    let mut it = Renderer { out, extents, groups, flat, hugged: None, column: indent };
    // How much of the text is written, and where the last break was taken.
    let (mut done, mut broken) = (0, None);
    for (index, &(at, mark)) in marks.iter().enumerate() {
        if at > done {
            it.write(&text[done..at]);
            done = at;
        }
        // The space that a break has replaced still counts in the extents.
        let skipped = done - at;
        match mark {
            Mark::Open(kind, level) => it.open(index, kind, level, skipped),
            Mark::Close => {
                if it.groups.pop().is_some_and(|it| !it.indents) {
                    it.flat.pop();
                }
            }
            Mark::Break(own) if it.extents[index].can_break && broken != Some(at) => {
                let space = usize::from(text[at..].starts_with(' '));
                if it.takes(index, own, space) {
                    it.break_line(own);
                    (done, broken) = (at + space, Some(at));
                }
            }
            Mark::Taken => it.break_group(),
            Mark::Last(separator, number) => {
                if it.groups.last().is_some_and(|it| it.state == State::Broken) {
                    it.write(separator);
                    it.out.separators.push(number);
                }
            }
            Mark::Break(_) | Mark::Hug | Mark::EndHug => {}
        }
    }
    it.write(&text[done..]);
    it.groups.iter().map(|it| (it.level, !it.indents)).collect()
}

impl Renderer<'_> {
    fn write(&mut self, text: &str) {
        self.out.text.push_str(text);
        self.column += width(text);
    }

    /// Whether the text from the mark `start` up to the column `end` fits, from `column` on.
    fn fits(&self, column: usize, start: usize, end: usize, skipped: usize) -> bool {
        column + (end - self.extents[start].column).saturating_sub(skipped) <= self.out.width
    }

    fn open(&mut self, start: usize, kind: Kind, level: usize, skipped: usize) {
        let Extent { end, hug, .. } = self.extents[start];
        let reaches = |mark: usize| self.fits(self.column, start, self.extents[mark].stop, skipped);
        let is_hugged = self.hugged == Some(start);
        let is_inside = self.groups.last().is_some_and(|it| it.state == State::Flat);
        let state = match kind {
            _ if !is_hugged && (is_inside || end.is_some_and(reaches)) => State::Flat,
            Kind::Filled | Kind::Rigid => State::Waiting,
            Kind::Plain | Kind::Late if hug.is_some_and(reaches) => {
                self.hugged = hug;
                State::Flat
            }
            Kind::Plain | Kind::Late | Kind::Hugged => State::Broken,
        };
        let indents = state == State::Broken && kind != Kind::Late;
        self.flat.extend((!indents).then_some(level));
        self.groups.push(Group { start, kind, level, state, indents });
    }

    fn takes(&mut self, index: usize, own: Break, space: usize) -> bool {
        let group = self.groups.last().copied();
        let is_taken = match group {
            Some(Group { state: State::Flat, .. }) => false,
            Some(Group { kind: Kind::Plain | Kind::Late | Kind::Hugged, .. })
                if !own.when.fills() =>
            {
                true
            }
            _ => self.is_needed(index, own, space, group),
        };
        let is_closed = group.is_some_and(|it| self.extents[it.start].end.is_some());
        self.out.has_new_kept_break |= is_taken && own.when == When::Kept && is_closed;
        is_taken
    }

    /// For a break that fills. An item that ends in a hugged node counts only up to that.
    fn is_needed(&self, index: usize, own: Break, space: usize, group: Option<Group>) -> bool {
        let Extent { stop, end, .. } = self.extents[index];
        let fits = |column| self.fits(self.column, index, column, 0);
        let end = end.or(group.is_none().then_some(self.extents.len() - 1));
        let is_last = end.is_none_or(|it| !self.extents[it].can_break);
        let end =
            end.map(|it| if is_last { self.extents[it].stop } else { self.extents[it].column });
        let hug = group.and_then(|it| self.extents[it.start].hug).filter(|_| is_last);
        if end.is_some_and(fits) || hug.is_some_and(|it| fits(self.extents[it].stop)) {
            return false;
        }
        let flat = self.flat.len() - usize::from(group.is_some_and(|it| !it.indents));
        let indent = self.out.indentation.columns(own.margin.without(&self.flat[..flat]));
        own.when == When::Needed
            || !fits(stop)
            || end.is_some_and(|it| self.fits(indent, index, it, space))
    }

    fn break_group(&mut self) {
        if let Some(group) = self.groups.last_mut().filter(|it| !it.indents) {
            (group.state, group.indents) = (State::Broken, true);
            self.flat.pop();
        }
    }

    fn break_line(&mut self, own: Break) {
        self.break_group();
        self.column = self.out.indentation.columns(own.margin.without(&self.flat));
        self.out.text.push_str(if own.is_blank { "\n\n" } else { "\n" });
        self.out.indentation.pad(&mut self.out.text, self.column);
    }
}
