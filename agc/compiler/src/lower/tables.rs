//! The parse tables, as sparse rows that the runtime expands at the first parse.

use super::lexer;
use super::rust::*;
use crate::ids::Id;
use crate::lr::{Action, Parser, Terminal};
use crate::mistake::visible;
use crate::model::Syntax;
use rustc_hash::FxHashMap;

pub fn lower(syntax: &Syntax, parser: &Parser) -> [Item; 2] {
    let terminals = parser.bnf.terminals.values().map(|&terminal| match terminal {
        Terminal::Literal(it) => text(&format!("`{}`", visible(&syntax.literals[it].text))),
        Terminal::Class(class) => text(&syntax.classes[class].name),
        Terminal::End => text("the end of the input"),
    });
    let phrases = parser.phrases.iter().map(|phrase| {
        record(
            "rt::Phrase",
            [
                (
                    "name",
                    text(phrase.starts.map_or("an operator", |(sort, _)| &syntax.sorts[sort].name)),
                ),
                ("nonterminal", optional(phrase.starts.map(|it| Expr::Number(it.1.index())))),
                ("terminals", slice(numbers(phrase.terminals.iter().map(|it| it.index())))),
            ],
        )
    });
    let rules =
        parser.bnf.rules.values().map(|it| tuple(numbers([it.left.index(), it.right.len()])));
    let (mut actions, mut gotos) = (Rows::default(), Rows::default());
    let states = parser.rows.values().map(|row| {
        tuple(vec![
            actions.number(&row.actions, |&(on, it)| {
                tuple(vec![Expr::Number(on.index()), action(it)])
            }),
            gotos.number(&row.gotos, |(on, to)| tuple(numbers([on.index(), to.index()]))),
            row.default.map_or(name("Fail"), |rule| action(Action::Reduce(rule))),
        ])
    });
    let tables = record(
        "rt::Tables",
        [
            ("terminals", slice(terminals)),
            ("comments", slice(lexer::comments(&parser.lexemes))),
            ("phrases", slice(phrases)),
            ("rules", slice(rules)),
            ("states", slice(states)),
            ("actions", slice(actions.rows)),
            ("gotos", slice(gotos.rows)),
            ("dense", name("DENSE").borrowed()),
        ],
    );
    let dense = Type::generic("::std::sync::OnceLock", [Type::named("rt::Dense")]);
    [
        ItemKind::Static("DENSE".into(), dense, name("::std::sync::OnceLock::new").call([])).item(),
        ItemKind::Static("TABLES".into(), Type::named("rt::Tables"), tables).item(),
    ]
}

/// Where a node starts with empty children, if any does.
pub fn fronts(parser: &Parser) -> Option<Item> {
    let fronts = parser.rows.iter().flat_map(|(id, row)| row.fronts.iter().map(move |it| (id, it)));
    let fronts = fronts.map(|(state, front)| {
        let next = slice(numbers(front.next.iter().map(|it| it.index())));
        tuple(vec![Expr::Number(state.index()), Expr::Number(front.read), next])
    });
    let fronts: Vec<_> = fronts.collect();
    let ty = Type::Slice(Type::named("rt::Front").into()).borrowed_for("'static");
    (!fronts.is_empty()).then(|| ItemKind::Const("FRONTS".into(), ty, slice(fronts)).item())
}

/// The lexer as a table, if logos could take quadratic time.
pub fn automaton(parser: &Parser) -> Option<Item> {
    let states = parser.lexer_table.values().map(|state| {
        let steps = state
            .steps
            .iter()
            .map(|it| tuple(numbers([it.first.into(), it.last.into(), it.target.index()])));
        let [winner, at_end] =
            [state.winner, state.winner_at_end].map(|it| optional(it.map(Expr::Number)));
        tuple(vec![winner, at_end, slice(steps)])
    });
    let automaton = name("rt::LexerAutomaton::new").call([slice(states)]);
    let item = ItemKind::Static("AUTOMATON".into(), Type::named("rt::LexerAutomaton"), automaton);
    (!parser.lexer_table.is_empty()).then(|| item.item())
}

fn action(action: Action) -> Expr {
    match action {
        Action::Shift(state) => numbered("Shift", [state.index()]),
        Action::Reduce(rule) => numbered("Reduce", [rule.index()]),
        Action::Accept => name("Accept"),
        Action::Reject => name("Reject"),
    }
}

/// Rows of a table, each distinct one once.
struct Rows<'a, T> {
    numbers: FxHashMap<&'a [T], usize>,
    rows: Vec<Expr>,
}

impl<T> Default for Rows<'_, T> {
    fn default() -> Self {
        Self { numbers: FxHashMap::default(), rows: Vec::new() }
    }
}

impl<'a, T: Eq + std::hash::Hash> Rows<'a, T> {
    fn number(&mut self, row: &'a [T], cell: impl Fn(&T) -> Expr) -> Expr {
        Expr::Number(*self.numbers.entry(row).or_insert_with(|| {
            self.rows.push(slice(row.iter().map(cell)));
            self.rows.len() - 1
        }))
    }
}
