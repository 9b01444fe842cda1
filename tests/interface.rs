//! A generated module and a runtime that do not belong together.

mod rustc;

use agc_compiler::Compiler;
use quote::ToTokens;
use std::fs;
use std::path::Path;
use syn::{ImplItem, Item, TraitItem, Visibility};

/// The version of the interface, and the fingerprint of its declarations.
const INTERFACE: (u32, u64) = (2, 0x2b8ac7f96cb7a6c4);

/// The runtime's folders that generated code reaches into.
const FOLDERS: [&str; 8] =
    ["evaluate", "fold", "macros", "parse", "print", "rewrite", "template", "tree"];

/// In the manner of the first interface, with uses that no runtime serves.
const UNVERSIONED: &str = "use ::agc_runtime::internal as rt;
pub struct Tree { store: rt::Gone<Arenas> }
rt::node_id! { SumId, Arenas }
rt::node_id! { TermId, Arenas }
const SHAPE: &rt::Shape = &rt::shape! { another form };
rt::carriers! { another form }
mod parser { use ::agc_runtime::internal::{self as rt, Gone::*}; }";

fn module() -> String {
    let compiled = Compiler::new().generate_from("sum.ag", r#"Sum = terms:Term*; Term = "1";"#);
    compiled.module().unwrap().rust().to_owned()
}

fn requirement(version: u32) -> String {
    format!("generated! {{ interface {version};")
}

#[test]
fn a_module_for_another_interface_gets_one_error() {
    let (current, version) = (module(), INTERFACE.0);
    let needing = |other| {
        let module = current.replace(&requirement(version), &requirement(other));
        module.replace("rt::Engine", "rt::Gone").replace("rt::nodes!", "rt::gone!")
    };
    let errors =
        rustc::check(&[&current, UNVERSIONED, &needing(version - 1), &needing(version + 1)]);
    let texts = |index: usize| errors[index].iter().map(|it| &*it.rendered).collect::<Vec<_>>();
    assert_eq!(texts(0), [""; 0]);
    for index in 1..=3 {
        let [error] = texts(index)[..] else { panic!("{}", texts(index).join("\n")) };
        assert!(error.lines().next().unwrap().contains("Run `agc gen` again"), "{error}");
        let line = if index == 1 { 3 } else { 4 };
        assert!(error.contains(&format!("--> module{index}.rs:{line}:1")), "{error}");
    }
}

#[test]
fn the_interface_changes_only_with_its_version() {
    assert!(module().contains(&requirement(INTERFACE.0)), "record the new version here");
    let mut all = Vec::new();
    FOLDERS.iter().for_each(|it| gather(&Path::new("../agc/runtime/src").join(it), &mut all));
    all.sort();
    // FNV-1a, which is the same in every version of Rust.
    let mix = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let fingerprint = all.concat().bytes().fold(0xcbf2_9ce4_8422_2325, mix);
    assert!(
        fingerprint == INTERFACE.1,
        "The runtime's public declarations have changed. If generated code uses what changed, and \
         version {} is released, raise it in the runtime's lib.rs, in lower/mod.rs and here. \
         Then record the fingerprint {fingerprint:#x}.",
        INTERFACE.0
    );
}

fn gather(path: &Path, all: &mut Vec<String>) {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().for_each(|it| gather(&it.unwrap().path(), all));
    }
    let text = fs::read_to_string(path).unwrap();
    let code: Vec<_> = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    all.extend(syn::parse_file(&code.join("\n")).unwrap().items.iter().flat_map(declarations));
}

/// What another crate can see of an item, without the bodies of functions.
fn declarations(item: &Item) -> Vec<String> {
    let is_public = |visibility: &Visibility| matches!(visibility, Visibility::Public(_));
    let text = |it: &dyn ToTokens| it.to_token_stream().to_string();
    match item {
        Item::Fn(it) if is_public(&it.vis) => vec![text(&it.sig)],
        Item::Struct(it) if is_public(&it.vis) => {
            let fields = it.fields.iter().filter(|field| is_public(&field.vis));
            fields.map(|field| text(field)).chain([text(&it.ident) + &text(&it.generics)]).collect()
        }
        Item::Trait(it) if is_public(&it.vis) => (it.items.iter())
            .map(|member| match member {
                TraitItem::Fn(method) => text(&method.sig),
                other => text(other),
            })
            .collect(),
        Item::Impl(it) => (it.items.iter())
            .filter_map(|member| match member {
                ImplItem::Fn(method) if is_public(&method.vis) => Some(text(&method.sig)),
                _ => None,
            })
            .collect(),
        Item::Macro(_) => vec![text(item)],
        Item::Const(syn::ItemConst { vis, .. })
        | Item::Enum(syn::ItemEnum { vis, .. })
        | Item::Type(syn::ItemType { vis, .. })
        | Item::Use(syn::ItemUse { vis, .. })
            if is_public(vis) =>
        {
            vec![text(item)]
        }
        _ => Vec::new(),
    }
}
