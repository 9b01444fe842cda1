//! A checker by hand, over arenas with the spans kept apart.

use super::pico::{ExpId, ExpView, SeriesId, SeriesView, StatView, Tree};
use super::rules::{self, Checker, Type};
use agc_runtime::{Diagnostic, Span};
use std::ops::Range;

#[derive(Default)]
pub struct Program<'t> {
    decls: Vec<(&'t str, Type)>,
    body: Range<u32>,
    stats: Vec<Stat<'t>>,
    exps: Vec<Exp<'t>>,
    spans: Vec<Span>,
}

enum Stat<'t> {
    Assign(&'t str, Span, u32),
    If(u32, Range<u32>, Range<u32>),
    While(u32, Range<u32>),
}

enum Exp<'t> {
    Var(&'t str),
    Constant(Type),
    Operator(Type, [u32; 2]),
}

impl<'t> From<&'t Tree> for Program<'t> {
    fn from(tree: &'t Tree) -> Self {
        let (decls, body) = rules::parts(tree);
        let mut program = Self { decls, ..Self::default() };
        program.body = program.add_series(tree, body);
        program
    }
}

impl<'t> Program<'t> {
    fn add_series(&mut self, tree: &'t Tree, node: SeriesId) -> Range<u32> {
        let SeriesView::Series { stats } = tree.view(node);
        let stats = stats.iter().map(|stat| match tree.view(stat) {
            StatView::Assign { name, value } => {
                Stat::Assign(name, tree.span(stat), self.add_exp(tree, value))
            }
            StatView::If { cond, yes, no } => Stat::If(
                self.add_exp(tree, cond),
                self.add_series(tree, yes),
                self.add_series(tree, no),
            ),
            StatView::Typed { .. } => unreachable!("it is never parsed"),
            StatView::While { cond, body } => {
                Stat::While(self.add_exp(tree, cond), self.add_series(tree, body))
            }
        });
        let stats: Vec<_> = stats.collect();
        let start = self.stats.len() as u32;
        self.stats.extend(stats);
        start..self.stats.len() as u32
    }

    fn add_exp(&mut self, tree: &'t Tree, node: ExpId) -> u32 {
        let mut operator =
            |ty, operands: [ExpId; 2]| Exp::Operator(ty, operands.map(|it| self.add_exp(tree, it)));
        let exp = match tree.view(node) {
            ExpView::Var { name } => Exp::Var(name),
            ExpView::Nat { .. } => Exp::Constant(Type::Natural),
            ExpView::Text { .. } => Exp::Constant(Type::String),
            ExpView::Type { .. } => unreachable!("it is never parsed"),
            ExpView::Concat { left, right } => operator(Type::String, [left, right]),
            ExpView::Add { left, right } | ExpView::Sub { left, right } => {
                operator(Type::Natural, [left, right])
            }
        };
        self.exps.push(exp);
        self.spans.push(tree.span(node));
        self.exps.len() as u32 - 1
    }

    pub fn check(&self) -> Vec<Diagnostic> {
        let mut checker = Checker::new(&self.decls);
        self.check_series(&self.body, &mut checker);
        checker.finish()
    }

    fn check_series(&self, series: &Range<u32>, checker: &mut Checker<'_>) {
        for stat in &self.stats[series.start as usize..series.end as usize] {
            let (&Stat::Assign(_, _, exp) | &Stat::If(exp, ..) | &Stat::While(exp, _)) = stat;
            let (found, span) = (self.check_exp(exp, checker), || self.spans[exp as usize]);
            match stat {
                Stat::Assign(name, whole, _) => {
                    let wanted = checker.lookup(name, || *whole);
                    checker.assignment(name, wanted, found, span);
                }
                Stat::If(_, yes, no) => {
                    checker.condition(found, span);
                    self.check_series(yes, checker);
                    self.check_series(no, checker);
                }
                Stat::While(_, body) => {
                    checker.condition(found, span);
                    self.check_series(body, checker);
                }
            }
        }
    }

    fn check_exp(&self, exp: u32, checker: &mut Checker<'_>) -> Option<Type> {
        match self.exps[exp as usize] {
            Exp::Var(name) => checker.lookup(name, || self.spans[exp as usize]),
            Exp::Constant(ty) => Some(ty),
            Exp::Operator(wanted, operands) => {
                let found =
                    [self.check_exp(operands[0], checker), self.check_exp(operands[1], checker)];
                checker.operator(wanted, found, |side| self.spans[operands[side] as usize])
            }
        }
    }
}
