//! The logos lexer, and the tables that read what it cannot.

use super::rust::*;
use crate::ids::Id;
use crate::lr::{self, Lexeme, LexemeKind, LexerTable, Parser};
use crate::model::Syntax;

/// The enum `Lexeme`. The variant `T7` is terminal 7, and comments come after the terminals.
pub fn lexemes(syntax: &Syntax, parser: &Parser) -> Item {
    let lexemes = &parser.lexer.lexemes;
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
            LexemeKind::Literal | LexemeKind::Textless => "",
            LexemeKind::Class(class) => &syntax.classes[class].name,
            LexemeKind::Skip => "Skip",
            _ => "Comment",
        };
        let form = name(if lexeme.is_regex { "regex" } else { "token" });
        let attributes = Vec::from_iter(lexeme.is_ordinary().then(|| form.call(arguments(index))));
        let head = Head { docs: Vec::new(), attributes, is_public: false };
        Variant { head, name: format!("T{index}{kind}").into(), fields: Vec::new(), number: None }
    });
    let item = ItemKind::Enum(Type::named("Lexeme"), variants.collect())
        .item()
        .public()
        .attribute(name("derive").call([name("rt::logos::Logos")]))
        .attribute(name("logos").call([set("crate", name("::agc_runtime::internal::logos"))]));
    (returned..lexemes.len()).filter(|&it| lexemes[it].is_ordinary()).fold(item, |item, index| {
        item.attribute(name("logos").call([name("skip").call(arguments(index))]))
    })
}

/// How many lexemes logos returns. It skips none if something else may have to read the next.
pub fn returned(parser: &Parser) -> usize {
    let lexer = &parser.lexer;
    lexer.lexemes.partition_point(|lexeme| match lexeme.kind {
        LexemeKind::Skip => lexer.after_space.is_some(),
        LexemeKind::FirstLine => false,
        _ => true,
    })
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

/// A static with this name, unless the table is empty.
pub fn automaton(own: &str, table: &LexerTable) -> Option<Item> {
    let states = table.values().map(|state| {
        let steps = state
            .steps
            .iter()
            .map(|it| tuple(numbers([it.first.into(), it.last.into(), it.target.index()])));
        let [winner, at_end] =
            [state.winner, state.winner_at_end].map(|it| optional(it.map(Expr::Number)));
        tuple(vec![winner, at_end, slice(steps)])
    });
    let automaton = name("rt::LexerAutomaton::new").call([slice(states)]);
    let item = ItemKind::Static(own.into(), Type::named("rt::LexerAutomaton"), automaton);
    (!table.is_empty()).then(|| item.item())
}
