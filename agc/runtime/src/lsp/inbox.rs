//! All that the answering thread waits for. Cancelling takes effect here, ahead of the queue.

use super::cancel::Cancel;
use super::transport::{Message, Reader};
use crate::answers::{Answer, Outcome};
use rustc_hash::FxHashMap;
use serde_json::Value;
use std::collections::VecDeque;
use std::io::Read;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

pub(super) enum Event {
    Message(Message),
    /// Something on disk has changed.
    Disk,
    /// The language has new things to say.
    Refresh,
    /// The command of the request with this id has ended.
    Finished(Value, Answer<Outcome>),
    /// The client has gone.
    End,
}

#[derive(Default)]
pub(super) struct Inbox {
    state: Mutex<State>,
    has_event: Condvar,
}

#[derive(Default)]
struct State {
    events: VecDeque<Event>,
    /// The requests that have no response yet, by the text of their ids.
    requests: FxHashMap<String, Cancel>,
    /// That of the latest check.
    check: Cancel,
    /// How many of the events change a text.
    edits: usize,
    /// Whether the reader is in the middle of messages that came together.
    is_filling: bool,
    has_given_up: bool,
}

impl Event {
    fn is_edit(&self) -> bool {
        let Self::Message(Message::Notification { method, .. }) = self else { return false };
        matches!(
            &**method,
            "textDocument/didOpen" | "textDocument/didChange" | "textDocument/didClose"
        )
    }
}

impl Inbox {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Reads messages until the client says `exit` or goes. `leave` is called then, and at `shutdown`.
    pub fn fill(&self, input: impl Read, leave: impl Fn()) {
        let mut reader = Reader::new(input);
        while let Some(message) = reader.next() {
            let mut state = self.state();
            state.is_filling = reader.has_more();
            match &message {
                Message::Request { method, .. } if method == "shutdown" => leave(),
                Message::Request { id, .. } => {
                    _ = state.requests.insert(id.to_string(), Cancel::default())
                }
                Message::Notification { method, params } if method == "$/cancelRequest" => {
                    state.requests.get(&params["id"].to_string()).map(Cancel::set);
                }
                Message::Notification { method, .. } if method == "exit" => break,
                _ => {}
            }
            drop(state);
            self.post(Event::Message(message));
        }
        leave();
        self.post(Event::End);
    }

    pub fn post(&self, event: Event) {
        let mut state = self.state();
        if event.is_edit() {
            state.edits += 1;
            state.check.set();
        }
        state.events.push_back(event);
        self.has_event.notify_one();
    }

    /// The next event, unless there is none by the deadline.
    pub fn take(&self, deadline: Option<Instant>) -> Option<Event> {
        let mut state = self.state();
        loop {
            if let Some(event) = state.events.pop_front() {
                state.edits -= usize::from(event.is_edit());
                return Some(event);
            }
            state = match deadline.map(|it| it.checked_duration_since(Instant::now())) {
                None => self.has_event.wait(state).unwrap_or_else(PoisonError::into_inner),
                Some(None) => return None,
                Some(Some(left)) => {
                    self.has_event
                        .wait_timeout(state, left)
                        .unwrap_or_else(PoisonError::into_inner)
                        .0
                }
            };
        }
    }

    /// Whether more of a message has arrived, which has not been read to its end. Asking forgets it.
    pub fn expects_more(&self) -> bool {
        std::mem::take(&mut self.state().is_filling)
    }

    /// What cancels a check that starts now, unless an edit waits already.
    pub fn start_check(&self) -> Option<Cancel> {
        let mut state = self.state();
        state.check = Cancel::default();
        (state.edits == 0 && !state.has_given_up).then(|| state.check.clone())
    }

    pub fn has_edits(&self) -> bool {
        self.state().edits > 0
    }

    pub fn cancel_of(&self, id: &Value) -> Cancel {
        self.state().requests.get(&id.to_string()).cloned().unwrap_or_default()
    }

    pub fn answered(&self, id: &Value) {
        self.state().requests.remove(&id.to_string());
    }

    /// Ends all work, which has gone on for too long after the client's last word.
    pub fn give_up(&self) {
        let mut state = self.state();
        state.has_given_up = true;
        state.requests.values().chain([&state.check]).for_each(Cancel::set);
    }
}
