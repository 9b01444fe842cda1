//! Each question of an editor, as one for a worker.

use super::child::{Budget, Child, Launch, Loss};
use super::mirror::Mirror;
use super::offer::{Offer, Supply};
use crate::answers::{
    Action, Answer, Completions, Edit, Failure, FileName, Fold, Hover, Mention, Outcome, Place,
    Problem, Symbol, Token,
};
use crate::lsp::{Button, Context, Feature, Language, Profile, Task, Workspace};
use crate::worker::{Command, Options, Question, Topic, Verb, Wire};
use crate::{Severity, Span};
use rustc_hash::FxHashMap;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

/// The time limit is meant for a program of up to this size, and grows in step with a larger one.
const USUAL_BYTES: u64 = 2 << 20;

/// A worker may use this much memory, and more for each byte of the program.
const MEMORY: u64 = 4 << 30;
const MEMORY_FOR_BYTE: u64 = 200;

/// A question that is no longer wanted goes on for so long, in a program of the usual size.
const GRACE: Duration = Duration::from_secs(1);

type Texts = Vec<(FileName, Arc<String>)>;

/// What the command line says of a server.
#[derive(Clone, Debug)]
pub struct Settings {
    /// That of the language, with which its commands start.
    pub name: String,
    /// That of the server.
    pub version: String,
    /// How long a question or a command may take.
    pub time_limit: Duration,
    /// What each worker is told.
    pub options: Options,
}

/// A described language, for [`serve`](crate::lsp::serve).
pub struct Supervisor<S> {
    settings: Settings,
    supply: S,
    offer: Offer,
    worker: Option<(Child, Mirror)>,
    /// The texts on which a worker last ran out of time. Further questions about those get only the grace.
    stuck: Texts,
    /// Where each file is a program, what is known of it while it has that text.
    problems: FxHashMap<FileName, (Arc<String>, Vec<Problem>)>,
    symbols: FxHashMap<FileName, (Arc<String>, Vec<Symbol>)>,
}

fn at(file: &FileName, offset: u32) -> Place {
    Place::new(file.clone(), Span::new(offset, offset))
}

fn title(command: &Command) -> String {
    let verb = match command.verb {
        Verb::Check => "check",
        Verb::Run => "run",
        Verb::Print => "print",
        Verb::Rewrite => "rewrite",
    };
    command.name.iter().fold(verb.into(), |title, name| format!("{title} {name}"))
}

fn is_same(one: &Texts, other: &Texts) -> bool {
    one.len() == other.len()
        && one.iter().zip(other).all(|(one, other)| Arc::ptr_eq(&one.1, &other.1))
}

impl<S: Supply> Supervisor<S> {
    /// It starts no process until there is a question.
    pub fn new(settings: Settings, supply: S) -> Self {
        let (offer, (worker, stuck, problems, symbols)) = (supply.offer(), Default::default());
        Self { settings, supply, offer, worker, stuck, problems, symbols }
    }

    fn button(&self, command: &Command) -> Button {
        let title = title(command);
        Button { command: format!("{}.{}", self.settings.name, title.replace(' ', ".")), title }
    }

    /// Forgets all that another program has said.
    fn take_offer(&mut self) {
        let old = std::mem::replace(&mut self.offer, self.supply.offer());
        if old.launch != self.offer.launch {
            (self.worker, self.stuck, self.problems, self.symbols) = Default::default();
        }
    }

    fn launch(&self) -> Answer<&Launch> {
        let is_broken = self.offer.problems.iter().any(|it| it.severity == Severity::Error);
        let cause =
            if is_broken { "the grammar has errors" } else { "the grammar is still being built" };
        self.offer.launch.as_ref().ok_or_else(|| Failure::Refused(cause.into()))
    }

    /// Those of the program that `file` belongs to.
    fn texts(&self, workspace: &Workspace, file: &FileName) -> Texts {
        let files =
            if self.offer.description.has_files { workspace.files() } else { vec![file.clone()] };
        files
            .into_iter()
            .filter_map(|file| Some((workspace.text(&file).ok()?, file)))
            .map(|it| (it.1, it.0))
            .collect()
    }

    fn budget(&self, texts: &Texts) -> Budget {
        let bytes: u64 = texts.iter().map(|it| it.1.len() as u64).sum();
        let scaled =
            |time: Duration| time.saturating_mul(bytes.div_ceil(USUAL_BYTES).max(1) as u32);
        let (time, grace) = (scaled(self.settings.time_limit), scaled(GRACE));
        Budget { time, grace, bytes: MEMORY + bytes * MEMORY_FOR_BYTE }
    }

    fn ask<T: Wire>(&mut self, cx: &Context<'_>, topic: Topic, place: Place) -> Answer<T> {
        self.take_offer();
        let texts = self.texts(cx.workspace, &place.file);
        let mut budget = self.budget(&texts);
        if !texts.is_empty() && is_same(&texts, &self.stuck) {
            budget.time = budget.time.min(budget.grace);
        }
        let alive = self.worker.take().and_then(|mut it| it.0.is_alive().then_some(it));
        let (mut child, mut mirror) = match alive {
            Some(worker) => worker,
            None => (Child::start(self.launch()?, &self.settings.options)?, Mirror::default()),
        };
        mirror.update(&texts, cx.workspace, &mut child.orders);
        // The edit that waits, or the new grammar, may be what mends an endless loop.
        let is_unwanted = || {
            cx.cancel.is_set()
                || cx.client.has_edited()
                || self.supply.offer().launch != self.offer.launch
        };
        let outcome = child.ask(Question { topic, place }, budget, &is_unwanted);
        let printed = child.printed.take();
        if !printed.is_empty() {
            cx.client.log(printed.trim_end());
        }
        match outcome {
            Ok(_) => self.worker = Some((child, mirror)),
            Err(Loss::Time(_)) => self.stuck = texts,
            Err(_) => {}
        }
        outcome?
    }

    /// For a question that an editor asks by itself: while there is no program, it finds nothing.
    fn look<T: Wire + Default>(
        &mut self,
        cx: &Context<'_>,
        topic: Topic,
        place: Place,
    ) -> Answer<T> {
        self.take_offer();
        let is_known = |file| !self.offer.description.has_files || cx.workspace.is_member(file);
        if self.offer.launch.is_none()
            || !matches!(topic, Topic::Symbols(_)) && !is_known(&place.file)
        {
            return Ok(T::default());
        }
        self.ask(cx, topic, place)
    }

    /// Each open file on its own, so that one on which the grammar fails does not hide the others.
    fn check_each(&mut self, cx: &Context<'_>) -> Answer<Vec<Problem>> {
        self.problems.retain(|file, _| cx.workspace.is_open(file));
        let mut all = Vec::new();
        for file in cx.workspace.open_files() {
            let text = cx.workspace.text(file).map_err(Failure::Broken)?;
            if let Some((_, known)) = self.problems.get(file).filter(|it| Arc::ptr_eq(&it.0, &text))
            {
                all.extend_from_slice(known);
                continue;
            }
            let found = match self.ask(cx, Topic::Check, at(file, 0)) {
                Err(Failure::Broken(cause)) => vec![Problem::error(at(file, 0), cause)],
                other => other?,
            };
            all.extend_from_slice(&found);
            self.problems.insert(file.clone(), (text, found));
        }
        Ok(all)
    }

    fn check_together(&mut self, cx: &Context<'_>) -> Answer<Vec<Problem>> {
        let files = cx.workspace.files();
        let Some(first) = files.first() else { return Ok(Vec::new()) };
        let mut all: Vec<Problem> = self.ask(cx, Topic::Check, at(first, 0))?;
        all.extend(files.iter().filter_map(|file| {
            // One that has just been deleted is still listed.
            let cause = cx.workspace.text(file).err().filter(|_| file.exists())?;
            Some(Problem::error(at(file, 0), format!("cannot read this file: {cause}")))
        }));
        Ok(all)
    }

    /// An input shows why nothing is said about it.
    fn blame_grammar(&self, cx: &Context<'_>) -> Vec<Problem> {
        let Some(first) = self.offer.problems.iter().find(|it| it.severity == Severity::Error)
        else {
            return Vec::new();
        };
        let notes = vec![(Some(first.place.clone()), first.message.clone())];
        let message = "this file is not checked, since the grammar has errors";
        let inputs =
            cx.workspace.open_files().filter(|it| **it != cx.workspace.name(&first.place.file));
        inputs
            .map(|it| Problem { notes: notes.clone(), ..Problem::error(at(it, 0), message) })
            .collect()
    }
}

impl<S: Supply> Language for Supervisor<S> {
    fn profile(&self) -> Profile {
        let description = self.supply.offer().description;
        Profile {
            name: self.settings.name.clone(),
            version: self.settings.version.clone(),
            buttons: description.commands.iter().map(|it| self.button(it)).collect(),
            extensions: description.extensions,
            accepts_latin1: description.accepts_latin1,
            features: Feature::ALL.into(),
            triggers: description.triggers,
        }
    }

    fn start(&mut self, cx: &Context<'_>) {
        self.supply.start(cx.client);
    }

    fn check(&mut self, cx: &Context<'_>, _: &[FileName]) -> Answer<Vec<Problem>> {
        self.take_offer();
        let mut all = match (&self.offer.launch, self.offer.description.has_files) {
            (None, _) => self.blame_grammar(cx),
            (Some(_), true) => self.check_together(cx)?,
            (Some(_), false) => self.check_each(cx)?,
        };
        all.extend_from_slice(&self.offer.problems);
        Ok(all)
    }

    fn is_ready(&self) -> bool {
        self.offer.launch.is_some()
    }

    fn format(&mut self, cx: &Context<'_>, file: &FileName) -> Answer<Option<String>> {
        self.ask(cx, Topic::Format, at(file, 0)).map(Some)
    }

    fn tokens(&mut self, cx: &Context<'_>, file: &FileName, span: Span) -> Answer<Vec<Token>> {
        self.look(cx, Topic::Tokens, Place::new(file.clone(), span))
    }

    fn folds(&mut self, cx: &Context<'_>, file: &FileName) -> Answer<Vec<Fold>> {
        self.look(cx, Topic::Folds, at(file, 0))
    }

    fn selection(&mut self, cx: &Context<'_>, file: &FileName, offset: u32) -> Answer<Vec<Span>> {
        self.look(cx, Topic::Selection, at(file, offset))
    }

    fn definition(&mut self, cx: &Context<'_>, file: &FileName, offset: u32) -> Answer<Vec<Place>> {
        self.look(cx, Topic::Definition, at(file, offset))
    }

    fn references(
        &mut self,
        cx: &Context<'_>,
        file: &FileName,
        offset: u32,
    ) -> Answer<Vec<Mention>> {
        self.look(cx, Topic::References, at(file, offset))
    }

    fn highlights(
        &mut self,
        cx: &Context<'_>,
        file: &FileName,
        offset: u32,
    ) -> Answer<Vec<Mention>> {
        self.look(cx, Topic::Highlights, at(file, offset))
    }

    fn hover(&mut self, cx: &Context<'_>, file: &FileName, offset: u32) -> Answer<Option<Hover>> {
        self.look(cx, Topic::Hover, at(file, offset))
    }

    fn outline(&mut self, cx: &Context<'_>, file: &FileName) -> Answer<Vec<Symbol>> {
        self.look(cx, Topic::Outline, at(file, 0))
    }

    fn symbols(&mut self, cx: &Context<'_>, query: &str) -> Answer<Vec<Symbol>> {
        self.take_offer();
        if self.offer.description.has_files {
            return self.look(cx, Topic::Symbols(query.into()), at(&Path::new("").into(), 0));
        }
        let (files, mut found) = (cx.workspace.files(), Vec::new());
        self.symbols.retain(|file, _| files.binary_search(file).is_ok());
        for file in files {
            let Ok(text) = cx.workspace.text(&file) else { continue };
            if cx.cancel.is_set() {
                return Err(Failure::Cancelled);
            } else if self.symbols.get(&file).is_none_or(|it| !Arc::ptr_eq(&it.0, &text)) {
                let outline = match self.outline(cx, &file) {
                    Err(Failure::Cancelled) => return Err(Failure::Cancelled),
                    other => other.unwrap_or_default(),
                };
                self.symbols.insert(file.clone(), (text, outline));
            }
            found.extend(self.symbols[&file].1.iter().filter(|it| it.matches(query)).cloned());
        }
        Ok(found)
    }

    fn complete(&mut self, cx: &Context<'_>, file: &FileName, offset: u32) -> Answer<Completions> {
        self.look(cx, Topic::Complete, at(file, offset))
    }

    fn prepare_rename(
        &mut self,
        cx: &Context<'_>,
        file: &FileName,
        offset: u32,
    ) -> Answer<Option<Span>> {
        self.ask(cx, Topic::PrepareRename, at(file, offset))
    }

    fn rename(
        &mut self,
        cx: &Context<'_>,
        file: &FileName,
        offset: u32,
        new: &str,
    ) -> Answer<Vec<Edit>> {
        self.ask(cx, Topic::Rename(new.into()), at(file, offset))
    }

    fn actions(&mut self, cx: &Context<'_>, file: &FileName, span: Span) -> Answer<Vec<Action>> {
        self.look(cx, Topic::Actions, Place::new(file.clone(), span))
    }

    fn execute(&mut self, cx: &Context<'_>, file: &FileName, button: &Button) -> Answer<Task> {
        self.take_offer();
        let launch = self.launch()?;
        let command = self.offer.description.commands.iter().find(|it| self.button(it) == *button);
        let command = command
            .ok_or_else(|| Failure::Refused("the grammar no longer has this command".into()))?;
        cx.workspace.text(file).map_err(|cause| {
            Failure::Invalid(format!("cannot read `{}`: {cause}", file.display()))
        })?;
        let (texts, mut child) =
            (self.texts(cx.workspace, file), Child::start(launch, &self.settings.options)?);
        Mirror::default().update(&texts, cx.workspace, &mut child.orders);
        let budget = Budget { grace: Duration::ZERO, ..self.budget(&texts) };
        let question = Question { topic: Topic::Run(command.clone()), place: at(file, 0) };
        let client = cx.client.clone();
        Ok(Box::new(move |cancel| {
            let outcome = child.ask(question, budget, &|| cancel.is_set());
            match (outcome, child.printed.take()) {
                (Ok(Ok(Outcome::Text(text))), printed) => Ok(Outcome::Text(printed + &text)),
                (other, printed) => {
                    if !printed.is_empty() {
                        client.log(printed.trim_end());
                    }
                    other?
                }
            }
        }))
    }
}
