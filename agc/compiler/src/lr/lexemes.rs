//! What the lexer recognises, and a check that each token can win.
//!
//! The check walks the same automaton that logos builds.

use super::automaton::StateId;
use super::bnf::{Terminal, TerminalId};
use super::contexts::Outlook;
use super::dfa::{Dfa, determinize, expression, only};
use super::lexeme::{Lexeme, LexemeKind};
use super::munch::Munch;
use super::opener::{self, Opener};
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

/// The terminals, then the comments, then what is skipped, then the comments of the first line.
/// Layout that several files declare alike counts once.
pub fn collect(syntax: &Syntax, mistakes: &mut Mistakes) -> Vec<Lexeme> {
    let plain = |kind, text: &str, place| {
        let text = text.to_owned();
        Lexeme { kind, is_regex: false, text, place, until: None, is_contextual: false }
    };
    let regex = |kind, it: &Pattern| Lexeme {
        is_regex: true,
        until: it.until.clone(),
        ..plain(kind, &it.regex, it.place)
    };
    let literals = syntax.input_literals().map(|(id, it)| {
        let kind = syntax.line(id).map_or(LexemeKind::Literal, |_| LexemeKind::Textless);
        Lexeme { is_contextual: it.is_contextual, ..plain(kind, &it.text, it.place) }
    });
    let classes = syntax.classes.iter().map(|(id, it)| match &it.pattern {
        Some(own) => {
            Lexeme { is_contextual: it.is_contextual, ..regex(LexemeKind::Class(id), own) }
        }
        None => plain(LexemeKind::Textless, "", it.place),
    });
    let mut lexemes: Vec<_> = literals.chain(classes).collect();
    for layout in &syntax.layout {
        let new = match layout {
            Layout::Skip(pattern) => regex(LexemeKind::Skip, pattern),
            Layout::Comment(pattern) => regex(LexemeKind::Comment, pattern),
            Layout::FirstLine(pattern) => regex(LexemeKind::FirstLine, pattern),
            Layout::BlockComment { open, close, nested, place } => {
                plain(LexemeKind::Block { close: close.clone(), nested: *nested }, open, *place)
            }
        };
        let closer = |it: &Lexeme| it.until.as_ref().map(|it| it.pieces.clone());
        match lexemes.iter().find(|old| old.is_regex == new.is_regex && old.text == new.text) {
            Some(old) if old.kind == new.kind && closer(old) == closer(&new) => {}
            Some(old) if !new.is_regex => mistakes.push(messages::opening_taken(&new, old)),
            _ => lexemes.push(new),
        }
    }
    lexemes.sort_by_key(|it| (it.kind == LexemeKind::FirstLine, it.kind == LexemeKind::Skip));
    lexemes
}

/// What [`check`] has found out.
pub struct Checked {
    pub samples: Samples,
    /// One for each lexeme. That of a flawed one matches nothing.
    pub expressions: Vec<Hir>,
    /// The automaton of the ordinary lexemes, unless one has a mistake.
    pub munch: Option<Munch>,
}

/// Reports the lexemes that logos would refuse, or never produce.
pub fn check(syntax: &Syntax, lexemes: &[Lexeme], mistakes: &mut Mistakes) -> Checked {
    let mut flawed = vec![false; lexemes.len()];
    let compile = |(lexeme, flawed): (&Lexeme, &mut bool)| {
        let compiled = expression(syntax, lexeme);
        let compiled = compiled.map_err(|flaw| messages::flawed_pattern(lexeme.place, flaw));
        compiled.and_then(|it| opener::check(lexeme, it)).unwrap_or_else(|mistake| {
            mistakes.push(mistake);
            *flawed = true;
            Hir::fail()
        })
    };
    let expressions: Vec<Hir> = lexemes.iter().zip(&mut flawed).map(compile).collect();
    let ordinary = only(&expressions, |it| lexemes[it].is_ordinary());
    let dfa = automaton(syntax, lexemes, &ordinary, mistakes);
    let mut fates: Vec<_> = match &dfa {
        Some(dfa) => explore(dfa, lexemes).into_iter().map(Some).collect(),
        None => vec![None; lexemes.len()],
    };
    // The others compete only in some places.
    for (index, lexeme) in lexemes.iter().enumerate().filter(|it| !it.1.is_ordinary()) {
        let (lexeme, own) = (std::slice::from_ref(lexeme), &expressions[index..=index]);
        let dfa = (lexeme[0].kind != LexemeKind::Textless)
            .then(|| automaton(syntax, lexeme, own, mistakes));
        fates[index] = dfa.flatten().and_then(|dfa| explore(&dfa, lexeme).pop());
    }
    for ((lexeme, fate), flawed) in lexemes.iter().zip(&fates).zip(flawed) {
        match fate {
            Some(Fate::Unmatched) if !flawed => mistakes.push(messages::matches_nothing(lexeme)),
            Some(Fate::Loses { text, winner })
                if matches!(lexeme.kind, LexemeKind::Literal | LexemeKind::Class(_))
                    || lexeme.until.is_some() =>
            {
                mistakes.push(messages::never_wins(syntax, lexeme, text, &lexemes[*winner]));
            }
            _ => {}
        }
    }
    for (lexeme, expression) in lexemes.iter().zip(&expressions) {
        if let (Some(offside), LexemeKind::Class(_)) = (&syntax.offside, &lexeme.kind)
            && lexeme.is_ordinary()
            && patterns::first_bytes([expression]).ones().eq([usize::from(b'\n')])
        {
            mistakes.push(messages::line_end_class(lexeme, offside));
        }
    }
    let literal =
        |id| syntax.line(id).map_or(syntax.literals[id].text.clone(), |_| syntax.written(id));
    let sample = |(index, terminal): (usize, &Terminal)| match *terminal {
        Terminal::Literal(id) => literal(id),
        Terminal::Class(id) if syntax.classes[id].is_choice() => {
            literal(syntax.classes[id].keywords[0])
        }
        Terminal::Class(class) => match &fates[index] {
            Some(Fate::Wins { text }) => {
                let opener = Opener::new(&lexemes[index], &expressions[index]);
                text.clone() + &opener.map(|it| it.closing(text)).unwrap_or_default()
            }
            _ => syntax.classes[class].name.clone(),
        },
        Terminal::End => String::new(),
    };
    let samples = Terminal::all(syntax).values().enumerate().map(sample).collect();
    let munch = dfa.and_then(|dfa| Munch::new(dfa, lexemes, &ordinary, mistakes));
    Checked { samples, expressions, munch }
}

/// Reports each contextual class that loses wherever it is tried. `None` if there is one.
pub fn check_contextual(
    syntax: &Syntax,
    lexemes: &[Lexeme],
    expressions: &[Hir],
    outlooks: &Table<StateId, Outlook>,
    mistakes: &mut Mistakes,
) -> Option<()> {
    let (mut seen, mut best) = (FxHashSet::default(), vec![Fate::Unmatched; lexemes.len()]);
    for Outlook { classes, rivals, .. } in outlooks.values() {
        let is_open = |&it: &usize| !matches!(best[it], Fate::Wins { .. });
        if !classes.iter().any(is_open) || !seen.insert((classes, rivals)) {
            continue;
        }
        let tried = only(expressions, |it| classes.contains(&it) || rivals.contains(&it));
        // One that is too large is reported when the lexer is built.
        let Some(dfa) = determinize(&tried) else { return Some(()) };
        for (index, fate) in explore(&dfa, lexemes).into_iter().enumerate() {
            if classes.contains(&index) && !matches!(best[index], Fate::Wins { .. }) {
                best[index] = fate;
            }
        }
    }
    let earlier_errors = mistakes.error_count();
    for (lexeme, fate) in lexemes.iter().zip(best) {
        if let Fate::Loses { text, winner } = fate {
            mistakes.push(messages::never_wins(syntax, lexeme, &text, &lexemes[winner]));
        }
    }
    (mistakes.error_count() == earlier_errors).then_some(())
}

/// The automaton of some lexemes, if it can be built and has one start.
fn automaton(
    syntax: &Syntax,
    lexemes: &[Lexeme],
    expressions: &[Hir],
    mistakes: &mut Mistakes,
) -> Option<Dfa> {
    let Some(dfa) = determinize(expressions) else {
        let alone = |&index: &usize| determinize(&expressions[index..=index]).is_none();
        let culprit = (0..lexemes.len()).filter(|&index| lexemes[index].is_regex).find(alone);
        mistakes.push(messages::lexer_too_large(syntax, culprit.map(|it| lexemes[it].place)));
        return None;
    };
    if dfa.universal_start_state(Anchored::Yes).is_some() {
        return Some(dfa);
    }
    for (lexeme, _) in lexemes.iter().zip(expressions).filter(|it| patterns::can_assert_first(it.1))
    {
        mistakes.push(messages::flawed_pattern(lexeme.place, patterns::Flaw::LooksBehind));
    }
    None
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
