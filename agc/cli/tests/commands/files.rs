//! Grammars and inputs as people save them.

use crate::{Folder, SUMS, SUMS_SYNTAX, outcome};
use pretty_assertions::assert_eq;

/// The text with CRLF, a byte-order mark and no last line end: in UTF-8, and in UTF-16.
pub fn variants(text: &str) -> [Vec<u8>; 2] {
    let text = format!("\u{feff}{}", text.trim_end().replace('\n', "\r\n"));
    [text.clone().into_bytes(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()]
}

#[test]
fn the_module_does_not_depend_on_how_or_where_a_grammar_is_saved() {
    let folder = Folder::new();
    assert_eq!(folder.agc(&["gen", "sums.ag"]).status, 0);
    for (main, syntax) in variants(SUMS).into_iter().zip(variants(SUMS_SYNTAX)) {
        folder.write("my copy/sums.ag", main);
        folder.write("my copy/sums/syntax.ag", syntax);
        assert_eq!(folder.agc(&["gen", "my copy/sums.ag", "--check"]), outcome(0, "", ""));
    }
}

#[test]
fn diagnostics_do_not_depend_on_how_an_input_is_saved() {
    let folder = Folder::new();
    let text = "'é'\n1 + ?\n";
    let run = || folder.agc(&["run", "sums.ag", "my input", "--check", "--set", "offset=0"]);
    folder.write("my input", text);
    let clean = run();
    assert!(clean.stderr.contains("--> my input:2:5\n"), "{}", clean.stderr);
    for bytes in variants(text) {
        folder.write("my input", bytes);
        assert_eq!(run(), clean);
    }
}

#[test]
fn an_unreadable_file_is_reported_with_the_cause() {
    let folder = Folder::new();
    folder.write("latin.ag", b"// one\n// caf\xE9\n");
    folder.write("huge.ag", " ".repeat((4 << 20) + 1));
    let legacy = "byte 0xE9 at line 2, column 7 is not UTF-8; if the file is in a legacy encoding \
                  such as Windows-1252, save it as UTF-8";
    let failure = |status, name, cause| {
        outcome(status, "", &format!("error: cannot read `{name}`: {cause}\n"))
    };
    for (status, name, cause) in
        [(2, "absent.ag", "there is no such file"), (1, "latin.ag", legacy)]
    {
        assert_eq!(folder.agc(&["check", name]), failure(status, name, cause));
        let as_input = folder.agc(&["run", "sums.ag", name, "--tree"]);
        assert_eq!(as_input, failure(status, name, cause));
    }
    assert_eq!(folder.agc(&["check", "sums"]), failure(2, "sums", "it is a folder, not a file"));
    let too_large = failure(1, "huge.ag", "it is larger than the limit of 4 MiB");
    assert_eq!(folder.agc(&["check", "huge.ag"]), too_large);
}
