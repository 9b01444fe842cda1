//! How nodes and tokens are stored. From the types of the children, the runtime derives how to
//! pack, view and make a node.

use super::context::{Context, tree_lifetime};
use super::names::{ClassNames, SortNames};
use super::rust::*;
use super::views::view_type;
use crate::ids::Id;
use crate::model::{Child, ChildKind, ClassId, Count, SortId};

/// The function that gives the value of a token, for each class with a type.
pub fn conversions(cx: &Context<'_>) -> impl Iterator<Item = Item> {
    cx.syntax.classes.iter().filter_map(|(id, class)| {
        let (ty, text) = (class.ty.as_ref()?, Type::named("str"));
        let body = match class.convert {
            Some(closure) => {
                cx.own("rt::convert").call([cx.own("text"), written(closure)]).at(closure)
            }
            None => cx.own("rt::from_str").call([cx.own("text")]).at(class.place),
        };
        let text = if ty.borrows { text.borrowed_for("'t") } else { text.borrowed() };
        let function =
            Function::new(cx.names.classes[id].convert.clone(), [parameter(cx.own("text"), text)])
                .generic(ty.borrows.then(tree_lifetime))
                .returning(cx.own_type("Result", [cx.ty(ty), cx.own_type("String", [])]))
                .body(body);
        let lints = ["clippy::needless_lifetimes", "clippy::elidable_lifetime_names"];
        Some(if ty.borrows { function.item().allow(lints) } else { function.item() })
    })
}

pub fn storage(cx: &Context<'_>) -> Vec<Item> {
    let (mut items, mut fields, listed) =
        (Vec::new(), Vec::new(), cx.syntax.listed_borrowing_classes());
    for (id, class) in cx.syntax.classes.iter().filter(|it| it.1.ty.is_some()) {
        let ClassNames { values, cell, .. } = &cx.names.classes[id];
        if class.keeps_values() {
            let attributes = vec![name("class").call([Expr::Number(id.index())])];
            fields.push(Field {
                attributes,
                name: values.clone(),
                ty: cx.own_type("rt::Values", [cx.class_type(id)]),
            });
        } else if listed.contains(&id) {
            fields
                .push(field(values.clone(), cx.own_type("rt::Loans", [Type::named(cell.clone())])));
        }
        items.push(self::class(cx, id, listed.contains(&id)));
    }
    let start = name("start").call([Expr::Number(cx.syntax.start.index())]);
    let arenas = ItemKind::Struct(cx.arenas(), fields).item().public().attribute(start);
    let all = [arenas].into_iter().chain(cx.syntax.sorts.ids().map(|sort| node(cx, sort)));
    let declare = if cx.syntax.file.is_some() { "rt::joined_nodes" } else { "rt::nodes" };
    items.push(ItemKind::Macro(cx.names.path(declare), all.collect()).item());
    items
}

fn class(cx: &Context<'_>, id: ClassId, is_listed: bool) -> Item {
    let (class, ClassNames { marker, values, convert, cell, alias }) =
        (&cx.syntax.classes[id], &cx.names.classes[id]);
    let names = |names: &[&Name]| names.iter().map(|&it| name(it.clone())).collect::<Vec<_>>();
    let storage = match (class.keeps_values(), is_listed) {
        (true, _) => name("kept").call([Expr::Number(id.index()), name(values.clone())]),
        (false, true) => name("lent").call(names(&[convert, values, cell, alias])),
        (false, false) => name("converted").call(names(&[convert])),
    };
    // A closure has no inverse.
    let spelling = name(if class.convert.is_some() { "debug_text" } else { "display_text" });
    let arguments =
        [name(marker.clone()), cx.own("Arenas"), Expr::Type(cx.class_type(id)), spelling, storage];
    ItemKind::Expression(cx.own("rt::class!").call(arguments)).item()
}

fn node(cx: &Context<'_>, id: SortId) -> Item {
    let (sort, SortNames { node, arena, .. }) = (&cx.syntax.sorts[id], &cx.names.sorts[id]);
    let variants = sort.productions.iter().enumerate().map(|(number, &production)| {
        let children = cx.syntax.productions[production].children.values();
        let fields = children
            .zip(cx.names.fields[production].values())
            .map(|(it, name)| child(cx, it, name));
        let name = cx.names.variants[production].clone();
        Variant { head: Head::default(), name, fields: fields.collect(), number: Some(number) }
    });
    let types = [cx.id(id), view_type(cx, id)].map(Expr::Type);
    let about =
        [Expr::Number(id.index()), text(&sort.name), name(arena.clone())].into_iter().chain(types);
    ItemKind::Enum(Type::named(node.clone()), variants.collect())
        .item()
        .public()
        .attribute(name("sort").call(about))
}

fn child(cx: &Context<'_>, child: &Child, own: &Name) -> Field {
    let ty = match (child.kind, child.count) {
        (ChildKind::Node(sort), Count::One) => cx.id(sort),
        (ChildKind::Node(sort), Count::Optional) => cx.own_type("rt::Maybe", [cx.id(sort)]),
        (ChildKind::Node(sort), Count::Many) => cx.own_type("rt::Many", [cx.id(sort)]),
        (ChildKind::Token(class), count) => {
            let marker = cx.syntax.classes[class]
                .ty
                .as_ref()
                .map(|_| Type::named(cx.names.classes[class].marker.clone()));
            match count {
                Count::One => cx.own_type("rt::OneToken", marker),
                Count::Optional => cx.own_type("rt::MaybeToken", marker),
                Count::Many => cx.own_type("rt::ManyTokens", marker),
            }
        }
        (ChildKind::Flag(literal), _) => {
            let attributes = vec![name("literal").call([text(&cx.syntax.literals[literal].text)])];
            return Field { attributes, name: own.clone(), ty: cx.own_type("rt::Flag", []) };
        }
    };
    field(own.clone(), ty)
}
