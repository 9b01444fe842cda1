//! From the options of a subcommand to a request.

use super::cases::find_cases;
use super::inputs::find_inputs;
use super::options::{Check, Evaluation, Fmt, InputText, Run, Test, TreeForm};
use crate::Limits;
use crate::render::Format;
use crate::run::{Action, Input, Request};
use std::io::{self, IsTerminal};
use std::path::PathBuf;

/// What it takes to find a language's inputs.
#[derive(Clone, Debug)]
pub struct Reach {
    /// What the grammar's `extension` lists.
    pub extensions: Vec<String>,
    /// Whether it has a `file` statement.
    pub has_files: bool,
}

/// The options of a subcommand that a grammar's program serves.
pub trait Job {
    /// Finds the inputs. Panics are left to the program's own report.
    fn request(&self, reach: &Reach, format: Format) -> Request;
}

impl Job for Check {
    fn request(&self, reach: &Reach, format: Format) -> Request {
        let request = on_paths(&self.paths.paths, reach, Action::Check, format);
        Request {
            keeps_going: self.keep_going,
            threads: self.threads.threads,
            ..self.evaluation.apply(request)
        }
    }
}

impl Job for Fmt {
    fn request(&self, reach: &Reach, format: Format) -> Request {
        let action = Action::Reformat { only_checks: self.check };
        let request = on_paths(&self.paths.paths, reach, action, format);
        Request { layout: self.layout, threads: self.threads.threads, ..request }
    }
}

impl Job for Test {
    fn request(&self, reach: &Reach, format: Format) -> Request {
        let cases = find_cases(&self.paths, &reach.extensions, reach.has_files);
        let request = Request::new(Action::Test { blesses: self.bless, cases }, format);
        Request {
            is_plural: true,
            is_counted: true,
            keeps_going: self.keep_going,
            threads: self.threads.threads,
            ..self.evaluation.apply(request)
        }
    }
}

impl Job for Run {
    fn request(&self, reach: &Reach, format: Format) -> Request {
        let request = self.input.request(reach, self.action(format), format);
        Request {
            keeps_going: self.keep_going,
            rewrites: self.rewrite.clone(),
            layout: self.layout,
            threads: self.threads.threads,
            // Scripts read what a run writes to standard error.
            is_counted: request.is_plural && io::stderr().is_terminal(),
            ..self.evaluation.apply(request)
        }
    }
}

impl Run {
    /// Whether it needs nothing but the grammar's syntax.
    pub fn only_parses(&self) -> bool {
        matches!(self.action(Format::Plain), Action::Term | Action::JsonTree | Action::Format)
            && self.rewrite.is_empty()
            && self.evaluation.set.is_empty()
            && self.evaluation.set_file.is_empty()
    }

    fn action(&self, format: Format) -> Action {
        match (&self.get, self.tree) {
            (Some(name), _) => Action::Get(name.clone()),
            (_, Some(Some(TreeForm::Json))) => Action::JsonTree,
            (_, Some(None)) if format == Format::Json => Action::JsonTree,
            (_, Some(_)) => Action::Term,
            _ if self.check => Action::Check,
            _ => match &self.print {
                Some(Some(name)) => Action::Print(name.clone()),
                None if self.rewrite.is_empty() => Action::Results,
                _ => Action::Format,
            },
        }
    }
}

impl InputText {
    /// A request for these inputs, with no other option.
    pub fn request(&self, reach: &Reach, action: Action, format: Format) -> Request {
        let only = match &self.text {
            Some(text) => Input::Text(text.clone()),
            None if self.paths.is_empty() => Input::Stdin,
            None => {
                return Request {
                    is_counted: false,
                    ..on_paths(&self.paths, reach, action, format)
                };
            }
        };
        Request { inputs: vec![only], ..Request::new(action, format) }
    }
}

impl Evaluation {
    /// Adds the settings and the limits.
    pub fn apply(&self, request: Request) -> Request {
        let texts = self.set.iter().map(|(name, it)| (name.clone(), Input::Text(it.clone())));
        let files = self.set_file.iter().map(|(name, it)| (name.clone(), Input::File(it.into())));
        let limits = Limits::default()
            .with_call_depth(self.max_call_depth)
            .with_rounds(self.max_rounds)
            .with_computed_nodes(self.max_computed_nodes)
            .with_rewrite_steps(self.max_rewrite_steps);
        Request { settings: texts.chain(files).collect(), limits, ..request }
    }
}

fn on_paths(paths: &[PathBuf], reach: &Reach, action: Action, format: Format) -> Request {
    let is_plural = paths.len() > 1 || paths.iter().any(|it| it.as_os_str() != "-" && it.is_dir());
    let inputs = find_inputs(paths, &reach.extensions);
    Request { inputs, is_plural, is_counted: is_plural, ..Request::new(action, format) }
}
