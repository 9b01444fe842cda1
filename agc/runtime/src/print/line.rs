//! The text between two forced line breaks, and how it is broken if it is too long.
//!
//! The text is kept flat, with marks beside it. Most lines fit and are copied as they are, so only
//! the others pay for a document of the `pretty` crate.

use pretty::{Arena, Doc, DocAllocator, RefDoc};
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Open,
    Close,
    /// A soft break, with the indentation after it. It replaces the space there, if any.
    Break(usize),
    /// A soft break that ends the line.
    Taken,
}

#[derive(Default)]
pub(super) struct Line {
    pub text: String,
    pub indent: usize,
    /// In order, with their offsets in `text`.
    marks: Vec<(usize, Mark)>,
    /// How many groups were opened in this line and are still open.
    depth: usize,
}

impl Line {
    #[inline]
    pub fn open(&mut self) {
        self.depth += 1;
        self.marks.push((self.text.len(), Mark::Open));
    }

    /// Closes a group. One that is empty vanishes, together with its break.
    #[inline]
    pub fn close(&mut self) {
        let Some(depth) = self.depth.checked_sub(1) else { return };
        self.depth = depth;
        let end = self.text.len();
        match self.marks[..] {
            [.., (at, Mark::Open)] if at == end => self.marks.truncate(self.marks.len() - 1),
            [.., (at, Mark::Open), (_, Mark::Break(_))] if at == end => {
                self.marks.truncate(self.marks.len() - 2);
            }
            _ => self.marks.push((end, Mark::Close)),
        }
    }

    /// Whether the innermost group started in an earlier line, and so is broken.
    #[inline]
    pub fn is_broken(&self) -> bool {
        self.depth == 0
    }

    /// Allows a break here, unless one is allowed already.
    #[inline]
    pub fn allow_break(&mut self, indent: usize) {
        if !self.text.is_empty() && self.last_break().is_none() {
            self.marks.push((self.text.len(), Mark::Break(indent)));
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
        let found = self.marks[here..].iter().position(|it| matches!(it.1, Mark::Break(_)));
        if let Some(at) = found.map(|offset| here + offset) {
            self.marks[at].1 = Mark::Taken;
            self.depth += self.marks.extract_if(at.., |it| it.1 == Mark::Close).count();
        }
    }

    /// Lowers the indentation of a break at the end of the text.
    #[inline]
    pub fn outdent(&mut self, most: usize) {
        if let Some(Mark::Break(indent)) = self.last_break() {
            *indent = most.min(*indent);
        }
    }

    /// A break is followed by few marks at its offset but for those that close groups, and each
    /// of those would lower it. So looking at the last few is enough.
    #[inline]
    fn last_break(&mut self) -> Option<&mut Mark> {
        let end = self.text.len();
        let last = self.marks.iter_mut().rev().take(8).take_while(|it| it.0 == end);
        last.map(|it| &mut it.1).find(|it| matches!(it, Mark::Break(_)))
    }

    /// Appends the line to `out` without a line end, and starts the next.
    pub fn finish(&mut self, width: usize, out: &mut String) {
        let mut opened = 0;
        while let Some(&(at, mark)) = self.marks.last()
            && at == self.text.len()
            && !matches!(mark, Mark::Close | Mark::Taken)
        {
            opened += usize::from(mark == Mark::Open);
            self.marks.pop();
        }
        if !self.text.is_empty() {
            pad(out, self.indent);
            let room = width.saturating_sub(self.indent);
            if self.marks.is_empty() || self.depth == opened && self.text.len() <= room {
                out.push_str(&self.text);
            } else {
                self.render(width, out);
            }
        }
        self.text.clear();
        self.marks.clear();
        self.depth = 0;
        (0..opened).for_each(|_| self.open());
    }

    /// A group that cannot fit is left out of the document, since `pretty` would measure it again
    /// for each group around it.
    fn render(&self, width: usize, out: &mut String) {
        let arena = Arena::<()>::new();
        let append = |left, right| arena.alloc(Doc::Append(left, right));
        let nil = || arena.alloc(Doc::Nil);
        let text = |text, columns| {
            arena.alloc(Doc::RenderLen(columns, arena.alloc(Doc::BorrowedText(text))))
        };
        // The indentation has been written, but counts.
        let mut doc: RefDoc<'_> = text("", self.indent);
        let (mut outer, mut done, mut column) = (Vec::new(), 0, 0);
        let mut marks = self.marks.iter().copied();
        let mut has_break = false;
        loop {
            let (at, mark) = marks.next().map_or((self.text.len(), None), |it| (it.0, Some(it.1)));
            if at > done {
                let mut piece = &self.text[done..at];
                if let Some(rest) = piece.strip_prefix(' ').filter(|_| has_break) {
                    (piece, column) = (rest, column + 1);
                }
                let columns = if piece.is_ascii() { piece.len() } else { piece.width() };
                doc = append(doc, text(piece, columns));
                (done, column, has_break) = (at, column + columns, false);
            }
            match mark {
                Some(Mark::Open) => outer.push((std::mem::replace(&mut doc, nil()), column)),
                Some(Mark::Close) => {
                    let (before, start) = outer.pop().expect("a mark closes an open group");
                    let fits = column - start <= width;
                    doc = append(before, if fits { arena.alloc(Doc::Group(doc)) } else { doc });
                }
                Some(Mark::Break(indent)) if !has_break && at < self.text.len() => {
                    let is_spaced = self.text[at..].starts_with(' ');
                    let line = if is_spaced { arena.line() } else { arena.line_() };
                    // `pretty` indents a new line as it does the document that comes next.
                    let line = append(line.into_doc(), nil());
                    doc = append(doc, arena.alloc(Doc::Nest(indent as isize, line)));
                    has_break = true;
                }
                Some(Mark::Break(_) | Mark::Taken) => {}
                None => break,
            }
        }
        let doc = outer.into_iter().rfold(doc, |doc, (before, _)| append(before, doc));
        doc.render_fmt(width, out).expect("writing to a string cannot fail");
    }
}

pub(super) fn pad(out: &mut String, columns: usize) {
    const SPACES: &str = "                                ";
    (0..columns / SPACES.len()).for_each(|_| out.push_str(SPACES));
    out.push_str(&SPACES[..columns % SPACES.len()]);
}
