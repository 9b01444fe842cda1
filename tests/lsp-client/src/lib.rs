//! A small client of the Language Server Protocol, for tests and benchmarks. It counts UTF-16 units, grants
//! every request of the server, and panics at any output that is not a message.

mod names;
mod text;

pub use names::Buffer;
pub use serde_json::{Value, json};
pub use text::{apply, position, slice, uri};

use std::collections::{HashMap, VecDeque};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

/// A server that is silent for so long hangs. It may have a grammar to build first.
const PATIENCE: Duration = Duration::from_secs(600);

/// A session with a server.
pub struct Client {
    process: Option<Child>,
    input: Box<dyn Write>,
    output: Receiver<Value>,
    /// The messages that have come, and that nothing has waited for.
    pub unread: VecDeque<Value>,
    /// The version and the text of each open URI.
    open: HashMap<String, (i64, String)>,
    last_id: i64,
}

/// The capabilities of a modern editor.
pub fn all_capabilities() -> Value {
    let kinds = json!({ "valueSet": Vec::from_iter(1..=26) });
    json!({
        "window": { "workDoneProgress": true },
        "workspace": {
            "applyEdit": true,
            "didChangeWatchedFiles": { "dynamicRegistration": true },
            "executeCommand": { "dynamicRegistration": true },
            "symbol": { "symbolKind": kinds },
        },
        "textDocument": {
            "publishDiagnostics": { "relatedInformation": true },
            "hover": { "contentFormat": ["markdown"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "symbolKind": kinds },
            "completion": { "completionItemKind": kinds },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [""] } } },
            "rename": { "prepareSupport": true },
        },
    })
}

impl Client {
    /// Starts a server, and says nothing yet.
    pub fn spawn(command: &mut Command) -> Self {
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut client = Self::on(process.stdin.take().unwrap(), process.stdout.take().unwrap());
        client.process = Some(process);
        client
    }

    /// Starts a server for a modern editor that has opened the folder `root`.
    pub fn start(command: &mut Command, root: &Path) -> Self {
        let mut client = Self::spawn(command);
        client.initialize(json!({ "rootUri": uri(root), "capabilities": all_capabilities() }));
        client
    }

    /// A session on the two streams of a server.
    pub fn on(input: impl Write + 'static, output: impl Read + Send + 'static) -> Self {
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || {
            let mut output = BufReader::new(output);
            while read(&mut output).is_some_and(|it| sender.send(it).is_ok()) {}
        });
        let (unread, open) = Default::default();
        Self { process: None, input: Box::new(input), output: receiver, unread, open, last_id: 0 }
    }

    /// The id of the server's process.
    pub fn process_id(&self) -> u32 {
        self.process.as_ref().unwrap().id()
    }

    /// Shakes hands, and gives the server's capabilities.
    pub fn initialize(&mut self, params: Value) -> Value {
        let mut result = self.request("initialize", params);
        self.notify("initialized", json!({}));
        result["capabilities"].take()
    }

    /// Sends bytes as they are.
    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).and_then(|()| self.input.flush()).expect("the server listens");
    }

    /// Sends a notification.
    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_bytes(frame(json!({ "method": method, "params": params })).as_bytes());
    }

    /// Sends a request, and gives its id.
    pub fn send(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        self.send_bytes(
            frame(json!({ "id": self.last_id, "method": method, "params": params })).as_bytes(),
        );
        self.last_id
    }

    /// Takes the first message that `is_wanted`, once it has come.
    pub fn wait(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&is_wanted) {
            return self.unread.remove(index).unwrap();
        }
        loop {
            let message = self.output.recv_timeout(PATIENCE);
            let message =
                message.unwrap_or_else(|cause| panic!("{cause}, after {:#?}", self.unread));
            if message["method"].is_string() && !message["id"].is_null() {
                let result = (message["method"] == "workspace/applyEdit")
                    .then(|| json!({ "applied": true }));
                // The server may have ended meanwhile.
                let _ = self
                    .input
                    .write_all(frame(json!({ "id": message["id"], "result": result })).as_bytes());
            }
            if is_wanted(&message) {
                return message;
            }
            self.unread.push_back(message);
        }
    }

    /// The parameters of the next notification or request with this method.
    pub fn receive(&mut self, method: &str) -> Value {
        self.wait(|it| it["method"] == method)["params"].take()
    }

    /// The result of a request, or else the code and the message of its error.
    pub fn response(&mut self, id: impl Into<Value>) -> Result<Value, (i64, String)> {
        let id = id.into();
        let mut response = self.wait(|it| it["method"].is_null() && it["id"] == id);
        match response.get("error") {
            Some(it) => Err((it["code"].as_i64().unwrap(), it["message"].as_str().unwrap().into())),
            None => Ok(response.get_mut("result").expect("a result or an error").take()),
        }
    }

    /// A request that may fail.
    pub fn try_request(&mut self, method: &str, params: Value) -> Result<Value, (i64, String)> {
        let id = self.send(method, params);
        self.response(id)
    }

    /// A request that must succeed.
    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.try_request(method, params).unwrap()
    }

    /// Opens a buffer.
    pub fn open(&mut self, uri: &str, text: &str) {
        self.open.insert(uri.into(), (1, text.into()));
        let document = json!({ "uri": uri, "languageId": "any", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Closes a buffer.
    pub fn close(&mut self, uri: &str) {
        self.open.remove(uri);
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
    }

    /// The text of an open buffer.
    pub fn text(&self, uri: &str) -> &str {
        &self.open[uri].1
    }

    /// Replaces the first `old` in a buffer.
    #[track_caller]
    pub fn replace(&mut self, uri: &str, old: &str, new: &str) {
        let (version, text) = self.open.get_mut(uri).unwrap();
        let start = text.find(old).expect("the text to replace");
        let range =
            json!({ "start": position(text, start), "end": position(text, start + old.len()) });
        text.replace_range(start..start + old.len(), new);
        *version += 1;
        let params = json!({
            "textDocument": { "uri": uri, "version": version },
            "contentChanges": [{ "range": range, "text": new }],
        });
        self.notify("textDocument/didChange", params);
    }

    /// The parameters for the place of `|` in the first `context` of a buffer, such as `"x := |y"`.
    #[track_caller]
    pub fn at(&self, uri: &str, context: &str) -> Value {
        let (before, after) = context.split_once('|').expect("a cursor");
        let start = self.text(uri).find(&format!("{before}{after}")).expect("the context");
        let at = position(self.text(uri), start + before.len());
        json!({ "textDocument": { "uri": uri }, "position": at, "range": { "start": at, "end": at } })
    }

    /// The result of `textDocument/METHOD` at a place, as for [`Client::at`].
    #[track_caller]
    pub fn ask(&mut self, method: &str, uri: &str, context: &str) -> Value {
        self.request(&format!("textDocument/{method}"), self.at(uri, context))
    }

    /// The next diagnostics of a file. If it is open, they are those of its latest version.
    pub fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        let version = self.open.get(uri).map(|it| it.0);
        let is_about = |it: &Value| {
            it["method"] == "textDocument/publishDiagnostics" && it["params"]["uri"] == uri
        };
        loop {
            let params = self.wait(is_about)["params"].take();
            if params["version"].as_i64() == version {
                return params["diagnostics"].as_array().unwrap().clone();
            }
        }
    }

    /// The messages of [`Client::diagnostics`].
    pub fn messages(&mut self, uri: &str) -> Vec<String> {
        self.diagnostics(uri).iter().map(|it| it["message"].as_str().unwrap().to_owned()).collect()
    }

    /// Closes the server's input, and gives the status of its process.
    pub fn hang_up(&mut self) -> ExitStatus {
        self.input = Box::new(std::io::sink());
        self.process.take().unwrap().wait().unwrap()
    }

    /// Ends the session in good order.
    pub fn finish(mut self) {
        assert_eq!(self.request("shutdown", Value::Null), Value::Null);
        self.notify("exit", Value::Null);
        assert!(self.process.take().is_none_or(|mut it| it.wait().unwrap().success()));
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        if let Some(mut process) = self.process.take() {
            let _ = process.kill().and_then(|()| process.wait());
        }
    }
}

/// A message with its header.
pub fn frame(mut message: Value) -> String {
    message["jsonrpc"] = "2.0".into();
    let body = message.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok().filter(|&it| it > 0)?;
    output.read_line(&mut header).unwrap();
    let length = header.strip_prefix("Content-Length: ").and_then(|it| it.strip_suffix("\r\n\r\n"));
    let mut body =
        vec![0; length.unwrap_or_else(|| panic!("not a header: {header:?}")).parse().unwrap()];
    output.read_exact(&mut body).unwrap();
    let message: Value = serde_json::from_slice(&body).unwrap();
    assert_eq!(message["jsonrpc"], "2.0");
    Some(message)
}
