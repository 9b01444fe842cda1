//! Results and rewrites as buttons, and rules as code actions.

use crate::{FILE, each, printed, run, server, session, session_of, whole};
use agc_lsp_client::{Client, apply, json};
use pretty_assertions::assert_eq;

const TITLES: [&str; 5] = ["check", "run lets", "run shown", "rewrite simplify", "rewrite tidy"];

#[test]
fn the_commands_are_announced_and_stand_above_the_file() {
    let mut client = Client::spawn(&mut server("alone"));
    let announced = client.initialize(json!({}))["executeCommandProvider"]["commands"].take();
    client.open(FILE, "");
    let lenses = client.request("textDocument/codeLens", whole(FILE));
    assert_eq!(each(&lenses, "/command/title"), TITLES);
    assert_eq!(each(&lenses, "/command/command"), each(&announced, ""));
    assert_eq!(
        client.request("workspace/executeCommand", lenses[0]["command"].clone()),
        "no errors\n"
    );
}

#[test]
fn a_program_runs_only_when_it_is_asked_to() {
    let mut client = session("let a = 1; show a + 2; on_run say;");
    assert_eq!(client.messages(FILE), [""; 0]);
    for method in
        ["hover", "completion", "codeAction", "codeLens", "documentSymbol", "semanticTokens/full"]
    {
        client.ask(method, FILE, "show |a");
    }
    assert_eq!(printed(&mut client, "said"), 0);
    assert_eq!(run(&mut client, "run.shown", FILE).unwrap(), "said\n[3, 1]\n");
    assert_eq!(
        client.receive("window/showMessage"),
        json!({ "type": 3, "message": "said\n[3, 1]" })
    );

    client.replace(FILE, "a + 2", "b");
    let (code, reason) = run(&mut client, "run.shown", FILE).unwrap_err();
    assert!(code == -32803 && reason.starts_with("error: `b` is not defined\n"), "{reason}");
    assert_eq!(
        run(&mut client, "run.other", FILE),
        Err((-32602, "there is no command `tricks.run.other`".into()))
    );
}

#[test]
fn a_rewrite_is_an_edit() {
    let mut client = session("show 1 + 0 + 0;\r\nshow 2 + 0;\r\n");
    let edit = run(&mut client, "rewrite.tidy", FILE).unwrap();
    assert_eq!(
        client.receive("workspace/applyEdit"),
        json!({ "label": "rewrite tidy", "edit": edit })
    );
    assert_eq!(apply(client.text(FILE), &edit["changes"][FILE]), "show 1;\r\nshow 2;\r\n");
}

#[test]
fn rules_that_apply_at_the_cursor_are_code_actions() {
    const TEXT: &str = "show 1 + 0;\nshow 2 + 0;\n";
    let mut client = session(TEXT);
    let mut params = client.at(FILE, "2 |+");
    assert_eq!(
        each(&client.request("textDocument/codeAction", params.clone()), "/title")[1..],
        TITLES
    );
    params["context"] = json!({ "diagnostics": [], "only": ["refactor"] });
    let actions = client.request("textDocument/codeAction", params.clone());
    assert_eq!(each(&actions, "/kind"), ["refactor.rewrite"]);
    assert_eq!(apply(TEXT, &actions[0]["edit"]["changes"][FILE]), "show 1 + 0;\nshow 2;\n");

    // An older client knows only commands.
    let mut client =
        session_of(&mut server("alone"), json!({ "workspace": { "applyEdit": true } }), TEXT);
    let command = client.request("textDocument/codeAction", params)[0].take();
    client.request("workspace/executeCommand", command);
    assert_eq!(client.receive("workspace/applyEdit")["edit"], actions[0]["edit"]);
}

#[test]
fn a_long_result_is_opened_as_a_file_that_lasts_for_the_session() {
    let capabilities = json!({ "window": { "showDocument": { "support": true } } });
    let folder = tempfile::tempdir().unwrap();
    let mut client = session_of(
        server("alone").env("TMPDIR", folder.path()).env("TMP", folder.path()),
        capabilities,
        &"on_run say;".repeat(20),
    );
    let result = run(&mut client, "run.shown", FILE).unwrap();
    let path =
        folder.path().read_dir().unwrap().next().unwrap().unwrap().path().join("run-shown-1.txt");
    assert_eq!(client.receive("window/showDocument")["uri"], agc_lsp_client::uri(&path));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), result);
    client.finish();
    assert!(!path.exists());
}
