//! Mistakes in a grammar's Rust are shown in the grammar.

use crate::{Folder, outcome};
use pretty_assertions::assert_eq;
use serde_json::Value;

/// The severity, line, column and message of each diagnostic of `agc check --types`.
fn check_types(grammar: &str) -> (i32, Vec<String>) {
    let folder = Folder::new();
    folder.write("g.ag", grammar);
    let result = folder.agc(&["check", "g.ag", "--types", "--message-format", "json"]);
    let summary = |line| {
        let it: Value = serde_json::from_str(line).unwrap();
        let text = |field: &str| it[field].as_str().unwrap().to_owned();
        let place = format!("{}:{}:{}", text("file"), it["line"], it["column"]);
        format!("{place}: {}: {}", text("severity"), text("message"))
    };
    (result.status, result.stderr.lines().map(summary).collect())
}

#[test]
fn a_field_of_an_id_is_led_to_attrs() {
    let folder = Folder::new();
    let grammar = "syn n: usize on S;\nW = \"w\";\nS = all:W* { self.n = all.iter().map(|it| it.n).count(); }\nstart S;";
    folder.write("g.ag", grammar);
    let stderr = folder.agc(&["check", "g.ag", "--types"]).stderr;
    assert!(
        stderr.contains(" --> g.ag:3:46\n") && stderr.contains("write `attrs.n(node)`"),
        "{stderr}"
    );
}

#[test]
fn a_wrong_read_at_a_variable_is_explained_in_the_grammars_terms() {
    let grammar = r#"syn out: u32 on Top;
syn size(n: u32) -> u32 on A;
syn depth: u32 on A, C;
Top = all:A* others:B* C? { self.out = {
    let (a, b) = (all[0], others[0]);
    a.size((1 + 2) * 3);
    a.size;
    (&a).depth;
    a.name;
    a.dept;
    b.depth;
    b.size(1);
    attrs.size(b, 1);
    attrs.depth(&b);
    others.size(1);
    c.size(1);
    a.index();
    0
}; }
A = name:Id { self.size(n) = n; self.depth = 1; }
B = "+";
C = "-" { self.depth = 2; }
token Id = "[a-z]";
"#;
    let folder = Folder::new();
    folder.write("g.ag", grammar);
    let stderr = folder.agc(&["check", "g.ag", "--types"]).stderr;
    let is_told = |line: &&str| ["error", "-->", "= "].iter().any(|it| line.starts_with(it));
    let told: Vec<_> = stderr.lines().map(str::trim).filter(is_told).collect();
    let expected = "\
error: only `self` and a child's name can stand before `.size`
--> g.ag:6:7
= help: write `attrs.size(a, (1 + 2) * 3)`
error: only `self` and a child's name can stand before `.size`
--> g.ag:7:7
= help: write `attrs.size(a, n)`
error: only `self` and a child's name can stand before `.depth`
--> g.ag:8:10
= help: write `attrs.depth(node)`
error: only `self` and a child's name can stand before `.name`
--> g.ag:9:7
= help: write `attrs.name(a)`
error: `A` has no attribute `dept`
--> g.ag:10:7
= help: did you mean `depth`?
error: `B` has no attribute `depth`
--> g.ag:11:7
error: `B` has no attribute `size`
--> g.ag:12:7
error: `B` has no attribute `size`
--> g.ag:13:5
error: `B` has no attribute `depth`
--> g.ag:14:5
error: `B` has no attribute `size`
--> g.ag:15:12
error: `C` has no attribute `size`
--> g.ag:16:7
";
    let told = told.join("\n");
    let (own, of_rustc) = told.split_once("error[E0599]").expect("`index` is left to rustc");
    assert_eq!(own, expected);
    assert!(of_rustc.contains("`use agc_runtime::NodeId;`"), "{of_rustc}");
}

#[test]
fn each_error_of_rustc_is_shown_once() {
    let grammar = r#"syn size: usize on S;
syn name: String on S;
S::A = "a";
S::B = "b";
S::A | S::B {
    self.size = "é".len() + self.name.length();
    self.name = 1.5;
}
rust {
    pub fn helper() -> u8 { missing }
}
"#;
    let expected = [
        "g.ag:6:39: error: no method named `length` found for struct `String` in the current scope",
        "g.ag:7:17: error: mismatched types",
        "g.ag:10:29: error: cannot find value `missing` in this scope",
    ];
    assert_eq!(check_types(grammar), (1, expected.map(String::from).into()));
}

#[test]
fn a_missing_clone_is_named_in_the_users_words() {
    let grammar = r#"syn name: String on Word;
syn names: Vec<String> on S;
S = Word { self.names = vec![word.name]; }
Word = "w" { self.name = String::new(); }
"#;
    let error =
        "g.ag:3:30: error: cannot move out of `word.name` which is behind a shared reference";
    assert_eq!(check_types(grammar), (1, vec![error.to_owned()]));
}

#[test]
fn a_wrong_type_is_reported_once_at_its_declaration() {
    let grammar = "syn name: Strng on S;\nS::A = \"a\";\nS::B = \"b\";\nS::_ { self.name = 1; }\n";
    let error = "g.ag:1:11: error: cannot find type `Strng` in this scope";
    assert_eq!(check_types(grammar), (1, vec![error.to_owned()]));
}

#[test]
fn a_missing_trait_is_reported_at_the_declaration_that_needs_it() {
    let grammar = r#"rust { pub struct Bare; }
token Mark: Bare = "!" => |_| Bare;
token Small: u8 = "[0-9]" => |text| text.len();
collect all: Bare on S with |_: &mut Bare, _: u8| {};
memo syn twice(of: f32) -> u8 on S;
pub syn first: Bare on S, T by fold(Bare, |first, _| first);
S = Mark Small T {
    self.twice(_) = 2;
    all += 1;
}
T = "t";
"#;
    let expected = [
        "g.ag:2:13: error: the trait bound `Bare: Clone` is not satisfied",
        "g.ag:3:30: error: mismatched types",
        "g.ag:4:14: error: the trait bound `Bare: Default` is not satisfied",
        "g.ag:5:20: error: the trait bound `f32: Eq` is not satisfied",
        "g.ag:5:20: error: the trait bound `f32: Hash` is not satisfied",
        "g.ag:6:9: error: the trait bound `Bare: Clone` is not satisfied",
    ];
    assert_eq!(check_types(grammar), (1, expected.map(String::from).into()));
}

#[test]
fn lints_see_the_users_rust_wherever_it_stands() {
    let grammar = r#"token Id = "[a-z]";
syn size: usize on S by fold(0, |a, b| { let in_fold = 1; a + b });
S::A = Id { self.size = { let Odd = 1; Odd }; }
S::B = "(" S ")";
rules bare(unread: u8) on S { "($unread_too)" => { let in_rule = 1; self }; }
rust { #[deny(unused_variables)] pub fn spare_the_build(early: u8) {} }
"#;
    let expected = [
        "g.ag:2:46: warning: unused variable: `in_fold`",
        "g.ag:3:31: warning: variable `Odd` should have a snake case name",
        "g.ag:5:56: warning: unused variable: `in_rule`",
        "g.ag:6:57: error: unused variable: `early`",
    ];
    assert_eq!(check_types(grammar), (1, expected.map(String::from).into()));
}

#[test]
fn a_warning_of_rustc_is_shown_even_if_the_grammar_is_built_already() {
    let grammar = "syn size: usize on S;\nS = \"s\" { self.size = { let spare = 1; 2 }; }\n";
    let expected = (0, vec!["g.ag:2:29: warning: unused variable: `spare`".to_owned()]);
    assert_eq!(check_types(grammar), expected);
    assert_eq!(check_types(grammar), expected);
}

#[test]
fn a_panic_names_the_equation() {
    let result = Folder::new().agc(&["run", "sums.ag", "--text=", "--set=offset=0", "--get=mean"]);
    let report = "\
error: `self.mean` in `Sheet` panicked: attempt to divide by zero
  --> sums.ag:8:9
   |
 8 |         total / parts
   |         ^ panicked here
...
23 |     self.mean = share(self.total, terms.len() as u64);
   |                 - called from here
   |
   = help: to report a problem of the input, use `error!` or `fault!`

";
    assert_eq!(result, outcome(1, "", report));
}

#[test]
fn a_panic_deep_in_a_helper_still_names_the_equation() {
    let grammar = r#"use std::hint::black_box;
rust { fn dive(n: u32) -> u32 { if n == 0 { panic!("bottom") } 1 + black_box(dive(n - 1)) } }
lazy syn depth: u32 on S;
S = "s" { self.depth = dive(500); }
"#;
    let folder = Folder::new();
    folder.write("g.ag", grammar);
    let result = folder.agc(&["run", "g.ag", "--text=s"]);
    let start = "error: `self.depth` in `S` panicked: bottom\n --> g.ag:2:";
    assert!(result.status == 1 && result.stderr.starts_with(start), "{result:?}");
}

#[test]
fn overflow_does_not_wrap() {
    let text = format!("*{}", u64::MAX);
    let result = Folder::new().agc(&["run", "sums.ag", "--text", &text, "--set=offset=0"]);
    let start = "error: `self.total` in `Term::Double` panicked: attempt to multiply with overflow\n  --> sums.ag:30:";
    assert!(result.status == 1 && result.stderr.starts_with(start), "{result:?}");
}

#[test]
fn results_warnings_and_panics_follow_each_edit() {
    let folder = Folder::new();
    // The folder's name makes these new to the cache.
    let mark = folder.path("").display().to_string();
    for more in [0, 1, 40] {
        let grammar = format!(
            "syn first: usize on S;\nsyn second: usize on S;\nS = \"s\" {{\n\
             self.first = {mark:?}.len() * 0{};\n\
             self.second = {{ let spare = 1; at(self.first) }};\n}}\n\
             rust {{ pub fn unused() {{}}\nfn at(index: usize) -> usize {{ vec![7, 8][index] }} }}",
            "\n+ 1".repeat(more)
        );
        folder.write("g.ag", grammar);
        let result =
            folder.agc(&["run", "g.ag", "--text=s", "--get=second", "--message-format=json"]);
        let summary = |line| {
            let it: Value = serde_json::from_str(line).unwrap();
            format!("{}: {}", it["line"], it["message"].as_str().unwrap())
        };
        let mut messages = vec![format!("{}: unused variable: `spare`", 5 + more)];
        let printed = ["7\n", "8\n"].get(more).copied().unwrap_or_else(|| {
            let cause = "index out of bounds: the len is 2 but the index is 40";
            messages.push(format!("48: `self.second` in `S` panicked: {cause}"));
            ""
        });
        assert_eq!(result.stderr.lines().map(summary).collect::<Vec<_>>(), messages);
        assert_eq!(result.stdout, printed);
    }
}

#[test]
fn an_error_in_a_function_is_shown_once_in_the_grammar() {
    let grammar = r#"syn n: u8 on Top, A;
Top = A { self.n = twice(a, 1); }
A = "a" { self.n = twice(self, 0); }
fn twice(a: AId, hops: u8) -> u8 { if hops == 0 { "none" } else { twice(a, 0) + attrs.n(a) } }
"#;
    assert_eq!(check_types(grammar), (1, vec!["g.ag:4:51: error: mismatched types".to_owned()]));
}
