//! The wording of syntax errors.

use super::recognizer::Expected;
use super::tables::Tables;
use super::window::Lexeme;
use crate::{Diagnostic, Span};

/// A longer list of expected terminals is shortened with phrases.
const SHORT_LIST: usize = 6;
/// The most characters of a token that a message shows.
const SHORT_TEXT: usize = 32;

pub(super) fn unexpected(tables: &Tables, found: Lexeme, expected: &Expected) -> Diagnostic {
    let names = |terminals: &[u16]| -> Vec<&str> {
        terminals.iter().map(|&terminal| tables.terminals[usize::from(terminal)]).collect()
    };
    let (mut wanted, mut notes) = (Vec::new(), Vec::new());
    let mut rest = expected.terminals.clone();
    for (phrase, _) in tables.phrases.iter().zip(&expected.phrases).filter(|it| *it.1) {
        if wanted.len() + rest.len() > SHORT_LIST
            && phrase.terminals.iter().all(|it| expected.terminals.contains(it))
            && phrase.terminals.iter().filter(|it| rest.contains(it)).count() > 1
            && !wanted.contains(&phrase.name)
        {
            rest.retain(|terminal| !phrase.terminals.contains(terminal));
            wanted.push(phrase.name);
            let verb = if phrase.nonterminal.is_some() { "starts with" } else { "is" };
            notes.push(format!("{} {verb} {}", phrase.name, one_of(&names(phrase.terminals))));
        }
    }
    wanted.extend(names(&rest));
    let what = if found.terminal == tables.end() {
        tables.terminals[usize::from(found.terminal)].to_owned()
    } else if found.terminal == tables.invalid() {
        format!("{}, which is not a token", quote(found.text))
    } else {
        quote(found.text)
    };
    let error =
        Diagnostic::error(found.span, format!("expected {}, found {what}", one_of(&wanted)));
    notes.into_iter().fold(error, |error, note| error.with_note(None, note))
}

pub(super) fn chained(operator: Lexeme) -> Diagnostic {
    let text = quote(operator.text);
    let message = format!("{text} cannot be chained with the operator before it; add brackets");
    Diagnostic::error(operator.span, message)
}

pub(super) fn invalid_value(span: Span, text: &str, class: &str, why: &str) -> Diagnostic {
    let colon = if why.is_empty() { "" } else { ": " };
    Diagnostic::error(span, format!("{} is not a valid {class}{colon}{why}", quote(text)))
}

pub(super) fn unclosed(open: Span, close: &str) -> Diagnostic {
    Diagnostic::error(open, format!("this comment is never closed with {}", quote(close)))
}

pub(super) fn too_many(span: Span) -> Diagnostic {
    Diagnostic::error(span, "too many syntax errors; those from here on are not shown")
}

pub(super) fn too_long(len: usize) -> Diagnostic {
    let message = format!("the input has {len} bytes, but must be smaller than 4 GiB");
    Diagnostic::error(Span::default(), message)
}

fn one_of(names: &[&str]) -> String {
    match names {
        [] => "nothing".to_owned(),
        [only] => (*only).to_owned(),
        [most @ .., last] => format!("{} or {last}", most.join(", ")),
    }
}

/// A piece of the input on one short line, with invisible characters spelled out.
fn quote(text: &str) -> String {
    let mut shown = String::from("`");
    for (index, character) in text.chars().enumerate() {
        match character {
            _ if index == SHORT_TEXT || character == '\n' && index > 0 => return shown + "…`",
            '"' | '\'' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown + "`"
}
