//! The default printer, as programs see it.

use super::comments::{Comments, Remark};
use super::page::Page;
use super::walk::{Visitor, walk};
use super::{Hint, Printable};
use crate::tree::{AnyNode, Forest, Nursery, Store, Token};
use std::{fmt, io};

/// How much text is gathered before it is handed to the writer.
const CHUNK: usize = 32 << 10;

/// The columns that a line should not pass, unless others are asked for.
pub const DEFAULT_WIDTH: usize = 80;

/// A node with its layout options. [`Display`](fmt::Display) gives its text.
#[must_use = "nothing is printed until this is displayed or written"]
pub struct Printed<'a, L> {
    store: &'a Store<L>,
    nursery: Option<&'a Nursery<L>>,
    node: AnyNode,
    width: usize,
    has_comments: bool,
}

impl<'a, L: Printable> Printed<'a, L> {
    #[doc(hidden)]
    pub fn new(store: &'a Store<L>, nursery: Option<&'a Nursery<L>>, node: AnyNode) -> Self {
        Self { store, nursery, node, width: DEFAULT_WIDTH, has_comments: true }
    }

    /// Sets the columns that a line should not pass. The default is 80.
    pub fn width(self, width: usize) -> Self {
        Self { width, ..self }
    }

    /// Leaves the comments out.
    pub fn without_comments(self) -> Self {
        Self { has_comments: false, ..self }
    }

    /// Writes the text in large pieces, so `out` needs no buffer.
    pub fn write_to(&self, out: &mut (impl io::Write + ?Sized)) -> io::Result<()> {
        let mut result = Ok(());
        self.print(&mut |text| {
            result = out.write_all(text.as_bytes());
            result.is_ok()
        });
        result
    }

    /// Whether the grammar has a text for this tree, as it has for any that was parsed.
    ///
    /// It has none for an abstract production, for a node that needs brackets which its sort does
    /// not declare, for an empty `+` list, or for an optional group that is only partly present.
    /// The text of made tokens is not checked.
    pub fn is_exact(&self) -> bool {
        self.print(&mut |_| true)
    }

    /// Whether a line end may be added to the text.
    #[cfg(feature = "run")]
    pub(crate) fn allows_line_end() -> bool {
        super::spacing::Blanks::of(L::NOTATION.lexicon, 0).newline == Some(0)
    }

    /// Feeds `write` until that returns false, and returns whether the text is exact.
    fn print(&self, write: &mut dyn FnMut(&str) -> bool) -> bool {
        let empty = Nursery::default();
        let forest = Forest { store: self.store, nursery: self.nursery.unwrap_or(&empty) };
        let mut writer = Writer {
            page: Page::new(L::NOTATION, self.width),
            forest,
            comments: if self.has_comments {
                Comments::of(forest, self.node)
            } else {
                Comments::NONE
            },
            due: Vec::new(),
            write,
            has_failed: false,
        };
        let is_exact = walk(forest, self.node, &mut writer);
        writer.finish();
        is_exact && writer.page.is_exact
    }
}

impl<L: Printable> fmt::Display for Printed<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut result = Ok(());
        self.print(&mut |text| {
            result = f.write_str(text);
            result.is_ok()
        });
        result
    }
}

struct Writer<'a, L> {
    page: Page,
    forest: Forest<'a, 'a, L>,
    comments: Comments<'a>,
    /// The comments that go before the next token.
    due: Vec<Remark<'a>>,
    write: &'a mut dyn FnMut(&str) -> bool,
    has_failed: bool,
}

impl<L> Writer<'_, L> {
    fn put(&mut self, text: &str) {
        if let Comments::Placed(remarks) = &mut self.comments {
            while let Some((_, remark)) = remarks.pop_if(|it| it.0 == self.page.count) {
                self.due.push(remark);
            }
        }
        if !self.due.is_empty() {
            self.page.comments(&self.due, Some(text));
            self.due.clear();
        }
        self.page.token(text);
        if self.page.out.len() >= CHUNK {
            self.flush();
        }
    }

    fn finish(&mut self) {
        match &mut self.comments {
            Comments::Placed(remarks) => self.due.extend(remarks.drain(..).rev().map(|it| it.1)),
            Comments::Following(follower) => follower.finish(&mut self.due),
        }
        if !self.due.is_empty() {
            self.page.comments(&self.due, None);
        }
        self.page.finish();
        self.flush();
    }

    fn flush(&mut self) {
        self.has_failed = self.has_failed || !(self.write)(&self.page.out);
        self.page.out.clear();
    }
}

impl<L: Printable> Visitor for Writer<'_, L> {
    #[inline]
    fn literal(&mut self, literal: u16) {
        if let Comments::Following(follower) = &mut self.comments {
            follower.literal(literal, &mut self.due);
        }
        self.put(L::NOTATION.literals[usize::from(literal)]);
    }

    #[inline]
    fn token(&mut self, token: Token) {
        let text = &self.forest.store.text;
        if let Comments::Following(follower) = &mut self.comments {
            follower.token(text.span(token), &mut self.due);
        }
        self.put(text.get(token));
    }

    #[inline]
    fn hint(&mut self, hint: Hint) {
        self.page.hint(hint);
    }

    #[inline]
    fn enter(&mut self, node: AnyNode) {
        self.page.closes_block = false;
        if let Comments::Following(follower) = &mut self.comments {
            follower.enter(self.forest.span(node));
        }
    }

    #[inline]
    fn leave(&mut self) {
        self.page.closes_block = false;
        if let Comments::Following(follower) = &mut self.comments {
            follower.leave();
        }
    }

    #[inline]
    fn has_failed(&self) -> bool {
        self.has_failed
    }
}
