//! The logos lexer.

use super::writer::{Writer, emit, string};
use crate::lr::{self, Lexeme, LexemeKind, Parser};
use crate::model::Syntax;

/// The enum `Lexeme`. The variant `T7` is terminal 7, and comments come after the terminals.
pub fn emit(out: &mut Writer, syntax: &Syntax, parser: &Parser) {
    let lexemes = &parser.lexemes;
    let arguments = |index: usize| {
        let (lexeme, priority) = (&lexemes[index], Lexeme::priority(lexemes, index));
        if lexeme.is_regex {
            // logos suspects `.*` of reading the whole input, but a line comment needs it.
            format!(
                "{}, priority = {priority}, allow_greedy = true",
                regex_literal(&lr::for_logos(&lexeme.text))
            )
        } else if syntax.ignores_case && lexeme.kind == LexemeKind::Literal {
            format!("{}, priority = {priority}, ignore(case)", string(&lexeme.text))
        } else {
            format!("{}, priority = {priority}", string(&lexeme.text))
        }
    };
    let variants = variants(parser);
    emit!(out, "#[derive(rt::logos::Logos)]\n#[logos(crate = ::agc_runtime::internal::logos)]");
    for index in variants..lexemes.len() {
        emit!(out, "#[logos(skip({}))]", arguments(index));
    }
    emit!(out, "pub enum Lexeme {{");
    for (index, lexeme) in lexemes[..variants].iter().enumerate() {
        let attribute = if lexeme.is_regex { "regex" } else { "token" };
        let remark = match lexeme.kind {
            LexemeKind::Literal => String::new(),
            LexemeKind::Class(class) => format!(" // {}", syntax.classes[class].name),
            LexemeKind::Skip => " // skipped".to_owned(),
            _ => " // a comment".to_owned(),
        };
        emit!(out, "#[{attribute}({})] T{index},{remark}", arguments(index));
    }
    emit!(out, "}}");
}

/// How many lexemes logos returns. Beside a table it skips none, since the table may read the next.
pub fn variants(parser: &Parser) -> usize {
    let has_table = !parser.lexer_table.is_empty();
    parser.lexemes.partition_point(|lexeme| has_table || lexeme.kind != LexemeKind::Skip)
}

/// What the lexemes after the terminals stand for, as expressions.
pub fn comments(lexemes: &[Lexeme]) -> impl Iterator<Item = String> {
    lexemes.iter().filter_map(|lexeme| match &lexeme.kind {
        LexemeKind::Comment => Some("rt::Comment::Whole".to_owned()),
        LexemeKind::Block { close, nested } => {
            Some(format!("rt::Comment::Block {{ close: {}, nested: {nested} }}", string(close)))
        }
        _ => None,
    })
}

/// A raw string where that is safe, since it reads like the grammar.
fn regex_literal(regex: &str) -> String {
    if regex.contains("\"#") || !regex.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        string(regex)
    } else if regex.contains('"') {
        format!("r#\"{regex}\"#")
    } else {
        format!("r\"{regex}\"")
    }
}
