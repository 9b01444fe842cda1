//! For each sort: its id, its view, its stored form, and the conversions between them.

use super::context::Context;
use super::names::{Namespace, SortNames};
use super::writer::{Writer, comment, emit};
use crate::ids::{Id, Table};
use crate::model::{
    Child, ChildId, ChildKind, Count, ProductionId, RustType, SortId, is_primitive,
};

/// The user's names need not follow Rust's conventions, nor be used, nor be few.
const ALLOW: &str = "#[allow(dead_code, nonstandard_style, private_interfaces, clippy::all)]";

pub fn emit(out: &mut Writer, cx: &Context<'_>, sort: SortId) {
    let SortNames { id, .. } = &cx.names.sorts[sort];
    out.gap();
    emit!(
        out,
        "§rt::sort_id! {{
        /// A node of the sort `{}`.
        {id}, §Arenas
        }}",
        cx.syntax.sorts[sort].name
    );
    view_enum(out, cx, sort);
    node_enum(out, cx, sort);
    sort_impl(out, cx, sort);
    make_impl(out, cx, sort);
}

fn children<'a>(cx: &Context<'a>, sort: SortId) -> impl Iterator<Item = &'a Child> {
    let syntax = cx.syntax;
    syntax.sorts[sort].productions.iter().flat_map(|&it| syntax.productions[it].children.values())
}

/// `<'t>` if the view of `sort` borrows from the tree.
fn lifetime(cx: &Context<'_>, sort: SortId) -> &'static str {
    let borrows = children(cx, sort).any(|child| {
        child.count == Count::Many
            || matches!(child.kind, ChildKind::Token(it) if !cx.syntax.classes[it].keeps_values())
    });
    if borrows { "<'t>" } else { "" }
}

fn view_enum(out: &mut Writer, cx: &Context<'_>, sort: SortId) {
    let SortNames { id, view, .. } = &cx.names.sorts[sort];
    let types = || {
        children(cx, sort).filter_map(|child| match child.kind {
            ChildKind::Token(class) => cx.syntax.classes[class].ty.as_ref(),
            _ => None,
        })
    };
    // The user's own types need no more than `Clone`.
    let is_plain = |ty: &RustType| is_primitive(&ty.key) || ty.key == "&'t str";
    let derives = if types().all(is_plain) {
        "Clone, Copy, Debug, PartialEq"
    } else if types().all(|ty| is_plain(ty) || ty.key == "String") {
        "Clone, Debug, PartialEq"
    } else {
        "Clone"
    };
    out.gap();
    emit!(
        out,
        "/// The production and the children of a [`{id}`].
        #[derive({derives})]
        {ALLOW}
        pub enum {view}{} {{",
        lifetime(cx, sort)
    );
    for &production in &cx.syntax.sorts[sort].productions {
        let (data, variant) = (&cx.syntax.productions[production], &cx.names.variants[production]);
        let cite = comment(&cx.sources.cite(data.place));
        out.docs(
            &data.docs,
            format!("`{}`, from `{cite}`.", cx.syntax.production_name(production)),
        );
        let fields = cx.names.fields[production].iter();
        let fields =
            fields.map(|(child, field)| format!("{field}: {}", cx.child_type(production, child)));
        if data.children.is_empty() {
            emit!(out, "{variant},");
        } else {
            emit!(
                out,
                "#[allow(missing_docs)]\n{variant} {{ {} }},",
                super::writer::commas(fields)
            );
        }
    }
    emit!(out, "}}");
}

/// How a child is stored.
enum Handle<'a> {
    Id(&'a str),
    Maybe(&'a str),
    /// A tuple struct of the runtime around a field.
    Plain(&'static str),
}

fn handle<'a>(cx: &Context<'a>, child: &Child) -> Handle<'a> {
    match (child.count, child.kind) {
        (Count::Many, _) => Handle::Plain("Items"),
        (Count::One, ChildKind::Node(sort)) => Handle::Id(&cx.names.sorts[sort].id),
        (Count::Optional, ChildKind::Node(sort)) => Handle::Maybe(&cx.names.sorts[sort].id),
        (_, ChildKind::Token(class)) if cx.syntax.classes[class].keeps_values() => {
            Handle::Plain("Value")
        }
        _ => Handle::Plain("Token"),
    }
}

fn node_enum(out: &mut Writer, cx: &Context<'_>, sort: SortId) {
    out.gap();
    emit!(
        out,
        "#[doc(hidden)]\n#[derive(Clone, Copy)]\n{ALLOW}\npub enum {} {{",
        cx.names.sorts[sort].node
    );
    for &production in &cx.syntax.sorts[sort].productions {
        let children = &cx.syntax.productions[production].children;
        let variant = cx.variant("", production, |child| {
            Some(match handle(cx, &children[child]) {
                Handle::Id(id) => id.to_owned(),
                Handle::Maybe(id) => format!("§rt::Maybe<{id}>"),
                Handle::Plain(name) => format!("§rt::{name}"),
            })
        });
        emit!(out, "{},", variant.trim_start_matches("::"));
    }
    emit!(out, "}}");
}

/// Variables for the children of a production, beside the parameters of the conversions.
fn variables(cx: &Context<'_>, production: ProductionId) -> Table<ChildId, String> {
    let mut variables = Namespace::default();
    ["fields", "store", "span", "item"].iter().for_each(|name| variables.reserve(name));
    cx.syntax.productions[production]
        .children
        .map(|_, child| variables.fresh(&super::names::snake(&child.name)))
}

fn sort_impl(out: &mut Writer, cx: &Context<'_>, sort: SortId) {
    let SortNames { id, view, node, arena } = &cx.names.sorts[sort];
    let productions = &cx.syntax.sorts[sort].productions;
    out.gap();
    emit!(
        out,
        "impl §rt::NodeId for {id} {{
        type View<'t> = {view}{};

        #[inline]
        fn index(self) -> usize {{
        self.0 as usize
        }}
        }}

        #[allow(unused_variables, clippy::all)]
        impl §rt::Sort for {id} {{
        type Language = §Arenas;
        type Node = {node};
        const INDEX: u16 = {};

        #[inline]
        fn stamped(index: u32, §stamp: §rt::Stamp) -> Self {{
        Self(index, §stamp)
        }}

        #[inline]
        fn stamp(self) -> §rt::Stamp {{
        self.1
        }}

        #[inline]
        fn arena(arenas: &§Arenas) -> &§rt::Arena<Self> {{
        &arenas.{arena}
        }}

        #[inline]
        fn pack(variant: u16, fields: &[§rt::Field], §stamp: §rt::Stamp) -> {node} {{
        match variant {{",
        lifetime(cx, sort),
        sort.index()
    );
    for (number, &production) in productions.iter().enumerate() {
        let children = &cx.syntax.productions[production].children;
        let value = cx.variant(node, production, |child| {
            let field = format!("fields[{}]", child.index());
            Some(match handle(cx, &children[child]) {
                Handle::Id(id) => format!("{id}({field}.start, §stamp)"),
                Handle::Maybe(_) => format!("§rt::Maybe::new({field}, §stamp)"),
                Handle::Plain(name) => format!("§rt::{name}({field})"),
            })
        });
        let pattern =
            if number + 1 == productions.len() { "_".to_owned() } else { number.to_string() };
        emit!(out, "{pattern} => {value},");
    }
    if productions.is_empty() {
        emit!(out, "_ => ::core::unreachable!(),");
    }
    emit!(
        out,
        "}}\n}}\n\nfn unpack(node: {node}, fields: &mut §Vec<§rt::Field>) -> u16 {{\nmatch node {{"
    );
    for (number, &production) in productions.iter().enumerate() {
        let variables = variables(cx, production);
        let fields = cx.syntax.productions[production].children.iter().map(|(id, child)| {
            match handle(cx, child) {
                Handle::Id(_) => format!("§rt::Field::index({}.0)", variables[id]),
                _ => format!("{}.0", variables[id]),
            }
        });
        let pattern = cx.variant(node, production, |child| Some(variables[child].clone()));
        emit!(
            out,
            "{pattern} => §rt::unpacked({number}, [{}], fields),",
            super::writer::commas(fields)
        );
    }
    emit!(
        out,
        "}}\n}}\n\n#[inline]\nfn view(node: {node}, store: &§rt::Store<§Arenas>) -> Self::View<'_> {{\nmatch node {{"
    );
    for &production in productions {
        let variables = variables(cx, production);
        let pattern = cx.variant(node, production, |child| Some(variables[child].clone()));
        let value = cx.variant(view, production, |child| {
            Some(cx.child_value(production, child, &variables[child], "store"))
        });
        emit!(out, "{pattern} => {value},");
    }
    emit!(out, "}}\n}}\n}}");
}

fn make_impl(out: &mut Writer, cx: &Context<'_>, sort: SortId) {
    let SortNames { id, view, node, .. } = &cx.names.sorts[sort];
    out.gap();
    emit!(
        out,
        "#[allow(unused_variables, clippy::all)]
        impl §rt::Make for {view}{} {{
        type Id = {id};

        fn node(self, store: &§rt::Store<§Arenas>, span: §rt::Span) -> {node} {{
        match self {{",
        lifetime(cx, sort).replace('t', "_")
    );
    for &production in &cx.syntax.sorts[sort].productions {
        let (variables, children) =
            (variables(cx, production), &cx.syntax.productions[production].children);
        let pattern = cx.variant("Self", production, |child| Some(variables[child].clone()));
        let value = cx.variant(node, production, |child| {
            Some(stored(cx, &children[child], &variables[child]))
        });
        emit!(out, "{pattern} => {value},");
    }
    emit!(out, "}}\n}}\n}}");
}

/// The handle for a child whose value is in `variable`.
fn stored(cx: &Context<'_>, child: &Child, variable: &str) -> String {
    let class = match (child.kind, child.count) {
        (ChildKind::Token(class), _) => class,
        (ChildKind::Flag(literal), _) => {
            let text = super::writer::string(&cx.syntax.literals[literal].text);
            return format!("store.text.maybe_token({variable}.then_some({text}), span)");
        }
        (ChildKind::Node(_), Count::One) => return format!("store.own({variable})"),
        (ChildKind::Node(_), Count::Optional) => {
            return format!(
                "§rt::Maybe::from_option({variable}.map(|item| store.own(item)), span.start)"
            );
        }
        (ChildKind::Node(sort), Count::Many) => {
            return format!(
                "store.arenas.{}.make_list({variable}, span.start)",
                cx.names.sorts[sort].arena
            );
        }
    };
    let (names, class) = (&cx.names.classes[class], &cx.syntax.classes[class]);
    let one = |value: &str| {
        let spell = if class.convert.is_some() { "debug_text" } else { "display_text" };
        let token = format!("store.text.token(&§rt::{spell}!({value}), span)");
        match class.ty {
            None => format!("store.text.token({value}, span)"),
            Some(_) if class.keeps_values() => {
                format!("store.arenas.{}.make({token}, {value})", names.values)
            }
            Some(_) => token,
        }
    };
    let handle = if class.keeps_values() { "Value" } else { "Token" };
    match child.count {
        Count::One => one(variable),
        Count::Optional => format!(
            "{variable}.map_or(§rt::{handle}(§rt::Field::absent(span.start)), |item| {})",
            one("item")
        ),
        Count::Many => format!(
            "store.make_token_list({variable}.iter().map(|item| {}.0), span.start)",
            one("item")
        ),
    }
}
