//! Reading files, and rendering diagnostics about them.

use agc_runtime::render::{Format, Report};
use agc_runtime::{Diagnostic, Source, Span};
use pretty_assertions::assert_eq;

fn read(bytes: &[u8]) -> Result<String, String> {
    let source = Source::from_reader("input", bytes).map_err(|cause| cause.to_string())?;
    Ok(source.text().to_owned())
}

#[test]
fn every_way_of_saving_gives_the_clean_text() {
    let clean = "begin é\n\t𝔸 end\n";
    for saved in [clean.to_owned(), clean.replace('\n', "\r\n"), clean.replace('\n', "\r")] {
        for marked in [format!("\u{feff}{saved}"), saved] {
            let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [marked.into_bytes(), little, big] {
                assert_eq!(read(&bytes).as_deref(), Ok(clean));
            }
        }
    }
    assert_eq!(read(b"").as_deref(), Ok(""));
}

#[test]
fn other_encodings_are_named() {
    assert_eq!(
        read(b"one\r\ncaf\xE9").unwrap_err(),
        "byte 0xE9 at line 2, column 4 is not UTF-8; if the file is in a legacy encoding such as \
         Windows-1252, save it as UTF-8"
    );
    assert_eq!(read(b"\xFF\xFE\0\0a\0\0\0").unwrap_err(), "it is in UTF-32; save it as UTF-8");
    assert_eq!(
        read(b"\xFF\xFEa\0b").unwrap_err(),
        "it starts as UTF-16, but is cut off or damaged"
    );
}

#[test]
fn only_what_is_not_unicode_is_read_as_latin1() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("legacy.txt");
    for bytes in
        [&b"caf\xE9\r\n"[..], b"\xEF\xBB\xBFcaf\xE9\r", b"caf\xC3\xA9\n", b"c\0a\0f\0\xE9\0\n\0"]
    {
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(Source::read_or_latin1(&path).unwrap().text(), "café\n");
    }
}

#[test]
fn what_is_no_readable_file_is_named() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let cause = |name| Source::read_at_most(folder.join(name), 10).unwrap_err().to_string();
    assert_eq!(cause("src"), "it is a folder, not a file");
    assert_eq!(cause("absent"), "there is no such file");
    assert_eq!(cause("Cargo.toml"), "it is larger than the limit of 10 bytes");
}

#[test]
fn a_report_quotes_several_files() {
    let (one, two) = (Source::new("one", "a\nbé c\n"), Source::new("two", "c"));
    let report = Report::error("`c` twice")
        .label(&one, Span::new(6, 7), "again")
        .label(&two, Span::new(0, 1), "first")
        .help("drop \u{1b}one");
    let expected = "\
error: `c` twice
 --> one:2:4
  |
2 | bé c
  |    ^ again
  |
 ::: two:1:1
  |
1 | c
  | - first
  |
  = help: drop \u{fffd}one
";
    assert_eq!(report.render(Format::Plain), expected);
    assert!(report.render(Format::Colored).contains("one:2:4\n"));

    let json: serde_json::Value = serde_json::from_str(&report.render(Format::Json)).unwrap();
    assert_eq!(json["rendered"], expected);
    assert_eq!(json["notes"], serde_json::json!([{"kind": "help", "message": "drop \u{1b}one"}]));
    assert_eq!(
        (&json["file"], &json["line"], &json["column"]),
        (&"one".into(), &2.into(), &4.into())
    );
    assert_eq!(json["labels"][1]["file"], "two");
}

#[test]
fn the_end_of_a_text_lies_on_its_last_line() {
    let render = |text: &str| {
        let end = text.len() as u32;
        Source::new("f", text).render(&Diagnostic::error(Span::new(end, end), "cut"))
    };
    assert_eq!(render("ab\n"), "error: cut\n --> f:1:3\n  |\n1 | ab\n  |   ^\n");
    assert_eq!(render("ab"), render("ab\n"));
    assert_eq!(render("\u{feff}ab\r\n"), render("ab\n"));
    assert_eq!(render(""), "error: cut\n --> f:1:1\n  |\n1 |\n  | ^\n");
}

#[test]
fn a_line_end_is_marked_on_its_own_line() {
    let text = Source::new("f", "ab\ncd").render(&Diagnostic::error(Span::new(2, 3), "early"));
    assert_eq!(text, "error: early\n --> f:1:3\n  |\n1 | ab\n  |   ^\n");
}

#[test]
fn a_huge_line_keeps_its_columns_and_is_cut_short() {
    let source = Source::new("f", format!("\n{}x{}", "é".repeat(500_000), "é".repeat(500_000)));
    for span in [Span::new(1_000_001, 1_000_002), Span::new(1_000_001, 2_000_002)] {
        let text = source.render(&Diagnostic::error(span, "here"));
        assert!(text.starts_with("error: here\n --> f:2:500001\n"), "{text}");
        assert!(text.contains("éxé") && text.len() < 1000, "{text}");
    }
}

#[test]
fn any_spans_in_any_text_render_at_their_position() {
    let mut seed = 7_u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) as usize % bound
    };
    let pieces = ["a", " ", "\t", "é", "漢", "𝔸", "\u{301}", "\u{200d}", "\r", "\0", "\n", "\r\n"];
    for _ in 0..1500 {
        let text: String = (0..below(12))
            .map(|_| pieces[below(pieces.len())].repeat(1 + below(3).pow(7)))
            .collect();
        let source = Source::new("f", text.clone() + ".");
        let mut span = || Span::new(below(text.len() + 1) as u32, below(text.len() + 9) as u32);
        let problem = Diagnostic::error(span(), "m").with_note(Some(span()), "n");
        let before: Vec<char> = text
            .char_indices()
            .take_while(|(offset, it)| offset + it.len_utf8() <= problem.span.start as usize)
            .map(|(_, it)| it)
            .collect();
        let line = 1 + before.iter().filter(|&&it| it == '\n').count();
        let column = 1 + before.iter().rev().take_while(|&&it| it != '\n').count();
        assert!(source.render(&problem).contains(&format!("--> f:{line}:{column}\n")), "{text:?}");
    }
}
