//! The method for each piece of the user's Rust.
//!
//! Productions that share a block also share its methods, wherever those come out the same. Their
//! arms can then be joined, so the code is smaller and has fewer branches to mispredict.

use super::members::Members;
use super::phrases::Evaluator;
use super::signature::{Operand, Signature};
use super::splice::{Host, Site, Splicer};
use crate::ids::Table;
use crate::lower::context::Context;
use crate::lower::names::escape;
use crate::lower::rust::*;
use crate::model::{Body, CodeId, Count, Equation, Piece, QuoteId, Role, Spelling};
use crate::quote::Term;
use crate::schedule::Schedule;
use crate::source::Place;
use rustc_hash::FxHashMap;

pub struct Method {
    pub code: CodeId,
    /// Without its name.
    pub function: Function,
    /// How many other productions call it.
    pub others: usize,
}

/// A piece of the user's Rust. Only a statement has a site.
struct Source<'a> {
    equation: &'a Equation,
    code: CodeId,
    site: Option<Site>,
}

/// The methods that differ. Each other piece of Rust gets the name of the one that stands for it.
pub fn distinct(
    cx: &Context<'_>,
    schedule: &Schedule,
    terms: &Table<QuoteId, Term>,
    members: &mut Members,
) -> Vec<Method> {
    let (codes, sources) = (&cx.semantics.codes, sources(cx));
    let mut methods: Vec<Option<Method>> = sources.iter().map(|_| None).collect();
    let mut firsts = FxHashMap::<Place, Vec<usize>>::default();
    // The others name the methods of constants, so those are shared first.
    let (constants, others): (Vec<_>, Vec<_>) =
        (0..sources.len()).partition(|&it| codes[sources[it].code].is_constant);
    for index in constants.into_iter().chain(others) {
        let code = sources[index].code;
        let function = function(&Evaluator::new(cx, schedule, terms, members), &sources[index]);
        let firsts = firsts.entry(codes[code].place).or_default();
        let first = firsts.iter().find(|&&it| methods[it].iter().any(|it| it.function == function));
        if let Some(first) = first.and_then(|&it| methods[it].as_mut()) {
            members.codes[code] = members.codes[first.code].clone();
            first.others += 1;
        } else {
            methods[index] = Some(Method { code, function, others: 0 });
            firsts.push(index);
        }
    }
    methods.into_iter().flatten().collect()
}

fn sources<'a>(cx: &Context<'a>) -> Vec<Source<'a>> {
    let (syntax, semantics) = (cx.syntax, cx.semantics);
    let mut sources = Vec::new();
    for (_, equation) in syntax.productions.ids().flat_map(|it| semantics.equations_of(it)) {
        match equation.body {
            _ if semantics.attribute(equation.target.slot).role == Role::Rule => {}
            Body::Code(code) => sources.push(Source { equation, code, site: None }),
            Body::Gather(ref pieces) => {
                let statements = pieces.iter().filter_map(|piece| match *piece {
                    Piece::Statement { code, position } => Some((code, position)),
                    Piece::Child(_) => None,
                });
                for (number, (code, position)) in statements.enumerate() {
                    sources.push(Source { equation, code, site: Some(Site { position, number }) });
                }
            }
            _ => {}
        }
    }
    sources
}

fn function(ev: &Evaluator<'_>, &Source { equation, code: id, site }: &Source<'_>) -> Function {
    let (code, target) = (&ev.semantics.codes[id], equation.target.slot);
    let signature = Signature::new(ev, id, ev.mode(target).is_demanded());
    let splicer = Splicer {
        ev,
        code,
        signature: &signature,
        site: site.unwrap_or_default(),
        host: Host::Equation,
    };

    let sort = ev.syntax.productions[code.production].sort;
    let mut parameters =
        Vec::from_iter(signature.has_node.then(|| parameter(ev.own("node"), ev.id(sort))));
    parameters.extend(code.index.map(|index| {
        let pattern = name(escape(ev.sources.text(index))).at(index);
        splicer.parameter(index, pattern, Type::named("usize"))
    }));
    parameters.extend(signature.children.iter().map(|&child| {
        let field = ev.names.fields[code.production][child].clone();
        parameter(name(field), ev.child_type(code.production, child))
    }));
    parameters.extend(
        signature.operands.iter().filter(|_| !signature.is_demanded).map(|it| operand(ev, it)),
    );
    let declared = ev.attribute(target).parameters.iter().flatten().zip(&code.parameters);
    parameters.extend(
        declared.map(|(it, &place)| splicer.parameter(place, splicer.text(place), ev.ty(&it.ty))),
    );
    parameters.extend(site.map(|_| parameter(ev.own("sink"), ev.slot_type(target).borrowed_mut())));

    let unit = || Expr::Tuple(Vec::new());
    let (returned, body) = match site {
        None => {
            let left = equation.place.before().to(code.place.before());
            let ty = &ev.attribute(target).ty;
            let ty = match ty.spelling {
                Spelling::Ids(sort) => ev.own_type("Vec", [ev.id(sort)]),
                _ if code.is_wrapped => ev.plain_type(ty),
                _ => ev.ty(ty),
            };
            (Some(Type::At(left, ty.into())), value(&splicer).into())
        }
        Some(_) if code.has_try => {
            let returned = ev.own_type("Option", [Type::Tuple(Vec::new())]);
            (Some(returned), Block::new(vec![statement(&splicer)], ev.some(unit())))
        }
        Some(_) => (None, statement(&splicer).into()),
    };
    let frame = ev.keeps_frames.then(|| bind(ev.own("_frame"), ev.own("run::Frame")));
    let body = body.after(frame.into_iter().chain(splicer.bindings()));
    Function::method("", parameters).returning(returned).body(body)
}

fn value(splicer: &Splicer<'_>) -> Expr {
    let code = splicer.code;
    if code.is_block {
        // The braces of the method serve.
        return splicer.inside();
    }
    let value = splicer.text(code.place);
    if code.needs_brackets { Expr::Bracketed(value.into()) } else { value }
}

fn statement(splicer: &Splicer<'_>) -> Statement {
    let mut statement = splicer.text(splicer.code.place);
    if let Expr::Written(written) = &mut statement {
        written.is_block = splicer.ev.sources.text(written.place).ends_with('}');
    }
    Statement::Do(statement)
}

fn operand(ev: &Evaluator<'_>, operand: &Operand) -> Parameter {
    let slot = ev.members.type_givers[operand.occurrence.slot];
    let ty = match operand.count {
        Count::One => ev.passed_type(operand.passing, slot),
        Count::Optional => ev.own_type("Option", [ev.slot_type(slot).borrowed()]),
        Count::Many => ev.own_type("rt::Each", [Type::named("'_"), ev.slot_type(slot)]),
    };
    parameter(name(operand.name.clone()), ty)
}
