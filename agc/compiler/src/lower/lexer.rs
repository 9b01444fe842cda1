//! The logos lexer.

use super::rust::*;
use crate::lr::{self, Lexeme, LexemeKind, Parser};
use crate::model::Syntax;

/// The enum `Lexeme`. The variant `T7` is terminal 7, and comments come after the terminals.
pub fn lexemes(syntax: &Syntax, parser: &Parser) -> Item {
    let lexemes = &parser.lexemes;
    let set = |key: &str, value| name(key).infix(Infix::Assign, value);
    let arguments = |index: usize| {
        let lexeme = &lexemes[index];
        let priority = set("priority", Expr::Number(Lexeme::priority(lexemes, index)));
        if lexeme.is_regex {
            // logos suspects `.*` of reading the whole input, but a line comment needs it.
            let regex = Expr::RawText(lr::for_logos(&lexeme.text).into());
            return vec![regex, priority, set("allow_greedy", boolean(true))];
        }
        let ignores_case = syntax.ignores_case && lexeme.kind == LexemeKind::Literal;
        let case = ignores_case.then(|| name("ignore").call([name("case")]));
        [text(&lexeme.text), priority].into_iter().chain(case).collect()
    };
    let returned = returned(parser);
    let variants = lexemes[..returned].iter().enumerate().map(|(index, lexeme)| {
        let kind = match lexeme.kind {
            LexemeKind::Literal => "",
            LexemeKind::Class(class) => &syntax.classes[class].name,
            LexemeKind::Skip => "Skip",
            _ => "Comment",
        };
        let attributes =
            vec![name(if lexeme.is_regex { "regex" } else { "token" }).call(arguments(index))];
        let head = Head { docs: Vec::new(), attributes, is_public: false };
        Variant { head, name: format!("T{index}{kind}").into(), fields: Vec::new(), number: None }
    });
    let item = ItemKind::Enum(Type::named("Lexeme"), variants.collect())
        .item()
        .public()
        .attribute(name("derive").call([name("rt::logos::Logos")]))
        .attribute(name("logos").call([set("crate", name("::agc_runtime::internal::logos"))]));
    (returned..lexemes.len()).fold(item, |item, index| {
        item.attribute(name("logos").call([name("skip").call(arguments(index))]))
    })
}

/// How many lexemes logos returns. Beside a table it skips none, since the table may read the next.
pub fn returned(parser: &Parser) -> usize {
    let has_table = !parser.lexer_table.is_empty();
    parser.lexemes.partition_point(|lexeme| has_table || lexeme.kind != LexemeKind::Skip)
}

/// What the lexemes after the terminals stand for.
pub fn comments(lexemes: &[Lexeme]) -> impl Iterator<Item = Expr> {
    lexemes.iter().filter_map(|lexeme| match &lexeme.kind {
        LexemeKind::Comment => Some(name("rt::Comment::Whole")),
        LexemeKind::Block { close, nested } => Some(record(
            "rt::Comment::Block",
            [("close", text(close)), ("nested", boolean(*nested))],
        )),
        _ => None,
    })
}
