//! What the combinators share: each is an `Algebra` whose methods hand a node on.

use crate::lower::algebra::{Algebra, Hooks};
use crate::lower::context::{Context, primitive, tree_lifetime};
use crate::lower::lints;
use crate::lower::names::{Namespace, escape};
use crate::lower::rust::*;
use crate::model::{ProductionId, SortId};

/// The hidden methods of `Algebra` by which a fold tells a `Switch` where it is.
#[derive(Clone, Copy)]
pub enum Hook {
    Begin,
    Enter,
    Leave,
}

impl Hook {
    const ALL: [Self; 3] = [Self::Begin, Self::Enter, Self::Leave];

    /// Its name in the runtime's `Dispatch`.
    fn name(self) -> &'static str {
        match self {
            Self::Begin => "begin",
            Self::Enter => "enter",
            Self::Leave => "leave",
        }
    }

    /// Its name in `Algebra`. That of no production starts with `_`.
    fn method(self) -> String {
        format!("__{}", self.name())
    }
}

pub struct Forwarder<'a> {
    pub cx: &'a Context<'a>,
    pub algebra: &'a Algebra<'a>,
    /// The path of the runtime's module of combinators.
    pub module: Name,
}

impl Forwarder<'_> {
    /// An item of that module.
    pub fn runtime(&self, item: &str, arguments: impl IntoIterator<Item = Type>) -> Type {
        Type::generic(format!("{}::{item}", self.module), arguments)
    }

    /// `parameter: Algebra<'t>`
    pub fn bounded(&self, parameter: &'static str) -> Type {
        let algebra = self.cx.own_type("Algebra", [tree_lifetime()]);
        Type::Bounded(self.cx.names.path(parameter), vec![algebra])
    }

    /// The type that a generic parameter has for a sort.
    pub fn carrier(&self, parameter: &'static str, sort: SortId) -> Type {
        self.algebra.carrier(&self.cx.names.path(parameter), sort)
    }

    /// `parameter::function(arguments)`
    pub fn call(
        &self,
        parameter: &'static str,
        function: &str,
        arguments: impl IntoIterator<Item = Expr>,
    ) -> Expr {
        name(format!("{}::{function}", self.cx.names.path(parameter))).call(arguments)
    }

    /// A variable that neither a child of `production` nor an item of the user's is named like.
    pub fn variable(&self, production: ProductionId, wanted: &str) -> Expr {
        let children = self.cx.names.fields[production].values().map(|it| &**it);
        name(Namespace::without(children).fresh_beside(wanted, self.cx.names.words()))
    }

    /// `impl<'t, generics> Algebra<'t> for target`. `method` is given the variable for the span.
    pub fn implementation(
        &self,
        generics: impl IntoIterator<Item = Type>,
        target: Type,
        carrier: impl Fn(SortId) -> Type,
        method: impl Fn(ProductionId, Expr) -> Block,
        hook: impl Fn(Hook) -> Block,
    ) -> Item {
        let (cx, mut items) = (self.cx, Vec::new());
        for (id, sort) in cx.syntax.sorts.iter() {
            items.push(ItemKind::AssociatedType(escape(&sort.name), Some(carrier(id))).item());
            items.extend(sort.productions.iter().map(|&production| {
                let span = self.variable(production, "span");
                let function = self.algebra.signature(production, span.clone());
                function.body(method(production, span)).item().inline()
            }));
        }
        items.extend(Hook::ALL.map(|it| self.signature(it).body(hook(it)).item().inline()));
        let generics = [tree_lifetime()].into_iter().chain(generics).collect();
        let of = Some(cx.own_type("Algebra", [tree_lifetime()]));
        ItemKind::Impl { generics, of, target, items }.item().allow(lints::GENERATED)
    }

    /// Calls `hook` of `algebra`, whose type is `parameter`, from a function with its parameters.
    pub fn pass_on(&self, hook: Hook, parameter: &'static str, algebra: Expr) -> Expr {
        let arguments = self.signature(hook).parameters.into_iter().map(|it| it.pattern);
        self.call(parameter, &hook.method(), [algebra].into_iter().chain(arguments))
    }

    pub fn hooks(&self) -> Hooks {
        let declared = Hook::ALL.map(|hook| {
            let nothing = match hook {
                Hook::Begin => boolean(false).into(),
                Hook::Enter => self.cx.own("Ok").call([boolean(false)]).into(),
                Hook::Leave => Block::default(),
            };
            let item = self.signature(hook).body(nothing).item().inline();
            item.attribute(name("doc").call([name("hidden")]))
        });
        let dispatched = Hook::ALL.map(|hook| {
            let mut function = self.signature(hook);
            (function.name, function.receiver) = (hook.name().into(), Receiver::None);
            function.parameters.insert(0, self.algebra.parameter());
            function.body(self.pass_on(hook, "A", self.cx.own("algebra"))).item().inline()
        });
        Hooks { declared: declared.into(), dispatched: dispatched.into() }
    }

    fn signature(&self, hook: Hook) -> Function {
        let cx = self.cx;
        let number = |variable| parameter(cx.own(variable), primitive("usize"));
        let (parameters, returned) = match hook {
            Hook::Begin => (Vec::new(), Some(primitive("bool"))),
            Hook::Enter => {
                let outcome = [primitive("bool"), cx.own_type("rt::Diagnostic", [])];
                let parameters = vec![self.algebra.parts(), number("child"), number("mark")];
                (parameters, Some(cx.own_type("Result", outcome)))
            }
            Hook::Leave => (vec![number("mark")], None),
        };
        Function::mutating(hook.method(), parameters).returning(returned)
    }
}
