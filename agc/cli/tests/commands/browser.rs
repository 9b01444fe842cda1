//! Drives a headless Chromium through its DevTools pipe, with real clicks and keys.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

/// Chromium reads commands from descriptor 3 and answers on 4. As root it starts only without its sandbox.
const START: &str = r#"[ "$(id -u)" = 0 ] && set -- --no-sandbox "$@"
exec "${CHROMIUM:-chromium}" "$@" 3<&0 4>&1 </dev/null >/dev/null"#;

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --window-size=1400,900 \
    --disable-background-networking --disable-component-update --disable-sync --remote-debugging-pipe";

pub struct Browser {
    process: Child,
    answers: BufReader<ChildStdout>,
    session: Option<String>,
    sent: u64,
    _profile: tempfile::TempDir,
}

impl Browser {
    pub fn start() -> Self {
        let profile = tempfile::tempdir().unwrap();
        let mut process = Command::new("sh")
            .args(["-c", START, "sh"])
            .args(FLAGS.split_whitespace())
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let answers = BufReader::new(process.stdout.take().unwrap());
        let mut browser = Self { process, answers, session: None, sent: 0, _profile: profile };
        let target = browser.ask("Target.createTarget", json!({ "url": "about:blank" }));
        let target = json!({ "targetId": target["targetId"], "flatten": true });
        browser.session =
            browser.ask("Target.attachToTarget", target)["sessionId"].as_str().map(Into::into);
        browser.ask("Runtime.enable", json!({}));
        browser.ask("Page.enable", json!({}));
        browser
    }

    fn send(&mut self, method: &str, parameters: Value) {
        self.sent += 1;
        let mut message = json!({ "id": self.sent, "method": method, "params": parameters });
        self.session.iter().for_each(|session| message["sessionId"] = json!(session));
        // If this fails, so does reading the answer.
        let _ = self.process.stdin.as_mut().unwrap().write_all(format!("{message}\0").as_bytes());
    }

    /// Reads up to the wanted message. Any error in the page fails the test.
    fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let mut bytes = Vec::new();
            self.answers.read_until(0, &mut bytes).unwrap();
            assert_eq!(
                bytes.pop(),
                Some(0),
                "no answer: install `chromium`, or name it in CHROMIUM"
            );
            let message: Value = serde_json::from_slice(&bytes).unwrap();
            let has_failed = message["method"] == "Runtime.exceptionThrown"
                || message["method"] == "Page.javascriptDialogOpening"
                || !message["error"].is_null()
                || !message["result"]["exceptionDetails"].is_null();
            assert!(!has_failed, "{message:#}");
            if is_wanted(&message) {
                return message;
            }
        }
    }

    fn ask(&mut self, method: &str, parameters: Value) -> Value {
        self.send(method, parameters);
        let id = self.sent;
        self.receive(|message| message["id"] == id)["result"].take()
    }

    pub fn open(&mut self, page: &Path) {
        self.ask("Page.navigate", json!({ "url": format!("file://{}", page.display()) }));
        self.evaluate(
            "new Promise(done => document.readyState === 'complete' ? done() : addEventListener('load', done))",
        );
    }

    pub fn evaluate(&mut self, script: &str) -> Value {
        let parameters =
            json!({ "expression": script, "returnByValue": true, "awaitPromise": true });
        self.ask("Runtime.evaluate", parameters)["result"]["value"].take()
    }

    /// The text of each element that matches, with a space between its parts.
    pub fn texts(&mut self, selector: &str) -> Vec<String> {
        let script = format!(
            "[...document.querySelectorAll({})].map(it =>
                [...it.childNodes].map(part => part.textContent.trim()).filter(Boolean).join(' '))",
            json!(selector)
        );
        serde_json::from_value(self.evaluate(&script)).unwrap()
    }

    /// Clicks the first element that matches and whose text starts with `text`.
    pub fn click(&mut self, selector: &str, text: &str) {
        let script = format!(
            "{{ const found = [...document.querySelectorAll({})].find(it => it.textContent.startsWith({}));
               found.scrollIntoView({{ block: 'nearest' }});
               const box = found.getClientRects()[0];
               [box.x + box.width / 2, box.y + box.height / 2] }}",
            json!(selector),
            json!(text)
        );
        let point = self.evaluate(&script);
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({ "type": kind, "x": point[0], "y": point[1], "button": "left", "clickCount": 1 });
            self.ask("Input.dispatchMouseEvent", event);
        }
    }

    pub fn press(&mut self, keys: &str) {
        for key in keys.split(' ') {
            let text = if key == "Enter" { "\r" } else { "" };
            for kind in ["keyDown", "keyUp"] {
                self.ask(
                    "Input.dispatchKeyEvent",
                    json!({ "type": kind, "key": key, "text": text }),
                );
            }
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.session = None;
        self.send("Browser.close", json!({}));
        let _ = self.process.wait();
    }
}
