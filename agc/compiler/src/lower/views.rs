//! What programs see of a tree: `Tree`, `Builder`, and an id and a view for each sort.

use super::context::{Context, tree_lifetime};
use super::rust::*;
use super::{files, lints};
use crate::model::{Builtin, Child, ChildKind, Count, MentionKind, RustType, SortId, is_primitive};

/// `constructor` is the method that gives the attributes.
pub fn tree(cx: &Context<'_>, constructor: Item) -> [Item; 2] {
    let types = ["Tree", "Builder", "Arenas", "Algebra", "Stacks"].map(|it| cx.own(it));
    let arguments = types.into_iter().chain([Expr::Type(cx.id(cx.syntax.start))]);
    let declaration = ItemKind::Expression(cx.own("rt::tree!").call(arguments)).item();
    let mut mentions = cx.semantics.codes.values().flat_map(|code| &code.mentions);
    let adopts =
        mentions.any(|it| matches!(it.kind, MentionKind::Builtin { builtin: Builtin::Adopt, .. }));
    let store = Function::method("store", [])
        .returning(cx.own_type("rt::Store", [cx.arenas()]).borrowed())
        .body(name("self").field("store").borrowed());
    let items = [constructor].into_iter().chain(files::method(cx));
    let items = items.chain(adopts.then(|| store.item())).collect();
    let methods =
        ItemKind::Impl { generics: Vec::new(), of: None, target: cx.own_type("Tree", []), items };
    [declaration, methods.item().allow(lints::GENERATED)]
}

pub fn views(cx: &Context<'_>) -> Item {
    let items = cx.syntax.sorts.iter().flat_map(|(id, sort)| {
        let declaration = ItemKind::Struct(cx.id(id), Vec::new()).item().public();
        [declaration.doc(format!("A node of the sort `{}`.", sort.name)), view(cx, id)]
    });
    ItemKind::Macro(cx.names.path("rt::views"), items.collect()).item()
}

fn children<'a>(cx: &Context<'a>, sort: SortId) -> impl Iterator<Item = &'a Child> {
    let syntax = cx.syntax;
    syntax.sorts[sort].productions.iter().flat_map(|&it| syntax.productions[it].children.values())
}

/// The view of `sort`, with a lifetime if it borrows from the tree.
pub fn view_type(cx: &Context<'_>, sort: SortId) -> Type {
    let borrows = children(cx, sort).any(|child| {
        child.count == Count::Many
            || matches!(child.kind, ChildKind::Token(it) if !cx.syntax.classes[it].keeps_values())
    });
    Type::generic(cx.names.sorts[sort].view.clone(), borrows.then(tree_lifetime))
}

fn view(cx: &Context<'_>, sort: SortId) -> Item {
    let types = || {
        children(cx, sort).filter_map(|child| match child.kind {
            ChildKind::Token(class) => cx.syntax.classes[class].ty.as_ref(),
            _ => None,
        })
    };
    // The user's own types need no more than `Clone`.
    let is_plain = |ty: &RustType| is_primitive(&ty.key) || ty.key == "&'t str";
    let derives: &[&str] = if types().all(is_plain) {
        &["Clone", "Copy", "Debug", "PartialEq"]
    } else if types().all(|ty| is_plain(ty) || ty.key == "String") {
        &["Clone", "Debug", "PartialEq"]
    } else {
        &["Clone"]
    };
    let variants = cx.syntax.sorts[sort].productions.iter().map(|&production| {
        let data = &cx.syntax.productions[production];
        let cited = || {
            format!(
                "`{}`, from `{}`.",
                cx.syntax.production_name(production),
                cx.sources.cite(data.place)
            )
        };
        let docs = if data.docs.is_empty() { vec![cited()] } else { data.docs.clone() };
        let fields = cx.names.fields[production].iter();
        let fields =
            fields.map(|(child, it)| field(it.clone(), cx.child_type(production, child))).collect();
        Variant {
            head: Head { docs, ..Head::default() },
            name: cx.names.variants[production].clone(),
            fields,
            number: None,
        }
    });
    ItemKind::Enum(view_type(cx, sort), variants.collect())
        .item()
        .public()
        .doc(format!("The production and the children of a [`{}`].", cx.names.sorts[sort].id))
        .attribute(name("derive").call(derives.iter().map(|&it| name(it))))
}
