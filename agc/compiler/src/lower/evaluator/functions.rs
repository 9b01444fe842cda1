//! The functions at the top level of a grammar.
//!
//! A plain one is a function of the module. The others are methods of `Functions`, which holds the
//! `Attrs` and the caller. They take that by value, so that their elided lifetimes mean what they
//! would without it.

use super::phrases::Evaluator;
use super::signature::Signature;
use super::splice::{Host, Site, Splicer};
use crate::lower::context::tree_lifetime;
use crate::lower::lints;
use crate::lower::names::escape;
use crate::lower::rust::*;
use crate::model;

/// A file need not use all that it imports, and `'t` is the grammar's own lifetime.
const PLAIN: [&str; 3] =
    ["dead_code", "clippy::needless_lifetimes", "clippy::elidable_lifetime_names"];

pub fn lower(ev: &Evaluator<'_>) -> Vec<Item> {
    let inner = Evaluator { receiver: ev.names.path("attributes"), ..ev.clone() };
    let (plain, methods): (Vec<_>, Vec<_>) =
        ev.semantics.functions.values().partition(|it| it.reach.is_plain);
    let mut items: Vec<_> = plain.into_iter().map(|it| function(&inner, it).allow(PLAIN)).collect();
    if !methods.is_empty() {
        let target = ev.own_type("Functions", [Type::named("'_"), tree_lifetime()]);
        let methods = methods.into_iter().map(|it| function(&inner, it)).collect();
        let methods =
            ItemKind::Impl { generics: vec![tree_lifetime()], of: None, target, items: methods };
        let methods = methods.item().allow(["clippy::new_ret_no_self", "clippy::let_and_return"]);
        items.extend(holder(ev));
        items.push(ItemKind::Macro(ev.names.path("rt::equations"), vec![methods]).item());
    }
    if !items.is_empty() {
        items.insert(0, ItemKind::Comment("The functions.").item());
    }
    items
}

/// `Functions`, and the method that gives it.
fn holder(ev: &Evaluator<'_>) -> [Item; 2] {
    let fields = vec![
        field("attrs", ev.attrs().borrowed_for("'a")),
        field("caller", ev.own_type("rt::Caller", [])),
    ];
    let holder =
        ItemKind::Struct(ev.own_type("Functions", [Type::named("'a"), tree_lifetime()]), fields)
            .item()
            .attribute(
                name("derive").call([name("::core::clone::Clone"), name("::core::marker::Copy")]),
            )
            .allow(lints::GENERATED);
    let caller = parameter(name("caller"), ev.own_type("rt::Caller", []));
    let method = Function::method(ev.members.functions.clone(), [caller])
        .returning(ev.own_type("Functions", [Type::named("'_"), tree_lifetime()]))
        .body(record(
            ev.names.path("Functions"),
            [("attrs", name("self")), ("caller", name("caller"))],
        ));
    [holder, ev.methods(vec![method.item().inline()]).allow(lints::GENERATED)]
}

fn function(ev: &Evaluator<'_>, it: &model::Function) -> Item {
    let (header, id) = (&it.header, it.code.expect("a grammar with errors is not lowered"));
    let (code, signature) = (&ev.semantics.codes[id], &Signature::new(ev, id, true));
    let splicer = Splicer { ev, code, signature, site: Site::default(), host: Host::Function };
    let (mut parameters, mut start, mut patterns) = (Vec::new(), Vec::new(), Vec::new());
    for (index, input) in header.inputs.iter().enumerate() {
        // To go on with more stack, a function calls itself with its arguments whole.
        let is_whole = input.name.as_ref().is_some_and(|it| !it.starts_with('_'));
        let mut pattern = written(input.pattern);
        if it.reach.is_recursive && !is_whole {
            patterns.push(bind(
                std::mem::replace(&mut pattern, ev.argument(index)),
                ev.argument(index),
            ));
        }
        parameters.push(parameter(pattern, Type::Written(input.ty)));
    }
    if !it.reach.is_plain {
        let (attrs, caller) = (name("self").field("attrs"), name("self").field("caller"));
        let names = vec![name(ev.receiver.clone()), ev.own("node")];
        start.push(bind(tuple(names), tuple(vec![attrs, caller])));
        start.extend(it.reach.is_recursive.then(|| with_more_stack(ev, it, &parameters)));
        let info = tuple(vec![text(&it.name), text(&ev.sources.cite(it.place))]).borrowed();
        start.push(bind(ev.own("_call"), ev.engine("begin_function", [info, ev.own("node")])));
    }
    let body = Block::from(splicer.inside()).after(start.into_iter().chain(patterns));
    let own = (it.reach.is_plain && header.borrows).then(tree_lifetime);
    let function = Function {
        receiver: if it.reach.is_plain { Receiver::None } else { Receiver::Owned },
        bounds: header.bounds.iter().map(|it| (Type::Written(it.0), Type::Written(it.1))).collect(),
        ..Function::new(escape(&it.name), parameters)
    };
    let mut item = function
        .generic(own.into_iter().chain(header.generics.iter().copied().map(Type::Written)))
        .returning(header.returned.map(Type::Written))
        .body(body)
        .item();
    item.head.docs.clone_from(&it.docs);
    // `rt::equations!` inlines each method already.
    let is_kept = |place: &_| it.reach.is_plain || !ev.sources.text(*place).starts_with("inline");
    item.head.attributes.extend(header.attributes.iter().copied().filter(is_kept).map(written));
    item
}

fn with_more_stack(
    ev: &Evaluator<'_>,
    it: &model::Function,
    parameters: &[Parameter],
) -> Statement {
    let types = it.header.generic_names.iter().map(|&it| Type::named(ev.sources.text(it)));
    let callee = name("self").field(escape(&it.name));
    let callee = if it.header.generic_names.is_empty() { callee } else { callee.with_types(types) };
    let again = move_closure([], callee.call(parameters.iter().map(|it| it.pattern.clone())));
    let leave = Statement::Do(ev.engine("grow", [again]).prefixed(Prefix::Return));
    Statement::Do(Expr::If(ev.engine("is_stack_low", []).into(), leave.into()))
}
