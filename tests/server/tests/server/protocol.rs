//! The life cycle, and messages that are wrong.

use crate::{FILE, server, session, whole};
use agc_lsp_client::{Client, Value, frame, json};
use pretty_assertions::assert_eq;

fn framed(body: &[u8]) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
}

#[test]
fn requests_are_served_only_between_initialize_and_shutdown() {
    let mut client = Client::spawn(server("alone").args(["--stdio", "--clientProcessId=1"]));
    let code = |client: &mut Client, method| client.try_request(method, whole(FILE)).unwrap_err().0;
    client.open(FILE, "show a;");
    assert_eq!(code(&mut client, "textDocument/foldingRange"), -32002);
    assert_eq!(client.request("initialize", json!({}))["serverInfo"]["name"], "tricks");
    assert_eq!(code(&mut client, "initialize"), -32600);
    assert_eq!(code(&mut client, "$/unknown"), -32601);
    assert_eq!(
        code(&mut client, "textDocument/foldingRange"),
        -32602,
        "the early `didOpen` is dropped"
    );
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    assert_eq!(code(&mut client, "textDocument/foldingRange"), -32600);
    assert_eq!(client.unread, [] as [Value; 0]);
    client.notify("exit", Value::Null);
    assert_eq!(client.hang_up().code(), Some(0));
}

#[test]
fn a_server_ends_even_in_an_endless_loop_and_without_shutdown_its_status_is_1() {
    session("on_check hang;").finish();
    assert_eq!(session("").hang_up().code(), Some(1));
    let mut client = session("on_check hang;");
    client.notify("exit", Value::Null);
    assert_eq!(client.hang_up().code(), Some(1));
}

#[test]
fn a_malformed_message_is_answered_and_the_next_is_served() {
    let mut client = session("let a = 1;");
    let deep = "[".repeat(100_000);
    let cases: [(Vec<u8>, Value, i64); 13] = [
        (framed(b"{not json"), Value::Null, -32700),
        (framed(b""), Value::Null, -32700),
        (framed(b"\xff\xfe"), Value::Null, -32700),
        (framed(deep.as_bytes()), Value::Null, -32700),
        (b"Content-Type: none\r\n\r\n{}".into(), Value::Null, -32700),
        (b"Content-Length: many\r\n\r\n{}".into(), Value::Null, -32700),
        (b"Content-Length: 99999999999999\r\n\r\n{}".into(), Value::Null, -32700),
        (b"Content-Length: 3\r\n\r\n{\"id\":1}".into(), Value::Null, -32700),
        (b"Content-Length: 30\r\n\r\n{\"id\":1}".into(), Value::Null, -32700),
        (framed(b"[1]"), Value::Null, -32600),
        (framed(br#"{"id":{},"method":"shutdown"}"#), Value::Null, -32600),
        (framed(br#"{"id":"x"}"#), json!("x"), -32600),
        (framed(br#"{"id":"y","method":"textDocument/hover","params":7}"#), json!("y"), -32602),
    ];
    for (bytes, id, code) in cases {
        client.send_bytes(&bytes);
        let next = client.ask("hover", FILE, "let |a");
        assert_eq!(next["contents"]["value"], "```\na = 1\n```");
        assert_eq!(
            client.response(id).unwrap_err().0,
            code,
            "{:.60}",
            String::from_utf8_lossy(&bytes)
        );
    }
    client.finish();
}

#[test]
fn a_malformed_notification_is_logged() {
    let mut client = session("show a;");
    client.notify("textDocument/didChange", whole("untitled:other"));
    assert_eq!(
        client.receive("window/logMessage")["message"],
        "`textDocument/didChange` is ignored: the file is not open"
    );
    client.notify("textDocument/didOpen", json!([]));
    assert_eq!(
        client.receive("window/logMessage")["message"],
        "`textDocument/didOpen` is ignored: it has no `text`"
    );
    assert_eq!(client.messages(FILE), ["`a` is not defined"]);
}

#[test]
fn headers_may_have_any_case_and_half_a_surrogate_pair_keeps_its_column() {
    let mut client = session("");
    let document = json!({ "textDocument": { "uri": "untitled:two", "version": 1, "text": "/*@@@@@@\\ud83d*/show b;" } });
    let message = frame(json!({ "method": "textDocument/didOpen", "params": document }));
    let message = message
        .replace("@@@@@@", "\\ud83d")
        .replace("Content-Length", "Content-Type: a\r\ncontent-length");
    message.as_bytes().chunks(3).for_each(|it| client.send_bytes(it));
    let published = client.wait(|it| it["params"]["uri"] == "untitled:two");
    assert_eq!(published["params"]["diagnostics"][0]["range"]["start"]["character"], 16);
}

#[test]
fn seeded_nonsense_in_parameters_breaks_nothing() {
    let methods = "formatting semanticTokens/range foldingRange selectionRange definition references hover \
        documentHighlight documentSymbol completion prepareRename rename codeAction codeLens";
    let values = json!([null, -1, 0, 1, 3, 7, 1e300, "", "é", [], {}, [{}]]);
    let (mut random, mut client) =
        (fastrand::Rng::with_seed(2), session("let a = 1;\n/*😀*/ show a + 0;"));
    let methods = Vec::from_iter(methods.split_whitespace());
    for _ in 0..600 {
        let mut any =
            || values[if random.bool() { random.usize(2..6) } else { random.usize(..12) }].clone();
        let [at, end] = [(); 2].map(|()| json!({ "line": any(), "character": any() }));
        let params = json!({
            "textDocument": { "uri": FILE }, "position": at, "positions": [at, end], "newName": any(),
            "range": { "start": at, "end": end }, "context": { "only": any() },
        });
        let method = format!("textDocument/{}", random.choice(&methods).unwrap());
        if let Err((code, message)) = client.try_request(&method, params.clone()) {
            assert!([-32602, -32803].contains(&code), "{method} {params}: {message}");
        }
    }
    client.finish();
}
