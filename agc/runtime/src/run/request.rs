//! What the command asks of a grammar's program, and how that travels as arguments.

use super::stop::Stop;
use crate::render::{Format, Report};
use crate::{Limits, ReadError, Source};
use std::ffi::OsString;
use std::path::PathBuf;

/// One run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    /// The text to parse.
    pub input: Input,
    /// The rewrites to apply first, in order.
    pub rewrites: Vec<String>,
    /// What to print.
    pub action: Action,
    /// How to report diagnostics.
    pub format: Format,
    /// The names and values of `--set` and `--set-file`.
    pub settings: Vec<(String, Input)>,
    /// Where evaluation gives up.
    pub limits: Limits,
    /// A command that reports a panic in terms of the grammar. It is given the message, and then
    /// `LINE:COLUMN` for each place of the generated module on the stack, innermost first.
    pub panic_reporter: Vec<OsString>,
}

/// Where a text comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// A file.
    File(PathBuf),
    /// Standard input.
    Stdin,
    /// The command line.
    Text(String),
}

/// What a run prints, besides diagnostics.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// `name = value` for each result that has its arguments.
    Results,
    /// Nothing.
    Check,
    /// The value of this result.
    Get(String),
    /// The tree as a term.
    Term,
    /// The tree as JSON.
    JsonTree,
    /// The tree by the default printer, at this width.
    Format(usize),
    /// The tree by the printer of this name.
    Print(String),
    /// Nothing. A traced program writes its records into this file.
    Explore(PathBuf),
}

impl Input {
    /// Reads the text, or reports why not.
    pub fn read(&self, format: Format) -> Result<Source, Stop> {
        let (name, source) = match self {
            Self::File(path) => (format!("`{}`", path.display()), Source::read(path)),
            Self::Stdin => {
                ("standard input".into(), Source::from_reader("<stdin>", std::io::stdin()))
            }
            Self::Text(text) => ("the text".into(), Source::from_reader("<text>", text.as_bytes())),
        };
        source.map_err(|cause| {
            let report = Report::error(format!("cannot read {name}: {cause}"));
            Stop::from(&cause).because(report, format)
        })
    }
}

impl From<&ReadError> for Stop {
    /// A path that names no file is a mistake on the command line.
    fn from(cause: &ReadError) -> Self {
        match cause {
            ReadError::Missing | ReadError::Folder => Self::Misuse,
            _ => Self::Failure,
        }
    }
}

impl Request {
    /// Pairs of a key and a value.
    pub fn to_arguments(&self) -> Vec<OsString> {
        let input = |input: &Input| match input {
            Input::File(path) => ("file", path.into()),
            Input::Stdin => ("stdin", "".into()),
            Input::Text(text) => ("text", text.into()),
        };
        let mut pairs: Vec<(&str, OsString)> = vec![
            input(&self.input),
            match &self.action {
                Action::Results => ("results", "".into()),
                Action::Check => ("check", "".into()),
                Action::Get(name) => ("get", name.into()),
                Action::Term => ("term", "".into()),
                Action::JsonTree => ("json-tree", "".into()),
                Action::Format(width) => ("format", width.to_string().into()),
                Action::Explore(path) => ("explore", path.into()),
                Action::Print(name) => ("print", name.into()),
            },
            match self.format {
                Format::Plain => ("plain", "".into()),
                Format::Colored => ("colored", "".into()),
                Format::Json => ("json", "".into()),
            },
            ("call-depth", self.limits.call_depth.to_string().into()),
            ("rounds", self.limits.rounds.to_string().into()),
            ("computed-nodes", self.limits.computed_nodes.to_string().into()),
            ("rewrite-steps", self.limits.rewrite_steps.to_string().into()),
        ];
        pairs.extend(self.rewrites.iter().map(|name| ("rewrite", name.into())));
        // A setting takes the text before it, which leaves the input.
        pairs.extend(self.settings.iter().flat_map(|(name, it)| [input(it), ("set", name.into())]));
        pairs.extend(self.panic_reporter.iter().map(|word| ("reporter", word.clone())));
        pairs.into_iter().flat_map(|(key, value)| [key.into(), value]).collect()
    }

    pub(super) fn from_arguments(mut arguments: impl Iterator<Item = OsString>) -> Option<Self> {
        let (mut inputs, mut action, mut format) = (Vec::new(), None, None);
        let (mut rewrites, mut settings, mut panic_reporter) = (Vec::new(), Vec::new(), Vec::new());
        let mut limits = Limits::default();
        while let Some(key) = arguments.next() {
            let value = arguments.next()?;
            match key.to_str()? {
                "file" => inputs.push(Input::File(value.into())),
                "stdin" => inputs.push(Input::Stdin),
                "text" => inputs.push(Input::Text(value.into_string().ok()?)),
                "results" => action = Some(Action::Results),
                "check" => action = Some(Action::Check),
                "get" => action = Some(Action::Get(value.into_string().ok()?)),
                "term" => action = Some(Action::Term),
                "json-tree" => action = Some(Action::JsonTree),
                "format" => action = Some(Action::Format(value.to_str()?.parse().ok()?)),
                "explore" => action = Some(Action::Explore(value.into())),
                "print" => action = Some(Action::Print(value.into_string().ok()?)),
                "plain" => format = Some(Format::Plain),
                "colored" => format = Some(Format::Colored),
                "json" => format = Some(Format::Json),
                "rewrite" => rewrites.push(value.into_string().ok()?),
                "set" => settings.push((value.into_string().ok()?, inputs.pop()?)),
                "rewrite-steps" => limits.rewrite_steps = value.to_str()?.parse().ok()?,
                "call-depth" => limits.call_depth = value.to_str()?.parse().ok()?,
                "rounds" => limits.rounds = value.to_str()?.parse().ok()?,
                "computed-nodes" => limits.computed_nodes = value.to_str()?.parse().ok()?,
                "reporter" => panic_reporter.push(value),
                _ => return None,
            }
        }
        Some(Self {
            input: inputs.pop()?,
            rewrites,
            action: action?,
            format: format?,
            settings,
            limits,
            panic_reporter,
        })
    }
}
