//! What holds for the printer of any grammar.

use crate::random::{Trees, term};
use crate::{FIRST_LINE, Syntax, has_first_line, nesting, printed};
use agc_runtime::internal::{Forest, Nursery, Printable, Span, Store, parse};
use fastrand::Rng;
use pretty_assertions::assert_eq;

const TREES: usize = 300;
const WIDTHS: [usize; 4] = [0, 12, 40, 80];

/// How comments start and end. Each grammar gets those that it knows.
const COMMENTS: &[(&str, &str)] = &[
    ("//", "\n"),
    ("--", "\n"),
    ("%%", "\n"),
    ("#", "\n"),
    ("*>", "\n"),
    ("%", "%"),
    ("/*", "*/"),
    ("/*", "\n  more */"),
    ("(*", "*)"),
    ("{-", "-}"),
    ("--[=[", "]]\n  more ]=]"),
];

/// Trees that have a text, each with a width.
fn trees<G: Syntax>() -> Vec<(Store<G::Language>, usize)> {
    let mut trees = Trees::<G>::new(7);
    let all = (0..TREES).filter_map(|it| Some((trees.tree(it % 5)?, WIDTHS[it % 4])));
    let exact: Vec<_> = all.filter(|(tree, _)| printed(tree).is_exact()).collect();
    assert!(exact.len() > TREES / 3, "only {} trees have a text", exact.len());
    exact
}

/// Prints `tree`, and checks that reading and printing it again changes neither tree nor text.
fn round_trip<G: Syntax>(tree: &Store<G::Language>, width: usize) -> Store<G::Language> {
    let (text, input) = (printed(tree).width(width).to_string(), tree.text.input());
    let context = format!("\ntree: {}\ninput: {input:?}\ntext: {text:?}", term(tree));
    let again = parse::<G>(&text).unwrap_or_else(|error| panic!("{error}{context}"));
    assert_eq!(term(&again), term(tree), "{context}");
    assert!(printed(&again).is_exact(), "{context}");
    assert_eq!(printed(&again).width(width).to_string(), text, "{context}");
    again
}

fn tokens<G: Syntax>(tree: &Store<G::Language>) -> Vec<Span> {
    let lexicon = G::Language::NOTATION.lexicon.expect("the grammar has a parser");
    lexicon.terminals_of(tree).into_iter().map(|it| it.1).collect()
}

pub fn check_trees<G: Syntax>() {
    for (tree, width) in trees::<G>() {
        let again = round_trip::<G>(&tree, width);
        let (text, mut open) = (again.text.input(), Vec::new());
        let spans = tokens::<G>(&again);
        for (at, _) in text.match_indices(" \n") {
            let is_token = spans.iter().any(|it| it.range().contains(&at));
            assert!(is_token, "a line ends in a space: {text:?}");
        }
        if text.len() > 400 {
            continue;
        }
        for span in spans {
            match &text[span.range()] {
                "(" => open.push(span),
                ")" if !open.is_empty() => {
                    let mut bare = text.to_owned();
                    for bracket in [span].into_iter().chain(open.pop()) {
                        bare.replace_range(bracket.range(), " ");
                    }
                    let is_same = parse::<G>(&bare).is_ok_and(|it| term(&it) == term(&tree));
                    assert!(!is_same, "needless brackets in {text:?}, as {bare:?} shows");
                }
                _ => {}
            }
        }
    }
}

/// Each comment, with the number of tokens before it. Its lines may move.
fn comments<G: Syntax>(tree: &Store<G::Language>) -> Vec<(usize, Vec<&str>)> {
    let (text, tokens) = (tree.text.input(), tokens::<G>(tree));
    let place = |span: &Span| tokens.partition_point(|it| it.start < span.start);
    let lines = |span: &Span| text[span.range()].trim().lines().map(str::trim_start).collect();
    tree.comments.iter().map(|span| (place(span), lines(span))).collect()
}

/// Under the offside rule, how many of its brackets are open before each token and the end.
fn bracket_depths<G: Syntax>(text: &str, tokens: &[Span]) -> Vec<Option<i32>> {
    let mut depths = vec![G::Language::NOTATION.offside.map(|_| 0)];
    for span in tokens {
        let last = depths[depths.len() - 1];
        depths.push(last.map(|it| it + nesting::<G::Language>(&text[span.range()])));
    }
    depths
}

/// Puts a comment before the token at `start` so that the lines of the offside rule stay as they are.
fn insert_in_line(text: &mut String, start: usize, comment: &str, random: &mut Rng) {
    let margin = text[..start].trim_end_matches(' ').len();
    if !text[..margin].ends_with('\n') {
        if !comment.ends_with('\n') {
            text.insert_str(start, &format!("{comment} "));
        }
    } else if random.bool() {
        text.insert_str(margin - 1, &format!(" {}", comment.trim_end()));
    } else {
        let [before, after] = [(); 2].map(|()| ["", "", "\n"][random.usize(..3)]);
        let blanks = " ".repeat(random.usize(..14));
        text.insert_str(margin, &format!("{before}{blanks}{}\n{after}", comment.trim_end()));
    }
}

pub fn check_comments<G: Syntax>() {
    let lexicon = G::Language::NOTATION.lexicon.expect("the grammar has a parser");
    let is_comment = |(open, close): &&(&str, &str)| {
        lexicon.terminals(format!("{open} c{close}").trim_end()).is_empty()
    };
    let known: Vec<_> = COMMENTS.iter().filter(is_comment).collect();
    assert_eq!(known.is_empty(), G::tables().comments.is_empty(), "add a kind to COMMENTS");
    let (mut random, mut checked) = (Rng::with_seed(11), 0);
    for (tree, width) in trees::<G>() {
        let mut text = printed(&tree).to_string();
        let spans = tokens::<G>(&parse::<G>(&text).expect("the text parses"));
        let depths = bracket_depths::<G>(&text, &spans);
        let starts = spans.iter().map(|it| it.start as usize).chain([text.len()]);
        for (number, start) in starts.enumerate().collect::<Vec<_>>().into_iter().rev() {
            while random.usize(..5) == 0
                && let Some((open, close)) = random.choice(&known)
            {
                let comment = format!("{open} c{number}{close}");
                if depths[number] == Some(0) {
                    insert_in_line(&mut text, start, &comment, &mut random);
                    break;
                }
                let [before, after] =
                    [(); 2].map(|()| [" ", " ", "\n ", "\n\n "][random.usize(..4)]);
                text.insert_str(start, &format!("{before}{comment}{after}"));
            }
        }
        if has_first_line::<G>() && random.bool() {
            text.insert_str(0, FIRST_LINE);
        }
        // Where a line end is a token, white space can break the syntax.
        let Ok(commented) = parse::<G>(&text) else { continue };
        let again = round_trip::<G>(&commented, width);
        assert_eq!(comments::<G>(&again), comments::<G>(&commented), "input: {text:?}");
        // A parsed tree and a copy of it find their comments in different ways.
        let expected = printed(&commented).to_string();
        let forest = Forest { store: &commented, nursery: &Nursery::default() };
        let copy = forest.extract(commented.root_node());
        assert_eq!(printed(&copy).to_string(), expected, "input: {text:?}");
        let saved = parse::<G>(&format!("\u{feff}{}", text.replace('\n', "\r\n"))).unwrap();
        assert_eq!(printed(&saved).to_string(), expected, "input: {text:?}");
        checked += 1;
    }
    assert!(checked > TREES / 10, "only {checked} texts could be parsed");
}
