//! `agc lsp GRAMMAR`: a language server whose grammar is built beside it, and again after each change.

use crate::arguments::{Lsp, Options};
use crate::cache::Cache;
use crate::console::Console;
use agc_compiler::{Compiled, Module};
use agc_runtime::command::options::MessageFormat;
use agc_runtime::lsp::{self, Client, Place, Problem};
use agc_runtime::render::Report;
use agc_runtime::run::Stop;
use agc_runtime::supervisor::{Launch, Offer, Supervisor, Supply};
use agc_runtime::worker::{self, Command, Description, Verb};
use agc_runtime::{Severity, Source, Span};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;
use std::time::Duration;

/// How often the grammar's files are read.
const POLL: Duration = Duration::from_millis(200);

/// As much as a main thread has, on which the other commands compile.
const STACK: usize = 8 << 20;

pub fn main(grammar: &Path, arguments: &Lsp, console: Console) -> ExitCode {
    let name = grammar.file_stem().unwrap_or_default().to_string_lossy();
    let settings = arguments.server.settings(&name, env!("CARGO_PKG_VERSION"));
    match Builder::start(grammar, arguments.options, settings.options.clone(), console) {
        Ok(shelf) => lsp::serve(Supervisor::new(settings, shelf)),
        Err(stop) => Stop::status(Err(stop)),
    }
}

/// What the builder and the server share.
#[derive(Clone, Default)]
struct Shelf {
    offer: Arc<Mutex<Offer>>,
    /// Set once the builder has said all that it can without a build.
    is_stocked: Arc<OnceLock<()>>,
    client: Arc<OnceLock<Client>>,
}

impl Shelf {
    fn lock(&self) -> MutexGuard<'_, Offer> {
        self.offer.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn client(&self) -> &Client {
        self.is_stocked.get_or_init(|| ());
        self.client.wait()
    }
}

impl Supply for Shelf {
    fn offer(&self) -> Offer {
        self.lock().clone()
    }

    fn start(&mut self, client: &Client) {
        self.client.get_or_init(|| client.clone());
    }
}

struct Builder {
    grammar: PathBuf,
    options: Options,
    for_workers: worker::Options,
    cache: Cache,
    shelf: Shelf,
}

impl Builder {
    /// Returns before any build, but with a program if the cache has it.
    fn start(
        grammar: &Path,
        options: Options,
        for_workers: worker::Options,
        console: Console,
    ) -> Result<Shelf, Stop> {
        if let Err(cause) = Source::read(grammar) {
            return Err(console.file_error(&agc_compiler::FileError::Read(grammar.into(), cause)));
        }
        let grammar = std::path::absolute(grammar).unwrap_or_else(|_| grammar.into());
        // An editor logs standard error as errors, and this console says nothing of progress.
        let quiet = Console { message_format: MessageFormat::Json, ..console };
        let (cache, shelf) = (Cache::open(quiet)?.for_workers(), Shelf::default());
        shelf.lock().description = foresee(None);
        let builder = Self { grammar, options, for_workers, cache, shelf: shelf.clone() };
        let started = thread::Builder::new().stack_size(STACK).spawn(move || builder.run());
        started.map_err(|cause| {
            console.fail(Report::error(format!("cannot start a thread: {cause}")))
        })?;
        shelf.is_stocked.wait();
        Ok(shelf)
    }

    fn run(&self) {
        loop {
            let compiled = self.options.compiler().with_editor().generate(&self.grammar);
            let (launch, problems) = match &compiled {
                Ok(compiled) => self.build(compiled),
                Err(cause) => (None, vec![self.error(cause)]),
            };
            let program = launch.as_ref().map(|it| it.0.program.clone());
            self.offer(launch, problems);
            let compiled = compiled.as_ref().ok();
            let files = compiled.map_or(std::slice::from_ref(&self.grammar), Compiled::files);
            let texts =
                compiled.into_iter().flat_map(Compiled::sources).map(|it| it.text().to_owned());
            wait_for_change(files, texts.collect(), program.as_deref());
        }
    }

    fn error(&self, cause: &impl ToString) -> Problem {
        Problem::error(Place::new(&*self.grammar, Span::default()), cause.to_string())
    }

    fn build(&self, compiled: &Compiled) -> (Option<(Launch, Description)>, Vec<Problem>) {
        let is_file = |path: &Path| compiled.files().iter().any(|it| it == path);
        let problem = |report: &Report<'_>| Problem::of(report, &self.grammar, is_file);
        let mut problems = Vec::from_iter(compiled.reports().map(|it| problem(&it)));
        let Some(module) = compiled.module() else { return (None, problems) };
        let _progress = (!self.cache.has(module)).then(|| {
            let mut offer = self.shelf.lock();
            offer.problems.clone_from(&problems);
            if offer.launch.is_none() {
                offer.description = foresee(Some(module));
            }
            drop(offer);
            self.shelf.client().progress(&format!("Building {}", self.name()))
        });
        let variant = (self.options, "lsp");
        let program = self
            .cache
            .check(&self.grammar, variant, module, |all| problems.extend(all.iter().map(problem)));
        let launch = program.and_then(|program| {
            let launch = Launch { program, arguments: Vec::new() };
            let description = launch.describe(&self.for_workers);
            Some((launch, description.map_err(|cause| problems.push(self.error(&cause))).ok()?))
        });
        (launch, problems)
    }

    /// A grammar with errors leaves the last program in place.
    fn offer(&self, launch: Option<(Launch, Description)>, problems: Vec<Problem>) {
        let error =
            problems.iter().find(|it| it.severity == Severity::Error).map(|it| it.message.clone());
        let is_news = self.shelf.is_stocked.get().is_some();
        let mut offer = self.shelf.lock();
        offer.problems = problems;
        if let Some((launch, description)) = launch {
            (offer.launch, offer.description) = (Some(launch), description);
        }
        let upshot =
            if offer.launch.is_some() { ", so its last build is still in use" } else { "" };
        drop(offer);
        let client = self.shelf.client();
        if let Some(error) = error {
            client.show(
                Some(Severity::Error),
                &format!("{} has errors{upshot}: {error}", self.name()),
            );
        }
        if is_news {
            client.refresh();
        }
    }

    fn name(&self) -> impl std::fmt::Display {
        self.grammar.file_name().unwrap_or_default().display()
    }
}

/// What can be told of a grammar before it is built, or while it has errors. An editor asks only once.
fn foresee(module: Option<Module<'_>>) -> Description {
    let named = [Verb::Run, Verb::Print, Verb::Rewrite]
        .into_iter()
        .zip(module.map(Module::commands).unwrap_or_default());
    let named = named
        .flat_map(|(verb, names)| names.into_iter().map(move |it| (verb, Some(it.to_owned()))));
    let commands = [(Verb::Check, None)].into_iter().chain(named);
    Description {
        extensions: module.map_or(&[][..], Module::extensions).to_vec(),
        has_files: module.is_some_and(Module::has_files),
        accepts_latin1: false,
        triggers: vec!['.'],
        commands: commands.map(|(verb, name)| Command { verb, name }).collect(),
    }
}

/// Returns when the files have other texts than those `compiled` and stay so for a moment, since an editor may
/// save in steps, or when the program has been pruned from the cache.
fn wait_for_change(files: &[PathBuf], mut compiled: Vec<String>, program: Option<&Path>) {
    compiled.sort();
    let mut last = compiled.clone();
    while program.is_none_or(Path::exists) {
        thread::sleep(POLL);
        let read = files.iter().filter_map(|it| Some(Source::read(it).ok()?.text().to_owned()));
        let mut texts = Vec::from_iter(read);
        texts.sort();
        if texts != compiled && texts == last {
            return;
        }
        last = texts;
    }
}
