//! The messages about grammars that are too large to keep as cases in `ui`.

use agc_compiler::Compiler;
use agc_runtime::render::Format;
use std::fs;

/// All that agc says about the first of these files, which are called `0.ag`, `1.ag` and so on.
fn messages(files: impl Iterator<Item = String>) -> String {
    let folder = tempfile::tempdir().unwrap();
    for (index, text) in files.enumerate() {
        fs::write(folder.path().join(format!("{index}.ag")), text).unwrap();
    }
    let compiled = Compiler::new().generate(folder.path().join("0.ag")).unwrap();
    let text: String = compiled.reports().map(|report| report.render(Format::Plain)).collect();
    text.replace(&folder.path().join("").display().to_string(), "")
}

#[test]
fn imports_may_not_nest_without_bound() {
    let files = (1..200).map(|next| format!("import \"{next}.ag\";\n"));
    let expected = "\
error: imports nest more than 128 deep here
 --> 128.ag:1:8
  |
1 | import \"129.ag\";
  |        ^^^^^^^^
";
    assert_eq!(messages(files), expected);
}

#[test]
fn the_first_production_past_the_limit_is_refused() {
    let text = (0..=10_000).map(|index| format!("abstract A::P{index} = ;\n")).collect();
    let expected = "\
error: there are more than 10000 productions
     --> 0.ag:10001:10
      |
10001 | abstract A::P10000 = ;
      |          ^^^^^^^^^
";
    assert_eq!(messages(std::iter::once(text)), expected);
}

/// To follow each copy back to the first would take minutes in a debug build.
#[test]
fn a_long_chain_of_copies_is_planned_in_either_order() {
    const LENGTH: usize = 30_000;
    let copy = |index| format!("let v{index}: u8 = v{};\n", index - 1);
    for copies in
        [(1..=LENGTH).map(copy).collect::<String>(), (1..=LENGTH).rev().map(copy).collect()]
    {
        let block = format!("let v0: u8 = 0; {copies} self.out = v{LENGTH};");
        let text = format!("syn out: u8 on Top;\nTop = \"x\" {{ {block} }}\n");
        assert_eq!(messages(std::iter::once(text)), "");
    }
}

#[test]
fn renamings_may_not_multiply_files_without_bound() {
    let sorts: Vec<_> = (1..=12).map(|it| format!("S{it}")).collect();
    let twice = |it| format!("import \"{it}.ag\";\nimport \"{it}.ag\" with S{it} = T{it};\n");
    let files = (1..=12).map(twice).chain([format!("sort {};", sorts.join(", "))]);
    let text = messages(files);
    assert!(
        text.starts_with("error: renamings ask for more than 2000 copies of files\n --> 11.ag:"),
        "{text}"
    );
}
