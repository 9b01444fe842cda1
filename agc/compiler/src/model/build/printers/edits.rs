//! Changes to a stretch of a template. They keep track of its lines, so that Tera's errors name the
//! right one.

use crate::model::printers::TemplatePart;
use crate::syntax::template::{Range, Template};

enum Edit {
    Text(String),
    /// Text from elsewhere.
    Embedded(TemplatePart),
}

pub struct Edits<'a> {
    template: &'a Template,
    range: Range,
    /// How many blanks each line loses.
    dedent: usize,
    /// Those at one offset apply in the order in which they were made.
    all: Vec<(Range, Edit)>,
}

impl<'a> Edits<'a> {
    pub fn new(template: &'a Template, range: Range, dedent: usize) -> Self {
        Self { template, range, dedent, all: Vec::new() }
    }

    pub fn insert(&mut self, offset: usize, text: impl Into<String>) {
        self.all.push((offset..offset, Edit::Text(text.into())));
    }

    pub fn replace(&mut self, range: Range, text: impl Into<String>) {
        let breaks = "\n".repeat(self.template.text.get(&range).matches('\n').count());
        self.all.push((range, Edit::Text(text.into() + &breaks)));
    }

    /// Replaces whole tags, and what lies between them.
    pub fn embed(&mut self, range: Range, part: TemplatePart) {
        self.all.push((range, Edit::Embedded(part)));
    }

    pub fn parenthesize(&mut self, range: &Range) {
        self.insert(range.start, "(");
        self.insert(range.end, ")");
    }

    /// Whether a change within `range`, which was visited last, starts with `prefix`.
    pub fn has_changed(&self, range: &Range, prefix: &str) -> bool {
        let mut within = self.all.iter().rev().take_while(|(at, _)| at.start >= range.start);
        within.any(|(at, edit)| {
            at.end <= range.end && matches!(edit, Edit::Text(text) if text.starts_with(prefix))
        })
    }

    /// What is left of the blanks at the start of a line.
    pub fn dedented(&self, margin: &Range) -> &'a str {
        self.template.text.get(margin).get(self.dedent..).unwrap_or_default()
    }

    pub fn apply(mut self) -> TemplatePart {
        self.all.sort_by_key(|(range, _)| (range.start, range.end));
        let (gaps, mut copied) = (&self.template.gaps, self.range.start);
        if let Ok(index) = gaps.binary_search_by_key(&copied, |gap| gap.start) {
            copied = gaps[index].end.min(self.range.end);
        }
        let origin = |offset| self.template.text.place(&(offset..self.range.end));
        let mut part = TemplatePart { text: String::new(), origins: vec![(0, origin(copied))] };
        let (mut line, mut counted) = (0, 0);
        // A comment starts a line that Tera counts and does not print.
        let mut next_line = |text: &mut String| {
            *text += "{#\n#}";
            line += text[counted..].matches('\n').count();
            // The line breaks of a gap may still move into it.
            counted = text.len() - "#}".len();
            line
        };
        for (range, edit) in &self.all {
            self.copy(copied..range.start, &mut part.text);
            copied = range.end;
            match edit {
                Edit::Text(text) => part.text += text,
                Edit::Embedded(inner) => {
                    if !inner.text.is_empty() {
                        let first = next_line(&mut part.text);
                        part.origins
                            .extend(inner.origins.iter().map(|&(at, place)| (first + at, place)));
                        part.text += &inner.text;
                    }
                    part.origins.push((next_line(&mut part.text), origin(copied)));
                }
            }
        }
        self.copy(copied..self.range.end, &mut part.text);
        if part.text.ends_with('{') && self.range.end < self.template.text.value.len() {
            // It must not join the tag that follows.
            part.text += " {#- #}";
        }
        part
    }

    /// Copies text without its gaps, whose line breaks move into the tag before them.
    fn copy(&self, mut range: Range, into: &mut String) {
        let gaps = &self.template.gaps;
        let gaps = &gaps[gaps.partition_point(|gap| gap.start < range.start)..];
        for gap in gaps.iter().take_while(|gap| gap.start < range.end) {
            self.copy_lines(range.start..gap.start, into);
            let breaks = self.template.text.get(gap).matches('\n').count();
            if breaks > 0 {
                into.insert_str(into.len() - "%}".len(), &"\n".repeat(breaks));
            }
            range.start = gap.end;
        }
        self.copy_lines(range, into);
    }

    fn copy_lines(&self, range: Range, into: &mut String) {
        let text = &self.template.text.value;
        let starts_line = text[..range.start].ends_with('\n');
        for (index, line) in text.get(range).unwrap_or_default().split_inclusive('\n').enumerate() {
            let blanks = line.bytes().take(self.dedent).take_while(|it| matches!(it, b' ' | b'\t'));
            *into += &line[if starts_line || index > 0 { blanks.count() } else { 0 }..];
        }
    }
}
