//! Template printers, with the names in their templates resolved.

use super::ids::{ChildId, MemberId, PartId, ProductionId, SlotId, SortId};
use super::syntax::Count;
use crate::ids::Table;
use crate::source::Place;

#[derive(Debug)]
pub struct Printer {
    pub name: String,
    pub docs: Vec<String>,
    /// One of [`ESCAPES`].
    pub escape: &'static str,
    /// At most one for each production.
    pub templates: Vec<Template>,
    /// What the templates include or call, by these numbers.
    pub parts: Table<PartId, TemplatePart>,
    /// How deep parts may stand in one another while a node is rendered.
    pub nesting: usize,
}

impl Printer {
    /// The slots that its templates read, perhaps with repeats. Like `attrs`, they do so at any node.
    pub fn reads(&self) -> impl Iterator<Item = SlotId> {
        let members = self.templates.iter().flat_map(|template| template.members.values());
        members.filter_map(|member| match member.origin {
            Origin::Slot(slot) => Some(slot),
            Origin::Child(..) | Origin::Span => None,
        })
    }
}

/// The languages that a printer can escape its values for.
pub const ESCAPES: [&str; 6] = ["none", "html", "dot", "c", "rust", "json"];

#[derive(Debug)]
pub struct Template {
    pub production: ProductionId,
    pub place: Place,
    /// The text for Tera, with the runtime's filters added. It has the lines that were written.
    pub text: String,
    pub members: Table<MemberId, Member>,
}

/// A text for Tera that may come from several files. Productions share it if it reads the same.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TemplatePart {
    pub text: String,
    /// From each of these lines on, counted from 0, the text follows the lines of that place.
    pub origins: Vec<(usize, Place)>,
}

/// Something that a template reads from a node.
#[derive(Debug)]
pub struct Member {
    /// Its name in [`Template::text`].
    pub key: String,
    /// Its first mention.
    pub place: Place,
    /// The member whose nodes it is read from, unless that node is the template's own.
    pub owner: Option<MemberId>,
    pub origin: Origin,
    /// The nodes that it holds, if that is its type.
    pub nodes: Option<(SortId, Count)>,
    /// Whether the template looks at the text of those nodes, instead of only inserting it.
    pub needs_text: bool,
    /// Whether it asks for the brackets that their precedence needs.
    pub needs_brackets: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Child(ProductionId, ChildId),
    Slot(SlotId),
    /// The lines and columns of the node.
    Span,
}
