//! Places in the files of a program, and changes to them.

use crate::Span;

/// A part of one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    /// Its index among the files, as they were given.
    pub file: usize,
    pub span: Span,
}

/// A text for a place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub place: Place,
    pub text: String,
}

impl Edit {
    /// The least that turns `old` into `new`, if they differ.
    pub(super) fn between(file: usize, old: &str, new: &str) -> Option<Self> {
        fn shared(pairs: impl Iterator<Item = (char, char)>) -> usize {
            pairs.take_while(|it| it.0 == it.1).map(|it| it.0.len_utf8()).sum()
        }
        let start = shared(old.chars().zip(new.chars()));
        let end = shared(old[start..].chars().rev().zip(new[start..].chars().rev()));
        let place = Place { file, span: Span::new(start as u32, (old.len() - end) as u32) };
        (old != new).then(|| Self { place, text: new[start..new.len() - end].to_owned() })
    }
}

/// `text` with `new` in each of the `spans`, which are in order.
pub(super) fn spliced(text: &str, spans: impl IntoIterator<Item = Span>, new: &str) -> String {
    let (mut all, mut done) = (String::with_capacity(text.len() + new.len()), 0);
    for span in spans {
        all.extend([&text[done..span.start as usize], new]);
        done = span.end as usize;
    }
    all + &text[done..]
}
