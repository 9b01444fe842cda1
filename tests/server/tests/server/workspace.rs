//! Programs of many files, on disk and in buffers.

use crate::{Folder, each, printed, run, server};
use agc_lsp_client::{Client, apply, json, uri};
use pretty_assertions::assert_eq;
use std::fs;

const UNDEFINED: [&str; 1] = ["`a` is not defined"];
const SOUND: [&str; 0] = [];

#[test]
fn the_program_is_the_files_of_the_folder_with_the_buffers_in_their_place() {
    let folder = Folder::with(&[
        ("lib/a.tk", "\u{feff} \r\nlet a = 1;\r\n"),
        ("main.tk", "show b;"),
        ("wrong.tk", "show c;"),
        ("other.txt", "let a = 2;"),
        (".hidden/a.tk", "let a = 3;"),
        ("built/a.tk", "let a = 4;"),
        (".gitignore", "built/"),
    ]);
    let (mut client, [lib, main]) =
        (folder.serve(), ["lib/a.tk", "main.tk"].map(|it| folder.uri(it)));
    assert_eq!(client.messages(&folder.uri("wrong.tk")), ["`c` is not defined"]);
    client.open(&main, "show a;");
    assert_eq!(client.messages(&main), SOUND);
    assert_eq!(each(&client.ask("definition", &main, "|a"), "/uri"), [&lib]);
    assert_eq!(
        each(&client.request("workspace/symbol", json!({ "query": "A" })), "/location/uri"),
        [&lib]
    );

    let mut params = client.at(&main, "|a");
    params["newName"] = "z".into();
    let changes = client.request("textDocument/rename", params)["changes"].take();
    assert_eq!(
        [apply(" \r\nlet a = 1;\r\n", &changes[&lib]), apply("show a;", &changes[&main])],
        [" \r\nlet z = 1;\r\n", "show z;"]
    );

    client.open(&folder.uri("new/unsaved.tk"), "let c = 1; show 5;");
    assert_eq!(client.messages(&folder.uri("wrong.tk")), SOUND);
    assert_eq!(run(&mut client, "run.output", &main).unwrap(), "[1, 5, 1]\n");
    client.close(&main);
    assert_eq!(client.messages(&main), ["`b` is not defined"]);
    client.finish();
}

#[test]
fn changes_on_disk_are_seen_whether_or_not_the_client_tells() {
    for tells in [true, false] {
        let folder = Folder::with(&[("main.tk", "show a;")]);
        let (mut client, main) = (Client::spawn(&mut server("together")), folder.uri("main.tk"));
        let watching =
            json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": tells } } });
        client.initialize(json!({ "rootUri": folder.uri(""), "capabilities": watching }));
        if tells {
            let watchers = &client.receive("client/registerCapability")["registrations"][0]["registerOptions"]
                ["watchers"];
            assert_eq!(each(watchers, "/globPattern"), ["**/*.tk", "**/.gitignore"]);
        }
        let mut expect = |name: &str, messages: &[&str]| {
            if tells {
                let changes = json!({ "changes": [{ "uri": folder.uri(name), "type": 2 }] });
                client.notify("workspace/didChangeWatchedFiles", changes);
            }
            assert_eq!(client.messages(&main), messages, "after a change of {name}");
        };
        expect("nothing.tk", &UNDEFINED);
        folder.write("lib/a.tk", "let a = 1;");
        expect("lib/a.tk", &SOUND);
        folder.write("lib/a.tk", "let aa = 1;");
        expect("lib/a.tk", &UNDEFINED);
        folder.write("b.tk", "let a = 1;");
        expect("b.tk", &SOUND);
        folder.write(".gitignore", "b.tk");
        expect(".gitignore", &UNDEFINED);
        fs::remove_file(folder.path("main.tk")).unwrap();
        expect("main.tk", &SOUND);
    }
}

#[test]
fn only_the_edited_file_is_parsed_again() {
    let folder =
        Folder::with(&[("a.tk", "let a = 777;"), ("b.tk", "let b = 777;"), ("c.tk", "show 777;")]);
    let (mut client, edited) = (folder.serve(), folder.uri("c.tk"));
    client.open(&edited, "show 777;");
    client.diagnostics(&edited);
    assert_eq!(printed(&mut client, "parsed"), 3);
    client.replace(&edited, ";", " + a + b;");
    assert_eq!(client.messages(&edited), SOUND);
    client.ask("hover", &edited, "+ |a");
    assert_eq!(printed(&mut client, "parsed"), 1);
}

#[test]
fn folders_come_and_go() {
    let folder = Folder::with(&[("one/main.tk", "show a;"), ("two/a.tk", "let a = 1;")]);
    let (mut client, main) = (Client::spawn(&mut server("together")), folder.uri("one/main.tk"));
    let [one, two] = ["one", "two"].map(|it| json!([{ "uri": folder.uri(it), "name": it }]));
    client.initialize(json!({ "workspaceFolders": one, "rootUri": folder.uri("") }));
    assert_eq!(client.messages(&main), UNDEFINED);
    client.notify(
        "workspace/didChangeWorkspaceFolders",
        json!({ "event": { "added": two, "removed": [] } }),
    );
    assert_eq!(client.messages(&main), SOUND);
    client.notify(
        "workspace/didChangeWorkspaceFolders",
        json!({ "event": { "added": [], "removed": two } }),
    );
    assert_eq!(client.messages(&main), UNDEFINED);
}

#[test]
fn a_file_that_cannot_be_read_says_so() {
    let folder = Folder::with(&[]);
    folder.write("a.tk", b"show \xff;");
    let messages = folder.serve().messages(&folder.uri("a.tk"));
    assert!(
        messages[0].starts_with("cannot read this file: byte 0xFF at line 1, column 6"),
        "{messages:?}"
    );
}

#[test]
#[cfg(unix)]
fn a_file_counts_once_by_whatever_name_and_keeps_the_spelling_of_the_client() {
    let folder = Folder::with(&[("real/a.tk", "let a = 1;"), ("real/b.tk", "let b = 1;")]);
    std::os::unix::fs::symlink("real", folder.path("link")).unwrap();
    let mut client = Client::start(&mut server("together"), &folder.path("link"));
    let odd = folder.uri("real/a.tk").replace("%C3%A9", "%c3%a9").replace("a.tk", "%61.tk");
    client.open(&odd, "let a = b;");
    assert_eq!(client.messages(&odd), SOUND);
    let found = client.request("workspace/symbol", json!({ "query": "" }));
    assert_eq!(each(&found, "/location/uri"), [&odd, &uri(&folder.path("link/b.tk"))]);
}

#[test]
fn where_each_file_is_a_program_only_open_ones_are_checked_but_all_have_symbols() {
    let folder =
        Folder::with(&[("a.tk", "let alpha = x;"), ("b.tk", "let beta = 1; on_check exit;")]);
    let mut client = Client::start(&mut server("alone"), &folder.path(""));
    assert_eq!(
        each(&client.request("workspace/symbol", json!({ "query": "a" })), "/name"),
        ["alpha", "beta"]
    );
    client.open(&folder.uri("a.tk"), "let gamma = beta;");
    assert_eq!(client.messages(&folder.uri("a.tk")), ["`beta` is not defined"]);
    assert_eq!(
        each(&client.request("workspace/symbol", json!({ "query": "ma" })), "/name"),
        ["gamma"]
    );
    assert!(client.unread.iter().all(|it| it["method"] != "textDocument/publishDiagnostics"));
}
