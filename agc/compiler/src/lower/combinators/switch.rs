//! One of several algebras by context: the trait `Chooser`, and `impl Algebra for Switch<S, C>`.

use super::forward::{Forwarder, Hook};
use crate::ids::Id;
use crate::lower::context::tree_lifetime;
use crate::lower::lints;
use crate::lower::names::{Namespace, snake};
use crate::lower::rust::*;
use crate::model::{ChildId, ChildKind, ProductionId};

/// A child that holds nodes, with the method that gives their context.
struct Descent {
    production: ProductionId,
    child: ChildId,
    method: Name,
}

/// The trait of this name, and the implementation.
pub fn lower(it: &Forwarder<'_>, chooser: Name) -> [Item; 2] {
    let (syntax, mut taken) = (it.cx.syntax, Namespace::without(["start", "choose"]));
    let mut descents = Vec::new();
    for &production in syntax.sorts.values().flat_map(|sort| &sort.productions) {
        for (child, data) in syntax.productions[production].children.iter() {
            if let ChildKind::Node(_) = data.kind {
                let wanted = format!("{}_{}", it.algebra.methods[production], snake(&data.name));
                descents.push(Descent { production, child, method: taken.fresh(&wanted) });
            }
        }
    }
    [declaration(it, chooser.clone(), &descents), implementation(it, chooser, &descents)]
}

/// The children that hold no nodes, and so are known before any is folded.
fn tokens(it: &Forwarder<'_>, production: ProductionId) -> Vec<ChildId> {
    let children = it.cx.syntax.productions[production].children.iter();
    children.filter(|(_, it)| !matches!(it.kind, ChildKind::Node(_))).map(|(id, _)| id).collect()
}

fn declaration(it: &Forwarder<'_>, chooser: Name, descents: &[Descent]) -> Item {
    let (cx, context) = (it.cx, || Type::named("Self::Context"));
    let bounds = format!("Algebra: {}<'t> + ?{}", cx.names.path("Algebra"), cx.names.path("Sized"));
    let choose = Function::mutating("choose", [parameter(name("context"), context().borrowed())]);
    let mut items = vec![
        ItemKind::AssociatedType("Context".into(), None).item().doc("What flows down the tree."),
        (ItemKind::AssociatedType(bounds.into(), None).item())
            .doc("The type of the algebras. If they have several, it is a `dyn Algebra`."),
        (Function::mutating("start", []).returning(context()).item())
            .doc("The context of the node that a fold starts at."),
        (choose.returning(Type::named("Self::Algebra").borrowed_mut()).item())
            .doc("The algebra for a node in `context`."),
    ];
    items.extend(descents.iter().map(|&Descent { production, child, ref method }| {
        let fields = &cx.names.fields[production];
        let span = parameter(it.variable(production, "span"), cx.own_type("rt::Span", []));
        let outer = parameter(it.variable(production, "context"), context().borrowed());
        let tokens = tokens(it, production).into_iter().map(|token| {
            let ty = it.algebra.child_type(production, token, |sort| cx.id(sort));
            parameter(name(fields[token].clone()), ty)
        });
        let function = Function::mutating(method.clone(), [span, outer].into_iter().chain(tokens));
        let function = function.returning(cx.own_type("Option", [context()])).body(cx.own("None"));
        function.item().inline().doc(format!(
            "The context of `{}` in `{}`, unless it is that node's own.",
            cx.syntax.productions[production].children[child].name,
            cx.syntax.production_name(production),
        ))
    }));
    ItemKind::Trait { name: Type::generic(chooser, [tree_lifetime()]), parent: None, items }
        .item()
        .public()
        .doc("What a `Switch` asks: the context of each child, and the algebra for each context.")
        .allow(lints::GENERATED)
}

fn implementation(it: &Forwarder<'_>, chooser: Name, descents: &[Descent]) -> Item {
    let cx = it.cx;
    let own = || name("self").field("chooser").prefixed(Prefix::BorrowMut);
    let contexts = || name("self").field("contexts");
    let current = || contexts().method("current", []);
    let method = |production, span| {
        let chosen = it.variable(production, "chosen");
        let choice = bind(chosen.clone(), it.call("S", "choose", [own(), current()]));
        let children = cx.names.fields[production].values().cloned().map(name);
        let arguments = [chosen, span].into_iter().chain(children);
        Block::new(vec![choice], it.call("A", &it.algebra.methods[production], arguments))
    };
    let descent = |&Descent { production, child, ref method }| {
        let tokens =
            tokens(it, production).into_iter().map(|at| it.algebra.argument(production, at));
        let arguments = [own(), cx.own("parts").field("span"), current()].into_iter().chain(tokens);
        let place = vec![it.algebra.numbers(production), Expr::Number(child.index())];
        arm(tuple(place), it.call("S", method, arguments))
    };
    let hook = |hook| match hook {
        Hook::Begin => {
            let begin = contexts().method("begin", [it.call("S", "start", [own()])]);
            Block::new(vec![Statement::Do(begin)], boolean(true))
        }
        Hook::Enter => {
            let arms = descents.iter().map(descent).chain([arm(wildcard(), cx.own("None"))]);
            let place = tuple(vec![cx.own("parts").field("production"), cx.own("child")]);
            let entered = contexts().method("enter", [cx.own("context"), cx.own("mark")]);
            let context = bind(cx.own("context"), place.matching(arms));
            Block::new(vec![context], cx.own("Ok").call([entered]))
        }
        Hook::Leave => contexts().method("leave", [cx.own("mark")]).into(),
    };
    let [algebra, context, owner] = ["A", "C", "S"].map(|parameter| cx.own_type(parameter, []));
    let bindings = [("Context", context.clone()), ("Algebra", algebra)];
    let bindings = bindings.map(|(name, ty)| Type::Binding(name.into(), ty.into()));
    let chooser = Type::generic(chooser, [tree_lifetime()].into_iter().chain(bindings));
    let generics =
        [it.algebra.any(), context.clone(), Type::Bounded(cx.names.path("S"), vec![chooser])];
    let target = it.runtime("Switch", [owner, context]);
    it.implementation(generics, target, |sort| it.carrier("A", sort), method, hook)
}
