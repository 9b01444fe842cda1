//! Pico against salsa and LALRPOP.

use super::pico::{self, ExpId, ExpView, SeriesId, SeriesView, StatView};
use super::rules::{self, Type};
use super::{input, on_demand, queries};
use crate::measure::{baseline, compare, contender, prepared};
use agc_runtime::Span;
use pico_lalrpop::{Exp, Stat};
use std::hint::black_box;
use std::ops::Range;

/// Neither side is timed while it builds its tree, and salsa not while it drops its results.
pub fn salsa(nodes: usize) {
    let text = input::program(nodes);
    let tree = &*Box::leak(Box::new(pico::parse(&text).unwrap()));
    let demand_tree = on_demand::parse(&text).unwrap();
    compare(
        &format!("Checking Pico on demand, {nodes} nodes"),
        &[
            baseline("agc, forced on demand", || {
                demand_tree.attrs().diagnostics(demand_tree.root()).clone()
            }),
            prepared("salsa, a query per node", || queries::Program::new(tree), |it| it.check()),
        ],
    );
}

/// A text has ten bytes for each of `size`.
pub fn parse(size: usize) {
    let text = input::program(size / 100 * 155);
    let (ours, theirs) = (pico::parse(&text).unwrap(), pico_lalrpop::parse(&text).unwrap());
    Twins { ours: &ours, theirs: &theirs }.program();
    drop((ours, theirs));
    compare(
        &format!("Text to tree, {:.1} MB of Pico", text.len() as f64 / 1e6),
        &[
            baseline("LALRPOP and logos, arena", || black_box(pico_lalrpop::parse(&text)).is_ok()),
            contender("agc", || black_box(pico::parse(&text)).is_ok()),
        ],
    );
}

/// Asserts that two trees have the same nodes, tokens and spans.
struct Twins<'t> {
    ours: &'t pico::Tree,
    theirs: &'t pico_lalrpop::Tree<'t>,
}

impl Twins<'_> {
    fn program(&self) {
        let (decls, body) = rules::parts(self.ours);
        let decls = decls.into_iter().map(|(name, ty)| (name, ty == Type::String));
        assert!(decls.eq(self.theirs.decls.iter().map(|it| it.0)), "the declarations differ");
        self.series(body, &self.theirs.body);
    }

    fn series(&self, ours: SeriesId, theirs: &Range<u32>) {
        let SeriesView::Series { stats } = self.ours.view(ours);
        assert_eq!(stats.len(), theirs.len());
        for (stat, item) in stats.iter().zip(theirs.clone()) {
            let (twin, span) = &self.theirs.stats[self.theirs.items[item as usize] as usize];
            assert_eq!(self.ours.span(stat), Span::new(span.start, span.end));
            match (self.ours.view(stat), twin) {
                (StatView::Assign { name, value }, &Stat::Assign(a, b)) if name == a => {
                    self.exp(value, b);
                }
                (StatView::If { cond, yes, no }, Stat::If(a, b, c)) => {
                    self.exp(cond, *a);
                    self.series(yes, b);
                    self.series(no, c);
                }
                (StatView::While { cond, body }, Stat::While(a, b)) => {
                    self.exp(cond, *a);
                    self.series(body, b);
                }
                _ => panic!("the statements at {span:?} differ"),
            }
        }
    }

    fn exp(&self, ours: ExpId, theirs: u32) {
        let (twin, span) = &self.theirs.exps[theirs as usize];
        assert_eq!(self.ours.span(ours), Span::new(span.start, span.end));
        match (self.ours.view(ours), twin) {
            (ExpView::Var { name }, &Exp::Var(a)) if name == a => {}
            (ExpView::Nat { nat }, &Exp::Nat(a)) if nat == a => {}
            (ExpView::Text { text }, Exp::Text(a)) if text == **a => {}
            (ExpView::Concat { left, right }, &Exp::Concat(a, b))
            | (ExpView::Sub { left, right }, &Exp::Sub(a, b))
            | (ExpView::Add { left, right }, &Exp::Add(a, b)) => {
                self.exp(left, a);
                self.exp(right, b);
            }
            _ => panic!("the expressions at {span:?} differ"),
        }
    }
}
