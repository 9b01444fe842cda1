//! Turns a file with syntax errors into one without, in which all that is left stands where it stood.
//! So the stages go on without knowing of any repair.

use super::balance::Patched;
use super::reading::tokens;
use crate::ids::Id;
use crate::mistake::{Mistake, Mistakes};
use crate::source::{FileId, Place};
use crate::syntax::ast::Declarations;
use crate::syntax::cursor::Cursor;
use crate::syntax::declarations::declaration;
use crate::syntax::lexer::{Kind, Token};
use std::ops::Range;

/// How often small repairs are tried, before whole declarations are given up.
const GENTLE_ROUNDS: usize = 4;
const ROUNDS: usize = 8;

pub struct Mended {
    pub text: String,
    /// What was left out, and the declarations that were changed.
    pub damage: Vec<Range<usize>>,
}

pub fn mend(text: &str) -> Mended {
    let mut patched = Patched { text: text.to_owned(), damage: Vec::new() };
    patched.balance();
    for round in 0..ROUNDS {
        if let Some(extents) = repair(&mut patched, round < GENTLE_ROUNDS) {
            let whole = |it: Range<usize>| {
                let next = extents.get(extents.partition_point(|other| other.end <= it.start));
                next.filter(|other| other.start <= it.start).cloned().unwrap_or(it)
            };
            let mut damage: Vec<_> = patched.damage.into_iter().map(whole).collect();
            damage.dedup();
            return Mended { text: patched.text, damage };
        }
    }
    patched.blank(0..patched.text.len());
    Mended { text: patched.text, damage: patched.damage }
}

/// Reads the file once. Gives its declarations if there was nothing to repair.
fn repair(patched: &mut Patched, is_gentle: bool) -> Option<Vec<Range<usize>>> {
    let (text, before) = (patched.text.clone(), patched.damage.len());
    let (tokens, mut all) = (tokens(FileId::new(0), &text), Declarations::default());
    tokens.first()?;
    let mut cursor = Cursor::new(&tokens);
    while !cursor.at_end() {
        let (start, mut inner) = (cursor.position, Mistakes::default());
        let outcome = declaration(&mut cursor, &mut all, &mut inner);
        if let Err(mistake) = &outcome {
            if is_gentle && put_semicolon(patched, mistake) {
                cursor.position = start;
                skip_past(&mut cursor, mistake.place());
                continue;
            }
            cursor.position = start;
            skip_declaration(&mut cursor, patched);
        }
        let (own, inner) = (&tokens[start..cursor.position], inner.into_sorted());
        if outcome.is_err() || !is_gentle && !inner.is_empty() {
            patched.blank(tokens[start].place.to(cursor.previous()).range());
            continue;
        }
        for mistake in inner {
            if !put_semicolon(patched, &mistake) {
                patched.blank(statement(own, mistake.place()).range());
            }
        }
    }
    (patched.damage.len() == before)
        .then(|| all.extents.iter().map(|it| it.place.range()).collect())
}

/// Only a missing `;` is reported between two tokens. Within a line, it is seldom the real mistake.
fn put_semicolon(patched: &mut Patched, mistake: &Mistake) -> bool {
    let place = mistake.place().range();
    let rest = patched.text.get(place.end..).unwrap_or_default().lines().next().unwrap_or_default();
    let ends_line = rest.trim().is_empty() || rest.trim_start().starts_with("//");
    let is_missing = place.is_empty() && mistake.labels[0].text.contains(';');
    is_missing && ends_line && patched.put(place.start, ";")
}

fn skip_past(cursor: &mut Cursor<'_>, place: Place) {
    cursor.skip();
    while !cursor.at_end() && cursor.peek(0).place.start < place.start {
        cursor.skip();
    }
}

/// Passes all up to a `;`, a block, or a word at the start of a line.
fn skip_declaration(cursor: &mut Cursor<'_>, patched: &Patched) {
    loop {
        let is_last = cursor.at(";") || cursor.at("{");
        cursor.skip();
        let next = cursor.peek(0);
        let is_next = next.kind == Kind::Word && patched.starts_line(next.place.start as usize);
        if is_last || is_next || cursor.at_end() {
            return;
        }
    }
}

/// The statement or rule that holds `place`, in the braces with which a declaration ends.
fn statement(declaration: &[Token<'_>], place: Place) -> Place {
    let whole = declaration[0].place.to(declaration[declaration.len() - 1].place);
    let closer = declaration[declaration.len() - 1].last;
    let Some(opener) = declaration.iter().position(|it| it.text == "{" && it.last == closer) else {
        return whole;
    };
    let (mut start, mut depth) = (declaration[opener].place.after(), 0usize);
    for token in &declaration[opener + 1..declaration.len() - 1] {
        depth =
            depth + usize::from(token.kind == Kind::Open) - usize::from(token.kind == Kind::Close);
        if depth == 0 && token.text == ";" {
            if place.start < token.place.end {
                return start.to(token.place);
            }
            start = token.place.after();
        }
    }
    start.to(declaration[declaration.len() - 1].place.before())
}
