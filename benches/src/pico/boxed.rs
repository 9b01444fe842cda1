//! A checker by hand, over a tree of `Box`es.

use super::pico::{ExpId, ExpView, SeriesId, SeriesView, StatView, Tree};
use super::rules::{self, Checker, Type};
use agc_runtime::{Diagnostic, Span};

pub struct Program<'t> {
    decls: Vec<(&'t str, Type)>,
    body: Box<[Stat<'t>]>,
}

enum Stat<'t> {
    Assign(&'t str, Span, Exp<'t>),
    If(Exp<'t>, Box<[Stat<'t>]>, Box<[Stat<'t>]>),
    While(Exp<'t>, Box<[Stat<'t>]>),
}

struct Exp<'t> {
    kind: ExpKind<'t>,
    span: Span,
}

enum ExpKind<'t> {
    Var(&'t str),
    Constant(Type),
    Operator(Type, Box<[Exp<'t>; 2]>),
}

impl<'t> From<&'t Tree> for Program<'t> {
    fn from(tree: &'t Tree) -> Self {
        let (decls, body) = rules::parts(tree);
        Self { decls, body: series(tree, body) }
    }
}

fn series(tree: &Tree, node: SeriesId) -> Box<[Stat<'_>]> {
    let SeriesView::Series { stats } = tree.view(node);
    let stats = stats.iter().map(|stat| match tree.view(stat) {
        StatView::Assign { name, value } => Stat::Assign(name, tree.span(stat), exp(tree, value)),
        StatView::If { cond, yes, no } => {
            Stat::If(exp(tree, cond), series(tree, yes), series(tree, no))
        }
        StatView::Typed { .. } => unreachable!("it is never parsed"),
        StatView::While { cond, body } => Stat::While(exp(tree, cond), series(tree, body)),
    });
    stats.collect()
}

fn exp(tree: &Tree, node: ExpId) -> Exp<'_> {
    let operator =
        |ty, left, right| ExpKind::Operator(ty, Box::new([exp(tree, left), exp(tree, right)]));
    let kind = match tree.view(node) {
        ExpView::Var { name } => ExpKind::Var(name),
        ExpView::Nat { .. } => ExpKind::Constant(Type::Natural),
        ExpView::Text { .. } => ExpKind::Constant(Type::String),
        ExpView::Type { .. } => unreachable!("it is never parsed"),
        ExpView::Concat { left, right } => operator(Type::String, left, right),
        ExpView::Add { left, right } | ExpView::Sub { left, right } => {
            operator(Type::Natural, left, right)
        }
    };
    Exp { kind, span: tree.span(node) }
}

impl Program<'_> {
    pub fn check(&self) -> Vec<Diagnostic> {
        let mut checker = Checker::new(&self.decls);
        check_series(&self.body, &mut checker);
        checker.finish()
    }
}

fn check_series(stats: &[Stat<'_>], checker: &mut Checker<'_>) {
    for stat in stats {
        let (Stat::Assign(_, _, exp) | Stat::If(exp, ..) | Stat::While(exp, _)) = stat;
        let found = check_exp(exp, checker);
        match stat {
            Stat::Assign(name, span, _) => {
                let wanted = checker.lookup(name, || *span);
                checker.assignment(name, wanted, found, || exp.span);
            }
            Stat::If(_, yes, no) => {
                checker.condition(found, || exp.span);
                check_series(yes, checker);
                check_series(no, checker);
            }
            Stat::While(_, body) => {
                checker.condition(found, || exp.span);
                check_series(body, checker);
            }
        }
    }
}

fn check_exp(exp: &Exp<'_>, checker: &mut Checker<'_>) -> Option<Type> {
    match &exp.kind {
        ExpKind::Var(name) => checker.lookup(name, || exp.span),
        ExpKind::Constant(ty) => Some(*ty),
        ExpKind::Operator(wanted, operands) => {
            let found = [check_exp(&operands[0], checker), check_exp(&operands[1], checker)];
            checker.operator(*wanted, found, |side| operands[side].span)
        }
    }
}
