//! The parse tables, as sparse rows that the runtime expands at the first parse.

use super::lexer;
use super::writer::{Writer, emit, string};
use crate::ids::Id;
use crate::lr::{self, Action, Parser, Terminal};
use crate::model::Syntax;
use rustc_hash::FxHashMap;

/// Where a line of a table is broken, not counting its indentation.
const WIDTH: usize = 88;

pub fn emit(out: &mut Writer, syntax: &Syntax, parser: &Parser) {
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
    emit!(out, "static DENSE: ::std::sync::OnceLock<rt::Dense> = ::std::sync::OnceLock::new();");
    emit!(out, "static TABLES: rt::Tables = rt::Tables {{");
    field(out, "terminals", terminals.map(|name| string(&name)));
    field(out, "comments", lexer::comments(&parser.lexemes));
    field(out, "phrases", phrases);
    field(out, "rules", rules);
    field(out, "states", states);
    field(out, "actions", actions.texts.into_iter());
    field(out, "gotos", gotos.texts.into_iter());
    emit!(out, "dense: &DENSE,\n}};");
}

/// The items of `Grammar` that most grammars leave at their defaults.
pub fn rare_items(out: &mut Writer, parser: &Parser) {
    let fronts = parser.rows.iter().flat_map(|(id, row)| row.fronts.iter().map(move |it| (id, it)));
    let fronts = fronts.map(|(state, front)| {
        let next = slice(front.next.iter().map(|it| it.index().to_string()));
        format!("({}, {}, {next})", state.index(), front.read)
    });
    let fronts: Vec<_> = fronts.collect();
    if !fronts.is_empty() {
        emit!(out, "const FRONTS: &'static [rt::Front] = {};\n", slice(fronts.into_iter()));
    }
    if !parser.lexer_table.is_empty() {
        let states = parser.lexer_table.values().map(|state| {
            let steps = state.steps.iter().map(|it| (it.first, it.last, it.target.index()));
            let steps = slice(steps.map(|step| format!("{step:?}")));
            format!("({:?}, {:?}, {steps})", state.winner, state.winner_at_end)
        });
        emit!(
            out,
            "#[inline]
            fn automaton() -> Option<&'static rt::LexerAutomaton> {{
            static AUTOMATON: rt::LexerAutomaton = rt::LexerAutomaton::new({});
            Some(&AUTOMATON)
            }}\n",
            slice(states)
        );
    }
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
            self.texts.push(slice(row.iter().map(cell)));
            self.texts.len() - 1
        })
    }
}

pub fn field(out: &mut Writer, name: &str, items: impl Iterator<Item = String>) {
    emit!(out, "{name}: {},", slice(items));
}

/// A slice of `items`, with as many to a line as fit.
pub fn slice(items: impl Iterator<Item = String>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() < WIDTH => *line += &format!(", {item}"),
            _ => lines.push(item),
        }
    }
    match &lines[..] {
        [] => "&[]".to_owned(),
        [only] if !only.contains('\n') => format!("&[{only}]"),
        _ => format!("&[\n{},\n]", lines.join(",\n")),
    }
}
