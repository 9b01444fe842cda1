//! The logos lexer.

use crate::lr::{Lexeme, LexemeKind};
use crate::model::Syntax;

/// The enum `Lexeme`. The variant `T7` is terminal 7, and comments come after the terminals.
pub fn lexeme_enum(syntax: &Syntax, lexemes: &[Lexeme]) -> String {
    let (mut skips, mut variants) = (String::new(), String::new());
    for (index, lexeme) in lexemes.iter().enumerate() {
        let priority = Lexeme::priority(lexemes, index);
        // logos suspects `.*` of reading the whole input, but a line comment needs it.
        let (attribute, arguments) = if lexeme.is_regex {
            let regex = regex_literal(&lexeme.text);
            ("regex", format!("{regex}, priority = {priority}, allow_greedy = true"))
        } else if syntax.ignores_case && lexeme.kind == LexemeKind::Literal {
("token", format!("{:?}, priority = {priority}, ignore(case)", lexeme.text))
} else { ("token", format!("{:?}, priority = {priority}", lexeme.text))
        };
        let remark = match lexeme.kind {
            LexemeKind::Skip => {
                skips += &format!("#[logos(skip({arguments}))]\n");
                continue;
            }
            LexemeKind::Literal => String::new(),
            LexemeKind::Class(class) => format!(" // {}", syntax.classes[class].name),
            LexemeKind::Comment | LexemeKind::Block { .. } => " // a comment".to_owned(),
        };
        variants += &format!("    #[{attribute}({arguments})] T{index},{remark}\n");
    }
    format!(
        "#[derive(rt::logos::Logos)]\n#[logos(crate = ::agc_runtime::internal::logos)]\n\
         {skips}pub enum Lexeme {{\n{variants}}}\n"
    )
}

/// What the lexemes after the terminals stand for, as expressions.
pub fn comments(lexemes: &[Lexeme]) -> impl Iterator<Item = String> {
    lexemes.iter().filter_map(|lexeme| match &lexeme.kind {
        LexemeKind::Comment => Some("rt::Comment::Whole".to_owned()),
        LexemeKind::Block { close, nested } => {
            Some(format!("rt::Comment::Block {{ close: {close:?}, nested: {nested} }}"))
        }
        _ => None,
    })
}

/// A raw string where that is safe, since it reads like the grammar.
fn regex_literal(regex: &str) -> String {
    if regex.contains("\"#") || !regex.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        format!("{regex:?}")
    } else if regex.contains('"') {
        format!("r#\"{regex}\"#")
    } else {
        format!("r\"{regex}\"")
    }
}
