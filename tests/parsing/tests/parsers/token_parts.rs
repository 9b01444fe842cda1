//! `regex` declarations and `keywords reserved`.

use crate::parts;
use pretty_assertions::assert_eq;

fn read(text: &str) -> String {
    match parts::parse(text) {
        Ok(tree) => tree.attrs().kinds(tree.root()).clone(),
        Err(error) => error.to_string(),
    }
}

#[test]
fn a_part_is_one_group_wherever_it_is_declared() {
    assert_eq!(read("12 -3.50 ; 7\n+4"), "number(12)number(-3.50)number(+4)");
}

#[test]
fn a_part_takes_the_flags_of_its_user_but_keeps_its_spaces() {
    assert_eq!(read("0XfF9 <a b>"), "hex(0XfF9)pair(<a b>)");
}

#[test]
fn the_flags_and_comments_of_a_part_end_with_it() {
    assert_eq!(read("@ab !"), "tag(@ab !)");
}

#[test]
fn a_class_holds_no_part() {
    assert_eq!(read("& ( s"), "sign(&)sign(()sign(s)");
}

#[test]
fn no_class_matches_a_reserved_word() {
    assert_eq!(read("asyncs asy end"), "id(asyncs)id(asy)");
    let expected = "1:4: expected Word, `end` or the end of the input, found `async`";
    assert_eq!(read("ab async").lines().next(), Some(expected));
}
