//! The names inside string literals, found in the text as it is written.

use crate::source::{Place, Sources};

fn is_in_word(it: char) -> bool {
    it.is_alphanumeric() || it == '_'
}

/// The word that starts at `offset` of the string.
fn word(sources: &Sources, string: Place, offset: usize) -> Option<Place> {
    let rest = sources.text(string).get(offset..)?;
    let (start, length) = (string.start as usize + offset, rest.find(|it| !is_in_word(it))?);
    (length > 0).then(|| Place::new(string.file, start..start + length))
}

/// The name in each `(?&name)`.
pub fn parts(sources: &Sources, regex: Place) -> Vec<Place> {
    let starts = sources.text(regex).match_indices("(?&");
    starts.filter_map(|(at, opening)| word(sources, regex, at + opening.len())).collect()
}

/// The name and the sort of each `$name:Sort`.
pub fn metavariables(sources: &Sources, quote: Place) -> Vec<(Place, Option<Place>)> {
    let text = sources.text(quote).replace("$$", "  ");
    let names = text.match_indices('$').filter_map(|(at, _)| word(sources, quote, at + 1));
    let with_sort = |name: Place| {
        let end = (name.end - quote.start) as usize;
        (name, word(sources, quote, end + 1).filter(|_| text[end..].starts_with(':')))
    };
    names.map(with_sort).collect()
}

/// The names that a format string captures, as values or as widths.
pub fn captures(sources: &Sources, format: Place) -> Vec<Place> {
    let (text, mut found) = (sources.text(format).replace("{{", "  "), Vec::new());
    for (open, _) in text.match_indices('{') {
        let inside = text[open + 1..].split('}').next().unwrap_or_default();
        found.extend(word(sources, format, open + 1));
        for (dollar, _) in inside.match_indices('$') {
            let before = inside[..dollar].trim_end_matches(is_in_word);
            let name = inside[before.len()..dollar].trim_start_matches('0');
            found.extend(word(sources, format, open + 1 + dollar - name.len()));
        }
    }
    found
}
