//! Contextual tokens and closers against a reader that tries each lexeme at each place.

use agc_runtime::internal::{parse_with, Builder, Field, Grammar};
use agc_runtime::{ParseError, Span};
use fastrand::Rng;
use pretty_assertions::assert_eq;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};

/// Its pattern, its closer if it has one, whether it is contextual, and whether the parser takes it
/// outside and inside `<…>`.
type Lexeme = (&'static str, &'static str, bool, [bool; 2]);

/// How many lexemes of a case are literals.
const LITERALS: usize = 2;
/// What all cases have beside their own lexemes.
const SHARED: [Lexeme; 3] = [
    ("<", "", false, [true, false]),
    (">", "", false, [false, true]),
    ("[ \n]+|cc", "", false, [false, false]),
];

struct Case {
    grammar: &'static str,
    lexemes: &'static [Lexeme],
    parse: fn(&str, &mut Tokens) -> Result<(), ParseError>,
}

const fn case<G: Grammar>(grammar: &'static str, lexemes: &'static [Lexeme]) -> Case {
    Case { grammar, lexemes, parse: |text, tokens| parse_with::<G>(text, tokens).map(drop) }
}

include!(concat!(env!("OUT_DIR"), "/forms.rs"));

/// The tokens that the parser has taken.
#[derive(Default)]
struct Tokens(Vec<Span>);

impl Builder for Tokens {
    fn token(&mut self, _: u16, _: &str, span: Span) -> Result<Field, String> {
        self.0.push(span);
        Ok(Field::index(0))
    }

    fn nodes(&mut self, _: u16, _: &[Field]) -> Field {
        Field::index(0)
    }

    fn tokens(&mut self, _: &[Field]) -> Field {
        Field::index(0)
    }

    fn node(&mut self, _: u16, _: u16, _: &[Field], _: Span) -> Field {
        Field::index(0)
    }
}

struct Naive {
    lexemes: Vec<Lexeme>,
    /// For each lexeme, what finds its longest match, and what finds the groups of a whole one.
    matchers: Vec<[PikeVM; 2]>,
    /// How many tokens were ended by a closer, and how many were of a contextual class.
    counts: [usize; 2],
}

impl Naive {
    fn new(own: &[Lexeme]) -> Self {
        let lexemes = [own, &SHARED].concat();
        let longest = PikeVM::config().match_kind(MatchKind::All);
        let matchers = lexemes.iter().map(|it| {
            let whole = PikeVM::new(&format!("^(?:{})$", it.0));
            [PikeVM::builder().configure(longest.clone()).build(it.0).unwrap(), whole.unwrap()]
        });
        Self { matchers: matchers.collect(), lexemes, counts: [0; 2] }
    }

    /// The winning lexeme at `start`, and the end of its match.
    fn winner(&self, text: &str, start: usize, place: usize) -> Option<(usize, usize)> {
        let input = Input::new(text).range(start..).anchored(Anchored::Yes);
        let ends = self.matchers.iter().enumerate().filter_map(|(index, [it, _])| {
            Some((index, it.find(&mut it.create_cache(), input.clone())?.end()))
        });
        let is_contextual = |index: usize| self.lexemes[index].2;
        let is_taken = |index: usize| self.lexemes[index].3[place];
        let mut ends: Vec<_> = ends.filter(|it| is_taken(it.0) || !is_contextual(it.0)).collect();
        if ends.iter().any(|it| it.0 >= LITERALS && is_contextual(it.0)) {
            ends.retain(|it| is_taken(it.0));
        }
        // `<` and `>` are literals too.
        let is_class = |index| (LITERALS..self.lexemes.len() - SHARED.len()).contains(&index);
        let is_skip = |index| index + 1 == self.lexemes.len();
        ends.into_iter().rev().max_by_key(|&(it, end)| (end, !is_skip(it), !is_class(it)))
    }

    /// The tokens up to the first error, and whether there is none.
    fn read(&mut self, text: &str) -> (Vec<Span>, bool) {
        let (mut tokens, mut start, mut place) = (Vec::new(), 0, 0);
        while let Some((index, mut end)) = self.winner(text, start, place) {
            let (pattern, closer, is_contextual, places) = self.lexemes[index];
            if !closer.is_empty() {
                let (whole, opener) = (&self.matchers[index][1], &text[start..end]);
                let mut groups = whole.create_captures();
                whole.captures(&mut whole.create_cache(), opener, &mut groups);
                let closer = closer.replace("$1", "${1}").replace("$2", "${2}");
                let closer = groups.interpolate_string(opener, &closer);
                let Some(offset) = text[end..].find(&closer) else { break };
                end += offset + closer.len();
                self.counts[0] += 1;
            }
            if places[place] {
                tokens.push(Span::new(start as u32, end as u32));
                self.counts[1] += usize::from(is_contextual && index >= LITERALS);
                place ^= usize::from(matches!(pattern, "<" | ">"));
            } else if index + 1 < self.lexemes.len() {
                break;
            }
            start = end;
        }
        (tokens, start == text.len() && place == 0)
    }
}

#[test]
fn random_grammars_read_what_a_naive_reader_does() {
    let pieces =
        ["a", "b", "c", "é", "ab", "éac", "ébbc", "éabc", "ébc", "c", " ", "\n", "<", ">", "$"];
    let (mut rng, mut counts) = (Rng::with_seed(14), [0; 2]);
    for case in CASES {
        let (mut naive, mut text) = (Naive::new(case.lexemes), String::new());
        for _ in 0..250 {
            text.extend((0..rng.usize(1..8)).map(|_| pieces[rng.usize(..pieces.len())]));
            let (expected, mut tokens) = (naive.read(&text), Tokens::default());
            let is_whole = (case.parse)(&text, &mut tokens).is_ok();
            assert_eq!(
                (&tokens.0, is_whole),
                (&expected.0, expected.1),
                "{text:?} in\n{}",
                case.grammar
            );
            // The next text goes on from the part that was read.
            let kept = tokens.0.last().filter(|it| it.end < 24).map_or(0, |it| it.end);
            text.truncate(kept as usize);
        }
        counts = [0, 1].map(|it| counts[it] + naive.counts[it]);
    }
    assert!(counts.iter().all(|&it| it > 30), "{counts:?}");
}
