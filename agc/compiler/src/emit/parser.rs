//! The parser: what each rule builds, and the tables.

use super::lexer;
use crate::ids::{Id, Table};
use crate::lr::{self, Action, Effect, LexemeKind, Nonterminal, Parser, Source, Symbol, Terminal};
use crate::model::{ClassId, Syntax};
use rustc_hash::FxHashMap;

/// Where a line of a table is broken.
const WIDTH: usize = 96;

/// How the parser's module reaches the tree's items.
pub struct Links {
    /// The path of the struct that implements `Language`.
    pub arenas: String,
    pub conversions: Table<ClassId, Option<Conversion>>,
}

/// What becomes of a token of a typed class.
pub struct Conversion {
    /// The path of a `fn(&str) -> Result<T, String>`.
    pub function: String,
    /// The `Values<T>` field of the arenas, if the class keeps values.
    pub field: Option<String>,
}

/// The items of a private module. `internal::parse::<Syntax>(text)`, with the `Syntax` declared
/// there, gives a `Store`. The module holds none of the user's Rust.
pub fn module_body(syntax: &Syntax, parser: &Parser, links: &Links) -> String {
    let lexemes = lexer::lexeme_enum(syntax, &parser.lexemes);
    let has_lexemes = parser.lexemes.iter().any(|lexeme| lexeme.kind != LexemeKind::Skip);
    let number = if has_lexemes { "lexeme as u16" } else { "match lexeme {}" };
    let reductions = reductions(syntax, parser);
    let sources = if uses_sources(parser) { ", Source::*" } else { "" };
    let (arenas, convert) = (&links.arenas, convert(syntax, links));
    let tables = tables(syntax, parser);
    format!(
        "\
use ::agc_runtime::internal::{{self as rt, Action::*{sources}}};

{lexemes}
pub struct Syntax;

impl rt::Grammar for Syntax {{
    type Language = {arenas};
    type Lexeme = Lexeme;

    #[inline]
    fn tables() -> &'static rt::Tables {{
        &TABLES
    }}

    #[inline]
    fn number(lexeme: Lexeme) -> u16 {{
        {number}
    }}

    #[inline]
    fn reduce<B: rt::Builder>(rule: u32, at: rt::Reduction<'_, B>) -> rt::Field {{
        match rule {{
{reductions}            _ => unreachable!(),
        }}
    }}
{convert}}}

static DENSE: ::std::sync::OnceLock<rt::Dense> = ::std::sync::OnceLock::new();
static TABLES: rt::Tables = rt::Tables {{
{tables}    dense: &DENSE,
}};
"
    )
}

fn uses_sources(parser: &Parser) -> bool {
    parser
        .bnf
        .rules
        .values()
        .any(|rule| matches!(&rule.effect, Effect::Node(_, it) if !it.is_empty()))
}

/// The arms for all rules but the first, which accepts instead.
fn reductions(syntax: &Syntax, parser: &Parser) -> String {
    let source = |source: &Source| match *source {
        Source::Symbol(at) => format!("At({at})"),
        Source::Absent(at) => format!("Absent({at})"),
        Source::Nodes(at, sort) => format!("Nodes({at}, {})", sort.index()),
        Source::Tokens(at) => format!("Tokens({at})"),
        Source::Part(at, part) => format!("Part({at}, {part})"),
    };
    let list = |sources: &[Source]| sources.iter().map(source).collect::<Vec<_>>().join(", ");
    let mut arms = String::new();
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
        arms += &format!("            {} => at.{call}, // {left} ={right}\n", id.index());
    }
    arms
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

fn convert(syntax: &Syntax, links: &Links) -> String {
    let (mut arms, mut arenas) = (String::new(), "_");
    for (class, conversion) in links.conversions.iter() {
        let Some(Conversion { function, field }) = conversion else { continue };
        let keep = match field {
            Some(field) => {
                arenas = "arenas";
                format!("|value| arenas.{field}.push(value, token).0")
            }
            None => "|_| token.0".to_owned(),
        };
        let terminal = Terminal::Class(class).id(syntax).index();
        arms += &format!("            {terminal} => {function}(text).map({keep}),\n");
    }
    if arms.is_empty() {
        return arms;
    }
    format!(
        "
    #[inline]
    fn convert({arenas}: &mut Self::Language, terminal: u16, text: &str, token: rt::Token) -> Result<rt::Field, String> {{
        match terminal {{
{arms}            _ => Ok(token.0),
        }}
    }}
"
    )
}

fn tables(syntax: &Syntax, parser: &Parser) -> String {
    let terminals = parser.bnf.terminals.values().map(|&terminal| match terminal {
        Terminal::Literal(it) => format!("`{}`", lr::visible(&syntax.literals[it].text)),
        Terminal::Class(class) => syntax.classes[class].name.clone(),
        Terminal::End => "the end of the input".to_owned(),
    });
    let phrases = parser.phrases.iter().map(|phrase| {
        let name = phrase.starts.map_or("an operator", |(sort, _)| &syntax.sorts[sort].name);
        let nonterminal = phrase.starts.map(|(_, nonterminal)| nonterminal.index());
        let terminals: Vec<_> = phrase.terminals.iter().map(|terminal| terminal.index()).collect();
        format!("rt::Phrase {{ name: {name:?}, nonterminal: {nonterminal:?}, terminals: &{terminals:?} }}")
    });
    let rules =
        parser.bnf.rules.values().map(|it| format!("({}, {})", it.left.index(), it.right.len()));
    let (mut actions, mut gotos) = (Rows::default(), Rows::default());
    let states = parser.rows.values().map(|row| {
        let actions =
            actions.number(&row.actions, |&(on, it)| format!("({}, {})", on.index(), action(it)));
        let gotos =
            gotos.number(&row.gotos, |(on, to)| format!("({}, {})", on.index(), to.index()));
        let default = row.default.map_or("Fail".to_owned(), |rule| action(Action::Reduce(rule)));
        format!("({actions}, {gotos}, {default})")
    });
    [
        field("terminals", terminals.map(|name| format!("{name:?}"))),
        field("comments", lexer::comments(&parser.lexemes)),
        field("phrases", phrases),
        field("rules", rules),
        field("states", states),
        field("actions", actions.texts.into_iter()),
        field("gotos", gotos.texts.into_iter()),
    ]
    .concat()
}

fn action(action: Action) -> String {
    match action {
        Action::Shift(state) => format!("Shift({})", state.index()),
        Action::Reduce(rule) => format!("Reduce({})", rule.index()),
        Action::Accept => "Accept".to_owned(),
        Action::Reject => "Reject".to_owned(),
    }
}

/// Rows of a table, each distinct one once.
struct Rows<'a, T> {
    numbers: FxHashMap<&'a [T], usize>,
    texts: Vec<String>,
}

impl<T> Default for Rows<'_, T> {
    fn default() -> Self {
        Self { numbers: FxHashMap::default(), texts: Vec::new() }
    }
}

impl<'a, T: Eq + std::hash::Hash> Rows<'a, T> {
    fn number(&mut self, row: &'a [T], cell: impl Fn(&T) -> String) -> usize {
        *self.numbers.entry(row).or_insert_with(|| {
            self.texts.push(format!("&[{}]", fill(row.iter().map(cell), "          ")));
            self.texts.len() - 1
        })
    }
}

fn field(name: &str, items: impl Iterator<Item = String>) -> String {
    let items = fill(items, "        ");
    if items.is_empty() {
        format!("    {name}: &[],\n")
    } else {
        format!("    {name}: &[\n        {items},\n    ],\n")
    }
}

/// Joins `items` with commas, as many to a line as fit.
fn fill(items: impl Iterator<Item = String>, indent: &str) -> String {
    let (mut text, mut column) = (String::new(), indent.len());
    for item in items {
        if !text.is_empty() && column + item.len() > WIDTH {
            text += ",\n";
            text += indent;
            column = indent.len();
        } else if !text.is_empty() {
            text += ", ";
        }
        column += item.len() + 2;
        text += &item;
    }
    text
}
