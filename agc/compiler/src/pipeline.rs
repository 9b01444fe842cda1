//! The stages, in order. Nothing here or below touches a file or prints.

use crate::dependency::Dependencies;
use crate::emit::{self, Glue, Output};
use crate::mistake::{Mistake, Mistakes};
use crate::model::Grammar;
use crate::schedule::{Goal, Schedule};
use crate::source::Sources;
use crate::syntax::{self, Declarations, Files};
use crate::{dependency, lr, model, quote, schedule};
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

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub evaluator: Evaluator,
    pub glue: Glue,
}

#[derive(Debug)]
pub struct Compilation {
    pub sources: Sources,
    pub mistakes: Vec<Mistake>,
    /// Present unless a mistake is an error.
    pub output: Option<Output>,
    /// Present unless the productions have errors.
    #[cfg_attr(not(feature = "inspect"), expect(dead_code))]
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
    let (sources, declarations) = syntax::load(path, text, files, &mut mistakes);
    let (analysis, output) = (mistakes.error_count() == 0)
        .then(|| on_large_stack(|| stages(&declarations, &sources, options, &mut mistakes)))
        .flatten()
        .unzip();
    Compilation { sources, mistakes: mistakes.into_sorted(), output: output.flatten(), analysis }
}

fn stages(
    declarations: &Declarations,
    sources: &Sources,
    options: &Options,
    mistakes: &mut Mistakes,
) -> Option<(Analysis, Option<Output>)> {
    let grammar = model::build(declarations, sources, mistakes).filter(|it| it.has_sound_syntax)?;
    let (syntax, semantics) = (&grammar.syntax, &grammar.semantics);
    let dependencies = dependency::analyse(syntax, semantics, &|| lr::samples(syntax), mistakes);
    let goal = match (options.glue, options.evaluator) {
        (Glue::Tracing, _) => Goal::Trace,
        (_, Evaluator::Static) => Goal::Static,
        (_, Evaluator::Demand) => Goal::Demand,
    };
    let schedule = (mistakes.error_count() == 0)
        .then(|| schedule::schedule(syntax, semantics, &dependencies, goal, mistakes));
    let parser = syntax.has_parser().then(|| lr::build(syntax, mistakes)).flatten();
    let terms = quote::parse(syntax, semantics, mistakes).filter(|_| mistakes.error_count() == 0);
    let output = schedule.as_ref().zip(terms).map(|(schedule, terms)| {
        emit::module(&grammar, parser.as_ref(), schedule, &terms, sources, options.glue)
    });
    Some((Analysis { grammar, dependencies, schedule }, output))
}

/// The thread also takes with it the text that proc-macro2 keeps of all it has parsed.
fn on_large_stack<T: Send>(mut work: impl FnMut() -> T + Send) -> T {
    let finished = std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, &mut work);
        thread
            .ok()
            .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    });
    finished.unwrap_or_else(work)
}
