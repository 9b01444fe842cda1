//! The `parse` function, and what each rule builds.

use super::context::Context;
use super::writer::{Writer, commas, comment, emit};
use super::{lexer, tables};
use crate::ids::Id;
use crate::lr::{Effect, Nonterminal, Parser, Source, Symbol, Terminal};
use crate::model::Syntax;

/// All but `parse` goes in a module of its own, where none of the user's names is in scope.
pub fn emit(out: &mut Writer, cx: &Context<'_>, parser: &Parser) {
    let sources = if uses_sources(parser) { ", Source::*" } else { "" };
    out.gap();
    emit!(
        out,
        "/// Parses `text`, or reports its syntax errors.
        #[allow(dead_code)]
        pub fn §parse(§text: &str) -> §Result<§Tree, ::agc_runtime::ParseError> {{
        §Ok(§Tree {{ store: §rt::parse::<§parser::Syntax>(§text)? }})
        }}

        mod §parser {{
        use ::agc_runtime::internal::{{self as rt, Action::*{sources}}};\n"
    );
    lexer::emit(out, cx.syntax, parser);
    let has_lexemes = lexer::variants(parser) > 0;
    let number = if has_lexemes { "lexeme as u16" } else { "match lexeme {}" };
    emit!(
        out,
        "\npub struct Syntax;

        impl rt::Grammar for Syntax {{
        type Language = super::§Arenas;
        type Lexeme = Lexeme;

        #[inline]
        fn tables() -> &'static rt::Tables {{
        &TABLES
        }}

        #[inline]
        fn number(lexeme: Lexeme) -> u16 {{
        {number}
        }}\n"
    );
    tables::rare_items(out, parser);
    reduce(out, cx.syntax, parser);
    convert(out, cx);
    emit!(out, "}}\n");
    tables::emit(out, cx.syntax, parser);
    emit!(out, "}}");
}

fn uses_sources(parser: &Parser) -> bool {
    parser
        .bnf
        .rules
        .values()
        .any(|rule| matches!(&rule.effect, Effect::Node(_, it) if !it.is_empty()))
}

/// Has an arm for each rule but the first, which accepts instead.
fn reduce(out: &mut Writer, syntax: &Syntax, parser: &Parser) {
    let source = |source: &Source| match *source {
        Source::Symbol(at) => format!("At({at})"),
        Source::Absent(at) => format!("Absent({at})"),
        Source::Nodes(at, sort) => format!("Nodes({at}, {})", sort.index()),
        Source::Tokens(at) => format!("Tokens({at})"),
        Source::Part(at, part) => format!("Part({at}, {part})"),
    };
    let list = |sources: &[Source]| commas(sources.iter().map(source));
    emit!(
        out,
        "#[inline]
        fn reduce<B: rt::Builder>(rule: u32, at: rt::Reduction<'_, B>) -> rt::Field {{
        match rule {{"
    );
    for (id, rule) in parser.bnf.rules.iter().skip(1) {
        let call = match &rule.effect {
            Effect::Node(production, sources) => {
                let sort = syntax.productions[*production].sort.index();
                format!("node({sort}, {}, [{}])", syntax.variant(*production), list(sources))
            }
            Effect::Pass(at) => format!("pass({at})"),
            Effect::First(at) => format!("first({at})"),
            Effect::Next(at) => format!("next({at})"),
            Effect::Group(sources) => format!("group([{}])", list(sources)),
        };
        let left = match rule.production() {
            Some(production) => syntax.production_name(production),
            None => spell(syntax, parser, Symbol::Nonterminal(rule.left)),
        };
        let right: String =
            rule.right.iter().flat_map(|&it| [" ".to_owned(), spell(syntax, parser, it)]).collect();
        emit!(out, "{} => at.{call}, // {}", id.index(), comment(&format!("{left} ={right}")));
    }
    emit!(out, "_ => ::core::unreachable!(),\n}}\n}}");
}

/// A symbol, much as the grammar writes it.
fn spell(syntax: &Syntax, parser: &Parser, symbol: Symbol) -> String {
    match symbol {
        Symbol::Terminal(terminal) => match parser.bnf.terminals[terminal] {
            Terminal::Literal(literal) => format!("{:?}", syntax.literals[literal].text),
            Terminal::Class(class) => syntax.classes[class].name.clone(),
            Terminal::End => "$".to_owned(),
        },
        Symbol::Nonterminal(nonterminal) => match parser.bnf.nonterminals[nonterminal] {
            Nonterminal::Sort(sort) => syntax.sorts[sort].name.clone(),
            Nonterminal::Name(class) => format!("{}'", syntax.classes[class].name),
            Nonterminal::List(element) => spell(syntax, parser, element) + "+",
            Nonterminal::Input | Nonterminal::Group => "(…)".to_owned(),
        },
    }
}

fn convert(out: &mut Writer, cx: &Context<'_>) {
    let typed = || cx.syntax.classes.iter().filter(|(_, class)| class.ty.is_some());
    if typed().next().is_none() {
        return;
    }
    let arenas = if typed().any(|(_, class)| class.keeps_values()) { "arenas" } else { "_" };
    emit!(out, "\n#[inline]
        fn convert({arenas}: &mut Self::Language, terminal: u16, text: &str, token: rt::Token) -> Result<rt::Field, String> {{
        match terminal {{");
    for (id, class) in typed() {
        let (names, terminal) = (&cx.names.classes[id], Terminal::Class(id).id(cx.syntax).index());
        let keep = if class.keeps_values() {
            format!("|value| arenas.{}.push(value, token).0", names.values)
        } else {
            "|_| token.0".to_owned()
        };
        emit!(out, "{terminal} => super::{}(text).map({keep}),", names.convert);
    }
    emit!(out, "_ => Ok(token.0),\n}}\n}}");
}
