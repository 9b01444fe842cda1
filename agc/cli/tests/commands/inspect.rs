//! `agc explain` and `agc graph`. `AGC_BLESS=1` rewrites the files that they are compared with.

use crate::{Folder, Outcome, outcome};
use pretty_assertions::assert_eq;
use std::fs;
use std::path::Path;

const BNL: &str = include_str!("../../../../grammars/bnl.ag");

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("bnl.ag", BNL);
    folder.write("words.ag", include_str!("inspect/words.ag"));
    folder.write("remote.ag", include_str!("inspect/remote.ag"));
    folder.write("circular.ag", include_str!("inspect/circular.ag"));
    folder
}

fn compare(path: &str, text: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    if std::env::var_os("AGC_BLESS").is_some() {
        fs::write(&path, text).unwrap();
    }
    assert_eq!(fs::read_to_string(&path).unwrap(), text, "in {}", path.display());
}

#[test]
fn explanations_and_pictures_have_their_full_text() {
    let folder = folder();
    for (file, status, arguments) in [
        ("bnl.txt", 0, &["explain", "bnl.ag"][..]),
        ("words.txt", 0, &["explain", "words.ag"]),
        ("words-seen.txt", 0, &["explain", "words.ag", "seen"]),
        ("words-demand.txt", 0, &["explain", "words.ag", "Either", "--evaluator=demand"]),
        ("circular.txt", 1, &["explain", "circular.ag"]),
        ("remote.txt", 0, &["explain", "remote.ag"]),
        ("remote.dot", 0, &["graph", "remote.ag", "Part", "--format=dot"]),
        ("words.svg", 0, &["graph", "words.ag"]),
        ("circular.svg", 1, &["graph", "circular.ag"]),
        ("circular.dot", 1, &["graph", "circular.ag", "--format=dot"]),
    ] {
        let found = folder.agc(arguments);
        assert_eq!(found.status, status, "{}", found.stderr);
        assert_eq!(found.stderr.starts_with("error: `cell.width` depends on itself"), status == 1);
        compare(&format!("tests/commands/inspect/{file}"), &found.stdout);
    }
}

#[test]
fn the_manual_shows_what_the_commands_give() {
    let folder = folder();
    compare("../../docs/bits.svg", &folder.agc(&["graph", "bnl.ag", "Bits::Many"]).stdout);
    let page = include_str!("../../../../docs/inspecting.md");
    let (_, shown) = page.split_once("$ agc explain grammars/bnl.ag Number\n").unwrap();
    let shown = shown.split("```").next().unwrap();
    assert_eq!(folder.agc(&["explain", "bnl.ag", "Number"]), outcome(0, shown, ""));
}

#[test]
fn the_class_has_its_textbook_name() {
    let folder = folder();
    let tangled = "inh a: u8 on X; inh b: u8 on X; syn c: u8 on X; syn d: u8 on X;
        S = X { x.a = x.d; x.b = x.c; }
        X::P = \"p\" { self.c = self.a; self.d = 0; }
        X::Q = \"q\" { self.c = 0; self.d = self.b; }";
    for (grammar, class) in [
        ("syn n: u8 on S; S = \"s\" { self.n = 1; }", "  S-attributed:"),
        ("inh n: u8 on X; S = a:X b:X { a.n = 1; b.n = a.n; } X = \"x\";", "  L-attributed:"),
        (
            "token N: u8 = \"[0-9]\"; inh v: u8 on X; S = X N { x.v = n; } X = \"x\";",
            "  Not L-attributed: in S, x.v needs n.",
        ),
        (tangled, "  Non-circular, but not strongly:"),
        (tangled, "  X.a  its order depends on the tree;"),
    ] {
        folder.write("class.ag", grammar);
        let found = folder.agc(&["explain", "class.ag"]);
        assert!(found.stdout.lines().any(|line| line.starts_with(class)), "{found:?}");
    }
}

#[test]
fn a_grammar_with_a_conflict_or_a_missing_equation_is_drawn() {
    let folder = folder();
    let sums = "syn n: u8 on E; E::One = \"1\" { self.n = 1; } E::Add = a:E \"+\" b:E";
    folder.write("conflict.ag", format!("{sums} {{ self.n = a.n + b.n; }}"));
    folder.write("missing.ag", format!("{sums}; precedence E {{ left Add; }}"));
    let Outcome { status, stdout, .. } = folder.agc(&["graph", "conflict.ag", "Add"]);
    assert_eq!((status, stdout.matches("<title>self.n = a.n + b.n</title>").count()), (1, 2));
    assert_eq!(stdout.matches(">visit 1<").count(), 3);
    let Outcome { status, stdout, .. } = folder.agc(&["graph", "missing.ag", "Add"]);
    assert_eq!((status, stdout.matches(">n</text>").count()), (1, 3));
}

#[test]
fn an_unknown_name_is_misuse() {
    let folder = folder();
    let error = "error: the grammar has no sort, production or attribute `vall`\n |\n \
                 = help: did you mean `val`?\n";
    assert_eq!(folder.agc(&["explain", "bnl.ag", "vall"]), outcome(2, "", error));
    let error = "error: the grammar has no production or sort `Line`\n |\n \
                 = help: it has `Item::Either`, `Item::Word`, `Text`\n";
    assert_eq!(folder.agc(&["graph", "words.ag", "Line"]), outcome(2, "", error));
}

#[test]
fn a_picture_replaces_only_what_agc_wrote() {
    let folder = folder();
    for _ in 0..2 {
        assert_eq!(
            folder.agc(&["graph", "bnl.ag", "-o", "a/b.gv"]),
            outcome(0, "", "Wrote a/b.gv\n")
        );
    }
    assert!(folder.read("a/b.gv").contains("digraph dependencies {"));
    let refused = folder.agc(&["graph", "bnl.ag", "-o", "bnl.ag"]);
    assert!(refused.stderr.starts_with("error: will not overwrite `bnl.ag`"), "{refused:?}");
    assert_eq!((refused.status, folder.read("bnl.ag").as_str()), (1, BNL));
}

#[test]
fn functions_and_the_equations_that_declarations_supply_are_explained() {
    let folder = Folder::new();
    folder.write("visited.ag", include_str!("../../../../tests/evaluation/grammars/visited.ag"));
    let found = folder.agc(&["explain", "visited.ag"]);
    assert!(found.stdout.contains("On demand\n  none\n"), "{}", found.stdout);
    compare("tests/commands/inspect/visited.txt", &found.stdout);
}
