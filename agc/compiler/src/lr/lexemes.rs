//! What the lexer recognises, and a check that each token can win.
//!
//! The check walks the same automaton that logos builds.

use super::bnf::{Terminal, TerminalId};
use super::dfa::{Dfa, determinize, expression};
use super::lexeme::{Lexeme, LexemeKind};
use super::munch::Munch;
use super::{messages, patterns};
use crate::ids::Table;
use crate::mistake::Mistakes;
use crate::model::{Layout, Pattern, Syntax};
use regex_automata::Anchored;
use regex_automata::dfa::Automaton;
use regex_syntax::hir::Hir;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// A shortest text for each terminal, to write examples with.
pub type Samples = Table<TerminalId, String>;

/// The terminals, then the comments, then what is skipped. Layout that several files declare
/// alike counts once.
pub fn collect(syntax: &Syntax, mistakes: &mut Mistakes) -> Vec<Lexeme> {
    let plain =
        |kind, text: &String, place| Lexeme { kind, is_regex: false, text: text.clone(), place };
    let regex = |kind, it: &Pattern| Lexeme { is_regex: true, ..plain(kind, &it.regex, it.place) };
    let literals =
        syntax.input_literals().map(|(_, it)| plain(LexemeKind::Literal, &it.text, it.place));
    let classes = syntax.classes.iter().map(|(id, it)| regex(LexemeKind::Class(id), &it.pattern));
    let mut lexemes: Vec<_> = literals.chain(classes).collect();
    for layout in &syntax.layout {
        let new = match layout {
            Layout::Skip(pattern) => regex(LexemeKind::Skip, pattern),
            Layout::Comment(pattern) => regex(LexemeKind::Comment, pattern),
            Layout::BlockComment { open, close, nested, place } => {
                plain(LexemeKind::Block { close: close.clone(), nested: *nested }, open, *place)
            }
        };
        match lexemes.iter().find(|old| old.is_regex == new.is_regex && old.text == new.text) {
            Some(old) if old.kind == new.kind => {}
            Some(old) if !new.is_regex => mistakes.push(messages::opening_taken(&new, old)),
            _ => lexemes.push(new),
        }
    }
    lexemes.sort_by_key(|lexeme| lexeme.kind == LexemeKind::Skip);
    lexemes
}

/// Reports the lexemes that logos would refuse, or never produce. Without those, there is a
/// [`Munch`].
pub fn check(
    syntax: &Syntax,
    lexemes: &[Lexeme],
    mistakes: &mut Mistakes,
) -> (Samples, Option<Munch>) {
    let mut flawed = vec![false; lexemes.len()];
    let compile = |(lexeme, flawed): (&Lexeme, &mut bool)| {
        expression(syntax, lexeme).unwrap_or_else(|flaw| {
            mistakes.push(messages::flawed_pattern(lexeme.place, flaw));
            *flawed = true;
            Hir::fail()
        })
    };
    let expressions: Vec<Hir> = lexemes.iter().zip(&mut flawed).map(compile).collect();
    let dfa = determinize(&expressions);
    let has_start =
        dfa.as_ref().is_some_and(|it| it.universal_start_state(Anchored::Yes).is_some());
    let fates = dfa.as_ref().filter(|_| has_start).map(|dfa| explore(dfa, lexemes));
    if dfa.is_some() && !has_start {
        let culprits =
            lexemes.iter().zip(&expressions).filter(|it| patterns::can_assert_first(it.1));
        for (lexeme, _) in culprits {
            mistakes.push(messages::flawed_pattern(lexeme.place, patterns::Flaw::LooksBehind));
        }
    } else if dfa.is_none() {
        let alone = |&index: &usize| determinize(&expressions[index..=index]).is_none();
        let culprit = (0..lexemes.len()).filter(|&index| lexemes[index].is_regex).find(alone);
        mistakes.push(messages::lexer_too_large(syntax, culprit.map(|it| lexemes[it].place)));
    }
    for ((lexeme, fate), flawed) in lexemes.iter().zip(fates.iter().flatten()).zip(flawed) {
        match fate {
            Fate::Unmatched if !flawed => mistakes.push(messages::matches_nothing(lexeme)),
            Fate::Loses { text, winner }
                if matches!(lexeme.kind, LexemeKind::Literal | LexemeKind::Class(_)) =>
            {
                mistakes.push(messages::never_wins(syntax, lexeme, text, &lexemes[*winner]));
            }
            _ => {}
        }
    }
    let terminals = Terminal::all(syntax);
    let sample = |(index, terminal): (usize, &Terminal)| match *terminal {
        Terminal::Literal(literal) => syntax.literals[literal].text.clone(),
        Terminal::Class(class) => match fates.as_ref().map(|fates| &fates[index]) {
            Some(Fate::Wins { text }) => text.clone(),
            _ => syntax.classes[class].name.clone(),
        },
        Terminal::End => String::new(),
    };
    let samples = terminals.values().enumerate().map(sample).collect();
    (samples, dfa.and_then(|dfa| Munch::new(dfa, lexemes, &expressions, mistakes)))
}

/// The best that becomes of a lexeme, with a shortest text for which it does.
#[derive(Clone)]
enum Fate {
    Unmatched,
    Loses { text: String, winner: usize },
    Wins { text: String },
}

/// A breadth-first search over all texts in which no `\n` follows a `\r`, as in a lexer's input.
fn explore(dfa: &Dfa, lexemes: &[Lexeme]) -> Vec<Fate> {
    let mut classes = FxHashSet::default();
    let readable = (b'a'..=b'z').chain(b'1'..=b'9').chain(b'A'..=b'Z').chain(b'!'..=b'~');
    let bytes = readable.chain(b' '..=u8::MAX).chain(0..b' ');
    let class = |byte| (dfa.byte_classes().get(byte), byte == b'\r', byte == b'\n');
    let bytes: Vec<u8> = bytes.filter(|&byte| classes.insert(class(byte))).collect();

    let mut fates = vec![Fate::Unmatched; lexemes.len()];
    let start = dfa.universal_start_state(Anchored::Yes);
    let mut pending = VecDeque::from_iter(start.map(|start| (start, Vec::new())));
    let (mut seen, mut judged) = (FxHashSet::default(), FxHashSet::default());
    while let Some((state, text)) = pending.pop_front() {
        let mut successors = vec![dfa.next_eoi_state(state)];
        for &byte in bytes.iter().filter(|&&byte| byte != b'\n' || text.last() != Some(&b'\r')) {
            let next = dfa.next_state(state, byte);
            if !dfa.is_dead_state(next) && seen.insert((next, byte == b'\r')) {
                pending.push_back((next, [&text[..], &[byte]].concat()));
                successors.push(next);
            }
        }
        // The automaton announces a match one step after its end.
        for next in successors.into_iter().filter(|&it| dfa.is_match_state(it) && judged.insert(it))
        {
            let matches = (0..dfa.match_len(next)).map(|it| dfa.match_pattern(next, it).as_usize());
            let winner = matches.clone().max_by_key(|&index| Lexeme::priority(lexemes, index));
            let winner = winner.expect("a match state has a match");
            for index in matches {
                let text = String::from_utf8_lossy(&text).into_owned();
                match fates[index] {
                    Fate::Wins { .. } => {}
                    _ if index == winner => fates[index] = Fate::Wins { text },
                    Fate::Unmatched => fates[index] = Fate::Loses { text, winner },
                    Fate::Loses { .. } => {}
                }
            }
        }
    }
    fates
}
