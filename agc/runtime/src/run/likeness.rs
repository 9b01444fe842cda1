//! The last check before a formatted text replaces its input.
//!
//! The printer has read its text back, but only against the tokens and comments that it meant to
//! write. This trusts nothing of that: it parses the text, and compares what the two parses found.

use super::layout::Layout;
use crate::Element;
use crate::print::{Printable, Printed};
use crate::render::Report;
use crate::tree::Store;

/// The text of one file, or why it must stay as it is. A text that `is_written` is checked again.
pub(crate) fn formatted<L: Printable>(
    store: &Store<L>,
    layout: Layout,
    has_files: bool,
    is_written: bool,
) -> Result<String, &'static str> {
    let (text, warning) = layout.apply(Printed::new(store, None, store.root_node())).to_file();
    if warning.is_some() {
        return Err("no layout of it gives the same tree");
    }
    let is_new = is_written && text != store.text.input();
    is_new.then(|| difference(store, has_files, &text)).flatten().map_or(Ok(text), Err)
}

/// How `text` differs from the only file of `old`, if it does.
fn difference<L: Printable>(old: &Store<L>, has_files: bool, text: &str) -> Option<&'static str> {
    let root = old.root_view();
    let file = root.children().next().filter(|_| has_files).and_then(|it| it.elements().next());
    let root = if let Some(Element::Node(file)) = file { file } else { root };
    let Some(new) = L::reparse(text, root.sort_index()) else {
        return Some("the formatted text does not parse");
    };
    if !root.is_like(new.root_view()) {
        return Some("the formatted text has another tree");
    }
    (!are_alike(&comments(old), &comments(&new))).then_some("the formatted text has other comments")
}

/// Says why a file is not formatted.
pub(super) fn left_alone(file: &str, cause: &str) -> Report<'static> {
    Report::error(format!("`{file}` stays as it is: {cause}"))
}

fn comments<L>(store: &Store<L>) -> Vec<&str> {
    store.comments.iter().map(|it| &store.text.input()[it.range()]).collect()
}

/// The lines of a comment may have moved sideways.
fn are_alike(old: &[&str], new: &[&str]) -> bool {
    fn lines(comment: &str) -> impl Iterator<Item = &str> {
        comment.trim_ascii().split('\n').map(str::trim_ascii)
    }
    old.len() == new.len() && old.iter().zip(new).all(|(old, new)| lines(old).eq(lines(new)))
}

#[cfg(test)]
mod tests {
    use super::are_alike;

    #[test]
    fn only_the_margins_of_comments_may_change() {
        let old = ["# a b\n", "/* c\n   d */"];
        assert!(are_alike(&old, &["# a b", "/* c\n\td */"]));
        let lost = &["# a b"][..];
        let (squeezed, joined) = (&["# ab", old[1]], &[old[0], "/* c d */"]);
        for new in [lost, squeezed, joined, &[old[1], old[0]], &[old[0], old[1], old[1]]] {
            assert!(!are_alike(&old, new), "{new:?}");
        }
    }
}
