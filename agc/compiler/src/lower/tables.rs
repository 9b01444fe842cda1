//! The parse tables, as sparse rows that the runtime expands at the first parse.

use super::lexer;
use super::rust::*;
use crate::ids::Id;
use crate::lr::{Action, Parser, Terminal};
use crate::mistake::visible;
use crate::model::{Line, SortId, Syntax};
use rustc_hash::FxHashMap;

pub fn lower(syntax: &Syntax, parser: &Parser) -> [Item; 2] {
    let terminals = parser.bnf.terminals.values().map(|&it| text(&noun(syntax, it)));
    let sort_noun =
        |sort: SortId| syntax.sorts[sort].noun.as_ref().unwrap_or(&syntax.sorts[sort].name);
    let phrases = parser.phrases.iter().map(|phrase| {
        record(
            "rt::Phrase",
            [
                ("name", text(phrase.starts.map_or("an operator", |(sort, _)| sort_noun(sort)))),
                ("nonterminal", optional(phrase.starts.map(|it| Expr::Number(it.1.index())))),
                ("terminals", slice(numbers(phrase.terminals.iter().map(|it| it.index())))),
                (
                    "is_named",
                    boolean(phrase.starts.is_some_and(|it| syntax.sorts[it.0].noun.is_some())),
                ),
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
            ("comments", slice(lexer::comments(&parser.lexer.lexemes))),
            ("phrases", slice(phrases)),
            ("rules", slice(rules)),
            ("states", slice(states)),
            ("actions", slice(actions.rows)),
            ("gotos", slice(gotos.rows)),
            ("modes", slice(numbers(parser.lexer.state_modes.iter().copied()))),
            ("dense", name("DENSE").borrowed()),
        ],
    );
    let dense = Type::generic("::std::sync::OnceLock", [Type::named("rt::Dense")]);
    [
        ItemKind::Static("DENSE".into(), dense, name("::std::sync::OnceLock::new").call([])).item(),
        ItemKind::Static("TABLES".into(), Type::named("rt::Tables"), tables).item(),
    ]
}

/// What a syntax error calls a terminal.
fn noun(syntax: &Syntax, terminal: Terminal) -> String {
    match terminal {
        Terminal::Literal(id) => match (&syntax.literals[id].noun, syntax.line(id)) {
            (Some(noun), _) => noun.clone(),
            (None, Some(Line::End)) => "the end of the line".to_owned(),
            (None, Some(Line::Indent)) => "an indented block".to_owned(),
            (None, Some(Line::Dedent)) => "the end of the block".to_owned(),
            (None, None) => format!("`{}`", visible(&syntax.literals[id].text)),
        },
        Terminal::Class(id) => {
            syntax.classes[id].noun.as_ref().unwrap_or(&syntax.classes[id].name).clone()
        }
        Terminal::End => "the end of the input".to_owned(),
    }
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

/// The texts that recovery makes tokens up with.
pub fn samples(syntax: &Syntax, parser: &Parser) -> [Item; 2] {
    let texts: Vec<_> = parser.samples.values().collect();
    let (literals, classes) = texts[..texts.len() - 1].split_at(syntax.lexed_literals);
    [("LITERALS", literals), ("SAMPLES", classes)].map(|(constant, texts)| {
        let ty = Type::Slice(Type::named("str").borrowed_for("'static").into());
        let texts = slice(texts.iter().map(|it| text(it)));
        ItemKind::Const(constant.into(), ty.borrowed_for("'static"), texts).item()
    })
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
