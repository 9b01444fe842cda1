//! The texts of values: each kept once, and none longer than a page can bear.

use rustc_hash::FxHashMap;
use std::fmt::{self, Display, Write};
use std::rc::Rc;

/// While all texts together have fewer bytes than the first number, one may have the second.
const ALLOWANCES: [(usize, usize); 3] = [(2 << 20, 2000), (6 << 20, 200), (usize::MAX, 60)];
/// The bytes that a value of the root may have.
const FOR_RESULTS: usize = 20_000;

pub type TextId = u32;

#[derive(Default)]
pub struct Texts {
    pub all: Vec<Rc<str>>,
    ids: FxHashMap<Rc<str>, TextId>,
    bytes: usize,
}

/// Refuses what does not fit, which stops the formatting of a large value.
struct Clip {
    text: String,
    room: usize,
}

impl Write for Clip {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let end =
            (0..=self.room.min(text.len())).rfind(|&it| text.is_char_boundary(it)).unwrap_or(0);
        self.text += &text[..end];
        self.room = if end < text.len() { 0 } else { self.room - end };
        if end < text.len() { Err(fmt::Error) } else { Ok(()) }
    }
}

impl Texts {
    pub fn add(&mut self, value: &dyn Display, is_result: bool) -> TextId {
        let allowance = ALLOWANCES.iter().find(|it| self.bytes < it.0).map_or(0, |it| it.1);
        let mut clip =
            Clip { text: String::new(), room: if is_result { FOR_RESULTS } else { allowance } };
        // A value may be nested as deep as its text is long.
        if stacker::maybe_grow(8 << 20, 32 << 20, || write!(clip, "{value}")).is_err() {
            clip.text.push('…');
        }
        if let Some(&id) = self.ids.get(clip.text.as_str()) {
            return id;
        }
        let (id, text) = (self.all.len() as TextId, Rc::<str>::from(clip.text));
        self.bytes += text.len();
        self.all.push(Rc::clone(&text));
        self.ids.insert(text, id);
        id
    }
}

#[cfg(test)]
mod tests {
    use super::Texts;

    #[test]
    fn texts_are_shared_and_cut_between_characters() {
        let mut texts = Texts::default();
        let long = format!("x{}", "é".repeat(5000));
        assert_eq!([&"a", &long.as_str(), &"a"].map(|it| texts.add(it, false)), [0, 1, 0]);
        assert_eq!(*texts.all[1], format!("x{}…", "é".repeat(999)));
    }

    #[test]
    fn later_texts_are_shorter() {
        let mut texts = Texts::default();
        (0..10_000).for_each(|it| _ = texts.add(&format_args!("{it:<9000}"), false));
        assert_eq!(texts.all[9999].len(), 200 + '…'.len_utf8());
        assert!(texts.bytes < 4 << 20);
    }
}
