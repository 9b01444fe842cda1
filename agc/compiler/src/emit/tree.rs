//! The arenas of a grammar, and the public `Tree` and `Builder` around them.

use super::context::Context;
use super::names::ClassNames;
use super::sorts;
use super::writer::{Writer, commas, emit, stand_in, string, verbatim};
use crate::ids::Id;
use crate::model::{Builtin, Child, ChildKind, Count, MentionKind};

pub fn emit(out: &mut Writer, cx: &Context<'_>) {
    tree(out, cx);
    for sort in cx.syntax.sorts.ids() {
        sorts::emit(out, cx, sort);
    }
    conversions(out, cx);
    arenas(out, cx);
}

fn tree(out: &mut Writer, cx: &Context<'_>) {
    let root = &cx.names.sorts[cx.syntax.start].id;
    let mut mentions = cx.semantics.codes.values().flat_map(|code| &code.mentions);
    let adopts =
        mentions.any(|it| matches!(it.kind, MentionKind::Builtin { builtin: Builtin::Adopt, .. }));
    let store =
        if adopts { "\n\nfn store(&self) -> &§rt::Store<§Arenas> {\n&self.store\n}" } else { "" };
    out.gap();
    emit!(out, "/// A syntax tree, with its own copy of the text.
        #[derive(Clone, Debug)]
        #[allow(dead_code)]
        pub struct §Tree {{
        store: §rt::Store<§Arenas>,
        }}

        #[allow(dead_code)]
        impl §Tree {{
        /// The root node.
        pub fn root(&self) -> {root} {{
        self.store.root_id()
        }}

        /// The production and the children of `node`.
        #[inline]
        pub fn view<N: §rt::Sort<Language = §Arenas>>(&self, node: N) -> N::View<'_> {{
        self.store.view(node)
        }}

        /// Where `node` stands in the text.
        pub fn span<N: §rt::Sort<Language = §Arenas>>(&self, node: N) -> ::agc_runtime::Span {{
        self.store.span(node)
        }}

        /// `node` without its sort, for tools that work on any grammar.
        pub fn node<N: §rt::NodeRef<Id: §rt::Sort<Language = §Arenas>>>(&self, node: N) -> ::agc_runtime::Node<'_> {{
        self.store.any_node(node)
        }}

        /// The text that the tree was parsed from.
        pub fn text(&self) -> &str {{
        self.store.text.input()
        }}

        /// Where the comments stand in the text, in order.
        pub fn comments(&self) -> &[::agc_runtime::Span] {{
        &self.store.comments
        }}{store}
        }}

        /// Builds a [`§Tree`] without a parser, from the leaves up.
        #[derive(Default)]
        #[allow(dead_code)]
        pub struct §Builder {{
        store: §rt::Store<§Arenas>,
        nursery: §rt::Nursery<§Arenas>,
        }}

        #[allow(dead_code)]
        impl §Builder {{
        /// A builder for a tree that has no text.
        pub fn new() -> Self {{
        Self::default()
        }}

        /// A builder for a tree whose spans point into `text`.
        pub fn with_text(text: &str) -> Self {{
        Self {{ store: §rt::Store::new(text), nursery: §rt::Nursery::default() }}
        }}

        /// Makes the node that `view` shows. A node may serve as a child any number of times.
        pub fn make<V: §rt::Make<Id: §rt::Sort<Language = §Arenas>>>(&self, view: V) -> V::Id {{
        self.make_at(::agc_runtime::Span::default(), view)
        }}

        /// Like [`make`](Self::make), for a node that stands at `span`.
        pub fn make_at<V: §rt::Make<Id: §rt::Sort<Language = §Arenas>>>(&self, span: ::agc_runtime::Span, view: V) -> V::Id {{
        §rt::Forest {{ store: &self.store, nursery: &self.nursery }}.make(view, span)
        }}

        /// The tree below `root`.
        pub fn finish(&self, root: {root}) -> §Tree {{
        §Tree {{ store: §rt::Forest {{ store: &self.store, nursery: &self.nursery }}.extract(self.store.erase(root)) }}
        }}
        }}");
}

fn conversions(out: &mut Writer, cx: &Context<'_>) {
    for (id, class) in cx.syntax.classes.iter() {
        let Some(ty) = &class.ty else { continue };
        let (name, lifetime) =
            (&cx.names.classes[id].convert, if ty.borrows { "<'t>" } else { "" });
        let text = if ty.borrows { "&'t str" } else { "&str" };
        out.gap();
        emit!(
            out,
            "#[allow(dead_code, clippy::needless_lifetimes)]\nfn {name}{lifetime}(§text: {text}) -> §Result<{}, §String> {{",
            cx.ty(ty)
        );
        match class.convert {
            Some(closure) => {
                out.line(stand_in(closure, format!("§rt::convert(§text, {})", verbatim(closure))))
            }
            None => out.line(stand_in(class.place, "§rt::from_str(§text)")),
        }
        emit!(out, "}}");
    }
}

fn arenas(out: &mut Writer, cx: &Context<'_>) {
    let kept =
        || cx.syntax.classes.iter().filter(|(_, class)| class.keeps_values()).map(|(id, _)| id);
    let lent = cx.syntax.listed_borrowing_classes();
    for &class in &lent {
        let ClassNames { cell, alias, convert, .. } = &cx.names.classes[class];
        emit!(out, "\n§rt::loan!({cell}, {alias}<'t> = {}, {convert});", cx.class_type(class));
    }
    out.gap();
    emit!(out, "#[doc(hidden)]\n#[derive(Clone, Default)]\npub struct §Arenas {{");
    for names in cx.names.sorts.values() {
        emit!(out, "{}: §rt::Arena<{}>,", names.arena, names.id);
    }
    for class in kept() {
        emit!(out, "{}: §rt::Values<{}>,", cx.names.classes[class].values, cx.class_type(class));
    }
    for names in lent.iter().map(|&class| &cx.names.classes[class]) {
        emit!(out, "{}: §rt::Loans<{}>,", names.values, names.cell);
    }
    emit!(out, "}}\n\n#[allow(clippy::all)]\nimpl §rt::Language for §Arenas {{");
    shape(out, cx);
    let sorts: Vec<_> =
        cx.names.sorts.iter().map(|(id, names)| (id.index(), &names.arena)).collect();
    let classes: Vec<_> = kept().map(|id| (id.index(), &cx.names.classes[id].values)).collect();
    for (method, index, kind, fields) in
        [("arena", "sort", "AnyArena", sorts), ("values", "class", "AnyValues", classes)]
    {
        for (suffix, borrow) in
            [("", "&"), ("_mut", "&mut ")].into_iter().filter(|_| !fields.is_empty())
        {
            emit!(
                out,
                "\n#[inline]\nfn {method}{suffix}({borrow}self, {index}: u16) -> {borrow}dyn §rt::{kind} {{\nmatch {index} {{"
            );
            for (position, (number, field)) in fields.iter().enumerate() {
                let pattern =
                    if position + 1 == fields.len() { "_".to_owned() } else { number.to_string() };
                emit!(out, "{pattern} => {borrow}self.{field},");
            }
            emit!(out, "}}\n}}");
        }
    }
    emit!(out, "}}");
}

fn shape(out: &mut Writer, cx: &Context<'_>) {
    emit!(
        out,
        "const SHAPE: &'static §rt::Shape = &§rt::shape! {{\nstart {};",
        cx.syntax.start.index()
    );
    for sort in cx.syntax.sorts.values() {
        emit!(out, "{} {{", string(&sort.name));
        for &production in &sort.productions {
            let production = &cx.syntax.productions[production];
            let children = production.children.values().map(|child| child_shape(cx, child));
            emit!(
                out,
                "{}({}),",
                string(production.name.as_ref().unwrap_or(&sort.name)),
                commas(children)
            );
        }
        emit!(out, "}}");
    }
    emit!(out, "}};");
}

fn child_shape(cx: &Context<'_>, child: &Child) -> String {
    let kind = match child.kind {
        ChildKind::Node(sort) => format!("Node({})", sort.index()),
        ChildKind::Token(class) if cx.syntax.classes[class].keeps_values() => {
            format!("Value({})", class.index())
        }
        ChildKind::Token(_) => "Text".to_owned(),
        ChildKind::Flag(_) => "Flag".to_owned(),
    };
    let count = match child.count {
        Count::One => "One",
        Count::Optional => "Optional",
        Count::Many => "Many",
    };
    format!("{}: {count} {kind}", string(&child.name))
}
