//! Each command that the manual shows prints what the manual says. `AGC_BLESS=1` rewrites that.

#[path = "../../../../tests/manual/pages.rs"]
mod pages;

use crate::{Folder, finish};
use pretty_assertions::assert_eq;
use std::path::Path;

/// The words of a command line, of which some stand in double quotes.
fn words(line: &str) -> Vec<&str> {
    let pieces = line.split('"').zip([false, true].into_iter().cycle());
    pieces
        .flat_map(
            |(it, is_quoted)| if is_quoted { vec![it] } else { it.split_whitespace().collect() },
        )
        .collect()
}

#[test]
fn the_commands_of_the_manual_print_what_it_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let mut count = 0;
    for page in pages::pages(&root) {
        let (folder, mut text) = (Folder::new(), page.text.clone());
        page.write_files(&folder.path(""));
        for block in page.blocks_in("console") {
            let mut session = String::new();
            for line in block.text.lines().filter_map(|it| it.strip_prefix("$ agc ")) {
                let mut command = folder.command(&words(line));
                if line.contains(" grammars/") {
                    command.current_dir(&root);
                }
                let outcome = finish(&mut command, "");
                let printed = outcome.stderr + &outcome.stdout;
                session += format!("$ agc {line}\n{printed}").trim_end();
                session += "\n";
                count += 1;
            }
            text = text.replacen(&block.text, &session, 1);
        }
        if std::env::var_os("AGC_BLESS").is_some() && text != page.text {
            std::fs::write(&page.path, &text).unwrap();
        } else {
            assert_eq!(page.text, text, "in {}", page.path.display());
        }
    }
    assert!(count > 0, "no command was found");
}
