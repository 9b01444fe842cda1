//! A checker with salsa: an input and a query for each node.

use super::pico::{ExpId, ExpView, SeriesId, SeriesView, StatView, Tree};
use super::rules::{self, Env, Rules, Type};
use agc_runtime::{Diagnostic, Span};
use salsa::{Database, DatabaseImpl};

/// A database in which nothing has been asked yet.
pub struct Program {
    db: DatabaseImpl,
    body: Series,
}

#[salsa::input]
struct Decls {
    #[returns(ref)]
    all: Vec<(&'static str, Type)>,
}

#[salsa::input]
struct Series {
    #[returns(ref)]
    stats: Box<[Stat]>,
}

#[salsa::input]
struct Stat {
    #[returns(ref)]
    node: (StatKind, Exp, Decls),
}

#[salsa::input]
struct Exp {
    #[returns(ref)]
    node: (ExpKind, Span, Decls),
}

enum StatKind {
    Assign(&'static str, Span),
    If(Series, Series),
    While(Series),
}

enum ExpKind {
    Var(&'static str),
    Constant(Type),
    Operator(Type, [Exp; 2]),
}

impl Program {
    /// An input cannot borrow, so the tree has to last.
    pub fn new(tree: &'static Tree) -> Self {
        let (db, (decls, body)) = (DatabaseImpl::new(), rules::parts(tree));
        let body = Loader { db: &db, tree, decls: Decls::new(&db, decls) }.series(body);
        Self { db, body }
    }

    pub fn check(&self) -> Vec<Diagnostic> {
        let mut found = check_series(&self.db, self.body).clone();
        found.sort_by_key(|diagnostic| diagnostic.span.start);
        found
    }
}

struct Loader<'a> {
    db: &'a DatabaseImpl,
    tree: &'static Tree,
    decls: Decls,
}

impl Loader<'_> {
    fn series(&self, node: SeriesId) -> Series {
        let SeriesView::Series { stats } = self.tree.view(node);
        let stats = stats.iter().map(|stat| {
            let (kind, exp) = match self.tree.view(stat) {
                StatView::Assign { name, value } => {
                    (StatKind::Assign(name, self.tree.span(stat)), value)
                }
                StatView::If { cond, yes, no } => {
                    (StatKind::If(self.series(yes), self.series(no)), cond)
                }
                StatView::While { cond, body } => (StatKind::While(self.series(body)), cond),
                StatView::Typed { .. } => unreachable!("it is never parsed"),
            };
            Stat::new(self.db, (kind, self.exp(exp), self.decls))
        });
        Series::new(self.db, stats.collect())
    }

    fn exp(&self, node: ExpId) -> Exp {
        let operator = |ty, left, right| ExpKind::Operator(ty, [self.exp(left), self.exp(right)]);
        let kind = match self.tree.view(node) {
            ExpView::Var { name } => ExpKind::Var(name),
            ExpView::Nat { .. } => ExpKind::Constant(Type::Natural),
            ExpView::Text { .. } => ExpKind::Constant(Type::String),
            ExpView::Concat { left, right } => operator(Type::String, left, right),
            ExpView::Add { left, right } | ExpView::Sub { left, right } => {
                operator(Type::Natural, left, right)
            }
            ExpView::Type { .. } => unreachable!("it is never parsed"),
        };
        Exp::new(self.db, (kind, self.tree.span(node), self.decls))
    }
}

#[salsa::tracked(returns(ref))]
fn env(db: &dyn Database, decls: Decls) -> Env<'static> {
    decls.all(db).iter().copied().collect()
}

#[salsa::tracked(returns(ref))]
fn check_series(db: &dyn Database, series: Series) -> Vec<Diagnostic> {
    series.stats(db).iter().flat_map(|&stat| check_stat(db, stat)).cloned().collect()
}

#[salsa::tracked(returns(ref))]
fn check_stat(db: &dyn Database, stat: Stat) -> Vec<Diagnostic> {
    let (kind, exp, decls) = stat.node(db);
    let ((found, below), span) = (check_exp(db, *exp), || exp.node(db).1);
    let mut checker = Rules { env: env(db, *decls), found: below.clone() };
    let inner: &[Series] = match *kind {
        StatKind::Assign(name, whole) => {
            let wanted = checker.lookup(name, || whole);
            checker.assignment(name, wanted, *found, span);
            return checker.found;
        }
        StatKind::If(yes, no) => &[yes, no],
        StatKind::While(body) => &[body],
    };
    checker.condition(*found, span);
    checker.found.extend(inner.iter().flat_map(|&series| check_series(db, series)).cloned());
    checker.found
}

/// Only a variable depends on the environment.
#[salsa::tracked(returns(ref))]
fn check_exp(db: &dyn Database, exp: Exp) -> (Option<Type>, Vec<Diagnostic>) {
    match *exp.node(db) {
        (ExpKind::Var(name), span, decls) => {
            let mut checker = Rules { env: env(db, decls), found: Vec::new() };
            (checker.lookup(name, || span), checker.found)
        }
        (ExpKind::Constant(ty), ..) => (Some(ty), Vec::new()),
        (ExpKind::Operator(wanted, operands), ..) => {
            let [left, right] = operands.map(|it| check_exp(db, it));
            let mut checker = Rules { env: (), found: [&*left.1, &right.1].concat() };
            let span = |side: usize| operands[side].node(db).1;
            (checker.operator(wanted, [left.0, right.0], span), checker.found)
        }
    }
}
