//! What `lua lsp` knows of locals, functions and labels.

use agc_lsp_client::Buffer;
use pretty_assertions::assert_eq;

const TEXT: &str = r#"local M = {}
-- a
-- b
local function fact(n)
  if n == 0 then return 1 end
  return n * fact(n - 1)
end
function helper(a, b)
  local k <const> = a
  for i = 1, k do
    goto done
  end
  ::done::
end
function M.run() helper(fact(3), [[x
y]]) end
function M:go() return self end
print(M)
"#;

fn buffer() -> Buffer {
    Buffer::open(env!("CARGO_BIN_EXE_lua"), "main.lua", TEXT)
}

#[test]
fn locals_functions_and_labels_have_definitions() {
    let mut buffer = buffer();
    assert_eq!(buffer.outline(), "M fact(n) helper(a b k i done) run go");
    assert_eq!(buffer.lines("references", "* |fact"), [4, 6, 15]);
    assert_eq!(buffer.lines("definition", "() |helper"), [8]);
    assert_eq!(buffer.lines("definition", "goto |done"), [13]);
    assert_eq!(buffer.lines("definition", "|print"), [0; 0]);
    assert_eq!(buffer.hover("<const> = |a"), "parameter a");
}

#[test]
fn a_rename_captures_nothing_and_leaves_fields_alone() {
    let mut buffer = buffer();
    assert_eq!(buffer.renamed("* |fact", "f"), Ok(TEXT.replace("fact", "f")));
    assert_eq!(buffer.renamed("() |helper", "aid"), Ok(TEXT.replace("helper", "aid")));
    for (place, new, refusal) in [
        ("* |fact", "n", "cannot rename to `n`: `n` in line 6 would then mean something else"),
        (
            "local |M",
            "print",
            "cannot rename to `print`: `print` in line 18 would then mean something else",
        ),
        ("M.|run", "go", "cannot rename `run`: its definition is in no file"),
    ] {
        assert_eq!(buffer.renamed(place, new).unwrap_err(), refusal);
    }
}

#[test]
fn what_is_in_scope_is_suggested_in_an_unfinished_statement() {
    let mut buffer = buffer();
    assert_eq!(
        buffer.completions("goto done", "f(|"),
        "M a b fact helper i k function nil true false not"
    );
    assert_eq!(buffer.completions("goto done", "goto |"), "done");
    assert!(buffer.completions("print(M)", "fa|\nprint(M)").starts_with("M fact helper return"));
}

#[test]
fn any_text_has_answers_and_an_accepted_rename_keeps_every_resolution() {
    assert!(buffer().check_laws() >= 10);
}
