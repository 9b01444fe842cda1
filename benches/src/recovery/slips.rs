//! A program with one wrong token.

use agc_runtime::Span;
use fastrand::Rng;

/// `text` with its token at `index` dropped, doubled or replaced by another of its `tokens`.
pub fn slip(text: &str, tokens: &[Span], index: usize, rng: &mut Rng) -> String {
    let own = &text[tokens[index].range()];
    let new = match rng.u8(..3) {
        0 => " ".to_owned(),
        1 => format!("{own} {own}"),
        _ => format!(" {} ", &text[tokens[rng.usize(..tokens.len())].range()]),
    };
    replace(text, tokens[index], &new)
}

pub fn replace(text: &str, token: Span, new: &str) -> String {
    [&text[..token.start as usize], new, &text[token.end as usize..]].concat()
}
