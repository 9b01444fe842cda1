//! What a server says of its own accord, from any thread.

use super::abilities::Abilities;
use super::inbox::{Event, Inbox};
use super::transport::{self, Error, quoted};
use crate::Severity;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use std::io::Write;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

/// The editor. Clones may go to other threads.
#[derive(Clone)]
pub struct Client(Arc<Shared>);

struct Shared {
    output: Mutex<Box<dyn Write + Send>>,
    inbox: Inbox,
    abilities: OnceLock<Abilities>,
    ids: AtomicU64,
    /// What follows if the client grants the request with that id.
    awaited: Mutex<FxHashMap<u64, Box<dyn FnOnce() + Send>>>,
}

/// Work that the editor shows until this is dropped.
pub struct Progress {
    client: Client,
    token: u64,
    stage: Arc<Mutex<Stage>>,
}

#[derive(PartialEq, Eq)]
enum Stage {
    Asked,
    Shown,
    Ended,
}

fn locked<T: ?Sized>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Client {
    /// Has the language checked again, and its profile read again, since it has new things to say.
    pub fn refresh(&self) {
        self.inbox().post(Event::Refresh);
    }

    /// Whether an edit has come that the server has not yet seen.
    pub fn has_edited(&self) -> bool {
        self.inbox().has_edits()
    }

    /// Shows a message, which with no severity is mere information.
    pub fn show(&self, severity: Option<Severity>, message: &str) {
        let kind = severity.map_or(3, |it| if it == Severity::Error { 1 } else { 2 });
        self.notify("window/showMessage", &json!({ "type": kind, "message": message }).to_string());
    }

    /// Adds to the editor's log of this server.
    pub fn log(&self, message: &str) {
        self.notify("window/logMessage", &json!({ "type": 4, "message": message }).to_string());
    }

    /// Shows that something is under way. An editor that cannot do that gets a message.
    #[must_use = "dropping it ends the progress"]
    pub fn progress(&self, title: &str) -> Progress {
        let (token, stage) = (self.next_id(), Arc::new(Mutex::new(Stage::Asked)));
        if self.abilities().can_show_progress {
            let (client, stage) = (self.clone(), Arc::clone(&stage));
            let value = json!({ "kind": "begin", "title": title });
            let params = json!({ "token": token }).to_string();
            self.request_then("window/workDoneProgress/create", &params, move || {
                let mut stage = locked(&stage);
                client.report(token, &value);
                match *stage {
                    Stage::Ended => client.report(token, &json!({ "kind": "end" })),
                    _ => *stage = Stage::Shown,
                }
            });
        } else {
            self.show(None, title);
        }
        Progress { client: self.clone(), token, stage }
    }

    fn report(&self, token: u64, value: &Value) {
        self.notify("$/progress", &json!({ "token": token, "value": value }).to_string());
    }

    pub(super) fn new(output: Box<dyn Write + Send>) -> Self {
        Self(Arc::new(Shared {
            output: Mutex::new(output),
            inbox: Inbox::default(),
            abilities: OnceLock::new(),
            ids: AtomicU64::new(1),
            awaited: Mutex::default(),
        }))
    }

    pub(super) fn inbox(&self) -> &Inbox {
        &self.0.inbox
    }

    pub(super) fn introduce(&self, capabilities: &Value) {
        self.0.abilities.get_or_init(|| Abilities::of(capabilities));
    }

    pub(super) fn abilities(&self) -> &Abilities {
        self.0.abilities.get_or_init(Abilities::default)
    }

    pub(super) fn next_id(&self) -> u64 {
        self.0.ids.fetch_add(1, Relaxed)
    }

    /// A client that does not listen has gone, which the reader finds out too.
    fn send(&self, fields: &str) {
        let _ = transport::write(&mut *locked(&self.0.output), fields);
    }

    /// A result is JSON.
    pub(super) fn respond(&self, id: &Value, result: Result<String, Error>) {
        self.inbox().answered(id);
        self.send(&match result {
            Ok(result) => format!(r#""id":{id},"result":{result}"#),
            Err(Error { code, message }) => {
                let (code, message) = (code as i32, quoted(&message));
                format!(r#""id":{id},"error":{{"code":{code},"message":{message}}}"#)
            }
        });
    }

    pub(super) fn notify(&self, method: &str, params: &str) {
        self.send(&format!(r#""method":"{method}","params":{params}"#));
    }

    /// A request whose response does not matter.
    pub(super) fn request(&self, method: &str, params: Option<&str>) {
        let params = params.map(|it| format!(r#","params":{it}"#)).unwrap_or_default();
        self.send(&format!(r#""id":{},"method":"{method}"{params}"#, self.next_id()));
    }

    fn request_then(&self, method: &str, params: &str, then: impl FnOnce() + Send + 'static) {
        let id = self.next_id();
        locked(&self.0.awaited).insert(id, Box::new(then));
        self.send(&format!(r#""id":{id},"method":"{method}","params":{params}"#));
    }

    pub(super) fn has_responded(&self, id: &Value, is_ok: bool) {
        let then = id.as_u64().and_then(|id| locked(&self.0.awaited).remove(&id));
        if let Some(then) = then.filter(|_| is_ok) {
            then();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if std::mem::replace(&mut *locked(&self.stage), Stage::Ended) == Stage::Shown {
            self.client.report(self.token, &json!({ "kind": "end" }));
        }
    }
}
