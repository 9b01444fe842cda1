//! The tokens of a quotation.

use super::messages;
use super::term::Bindings;
use super::text::Text;
use crate::ids::Table;
use crate::lr::{Scanned, Scanner, Terminal};
use crate::mistake::Mistake;
use crate::model::{ChildKind, Count, Meaning, Quote, QuoteId, Syntax, Variable};
use crate::source::Place;
use std::ops::Range;

pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub place: Place,
}

pub enum Kind<'a> {
    Terminal(Terminal, &'a str),
    /// With what it must stand for, if that is known.
    Variable(&'a Variable, Option<(ChildKind, Count)>),
}

pub fn scan<'a>(
    syntax: &Syntax,
    scanner: &Scanner,
    quote: &Quote,
    text: &'a Text<'_>,
    patterns: &Table<QuoteId, Option<Bindings>>,
) -> Result<Vec<Token<'a>>, Option<Mistake>> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    for (range, variable) in text.variables() {
        scan_text(syntax, scanner, text, start..range.start, Some(variable), &mut tokens)?;
        let known = match variable.meaning {
            Meaning::Known(kind, count) | Meaning::Child(_, kind, count) => Some((kind, count)),
            Meaning::BoundBy(pattern) => patterns[pattern]
                .as_ref()
                .ok_or(None)?
                .get(&variable.name)
                .map(|it| (it.kind, it.count)),
            // One annotation serves for all uses of a name.
            Meaning::Open => quote.variables().find_map(|other| match other.meaning {
                Meaning::Known(kind, count) if other.name == variable.name && other.name != "_" => {
                    Some((kind, count))
                }
                _ => None,
            }),
        };
        tokens.push(Token { kind: Kind::Variable(variable, known), place: variable.place });
        start = range.end;
    }
    scan_text(syntax, scanner, text, start..text.text.len(), None, &mut tokens)?;
    Ok(tokens)
}

/// Reads a `part` of the text that has no metavariable, and ends at the `next` one.
fn scan_text<'a>(
    syntax: &Syntax,
    scanner: &Scanner,
    text: &'a Text<'_>,
    part: Range<usize>,
    next: Option<&Variable>,
    tokens: &mut Vec<Token<'a>>,
) -> Result<(), Mistake> {
    let place = |start, len| text.place(start, len);
    let mut start = part.start;
    while let Some(first) = text.text[start..part.end].chars().next() {
        let rest = &text.text[start..part.end];
        if let Some(variable) = next
            && !rest.trim().is_empty()
            && let Some((len, Scanned::Layout)) = scanner.scan(&text.text[start..])
            && len > rest.len()
        {
            return Err(messages::variable_in_comment(variable, place(start, first.len_utf8())));
        }
        // White space may set a metavariable apart, even in a language that skips none.
        let blank = first.is_whitespace().then_some((first.len_utf8(), Scanned::Layout));
        let scanned = scanner.scan(rest).or(blank);
        // The lexer does not know the literals of abstract productions.
        let literals = syntax.literals.iter().skip(syntax.lexed_literals);
        let longer = literals
            .filter(|(_, it)| {
                it.text.len() > scanned.map_or(0, |it| it.0) && rest.starts_with(&it.text)
            })
            .max_by_key(|(_, it)| it.text.len());
        let scanned = longer
            .map(|(id, it)| (it.text.len(), Scanned::Token(Terminal::Literal(id))))
            .or(scanned);
        let (len, scanned) =
            scanned.ok_or_else(|| messages::no_token(place(start, first.len_utf8()), first))?;
        let terminal = match scanned {
            Scanned::Token(terminal) => Some(terminal),
            Scanned::Layout => None,
            Scanned::Unclosed(close) => {
                return Err(messages::unclosed_comment(place(start, len), close));
            }
        };
        if let Some(Terminal::Class(class)) = terminal {
            let class = &syntax.classes[class];
            if let (Some(ty), None) = (&class.ty, class.convert)
                && let Some(cause) = refusal(&ty.key, &rest[..len])
            {
                return Err(messages::bad_token(place(start, len), &rest[..len], class, &cause));
            }
        }
        tokens.extend(
            terminal.map(|it| Token {
                kind: Kind::Terminal(it, &rest[..len]),
                place: place(start, len),
            }),
        );
        start += len;
    }
    Ok(())
}

/// Why `text` is no value of `ty`, if that is a type of numbers. Other conversions are the user's Rust.
fn refusal(ty: &str, text: &str) -> Option<String> {
    macro_rules! parse_as {
        ($($ty:ident)*) => {
            match ty {
                $(stringify!($ty) => text.parse::<$ty>().err().map(|it| it.to_string()),)*
                _ => None,
            }
        };
    }
    parse_as!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64)
}
