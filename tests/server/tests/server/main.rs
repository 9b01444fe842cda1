//! Sessions with the server of a language whose grammar misbehaves on request.

mod clients;
mod commands;
mod documents;
mod protocol;
mod requests;
mod survival;
mod workspace;

use agc_lsp_client::{Client, Value, json, uri};
use std::fs;
use std::path::PathBuf;
use std::process::Command;

const PROGRAM: &str = env!("CARGO_BIN_EXE_tricks");

/// The folder that an editor has opened.
struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::Builder::new().prefix("agc tést #").tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn uri(&self, name: &str) -> String {
        uri(&self.path(name))
    }

    /// In one step, so that the server never sees half of it.
    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(".draft"), bytes).unwrap();
        fs::rename(self.path(".draft"), self.path(name)).unwrap();
    }

    /// The server for which all files are one program.
    fn serve(&self) -> Client {
        Client::start(&mut server("together"), self.0.path())
    }
}

/// With a time limit that no loaded machine meets.
fn server(kind: &str) -> Command {
    let mut command = Command::new(PROGRAM);
    command.args([kind, "lsp", "--time-limit=500"]);
    command
}

/// The only buffer of most sessions.
const FILE: &str = "untitled:one";

/// A session with one buffer, whose first diagnostics are not yet read.
fn session(text: &str) -> Client {
    session_of(&mut server("alone"), agc_lsp_client::all_capabilities(), text)
}

fn session_of(command: &mut Command, capabilities: Value, text: &str) -> Client {
    let mut client = Client::spawn(command);
    client.initialize(json!({ "capabilities": capabilities }));
    client.open(FILE, text);
    client
}

fn whole(uri: &str) -> Value {
    json!({ "textDocument": { "uri": uri } })
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap_or_else(|| panic!("not a list: {list}"))
}

/// The string at a JSON pointer in each item.
fn each<'a>(list: &'a Value, pointer: &str) -> Vec<&'a str> {
    items(list).iter().map(|it| it.pointer(pointer).unwrap().as_str().unwrap()).collect()
}

/// The line and the column of its start, and those of its end.
fn corners(range: &Value) -> [u64; 4] {
    ["/start/line", "/start/character", "/end/line", "/end/character"]
        .map(|it| range.pointer(it).unwrap().as_u64().unwrap())
}

/// How many times the grammar has printed `word` since this was last asked.
fn printed(client: &mut Client, word: &str) -> usize {
    let logs = client.unread.drain(..).filter(|it| it["method"] == "window/logMessage");
    logs.map(|it| it["params"]["message"].as_str().unwrap().matches(word).count()).sum()
}

fn execute(client: &mut Client, name: &str, uri: &str) -> i64 {
    let params = json!({ "command": format!("tricks.{name}"), "arguments": [uri] });
    client.send("workspace/executeCommand", params)
}

fn run(client: &mut Client, name: &str, uri: &str) -> Result<Value, (i64, String)> {
    let id = execute(client, name, uri);
    client.response(id)
}
