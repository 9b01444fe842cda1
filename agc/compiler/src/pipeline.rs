//! The stages, in order. Nothing here or below touches a file or prints.

use crate::dependency::Dependencies;
use crate::emit::Output;
use crate::lower::{Client, Plans};
use crate::mistake::{Mistake, Mistakes};
use crate::model::Grammar;
use crate::schedule::{Goal, Schedule, Together};
use crate::source::Sources;
use crate::start::Start;
use crate::syntax::{Declarations, Files};
use crate::{dependency, emit, layout, lower, lr, model, quote, schedule, start, syntax};
use std::path::Path;

/// How attributes are evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Evaluator {
    /// With static visit plans, and on demand only where no such plan can serve.
    #[default]
    Static,
    /// Everything on demand. The results are the same.
    Demand,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub evaluator: Evaluator,
    pub client: Client,
    pub start: Option<Start>,
    pub results_together: bool,
    /// Whether to stop after the last stage that can find a mistake.
    pub only_checks: bool,
    /// Whether the facts are generated even for a client that has no use for them, for rustc to check.
    pub checks_facts: bool,
}

impl Options {
    fn together(&self) -> Together {
        match self.client {
            Client::Run | Client::Command => Together::All,
            Client::Library if self.results_together => Together::Results,
            _ => Together::Nothing,
        }
    }

    fn goal(&self) -> Goal {
        match (self.client, self.evaluator) {
            (Client::Explore, _) => Goal::Trace,
            (_, Evaluator::Static) => Goal::Static,
            (_, Evaluator::Demand) => Goal::Demand,
        }
    }
}

#[derive(Debug)]
pub struct Compilation {
    pub sources: Sources,
    #[cfg_attr(not(feature = "inspect"), expect(dead_code))]
    pub declarations: Declarations,
    pub mistakes: Vec<Mistake>,
    /// Why [`Options::start`] names no sort that an input can have. It may have no label.
    pub refusal: Option<Mistake>,
    /// Present unless there is a refusal, a mistake is an error, or it [only checks](Options::only_checks).
    pub output: Option<Output>,
    /// Present unless the productions have errors.
    pub analysis: Option<Analysis>,
}

/// What the stages have found out, even about a grammar with errors.
#[derive(Debug)]
#[cfg_attr(not(feature = "inspect"), expect(dead_code))]
pub struct Analysis {
    pub grammar: Grammar,
    pub dependencies: Dependencies,
    /// Present unless the equations have errors or a cycle.
    pub schedule: Option<Schedule>,
}

/// syn recurses once per operator of an expression, with large frames in a debug build.
const STACK_SIZE: usize = 1 << 30;

/// Compiles the grammar whose first file is `text`, at `path`.
pub fn pipeline(path: &Path, text: &str, files: &mut dyn Files, options: &Options) -> Compilation {
    let mut mistakes = Mistakes::default();
    let (sources, mut declarations) = syntax::load(path, text, files, &mut mistakes);
    let mut refusal = None;
    if let (Some(choice), 0) = (&options.start, mistakes.error_count()) {
        refusal = on_large_stack(|| start::choose(&mut declarations, choice, &sources)).err();
    }
    let (analysis, output) = (mistakes.error_count() == 0 && refusal.is_none())
        .then(|| on_large_stack(|| stages(&declarations, &sources, options, &mut mistakes)))
        .flatten()
        .unzip();
    let mistakes = syntax::standard::at_imports(mistakes, &sources);
    let mistakes = syntax::modules::explain(mistakes, &declarations, &sources).into_sorted();
    Compilation { sources, declarations, mistakes, refusal, output: output.flatten(), analysis }
}

fn stages(
    declarations: &Declarations,
    sources: &Sources,
    options: &Options,
    mistakes: &mut Mistakes,
) -> Option<(Analysis, Option<Output>)> {
    let grammar = model::build(declarations, sources, mistakes);
    if options.start.is_some() {
        start::excuse_unused_sorts(declarations, mistakes);
    }
    let mut grammar = grammar?;
    if !options.client.has_editor() && !options.checks_facts {
        grammar = model::without_facts(grammar, declarations, sources);
    }
    let (syntax, semantics) = (&grammar.syntax, &grammar.semantics);
    // A mistake in the text form does not keep attributes from being planned and explained.
    let mut of_text = Mistakes::default();
    let parser = lr::build(syntax, &mut of_text);
    let terms = quote::parse(syntax, semantics, &mut of_text);
    let samples = || lr::samples(syntax);
    let dependencies = dependency::analyse(syntax, semantics, terms.as_ref(), &samples, mistakes);
    let (goal, together) = (options.goal(), options.together());
    let schedule = schedule::schedule(syntax, semantics, &dependencies, goal, together, mistakes);
    mistakes.append(of_text);
    let output = schedule.as_ref().zip(terms.as_ref()).filter(|_| mistakes.error_count() == 0);
    let output = output.filter(|_| !options.only_checks).map(|(schedule, terms)| {
        let layout = &layout::plan(&grammar, parser.as_ref());
        let plans = Plans { schedule, parser: parser.as_ref(), terms, layout };
        let file = lower::lower(&grammar, &plans, sources, options.client);
        emit::emit(&file, sources)
    });
    Some((Analysis { grammar, dependencies, schedule }, output))
}

/// The thread also takes with it the text that proc-macro2 keeps of all it has parsed.
pub fn on_large_stack<T: Send>(mut work: impl FnMut() -> T + Send) -> T {
    let finished = std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, &mut work);
        thread
            .ok()
            .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    });
    finished.unwrap_or_else(work)
}
