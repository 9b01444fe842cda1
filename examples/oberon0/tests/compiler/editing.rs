//! What `oberon0 lsp` knows of declarations.

use agc_lsp_client::Buffer;
use pretty_assertions::assert_eq;

const TEXT: &str = r#"MODULE M;
  CONST k = 2;
  TYPE Point = RECORD x, y: INTEGER END;
  VAR p: Point; i: INTEGER;
  PROCEDURE Move(VAR q: Point; d: INTEGER);
    VAR t: INTEGER;
  BEGIN
    t := d * k; q.x := q.x + t
  END Move;
BEGIN
  FOR i := 1 TO k DO
    Move(p, i)
  END;
  Write(p.y)
END M.
"#;

fn buffer() -> Buffer {
    Buffer::open(env!("CARGO_BIN_EXE_oberon0"), "m.ob", TEXT)
}

#[test]
fn declarations_nest_and_are_shown_where_they_are_used() {
    let mut buffer = buffer();
    assert_eq!(buffer.outline(), "M(k Point(x y) p i Move(q d t))");
    assert_eq!(buffer.lines("references", "TO |k"), [2, 8, 11]);
    assert_eq!(buffer.hover("|Move(p"), "PROCEDURE Move(VAR q: Point; d: INTEGER)");
    assert_eq!(buffer.hover("q.|x"), "x, y: INTEGER");
    assert_eq!(buffer.completions("Move(p, i)", "p.|"), "x y");
    assert_eq!(buffer.completions("Move(p, i)", "IF i = 1 |"), "THEN DIV MOD OR");
}

#[test]
fn a_rename_reaches_fields_and_the_name_after_end() {
    let mut buffer = buffer();
    assert_eq!(buffer.renamed("|Move(p", "Go"), Ok(TEXT.replace("Move", "Go")));
    assert_eq!(buffer.renamed("q.|x", "z"), Ok(TEXT.replace('x', "z")));
    assert_eq!(
        buffer.renamed("|Write", "Put").unwrap_err(),
        "cannot rename `Write`: its definition is in no file"
    );
}

#[test]
fn a_rule_is_offered_only_if_the_language_has_a_text_for_its_result() {
    let spelt = ("Apply `spell_out`".to_owned(), TEXT.replace("TO k", "TO 2"));
    assert_eq!(buffer().actions("TO |k"), [spelt]);
}

#[test]
fn any_text_has_answers_and_an_accepted_rename_keeps_every_resolution() {
    assert!(buffer().check_laws() >= 10);
}
