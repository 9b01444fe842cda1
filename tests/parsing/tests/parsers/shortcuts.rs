//! Where the lexer's quick ways past a space and to a closer must not change what it reads.

use crate::spaces;
use crate::terms::term;
use pretty_assertions::assert_eq;

fn read(text: &str) -> String {
    let tree = spaces::parse(text).unwrap();
    let line = term(tree.node(tree.root()));
    format!("{} {:?}", &line["Line([".len()..line.len() - "])".len()], tree.comments())
}

#[test]
fn a_space_that_starts_a_longer_lexeme_is_not_skipped() {
    assert_eq!(read("a b _c "), "Word(‹a›) Word(‹b›) Word(‹c›) []");
    assert_eq!(read("a . !b  ! #c d"), "Word(‹a›) Dot() Spaced(‹ !b›) Spaced(‹  !›) [9..14]");
}

#[test]
fn a_space_belongs_to_a_contextual_token_only_where_that_is_tried() {
    assert_eq!(read("@ ? ?"), "Ask() Mark() []");
    assert_eq!(read(": a; b"), "Rest(‹ a›) Word(‹b›) []");
}

#[test]
fn each_opener_has_its_own_closer_however_many_came_before() {
    let tags = (1..30).chain((1..30).rev()).map(|len| "A".repeat(len));
    let texts: Vec<_> = tags.map(|it| format!("<{it}> </{it}A> < </{it}>")).collect();
    let items: Vec<_> = texts.iter().map(|it| format!("Tagged(‹{it}›)")).collect();
    assert_eq!(read(&texts.join(" ")), items.join(" ") + " []");
}
