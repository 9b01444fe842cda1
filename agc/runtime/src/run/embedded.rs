//! Runs for a caller in the same process, which is given the output.

use super::batch::Verdict;
use super::grammar::{Grammar, Run, Session};
use super::input::Input;
use super::needs::{check_set, value_of};
use super::outlet::Outlet;
use super::program::Program;
use super::request::{Action, Request};
use super::stop::Stop;
use super::values::Values;
use crate::Source;
use crate::render::Format;
use std::sync::Arc;

/// A grammar, with the values of its inputs and parameters.
#[derive(Clone)]
pub(crate) struct Embedded(Arc<Run>);

impl Embedded {
    pub fn new(grammar: &'static Grammar, settings: Vec<(String, String)>) -> Self {
        let settings = settings.into_iter().map(|(name, text)| (name, Input::Text(text))).collect();
        Self::of(grammar, Request { settings, ..Request::new(Action::Check, Format::Plain) })
    }

    fn of(grammar: &'static Grammar, request: Request) -> Self {
        Self(Arc::new(Run { grammar, request, values: Values::default() }))
    }

    /// Lets `work` read the inputs of the start sort, or says why it cannot.
    pub fn with_inputs(
        &self,
        work: impl FnOnce(&Session) -> Result<(), Stop>,
    ) -> Result<(), String> {
        let Run { grammar, request, .. } = &*self.0;
        if let Some(input) = grammar.inputs.iter().find(|it| value_of(request, it).is_none()) {
            return Err(format!("the grammar's input `{}` has no value", input.name));
        }
        let session = self.session(vec![Source::new("", "")]);
        work(&session).map_err(|_| {
            let report = session.outlet.into_text();
            report.trim_start_matches("error: ").trim_end().to_owned()
        })
    }

    /// What the program of these `sources` prints, or else all that it reports. A check prints its
    /// warnings.
    pub fn run(&self, action: Action, sources: Vec<Source>) -> Result<String, String> {
        let (grammar, is_check) = (self.0.grammar, action == Action::Check);
        let request = Request { action, ..self.0.request.clone() };
        check_set(grammar, &request).map_err(|it| it.message)?;
        let glue = grammar.run.filter(|_| !sources.is_empty()).ok_or("there is nothing to read")?;
        match Verdict::of(Self::of(grammar, request).session(sources), glue).0 {
            Verdict { panic: Some((panic, _)), .. } => Err(panic.to_string()),
            Verdict { outlet, outcome: Err(_), .. } => Err(outlet.into_text()),
            Verdict { outlet, .. } if is_check => Ok(outlet.into_text()),
            Verdict { outlet, .. } => Ok(outlet.into_output()),
        }
    }

    fn session(&self, sources: Vec<Source>) -> Session {
        Session::new(&self.0, Program::new(sources), Outlet::held(Format::Plain), false)
    }
}
