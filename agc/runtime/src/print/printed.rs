//! The default printer, as programs see it.

use super::draft::Job;
use super::files::files_of;
use super::kept;
use super::notation::Printable;
use super::proof::Fidelity;
use super::style::Style;
use crate::tree::{AnyNode, Forest, Nursery, Store};
use std::{fmt, io};

/// A node with its layout options. [`Display`](fmt::Display) gives its text.
#[must_use = "nothing is printed until this is displayed or written"]
pub struct Printed<'a, L> {
    store: &'a Store<L>,
    nursery: Option<&'a Nursery<L>>,
    node: AnyNode,
    style: Style,
    has_comments: bool,
}

impl<'a, L: Printable> Printed<'a, L> {
    #[doc(hidden)]
    pub fn new(store: &'a Store<L>, nursery: Option<&'a Nursery<L>>, node: AnyNode) -> Self {
        Self { store, nursery, node, style: L::NOTATION.style, has_comments: true }
    }

    /// Sets the columns that a line should not pass. The default is the grammar's `width`, or else 80.
    pub fn width(self, width: usize) -> Self {
        Self { style: Style { width, ..self.style }, ..self }
    }

    /// Indents each level by this many spaces, and by one at least if the language has `offside`.
    pub fn indent(self, columns: u8) -> Self {
        let indent = u16::from(columns).max(L::NOTATION.offside.is_some().into());
        Self { style: Style { indent, has_tabs: false, ..self.style }, ..self }
    }

    /// Writes each level as a tab, if the grammar skips those. It still counts as the columns of a level.
    pub fn tabs(self) -> Self {
        Self { style: Style { has_tabs: true, ..self.style }, ..self }
    }

    /// Leaves the comments out.
    pub fn without_comments(self) -> Self {
        Self { has_comments: false, ..self }
    }

    /// Writes the text in one piece, so `out` needs no buffer.
    pub fn write_to(&self, out: &mut (impl io::Write + ?Sized)) -> io::Result<()> {
        out.write_all(self.print(false).0.as_bytes())
    }

    /// Whether parsing the text gives this tree, as it does for any that was parsed.
    ///
    /// The grammar has no text for an abstract production, for a node that needs brackets which
    /// its sort does not declare, for an empty `+` list, for an optional group that is only partly
    /// present, for a made token that is not of its class, or for tokens that nothing keeps apart.
    /// It is false for a damaged tree too, whose text would lose or invent tokens.
    pub fn is_exact(&self) -> bool {
        self.store.damage.is_empty()
            && matches!(self.print(false).1, Fidelity::Exact | Fidelity::Unformatted)
    }

    /// The text as a file holds it, and what its reader has to be told.
    #[cfg(feature = "run")]
    pub(crate) fn to_file(&self) -> (String, Option<&'static str>) {
        let (text, fidelity) = self.print(true);
        let warning = match fidelity {
            Fidelity::Exact => None,
            Fidelity::Unformatted => {
                Some("the input is printed as it is, since no layout of it gives the same tree")
            }
            Fidelity::Abstract | Fidelity::Inexact
                if L::reparse(&text, self.node.sort).is_some() =>
            {
                Some("the grammar has no text for this tree, and what is printed reads as another")
            }
            Fidelity::Abstract => None,
            Fidelity::Inexact => {
                Some("the grammar has no text for this tree, and what is printed does not parse")
            }
        };
        (text, warning)
    }

    fn print(&self, ends_line: bool) -> (String, Fidelity) {
        let Self { store, node, style, has_comments, .. } = *self;
        let empty = Nursery::default();
        let forest = Forest { store, nursery: self.nursery.unwrap_or(&empty) };
        let print = |node, ends_line| {
            let kept = &kept::brackets(forest, node);
            Job { forest, node, style, kept, has_comments, ends_line }.print()
        };
        let Some((files, is_whole)) = files_of(forest, node) else { return print(node, ends_line) };
        let mut all = (String::new(), if is_whole { Fidelity::Exact } else { Fidelity::Inexact });
        for file in files {
            let (text, fidelity) = print(file, ends_line);
            if !all.0.is_empty() && !all.0.ends_with('\n') && !text.is_empty() {
                all.0.push('\n');
            }
            all = (all.0 + &text, all.1.max(fidelity));
        }
        all
    }
}

impl<L: Printable> fmt::Display for Printed<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.print(false).0)
    }
}
