//! Commands, which run beside the server.

use super::capabilities::apply_command;
use super::client::{Client, Progress};
use super::encode::Encoder;
use super::inbox::Event;
use super::language::{Context, Language, Profile, surviving};
use super::pages::Pages;
use super::requests::string;
use super::transport::{Code, Error, quoted};
use super::uri;
use crate::answers::{Answer, Failure, FileName, Outcome};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use std::thread;

/// A text with more is opened as a file, if the client can do that.
const SHORT_LINES: usize = 10;
const SHORT_BYTES: usize = 1000;

/// A message shows so many characters of a command's text. The response has all.
const LONGEST_MESSAGE: usize = 10_000;

#[derive(Default)]
pub(super) struct Commands {
    /// By the text of their requests' ids.
    running: FxHashMap<String, Running>,
    /// The file that a command without an argument is for.
    pub latest: Option<FileName>,
    pages: Pages,
}

struct Running {
    title: String,
    /// The files that have changed since it started.
    changed: Vec<FileName>,
    _progress: Option<Progress>,
}

impl Commands {
    pub fn is_idle(&self) -> bool {
        self.running.is_empty()
    }

    pub fn note_change(&mut self, file: &FileName) {
        let others = self.running.values_mut().filter(|it| !it.changed.contains(file));
        others.for_each(|it| it.changed.push(file.clone()));
    }

    /// Gives the response if there is one already. If not, an [`Event::Finished`] follows.
    pub fn start(
        &mut self,
        (id, params): (&Value, &Value),
        language: &mut dyn Language,
        profile: &Profile,
        cx: &Context<'_>,
    ) -> Answer<Option<String>> {
        let (name, argument) = (string(params, "command")?, &params["arguments"][0]);
        if name == apply_command(profile) && argument.is_object() {
            apply(cx.client, name, &argument.to_string());
            return Ok(Some("null".into()));
        }
        let button = profile.buttons.iter().find(|it| it.command == name);
        let button =
            button.ok_or_else(|| Failure::Invalid(format!("there is no command `{name}`")))?;
        let uri = argument.as_str().or(argument["uri"].as_str());
        let file = uri.map(|it| cx.workspace.name_of_uri(it)).or_else(|| self.latest.clone());
        let file =
            file.ok_or_else(|| Failure::Invalid(format!("`{name}` takes the URI of a file")))?;
        let task = language.execute(cx, &file, button)?;
        let (client, cancel, own_id) = (cx.client.clone(), cx.cancel.clone(), id.clone());
        let work =
            move || client.inbox().post(Event::Finished(own_id, surviving(|| task(&cancel))));
        let started = thread::Builder::new().spawn(work);
        started.map_err(|cause| Failure::Broken(format!("cannot start a thread: {cause}")))?;
        let title = button.title.clone();
        let progress = cx.client.abilities().can_show_progress.then(|| cx.client.progress(&title));
        self.running
            .insert(id.to_string(), Running { title, changed: Vec::new(), _progress: progress });
        Ok(None)
    }

    fn show(&mut self, title: &str, text: &str, client: &Client) {
        let is_long = text.len() > SHORT_BYTES || text.lines().count() > SHORT_LINES;
        if is_long
            && client.abilities().can_show_files
            && let Ok(path) = self.pages.write(title, text)
        {
            let params = json!({ "uri": uri::from_path(&path), "takeFocus": true });
            return client.request("window/showDocument", Some(&params.to_string()));
        }
        match text.char_indices().nth(LONGEST_MESSAGE) {
            Some((cut, _)) => client.show(None, &format!("{}…", &text[..cut])),
            None => client.show(None, text.trim_end()),
        }
    }

    /// Shows the text or makes the edit, and gives either as the response.
    pub fn finish(
        &mut self,
        id: &Value,
        outcome: Answer<Outcome>,
        client: &Client,
        encoder: Encoder<'_>,
    ) -> Result<String, Error> {
        let running = self.running.remove(&id.to_string());
        let Running { title, changed, .. } = running.ok_or(Failure::Cancelled)?;
        match outcome? {
            Outcome::Text(text) => {
                self.show(&title, &text, client);
                Ok(quoted(&text))
            }
            Outcome::Edits(edits) if edits.is_empty() => {
                client.show(None, &format!("{title}: nothing changes"));
                Ok("null".into())
            }
            Outcome::Edits(edits) if edits.iter().any(|it| changed.contains(&it.place.file)) => {
                Err(Code::ContentModified.because("the text has changed since the command began"))
            }
            Outcome::Edits(edits) => {
                let edit = encoder.workspace_edit(&edits)?;
                apply(client, &title, &edit);
                Ok(edit)
            }
        }
    }
}

fn apply(client: &Client, label: &str, edit: &str) {
    if client.abilities().can_apply_edits {
        let params = format!(r#"{{"label":{},"edit":{edit}}}"#, quoted(label));
        client.request("workspace/applyEdit", Some(&params));
    }
}
