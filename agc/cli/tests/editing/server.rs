//! The server for `.ag` files, through the protocol.

use crate::{Folder, agc, repository};
use agc_lsp_client::{Client, Value, apply, json, slice, uri};
use pretty_assertions::assert_eq;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// An editor on a folder. It saves nothing.
struct Session {
    client: Client,
    root: PathBuf,
    open: Vec<String>,
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

impl Session {
    fn on(root: &Path) -> Self {
        Self {
            client: Client::start(agc(root).arg("lsp"), root),
            root: root.to_owned(),
            open: Vec::new(),
        }
    }

    fn on_grammars() -> Self {
        Self::on(&repository().join("grammars"))
    }

    fn uri(&self, name: &str) -> String {
        uri(&self.root.join(name))
    }

    fn name(&self, uri: &str) -> String {
        uri.strip_prefix(&self.uri("")).unwrap().to_owned()
    }

    fn text(&self, name: &str) -> String {
        match self.open.iter().any(|it| it == name) {
            true => self.client.text(&self.uri(name)).to_owned(),
            false => fs::read_to_string(self.root.join(name)).unwrap(),
        }
    }

    fn open(&mut self, name: &str) -> String {
        if !self.open.iter().any(|it| it == name) {
            self.client.open(&self.uri(name), &self.text(name));
            self.open.push(name.to_owned());
        }
        self.uri(name)
    }

    fn replace(&mut self, name: &str, old: &str, new: &str) {
        let uri = self.open(name);
        self.client.replace(&uri, old, new);
    }

    /// The text at each diagnostic, and the first line of its message.
    fn problems(&mut self, name: &str) -> Vec<String> {
        let (all, text) = (self.client.diagnostics(&self.uri(name)), self.text(name));
        let line = |it: &Value| it["message"].as_str().unwrap().lines().next().unwrap().to_owned();
        all.iter().map(|it| format!("{}: {}", slice(&text, &it["range"]), line(it))).collect()
    }

    fn try_ask(
        &mut self,
        method: &str,
        name: &str,
        context: &str,
        more: Value,
    ) -> Result<Value, String> {
        let uri = self.open(name);
        let mut params = self.client.at(&uri, context);
        params.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        self.client.try_request(&format!("textDocument/{method}"), params).map_err(|it| it.1)
    }

    fn ask(&mut self, method: &str, name: &str, context: &str) -> Value {
        let more = json!({ "context": { "includeDeclaration": true, "diagnostics": [] } });
        self.try_ask(method, name, context, more).unwrap()
    }

    /// Each as its file, its line and its text.
    fn places(&mut self, method: &str, name: &str, context: &str) -> Vec<String> {
        let found = self.ask(method, name, context);
        let place = |it: &Value| {
            let (name, range) = (self.name(it["uri"].as_str().unwrap()), &it["range"]);
            format!(
                "{name}:{} {}",
                range["start"]["line"].as_u64().unwrap() + 1,
                slice(&self.text(&name), range)
            )
        };
        items(&found).map(place).collect()
    }

    fn completions(&mut self, name: &str, context: &str) -> Vec<String> {
        let found = self.ask("completion", name, context);
        let mut all: Vec<_> = items(found.get("items").unwrap_or(&found))
            .map(|it| it["label"].as_str().unwrap().to_owned())
            .collect();
        all.sort();
        all
    }

    fn hover(&mut self, name: &str, context: &str) -> String {
        self.ask("hover", name, context)["contents"]["value"].as_str().unwrap().to_owned()
    }

    /// The new text of each file that an edit changes.
    fn edited(&self, edit: &Value) -> BTreeMap<String, String> {
        let changes = edit["changes"].as_object().unwrap().iter();
        changes
            .map(|(uri, edits)| (self.name(uri), apply(&self.text(&self.name(uri)), edits)))
            .collect()
    }

    /// The lines that a renaming changes, as they become.
    fn rename(&mut self, name: &str, context: &str, new: &str) -> Result<Vec<String>, String> {
        let edit = self.try_ask("rename", name, context, json!({ "newName": new }))?;
        let mut all = Vec::new();
        for (name, new) in self.edited(&edit) {
            let old = self.text(&name);
            all.extend(
                old.lines()
                    .zip(new.lines())
                    .filter(|it| it.0 != it.1)
                    .map(|it| it.1.trim().to_owned()),
            );
        }
        Ok(all)
    }

    /// Takes the first fix on offer, and gives the file that it changes, as that becomes.
    fn fix(&mut self, name: &str, context: &str) -> (String, String) {
        let actions = self.ask("codeAction", name, context);
        let (name, new) = self.edited(&actions[0]["edit"]).pop_first().unwrap();
        self.replace(&name, &self.text(&name), &new);
        (name, new)
    }
}

const ROOT: &str = "import \"parts/types.ag\";\nimport \"parts/show.ag\";\n";

const SYNTAX: &str = r#"import "agc:whitespace";
import "agc:integer";
regex letter = r"[a-z]";
token Id = r"(?&letter)+";

Program = items:Exp ** ";";
/// A sum.
Exp::Add = left:Exp "+" right:Exp;
Exp::Sub = left:Exp "-" right:Exp;
Exp::Neg = "!" Exp;
Exp::Int = Int;
Exp::Var = name:Id;
precedence Exp { right Neg; left Add, Sub; }
"#;

const TYPES: &str = r#"import "syntax.ag";

/// How many leaves it has.
syn size: usize on Exp;
chain number: u32 on Exp;
collect names: Vec<String> on Program;

Program { items.number_in = 0; }
Exp::Add | Exp::Sub {
    let both: usize = left.size + right.size;
    self.size = twice(both) + [1].map(|left| left)[0];
}
Exp::Neg { self.size = exp.size; }
Exp::Int { self.size = 1; self.number_out = self.number_in + 1; }
Exp::Var { self.size = 1; names += format!("é{name} {name:>3}"); if name == "x" { error!(name, "no"); } }

fn twice(n: usize) -> usize { 2 * n }
fn first(exp: ExpId) -> Option<usize> {
    let ExpView::Add { left, .. } = attrs.view(exp) else { return None };
    Some(attrs.size(left))
}
"#;

const SHOW: &str = r#"import "types.ag";

rules swap on Exp {
    Exp::Add => "$right + $left";
    Exp::Sub => attrs.make(ExpView::Add { left, right });
    "!$x:Exp" => tree!(Exp, "$x");
}
rewrite all_swapped = bottom_up(try(swap));
printer text { Exp::Add = file "add.tera"; Exp::Neg = "{{ exp }}:{{ self.size }}"; }
"#;

fn sums() -> (Folder, Session) {
    let folder = Folder::with(&[
        ("sums.ag", ROOT),
        ("parts/syntax.ag", SYNTAX),
        ("parts/types.ag", TYPES),
        ("parts/show.ag", SHOW),
        ("parts/add.tera", "{{ left }} plus {{ right }} is {{ left.size }}\n"),
    ]);
    let session = Session::on(&folder.root);
    (folder, session)
}

const NONE: [&str; 0] = [];

#[test]
fn a_fragment_is_checked_as_a_part_of_its_grammar() {
    let (mut session, file) = (Session::on_grammars(), "pico/check.ag");
    session.replace(file, "syn ty", "syn tye");
    session.replace(file, "syn tye", "syn ty");
    session.replace(file, "cond.ty", "cond.tye");
    assert_eq!(session.problems(file), ["tye: `Exp` has no attribute `tye`"]);
    session.replace(file, "cond.tye", "cond.ty");
    assert_eq!(session.problems(file), NONE);

    // Alone, its sorts would have no productions.
    session.replace("table.ag", "sort Key,", "sort  Key,");
    session.replace("table.ag", "Key ~", "Kye ~");
    assert!(session.problems("table.ag")[0].starts_with("Kye: there is no sort or token"));
    session.replace("table.ag", "Kye ~", "Key ~");
    assert_eq!(session.problems("table.ag"), NONE);
    session.client.finish();
}

#[test]
fn the_root_is_found_without_a_folder_and_reads_unsaved_buffers() {
    let (folder, _) = sums();
    let mut client = Client::spawn(agc(&folder.root).arg("lsp"));
    client.initialize(json!({ "capabilities": {} }));
    let mut session = Session { client, root: folder.root.clone(), open: Vec::new() };
    session.replace("parts/syntax.ag", "Add = left", "Add = one");
    assert_eq!(session.problems("parts/types.ag").len(), 1);
    session.client.close(&session.uri("parts/syntax.ag"));
    session.open("parts/show.ag");
    assert_eq!(session.problems("parts/types.ag"), NONE);
}

#[test]
fn it_goes_on_after_a_syntax_error() {
    let slips = [
        ("Exp::Neg { self.size = exp.size; }", "Exp::Neg { self.size = (exp.size; }"),
        ("Exp::Neg { self.size = exp.size; }", "Exp::Neg { self.size = exp.size;"),
        ("Exp::Neg { self.size = exp.size; }", "Exp::Neg { self.size = \"exp.size; }"),
        ("Exp::Neg { self.size = exp.size; }", "Exp::Neg { self.size exp.size; }"),
        ("on Program;", "on Program"),
        ("chain number: u32", "chain number u32"),
    ];
    let ((_folder, mut session), file) = (sums(), "parts/types.ag");
    session.replace(file, "right.size", "right.weight");
    for (sound, slip) in slips {
        session.replace(file, sound, slip);
        let problems = session.problems(file);
        assert_eq!(problems.len(), 2, "{slip}: {problems:?}");
        assert!(
            problems.contains(&"weight: `Exp` has no attribute `weight`".to_owned()),
            "{problems:?}"
        );
        assert_eq!(session.places("definition", file, "left.si|ze"), ["parts/types.ag:4 size"]);
        assert_eq!(session.places("definition", file, "|right.weight").len(), 2);
        assert_eq!(
            session.places("definition", file, "attrs.|size(left)"),
            ["parts/types.ag:4 size"]
        );
        let refusal = session.rename(file, "syn |size", "count").unwrap_err();
        assert_eq!(refusal, "`sums.ag` has syntax errors, which may hide a use; mend them first");
        session.replace(file, slip, sound);
    }
}

#[test]
fn definitions_are_found_across_files_and_inside_rust() {
    let (_folder, mut session) = sums();
    let cases: [(&str, &str, &[&str]); 16] = [
        ("types", "on |Exp", &["syntax.ag:8 Exp"]),
        ("types", "Exp::N|eg", &["syntax.ag:10 Neg"]),
        ("types", "|left.size", &["syntax.ag:8 left", "syntax.ag:9 left"]),
        ("types", "= |exp.size", &["syntax.ag:10 Exp"]),
        ("types", "twice(|both)", &["types.ag:10 both"]),
        ("types", "= twi|ce(", &["types.ag:17 twice"]),
        ("types", "self.number_ou|t", &["types.ag:5 number"]),
        ("types", "é{na|me}", &["syntax.ag:12 name"]),
        ("types", "|names +=", &["types.ag:6 names"]),
        ("types", "exp: Exp|Id", &["syntax.ag:8 Exp"]),
        ("types", "import \"syn|tax", &["syntax.ag:1 "]),
        ("types", " lef|t)[0]", &[]),
        ("show", "+ $le|ft", &["syntax.ag:8 left"]),
        ("show", "try(|swap)", &["show.ag:3 swap"]),
        ("syntax", "(?&le|tter)", &["syntax.ag:3 letter"]),
        ("syntax", "= |Int;", &["syntax.ag:2 \"agc:integer\""]),
    ];
    for (file, context, expected) in cases {
        let expected: Vec<_> = expected.iter().map(|it| format!("parts/{it}")).collect();
        assert_eq!(
            session.places("definition", &format!("parts/{file}.ag"), context),
            expected,
            "{context}"
        );
    }
    assert_eq!(
        session.places("references", "parts/syntax.ag", "Exp::|Add"),
        [
            "show.ag:4",
            "show.ag:5",
            "show.ag:9",
            "syntax.ag:8",
            "syntax.ag:13",
            "types.ag:9",
            "types.ag:19"
        ]
        .map(|it| format!("parts/{it} Add"))
    );
}

#[test]
fn a_renaming_import_leads_to_the_module_and_keeps_the_two_names_apart() {
    let mut session = Session::on_grammars();
    assert_eq!(
        session.places("definition", "variables.ag", "\"types\" |Types"),
        ["table.ag:5 Table"]
    );
    assert!(
        session
            .places("references", "variables.ag", "\"types\" |Types")
            .contains(&"table.ag:5 Table".into())
    );
    let outer = session.rename("variables.ag", "\"types\" |Types", "Kinds").unwrap();
    assert_eq!(outer.len(), 3, "{outer:?}");
    assert_eq!(outer[0], "import \"table.ag\" with Key = Name, Value = Type, Table = Kinds;");
    let inner = session.rename("table.ag", "sort |Key", "Index").unwrap();
    assert_eq!(inner[..2], ["sort Index, Value;", "private Entry = Index ~ \":\" Value;"]);
    assert_eq!(inner.last().unwrap(), "import \"table.ag\" with Index = Name, Table = Values;");
}

#[test]
fn a_renaming_reaches_every_spelling() {
    let (_folder, mut session) = sums();
    let mut rename = |file: &str, context, new| {
        session.rename(&format!("parts/{file}.ag"), context, new).unwrap()
    };
    assert_eq!(
        rename("syntax", "Add = |left", "one"),
        [
            "{{ one }} plus {{ right }} is {{ one.size }}",
            "Exp::Add => \"$right + $one\";",
            "Exp::Sub => attrs.make(ExpView::Add { one, right });",
            "Exp::Add = one:Exp \"+\" right:Exp;",
            "Exp::Sub = one:Exp \"-\" right:Exp;",
            "let both: usize = one.size + right.size;",
            "let ExpView::Add { one: left, .. } = attrs.view(exp) else { return None };",
        ]
    );
    assert_eq!(
        rename("types", "= |exp.size", "inner"),
        [
            r#"printer text { Exp::Add = file "add.tera"; Exp::Neg = "{{ inner }}:{{ self.size }}"; }"#,
            "Exp::Neg = \"!\" inner:Exp;",
            "Exp::Neg { self.size = inner.size; }",
        ]
    );
    assert_eq!(
        rename("types", "items.|number_in", "index"),
        [
            "chain index: u32 on Exp;",
            "Program { items.index_in = 0; }",
            "Exp::Int { self.size = 1; self.index_out = self.index_in + 1; }",
        ]
    );
    assert_eq!(
        rename("types", "if |name", "id")[1],
        r#"Exp::Var { self.size = 1; names += format!("é{id} {id:>3}"); if id == "x" { error!(id, "no"); } }"#
    );
    let lines = rename("types", "on |Exp", "Term");
    for line in [
        "Term::Neg = \"!\" exp:Term;",
        "\"!$x:Term\" => tree!(Term, \"$x\");",
        "fn first(exp: TermId) -> Option<usize> {",
    ] {
        assert!(lines.iter().any(|it| it == line), "{line} is not in {lines:#?}");
    }
    assert!(lines.iter().all(|it| !it.contains("Exp")), "{lines:#?}");
}

#[test]
fn a_renaming_reaches_the_algebras() {
    let text = "Top = body:Leaf;\nLeaf = \"x\";\nrust {
        impl Algebra<'_> for A { type Top = (); fn top(&mut self) { self.0.top() } fn leaf() { self.0.top() } }
        impl Dependent<'_, A> for B { type Top = (); fn top() {} }
        impl Chooser<'_> for C { fn top_body() {} }
    }";
    let folder = Folder::with(&[("a.ag", text)]);
    assert_eq!(
        Session::on(&folder.root).rename("a.ag", "|Top =", "NewTop").unwrap()[1..],
        [
            "impl Algebra<'_> for A { type NewTop = (); fn new_top(&mut self) { self.0.new_top() } fn leaf() { self.0.top() } }",
            "impl Dependent<'_, A> for B { type NewTop = (); fn new_top() {} }",
            "impl Chooser<'_> for C { fn new_top_body() {} }",
        ]
    );
}

#[test]
fn a_renaming_reaches_the_other_grammars_and_what_is_overridden() {
    let folder = Folder::with(&[
        ("core.ag", "syn n: u8 on A;\nA = b:B { self.n = b.n; }\nB = \"b\";\n"),
        (
            "one.ag",
            "import \"core.ag\";\nsyn n: u8 on B;\nB { self.n = 1; }\noverride A { self.n = 2; }\n",
        ),
        (
            "two/two.ag",
            "import \"../core.ag\";\nsyn n: u8 on B by fold(0, |a, b| a + b);\nA { if b.n > 0 { warning!(b, \"!\"); } }\n",
        ),
    ]);
    assert_eq!(
        Session::on(&folder.root).rename("core.ag", "|b:B", "part").unwrap(),
        ["A = part:B { self.n = part.n; }", "A { if part.n > 0 { warning!(part, \"!\"); } }"]
    );
}

#[test]
fn a_renaming_that_would_change_the_meaning_is_refused() {
    let (_folder, mut session) = sums();
    session.replace(
        "parts/types.ag",
        "= exp.size;",
        "= [1].map(|one| exp.is_empty() as usize + one)[0];",
    );
    let cases = [
        (
            "syntax",
            "Add = |left",
            "right",
            "that would add an error: two children are called `right`",
        ),
        ("types", "syn |size", "names", "`names` already means something else"),
        ("types", " |exp.is_empty", "one", "another `one` would hide it"),
        ("types", "syn |size", "match", "`match` is a keyword of Rust"),
        ("types", "syn |size", "a b", "`a b` is not a name"),
        ("types", "sy|n size", "a", "there is no name of the grammar here"),
        (
            "syntax",
            "= |Int;",
            "Number",
            "`Int` comes from a standard file; import that `with Int = …`",
        ),
    ];
    for (file, context, new, expected) in cases {
        assert_eq!(session.rename(&format!("parts/{file}.ag"), context, new), Err(expected.into()));
    }
}

#[test]
fn completion_offers_what_can_stand_there() {
    let ((_folder, mut session), file) = (sums(), "parts/types.ag");
    let of_exp = ["number_in", "number_out", "size", "span"];
    assert_eq!(session.completions(file, "left.si|ze"), of_exp);
    for (typed, context) in
        [("exp.", "{ exp.|"), ("self.size = f(exp.", "f(exp.|"), ("self.", "Neg { self.|")]
    {
        let (old, new) = ("Neg { self.size = exp.size; }", format!("Neg {{ {typed} }}"));
        session.replace(file, old, &new);
        assert_eq!(session.completions(file, context), of_exp, "{typed}");
        session.replace(file, &new, old);
    }
    session.replace(file, "items.number_in", "items[i].number_in");
    assert_eq!(session.completions(file, "items[i].|"), of_exp);
    assert_eq!(session.completions(file, "Exp::|Neg"), ["Add", "Int", "Neg", "Sub", "Var"]);
    assert_eq!(
        session.completions(file, "twice(|both)"),
        ["attrs", "both", "first", "left", "names", "right", "self", "twice"]
    );
    let of_attrs = session.completions(file, "attrs.|size");
    assert!(
        ["items", "print_text", "size", "swap", "view"]
            .iter()
            .all(|&it| of_attrs.contains(&it.into()))
    );
    assert!(session.completions(file, "on |Exp").contains(&"Program".into()));
    assert_eq!(session.completions(file, "it has.|"), NONE);
}

#[test]
fn a_hover_gives_the_type_the_comment_and_the_evaluation() {
    let ((_folder, mut session), file) = (sums(), "parts/types.ag");
    let hover = session.hover(file, "left.|size");
    for part in [
        "syn size: usize on Exp",
        "How many leaves it has.",
        "`Exp.size`: by static visits; stored by pass",
    ] {
        assert!(hover.contains(part), "{hover}");
    }
    assert!(session.hover(file, "|items.number").contains("items: [ExpId]"));
    assert!(session.hover(file, "twice(|both)").contains("let both: usize\n"));
    assert!(session.hover(file, "= |twice(").contains("fn twice(n: usize) -> usize\n"));
    assert!(
        session
            .hover(file, "Exp::|Add")
            .contains("Exp::Add = left:Exp \"+\" right:Exp\n```\n\nA sum.")
    );
    session.replace(file, "syn size", "lazy syn size");
    assert!(
        session
            .hover(file, "left.|size")
            .contains("`Exp.size`: on demand, since it is lazy; cached")
    );
}

#[test]
fn the_outline_nests_equations_in_their_blocks() {
    let (_folder, mut session) = sums();
    let outline = session.ask("documentSymbol", "parts/types.ag", "|import");
    let name = |it: &Value| it["name"].as_str().unwrap().to_owned();
    let line = |it: &Value| {
        [name(it)]
            .into_iter()
            .chain(items(&it["children"]).map(name))
            .collect::<Vec<_>>()
            .join(", ")
    };
    assert_eq!(
        items(&outline).map(line).collect::<Vec<_>>(),
        [
            "size",
            "number",
            "names",
            "Program, items.number_in",
            "Exp::Add | Exp::Sub, both, self.size",
            "Exp::Neg, self.size",
            "Exp::Int, self.size, self.number_out",
            "Exp::Var, self.size",
            "twice",
            "first",
        ]
    );
}

#[test]
fn a_fix_writes_the_left_side_of_a_missing_equation() {
    let ((_folder, mut session), syntax) = (sums(), "parts/syntax.ag");
    session.replace(syntax, "Exp::Int =", "Exp::Nil = \"0x\";\nExp::Int =");
    assert_eq!(session.problems(syntax), ["Exp::Nil: `Exp::Nil` has no equation for `self.size`"]);
    let (file, text) = session.fix(syntax, "Exp::|Nil");
    assert_eq!(
        (&*file, text),
        ("parts/types.ag", format!("{TYPES}\nExp::Nil {{ self.size = todo!(); }}\n"))
    );
    assert_eq!(session.problems(syntax), NONE);

    let text = "syn f(a: u8, b: u8) -> u8 on A;\ninh i: u8 on B;\nA = B {\n    self.f(_, _) = 1 // one\n}\nB = \"b\";\n";
    let folder = Folder::with(&[("a.ag", text)]);
    let mut session = Session::on(&folder.root);
    session.open("a.ag");
    assert_eq!(session.problems("a.ag").len(), 1);
    assert!(session.fix("a.ag", "inh |i").1.contains("= 1; // one\n    b.i = todo!();\n}"));
    session.replace("a.ag", "on A;", "on A, B;");
    assert_eq!(session.problems("a.ag").len(), 1);
    assert!(session.fix("a.ag", "|B = ").1.ends_with("B = \"b\" { self.f(a, b) = todo!(); }\n"));
    assert_eq!(session.problems("a.ag"), NONE);
}

#[test]
fn a_fix_adds_the_proposed_precedence() {
    let text = "E::Add = a:E \"+\" b:E;\nE::Neg = \"-\" E;\nE::One = \"1\";\n";
    let folder = Folder::with(&[
        ("e.ag", text),
        ("s.ag", "S::If = \"if\" a:S (\"else\" b:S)?;\nS::Go = \"go\";"),
    ]);
    let mut session = Session::on(&folder.root);
    let mut mend = |file: &str, edit: Option<(&str, &str)>| {
        let uri = session.open(file);
        edit.into_iter().for_each(|(old, new)| session.replace(file, old, new));
        let range = session.client.diagnostics(&uri)[0]["range"].clone();
        let text = session.text(file);
        let fixed = session.fix(file, &format!("|{}", slice(&text, &range))).1;
        assert_eq!(session.problems(file), NONE);
        fixed
    };
    assert!(mend("e.ag", None).contains("\"-\" E;\nprecedence E { left Add; right Neg; }\n"));
    let more = ("E::One", "E::Mul = a:E \"*\" b:E;\nE::One");
    assert!(mend("e.ag", Some(more)).contains("{ left Add; right Neg; left Mul; }"));
    assert!(mend("s.ag", None).contains("precedence S { right If; }"));
}

#[test]
fn a_save_brings_the_errors_of_rustc_and_of_the_other_grammars() {
    let folder = Folder::with(&[
        ("core.ag", "syn n: u8 on A;\nA = \"a\" { self.n = 1; }\n"),
        ("one.ag", "import \"core.ag\";\n"),
        ("two.ag", "import \"core.ag\";\nA { if self.m > 0 { warning!(self, \"!\"); } }\n"),
    ]);
    let (mut session, file) = (Session::on(&folder.root), "core.ag");
    session.replace(file, "= 1;", "= \"one\";");
    folder.write(file, &session.text(file));
    session
        .client
        .notify("textDocument/didSave", json!({ "textDocument": { "uri": session.uri(file) } }));
    let found = std::iter::repeat_with(|| session.problems(file)).find(|it| !it.is_empty());
    assert_eq!(found.unwrap(), ["\"one\": mismatched types"]);
    assert_eq!(session.problems("two.ag"), ["m: `A` has no attribute `m`"]);

    session.replace(file, "syn n", "// Above it.\nsyn n");
    assert_eq!(session.problems(file), ["\"one\": mismatched types"]);
    session.replace(file, "\"one\"", "1");
    assert_eq!(session.problems(file), NONE);
}

#[test]
fn line_ends_and_a_byte_order_mark_move_nothing() {
    let text = "\u{feff}syn é: u8 on A;\r\n// 😀\r\nA = \"😀\" { self.é = 1; }\r\n";
    let folder = Folder::with(&[
        ("a.ag", text),
        ("b.ag", "import \"a.ag\";\r\nA { if self.é > 0 { error!(self, \"!\"); } }\r\n"),
    ]);
    let mut session = Session::on(&folder.root);
    session.open("a.ag");
    assert_eq!(
        session.rename("b.ag", "self.|é", "e").unwrap()[..2],
        ["\u{feff}syn e: u8 on A;", "A = \"😀\" { self.e = 1; }"]
    );
}
