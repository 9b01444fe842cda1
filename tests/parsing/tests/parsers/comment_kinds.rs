//! Block comments beside line comments, in inputs and in quotations.

use crate::comments::{self, NamesView, Tree};
use pretty_assertions::assert_eq;

fn names(tree: &Tree) -> String {
    let NamesView::Names { ids } = tree.view(tree.root());
    ids.iter().collect()
}

fn read(text: &str) -> String {
    comments::parse(text).map_or_else(|error| error.to_string(), |tree| names(&tree))
}

#[test]
fn an_opening_beats_a_longer_line_comment() {
    assert_eq!(read("a --[[ x ]] b --[[ x\nx ]] c --[ x ]] x\nd -- --[[ x\ne"), "abcde");
    assert_eq!(read("a #| x #| x |#\nx |# b # x |# x\nc"), "abc");
    assert_eq!(read("a --[[ x\nb"), "1:3: this comment is never closed with `]]`");
}

#[test]
fn a_line_comment_that_needs_more_than_the_opening_keeps_its_text() {
    assert_eq!(read("a % x % b %% x % x\nc"), "abc");
}

#[test]
fn a_line_of_block_comments_takes_linear_time() {
    assert_eq!(read(&"a--[[]]".repeat(100_000)).len(), 100_000);
}

#[test]
fn patterns_and_quotations_read_comments_as_inputs_do() {
    let tree = comments::parse("a b c").unwrap();
    let attrs = tree.attrs();
    assert_eq!(names(&attrs.rewrite(|root| attrs.shorten(root)).unwrap()), "zbc");
}
