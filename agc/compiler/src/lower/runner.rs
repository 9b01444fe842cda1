//! What the runtime's `run` needs of a module: a description of the inputs and results, and the
//! calls that need their types.

use super::context::{Client, Context, primitive, tree_lifetime};
use super::lints;
use super::names::escape;
use super::rust::*;
use crate::model::{
    self, Attribute, Direction, Rewrite, RewriteBody, Role, RustType, SlotId, Spelling,
};

const GRAMMAR: &str = "AGC_RUNNER";
const EDITOR: &str = "AGC_EDITOR";

pub fn lower(cx: &Context<'_>, together: &[(Name, [SlotId; 2])], facts: Option<Name>) -> Vec<Item> {
    let attributes = |direction| {
        let slots = cx.semantics.slots_of(cx.syntax.start, direction);
        slots.map(|slot| cx.semantics.attribute(slot))
    };
    let results =
        attributes(Direction::Synthesized).filter(|it| is_result(it) && can_set(parameters(it)));
    let runner = Runner {
        cx,
        together,
        inputs: attributes(Direction::Inherited).collect(),
        results: results.collect(),
        rewrites: cx
            .semantics
            .rewrites
            .values()
            .filter(|it| !it.private && can_set(&it.parameters))
            .collect(),
    };
    let run =
        ItemKind::Use("::agc_runtime".into(), vec![format!("run as {}", cx.names.path("run"))]);
    let mut items = vec![run.item(), runner.description()];
    if cx.syntax.has_parser() {
        items.extend([runner.tree_setting(), runner.run_input(), runner.run_results()]);
        items.extend((!runner.rewrites.is_empty()).then(|| runner.run_rewrite()));
    }
    if cx.client.has_editor() {
        items.extend(runner.editor(facts));
        // The module may be part of the user's crate, whose lints are not meant for this.
        let allow = |it: Item| match it.kind {
            ItemKind::Expression(_) => it,
            _ => it.allow(lints::GENERATED),
        };
        items = items.into_iter().map(allow).collect();
    }
    items
}

/// The names of the results, the printers and the rewrites that an editor offers.
pub fn commands(model::Grammar { syntax, semantics, .. }: &model::Grammar) -> [Vec<&str>; 3] {
    let slots = semantics.slots_of(syntax.start, Direction::Synthesized);
    let results = slots
        .map(|it| semantics.attribute(it))
        .filter(|it| is_result(it) && parameters(it).is_empty());
    let rewrites = semantics.rewrites.values().filter(|it| !it.private && it.parameters.is_empty());
    [
        results.map(|it| &*it.name).collect(),
        semantics.printers.values().map(|it| &*it.name).collect(),
        rewrites.map(|it| &*it.name).collect(),
    ]
}

struct Runner<'a> {
    cx: &'a Context<'a>,
    /// The passes that give several results, each with two of those.
    together: &'a [(Name, [SlotId; 2])],
    inputs: Vec<&'a Attribute>,
    results: Vec<&'a Attribute>,
    rewrites: Vec<&'a Rewrite>,
}

/// An entry of one of the description's lists.
fn described(list: &str, index: usize) -> Expr {
    name(GRAMMAR).field(list).index(Expr::Number(index))
}

impl Runner<'_> {
    fn description(&self) -> Item {
        let cx = self.cx;
        let setting = |name: &str, ty: &RustType| {
            let written = match ty.spelling {
                Spelling::Written(place) => cx.sources.spelled(place),
                _ => ty.key.as_str().into(),
            };
            record(cx.names.path("run::Setting"), [("name", text(name)), ("ty", text(&written))])
        };
        let output = |name: &str, parameters: &[model::Parameter]| {
            let parameters = slice(parameters.iter().map(|it| setting(&it.name, &it.ty)));
            record(cx.names.path("run::Output"), [("name", text(name)), ("parameters", parameters)])
        };
        let grammar = record(
            cx.names.path("run::Grammar"),
            [
                ("inputs", slice(self.inputs.iter().map(|it| setting(&it.name, &it.ty)))),
                ("results", slice(self.results.iter().map(|it| output(&it.name, parameters(it))))),
                (
                    "rewrites",
                    slice(self.rewrites.iter().map(|it| output(&it.name, &it.parameters))),
                ),
                ("printers", slice(cx.semantics.printers.values().map(|it| text(&it.name)))),
                ("extensions", slice(cx.syntax.extensions.iter().map(|it| text(it)))),
                ("has_conditions", boolean(cx.semantics.conditions.is_some())),
                ("has_files", boolean(cx.syntax.file.is_some())),
                ("accepts_latin1", boolean(cx.syntax.accepts_latin1)),
                (
                    "run",
                    if cx.syntax.has_parser() {
                        cx.some(cx.own("run_input"))
                    } else {
                        cx.own("None")
                    },
                ),
            ],
        );
        let item =
            ItemKind::Static(GRAMMAR.into(), cx.own_type("run::Grammar", []), grammar).item();
        item.public().doc("What a command can ask of this grammar.")
    }

    /// The glue for an editor. The method `facts` states those.
    fn editor(&self, facts: Option<Name>) -> Vec<Item> {
        let (cx, grammar) = (self.cx, name(GRAMMAR).borrowed());
        let glue = |value| {
            let item =
                ItemKind::Static(EDITOR.into(), Type::named("::agc_runtime::editor::Glue"), value);
            item.item().public().doc("What an editor can ask of this grammar.")
        };
        if !cx.syntax.has_parser() {
            return vec![glue(name("::agc_runtime::editor::Glue::without_parser").call([grammar]))];
        }
        let sets = self.plain_rewrites().filter(|it| matches!(it.1.body, RewriteBody::Rules(_)));
        let arguments =
            [grammar, boolean(facts.is_some()), slice(sets.map(|it| Expr::Number(it.0)))];
        let new = name("::agc_runtime::editor::Glue::new").with_types([cx.own_type("Tree", [])]);
        let join = cx.syntax.file.map_or(cx.own("None"), |_| cx.some(cx.own("rt::Store::join")));
        let names = ["Tree", "Arenas", "parser::Syntax", "answer_editor"].map(|it| cx.own(it));
        let described =
            name("::agc_runtime::editor::described!").call(names.into_iter().chain([join]));
        vec![
            glue(new.call(arguments)),
            self.answer_editor(facts),
            ItemKind::Expression(described).item(),
        ]
    }

    /// Those without parameters, each with its index.
    fn plain_rewrites(&self) -> impl Iterator<Item = (usize, &Rewrite)> {
        self.rewrites.iter().copied().enumerate().filter(|it| it.1.parameters.is_empty())
    }

    fn answer_editor(&self, facts: Option<Name>) -> Item {
        let (cx, attrs) = (self.cx, || self.cx.own("attrs"));
        let (sink, index, node) = (|| cx.own("sink"), || cx.own("index"), || cx.own("node"));
        let conditions = attrs().method("diagnostics", [self.root()]).method("clone", []);
        let facts = facts.map_or(Expr::Tuple(Vec::new()), |it| attrs().method(it, [sink()]));
        let arms = self.plain_rewrites().map(|(index, it)| {
            arm(Expr::Number(index), attrs().method(escape(&it.name), [node()]))
        });
        let rewrites = index().matching(arms.chain([arm(wildcard(), cx.own("None"))]));
        let parts = [
            attrs().field("engine"),
            closure([], conditions),
            closure([sink()], facts),
            closure([index(), node()], rewrites),
        ];
        let answer = Statement::Do(cx.own("question").method("answer", parts.map(Expr::borrowed)));
        let mut function = self.function("answer_editor", true, Type::Tuple(Vec::new()));
        let question =
            Type::generic("::agc_runtime::editor::Question", [Type::named("'_"), cx.arenas()]);
        function.parameters.push(parameter(cx.own("question"), question));
        function
            .body(Block::new(vec![self.attrs(), answer], self.done()))
            .item()
            .allow(["unused_variables"])
    }

    fn session(&self, method: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        self.cx.own("session").method(method, arguments)
    }

    /// The value that `--set` gives to a setting.
    fn value(&self, setting: Expr, ty: &RustType) -> Expr {
        let converter = self.cx.own("run::settings::converter!").call([Expr::Type(self.cx.ty(ty))]);
        self.session("setting", [setting.borrowed(), converter]).tried()
    }

    /// The arguments of a result or a rewrite.
    fn arguments(&self, output: &Expr, parameters: &[model::Parameter]) -> Vec<Expr> {
        let setting = |index| output.clone().field("parameters").index(Expr::Number(index));
        parameters
            .iter()
            .enumerate()
            .map(|(index, it)| self.value(setting(index), &it.ty))
            .collect()
    }

    fn attrs(&self) -> Statement {
        let inputs = self.inputs.iter().enumerate();
        let inputs = inputs.map(|(index, it)| self.value(described("inputs", index), &it.ty));
        let attrs = self.cx.own("tree").method("attrs", inputs);
        bind(self.cx.own("attrs"), attrs.method("with_limits", [self.session("limits", [])]))
    }

    fn root(&self) -> Expr {
        self.cx.own("tree").method("root", [])
    }

    fn done(&self) -> Expr {
        self.cx.own("Ok").call([Expr::Tuple(Vec::new())])
    }

    /// A function of the session, and of the tree if `has_tree`.
    fn function(&self, name: &'static str, has_tree: bool, gives: Type) -> Function {
        let cx = self.cx;
        let session = parameter(cx.own("session"), cx.own_type("run::Session", []).borrowed());
        let tree =
            has_tree.then(|| parameter(cx.own("tree"), cx.own_type("Tree", []).borrowed_for("'t")));
        Function::new(cx.names.path(name), [session].into_iter().chain(tree))
            .generic(has_tree.then(tree_lifetime))
            .returning(cx.own_type("Result", [gives, cx.own_type("run::Stop", [])]))
    }

    /// Lets `--set` give a tree.
    fn tree_setting(&self) -> Item {
        let cx = self.cx;
        let errors = cx.own("error").method("diagnostics", []).method("to_vec", []);
        let refuse =
            closure([cx.own("error")], cx.own("run::settings::Refusal::Syntax").call([errors]));
        let function =
            Function::new("from_setting", [parameter(cx.own("text"), primitive("str").borrowed())])
                .returning(cx.own_type(
                    "Result",
                    [Type::named("Self"), cx.own_type("run::settings::Refusal", [])],
                ))
                .body(cx.own("parse").call([cx.own("text")]).method("map_err", [refuse]));
        let of = Some(cx.own_type("run::settings::FromSetting", [Type::Tuple(Vec::new())]));
        ItemKind::Impl {
            generics: Vec::new(),
            of,
            target: cx.own_type("Tree", []),
            items: vec![function.item()],
        }
        .item()
    }

    /// The tree, which may be damaged if there is a use for such a one.
    fn parsed(&self) -> Expr {
        let cx = self.cx;
        let input = || self.session(if cx.syntax.file.is_some() { "sources" } else { "text" }, []);
        // Not by the module's own functions, whose names yield to the user's.
        let call = |function: &'static str, of_files: &'static str| {
            let workers = cx.syntax.file.map(|_| cx.own("rt::workers!").call([cx.own("Arenas")]));
            let function = cx.own(if workers.is_some() { of_files } else { function });
            let store = function
                .with_types([cx.own_type("parser::Syntax", [])])
                .call([input()].into_iter().chain(workers));
            let tree = record(cx.names.path("Tree"), [("store", cx.own("store"))]);
            store.method("map", [closure([cx.own("store")], tree)])
        };
        let parsed = call("rt::parse", "rt::parse_files");
        if cx.client != Client::Explore && cx.semantics.conditions.is_none() {
            return self.session("parsed", [parsed]);
        }
        self.session("parsed_or", [parsed, closure([], call("rt::recover", "rt::recover_files"))])
    }

    fn run_input(&self) -> Item {
        let (cx, tree) = (self.cx, || self.cx.own("tree"));
        let mut statements = vec![bind(tree(), self.parsed().tried())];
        let joined = || self.session("joined", [tree().field("store").borrowed()]).tried();
        statements.extend(cx.syntax.file.map(|_| Statement::Do(joined())));
        if !self.rewrites.is_empty() {
            let step =
                cx.own("run_rewrite").call([cx.own("session"), tree().borrowed(), cx.own("index")]);
            let all = self
                .session("rewrites", [])
                .method("try_fold", [tree(), closure([tree(), cx.own("index")], step)]);
            statements.push(bind(tree(), all.tried()));
        }
        statements.push(Statement::Do(
            self.session("show_tree", [tree().field("store").borrowed()]).tried(),
        ));
        let results = Statement::Do(
            cx.own("run_results").call([cx.own("session"), tree().borrowed()]).tried(),
        );
        statements
            .push(Statement::Do(Expr::If(self.session("evaluates", []).into(), results.into())));
        self.function("run_input", false, Type::Tuple(Vec::new()))
            .body(Block::new(statements, self.done()))
            .item()
    }

    fn run_rewrite(&self) -> Item {
        let cx = self.cx;
        let arms = self.rewrites.iter().enumerate().map(|(index, rewrite)| {
            let all =
                Expr::Tuple(self.arguments(&described("rewrites", index), &rewrite.parameters));
            let arguments =
                (0..rewrite.parameters.len()).map(|it| cx.own("all").field(it.to_string()));
            let apply = cx
                .own("attrs")
                .method(escape(&rewrite.name), [cx.own("root")].into_iter().chain(arguments));
            let rewritten = cx.own("attrs").method("rewrite", [closure([cx.own("root")], apply)]);
            arm(
                Expr::Number(index),
                Block::new(vec![bind(cx.own("all"), all)], self.session("rewritten", [rewritten])),
            )
        });
        let otherwise = arm(wildcard(), cx.own("Err").call([cx.own("run::Stop::Misuse")]));
        let mut function = self.function("run_rewrite", true, cx.own_type("Tree", []));
        function.parameters.push(parameter(cx.own("index"), primitive("usize")));
        let body =
            Block::new(vec![self.attrs()], cx.own("index").matching(arms.chain([otherwise])));
        function.body(body).item().allow(["unused_variables"])
    }

    fn run_results(&self) -> Item {
        let body =
            if self.cx.client == Client::Explore { self.explore().into() } else { self.show() };
        self.function("run_results", true, Type::Tuple(Vec::new()))
            .body(body.after([self.attrs()]))
            .item()
    }

    /// Whether the result with this index is wanted, and the statement that binds a reference to it.
    fn compute(&self, index: usize) -> (Expr, Statement) {
        let (cx, result, output) = (self.cx, self.results[index], described("results", index));
        let arguments =
            [self.root()].into_iter().chain(self.arguments(&output, parameters(result)));
        let value = cx.own("attrs").method(escape(&result.name), arguments);
        let value = if result.parameters.is_some() { value.borrowed() } else { value };
        (self.session("wants", [output.borrowed()]), bind(cx.own("value"), value))
    }

    fn explore(&self) -> Expr {
        let cx = self.cx;
        let arms = (0..self.results.len()).map(|index| {
            let (is_wanted, value) = self.compute(index);
            let fault = cx
                .own("run::show::value_of!")
                .call([cx.own("value")])
                .method("err", [])
                .method("cloned", []);
            arm(Expr::Number(index).infix(Infix::Guard, is_wanted), Block::new(vec![value], fault))
        });
        let choice = cx.own("index").matching(arms.chain([arm(wildcard(), cx.own("None"))]));
        let result = closure([cx.own("index")], cx.own("Ok").call([choice]));
        cx.own("attrs").method(cx.names.path("explore"), [cx.own("session"), result.borrowed()])
    }

    /// A run wants one result or all, so two tell whether a pass for several is worth running.
    fn together(&self, pass: &Name, two: [SlotId; 2]) -> Option<Statement> {
        let (cx, attrs) = (self.cx, || self.cx.own("attrs"));
        let enter = Statement::Do(attrs().field("engine").method("enter", []));
        let run = vec![enter, Statement::Do(attrs().method(pass.clone(), []))];
        let guarded = two.into_iter().try_fold(run, |inner, slot| {
            let index =
                self.results.iter().position(|it| it.name == cx.semantics.attribute(slot).name)?;
            let is_wanted = self.session("wants", [described("results", index).borrowed()]);
            Some(vec![Statement::Do(Expr::If(is_wanted.into(), inner.into()))])
        });
        guarded?.pop()
    }

    fn show(&self) -> Block {
        let (cx, attrs) = (self.cx, || self.cx.own("attrs"));
        let tell =
            |method, arguments: Vec<Expr>| Statement::Do(self.session(method, arguments).tried());
        let report =
            || tell("check", vec![closure([], attrs().method("diagnostics", [self.root()]))]);
        let mut statements = Vec::from_iter(cx.semantics.conditions.map(|_| report()));
        statements.extend(self.together.iter().filter_map(|(pass, two)| self.together(pass, *two)));
        for index in 0..self.results.len() {
            let (is_wanted, value) = self.compute(index);
            let forest = attrs().field("engine").method("forest", []);
            let shown = cx.own("run::show::text_of!").call([cx.own("value"), forest]);
            let show = tell("show", vec![described("results", index).borrowed(), shown]);
            statements.push(Statement::Do(Expr::If(is_wanted.into(), vec![value, show].into())));
        }
        for printer in cx.semantics.printers.values() {
            let print =
                closure([], attrs().method(format!("print_{}", printer.name), [self.root()]));
            statements.push(tell("show_printer", vec![text(&printer.name), print]));
        }
        Block::new(statements, self.done())
    }
}

fn is_result(attribute: &Attribute) -> bool {
    !attribute.private
        && matches!(
            attribute.role,
            Role::Plain | Role::Fold { .. } | Role::Chain { .. } | Role::Collection { .. }
        )
}

/// An `impl Trait` names no type that a text could be converted to.
fn can_set(parameters: &[model::Parameter]) -> bool {
    let is_gap = |it: char| !it.is_alphanumeric() && it != '_';
    parameters.iter().all(|it| it.ty.key.split(is_gap).all(|word| word != "impl"))
}

fn parameters(attribute: &Attribute) -> &[model::Parameter] {
    attribute.parameters.as_deref().unwrap_or_default()
}
