//! Plain text in sections, with indented lines and two-column tables.

use unicode_width::UnicodeWidthStr;

/// Where paragraphs wrap.
const WIDTH: usize = 96;
/// A longer first cell does not widen its column.
const WIDEST_COLUMN: usize = 40;

#[derive(Default)]
pub struct Outline {
    text: String,
    /// Whether the current section has no line yet.
    is_bare: bool,
    wants_gap: bool,
}

impl Outline {
    pub fn heading(&mut self, title: &str) {
        self.close();
        self.gap();
        self.line(0, title);
        self.is_bare = true;
    }

    /// An empty line, if more follows in this section.
    pub fn gap(&mut self) {
        self.wants_gap = !self.text.is_empty() && !self.is_bare;
    }

    pub fn line(&mut self, depth: usize, text: &str) {
        let gap = if std::mem::take(&mut self.wants_gap) { "\n" } else { "" };
        self.text += &format!("{gap}{}{}\n", "  ".repeat(depth), text.trim_end());
        self.is_bare = false;
    }

    pub fn paragraph(&mut self, text: &str) {
        let (mut line, mut depth) = (String::new(), 1);
        for word in text.split(' ') {
            if line.width() + word.width() > WIDTH {
                self.line(std::mem::replace(&mut depth, 2), &std::mem::take(&mut line));
            }
            line = line + word + " ";
        }
        self.line(depth, &line);
    }

    /// A first cell that repeats the one above is left blank.
    pub fn table(&mut self, depth: usize, rows: Vec<(String, String)>) {
        let widths = rows.iter().filter(|it| !it.1.is_empty()).map(|it| it.0.width());
        let width = widths.filter(|&it| it <= WIDEST_COLUMN).max().unwrap_or(0);
        for (index, (first, second)) in rows.iter().enumerate() {
            let first = if index > 0 && rows[index - 1].0 == *first { "" } else { first };
            let padding = " ".repeat(width.saturating_sub(first.width()));
            self.line(depth, &format!("{first}{padding}  {second}"));
        }
    }

    pub fn finish(mut self) -> String {
        self.close();
        self.text
    }

    fn close(&mut self) {
        if self.is_bare {
            self.line(1, "none");
        }
    }
}
