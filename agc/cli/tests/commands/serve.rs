//! `agc lsp GRAMMAR`

use crate::Folder;
use agc_lsp_client::{Client, Value, all_capabilities, json, uri};
use pretty_assertions::assert_eq;
use std::process::Stdio;

const GRAMMAR: &str = "import \"words/rule.ag\";\nextension \"w\";\nskip \" \";\ntoken Id = \"[a-z]+\";\nWord = Id;\n";

fn rule(condition: &str) -> String {
    format!(
        "syn size: usize on Word;\nWord {{ self.size = id.len(); if {condition} {{ error!(id, \"too long\"); }} }}\n"
    )
}

#[test]
fn a_missing_grammar_is_misuse() {
    let outcome = Folder::new().agc(&["lsp", "none.ag"]);
    assert_eq!(
        outcome.brief(),
        (2, "", vec!["error: cannot read `none.ag`: there is no such file"])
    );
}

#[test]
fn it_answers_during_a_build_and_follows_the_grammar_through_its_errors() {
    let folder = Folder::with(&[("words.ag", GRAMMAR), ("words/rule.ag", &rule("self.size > 3"))]);
    let [input, imported] = ["a.w", "words/rule.ag"].map(|it| uri(&folder.path(it)));
    // No other test needs the runtime with the feature `editor`, and to optimise it takes long.
    let mut command = folder.command(&["lsp", "words.ag"]);
    let mut client =
        Client::spawn(command.env("CARGO_PROFILE_AGC_OPT_LEVEL", "0").stderr(Stdio::null()));
    let announced = client.initialize(json!({ "capabilities": all_capabilities() }));
    assert_eq!(
        announced["executeCommandProvider"]["commands"],
        json!(["words.check", "words.run.size"])
    );
    client.open(&input, "word");
    assert_eq!(client.messages(&input), ["too long"]);

    // The grammar's mistakes stand in its own files, and the last build goes on.
    folder.write("words/rule.ag", rule("self.sise > 3"));
    assert!(client.messages(&imported)[0].contains("`sise`"));
    let shown = client.receive("window/showMessage");
    assert!(
        shown["message"]
            .as_str()
            .unwrap()
            .starts_with("words.ag has errors, so its last build is still in use: ")
    );
    let run = json!({ "command": "words.run.size", "arguments": [input] });
    client.replace(&input, "word", "ab");
    assert_eq!(client.request("workspace/executeCommand", run.clone()), "2\n");

    // The cache keeps no failed build, and no build starts while this holds its lock.
    let lock = std::fs::File::create(crate::cache().join("lock")).unwrap();
    lock.lock().unwrap();
    client.unread.clear();
    folder.write("words/rule.ag", rule("self.size > true"));
    let begin = client.wait(|it| it["params"]["value"]["title"] == "Building words.ag");
    assert_eq!(client.ask("hover", &input, "|ab"), Value::Null);
    drop(lock);
    let end = json!({ "token": begin["params"]["token"], "value": { "kind": "end" } });
    client.wait(|it| it["params"] == end);
    client.wait(|it| {
        it["params"]["uri"] == imported && it["params"]["diagnostics"][0]["code"] == "E0308"
    });

    client.unread.clear();
    folder.write("words/rule.ag", rule("self.size > 1"));
    client.wait(|it| {
        it["params"]["uri"] == input && it["params"]["diagnostics"][0]["message"] == "too long"
    });
    client.wait(|it| it["params"]["uri"] == imported && it["params"]["diagnostics"] == json!([]));
    client.finish();
}

#[test]
fn an_input_says_that_its_grammar_has_errors() {
    let folder = Folder::with(&[("words.ag", GRAMMAR)]);
    let (mut client, input) =
        (Client::start(&mut folder.command(&["lsp", "words.ag"]), &folder.path("")), "untitled:a");
    client.open(input, "word");
    let found = client.diagnostics(input);
    assert_eq!(found[0]["message"], "this file is not checked, since the grammar has errors");
    assert_eq!(found[0]["relatedInformation"][0]["location"]["uri"], uri(&folder.path("words.ag")));
    assert_eq!(client.ask("definition", input, "|word"), json!([]));
    let format = client.try_request("textDocument/formatting", client.at(input, "|word"));
    assert_eq!(format, Err((-32803, "the grammar has errors".into())));
    client.finish();
}
