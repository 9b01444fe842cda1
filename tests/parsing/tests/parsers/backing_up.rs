//! The longest match, also where the lexer backs up far. Only linear code finishes the long texts.

use crate::backing::{self, AllView, ItemView};
use agc_runtime::internal::{Grammar, Lexicon};
use agc_runtime::Span;
use fastrand::Rng;
use pretty_assertions::assert_eq;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};

const LONG: usize = 300_000;

struct Case {
    grammar: &'static str,
    /// The strongest first. The last is skipped.
    lexemes: &'static [&'static str],
    lexicon: Lexicon,
    has_automaton: fn() -> bool,
}

const fn case<G: Grammar>(grammar: &'static str, lexemes: &'static [&'static str]) -> Case {
    Case {
        grammar,
        lexemes,
        lexicon: Lexicon::of::<G>(),
        has_automaton: || G::automaton().is_some(),
    }
}

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

/// What the regex crate makes of `text`, trying each lexeme at each token.
fn naive(lexemes: &[PikeVM], text: &str) -> Vec<(u16, Span)> {
    let (mut terminals, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let input = Input::new(text).range(start..).anchored(Anchored::Yes);
        let ends = lexemes.iter().enumerate().rev().filter_map(|(index, lexeme)| {
            Some((index, lexeme.find(&mut lexeme.create_cache(), input.clone())?.end()))
        });
        let (index, end) = ends.max_by_key(|it| it.1).expect("each letter is a lexeme");
        if index + 1 < lexemes.len() {
            terminals.push((index as u16, Span::new(start as u32, end as u32)));
        }
        start = end;
    }
    terminals
}

fn word(rng: &mut Rng) -> String {
    (0..rng.usize(1..4)).map(|_| ['a', 'a', 'b', 'b', 'c', 'é', '\n'][rng.usize(..7)]).collect()
}

#[test]
fn random_tokens_mean_what_the_regex_crate_says() {
    let mut rng = Rng::with_seed(1);
    for case in CASES {
        let longest = PikeVM::config().match_kind(MatchKind::All);
        let compile = |it: &&str| PikeVM::builder().configure(longest.clone()).build(it).unwrap();
        let lexemes: Vec<_> = case.lexemes.iter().map(compile).collect();
        for _ in 0..30 {
            let text: String = (0..4).map(|_| word(&mut rng).repeat(rng.usize(..16))).collect();
            let expected = naive(&lexemes, &text);
            assert_eq!(case.lexicon.terminals(&text), expected, "{text:?} in\n{}", case.grammar);
        }
    }
    assert!(CASES.iter().filter(|case| (case.has_automaton)()).count() > CASES.len() / 2);
}

#[test]
fn random_tokens_are_read_in_linear_time() {
    for case in CASES {
        for unit in ["a", "b", "ab", "éb"] {
            let text = unit.repeat(LONG / 6 / unit.len());
            let terminals = case.lexicon.terminals(&text);
            assert!(terminals.iter().all(|it| it.0 < 5), "{unit:?} in\n{}", case.grammar);
        }
    }
}

fn count(text: &str) -> usize {
    let tree = backing::parse(text).unwrap();
    let AllView::All { items } = tree.view(tree.root());
    items.len()
}

#[test]
fn tokens_comments_and_layout_that_never_end_take_linear_time() {
    for unit in ["x", "z", "~", "x/*"] {
        assert_eq!(count(&unit.repeat(LONG / unit.len())), LONG);
    }
    assert_eq!(count(&"/* \r\n".repeat(LONG / 5)), LONG / 5 * 2);
}

#[test]
fn a_dead_end_for_one_token_is_none_for_the_next() {
    assert_eq!(count(&("z".repeat(7 * 1000 + 6) + "y")), 7);
}

#[test]
fn errors_are_found_in_linear_time() {
    let error = backing::parse(&("x".repeat(LONG) + "\ny")).unwrap_err();
    assert_eq!(
        error.to_string(),
        "2:1: expected Item or the end of the input, found `y`, which is not a token"
    );
}

#[test]
fn no_expression_names_a_subpattern() {
    let tree = backing::parse("& ? &amp (&amp").unwrap();
    let AllView::All { items } = tree.view(tree.root());
    let signs = items.iter().map(|item| match tree.view(item) {
        ItemView::Sign { sign } => sign,
        _ => "another token",
    });
    assert_eq!(signs.collect::<Vec<_>>(), ["&", "?", "&amp", "(&amp"]);
}
