//! The grammar that is shown, and how a name picks its productions.

use crate::Compiled;
use crate::dependency::Dependencies;
use crate::model::{ProductionId, Semantics, Syntax};
use crate::schedule::Schedule;
use crate::source::Sources;
use agc_runtime::render::Report;

/// How many names a refusal offers.
const MOST_NAMES: usize = 40;

/// A grammar, and what is known about it.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub syntax: &'a Syntax,
    pub semantics: &'a Semantics,
    pub sources: &'a Sources,
    pub dependencies: &'a Dependencies,
    pub schedule: Option<&'a Schedule>,
}

impl Compiled {
    /// The grammar as the command shows it, unless its productions have errors.
    #[doc(hidden)]
    pub fn subject(&self) -> Option<Subject<'_>> {
        let analysis = self.compilation.analysis.as_ref()?;
        Some(Subject {
            syntax: &analysis.grammar.syntax,
            semantics: &analysis.grammar.semantics,
            sources: &self.compilation.sources,
            dependencies: &analysis.dependencies,
            schedule: analysis.schedule.as_ref(),
        })
    }
}

impl Subject<'_> {
    /// All productions, sort by sort.
    pub fn productions(self) -> Vec<ProductionId> {
        self.syntax.sorts.values().flat_map(|sort| sort.productions.clone()).collect()
    }

    /// The productions of the sort `name`, or else those called `name` with or without their sort.
    pub fn productions_named(self, name: &str) -> Vec<ProductionId> {
        if let Some(sort) = self.syntax.sorts.values().find(|sort| sort.name == name) {
            return sort.productions.clone();
        }
        let is_named = |&id: &ProductionId| {
            self.syntax.productions[id].name.as_deref() == Some(name)
                || self.syntax.production_name(id) == name
        };
        self.productions().into_iter().filter(is_named).collect()
    }

    /// Refuses `name`, and offers those of the `known` names that are most like it.
    pub fn unknown(self, kind: &str, name: &str, mut known: Vec<String>) -> Box<Report<'static>> {
        if self.syntax.sorts.values().any(|sort| sort.name == name) {
            return Box::new(Report::error(format!("the sort `{name}` has no productions")));
        }
        known.sort();
        known.dedup();
        let distance =
            |it: &&String| strsim::osa_distance(&it.to_lowercase(), &name.to_lowercase());
        let nearest = known.iter().min_by_key(distance);
        let help = match nearest.filter(|it| distance(it) <= name.chars().count().div_ceil(3)) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None if known.len() > MOST_NAMES => "leave the name out to see them all".to_owned(),
            None => format!("it has `{}`", known.join("`, `")),
        };
        Box::new(Report::error(format!("the grammar has no {kind} `{name}`")).help(help))
    }
}
