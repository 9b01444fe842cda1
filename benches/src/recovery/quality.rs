//! How often one wrong token costs more than one error.

use super::slips::{replace, slip};
use super::subjects::{self, Outcome, Subject};
use agc_runtime::{Diagnostic, Span};
use fastrand::Rng;

/// The broken texts for each language.
const CASES: usize = 2000;
/// The fewest tokens from the wrong one to the planted mistake.
const DISTANCE: usize = 10;
/// A tree is full if it lacks no more nodes than this.
const FEW_NODES: usize = 8;
const UNDECLARED: &str = "undeclared";

#[derive(Default)]
struct Tally {
    cases: usize,
    full: usize,
    single: usize,
    found: usize,
    truthful: usize,
}

pub fn run() {
    println!("Recovery from one token that is dropped, doubled or replaced");
    println!("  language  programs  full tree  one error  mistake found  no false condition");
    for subject in &subjects::ALL {
        let programs = subject.programs();
        if programs.is_empty() {
            println!("  {:<9} has no programs on this machine", subject.name);
            continue;
        }
        let Tally { cases, full, single, found, truthful } = tally(subject, &programs);
        let share = |count| format!("{:.1}%", count as f64 * 100.0 / cases as f64);
        let [found, truthful] = [found, truthful].map(share);
        let (name, count, full, single) =
            (subject.name, programs.len(), share(full), share(single));
        println!("  {name:<9} {count:>8} {full:>10} {single:>10} {found:>14} {truthful:>19}");
    }
}

fn tally(subject: &Subject, programs: &[String]) -> Tally {
    let (mut rng, mut tally) = (Rng::with_seed(1), Tally::default());
    while tally.cases < CASES {
        let valid = &programs[rng.usize(..programs.len())];
        let Some((text, before, expected)) = plant(subject, valid, &mut rng) else { continue };
        let tokens = subject.tokens(&text);
        let broken = slip(&text, &tokens, rng.usize(..before), &mut rng);
        let Outcome { errors, conditions, nodes } = (subject.read)(&broken);
        if errors.is_empty() {
            continue;
        }
        let is_true =
            |it: &Diagnostic| expected.conditions.iter().any(|own| own.message == it.message);
        tally.cases += 1;
        tally.full += usize::from(nodes + FEW_NODES >= expected.nodes);
        tally.single += usize::from(errors.len() == 1);
        tally.found += usize::from(conditions.iter().any(|it| is_true(it) && is_planted(it)));
        tally.truthful += usize::from(conditions.iter().all(is_true));
    }
    tally
}

/// `valid` with a name that is not declared. With it, how many tokens may be broken, and
/// what the text gives as it is.
fn plant(subject: &Subject, valid: &str, rng: &mut Rng) -> Option<(String, usize, Outcome)> {
    let tokens = subject.tokens(valid);
    if tokens.len() <= DISTANCE {
        return None;
    }
    let index = rng.usize(DISTANCE..tokens.len());
    let text = replace(valid, tokens[index], &format!(" {UNDECLARED} "));
    let outcome = (subject.read)(&text);
    let is_here = |it: &Diagnostic| is_planted(it) && it.span.start == tokens[index].start + 1;
    let is_planted = outcome.errors.is_empty() && outcome.conditions.iter().any(is_here);
    is_planted.then_some((text, index + 1 - DISTANCE, outcome))
}

fn is_planted(condition: &Diagnostic) -> bool {
    condition.message.contains(&format!("`{UNDECLARED}` is not declared"))
        || condition.code() == Some("undefined-global") && condition.message.contains(UNDECLARED)
}

/// Removes one `end` from a Lua file, and looks for a label in the line of its opener.
pub fn missing_ends() {
    let (subject, mut rng) = (&subjects::lua::SUBJECT, Rng::with_seed(1));
    let programs = subject.programs();
    let programs = programs.iter().map(|it| (it, blocks(it, &subject.tokens(it))));
    let programs: Vec<_> = programs.filter(|it| !it.1.is_empty()).collect();
    if programs.is_empty() {
        return println!("A missing `end` is not measured: Lua has no programs on this machine");
    }
    let (mut single, mut right) = (0, 0);
    for _ in 0..CASES {
        let (valid, blocks) = &programs[rng.usize(..programs.len())];
        let (opener, end) = blocks[rng.usize(..blocks.len())];
        let text = replace(valid, end, "   ");
        let errors = (subject.read)(&text).errors;
        let line = |span: Span| text[..span.start as usize].matches('\n').count();
        let label = errors[0].notes.iter().find_map(|it| it.span);
        single += usize::from(errors.len() == 1);
        right += usize::from(label.map(line) == Some(line(opener)));
    }
    let [single, right] = [single, right].map(|it| it as f64 * 100.0 / CASES as f64);
    println!("A Lua file without one `end`");
    println!("  {single:.1}% give one error, and {right:.1}% show the line of its opener");
}

/// Each `end`, after the word that it closes.
fn blocks(text: &str, tokens: &[Span]) -> Vec<(Span, Span)> {
    // With whether the next `do` is part of it.
    let (mut open, mut blocks) = (Vec::<(Span, bool)>::new(), Vec::new());
    for &token in tokens {
        match (&text[token.range()], open.last_mut()) {
            ("do", Some((_, awaits @ true))) => *awaits = false,
            ("function" | "if" | "do", _) => open.push((token, false)),
            ("for" | "while", _) => open.push((token, true)),
            ("end", _) => blocks.extend(open.pop().map(|it| (it.0, token))),
            _ => {}
        }
    }
    blocks
}
