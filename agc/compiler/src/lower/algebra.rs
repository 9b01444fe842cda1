//! The `Algebra` trait, `parse_with`, and what hands an algebra the children of each node.

use super::context::{Context, tree_lifetime};
use super::lints;
use super::names::{Namespace, escape, snake};
use super::rust::*;
use crate::ids::{Id, Table};
use crate::model::{ChildId, ChildKind, ClassId, Count, ProductionId, SortId};

/// The methods by which a fold tells an algebra that has contexts where it is.
#[derive(Default)]
pub struct Hooks {
    /// Those of `Algebra`.
    pub declared: Vec<Item>,
    /// Those of `Dispatch`, which call them.
    pub dispatched: Vec<Item>,
}

pub struct Algebra<'a> {
    cx: &'a Context<'a>,
    pub methods: Table<ProductionId, Name>,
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
    pub fn carrier(&self, owner: &str, sort: SortId) -> Type {
        Type::named(format!("{owner}::{}", escape(&self.cx.syntax.sorts[sort].name)))
    }

    /// `A: Algebra<'t> + ?Sized`
    pub fn any(&self) -> Type {
        let (cx, sized) = (self.cx, Type::named(format!("?{}", self.cx.names.path("Sized"))));
        Type::Bounded(cx.names.path("A"), vec![cx.own_type("Algebra", [tree_lifetime()]), sized])
    }

    fn generics(&self) -> Vec<Type> {
        vec![tree_lifetime(), self.any()]
    }

    fn stacks(&self) -> Type {
        self.cx.own_type("Stacks", [tree_lifetime(), self.cx.own_type("A", [])])
    }

    pub fn parameter(&self) -> Parameter {
        parameter(self.cx.own("algebra"), self.cx.own_type("A", []).borrowed_mut())
    }

    pub fn parts(&self) -> Parameter {
        let cx = self.cx;
        let parts = cx.own_type("rt::Parts", [Type::named("'_"), tree_lifetime(), cx.arenas()]);
        parameter(cx.own("parts"), parts.borrowed())
    }

    /// What `parts.production` is for a node of `production`.
    pub fn numbers(&self, production: ProductionId) -> Expr {
        let syntax = self.cx.syntax;
        tuple(numbers([syntax.productions[production].sort.index(), syntax.variant(production)]))
    }

    /// The method for `production`, without a body.
    pub fn signature(&self, production: ProductionId, span: Pattern) -> Function {
        let (cx, carrier) = (self.cx, |sort| self.carrier("Self", sort));
        let span = parameter(span, cx.own_type("rt::Span", []));
        let children = cx.names.fields[production].iter().map(|(child, it)| {
            parameter(name(it.clone()), self.child_type(production, child, carrier))
        });
        Function::mutating(self.methods[production].clone(), [span].into_iter().chain(children))
            .returning(carrier(cx.syntax.productions[production].sort))
    }

    pub fn declaration(&self, hooks: Vec<Item>) -> Item {
        let (cx, mut items) = (self.cx, Vec::new());
        for sort in cx.syntax.sorts.values() {
            let ty = ItemKind::AssociatedType(escape(&sort.name), None).item();
            items.push(ty.doc(format!("What a node of the sort `{}` folds to.", sort.name)));
            for &production in &sort.productions {
                let fields = &cx.names.fields[production];
                let span = Namespace::without(fields.values().map(|it| &**it)).fresh("span");
                let function = self.signature(production, name(span));
                items.push(
                    function.item().doc(format!("`{}`", cx.syntax.production_name(production))),
                );
            }
        }
        items.extend(hooks);
        ItemKind::Trait { name: cx.own_type("Algebra", [tree_lifetime()]), parent: None, items }
            .item()
            .public()
            .doc("A meaning for the language: a type for each sort, and a method for each production.")
            .allow(lints::GENERATED)
    }

    /// `node` gives the type of one node.
    pub fn child_type(
        &self,
        production: ProductionId,
        child: ChildId,
        node: impl Fn(SortId) -> Type,
    ) -> Type {
        let cx = self.cx;
        let child = &cx.syntax.productions[production].children[child];
        let element = match child.kind {
            ChildKind::Flag(_) => return Type::named("bool"),
            ChildKind::Node(sort) => node(sort),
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

    pub fn parse_with(&self, has_hooks: bool) -> Item {
        let fold = if has_hooks { "rt::fold_text_in_context" } else { "rt::fold_text" };
        let (cx, start) = (self.cx, self.cx.syntax.start);
        let text = parameter(cx.own("text"), Type::named("str").borrowed_for("'t"));
        let types =
            [cx.own_type("parser::Syntax", []), cx.id(start), self.stacks(), cx.own_type("A", [])];
        let value = self.carrier(&cx.names.path("A"), start);
        Function::new(cx.names.path("parse_with"), [text, self.parameter()])
            .generic(self.generics())
            .returning(cx.own_type("Result", [value, Type::named("::agc_runtime::ParseError")]))
            .body(cx.own(fold).with_types(types).call([cx.own("text"), cx.own("algebra")]))
            .item()
            .public()
            .doc(
                "The value that `algebra` gives to `text`, or its syntax errors. No tree is built.",
            )
            .allow(lints::ENTRY)
    }

    pub fn dispatch(&self, hooks: Vec<Item>) -> [Item; 2] {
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
            arm(self.numbers(production), self.stack(data.sort).method("push", [value]))
        });
        let choice = cx
            .own("parts")
            .field("production")
            .matching(arms.chain([arm(wildcard(), unreachable())]));
        let apply = Function::method("apply", [self.parameter(), self.parts()])
            .returning(cx.own_type(
                "Result",
                [cx.own_type("rt::Field", []), cx.own_type("rt::Diagnostic", [])],
            ))
            .body(cx.own("Ok").call([choice]));
        let dispatch = ItemKind::Impl {
            generics: self.generics(),
            of: Some(cx.own_type("rt::Dispatch", [tree_lifetime(), cx.own_type("A", [])])),
            target: self.stacks(),
            items: [
                ItemKind::AssociatedType("Language".into(), Some(cx.arenas())).item(),
                apply.item().inline(),
            ]
            .into_iter()
            .chain(hooks)
            .collect(),
        };
        [
            ItemKind::Macro(cx.names.path("rt::carriers"), vec![stacks]).item(),
            dispatch.item().allow(lints::GENERATED),
        ]
    }

    fn stack(&self, sort: SortId) -> Expr {
        name("self").field(self.cx.names.sorts[sort].arena.clone())
    }

    /// The value of a child, from `parts`.
    pub fn argument(&self, production: ProductionId, child: ChildId) -> Expr {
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
