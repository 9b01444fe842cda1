//! Each request, for a modern client and for one that can do nothing.

use crate::{FILE, corners, each, items, server, session, session_of, whole};
use agc_lsp_client::{Client, Value, apply, json, slice};
use pretty_assertions::assert_eq;

const TEXT: &str = "\
/* é😀
   two */ let one = 1;
block outer {
  let two = one + 0;
  show two;
}
show one;
";

fn plain_session(text: &str) -> Client {
    session_of(&mut server("alone"), json!({}), text)
}

#[test]
fn a_diagnostic_has_its_place_its_code_and_its_notes() {
    let text = "let a = 1;\n/*😀*/ let a = 2; on_check x;";
    let found = session(text).diagnostics(FILE);
    let range = |line, start, end| json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } });
    let note =
        json!({ "location": { "uri": FILE, "range": range(0, 0, 10) }, "message": "first here" });
    let expected = json!([
        {
            "range": range(1, 11, 12), "severity": 1, "source": "tricks", "message": "`a` is defined twice",
            "relatedInformation": [note],
        },
        { "range": range(1, 27, 28), "severity": 2, "source": "tricks", "message": "`x` was played", "code": "trick" },
    ]);
    assert_eq!(json!(found), expected);
    assert_eq!(
        plain_session(text).messages(FILE)[0],
        "`a` is defined twice\nuntitled:one:1:1: first here"
    );
}

#[test]
fn a_flood_of_diagnostics_is_cut_and_counted() {
    let messages = session(&("on_check x;".to_owned() + &"show b;\n".repeat(6000))).messages(FILE);
    assert_eq!((messages.len(), &*messages[0]), (5000, "`b` is not defined"));
    assert_eq!(messages[4999], "1002 more problems in this file are not shown");
}

#[test]
fn names_are_followed_also_in_broken_text() {
    for text in [TEXT.to_owned(), TEXT.replace("show two;", "show two + ;")] {
        let mut client = session(&text);
        let definition = client.ask("definition", FILE, "show o|ne");
        assert_eq!(
            (&definition[0]["uri"], corners(&definition[0]["range"])),
            (&json!(FILE), [1, 14, 1, 17])
        );
        for (includes, lines) in [(true, &[1, 3, 6][..]), (false, &[3, 6])] {
            let mut params = client.at(FILE, "let one|");
            params["context"] = json!({ "includeDeclaration": includes });
            let found = client.request("textDocument/references", params);
            assert_eq!(
                Vec::from_iter(items(&found).iter().map(|it| corners(&it["range"])[0])),
                lines
            );
        }
        let highlights = client.ask("documentHighlight", FILE, "show |one");
        assert_eq!(Vec::from_iter(items(&highlights).iter().map(|it| &it["kind"])), [3, 2, 2]);
        assert_eq!(client.ask("definition", FILE, "sh|ow"), json!([]));
    }
}

#[test]
fn a_hover_is_markdown_only_for_a_client_that_reads_it() {
    let hover = session(TEXT).ask("hover", FILE, "let o|ne");
    assert_eq!(hover["contents"], json!({ "kind": "markdown", "value": "```\none = 1\n```" }));
    assert_eq!(slice(TEXT, &hover["range"]), "one");
    let hover = plain_session(TEXT).ask("hover", FILE, "let o|ne");
    assert_eq!(hover["contents"], json!({ "kind": "plaintext", "value": "one = 1" }));
}

#[test]
fn an_outline_nests_only_for_a_client_that_can_and_never_too_deep() {
    let outline = session(TEXT).request("textDocument/documentSymbol", whole(FILE));
    assert_eq!(
        (each(&outline, "/name"), each(&outline[1]["children"], "/name")),
        (vec!["one", "outer"], vec!["two"])
    );
    let two = &outline[1]["children"][0];
    assert_eq!(
        [slice(TEXT, &two["range"]), slice(TEXT, &two["selectionRange"])],
        ["let two = one + 0;", "two"]
    );
    assert_eq!(two["kind"], 14);

    let flat = plain_session(TEXT).request("textDocument/documentSymbol", whole(FILE));
    assert_eq!(
        (each(&flat, "/name"), &flat[2]["containerName"]),
        (vec!["one", "outer", "two"], &json!("outer"))
    );

    // This client reads no JSON that is deeper than 128.
    let mut client = session(&("block b {".repeat(2000) + "show 1;" + &"}".repeat(2000)));
    let deep = client.request("textDocument/documentSymbol", whole(FILE));
    assert_eq!(deep.to_string().matches(r#""name":"b""#).count(), 2000);
    let positions = json!({ "textDocument": { "uri": FILE }, "positions": [client.at(FILE, "|1")["position"]] });
    assert_eq!(
        slice(
            client.text(FILE),
            &session(client.text(FILE)).request("textDocument/selectionRange", positions)[0]["range"]
        ),
        "1"
    );
}

#[test]
fn completion_offers_keywords_and_names_and_replaces_the_word() {
    let mut client = session("let one = 1; show on");
    let list = client.ask("completion", FILE, "show on|");
    assert_eq!(
        (each(&list["items"], "/label"), &list["items"][0]["kind"]),
        (vec!["one"], &json!(21))
    );
    assert_eq!(
        apply(client.text(FILE), &json!([list["items"][0]["textEdit"]])),
        "let one = 1; show one"
    );
    assert!(
        each(&client.ask("completion", FILE, "1; |show")["items"], "/label").contains(&"block")
    );
    assert_eq!(
        plain_session("let one = 1; show ").ask("completion", FILE, "show |")["items"][0]["kind"],
        6
    );
}

#[test]
fn a_rename_is_made_or_refused_with_the_reason() {
    let mut client = session(TEXT);
    assert_eq!(slice(TEXT, &client.ask("prepareRename", FILE, "show o|ne")), "one");
    assert_eq!(client.ask("prepareRename", FILE, "sh|ow"), Value::Null);
    let mut rename = |new: &str| {
        let mut params = client.at(FILE, "show o|ne");
        params["newName"] = new.into();
        client.try_request("textDocument/rename", params)
    };
    assert_eq!(apply(TEXT, &rename("uno").unwrap()["changes"][FILE]), TEXT.replace("one", "uno"));
    let (code, reason) = rename("two").unwrap_err();
    assert!(code == -32803 && reason.contains("`two`"), "{reason}");
}

#[test]
fn formatting_touches_only_the_lines_that_change_and_refuses_broken_text() {
    let mut client = session("let a = 1;\nshow   a;\nshow a;\nblock b { show 1; }");
    let edits = client.request("textDocument/formatting", whole(FILE));
    assert_eq!(
        apply(client.text(FILE), &edits),
        "let a = 1;\nshow a;\nshow a;\nblock b {\n  show 1;\n}\n"
    );
    assert_eq!(Vec::from_iter(items(&edits).iter().map(|it| corners(&it["range"])[0])), [1, 3]);
    client.replace(FILE, "= 1", "=");
    assert_eq!(client.try_request("textDocument/formatting", whole(FILE)).unwrap_err().0, -32803);

    let mut client =
        session_of(server("alone").arg("--indent=tab"), json!({}), "block b { show 1; }");
    let edits = client.request("textDocument/formatting", whole(FILE));
    assert_eq!(apply(client.text(FILE), &edits), "block b {\n\tshow 1;\n}\n");
}

#[test]
fn tokens_are_relative_and_each_lies_on_one_line() {
    let mut client = Client::spawn(&mut server("alone"));
    let legend = client.initialize(json!({}))["semanticTokensProvider"]["legend"].take();
    client.open(FILE, &TEXT.replace('\n', "\r\n"));
    let decode = |tokens: Value| {
        let (mut line, mut column) = (0, 0);
        let numbers =
            Vec::from_iter(items(&tokens["data"]).iter().map(|it| it.as_u64().unwrap() as usize));
        Vec::from_iter(numbers.chunks(5).map(|token| {
            (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
            let units = Vec::from_iter(TEXT.lines().nth(line).unwrap().encode_utf16());
            let text = String::from_utf16(&units[column..column + token[2]]).unwrap();
            format!("{text}: {} {}", legend["tokenTypes"][token[3]].as_str().unwrap(), token[4])
        }))
    };
    let all = decode(client.request("textDocument/semanticTokens/full", whole(FILE)));
    assert_eq!(
        all[..4],
        ["/* é😀: comment 0", "   two */: comment 0", "let: keyword 0", "one: variable 3"]
    );
    let mut params = client.at(FILE, "|show one");
    params["range"]["end"]["character"] = 8.into();
    let some = decode(client.request("textDocument/semanticTokens/range", params));
    assert_eq!(some, ["show: keyword 0", "one: variable 2"]);
}

#[test]
fn folds_and_selections_follow_the_tree() {
    let text = "/* a\nb */\nblock b {\n  show 1 + 2;\n  show 3;\n}\n";
    let mut client = session(text);
    let block = json!({ "startLine": 2, "endLine": 4 });
    let folds = client.request("textDocument/foldingRange", whole(FILE));
    assert_eq!(folds, json!([{ "startLine": 0, "endLine": 1, "kind": "comment" }, block]));
    let limited = json!({ "textDocument": { "foldingRange": { "rangeLimit": 1 } } });
    let folds = session_of(&mut server("alone"), limited, text)
        .request("textDocument/foldingRange", whole(FILE));
    assert_eq!(folds, json!([block]));

    let params = json!({ "textDocument": { "uri": FILE }, "positions": [client.at(FILE, "+ |2")["position"]] });
    let ranges = client.request("textDocument/selectionRange", params);
    let chain = std::iter::successors(Some(&ranges[0]), |it| it.get("parent"));
    assert_eq!(
        Vec::from_iter(chain.take(3).map(|it| slice(text, &it["range"]))),
        ["2", "1 + 2", "show 1 + 2;"]
    );
}
