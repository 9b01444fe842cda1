//! The `Algebra` trait, `parse_with`, and what hands an algebra the children of each node.

use super::context::{Context, tree_lifetime};
use super::lints;
use super::names::{Namespace, escape, snake};
use super::rust::*;
use crate::ids::{Id, Table};
use crate::model::{ChildId, ChildKind, ClassId, Count, ProductionId, SortId};

pub struct Algebra<'a> {
    cx: &'a Context<'a>,
    methods: Table<ProductionId, Name>,
    /// The classes whose text may have lost a `\r`, and so cannot borrow from the parser's input.
    multiline: Table<ClassId, bool>,
}

impl<'a> Algebra<'a> {
    pub fn new(cx: &'a Context<'a>, has_parser: bool) -> Self {
        let (syntax, mut taken) = (cx.syntax, Namespace::default());
        let methods =
            syntax.productions.map(|id, _| taken.fresh(&snake(&syntax.production_name(id))));
        let multiline =
            syntax.classes.map(|id, _| has_parser && crate::lr::spans_lines(syntax, id));
        Self { cx, methods, multiline }
    }

    /// The type that `owner` has for a sort.
    fn carrier(&self, owner: &str, sort: SortId) -> Type {
        Type::named(format!("{owner}::{}", escape(&self.cx.syntax.sorts[sort].name)))
    }

    /// `'t, A: Algebra<'t> + ?Sized`
    fn generics(&self) -> Vec<Type> {
        let (cx, sized) = (self.cx, Type::named(format!("?{}", self.cx.names.path("Sized"))));
        vec![
            tree_lifetime(),
            Type::Bounded(
                cx.names.path("A"),
                vec![cx.own_type("Algebra", [tree_lifetime()]), sized],
            ),
        ]
    }

    fn stacks(&self) -> Type {
        self.cx.own_type("Stacks", [tree_lifetime(), self.cx.own_type("A", [])])
    }

    fn parameter(&self) -> Parameter {
        parameter(self.cx.own("algebra"), self.cx.own_type("A", []).borrowed_mut())
    }

    pub fn declaration(&self) -> Item {
        let (cx, mut items) = (self.cx, Vec::new());
        for (id, sort) in cx.syntax.sorts.iter() {
            let ty = ItemKind::AssociatedType(escape(&sort.name), None).item();
            items.push(ty.doc(format!("What a node of the sort `{}` folds to.", sort.name)));
            for &production in &sort.productions {
                let fields = &cx.names.fields[production];
                let span = Namespace::without(fields.values().map(|it| &**it)).fresh("span");
                let span = parameter(name(span), cx.own_type("rt::Span", []));
                let children = fields.iter().map(|(child, it)| {
                    parameter(name(it.clone()), self.child_type(production, child))
                });
                let function = Function::new(
                    self.methods[production].clone(),
                    [span].into_iter().chain(children),
                );
                let function = Function {
                    receiver: Receiver::Mutable,
                    ..function.returning(self.carrier("Self", id))
                };
                items.push(
                    function.item().doc(format!("`{}`", cx.syntax.production_name(production))),
                );
            }
        }
        ItemKind::Trait { name: cx.own_type("Algebra", [tree_lifetime()]), parent: None, items }
            .item()
            .public()
            .doc("A meaning for the language: a type for each sort, and a method for each production.")
            .allow(lints::GENERATED)
    }

    fn child_type(&self, production: ProductionId, child: ChildId) -> Type {
        let cx = self.cx;
        let child = &cx.syntax.productions[production].children[child];
        let element = match child.kind {
            ChildKind::Flag(_) => return Type::named("bool"),
            ChildKind::Node(sort) => self.carrier("Self", sort),
            ChildKind::Token(class) => match &cx.syntax.classes[class].ty {
                None if self.multiline[class] => Type::named("str").borrowed(),
                Some(ty) if self.multiline[class] && ty.borrows => Type::named(elided(&ty.key)),
                _ => cx.class_type(class),
            },
        };
        match child.count {
            Count::One => element,
            Count::Optional => cx.own_type("Option", [element]),
            Count::Many => cx.own_type("Vec", [element]),
        }
    }

    pub fn parse_with(&self) -> Item {
        let (cx, start) = (self.cx, self.cx.syntax.start);
        let text = parameter(cx.own("text"), Type::named("str").borrowed_for("'t"));
        let types =
            [cx.own_type("parser::Syntax", []), cx.id(start), self.stacks(), cx.own_type("A", [])];
        let value = self.carrier(&cx.names.path("A"), start);
        Function::new(cx.names.path("parse_with"), [text, self.parameter()])
            .generic(self.generics())
            .returning(cx.own_type("Result", [value, Type::named("::agc_runtime::ParseError")]))
            .body(
                cx.own("rt::fold_text").with_types(types).call([cx.own("text"), cx.own("algebra")]),
            )
            .item()
            .public()
            .doc(
                "The value that `algebra` gives to `text`, or its syntax errors. No tree is built.",
            )
            .allow(lints::ENTRY)
    }

    pub fn dispatch(&self) -> [Item; 2] {
        let (cx, syntax) = (self.cx, self.cx.syntax);
        let stacks = cx.names.sorts.iter().map(|(id, it)| Field {
            attributes: vec![name("sort").call([name(it.id.clone())])],
            name: it.arena.clone(),
            ty: Type::named(escape(&syntax.sorts[id].name)),
        });
        let stacks = ItemKind::Struct(cx.own_type("Stacks", []), stacks.collect()).item().public();
        let stacks = stacks.attribute(name("algebra").call([cx.own("Algebra")]));

        let productions = syntax.sorts.values().flat_map(|sort| &sort.productions);
        let arms = productions.map(|&production| {
            let data = &syntax.productions[production];
            let children = data.children.ids().map(|child| self.argument(production, child));
            let method = name(format!("{}::{}", cx.names.path("A"), self.methods[production]));
            let value = method.call(
                [cx.own("algebra"), cx.own("parts").field("span")].into_iter().chain(children),
            );
            let numbers = [data.sort.index(), syntax.variant(production)].map(Expr::Number);
            arm(tuple(numbers.into()), self.stack(data.sort).method("push", [value]))
        });
        let choice = cx
            .own("parts")
            .field("production")
            .matching(arms.chain([arm(wildcard(), unreachable())]));
        let parts = cx.own_type("rt::Parts", [Type::named("'_"), tree_lifetime(), cx.arenas()]);
        let apply =
            Function::method(
                "apply",
                [self.parameter(), parameter(cx.own("parts"), parts.borrowed())],
            )
            .returning(cx.own_type(
                "Result",
                [cx.own_type("rt::Field", []), cx.own_type("rt::Diagnostic", [])],
            ))
            .body(cx.own("Ok").call([choice]));
        let dispatch = ItemKind::Impl {
            generics: self.generics(),
            of: Some(cx.own_type("rt::Dispatch", [tree_lifetime(), cx.own_type("A", [])])),
            target: self.stacks(),
            items: vec![
                ItemKind::AssociatedType("Language".into(), Some(cx.arenas())).item(),
                apply.item().inline(),
            ],
        };
        [
            ItemKind::Macro(cx.names.path("rt::carriers"), vec![stacks]).item(),
            dispatch.item().allow(lints::GENERATED),
        ]
    }

    fn stack(&self, sort: SortId) -> Expr {
        name("self").field(self.cx.names.sorts[sort].arena.clone())
    }

    fn argument(&self, production: ProductionId, child: ChildId) -> Expr {
        let (cx, at) = (self.cx, || Expr::Number(child.index()));
        let (child, field) =
            (&cx.syntax.productions[production].children[child], cx.own("parts").index(at()));
        let take = match child.count {
            Count::One => "one",
            Count::Optional => "maybe",
            Count::Many => "many",
        };
        let class = match child.kind {
            ChildKind::Token(class) => class,
            ChildKind::Flag(_) => return field.method("is_present", []),
            ChildKind::Node(sort) => return self.stack(sort).method(take, [field]),
        };
        let each = || {
            let token = closure([cx.own("it")], self.token(class, cx.own("it")));
            cx.own("parts").method(take, [at()]).method("map", [token])
        };
        match (child.count, cx.syntax.classes[class].ty.is_some()) {
            (Count::One, false) => self.token(class, field),
            (Count::One, true) => self.token(class, field).tried(),
            (Count::Optional, false) => each(),
            (Count::Optional, true) => each().method("transpose", []).tried(),
            (Count::Many, false) => each().method("collect", []),
            (Count::Many, true) => {
                let result = cx.own_type("Result", [Type::named("_"), Type::named("_")]);
                each().field("collect").with_types([result]).call([]).tried()
            }
        }
    }

    /// The value of the token in `field`. It is a `Result` if the class has a type.
    fn token(&self, id: ClassId, field: Expr) -> Expr {
        let (cx, class, names) = (self.cx, &self.cx.syntax.classes[id], &self.cx.names.classes[id]);
        let convert = name(names.convert.clone());
        if class.keeps_values() {
            let values =
                closure([cx.own("all")], cx.own("all").field(names.values.clone()).borrowed());
            return cx.own("parts").method("value", [field, convert, values]);
        }
        let text =
            cx.own("parts").method(if self.multiline[id] { "lines" } else { "text" }, [field]);
        if class.ty.is_some() {
            cx.own("parts").method("converted", [convert.call([text])])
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
