//! Pico's parser with LALRPOP and logos. It builds arenas with 32-bit spans and borrows its names,
//! so it allocates only for strings and as the arenas grow.
#![cfg(feature = "peers")]
#![allow(missing_docs)]

use logos::Logos;
use std::ops::Range;

lalrpop_util::lalrpop_mod!(grammar);

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"\s+", skip r"%[^%\n]+%")]
#[logos(skip(r"%%[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub enum Token<'t> {
    #[token("begin")] Begin,
    #[token("end")] End,
    #[token("declare")] Declare,
    #[token("natural")] Natural,
    #[token("string")] String,
    #[token("if")] If,
    #[token("then")] Then,
    #[token("else")] Else,
    #[token("fi")] Fi,
    #[token("while")] While,
    #[token("do")] Do,
    #[token("od")] Od,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token(":")] Colon,
    #[token(":=")] Becomes,
    #[token("||")] Bars,
    #[token("-")] Minus,
    #[token("+")] Plus,
    #[token("(")] Open,
    #[token(")")] Close,
    #[regex("[a-z][a-z0-9]*")] Id(&'t str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())] Nat(u64),
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)] Text(&'t str),
}

/// Each node comes after its children, and has its span beside it.
#[derive(Default)]
pub struct Tree<'t> {
    /// A name, and whether it is a string.
    pub decls: Vec<((&'t str, bool), Range<u32>)>,
    pub stats: Vec<(Stat<'t>, Range<u32>)>,
    pub exps: Vec<(Exp<'t>, Range<u32>)>,
    /// The statements of each series, of which a series is a range.
    pub items: Vec<u32>,
    pub body: Range<u32>,
    /// The statements of the series that are being read.
    pending: Vec<u32>,
}

pub enum Stat<'t> {
    Assign(&'t str, u32),
    If(u32, Range<u32>, Range<u32>),
    While(u32, Range<u32>),
}

pub enum Exp<'t> {
    Var(&'t str),
    Nat(u64),
    Text(Box<str>),
    Concat(u32, u32),
    Sub(u32, u32),
    Add(u32, u32),
}

pub fn parse(text: &str) -> Result<Tree<'_>, String> {
    let tokens = Token::lexer(text).spanned().map(|(token, span)| match token {
        Ok(token) => Ok((span.start as u32, token, span.end as u32)),
        Err(()) => Err(span.start as u32),
    });
    let mut tree = Tree::default();
    let body = grammar::ProgramParser::new().parse(&mut tree, tokens);
    tree.body = body.map_err(|error| format!("{error:?}"))?;
    Ok(tree)
}

impl Tree<'_> {
    /// Makes a series of the last `count` statements that are in none.
    fn series(&mut self, count: u32) -> Range<u32> {
        let start = self.items.len() as u32;
        self.items.extend(self.pending.drain(self.pending.len() - count as usize..));
        start..start + count
    }
}

fn add<T>(arena: &mut Vec<(T, Range<u32>)>, node: T, span: Range<u32>) -> u32 {
    arena.push((node, span));
    arena.len() as u32 - 1
}

fn unquote(quoted: &str) -> Box<str> {
    let mut chars = quoted[1..quoted.len() - 1].chars();
    let mut text = String::with_capacity(quoted.len() - 2);
    while let Some(next) = chars.next() {
        text.push(match (next == '\\').then(|| chars.next()).flatten() {
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            escaped => escaped.unwrap_or(next),
        });
    }
    text.into()
}
