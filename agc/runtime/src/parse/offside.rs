//! The offside rule: which tokens the indentation of a line stands for.

use super::bytes::Bytes;

/// The terminals of the rule, in a grammar that has it.
pub(crate) const NEWLINE: u16 = 0;
pub(crate) const INDENT: u16 = 1;
pub(crate) const DEDENT: u16 = 2;

/// What a grammar says of its lines.
#[derive(Debug)]
pub struct Offside {
    /// The openers and closers between which lines do not count.
    pub brackets: &'static [[u16; 2]],
    /// The bytes that a comment, or what is skipped, can start with.
    pub layout: Bytes,
}

#[inline]
pub(crate) const fn is_line(terminal: u16) -> bool {
    terminal <= DEDENT
}

/// Whether the offside rule lets the terminal `after` come directly after `before`.
#[inline]
pub fn may_follow(before: u16, after: u16) -> bool {
    match after {
        NEWLINE => !is_line(before),
        INDENT => before == NEWLINE,
        DEDENT => matches!(before, NEWLINE | DEDENT),
        _ => true,
    }
}

/// Whether the end of the input ends its line, with so many `blocks` open. It does if the parser
/// `takes` that, unless it can finish only without.
pub(super) fn ends_line(
    blocks: u32,
    end: u16,
    mut takes: impl FnMut(&mut dyn Iterator<Item = u16>) -> bool,
) -> bool {
    let (line, rest) = (|| std::iter::once(NEWLINE), || (0..blocks).map(|_| DEDENT).chain([end]));
    takes(&mut line().chain(rest())) || takes(&mut line()) && !takes(&mut rest())
}

/// What is open after some terminals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Nesting {
    /// The brackets in which lines do not count.
    pub brackets: u32,
    /// The indented blocks.
    pub blocks: u32,
}

impl Nesting {
    /// The same after one more.
    #[inline]
    pub fn after(mut self, terminal: u16, pairs: &[[u16; 2]]) -> Self {
        match terminal {
            INDENT => self.blocks += 1,
            DEDENT => self.blocks = self.blocks.saturating_sub(1),
            _ => self.count_bracket(terminal, pairs),
        }
        self
    }

    #[inline]
    pub(super) fn count_bracket(&mut self, terminal: u16, pairs: &[[u16; 2]]) {
        if pairs.iter().any(|it| it[0] == terminal) {
            self.brackets += 1;
        } else if pairs.iter().any(|it| it[1] == terminal) {
            self.brackets = self.brackets.saturating_sub(1);
        }
    }
}

/// The columns of some blanks if a tab takes one, and if it goes to a multiple of eight.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Width {
    narrow: usize,
    wide: usize,
}

impl Width {
    #[inline]
    fn of(line: &[u8]) -> Self {
        let spaces = spaces(line);
        let blanks = line[spaces..].iter().take_while(|it| matches!(it, b' ' | b'\t'));
        blanks.fold(Self { narrow: spaces, wide: spaces }, |Self { narrow, wide }, &blank| Self {
            narrow: narrow + 1,
            wide: if blank == b' ' { wide + 1 } else { (wide / 8 + 1) * 8 },
        })
    }
}

#[cold]
fn starts_blank(text: &[u8]) -> bool {
    let first = text[..text.len().min(4)].utf8_chunks().next();
    first.is_some_and(|it| it.valid().starts_with(char::is_whitespace))
}

/// How many spaces `line` starts with, counted a word at a time.
#[inline]
fn spaces(line: &[u8]) -> usize {
    let (words, rest) = line.as_chunks();
    for (index, word) in words.iter().enumerate() {
        let others = u64::from_le_bytes(*word) ^ u64::from_le_bytes([b' '; 8]);
        if others != 0 {
            return 8 * index + others.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len() + rest.iter().take_while(|&&it| it == b' ').count()
}

/// How many spaces and tabs `line` starts with.
#[inline]
pub(super) fn margin(line: &[u8]) -> usize {
    Width::of(line).narrow
}

/// An open level of indentation, with all around it. The default is the margin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Level(u32);

#[derive(Clone, Copy, Default)]
struct Frame {
    width: Width,
    /// A wrong width that has been reported, and counts as the same from then on.
    alias: Width,
    /// The blocks that were open before. After a repair, that need not be one for each level.
    outside: u32,
    below: Level,
}

/// The levels of one text.
#[derive(Default)]
pub struct Levels {
    frames: Vec<Frame>,
    /// Whether a level stays valid after it is left, so that reading can go back to it.
    pub(super) keeps_all: bool,
}

/// What is wrong with the indentation of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misfit {
    /// It returns to no open level.
    Misaligned,
    /// Its level depends on the width of a tab.
    Tabs,
    /// It has white space that only looks like spaces.
    OtherBlank,
}

impl Misfit {
    /// What a message says of it.
    pub fn message(self) -> &'static str {
        match self {
            Self::Misaligned => "this line is indented less, but lines up with no enclosing block",
            Self::OtherBlank => "this line is indented with a character that is no space or tab",
            Self::Tabs => {
                "this line mixes tabs and spaces with those before it, so its depth depends on the width of a tab"
            }
        }
    }
}

/// What stands before the first token of a line.
#[derive(Clone, Copy, Debug)]
pub enum Indentation {
    /// The start of a block.
    Deeper,
    /// The ends of this many blocks. If the line does not fit, that is a guess.
    Closes(u32, Option<Misfit>),
}

impl Levels {
    /// Moves from `level` to that of `line`, with so many `blocks` open.
    #[inline]
    pub fn enter(&mut self, level: &mut Level, line: &[u8], blocks: u32) -> Indentation {
        let width = Width::of(line);
        if line.get(width.narrow).is_some_and(|it| !it.is_ascii())
            && starts_blank(&line[width.narrow..])
        {
            return Indentation::Closes(0, Some(Misfit::OtherBlank));
        }
        // The last two levels that the line has left.
        let (mut frame, mut left) = (self.frame(*level), [None::<Frame>; 2]);
        while width.wide < frame.width.wide && width != frame.alias {
            (*level, left) = (frame.below, [Some(frame), left[0]]);
            frame = self.frame(*level);
        }
        let closed = |last: Option<Frame>| last.map_or(0, |it| blocks.saturating_sub(it.outside));
        if width == frame.width || width == frame.alias {
            return Indentation::Closes(closed(left[0]), None);
        }
        let is_deeper = width.wide > frame.width.wide;
        let (like, last, misfit) = match left[0] {
            None if is_deeper && width.narrow > frame.width.narrow => {
                *level = self.push(Frame { width, alias: width, outside: blocks, below: *level });
                return Indentation::Deeper;
            }
            Some(inner) if is_deeper && width.narrow < inner.width.narrow => {
                (inner, left[1], Misfit::Misaligned)
            }
            Some(inner) if is_deeper => (inner, left[1], Misfit::Tabs),
            last => (frame, last, Misfit::Tabs),
        };
        *level = self.push(Frame { alias: width, ..like });
        Indentation::Closes(closed(last), Some(misfit))
    }

    #[inline]
    fn frame(&self, Level(number): Level) -> Frame {
        number.checked_sub(1).map(|it| self.frames[it as usize]).unwrap_or_default()
    }

    fn push(&mut self, frame: Frame) -> Level {
        if !self.keeps_all {
            self.frames.truncate(frame.below.0 as usize);
        }
        self.frames.push(frame);
        Level(self.frames.len() as u32)
    }
}

/// Where the next line starts in a text that is `skipped`, if that ends a line.
#[inline]
pub fn skipped_line_end(skipped: &str) -> Option<usize> {
    let last = skipped.bytes().rposition(|it| it == b'\n')?;
    skipped.starts_with(char::is_whitespace).then_some(last + 1)
}

#[cfg(test)]
mod tests {
    use super::Width;

    #[test]
    fn a_margin_of_any_length_has_its_width() {
        for spaces in 0..40 {
            let width = |rest| {
                let Width { narrow, wide } = Width::of((" ".repeat(spaces) + rest).as_bytes());
                (narrow, wide)
            };
            for rest in ["", "x", "é and some more", "\n         x"] {
                assert_eq!(width(rest), (spaces, spaces));
            }
            assert_eq!(width("\t x"), (spaces + 2, spaces / 8 * 8 + 9));
        }
    }
}
