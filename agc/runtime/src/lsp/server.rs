//! The life of a server, and the order of its work.

use super::cancel::Cancel;
use super::capabilities;
use super::client::Client;
use super::commands::Commands;
use super::disk::Survey;
use super::encode::Encoder;
use super::inbox::Event;
use super::language::{Context, Feature, Language, Profile, surviving};
use super::problems::Problems;
use super::requests::{Request, range, string};
use super::transport::{Code, Error, Message};
use super::uri;
use super::workspace::Workspace;
use crate::Span;
use crate::answers::{Answer, Failure, FileName, Place, Problem};
use serde_json::Value;
use std::collections::BTreeSet;
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::{Arc, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// How long a check waits for another edit, once two have come with no check between them.
const PAUSE: Duration = Duration::from_millis(20);

/// The same after a single edit. Where a check is slow it waits up to four times as long.
const SHORT_PAUSE: Duration = Duration::from_micros(300);

/// How long work may go on after the client's last word.
const FAREWELL: Duration = Duration::from_secs(2);

/// The least time between two looks at the disk. Looking takes at most a fiftieth of the time.
const POLL: Duration = Duration::from_millis(500);

/// Serves one client on standard input and output, and gives the status to exit with.
pub fn serve(language: impl Language) -> ExitCode {
    serve_on(language, io::stdin(), io::stdout())
}

/// Like [`serve`], on other streams.
pub fn serve_on(
    mut language: impl Language,
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
) -> ExitCode {
    let client = Client::new(Box::new(output));
    let reader = client.clone();
    let leaver = client.clone();
    let leave = move || {
        let client = leaver.clone();
        thread::spawn(move || {
            thread::sleep(FAREWELL);
            client.inbox().give_up();
        });
    };
    thread::spawn(move || reader.inbox().fill(input, leave));
    let server = Server {
        language: &mut language,
        client,
        stage: Stage::New,
        profile: Profile::default(),
        workspace: Workspace::default(),
        problems: Problems::default(),
        commands: Commands::default(),
        changed: BTreeSet::new(),
        awaited: BTreeSet::new(),
        due: None,
        last_check: Duration::ZERO,
    };
    server.run()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    New,
    /// It has answered `initialize`, and must ask nothing until the client speaks again.
    Introduced,
    Running,
    ShutDown,
}

struct Server<'a> {
    language: &'a mut dyn Language,
    client: Client,
    stage: Stage,
    profile: Profile,
    workspace: Workspace,
    problems: Problems,
    commands: Commands,
    /// What no check has seen.
    changed: BTreeSet<FileName>,
    /// The buffers that have had no diagnostics since they changed.
    awaited: BTreeSet<FileName>,
    /// When the next check starts.
    due: Option<Instant>,
    last_check: Duration,
}

impl Server<'_> {
    fn run(mut self) -> ExitCode {
        let mut has_ended = false;
        while !has_ended || !self.commands.is_idle() {
            let Some(event) = self.client.inbox().take(self.due) else {
                match self.client.inbox().expects_more() {
                    true => self.due = Some(Instant::now() + PAUSE),
                    false => self.check(),
                }
                continue;
            };
            has_ended |= matches!(event, Event::End);
            if let Err(Failure::Invalid(cause) | Failure::Broken(cause)) =
                surviving(|| self.handle(event))
            {
                self.client.log(&cause);
            }
            self.note_changes();
        }
        if self.stage == Stage::ShutDown { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }

    fn handle(&mut self, event: Event) -> Answer<()> {
        if self.stage == Stage::Introduced {
            self.begin();
        }
        match event {
            Event::Message(Message::Request { id, method, params }) => {
                if let Some(result) = surviving(|| self.request(&id, &method, &params)).transpose()
                {
                    self.client.respond(&id, result);
                }
            }
            Event::Message(Message::Malformed { id, error }) => {
                self.client.respond(&id, Err(error))
            }
            Event::Message(Message::Response { id, is_ok }) => {
                self.client.has_responded(&id, is_ok)
            }
            Event::Finished(id, outcome) => {
                let encoder =
                    Encoder { workspace: &self.workspace, abilities: self.client.abilities() };
                let result =
                    surviving(|| self.commands.finish(&id, outcome, &self.client, encoder));
                self.client.respond(&id, result);
            }
            _ if self.stage != Stage::Running => {}
            Event::Message(Message::Notification { method, params }) => {
                self.notice(&method, params)?
            }
            Event::Disk => self.workspace.rescan(),
            Event::Refresh => self.refresh(),
            Event::End => self.check(),
        }
        Ok(())
    }

    /// The response, unless that comes later.
    fn request(
        &mut self,
        id: &Value,
        method: &str,
        params: &Value,
    ) -> Result<Option<String>, Error> {
        let cancel = self.client.inbox().cancel_of(id);
        match (self.stage, method) {
            (Stage::New, "initialize") => return Ok(Some(self.initialize(params)?)),
            (Stage::New, _) => {
                return Err(Code::NotInitialized.because("`initialize` must come first"));
            }
            (Stage::ShutDown, _) => {
                return Err(Code::InvalidRequest.because("the server has shut down"));
            }
            (_, "initialize") => {
                return Err(Code::InvalidRequest.because("`initialize` must come only once"));
            }
            (_, "shutdown") => {
                // A script that sends all at once reads the diagnostics afterwards.
                self.check();
                (self.stage, self.due) = (Stage::ShutDown, None);
                return Ok(Some("null".into()));
            }
            _ if cancel.is_set() => return Err(Failure::Cancelled.into()),
            // Quick fixes come with problems.
            (_, "textDocument/codeAction") => self.check(),
            _ => {}
        }
        let cx = &Context { workspace: &self.workspace, client: &self.client, cancel: &cancel };
        let (language, profile) = (&mut *self.language, &self.profile);
        if method == "workspace/executeCommand" {
            return Ok(self.commands.start((id, params), language, profile, cx)?);
        }
        let request = Request { language, cx, profile, problems: &self.problems, params };
        request.answer(method).map(Some).map_err(|error| match error.code {
            Code::Cancelled if !cancel.is_set() => {
                Code::ContentModified.because("it was given up for a newer text")
            }
            _ => error,
        })
    }

    fn initialize(&mut self, params: &Value) -> Answer<String> {
        self.client.introduce(&params["capabilities"]);

        self.profile = self.language.profile();
        self.workspace = Workspace::new(self.client.abilities().units);
        self.workspace.set_reach(&self.profile.extensions, self.profile.accepts_latin1);
        let mut roots = folders(&params["workspaceFolders"]);
        if roots.is_empty() {
            let root = params["rootUri"].as_str().and_then(uri::to_path);
            roots.extend(root.or(params["rootPath"].as_str().map(PathBuf::from)));
        }
        self.workspace.interest().roots = roots;
        self.stage = Stage::Introduced;
        Ok(capabilities::announce(&self.profile, &self.client).to_string())
    }

    fn begin(&mut self) {
        (self.stage, self.due) = (Stage::Running, Some(Instant::now() + PAUSE));
        capabilities::watch(&Vec::from_iter(&self.profile.extensions), &self.client);
        self.poll();
        let cancel = &Cancel::default();
        self.language.start(&Context { workspace: &self.workspace, client: &self.client, cancel });
    }

    /// Also for a client that watches files, since clients miss some changes, such as a folder that is moved.
    fn poll(&self) {
        let (interest, client) =
            (Arc::downgrade(&self.workspace.shared_interest()), self.client.clone());
        thread::spawn(move || {
            let mut last = Survey::default();
            while let Some(shared) = interest.upgrade() {
                let (interest, start) =
                    (shared.lock().unwrap_or_else(PoisonError::into_inner).clone(), Instant::now());
                let survey = interest.survey();
                if survey != last {
                    client.inbox().post(Event::Disk);
                    last = survey;
                }
                thread::sleep(POLL.max(start.elapsed() * 50));
            }
        });
    }

    fn notice(&mut self, method: &str, mut params: Value) -> Answer<()> {
        let text = params.pointer_mut("/textDocument/text").map(Value::take);
        let document = &params["textDocument"];
        let ignored = |cause: &str| Failure::Invalid(format!("`{method}` is ignored: {cause}"));
        let uri = || document["uri"].as_str().ok_or_else(|| ignored("it has no `uri`"));
        match method {
            "textDocument/didOpen" => {
                let Some(Value::String(text)) = text else {
                    return Err(ignored("it has no `text`"));
                };
                let file =
                    self.workspace.open(uri()?, document["version"].as_i64().unwrap_or(0), text);
                self.touch(file);
            }
            "textDocument/didChange" => {
                let changes = items(&params["contentChanges"]).map(|change| {
                    let place = Some(&change["range"]).filter(|it| !it.is_null());
                    Ok((place.map(range).transpose()?, string(change, "text")?))
                });
                let changes = changes.collect::<Answer<Vec<_>>>()?;
                let file = self.workspace.edit(uri()?, document["version"].as_i64(), &changes);
                self.touch(file.ok_or_else(|| ignored("the file is not open"))?);
            }
            "textDocument/didClose" => self.workspace.close(uri()?),
            "textDocument/didSave" => {
                let (file, cancel) = (self.workspace.name_of_uri(uri()?), &Cancel::default());
                let cx = Context { workspace: &self.workspace, client: &self.client, cancel };
                self.language.saved(&cx, &file);
            }
            "workspace/didChangeWatchedFiles" => {
                // A change may leave the size and the time of a file as they were.
                for uri in items(&params["changes"]).filter_map(|it| it["uri"].as_str()) {
                    let file = self.workspace.name_of_uri(uri);
                    if !self.workspace.is_open(&file) {
                        self.workspace.forget(&file);
                    }
                }
                self.workspace.rescan();
            }
            "workspace/didChangeWorkspaceFolders" => {
                let removed = folders(&params["event"]["removed"]);
                self.workspace.interest().roots.retain(|it| !removed.contains(it));
                self.workspace.interest().roots.extend(folders(&params["event"]["added"]));
                self.workspace.rescan();
            }
            _ => {}
        }
        Ok(())
    }

    fn touch(&mut self, file: FileName) {
        self.awaited.insert(file.clone());
        self.commands.latest = Some(file);
    }

    fn note_changes(&mut self) {
        let changed = self.workspace.take_changed();
        if !changed.is_empty() {
            let pause = if self.changed.is_empty() {
                (self.last_check / 20).clamp(SHORT_PAUSE, 4 * SHORT_PAUSE)
            } else {
                PAUSE
            };
            self.due = Some(Instant::now() + pause);
            changed.iter().for_each(|it| self.commands.note_change(it));
            self.changed.extend(changed);
        }
    }

    fn refresh(&mut self) {
        let old = std::mem::replace(&mut self.profile, self.language.profile());
        let Profile { extensions, accepts_latin1, buttons, features, .. } = &self.profile;
        self.workspace.set_reach(extensions, *accepts_latin1);
        let (client, abilities) = (&self.client, self.client.abilities());
        let added = extensions.iter().filter(|it| !old.extensions.contains(it));
        capabilities::watch(&Vec::from_iter(added), client);
        let added = buttons.iter().filter(|it| !old.buttons.contains(it));
        capabilities::add_commands(&Vec::from_iter(added), client);
        if abilities.can_refresh_tokens && features.contains(&Feature::Tokens) {
            client.request("workspace/semanticTokens/refresh", None);
        }
        if abilities.can_refresh_lenses && *buttons != old.buttons {
            client.request("workspace/codeLens/refresh", None);
        }
        self.awaited.extend(self.workspace.open_files().cloned());
        self.due = self.due.or(Some(Instant::now()));
    }

    /// Brings the diagnostics up to date, unless they are, or another edit has come.
    fn check(&mut self) {
        let Some(cancel) = self.due.and_then(|_| self.client.inbox().start_check()) else {
            return self.due = self.due.map(|_| Instant::now() + PAUSE);
        };
        let cx = Context { workspace: &self.workspace, client: &self.client, cancel: &cancel };
        let (changed, start) = (Vec::from_iter(self.changed.iter().cloned()), Instant::now());
        let found = surviving(|| self.language.check(&cx, &changed));
        self.last_check = start.elapsed();
        self.due = None;
        let problems = match found {
            Ok(problems) if !cancel.is_set() => problems,
            Err(Failure::Invalid(cause) | Failure::Refused(cause) | Failure::Broken(cause))
                if !cancel.is_set() =>
            {
                let at_start =
                    |it: &FileName| Problem::error(Place::new(it.clone(), Span::default()), &cause);
                self.workspace.open_files().map(at_start).collect()
            }
            // The edit that has made it stale may turn out to be malformed, and start no check.
            _ => return self.due = Some(Instant::now() + PAUSE),
        };
        self.changed.clear();
        let awaited = if self.language.is_ready() {
            std::mem::take(&mut self.awaited)
        } else {
            BTreeSet::new()
        };
        let awaited = awaited.iter().filter(|it| self.workspace.is_open(it));
        let encoder = Encoder { workspace: &self.workspace, abilities: self.client.abilities() };
        self.problems.publish(problems, awaited, &self.profile.name, &self.client, encoder);
    }
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn folders(list: &Value) -> Vec<PathBuf> {
    items(list).filter_map(|it| uri::to_path(it["uri"].as_str()?)).collect()
}
