//! Which grammars get the combinators, and that those compile whatever their names.

mod rustc;

use agc_compiler::Compiler;

const SUM: &str = r#"Sum = terms:Term*; Term = "1";"#;
const REQUEST: &str = "use agc_runtime::combinators;";

fn module(grammar: &str) -> String {
    let compiled = Compiler::new().generate_from("grammar.ag", grammar);
    compiled.module().unwrap_or_else(|| panic!("{grammar} has errors")).rust().to_owned()
}

fn assert_compile(modules: &[String]) {
    let errors = rustc::check(&Vec::from_iter(modules.iter().map(String::as_str)));
    let errors = Vec::from_iter(errors.iter().flatten().map(|it| &*it.rendered));
    assert!(errors.is_empty(), "{}", errors.join("\n"));
}

#[test]
fn any_import_of_the_combinators_asks_for_them() {
    let requests = [
        REQUEST,
        "use ::agc_runtime::{Span, combinators};",
        "use agc_runtime::combinators::{self, Then};",
        "use agc_runtime::combinators::Switch;",
        "use agc_runtime::combinators::*;",
        "use agc_runtime::combinators as algebras;",
        "rust { mod combinators { use agc_runtime::combinators; } }",
    ];
    let user = "pub fn pair<'t, A: Algebra<'t>>(a: A, b: A) -> impl Algebra<'t> { (a, b) }";
    assert_compile(&requests.map(|it| module(&format!("{it} {SUM}")) + user));
}

#[test]
fn other_grammars_pay_nothing() {
    for rust in [
        "",
        "rust { mod combinators { pub struct Then; } use self::combinators::Then; }",
        "rust { /* use agc_runtime::combinators; */ }",
        r#"rust { const A: &str = "use agc_runtime::combinators;"; }"#,
    ] {
        let module = module(&format!("{rust} {SUM}"));
        assert!(
            !["Dependent", "Chooser", "__enter"].iter().any(|it| module.contains(it)),
            "{rust}"
        );
    }
}

#[test]
fn no_name_of_the_users_is_in_their_way() {
    let clashing = r#"
        token Id = r"[a-z]+";
        rust {
            pub struct Chooser;
            pub struct Dependent;
            struct A; struct B; struct C; struct S; struct mark; struct child; struct chosen;
            fn uses(_: impl for<'t> Chooser2<'t>) {}
        }
        Context = start:Start choose:Choose span:Span value:Id own:Id context:Id;
        Start::A = "s" b_c:Span type:Span;
        Start::A_B = "b" c:Span;
        Choose = "c" Switch?;
        Switch = "w" steps:Then*;
        Then = "t";
        Span = "p";"#;
    let grammars = [
        clashing,
        r#"Only = "1";"#,
        "abstract Top = below:Top?;",
        include_str!("evaluation/grammars/names.ag"),
        include_str!("evaluation/grammars/shadows.ag"),
    ];
    assert_compile(&grammars.map(|it| module(&format!("{it} {REQUEST}"))));
}
