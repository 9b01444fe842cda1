//! Two algebras as one: a plain pair, and a `Then`, whose second is a `Dependent`.

use super::forward::{Forwarder, Hook};
use crate::lower::context::tree_lifetime;
use crate::lower::lints;
use crate::lower::names::{Namespace, escape};
use crate::lower::rust::*;
use crate::model::{ChildKind, Count, ProductionId, SortId};
use std::collections::BTreeSet;

/// `impl Algebra for (A, B)`
pub fn pair(it: &Forwarder<'_>) -> Item {
    let cx = it.cx;
    let method = |production, span: Expr| {
        let Dealt { statements, first, second } =
            deal(it, production, |child, count| match count {
                Count::One => None,
                Count::Optional => Some(cx.own("Option::unzip").call([child])),
                Count::Many => Some(cx.own("rt::unzip").call([child])),
            });
        let call = |parameter, index, children| {
            let arguments = [half(index), span.clone()].into_iter().chain(children);
            it.call(parameter, &it.algebra.methods[production], arguments)
        };
        Block::new(statements, tuple(vec![call("A", "0", first), call("B", "1", second)]))
    };
    let hook = |hook| {
        let (first, second) = (it.pass_on(hook, "A", half("0")), it.pass_on(hook, "B", half("1")));
        match hook {
            Hook::Begin => first.infix(Infix::BitOr, second).into(),
            Hook::Enter => {
                cx.own("Ok").call([first.tried().infix(Infix::BitOr, second.tried())]).into()
            }
            Hook::Leave => Block::new(vec![Statement::Do(first)], second),
        }
    };
    let (generics, target) = ([it.bounded("A"), it.bounded("B")], Type::Tuple(both(it).into()));
    it.implementation(generics, target, |sort| carrier(it, sort), method, hook)
}

/// The trait of this name for the second algebra, and `impl Algebra for Then<A, B>`.
pub fn then(it: &Forwarder<'_>, dependent: Name) -> [Item; 2] {
    let cx = it.cx;
    let method = |production, span: Expr| {
        let Dealt { mut statements, first, second } = deal(it, production, |child, count| {
            let share = match count {
                Count::One => "rt::share",
                Count::Optional => "rt::share_maybe",
                Count::Many => "rt::share_many",
            };
            Some(cx.own(share).call([child]))
        });
        let (method, own) = (&it.algebra.methods[production], it.variable(production, "own"));
        let first = it.call("A", method, [half("0"), span.clone()].into_iter().chain(first));
        let second = [half("1"), span, own.clone().borrowed()].into_iter().chain(second);
        let value = it.variable(production, "value");
        statements.push(bind(own.clone(), first));
        statements.push(bind(value.clone(), it.call("B", method, second)));
        Block::new(statements, tuple(vec![own, value]))
    };
    let second = Type::generic(dependent.clone(), [tree_lifetime(), cx.own_type("A", [])]);
    let generics = [first_algebra(it), Type::Bounded(cx.names.path("B"), vec![second])];
    let hook = |hook| it.pass_on(hook, "A", half("0")).into();
    let target = it.runtime("Then", both(it));
    let then = it.implementation(generics, target, |sort| carrier(it, sort), method, hook);
    [declaration(it, dependent), then]
}

fn declaration(it: &Forwarder<'_>, dependent: Name) -> Item {
    let (cx, mut items) = (it.cx, Vec::new());
    let seen =
        |sort| cx.own_type("rt::Seen", [it.carrier("A", sort), it.algebra.carrier("Self", sort)]);
    for (id, sort) in cx.syntax.sorts.iter() {
        let ty = ItemKind::AssociatedType(escape(&sort.name), None).item();
        items.push(ty.doc(format!("What a node of the sort `{}` folds to.", sort.name)));
        items.extend(sort.productions.iter().map(|&production| {
            let fields = &cx.names.fields[production];
            let mut taken = Namespace::without(fields.values().map(|it| &**it));
            let span = parameter(name(taken.fresh("span")), cx.own_type("rt::Span", []));
            let own = parameter(name(taken.fresh("own")), it.carrier("A", id).borrowed());
            let children = fields.iter().map(|(child, field)| {
                parameter(name(field.clone()), it.algebra.child_type(production, child, seen))
            });
            let method = it.algebra.methods[production].clone();
            let function = Function::mutating(method, [span, own].into_iter().chain(children));
            let item = function.returning(it.algebra.carrier("Self", id)).item();
            item.doc(format!("`{}`", cx.syntax.production_name(production)))
        }));
    }
    let name = Type::generic(dependent, [tree_lifetime(), first_algebra(it)]);
    ItemKind::Trait { name, parent: None, items }
        .item()
        .public()
        .doc("The second algebra of a `Then`. A method also gets the first's value for the node, and each child")
        .doc("as a pair: the first's value, and its own.")
        .allow(lints::GENERATED)
}

/// `A: Algebra<'t, Exp: Summarize>`, with each sort that is some node's child.
fn first_algebra(it: &Forwarder<'_>) -> Type {
    let cx = it.cx;
    let children = cx.syntax.productions.values().flat_map(|it| it.children.values());
    let sorts = children.filter_map(|child| match child.kind {
        ChildKind::Node(sort) => Some(sort),
        _ => None,
    });
    let bounds = BTreeSet::from_iter(sorts).into_iter().map(|sort| {
        Type::Bounded(escape(&cx.syntax.sorts[sort].name), vec![cx.own_type("rt::Summarize", [])])
    });
    let algebra = cx.own_type("Algebra", [tree_lifetime()].into_iter().chain(bounds));
    Type::Bounded(cx.names.path("A"), vec![algebra])
}

/// The children of a node as arguments for both algebras, and what has to be done before.
#[derive(Default)]
struct Dealt {
    statements: Vec<Statement>,
    first: Vec<Expr>,
    second: Vec<Expr>,
}

/// `split` makes a pair of a child that holds nodes, unless it is one.
fn deal(
    it: &Forwarder<'_>,
    production: ProductionId,
    split: impl Fn(Expr, Count) -> Option<Expr>,
) -> Dealt {
    let mut dealt = Dealt::default();
    for (id, child) in it.cx.syntax.productions[production].children.iter() {
        let value = || name(it.cx.names.fields[production][id].clone());
        if let ChildKind::Node(_) = child.kind {
            dealt.statements.extend(split(value(), child.count).map(|pair| bind(value(), pair)));
            dealt.first.push(value().field("0"));
            dealt.second.push(value().field("1"));
        } else {
            dealt.first.push(it.cx.clone_of(value()));
            dealt.second.push(value());
        }
    }
    dealt
}

/// `&mut self.index`
fn half(index: &str) -> Expr {
    name("self").field(index).prefixed(Prefix::BorrowMut)
}

fn both(it: &Forwarder<'_>) -> [Type; 2] {
    ["A", "B"].map(|parameter| it.cx.own_type(parameter, []))
}

fn carrier(it: &Forwarder<'_>, sort: SortId) -> Type {
    Type::Tuple(vec![it.carrier("A", sort), it.carrier("B", sort)])
}
