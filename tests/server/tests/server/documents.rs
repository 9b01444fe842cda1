//! Edits of a buffer.

use crate::{FILE, corners, printed, server, session, session_of, whole};
use agc_lsp_client::{Client, Value, apply, frame, json};
use pretty_assertions::assert_eq;

fn change(version: usize, [line, start, end_line, end]: [i64; 4], text: &str) -> Value {
    let range = json!({ "start": { "line": line, "character": start }, "end": { "line": end_line, "character": end } });
    json!({ "textDocument": { "uri": FILE, "version": version }, "contentChanges": [{ "range": range, "text": text }] })
}

#[test]
fn after_seeded_edits_the_diagnostics_are_those_of_the_text_opened_afresh() {
    let pieces = [
        "let a = 1;",
        "show a;",
        "show b;",
        "\r\n",
        "\n",
        "/*é😀*/",
        " ",
        ";",
        "😀",
        "block x {",
        "}",
    ];
    let (mut random, mut client) = (fastrand::Rng::with_seed(1), session("\u{feff}#"));
    for _ in 0..150 {
        let present = Vec::from_iter(
            pieces.into_iter().filter(|&it| it != "\n" && client.text(FILE).contains(it)),
        );
        let old = random.choice(present).filter(|_| random.u8(..3) == 0).unwrap_or("#");
        let new = random.choice(pieces).unwrap().to_owned() + if old == "#" { "#" } else { "" };
        client.replace(FILE, old, &new);
        let (edited, text) = (client.diagnostics(FILE), client.text(FILE).to_owned());
        client.open("untitled:two", &text);
        let afresh = json!(client.diagnostics("untitled:two")).to_string();
        assert_eq!(json!(edited).to_string(), afresh.replace("untitled:two", FILE), "{text:?}");
    }
}

#[test]
fn columns_count_what_the_client_prefers() {
    for (offered, chosen, column) in [
        (json!(["utf-8", "utf-16"]), "utf-8", 16),
        (json!(["latin-1", "utf-32"]), "utf-32", 12),
        (json!([]), "utf-16", 13),
    ] {
        let mut client = Client::spawn(&mut server("alone"));
        let general = json!({ "general": { "positionEncodings": offered } });
        assert_eq!(
            client.initialize(json!({ "capabilities": general }))["positionEncoding"],
            chosen
        );
        client.open(FILE, "/*é😀*/ show b;");
        assert_eq!(corners(&client.diagnostics(FILE)[0]["range"]), [0, column, 0, column + 1]);
        client.notify(
            "textDocument/didChange",
            change(1, [0, column as i64, 0, column as i64 + 1], "7"),
        );
        assert_eq!(client.messages(FILE), [""; 0]);
    }
}

#[test]
fn line_ends_and_a_byte_order_mark_are_kept() {
    for end in ["\r\n", "\r"] {
        let mut client = session(&format!("\u{feff}show  b;{end}block c {{ show d; }}{end}"));
        let found = client.diagnostics(FILE);
        assert_eq!([0, 1].map(|it| corners(&found[it]["range"])), [[0, 7, 0, 8], [1, 15, 1, 16]]);
        let edits = client.request("textDocument/formatting", whole(FILE));
        assert_eq!(edits[0]["newText"], ["show b;", "block c {", "  show d;", "}", ""].join(end));
        assert_eq!(corners(&edits[0]["range"]), [0, 1, 2, 0]);
    }
}

#[test]
fn an_edit_outside_the_text_is_made_at_the_nearest_end() {
    const TEXT: &str = "show 1\nshow 2;";
    for (range, text, expected) in [
        ([0, 99, 0, 999], ";", "show 1;\nshow 2;\n"),
        ([0, 6, 99, 0], ";", "show 1;\n"),
        ([1, 5, -1, -1], "show ", "show 2;\n"),
    ] {
        let mut client = session(TEXT);
        client.notify("textDocument/didChange", change(2, range, text));
        let edits = client.request("textDocument/formatting", whole(FILE));
        assert_eq!(apply(expected.trim_end(), &edits), expected);
        let far = json!({ "textDocument": { "uri": FILE }, "position": { "line": 4_000_000_000_u32, "character": 9 } });
        assert_eq!(client.request("textDocument/hover", far), Value::Null);
    }
}

#[test]
fn changes_of_one_message_apply_in_turn_and_one_without_a_range_is_the_whole_text() {
    let mut client = session("let");
    let mut params = change(1, [0, 5, 0, 6], "b");
    params["contentChanges"] = json!([{ "text": "show a;" }, params["contentChanges"][0]]);
    client.diagnostics(FILE);
    client.notify("textDocument/didChange", params);
    assert_eq!(client.messages(FILE), ["`b` is not defined"]);
    client.close(FILE);
    assert_eq!(client.messages(FILE), [""; 0]);
}

#[test]
fn a_burst_of_edits_is_evaluated_once() {
    let mut client = session_of(&mut server("alone"), json!({}), "on_check say;");
    client.diagnostics(FILE);
    assert_eq!(printed(&mut client, "said"), 1);
    // A pipe passes on so few bytes in one piece.
    let edit = |version| {
        frame(json!({ "method": "textDocument/didChange", "params": change(version, [0; 4], " ") }))
    };
    client.send_bytes(String::from_iter((2..=15).map(edit)).as_bytes());
    assert_eq!(client.receive("textDocument/publishDiagnostics")["version"], 15);
    assert_eq!(printed(&mut client, "said"), 1);
}

#[test]
fn an_edit_checks_no_other_program() {
    let mut client = session("on_check say;");
    client.diagnostics(FILE);
    client.open("untitled:two", "show a;");
    client.replace("untitled:two", "a", "b");
    assert_eq!(client.messages("untitled:two"), ["`b` is not defined"]);
    assert_eq!(printed(&mut client, "said"), 1);
}
