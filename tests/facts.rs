//! `define!`, `refer!`, `describe!` and `suggest!`, as the compiler sees them.

#[path = "rustc.rs"]
mod rustc;

use agc_compiler::{Compiler, Evaluator, Format};
use std::fs;
use std::path::Path;

const NAMES: &str = r#"
import "agc:whitespace";
import "agc:identifier";
use agc_runtime::Env;

Program = decls:Decl* "in" Exp { exp.env = Env::new().with_all(decls.name.iter().copied().zip(decls)); }
Decl = name:Id "=" Exp { exp.env = Env::new(); }
Exp::Var = name:Id;
Exp::Pair = "(" left:Exp right:Exp ")";

inh env: Env<&'t str, DeclId> on Exp by copy;
syn size: usize on Program, Decl, Exp by fold(1, |a, b| a + b);
"#;

/// The module of a grammar that agc has nothing to say about.
#[track_caller]
fn module(compiler: &Compiler, path: impl AsRef<Path>, text: &str) -> String {
    let compiled = compiler.generate_from(path, text);
    assert_eq!(String::from_iter(compiled.reports().map(|it| it.render(Format::Plain))), "");
    compiled.module().unwrap().rust().to_owned()
}

/// That of [`NAMES`] and `more`, with all of its Rust.
#[track_caller]
fn whole(more: &str) -> String {
    module(&Compiler::new().with_all_rust(), "names.ag", &[NAMES, more].concat())
}

#[test]
fn the_languages_have_the_same_modules_without_their_statements() {
    for language in ["pico", "fsml", "modules", "oberon0", "chocopy"] {
        let path = format!("../grammars/{language}.ag");
        let with = fs::read_to_string(&path).unwrap();
        let without = with.replace(&format!("import \"{language}/editor.ag\";"), "");
        let compiler = Compiler::new();
        assert!(
            with != without
                && module(&compiler, &path, &with) == module(&compiler, &path, &without),
            "{path}"
        );
    }
}

#[test]
fn remote_reads_quotations_and_functions_in_statements_leave_no_trace() {
    let statements = r#"
        Decl { define!(name, Constant); describe!(self, "{}", attrs.print(tree!(Exp, "($exp $exp)"))); }
        Exp::Var { if let Some(it) = self.env.get(name) { describe!(name, "{}", weight(it) + attrs.size(it)); } }
        fn weight(it: DeclId) -> usize { twice(*attrs.size(*attrs.exp(it))) }
        fn twice(it: usize) -> usize { 2 * it }
    "#;
    let plain = Compiler::new();
    for compiler in [plain.clone().evaluator(Evaluator::Demand), plain.clone().with_runner(), plain]
    {
        let [with, without] =
            [statements, ""].map(|it| module(&compiler, "names.ag", &[NAMES, it].concat()));
        // A generated variable avoids each word of the grammar.
        assert!(with.replace("attrs2", "attrs").replace("tree2", "tree") == without);
    }
    assert!(whole(statements).contains("fn weight"));
}

#[test]
fn a_fact_on_demand_does_not_make_a_suggestion_keep_its_environments() {
    let rust = whole(
        r#"Exp::Var { suggest!(name, self.env.names()); }
        Decl { describe!(name, "{}", attrs.size(exp)); }"#,
    );
    assert!(rust.contains(".suggest(") && !rust.contains("Pool<Env"));
}

#[test]
fn rustc_accepts_what_is_right_and_names_what_is_wrong() {
    let mixed = r#"Exp::Var { match self.env.get(name) { Some(it) => refer!(name, it), None => error!(name, "no") } }"#;
    let sound = [
        module(&Compiler::new(), "names.ag", &[NAMES, mixed].concat()),
        module(
            &Compiler::new(),
            "names.ag",
            &[NAMES, r#"fn one() -> u8 { 1 } rust { pub const ONE: fn() -> u8 = one; } Decl { describe!(name, "{}", one()); }"#].concat(),
        ),
        whole(mixed),
        whole(
            r#"
            rust { macro_rules! define { ($a:expr, $b:ident) => { $a.len() }; } }
            use std::format as describe;
            syn text: String on Decl;
            Decl { self.text = describe!("{}", define!(name, Anything)); refer!(name, self); }
            Exp::Var { if define!(name, Variable) > 1 { error!(name, "long"); } }
            Exp::Pair { { macro_rules! suggest { ($a:expr, $b:expr) => { $a == $b }; } if suggest!(1, 2) { error!(self, "no"); } } }
            "#,
        ),
        whole(
            r#"
            syn facts: usize on Program;
            Program { self.facts = 1; define!(decls.name, Key); describe!(decls, "{}", self.facts); }
            Exp::Pair { describe!(left.span, "a"); suggest!(right, ["a", "b"]); describe!(self, "{a}", a = left.size); }
            "#,
        ),
    ];
    let wrong = [
        ("Exp::Var { refer!(name, self.size); }", "a name cannot refer to a `usize`"),
        ("Exp::Var { define!(self.size, Variable); }", "a `usize` is not a name in the input"),
        ("Exp::Var { suggest!(name, self.size); }", "`usize` is not an iterator"),
    ];
    let modules: Vec<_> = sound.iter().cloned().chain(wrong.map(|it| whole(it.0))).collect();
    let errors = rustc::check(&modules.iter().map(String::as_str).collect::<Vec<_>>());
    let mut errors = errors.iter().map(|all| String::from_iter(all.iter().map(|it| &*it.rendered)));
    errors.by_ref().take(sound.len()).for_each(|it| assert_eq!(it, ""));
    errors
        .zip(wrong)
        .for_each(|(found, (_, expected))| assert!(found.contains(expected), "{found}"));
}

#[test]
fn a_kind_is_no_name_of_the_grammar() {
    let folder = tempfile::tempdir().unwrap();
    let part = r#"
        import "agc:identifier";
        private Class = "class";
        syn own: Option<VariableId> on Variable;
        Variable = Class name:Id { self.own = Some(self); define!(name, Variable); refer!(name, self.own); }
        Variable { define!(name, Class); }
    "#;
    fs::write(folder.path().join("part.ag"), part).unwrap();
    let root = r#"
        import "part.ag" with Variable = Left, own = mine;
        import "part.ag" with Variable = Right;
        start Pair;
        Pair = Left "," Right { define!(left.name, Class); }
    "#;
    let rust = module(&Compiler::new().with_editor(), folder.path().join("root.ag"), root);
    let count = |kind: &str| rust.matches(&format!("SymbolKind::{kind}")).count();
    assert_eq!((count("Variable"), count("Class")), (2, 3));
}
