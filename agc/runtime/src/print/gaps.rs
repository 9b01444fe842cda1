//! Changes the white space that made the lexer misread a text.
//!
//! A change holds for every gap of its form between the same two kinds of lexeme. So how often a
//! text is laid out again depends on the grammar, and not on the size of the text.

use super::located::{Located, Misreading, misreading};
use super::syntax::Context;
use crate::parse::{COMMENT, skipped_line_end};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// How many gaps are tried, at each end of a lexeme that should not be there.
const REACH: usize = 8;

/// What a gap may become, the best first.
const FILLS: [Fill; 9] = [
    Fill::Text(" "),
    Fill::Line,
    Fill::Text(""),
    Fill::Text("  "),
    Fill::Text("\n"),
    Fill::Text("\n "),
    Fill::Text("\t"),
    Fill::Text("\n\n"),
    Fill::Text("\\\n"),
];

#[derive(Clone, Copy)]
enum Fill {
    Text(&'static str),
    /// A line break, with the indentation of the line before.
    Line,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Form {
    Empty,
    Spaced,
    Broken,
}

/// A kind of gap.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    /// The kinds of lexeme on its sides.
    before: Option<u16>,
    after: Option<u16>,
    /// What the layout has made of it.
    form: Form,
    /// Whether the offside rule decides if it has a line break.
    is_ruled: bool,
}

/// For each kind of gap that has been changed, an index into [`FILLS`], which only ever grows.
#[derive(Default)]
pub(super) struct Gaps(FxHashMap<Key, usize>);

impl Gaps {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether these get a space where they would touch. The layout then makes room for it.
    pub fn parts(&self, before: Option<u16>, after: u16, is_ruled: bool) -> bool {
        self.0.get(&Key { before, after: Some(after), form: Form::Empty, is_ruled }) == Some(&0)
    }

    /// The text with its gaps changed.
    pub fn apply(&self, draft: &Located) -> Located {
        let mut new = Located::like(draft);
        for (index, lexeme) in draft.from(0).map(Some).chain([None]).enumerate() {
            let fill = self.0.get(&key(draft, index)).map(|&it| FILLS[it].after(&new.text));
            new.text.push_str(fill.as_deref().unwrap_or(&draft.text[draft.gap(index)]));
            if let Some(lexeme) = lexeme {
                new.push(lexeme);
            }
        }
        new
    }

    /// Changes one kind of gap so that the lexer gets further in `text`, which was made of `draft`.
    /// Returns whether any change does that.
    pub fn mend(
        &mut self,
        context: &Context,
        draft: &Located,
        text: &Located,
        Misreading { index, end }: Misreading,
    ) -> bool {
        let count = text.lexemes.len();
        let last =
            text.lexemes.partition_point(|it| it.range.start < end).max(index + 1).min(count);
        let near = index + 1..=last.min(index + REACH);
        let far = (index + REACH + 1).max(last.saturating_sub(REACH))..=last;
        let gaps: Vec<_> = near.chain(far.rev()).chain([index]).collect();
        // The lexeme before is read again, since a change to the gap after it may spoil it.
        // So are the comments before that, whose gaps may be a part of them.
        let earlier = &text.lexemes[..index.saturating_sub(1)];
        let first = earlier.iter().rposition(|it| it.kind != COMMENT).map_or(0, |it| it + 1);
        let start = text.gap(first).start;
        for (number, fill) in FILLS.iter().enumerate() {
            for &gap in &gaps {
                let (key, range) = (key(draft, gap), text.gap(gap));
                let fill = fill.after(&text.text[..range.start]);
                if self.0.get(&key).is_some_and(|&it| it >= number)
                    || fill == text.text[range.clone()]
                    || !fits(context, &fill, key)
                {
                    continue;
                }
                let trial = [&text.text[start..range.start], &fill, &text.text[range.end..]];
                let meant = text.from(first).take(index + 1 - first);
                let found = misreading(context, &trial.concat(), meant);
                if found.is_none_or(|it| first + it.index > index) {
                    self.0.insert(key, number);
                    return true;
                }
            }
        }
        false
    }
}

impl Fill {
    fn after(self, text: &str) -> Cow<'static, str> {
        match self {
            Self::Text(fill) => fill.into(),
            Self::Line => {
                let line = text.rsplit('\n').next().unwrap_or_default();
                ["\n", &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]]
                    .concat()
                    .into()
            }
        }
    }
}

/// Whether `fill` can stand in such a gap. A comment keeps its line end, and may take it in.
fn fits(context: &Context, fill: &str, Key { before, form, is_ruled, .. }: Key) -> bool {
    let is_skipped = || misreading(context, fill, [].into_iter()).is_none();
    match before {
        None if is_ruled => fill == "\n" && form == Form::Empty,
        _ if is_ruled && (form == Form::Broken || skipped_line_end(fill).is_some()) => false,
        Some(COMMENT) if form == Form::Broken && !fill.contains('\n') => false,
        Some(COMMENT) => fill == "\n" || is_skipped(),
        _ => is_skipped(),
    }
}

fn key(draft: &Located, index: usize) -> Key {
    let form = match &draft.text[draft.gap(index)] {
        "" => Form::Empty,
        gap if gap.contains('\n') => Form::Broken,
        _ => Form::Spaced,
    };
    let (before, after) = draft.lexemes.split_at(index);
    let (before, after) = (before.last(), after.first());
    let is_ruled = after.is_some_and(|it| it.is_ruled);
    Key { before: before.map(|it| it.kind), after: after.map(|it| it.kind), form, is_ruled }
}
