//! Resolves a stretch of a template by itself, and puts it in its place among the lines of another.

use super::edits::Edits;
use super::frame::{Frame, Piece};
use super::names::Resolver;
use crate::mistake::Mistake;
use crate::model::messages;
use crate::model::printers::TemplatePart;
use crate::source::Place;
use crate::syntax::template::{MAX_NESTING, Range, Section, Tag};
use std::mem::{replace, take};

/// Limits on what one template includes, inherits and calls, however indirectly.
const MAX_INSERTIONS: usize = 10_000;
const MAX_MEBIBYTES: usize = 8;

/// Tera's limit on nested blocks, less one for the template and one for a component.
const MAX_DEPTH: usize = 38;
/// How many blocks agc may put around what a tag inserts.
const WRAPPERS: usize = 2;

/// How inserted text joins the lines around it.
pub struct Fit<'a> {
    pub margin: &'a str,
    pub starts_line: bool,
    pub ends_line: bool,
    pub follows_text: bool,
}

impl<'a> Resolver<'a, '_, '_> {
    /// Resolves a section of the frame's template, or else all of it. `from` is what asks for that.
    pub fn section(
        &mut self,
        frame: Frame<'a>,
        section: Option<&'a Section>,
        from: Place,
    ) -> Piece {
        let template = frame.template;
        let (range, tags, dedent) = match section {
            Some(it) => (it.shape.body.clone(), it.open + 1..it.close, it.shape.margin.len()),
            None => (0..template.text.value.len(), 0..template.tags.len(), 0),
        };
        if frame.nesting > 0 && !self.afford(frame.nesting, range.len(), from) {
            return Piece::default();
        }
        let outer = (
            replace(&mut self.text, &template.text),
            replace(&mut self.edits, Edits::new(template, range, dedent)),
            replace(&mut self.frame, frame),
            take(&mut self.piece),
            take(&mut self.inherited),
            self.depth,
        );
        let base = section.map_or(0, |it| template.tags[it.close].depth);
        for tag in template.outermost(tags) {
            self.depth = tag.depth - base + WRAPPERS;
            self.piece.depth = self.piece.depth.max(self.depth);
            self.tag(tag);
        }
        let (edits, piece);
        (self.text, edits, self.frame, piece, self.inherited, self.depth) = outer;
        Piece { part: replace(&mut self.edits, edits).apply(), ..replace(&mut self.piece, piece) }
    }

    fn afford(&mut self, nesting: usize, bytes: usize, from: Place) -> bool {
        (self.insertions, self.bytes) = (self.insertions + 1, self.bytes + bytes);
        self.library.nesting = self.library.nesting.max(nesting);
        let too_far = |limit: String| {
            messages::expands_too_far(
                from,
                &self.scope.syntax.production_name(self.production),
                &limit,
            )
        };
        if nesting > MAX_NESTING {
            self.give_up(messages::insertions_too_deep(from, MAX_NESTING));
        } else if self.insertions > MAX_INSERTIONS {
            self.give_up(too_far(format!("{MAX_INSERTIONS} parts")));
        } else if self.bytes > MAX_MEBIBYTES << 20 {
            self.give_up(too_far(format!("{MAX_MEBIBYTES} MiB")));
        }
        !self.library.is_exhausted
    }

    pub fn give_up(&mut self, mistake: Mistake) {
        self.report(mistake);
        self.library.is_exhausted = true;
    }

    /// What prints `piece` at the current tag: its own text, if Tera can nest that deep.
    pub fn inline(&mut self, piece: Piece, from: Place) -> TemplatePart {
        if self.depth + piece.depth <= MAX_DEPTH {
            self.piece.depth = self.piece.depth.max(self.depth + piece.depth);
            self.piece.is_tied |= piece.is_tied;
            return piece.part;
        }
        if piece.is_tied {
            self.give_up(messages::blocks_too_deep_for_variables(from));
        }
        TemplatePart { text: self.library.include(&piece.part), origins: Vec::new() }
    }

    /// How the text that one tag inserts joins its line.
    pub fn fit(&self, tag: &Tag) -> Fit<'a> {
        Fit {
            margin: self.edits.dedented(&self.text.margin(tag.range.start)),
            starts_line: tag.is_alone,
            ends_line: tag.is_alone,
            follows_text: tag.follows_text,
        }
    }

    /// The runtime's filter that makes it so.
    pub fn fitting(&self, fit: &Fit<'_>) -> String {
        let is_captured = self.captures > 0;
        filter(
            "_fit",
            if fit.starts_line || is_captured { fit.margin } else { "" },
            &[
                (fit.starts_line, "starts"),
                (fit.ends_line, "ends"),
                (fit.follows_text && !fit.ends_line, "trim"),
                (is_captured, "captured"),
            ],
        )
    }

    /// Puts a filter block around what `fill` makes of whole `tags`, and `tail` after it.
    pub fn wrap(&mut self, tags: &Range, fit: &Fit<'_>, tail: &str, fill: impl FnOnce(&mut Self)) {
        self.keep_trim_before(tags.start);
        self.edits.insert(tags.start, format!("{{% filter {} %}}", self.fitting(fit)));
        fill(self);
        self.edits.insert(tags.end, format!("{{% endfilter %}}{tail}"));
        self.keep_trim_after(tags.end);
    }

    /// Removes whole tags, and what lies between them.
    pub fn erase(&mut self, tags: Range) {
        self.keep_trim_before(tags.start);
        self.edits.embed(tags.clone(), TemplatePart::default());
        self.keep_trim_after(tags.end);
    }

    /// Lets the `-` of the tag at `offset` act before what is inserted there.
    pub fn keep_trim_before(&mut self, offset: usize) {
        if self.text.trims_before(offset) {
            self.edits.insert(offset, "{#- #}");
        }
    }

    fn keep_trim_after(&mut self, offset: usize) {
        if self.text.trims_after(offset) {
            self.edits.insert(offset, "{# -#}");
        }
    }

    /// From the opening tag of a section to its closing one, how that joins its lines, and its tail.
    pub fn extent(&self, section: &Section) -> (Range, Fit<'a>, &'a str) {
        let (tags, shape) = (&self.frame.template.tags, &section.shape);
        let (open, close) = (&tags[section.open], &tags[section.close]);
        let fit =
            Fit { starts_line: shape.starts_line, ends_line: shape.ends_line, ..self.fit(open) };
        (open.range.start..close.range.end, fit, self.edits.dedented(&shape.tail))
    }
}

/// A call of one of the runtime's filters, with the flags that hold, and a margin unless it is empty.
pub fn filter(name: &str, margin: &str, flags: &[(bool, &str)]) -> String {
    let flags = flags.iter().filter(|it| it.0).map(|it| format!("{}=true", it.1));
    let given: Vec<_> =
        flags.chain((!margin.is_empty()).then(|| format!("margin='{margin}'"))).collect();
    if given.is_empty() { name.to_owned() } else { format!("{name}({})", given.join(", ")) }
}
