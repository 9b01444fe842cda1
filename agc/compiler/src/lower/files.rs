//! What a grammar gets for `file` and `extension`.

use super::context::Context;
use super::lints;
use super::names::Namespace;
use super::rust::*;
use crate::ids::Id;
use crate::model::Syntax;

/// What the two declarations tell the runtime.
pub fn constants(syntax: &Syntax) -> impl Iterator<Item = Item> {
    let list = syntax.file.map(|it| {
        let fields = [
            ("sort", Expr::Number(it.sort.index())),
            ("variant", Expr::Number(syntax.variant(it.production))),
            ("at_least_one", boolean(it.at_least_one)),
        ];
        let ty = Type::generic("Option", [Type::named("rt::FileList")]);
        ItemKind::Const("FILES".into(), ty, optional(Some(record("rt::FileList", fields)))).item()
    });
    let extensions = (!syntax.extensions.is_empty()).then(|| {
        let ty = Type::Slice(Type::named("str").borrowed_for("'static").into());
        let all = slice(syntax.extensions.iter().map(|it| text(it)));
        ItemKind::Const("EXTENSIONS".into(), ty.borrowed_for("'static"), all).item()
    });
    list.into_iter().chain(extensions)
}

/// `parse_files`
pub fn entries(cx: &Context<'_>, taken: &mut Namespace) -> Vec<Item> {
    if cx.syntax.file.is_none() {
        return Vec::new();
    }
    let sources = Type::Slice(Type::named("::agc_runtime::Source").into()).borrowed();
    let store = cx
        .own("rt::parse_files")
        .with_types([cx.own_type("parser::Syntax", [])])
        .call([cx.own("sources"), cx.own("rt::workers!").call([cx.own("Arenas")])]);
    let error = Type::named("::agc_runtime::FilesError");
    let parse = Function::new(taken.fresh("parse_files"), [parameter(cx.own("sources"), sources)])
        .returning(cx.own_type("Result", [cx.own_type("Tree", []), error]))
        .body(cx.own("Ok").call([record(cx.names.path("Tree"), [("store", store.tried())])]));
    let doc = "Parses the files of a program, or reports the syntax errors of them all.";
    vec![parse.item().public().doc(doc).allow(lints::ENTRY)]
}

/// `tree.files()`
pub fn method(cx: &Context<'_>) -> Option<Item> {
    cx.syntax.file?;
    let function = Function::method(cx.names.method("files", cx.sources), [])
        .returning(Type::named("::agc_runtime::Files").borrowed())
        .body(name("self").field("store").method("files", []));
    Some(function.item().public().doc("The files that the spans of this tree lie in."))
}
