//! What a grammar gets for `file`.

use super::context::Context;
use super::lints;
use super::names::Namespace;
use super::rust::*;
use crate::ids::Id;
use crate::model::Syntax;

/// What the declaration tells the runtime.
pub fn constant(syntax: &Syntax) -> Option<Item> {
    syntax.file.map(|it| {
        let fields = [
            ("sort", Expr::Number(it.sort.index())),
            ("variant", Expr::Number(syntax.variant(it.production))),
            ("at_least_one", boolean(it.at_least_one)),
        ];
        let ty = Type::generic("Option", [Type::named("rt::FileList")]);
        ItemKind::Const("FILES".into(), ty, optional(Some(record("rt::FileList", fields)))).item()
    })
}

/// `parse_files` and `recover_files`
pub fn entries(cx: &Context<'_>, taken: &mut Namespace) -> Vec<Item> {
    if cx.syntax.file.is_none() {
        return Vec::new();
    }
    let call = |function| {
        let arguments = [cx.own("sources"), cx.own("rt::workers!").call([cx.own("Arenas")])];
        cx.own(function).with_types([cx.own_type("parser::Syntax", [])]).call(arguments)
    };
    let tree = |store| record(cx.names.path("Tree"), [("store", store)]);
    let mut entry = |own, gives, body: Expr, doc| {
        let sources = Type::Slice(Type::named("::agc_runtime::Source").into()).borrowed();
        let function = Function::new(taken.fresh(own), [parameter(cx.own("sources"), sources)]);
        function.returning(gives).body(body).item().public().doc(doc).allow(lints::ENTRY)
    };
    let error = Type::named("::agc_runtime::FilesError");
    let parse = entry(
        "parse_files",
        cx.own_type("Result", [cx.own_type("Tree", []), error]),
        cx.own("Ok").call([tree(call("rt::parse_files").tried())]),
        "Parses the files of a program, or reports the syntax errors of them all.",
    );
    let recover = entry(
        "recover_files",
        Type::generic("::agc_runtime::Recovered", [cx.own_type("Tree", [])]),
        call("rt::recover_files")
            .method("map", [closure([cx.own("store")], tree(cx.own("store")))]),
        "Parses the files of a program to a tree, whatever syntax errors they have.",
    );
    // So that only a crate that calls it compiles it.
    vec![parse, recover.inline()]
}

/// `tree.files()`
pub fn method(cx: &Context<'_>) -> Option<Item> {
    cx.syntax.file?;
    let function = Function::method(cx.names.tree_method("files"), [])
        .returning(Type::named("::agc_runtime::Files").borrowed())
        .body(name("self").field("store").method("files", []));
    Some(function.item().public().doc("The files that the spans of this tree lie in."))
}
