//! The `Algebra` trait, `Tree::fold` and `parse_with`.

use super::context::Context;
use super::names::{Namespace, escape, snake};
use super::writer::{Writer, emit};
use crate::ids::{Id, Table};
use crate::lr::Parser;
use crate::model::{ChildId, ChildKind, ClassId, Count, ProductionId};

const ALLOW: &str =
    "#[allow(dead_code, unused, nonstandard_style, private_interfaces, clippy::all)]";
const BOUND: &str = "§A: §Algebra<'t> + ?§Sized";

pub fn emit(out: &mut Writer, cx: &Context<'_>, parser: Option<&Parser>) {
    let mut taken = Namespace::default();
    let methods =
        cx.syntax.productions.map(|id, _| taken.fresh(&snake(&cx.syntax.production_name(id))));
    let multiline =
        cx.syntax.classes.map(|id, _| parser.is_some() && crate::lr::spans_lines(cx.syntax, id));
    let algebra = Algebra { cx, methods, multiline };
    algebra.declaration(out);
    algebra.entries(out, parser.is_some());
    algebra.dispatch(out);
}

struct Algebra<'a> {
    cx: &'a Context<'a>,
    methods: Table<ProductionId, String>,
    /// The classes whose text may have lost a `\r`, and so cannot borrow from the parser's input.
    multiline: Table<ClassId, bool>,
}

impl Algebra<'_> {
    fn declaration(&self, out: &mut Writer) {
        let syntax = self.cx.syntax;
        out.gap();
        emit!(
            out,
            "/// A meaning for the language: a type for each sort, and a method for each production.
            {ALLOW}
            pub trait §Algebra<'t> {{"
        );
        for sort in syntax.sorts.values() {
            let ty = escape(&sort.name);
            out.gap();
            emit!(out, "/// What a node of the sort `{}` folds to.\ntype {ty};", sort.name);
            for &production in &sort.productions {
                let mut parameters = Namespace::default();
                let mut children = String::new();
                for (child, field) in self.cx.names.fields[production].iter() {
                    parameters.reserve(field);
                    children += &format!(", {field}: {}", self.child_type(production, child));
                }
                let (method, span) = (&self.methods[production], parameters.fresh("span"));
                emit!(
                    out,
                    "/// `{}`
                    fn {method}(&mut self, {span}: ::agc_runtime::Span{children}) -> Self::{ty};",
                    syntax.production_name(production)
                );
            }
        }
        emit!(out, "}}");
    }

    fn child_type(&self, production: ProductionId, child: ChildId) -> String {
        let syntax = self.cx.syntax;
        let child = &syntax.productions[production].children[child];
        let element = match child.kind {
            ChildKind::Flag(_) => return "bool".to_owned(),
            ChildKind::Node(sort) => format!("Self::{}", escape(&syntax.sorts[sort].name)),
            ChildKind::Token(class) => match &syntax.classes[class].ty {
                None if self.multiline[class] => "&str".to_owned(),
                Some(ty) if self.multiline[class] && ty.borrows => elided(&ty.key),
                _ => self.cx.class_type(class),
            },
        };
        match child.count {
            Count::One => element,
            Count::Optional => format!("§Option<{element}>"),
            Count::Many => format!("§Vec<{element}>"),
        }
    }

    fn entries(&self, out: &mut Writer, has_parser: bool) {
        emit!(
            out,
            "\n{ALLOW}
            impl §Tree {{
            /// The value that `algebra` gives to `node`. Children go first, from left to right.
            pub fn fold<'t, {BOUND}, §N>(&'t self, §node: §N, §algebra: &mut §A) -> <§Stacks<'t, §A> as §rt::Carrier<§N>>::Value
            where §N: §rt::Sort<Language = §Arenas>, §Stacks<'t, §A>: §rt::Carrier<§N> {{
            §rt::fold::<§A, §N, §Stacks<'t, §A>>(&self.store, §algebra, §node)
            }}
            }}"
        );
        if has_parser {
            let start = self.cx.syntax.start;
            emit!(
                out,
                "\n/// The value that `algebra` gives to `text`, or its syntax errors. No tree is built.
                {ALLOW}
                pub fn §parse_with<'t, {BOUND}>(§text: &'t str, §algebra: &mut §A) -> §Result<§A::{}, ::agc_runtime::ParseError> {{
                §rt::fold_text::<§parser::Syntax, {}, §Stacks<'t, §A>, §A>(§text, §algebra)
                }}",
                escape(&self.cx.syntax.sorts[start].name),
                self.cx.names.sorts[start].id
            );
        }
    }

    fn dispatch(&self, out: &mut Writer) {
        let Context { syntax, names, .. } = self.cx;
        emit!(out, "\n§rt::carriers! {{\n§Stacks<§A: §Algebra> {{");
        for (id, sort) in names.sorts.iter() {
            emit!(out, "{}: {} => {},", sort.arena, sort.id, escape(&syntax.sorts[id].name));
        }
        emit!(
            out,
            "}}\n}}\n
            {ALLOW}
            impl<'t, {BOUND}> §rt::Dispatch<'t, §A> for §Stacks<'t, §A> {{
            type Language = §Arenas;

            #[inline]
            fn apply(&self, §algebra: &mut §A, §parts: &§rt::Parts<'_, 't, §Arenas>) -> §Result<§rt::Field, §rt::Diagnostic> {{
            §Ok(match §parts.production {{"
        );
        for (id, sort) in syntax.sorts.iter() {
            for (variant, &production) in sort.productions.iter().enumerate() {
                let children = syntax.productions[production].children.ids();
                let arguments: String = children
                    .map(|child| format!(", {}", self.argument(production, child)))
                    .collect();
                emit!(
                    out,
                    "({}, {variant}) => self.{}.push(§Algebra::{}(§algebra, §parts.span{arguments})),",
                    id.index(),
                    names.sorts[id].arena,
                    self.methods[production]
                );
            }
        }
        emit!(out, "_ => ::core::unreachable!(),\n}})\n}}\n}}");
    }

    fn argument(&self, production: ProductionId, child: ChildId) -> String {
        let (at, child) = (child.index(), &self.cx.syntax.productions[production].children[child]);
        let class = match child.kind {
            ChildKind::Token(class) => class,
            ChildKind::Flag(_) => return format!("§parts[{at}].is_present()"),
            ChildKind::Node(sort) => {
                let take = match child.count {
                    Count::One => "one",
                    Count::Optional => "maybe",
                    Count::Many => "many",
                };
                return format!("self.{}.{take}(§parts[{at}])", self.cx.names.sorts[sort].arena);
            }
        };
        let (one, each) = (self.token(class, &format!("§parts[{at}]")), self.token(class, "§it"));
        match (child.count, self.cx.syntax.classes[class].ty.is_some()) {
            (Count::One, false) => one,
            (Count::One, true) => format!("{one}?"),
            (Count::Optional, false) => format!("§parts.maybe({at}).map(|§it| {each})"),
            (Count::Optional, true) => format!("§parts.maybe({at}).map(|§it| {each}).transpose()?"),
            (Count::Many, false) => format!("§parts.many({at}).map(|§it| {each}).collect()"),
            (Count::Many, true) => {
                format!("§parts.many({at}).map(|§it| {each}).collect::<§Result<_, _>>()?")
            }
        }
    }

    /// The value of the token in `field`. It is a `Result` if the class has a type.
    fn token(&self, id: ClassId, field: &str) -> String {
        let (class, names) = (&self.cx.syntax.classes[id], &self.cx.names.classes[id]);
        let text = format!("§parts.{}({field})", if self.multiline[id] { "lines" } else { "text" });
        if class.keeps_values() {
            format!("§parts.value({field}, {}, |§all| &§all.{})", names.convert, names.values)
        } else if class.ty.is_some() {
            format!("§parts.converted({}({text}))", names.convert)
        } else {
            text
        }
    }
}

/// The type with `'_` for each `'t`.
fn elided(ty: &str) -> String {
    let mut pieces = ty.split("'t");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| {
        let goes_on = piece.starts_with(|c: char| c.is_alphanumeric() || c == '_');
        text + if goes_on { "'t" } else { "'_" } + piece
    })
}
