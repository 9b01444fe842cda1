//! The messages and results for the files in `tests/programs`. `lua test --bless` rewrites them.

use crate::support::{Files, lua};
use std::path::Path;

#[test]
fn each_sample_gives_what_is_expected() {
    let output = lua(Path::new("."), &["test", "tests/programs"]);
    let told = [output.stdout, output.stderr].concat();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&told));
}

#[test]
fn a_file_in_a_legacy_encoding_is_formatted_with_its_bytes() {
    let files = Files::new([b"\xef\xbb\xbf-- d\xe9j\xe0 \xc3\xa0\nreturn   \"\x85\xff\xa0\"\n"]);
    assert!(files.run(&["fmt", "."]).status.success());
    let expected = b"\xef\xbb\xbf-- d\xe9j\xe0 \xc3\xa0\nreturn \"\x85\xff\xa0\"";
    assert_eq!(files.read(0).trim_ascii_end(), expected);
}
