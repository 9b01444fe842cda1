//! All that the lexer needs beside the ordinary lexemes, which logos reads.

use super::automaton::StateId;
use super::backup::{self, LexerStateId, LexerTable};
use super::contexts::Outlook;
use super::lexeme::{Lexeme, LexemeKind};
use super::munch::Munch;
use super::opener::Opener;
use super::patterns::{Bytes, first_bytes};
use crate::ids::Table;
use regex_syntax::hir::Hir;
use rustc_hash::FxHashMap;

/// The most states of [`Lexer::occasional`].
const MAX_STATES: usize = 100_000;

#[derive(Debug)]
pub struct Lexer {
    /// The terminals are first, in the order of their ids.
    pub lexemes: Vec<Lexeme>,
    /// Reads the ordinary lexemes that logos cannot.
    pub backup: LexerTable,
    /// Reads those that are tried only in some places, from several initial states.
    pub occasional: LexerTable,
    pub first_line: Option<LexerStateId>,
    /// The first tries nothing, and the second every contextual literal. Empty if no token is
    /// contextual.
    pub modes: Vec<Mode>,
    /// For each state of the parser, if there are modes.
    pub state_modes: Vec<usize>,
    /// With the number of its lexeme.
    pub openers: Vec<(usize, Opener)>,
    /// What layout can start with.
    pub layout_bytes: Bytes,
    /// The bytes before which a space is a whole lexeme that is skipped. `None` if logos can do the
    /// skipping, which it cannot if something else may have to read the next lexeme.
    pub after_space: Option<Bytes>,
}

/// The initial states of [`Lexer::occasional`] for the parts of an [`Outlook`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mode {
    pub classes: Option<LexerStateId>,
    pub rivals: Option<LexerStateId>,
    pub literals: Option<LexerStateId>,
}

impl Lexer {
    /// `None` if a table is too large.
    pub fn new(
        lexemes: Vec<Lexeme>,
        expressions: &[Hir],
        munch: &Munch,
        outlooks: Option<&Table<StateId, Outlook>>,
        has_offside: bool,
    ) -> Option<Self> {
        let those = |test: fn(&Lexeme) -> bool| -> Vec<usize> {
            (0..lexemes.len()).filter(|&it| test(&lexemes[it])).collect()
        };
        let bytes = |test| first_bytes(those(test).into_iter().map(|it| &expressions[it]));
        let (mut occasional, mut starts) = (LexerTable::default(), FxHashMap::default());
        let mut start = |set: &Vec<usize>| {
            if !set.is_empty() && !starts.contains_key(set) {
                let munch = Munch::of_some(&lexemes, expressions, |it| set.contains(&it))?;
                starts.insert(set.clone(), backup::append(&munch, &mut occasional));
            }
            (occasional.len() <= MAX_STATES).then(|| starts.get(set).copied())
        };
        let first_line = start(&those(|it| it.kind == LexemeKind::FirstLine))?;
        let is_literal: fn(&Lexeme) -> bool = |it| it.is_contextual && !it.is_regex;
        let (mut modes, mut state_modes) = (Vec::new(), Vec::new());
        if outlooks.is_some() {
            let literals = start(&those(is_literal))?;
            modes = vec![Mode::default(), Mode { literals, ..Mode::default() }];
        }
        for Outlook { classes, literals, rivals } in outlooks.iter().flat_map(|it| it.values()) {
            let (classes, rivals, literals) = (start(classes)?, start(rivals)?, start(literals)?);
            let mode = Mode { classes, rivals, literals };
            state_modes.push(modes.iter().position(|&it| it == mode).unwrap_or_else(|| {
                modes.push(mode);
                modes.len() - 1
            }));
        }
        let (layout_bytes, mut contested) = (bytes(Lexeme::is_layout), bytes(is_literal));
        // The offside rule looks for comments at the start of a line before it tries any class.
        if has_offside {
            contested.extend(bytes(Lexeme::is_contextual_class).intersection(&layout_bytes));
        }
        let openers = lexemes.iter().zip(expressions).map(|it| Opener::new(it.0, it.1));
        let openers = openers.enumerate().filter_map(|(index, it)| Some((index, it?))).collect();
        let backup = backup::table(munch, &contested);
        let is_stepwise = !backup.is_empty() || !modes.is_empty() || has_offside;
        let after_space = is_stepwise.then(|| after_space(munch, &lexemes));
        Some(Self {
            lexemes,
            backup,
            occasional,
            first_line,
            modes,
            state_modes,
            openers,
            layout_bytes,
            after_space,
        })
    }
}

fn after_space(munch: &Munch, lexemes: &[Lexeme]) -> Bytes {
    let (classes, space) = (munch.classes(), munch.step(munch.start(), b' '));
    let is_only_skip = |at| {
        munch.winner(at).is_some_and(|it| lexemes[it].kind == LexemeKind::Skip)
            && munch.winner_at_end(at).is_none()
            && classes.iter().all(|it| munch.step(at, *it.start()).is_none())
    };
    let mut known = FxHashMap::default();
    let ends = (0..=u8::MAX).filter(|&byte| {
        let at = space.and_then(|it| munch.step(it, byte));
        at.is_some_and(|at| *known.entry(at).or_insert_with(|| is_only_skip(at)))
    });
    ends.map(usize::from).collect()
}
