//! Other languages, from the same parts.

use agc_compiler::{Compiler, Format};
use std::path::Path;

agc_runtime::include_grammar!(checker2);
agc_runtime::include_grammar!(nesting);
agc_runtime::include_grammar!(unused);

#[test]
fn level_2_checks_loops_and_cases() {
    let text = "MODULE M; VAR i: INTEGER; BEGIN FOR i := 1 TO 2 DO CASE i OF TRUE: END END END M.";
    let tree = checker2::parse(text).unwrap();
    let attrs = tree.attrs();
    let found = attrs.diagnostics(tree.root());
    let found: Vec<_> = found.iter().map(|it| (&text[it.span.range()], &*it.message)).collect();
    assert_eq!(found, [("TRUE", "expected an INTEGER, but this is a BOOLEAN")]);
}

#[test]
fn level_2_has_no_procedures_or_arrays() {
    let error = checker2::parse("MODULE M; PROCEDURE P; END P; END M.").unwrap_err().to_string();
    assert!(error.starts_with("1:11: expected ") && error.contains("found `PROCEDURE`"), "{error}");
    let tree = checker2::parse("MODULE M; VAR ARRAY, PROCEDURE, Write: INTEGER; END M.").unwrap();
    assert_eq!(tree.attrs().diagnostics(tree.root()), &[]);
}

#[test]
fn a_further_file_warns_of_unused_declarations() {
    let text =
        "MODULE M; CONST n = 1; k = 2; TYPE R = RECORD f: INTEGER END; T = R; VAR i, j: INTEGER;
        PROCEDURE P(i, x: INTEGER); BEGIN Write(x) END P; PROCEDURE Q; END Q;
        BEGIN FOR j := 1 TO n DO P(j, j) END END M.";
    let tree = unused::parse(text).unwrap();
    let attrs = tree.attrs();
    let found = attrs.diagnostics(tree.root());
    let names: Vec<_> = found.iter().map(|it| &text[it.span.range()]).collect();
    assert_eq!(names, ["k", "T", "i", "i", "Q"]);
    assert_eq!(found[0].message, "`k` is never used");
    assert!(found.iter().all(|it| it.severity == agc_runtime::Severity::Warning));
}

#[test]
fn the_levels_and_tasks_up_to_any_are_a_language() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../grammars/oberon0");
    let tasks = ["syntax", "names", "types", "desugar", "c"];
    for (top, count) in (1..=4).flat_map(|top| (1..=tasks.len()).map(move |count| (top, count))) {
        let parts = (1..=top)
            .flat_map(|it| tasks[..count].iter().map(move |task| format!("level{it}/{task}.ag")));
        let parts = parts.filter(|part| folder.join(part).exists());
        let text: String = parts.map(|part| format!("import \"{part}\";\n")).collect();
        let compiled = Compiler::new().generate_from(folder.join("part.ag"), &text);
        let reports: String = compiled.reports().map(|it| it.render(Format::Plain)).collect();
        assert_eq!(reports, "", "{text}");
    }
}

#[test]
fn an_attribute_for_the_other_statements_reaches_for_and_case() {
    let text = "MODULE M; VAR i: INTEGER; BEGIN
        FOR i := 1 TO 2 DO CASE i OF 1: Write(i) | 2: FOR i := 1 TO 2 DO END END END END M.";
    let tree = nesting::parse(text).unwrap();
    let attrs = tree.attrs();
    assert_eq!(attrs.diagnostics(tree.root()), &[]);
    assert_eq!(*attrs.nesting(tree.root()), 4);
}
