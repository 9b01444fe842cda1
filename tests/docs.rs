//! Every block of the manual that is marked `ag` is a whole grammar without mistakes.

use agc_compiler::{Compiler, Format};
use std::fs;
use std::path::Path;

#[test]
fn grammars_in_the_manual_have_no_mistakes() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in pages
        .chain([root.join("README.md")])
        .filter(|it| it.extension().is_some_and(|it| it == "md"))
    {
        for block in fs::read_to_string(&page).unwrap().split("```ag\n").skip(1) {
            let compiled =
                Compiler::new().generate_from(&page, block.split("\n```").next().unwrap());
            let reports: String =
                compiled.reports().map(|report| report.render(Format::Plain)).collect();
            assert_eq!(reports, "", "in {}", page.display());
            count += 1;
        }
    }
    assert!(count > 0, "no grammar was found");
}
