//! The programs of the LDTA 2011 challenge, which lie beside the workspace.

use crate::{accepted, mistakes, run};
use pretty_assertions::assert_eq;
use std::fs;
use std::path::{Path, PathBuf};

/// The programs of all levels in a folder, with their texts.
fn programs(folder: &str) -> Vec<(PathBuf, String)> {
    let list = |folder: PathBuf| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus/oberon0");
    let files = list(corpus.join(folder)).flat_map(list);
    let files = files.filter(|path| path.extension().is_some_and(|it| it == "ob"));
    files.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn valid_programs_print_their_output_and_keep_their_meaning_when_formatted() {
    let programs = programs("positive");
    assert_eq!(programs.len(), 27);
    for (path, text) in programs {
        let expected = fs::read_to_string(path.with_extension("expected")).unwrap_or_default();
        assert_eq!(run(&text, [""]), [expected], "{}", path.display());
        let formatted = accepted(&["--format"], &text);
        assert_eq!(accepted(&["--format"], &formatted), formatted);
        assert_eq!(mistakes(&accepted(&["--desugar"], &formatted)), [""; 0]);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_mistake_is_found_on_the_line_that_its_file_is_named_after() {
    let programs = ["negative/name_errors", "negative/type_errors"].map(programs).concat();
    assert_eq!(programs.len(), 57);
    for (path, text) in programs {
        let name = path.file_name().unwrap().to_str().unwrap();
        let (found, line) = (mistakes(&text), name.split('_').next().unwrap());
        // This file's name is wrong: line 8 is `END BAR;`, and the unknown `x` stands on line 10.
        let line = if name == "8_non_local_var_proc.ob" { "10" } else { line };
        assert!(found.len() == 1 && found[0].starts_with(&format!("{line}:")), "{name}: {found:?}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_wrong_syntax_is_rejected() {
    let programs = programs("negative/parse_errors");
    assert_eq!(programs.len(), 30);
    for (path, text) in programs {
        assert_eq!(crate::oberon0(&["--format"], &text).status.code(), Some(1), "{path:?}");
    }
}
