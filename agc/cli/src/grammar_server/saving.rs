//! The slow checks, which follow a save on a thread of their own: those of the other grammars that
//! import the file, and that of rustc.

use super::convert;
use super::stores::Frozen;
use crate::arguments::{Options, Start};
use crate::cache::Cache;
use crate::console::Console;
use agc_compiler::editing::Memory;
use agc_runtime::Span;
use agc_runtime::lsp::{Client, Place, Problem, Workspace};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The problems that were found after a save, and the texts that they were found in.
struct Findings {
    problems: Vec<Problem>,
    texts: BTreeMap<PathBuf, Arc<String>>,
}

/// Both maps go by the first root of the saved file.
#[derive(Default)]
struct State {
    waiting: BTreeMap<PathBuf, (Vec<PathBuf>, Frozen)>,
    is_running: bool,
    found: BTreeMap<PathBuf, Findings>,
}

#[derive(Clone)]
pub struct Checker {
    options: Options,
    console: Console,
    state: Arc<Mutex<State>>,
}

impl Checker {
    pub fn new(options: Options, console: Console) -> Self {
        Self { options, console, state: Arc::default() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Of the saves that come during one check, only the last is checked.
    pub fn start(&self, roots: Vec<PathBuf>, texts: Frozen, client: &Client) {
        let (Some(first), mut state) = (roots.first().cloned(), self.state()) else { return };
        state.waiting.insert(first, (roots, texts));
        if !std::mem::replace(&mut state.is_running, true) {
            let (checker, client) = (self.clone(), client.clone());
            std::thread::spawn(move || checker.work(&client));
        }
    }

    fn work(&self, client: &Client) {
        loop {
            let mut state = self.state();
            let Some((first, (roots, texts))) = state.waiting.pop_first() else {
                state.is_running = false;
                return;
            };
            drop(state);
            let name = first.file_name().unwrap_or_default().display();
            let _progress = client.progress(&format!("Checking the types of {name}"));
            let check = std::panic::AssertUnwindSafe(|| self.check(&roots, &texts));
            let problems = std::panic::catch_unwind(check).unwrap_or_default();
            self.state().found.insert(first, Findings { problems, texts: texts.0.into_inner() });
            client.refresh();
        }
    }

    fn check(&self, roots: &[PathBuf], texts: &Frozen) -> Vec<Problem> {
        Memory::default().ask(texts, |workspace| {
            // What the first root has is shown as it is typed, and must go when it is mended.
            let mut all = Vec::new();
            convert::add_problems(workspace, &roots[0], &mut all);
            let shown = all.len();
            roots[1..].iter().for_each(|root| convert::add_problems(workspace, root, &mut all));
            all.drain(..shown);
            let compiled = workspace.generate(&self.options.compiler().with_all_rust(), &roots[0]);
            if let (Some(module), Ok(cache)) = (compiled.module(), Cache::open(self.console)) {
                cache.check(&roots[0], (&self.options, Start::default()), module, |reports| {
                    all.extend(reports.iter().map(|it| convert::problem(it, &roots[0])));
                });
            }
            all
        })
    }

    /// What was found for these roots, moved to where it is now. An edit takes away those that it touches.
    pub fn problems(&self, roots: &BTreeSet<PathBuf>, workspace: &Workspace) -> Vec<Problem> {
        let mut state = self.state();
        state.found.retain(|root, _| roots.contains(root));
        let mut all = Vec::new();
        for Findings { problems, texts } in state.found.values() {
            let now = |it: &Place| {
                let (file, new): (&Path, _) =
                    (&workspace.name(&it.file), workspace.text(&it.file).ok()?);
                Some(Place::new(it.file.clone(), moved(it.span, texts.get(file)?, &new)?))
            };
            for problem in problems {
                let notes = problem
                    .notes
                    .iter()
                    .map(|(at, text)| (at.as_ref().and_then(now), text.clone()));
                let (notes, fixes) = (notes.collect(), Vec::new());
                all.extend(now(&problem.place).map(|place| Problem {
                    place,
                    notes,
                    fixes,
                    ..problem.clone()
                }));
            }
        }
        all
    }
}

/// Where a span of `old` lies in `new`, unless its lines lie among those that differ.
fn moved(span: Span, old: &str, new: &str) -> Option<Span> {
    let line_end =
        old[span.end as usize..].find('\n').map_or(old.len(), |it| span.end as usize + it + 1);
    if old == new || new.starts_with(&old[..line_end]) && old[..line_end].ends_with('\n') {
        return Some(span);
    }
    let line_start = old[..span.start as usize].rfind('\n').unwrap_or(0);
    let shift = |offset: u32| (offset as usize + new.len() - old.len()) as u32;
    new.ends_with(&old[line_start..]).then(|| Span::new(shift(span.start), shift(span.end)))
}
