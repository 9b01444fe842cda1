//! What a function reads of its parameters on every path through it. In doubt it reads nothing.

use super::macros::PLAIN;
use super::parse::{bare, place_of, word};
use crate::ids::Table;
use crate::model::code::{Code, MentionKind};
use crate::model::functions::Input;
use crate::model::ids::FunctionId;
use crate::model::scope::Scope;
use crate::source::Place;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{BinOp, Block, Expr, Token};

/// Attributes, each with the index of the input that is its node. `None` stands for all, where no
/// path returns.
pub type Reads = Option<BTreeSet<(usize, String)>>;

/// The control flow of a piece of Rust.
#[derive(Default)]
pub struct Paths(Vec<Step>);

enum Step {
    Read(usize, String),
    /// With the input that each argument is, if any.
    Call(FunctionId, Vec<Option<usize>>),
    Either(Vec<Paths>),
    Leave,
    Panic,
}

impl Paths {
    /// What all paths read, given that for each function.
    pub fn reads(&self, functions: &Table<FunctionId, Reads>) -> Reads {
        self.before(Some(BTreeSet::new()), functions)
    }

    fn before(&self, later: Reads, functions: &Table<FunctionId, Reads>) -> Reads {
        self.0.iter().rev().fold(later, |later, step| match step {
            Step::Read(input, name) => later.map(|mut all| {
                all.insert((*input, name.clone()));
                all
            }),
            Step::Call(function, inputs) => {
                let (mut all, own) = later.zip(functions[*function].as_ref())?;
                all.extend(own.iter().filter_map(|it| Some(((*inputs.get(it.0)?)?, it.1.clone()))));
                Some(all)
            }
            Step::Either(branches) => {
                let each = branches.iter().filter_map(|it| it.before(later.clone(), functions));
                each.reduce(|one, other| &one & &other)
            }
            Step::Leave => Some(BTreeSet::new()),
            Step::Panic => None,
        })
    }
}

/// `uses` are the places where `block` names a parameter.
pub fn find(
    scope: &Scope<'_>,
    code: &Code,
    inputs: &[Input],
    uses: &[Place],
    block: &Block,
) -> Paths {
    let mentions = code.mentions.iter().map(|it| (it.place, &it.kind)).collect();
    let uses = uses.iter().copied().collect();
    let mut finder =
        Finder { scope, within: code.place, mentions, inputs, uses, steps: Vec::new() };
    finder.branch(|it| it.visit_block(block))
}

struct Finder<'a> {
    scope: &'a Scope<'a>,
    within: Place,
    mentions: FxHashMap<Place, &'a MentionKind>,
    inputs: &'a [Input],
    uses: BTreeSet<Place>,
    steps: Vec<Step>,
}

impl Finder<'_> {
    fn branch(&mut self, walk: impl FnOnce(&mut Self)) -> Paths {
        let outer = std::mem::take(&mut self.steps);
        walk(self);
        Paths(std::mem::replace(&mut self.steps, outer))
    }

    fn perhaps(&mut self, walk: impl FnOnce(&mut Self)) {
        let branch = self.branch(walk);
        self.steps.push(Step::Either(vec![branch, Paths::default()]));
    }

    fn mention(&self, expression: &Expr) -> Option<&MentionKind> {
        self.mentions.get(&place_of(expression.span(), self.within)).copied()
    }

    fn input(&self, argument: &Expr) -> Option<usize> {
        let name = match argument {
            Expr::Reference(it) => return self.input(&it.expr),
            Expr::Unary(it) if matches!(it.op, syn::UnOp::Deref(_)) => return self.input(&it.expr),
            _ => {
                bare(argument).filter(|it| self.uses.contains(&place_of(it.span(), self.within)))?
            }
        };
        self.inputs.iter().position(|it| it.name == Some(word(name)))
    }

    /// What `expression` itself does, after its operands.
    fn step(&self, expression: &Expr) -> Option<Step> {
        match expression {
            Expr::MethodCall(call) if bare(&call.receiver).is_some() => {
                let MentionKind::Remote { slots, .. } = self.mention(expression)? else {
                    return None;
                };
                let name = self.scope.semantics.attribute(*slots.first()?).name.clone();
                Some(Step::Read(self.input(call.args.first()?)?, name))
            }
            Expr::Call(call) => {
                let MentionKind::Invoke(it) = self.mention(&call.func)? else { return None };
                Some(Step::Call(it.function, call.args.iter().map(|it| self.input(it)).collect()))
            }
            Expr::Try(_) => Some(Step::Either(vec![Paths(vec![Step::Leave]), Paths::default()])),
            Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) => Some(Step::Leave),
            _ => None,
        }
    }
}

impl Visit<'_> for Finder<'_> {
    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            Expr::Closure(_) | Expr::Async(_) => {}
            Expr::If(it) => {
                self.visit_expr(&it.cond);
                let then = self.branch(|finder| finder.visit_block(&it.then_branch));
                let otherwise = self
                    .branch(|finder| it.else_branch.iter().for_each(|it| finder.visit_expr(&it.1)));
                self.steps.push(Step::Either(vec![then, otherwise]));
            }
            Expr::Match(it) => {
                self.visit_expr(&it.expr);
                let arms = it.arms.iter().map(|arm| self.branch(|finder| finder.visit_arm(arm)));
                let step = Step::Either(arms.collect());
                self.steps.push(step);
            }
            Expr::Binary(it) if matches!(it.op, BinOp::And(_) | BinOp::Or(_)) => {
                self.visit_expr(&it.left);
                self.perhaps(|finder| finder.visit_expr(&it.right));
            }
            Expr::While(it) => {
                self.visit_expr(&it.cond);
                self.perhaps(|finder| finder.visit_block(&it.body));
            }
            Expr::ForLoop(it) => {
                self.visit_expr(&it.expr);
                self.perhaps(|finder| finder.visit_block(&it.body));
            }
            _ => {
                visit::visit_expr(self, expression);
                self.steps.extend(self.step(expression));
            }
        }
    }

    fn visit_local_init(&mut self, init: &syn::LocalInit) {
        self.visit_expr(&init.expr);
        init.diverge.iter().for_each(|it| self.perhaps(|finder| finder.visit_expr(&it.1)));
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let name = call.path.segments.last().map(|it| word(&it.ident)).unwrap_or_default();
        let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated).ok();
        match (name.as_str(), arguments) {
            ("panic" | "unreachable" | "todo" | "unimplemented", _) => self.steps.push(Step::Panic),
            ("format" | "format_args" | "vec" | "write" | "writeln" | "fault", Some(all)) => {
                all.iter().for_each(|it| self.visit_expr(it));
            }
            (name, Some(all)) if PLAIN.contains(&name) => {
                self.perhaps(|finder| all.iter().for_each(|it| finder.visit_expr(it)));
            }
            ("tree", _) => {}
            ("matches", _) => {
                let value = call.parse_body_with(|input: syn::parse::ParseStream<'_>| {
                    Ok((input.parse::<Expr>()?, input.parse::<proc_macro2::TokenStream>()?))
                });
                value.iter().for_each(|it| self.visit_expr(&it.0));
            }
            _ => self.perhaps(|finder| finder.steps.push(Step::Leave)),
        }
    }

    fn visit_item(&mut self, _: &syn::Item) {}
}
