//! The line that is being written, and the groups that reach into it.

use super::marks::{Break, Kind, Mark};
use super::render::{Output, render};

/// What has become of the innermost open group.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::print) enum Open {
    /// It started in this line.
    Undecided,
    Broken,
    /// It has hugged a line break, and indents nothing.
    Flat,
}

#[derive(Default)]
pub(in crate::print) struct Line {
    pub text: String,
    pub indent: usize,
    /// In order, with their offsets in `text`.
    marks: Vec<(usize, Mark)>,
    /// How many groups and hugged nodes were opened in this line and are still open.
    depth: usize,
    hugs: usize,
    /// How many of those groups have ended after the break that is taken.
    ended: usize,
    /// The open groups of earlier lines.
    earlier: Vec<Open>,
    /// How many lines have been finished.
    number: usize,
}

/// Where a group was opened.
#[derive(Clone, Copy)]
pub(in crate::print) struct Opening {
    line: usize,
    mark: usize,
}

impl Line {
    /// Takes the level outside the group.
    #[inline]
    pub fn open(&mut self, kind: Kind, level: usize) -> Opening {
        self.depth += 1;
        self.push(Mark::Open(kind, level));
        Opening { line: self.number, mark: self.marks.len() - 1 }
    }

    /// Lets a rigid group be broken after all, unless its line is finished.
    pub fn loosen(&mut self, at: Opening) {
        if let Some((_, Mark::Open(kind @ Kind::Rigid, _))) =
            self.marks.get_mut(at.mark).filter(|_| at.line == self.number)
        {
            *kind = Kind::Plain;
        }
    }

    /// Goes on with the innermost group, which is flat so far, as one that fills.
    pub fn reopen(&mut self, level: usize) {
        self.earlier.pop();
        self.open(Kind::Filled, level);
    }

    /// Closes a group. One that is empty vanishes, together with its break.
    #[inline]
    pub fn close(&mut self) {
        let Some(depth) = self.depth.checked_sub(1) else {
            self.earlier.pop();
            return;
        };
        self.depth = depth;
        let end = self.text.len();
        match self.marks[..] {
            [.., (at, Mark::Open(..))] if at == end => self.marks.truncate(self.marks.len() - 1),
            [.., (at, Mark::Open(..)), (_, Mark::Break(_))] if at == end => {
                self.marks.truncate(self.marks.len() - 2);
            }
            _ => self.push(Mark::Close),
        }
    }

    #[inline]
    pub fn innermost(&self) -> Open {
        if self.depth > 0 { Open::Undecided } else { *self.earlier.last().unwrap_or(&Open::Broken) }
    }

    pub fn hug(&mut self) {
        self.hugs += 1;
        self.push(Mark::Hug);
    }

    pub fn end_hug(&mut self) {
        if self.is_hugging() {
            self.hugs -= 1;
            self.push(Mark::EndHug);
        }
    }

    #[inline]
    pub fn is_hugging(&self) -> bool {
        self.hugs > 0
    }

    /// Adds a separator that is written only if the innermost group is broken.
    pub fn last_separator(&mut self, text: &'static str, number: u32) {
        self.push(Mark::Last(text, number));
    }

    #[inline]
    fn push(&mut self, mark: Mark) {
        self.marks.push((self.text.len(), mark));
    }

    /// Allows a break here, unless one is allowed already.
    #[inline]
    pub fn allow_break(&mut self, new: Break) {
        if !self.text.is_empty()
            && self.last_break().is_none_or(|it| it.when.fills() && !new.when.fills())
        {
            self.push(Mark::Break(new));
        }
    }

    /// Takes back a break at the end of the text.
    pub fn forbid_break(&mut self) {
        let here = self.marks.partition_point(|it| it.0 < self.text.len());
        self.marks.extract_if(here.., |it| matches!(it.1, Mark::Break(_))).for_each(drop);
    }

    /// Takes a break at the end of the text, and with it all others of the groups around it.
    pub fn take_break(&mut self) {
        let here = self.marks.partition_point(|it| it.0 < self.text.len());
        let found = self.marks[here..].iter().rposition(|it| matches!(it.1, Mark::Break(_)));
        if let Some(at) = found.map(|offset| here + offset) {
            self.marks[at].1 = Mark::Taken;
            let ends = self.marks.extract_if(at.., |it| matches!(it.1, Mark::Close | Mark::EndHug));
            for (_, mark) in ends {
                self.ended += usize::from(mark == Mark::Close);
            }
            self.depth += self.ended;
        }
    }

    /// A break is followed by few marks at its offset but for those that close groups, and each
    /// of those would lower it. So looking at the last few is enough.
    #[inline]
    pub fn last_break(&mut self) -> Option<&mut Break> {
        let end = self.text.len();
        let mut last = self.marks.iter_mut().rev().take(8).take_while(|it| it.0 == end);
        last.find_map(|it| if let Mark::Break(found) = &mut it.1 { Some(found) } else { None })
    }

    /// Appends the line to `out` without a line end, and starts the next. Returns the levels of the
    /// open groups that have stayed flat.
    pub fn finish(&mut self, out: &mut Output) -> Vec<usize> {
        let is_start = |it: &&(usize, Mark)| {
            it.0 == self.text.len() && matches!(it.1, Mark::Open(..) | Mark::Break(_) | Mark::Hug)
        };
        let len = self.marks.len() - self.marks.iter().rev().take_while(is_start).count();
        let opened = self.marks[len..].iter().filter(|it| matches!(it.1, Mark::Open(..))).count();
        let (mut flat, left) = (Vec::new(), self.depth - opened);
        if !self.text.is_empty() {
            out.indentation.pad(&mut out.text, self.indent);
            if len == 0 || left == 0 && self.text.len() <= out.width.saturating_sub(self.indent) {
                out.text.push_str(&self.text);
            } else {
                let open = render(&self.text, &self.marks[..len], self.indent, out);
                for (level, is_flat) in open.into_iter().take(left.saturating_sub(self.ended)) {
                    self.earlier.push(if is_flat { Open::Flat } else { Open::Broken });
                    flat.extend(is_flat.then_some(level));
                }
            }
        }
        self.text.clear();
        self.marks.drain(..len);
        self.marks.retain_mut(|(at, mark)| {
            *at = 0;
            if let Mark::Open(_, level) = mark {
                *level -= flat.len();
            }
            !matches!(mark, Mark::Break(_))
        });
        (self.depth, self.hugs, self.ended) = (opened, self.marks.len() - opened, 0);
        self.number += 1;
        flat
    }
}
