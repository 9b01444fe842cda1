//! Compiles each grammar twice, into a folder for each evaluator.

mod families;

use agc_compiler::{Compiler, Evaluator, Format};
use std::fs;
use std::path::{Path, PathBuf};

fn main() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for (folder, evaluator) in [("planned", Evaluator::Static), ("demand", Evaluator::Demand)] {
        for grammar in [
            "grammars/blocks.ag",
            "grammars/equations.ag",
            "grammars/indented.ag",
            "grammars/renamed.ag",
            "grammars/names.ag",
            "grammars/shared.ag",
            "grammars/strings.ag",
            "grammars/values.ag",
            "../../grammars/fsml.ag",
        ] {
            Compiler::new().evaluator(evaluator).out_dir(out.join(folder)).compile(grammar);
        }
    }
    // `compile` would have cargo watch the files that this script writes.
    let random = Compiler::new().generate(write_families(&out.join("families"))).unwrap();
    let reports: String = random.reports().map(|it| it.render(Format::Plain)).collect();
    assert!(reports.is_empty(), "{reports}");
    random.module().unwrap().write_to(&out).unwrap();
}

/// How many files the longest chains have.
const LONG: usize = 120;

/// Writes a grammar with a production for each seeded family, and printers with long chains of files.
fn write_families(folder: &Path) -> PathBuf {
    fs::create_dir_all(folder).unwrap();
    let write = |name: &str, text: &str| fs::write(folder.join(name), text).unwrap();
    let mut grammar = String::from(
        r#"
        skip " ";
        token Word = "[a-z<]+";
        start Case;
        Leaf = Word;
        printer flat escape html { Leaf = "&{{ word }}"; }
        printer lines { Leaf = "{{ word }}\n {{ word }}"; }
        printer captured { Leaf = "{{ word }}\n {{ word }}"; }
        printer included { Case::_ = file "included0"; }
        printer extended { Case::N0 = file "extended0"; }
        "#,
    );
    for seed in 0..families::COUNT {
        let [flat, lines] = [false, true].map(|lines| families::family(seed, lines));
        flat.iter().chain(&lines).for_each(|(name, text)| write(name, text));
        let (flat, lines) = (&flat[0].0, &lines[0].0);
        grammar += &format!(
            r#"
            Case::N{seed} = "{seed}" word:Word leaf:Leaf;
            printer flat {{ Case::N{seed} = file "{flat}"; }}
            printer lines {{ Case::N{seed} = file "{lines}"; }}
            printer captured {{ Case::N{seed} = "{{% filter safe %}}{{% include '{lines}' %}}{{% endfilter %}}"; }}
            "#
        );
    }
    for (index, next) in (0..LONG).zip(1..) {
        write(&format!("included{index}"), &format!(" {{% include 'included{next}' %}}"));
        let block = "{% block a %}({{ super() }}){% endblock %}";
        write(&format!("extended{index}"), &format!("{{% extends 'extended{next}' %}}{block}"));
    }
    write(&format!("included{LONG}"), "{{ leaf }}");
    write(&format!("extended{LONG}"), "{% block a %}{{ leaf }}{% endblock %}");
    write("random.ag", &grammar);
    folder.join("random.ag")
}
