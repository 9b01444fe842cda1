//! Builds the model, one concern at a time. After an error it carries on with what is sound, and
//! keeps quiet about whatever that error may have caused.

mod ancestors;
mod annotations;
mod attributes;
mod children;
mod clashes;
mod drops;
mod effects;
mod elements;
mod equations;
mod files;
mod fill;
mod formatting;
mod functions;
mod keywords;
mod literals;
mod lookup;
mod offside;
mod omissions;
mod partial;
mod parts;
mod precedence;
mod printers;
mod privacy;
mod rewrites;
mod sorts;
mod strategies;
mod supplied;
mod surveys;
mod tokens;
mod written;

use super::facts::Omissions;
use super::grammar::Grammar;
use super::prelude::Prelude;
use super::scope::Scope;
use crate::mistake::Mistakes;
use crate::source::Sources;
use crate::syntax::Declarations;

/// Resolves and checks a grammar. Gives nothing if it has no production, or errors in those.
pub fn build(all: &Declarations, sources: &Sources, mistakes: &mut Mistakes) -> Option<Grammar> {
    build_omitting(None, all, sources, mistakes)
}

/// `grammar`, as if its statements for an editor had never been written.
pub fn without_facts(grammar: Grammar, all: &Declarations, sources: &Sources) -> Grammar {
    let omissions =
        grammar.semantics.has_facts().then(|| omissions::find(&grammar.semantics, sources));
    let other =
        omissions.and_then(|it| build_omitting(Some(&it), all, sources, &mut Mistakes::default()));
    other.unwrap_or(grammar)
}

fn build_omitting(
    omissions: Option<&Omissions>,
    all: &Declarations,
    sources: &Sources,
    mistakes: &mut Mistakes,
) -> Option<Grammar> {
    let prelude = Prelude::read(all, sources, mistakes);
    let errors = mistakes.error_count();
    let (syntax, names) = sorts::declare(all, &prelude, sources, mistakes)?;
    let has_sound_syntax = mistakes.error_count() == errors;
    let scope = Scope { omissions, ..Scope::new(&syntax, &names, &prelude, sources, mistakes) };
    let semantics = complete(scope, all).semantics;
    clashes::check(&syntax, &semantics, &prelude, mistakes);
    privacy::check(all, &names, &prelude, mistakes);
    sorts::warn_of_unused(all, &syntax, &names, &semantics, mistakes);
    has_sound_syntax.then_some(Grammar { syntax, semantics, prelude })
}

/// Like [`build`], for an editor: gives what is sound even of faulty productions, and what each name means.
#[cfg(feature = "inspect")]
pub fn resolve(
    all: &mut Declarations,
    sources: &Sources,
    mistakes: &mut Mistakes,
) -> Option<(Grammar, super::index::Index)> {
    let prelude = Prelude::read(all, sources, mistakes);
    let (syntax, names) = sorts::declare(all, &prelude, sources, mistakes)?;
    let mut scope = complete(Scope::new(&syntax, &names, &prelude, sources, mistakes), all);
    let index = super::index::index(&mut scope, all);
    let semantics = scope.semantics;
    Some((Grammar { syntax, semantics, prelude }, index))
}

fn complete<'a>(mut scope: Scope<'a>, all: &Declarations) -> Scope<'a> {
    attributes::declare(&mut scope, all);
    rewrites::declare(&mut scope, all);
    printers::declare(&mut scope, all);
    let written = written::choose(&mut scope, all);
    fill::spread(&mut scope, &written);
    functions::define(&mut scope, all);
    for (production, written) in written.iter() {
        equations::define(&mut scope, production, written);
        children::define(&mut scope, production, written);
        fill::complete(&mut scope, all, production);
    }
    children::check(&mut scope, &written);
    rewrites::define(&mut scope, all, &written);
    effects::gather(&mut scope, all, &written);
    printers::define(&mut scope, all);
    for production in scope.syntax.productions.ids() {
        fill::complete_silent_forward(&mut scope, all, production);
    }
    super::rust::narrow_remote_reads(&mut scope);
    surveys::postpone_items(&mut scope);
    scope
}
