//! Collects generated Rust, then indents it and splices the user's text in.
//!
//! The text that emitters write is a skeleton, which holds nothing of the user's but identifiers:
//!
//! - A line that ends in an opening bracket indents the next ones, and one that starts with a
//!   closing bracket ends that.
//! - `§Name` is a name that the user's items might hide or clash with. [`Names`] spells it.
//! - [`verbatim`], [`quiet`] and [`stand_in`] give markers that tie text to the `.ag` file.

use super::map::{Segment, SourceMap};
use super::names::Names;
use crate::ids::Id;
use crate::source::{FileId, Place, Sources};
use std::fmt::{self, Write};

const VERBATIM: char = '\u{1}';
const QUIET: char = '\u{2}';
const STAND_IN: char = '\u{3}';
const END: char = '\u{4}';

/// Writes one or more lines, like `writeln!`.
macro_rules! emit {
    ($out:expr, $($format:tt)*) => {
        $out.line(format_args!($($format)*))
    };
}
pub(super) use emit;

fn marker(kind: char, place: Place) -> String {
    format!("{kind}{},{},{}{END}", place.file.index(), place.start, place.end)
}

/// The user's text at `place`. Each line that it stands in ends with its file and line.
pub fn verbatim(place: Place) -> String {
    marker(VERBATIM, place)
}

/// Like [`verbatim`], for text that is repeated too often to be cited each time.
pub fn quiet(place: Place) -> String {
    marker(QUIET, place)
}

/// Generated `text` that takes the place of the user's, so that errors in it are shown there.
pub fn stand_in(place: Place, text: impl fmt::Display) -> String {
    format!("{}{text}{END}", marker(STAND_IN, place))
}

/// A Rust string literal with this value.
pub fn string(value: &str) -> String {
    format!("{value:?}").replace('§', "\\u{a7}")
}

/// `text`, made harmless for a line comment.
pub fn comment(text: &str) -> String {
    let is_bidirectional = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace(|c: char| c.is_control() || is_bidirectional(c), " ").replace('§', "§§")
}

/// `items` with commas between them.
pub fn commas<T: fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    let mut text = String::new();
    for (index, item) in items.into_iter().enumerate() {
        text += if index == 0 { "" } else { ", " };
        write!(text, "{item}").expect("writing to a string succeeds");
    }
    text
}

#[derive(Default)]
pub struct Writer {
    skeleton: String,
}

impl Writer {
    pub fn line(&mut self, text: impl fmt::Display) {
        writeln!(self.skeleton, "{text}").expect("writing to a string succeeds");
    }

    pub fn append(&mut self, other: &Self) {
        self.skeleton += &other.skeleton;
    }

    pub fn skeleton(&self) -> &str {
        &self.skeleton
    }

    /// An empty line, unless one is there or a block has just begun.
    pub fn gap(&mut self) {
        if !["\n\n", "{\n"].iter().any(|end| self.skeleton.ends_with(end)) {
            self.skeleton.push('\n');
        }
    }

    /// The user's doc comment, or else `fallback`.
    pub fn docs(&mut self, lines: &[String], fallback: impl fmt::Display) {
        if lines.is_empty() {
            emit!(self, "/// {fallback}");
        }
        for line in lines {
            let space = if line.is_empty() || line.starts_with(' ') { "" } else { " " };
            emit!(self, "///{space}{}", comment(line));
        }
    }

    pub fn finish(self, names: &Names, sources: &Sources) -> (String, SourceMap) {
        let mut printer = Printer {
            names,
            sources,
            text: String::new(),
            segments: Vec::new(),
            cite: None,
            depth: 0,
        };
        for line in self.skeleton.lines().map(str::trim) {
            let is_code = !line.starts_with("//");
            if is_code && line.starts_with(['}', ')', ']']) {
                printer.depth = printer.depth.saturating_sub(1);
            }
            if !line.is_empty() {
                printer.indent();
            }
            printer.line(line);
            printer.end_line();
            printer.depth += usize::from(is_code && line.ends_with(['{', '(', '[']));
        }
        (printer.text, SourceMap::new(printer.segments))
    }
}

struct Printer<'a> {
    names: &'a Names,
    sources: &'a Sources,
    text: String,
    segments: Vec<Segment>,
    /// The first of the user's text in the current line.
    cite: Option<Place>,
    depth: usize,
}

impl Printer<'_> {
    fn indent(&mut self) {
        self.text.extend(std::iter::repeat_n("    ", self.depth));
    }

    fn end_line(&mut self) {
        if let Some(place) = self.cite.take() {
            // The line may end inside a block comment of the user's.
            let cite = self.sources.cite(place).replace('*', "_");
            write!(self.text, " // {cite}").expect("writing to a string succeeds");
        }
        self.text.push('\n');
    }

    fn line(&mut self, mut rest: &str) {
        let mut open = Vec::new();
        while let Some(index) = find_marker(rest) {
            self.text.push_str(&rest[..index]);
            let mut chars = rest[index..].chars();
            let kind = chars.next().expect("it was just found");
            rest = chars.as_str();
            match kind {
                '§' if rest.starts_with('§') => {
                    self.text.push('§');
                    rest = &rest['§'.len_utf8()..];
                }
                '§' => {
                    let end = rest
                        .find(|c: char| !c.is_ascii_alphanumeric() && c != '_')
                        .unwrap_or(rest.len());
                    self.text.push_str(&self.names.marked(&rest[..end]));
                    rest = &rest[end..];
                }
                END => {
                    let (start, place) = open.pop().expect("markers are balanced");
                    self.segments.push(Segment {
                        generated: start..self.text.len(),
                        place,
                        is_verbatim: false,
                    });
                }
                _ => {
                    let place;
                    (place, rest) = read_place(rest);
                    if kind == STAND_IN {
                        self.cite.get_or_insert(place);
                        open.push((self.text.len(), place));
                    } else {
                        self.splice(place, kind == VERBATIM);
                    }
                }
            }
        }
        self.text.push_str(rest);
    }

    /// Copies the user's text. Later lines move with the first, except inside a string.
    fn splice(&mut self, place: Place, cites: bool) {
        let file = &self.sources.files[place.file];
        let mut start = place.start as usize;
        for (index, line) in file.text[place.range()].split('\n').enumerate() {
            let mut piece = Place::new(place.file, start..start + line.len());
            if index > 0 && file.is_in_string(piece.start - 1) {
                self.cite = None;
                self.text.push('\n');
            } else if index > 0 {
                self.end_line();
                let margin = line.len() - line.trim_start_matches([' ', '\t']).len();
                piece.start += margin.min(4) as u32;
                if margin < line.len() || piece.end == place.end {
                    self.indent();
                }
            }
            let text = self.sources.text(piece);
            if cites
                && text.trim_start().chars().next().is_some_and(|c| !matches!(c, '/' | '*' | '}'))
            {
                self.cite.get_or_insert(piece);
            }
            let generated = self.text.len()..self.text.len() + text.len();
            self.segments.push(Segment { generated, place: piece, is_verbatim: true });
            self.text.push_str(text);
            start += line.len() + 1;
        }
    }
}

/// Where the first marker or `§` starts. A search for characters is slow in a debug build.
fn find_marker(text: &str) -> Option<usize> {
    let (bytes, mut index) = (text.as_bytes(), 0);
    while index < bytes.len() {
        match bytes[index] as char {
            VERBATIM | QUIET | STAND_IN | END => return Some(index),
            '\u{c2}' if text[index..].starts_with('§') => return Some(index),
            _ => index += 1,
        }
    }
    None
}

fn read_place(text: &str) -> (Place, &str) {
    let (numbers, rest) = text.split_once(END).expect("a marker ends");
    let mut numbers =
        numbers.split(',').map(|number| number.parse().expect("a marker holds numbers"));
    let mut next = || numbers.next().expect("a marker holds three numbers");
    (Place::new(FileId::new(next()), next()..next()), rest)
}
