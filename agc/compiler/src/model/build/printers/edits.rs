//! Changes to the text of a template. They keep its line breaks, so that Tera's errors name the
//! right line.

use crate::syntax::template::Range;

pub struct Edits<'a> {
    text: &'a str,
    /// Those at one offset apply in the order in which they were made.
    all: Vec<(Range, String)>,
}

impl<'a> Edits<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, all: Vec::new() }
    }

    pub fn insert(&mut self, offset: usize, text: impl Into<String>) {
        self.all.push((offset..offset, text.into()));
    }

    pub fn replace(&mut self, range: Range, text: impl Into<String>) {
        let breaks = "\n".repeat(self.text[range.clone()].matches('\n').count());
        self.all.push((range, text.into() + &breaks));
    }

    pub fn parenthesize(&mut self, range: &Range) {
        self.insert(range.start, "(");
        self.insert(range.end, ")");
    }

    /// Whether a change within `range`, which was visited last, starts with `prefix`.
    pub fn has_changed(&self, range: &Range, prefix: &str) -> bool {
        let mut within = self.all.iter().rev().take_while(|(at, _)| at.start >= range.start);
        within.any(|(at, text)| at.end <= range.end && text.starts_with(prefix))
    }

    /// The blanks at the start of the line that `offset` is in.
    pub fn margin(&self, offset: usize) -> &'a str {
        let line = &self.text[self.text[..offset].rfind('\n').map_or(0, |end| end + 1)..offset];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// Drops the blanks and the line break around `tags`, and tells whether it did. It does if they
    /// stand alone on their line, and no `-` in a delimiter controls that white space.
    pub fn drop_line(&mut self, tags: &Range) -> bool {
        let blanks = [' ', '\t'];
        let before = self.text[..tags.start].trim_end_matches(blanks);
        let after = self.text[tags.end..].trim_start_matches(blanks);
        let opens = |text: &str| ["{{-", "{%-", "{#-"].iter().any(|it| text.starts_with(it));
        let closes = |text: &str| ["-}}", "-%}", "-#}"].iter().any(|it| text.ends_with(it));
        let own = &self.text[tags.clone()];
        let is_alone = (before.is_empty() || before.ends_with('\n'))
            && after.starts_with('\n')
            && !(opens(own)
                || closes(own)
                || closes(before.trim_end())
                || opens(after.trim_start()));
        if is_alone {
            // The line break moves into the last tag.
            let (close, end) = (tags.end - 2, self.text.len() - after.len() + 1);
            self.all.push((before.len()..tags.start, String::new()));
            self.all.push((close..end, format!("\n{}", &self.text[close..tags.end])));
        }
        is_alone
    }

    pub fn apply(mut self) -> String {
        self.all.sort_by_key(|(range, _)| (range.start, range.end));
        let (mut result, mut copied) = (String::new(), 0);
        for (range, text) in &self.all {
            result.extend([&self.text[copied..range.start], text]);
            copied = range.end;
        }
        result + &self.text[copied..]
    }
}
