//! The method for each piece of the user's Rust.
//!
//! Productions that share a block also share its methods, wherever those come out the same. Their
//! arms can then be joined, so the code is smaller and has fewer branches to mispredict.

use super::super::writer::{commas, stand_in};
use super::Evaluator;
use super::signature::{Operand, Signature};
use super::splice::{Site, Splicer};
use crate::model::{Body, CodeId, Count, Equation, Piece, Role};
use rustc_hash::FxHashMap;

pub struct Method<'a> {
    pub equation: &'a Equation,
    pub code: CodeId,
    /// Only a statement has one.
    pub site: Option<Site>,
    /// All that follows its name.
    pub text: String,
    /// How many other productions call it.
    pub others: usize,
}

/// The methods that differ. Each other piece of Rust gets the name of the one that stands for it.
pub fn distinct<'a>(ev: &mut Evaluator<'a>) -> Vec<Method<'a>> {
    let (codes, mut methods) = (&ev.cx.semantics.codes, all(ev));
    let mut is_first = vec![true; methods.len()];
    let mut firsts = FxHashMap::<_, Vec<usize>>::default();
    // The others name the methods of constants, so those are shared first.
    let (constants, others): (Vec<_>, Vec<_>) =
        (0..methods.len()).partition(|&it| codes[methods[it].code].is_constant);
    for index in constants.into_iter().chain(others) {
        let (code, text) = (methods[index].code, text(ev, &methods[index]));
        let firsts = firsts.entry(codes[code].place).or_default();
        if let Some(&first) = firsts.iter().find(|&&it| methods[it].text == text) {
            ev.members.codes[code] = ev.members.codes[methods[first].code].clone();
            methods[first].others += 1;
            is_first[index] = false;
        } else {
            methods[index].text = text;
            firsts.push(index);
        }
    }
    methods.into_iter().zip(is_first).filter_map(|(it, is_first)| is_first.then_some(it)).collect()
}

fn all<'a>(ev: &Evaluator<'a>) -> Vec<Method<'a>> {
    let (syntax, semantics) = (ev.cx.syntax, ev.cx.semantics);
    let mut methods = Vec::new();
    for (_, equation) in syntax.productions.ids().flat_map(|it| semantics.equations_of(it)) {
        let method = |code, site| Method { equation, code, site, text: String::new(), others: 0 };
        match &equation.body {
            _ if ev.attribute(equation.target.slot).role == Role::Rule => {}
            Body::Code(code) => methods.push(method(*code, None)),
            Body::Gather(pieces) => {
                let statements = pieces.iter().filter_map(|piece| match *piece {
                    Piece::Statement { code, position } => Some((code, position)),
                    Piece::Child(_) => None,
                });
                for (number, (code, position)) in statements.enumerate() {
                    methods.push(method(code, Some(Site { position, number })));
                }
            }
            _ => {}
        }
    }
    methods
}

fn text(ev: &Evaluator<'_>, &Method { equation, code: id, site, .. }: &Method<'_>) -> String {
    let (code, target) = (&ev.semantics.codes[id], equation.target);
    let (attribute, ty) = (ev.attribute(target.slot), ev.slot_type(target.slot));
    let signature = Signature::new(ev, id, ev.mode(target.slot).is_demanded());
    let mut parameters = vec!["&self".to_owned()];
    let sort = ev.syntax.productions[code.production].sort;
    parameters.extend(signature.has_node.then(|| format!("§node: {}", ev.names.sorts[sort].id)));
    let unused = "#[allow(unused_variables)]";
    parameters.extend(code.index.map(|index| format!("{unused} {}: usize", index_name(ev, index))));
    let fields = &ev.names.fields[code.production];
    parameters.extend(
        signature
            .children
            .iter()
            .map(|&child| format!("{}: {}", fields[child], ev.child_type(code.production, child))),
    );
    parameters.extend(
        signature.operands.iter().filter(|_| !signature.is_demanded).map(|it| operand(ev, it)),
    );
    let splicer =
        Splicer { ev, code, signature: &signature, site: site.unwrap_or_default(), is_rule: false };
    let declared = attribute.parameters.iter().flatten().zip(&code.parameters);
    parameters.extend(declared.map(|(parameter, &pattern)| {
        format!("{unused} {}: {}", splicer.text(pattern), ev.ty(&parameter.ty))
    }));
    parameters.extend(site.map(|_| format!("§sink: &mut {ty}")));
    let returned = match site {
        None => format!(" -> {}", stand_in(equation.place.before().to(code.place.before()), &ty)),
        Some(_) if code.has_try => " -> §Option<()>".to_owned(),
        Some(_) => String::new(),
    };
    let frame = if ev.keeps_frames { "let §_frame = §Frame;\n" } else { "" };
    let is_block = ev.sources.text(code.place).ends_with('}');
    let end =
        if site.is_none() || is_block && !code.mentions.iter().any(|it| it.place == code.place) {
            ""
        } else {
            ";"
        };
    let (open, close) = if code.needs_brackets { ("(", ")") } else { ("", "") };
    let done = if site.is_some() && code.has_try { "§Some(())\n" } else { "" };
    format!(
        "({}){returned} {{\n{frame}{}{open}{}{close}{end}\n{done}}}",
        commas(parameters),
        splicer.bindings().skeleton(),
        splicer.text(code.place)
    )
}

fn index_name(ev: &Evaluator<'_>, index: crate::source::Place) -> String {
    stand_in(index, super::super::names::escape(ev.sources.text(index)))
}

fn operand(ev: &Evaluator<'_>, operand: &Operand) -> String {
    let ty = ev.slot_type(operand.occurrence.slot);
    let ty = match operand.count {
        Count::One => Evaluator::passed_type(operand.passing, &ty),
        Count::Optional => format!("§Option<&{ty}>"),
        Count::Many => format!("::agc_runtime::Each<'_, {ty}>"),
    };
    format!("{}: {ty}", operand.name)
}
