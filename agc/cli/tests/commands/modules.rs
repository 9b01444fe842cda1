//! Imports under a renaming, and private names, as the command shows them.

use crate::{Folder, outcome};
use pretty_assertions::assert_eq;

const TOP: &str = "start Top;\nimport \"pair.ag\" with Key = Name;\nTop = Pair;\nName = \"n\";\n";

#[test]
fn an_error_of_rustc_shows_the_module_the_import_and_the_new_names() {
    let pair = "sort Key;\nsyn first: Option<KeyId> on Pair;\nPair = Key { self.first = key; }\n";
    let folder = Folder::with(&[("top.ag", TOP), ("pair.ag", pair)]);
    let result = folder.agc(&["check", "top.ag", "--types"]);
    let places = ["error[E0308]: mismatched types", "--> pair.ag:3:27", "::: top.ag:2:1"];
    assert_eq!(result.brief(), (1, "", places.into()));
    assert!(
        result.stderr.contains("expected `Option<NameId>`, found `NameId`"),
        "{}",
        result.stderr
    );
}

#[test]
fn what_is_private_is_not_offered() {
    let grammar = "syn shown: u8 on Top;\nprivate syn hidden: u8 on Top;\n\
        Top = \"t\" { self.hidden = 2; self.shown = self.hidden + 1; }\nprivate rules same { Top => self; }\n";
    let folder = Folder::with(&[("top.ag", grammar)]);
    let run = |more: &[&str]| folder.agc(&[&["run", "top.ag", "--text", "t"], more].concat());
    assert_eq!(run(&[]), outcome(0, "shown = 3\n", ""));
    for (option, name) in [("--get", "hidden"), ("--rewrite", "same")] {
        let refused = run(&[option, name]);
        assert_eq!((refused.status, &*refused.stdout), (2, ""));
        assert!(refused.stderr.contains(&format!("`{name}`")), "{}", refused.stderr);
    }
}
