//! The course of one run.

use super::settings::Refusal;
use super::{Action, Grammar, Output, Request, Setting, Stop, print, tree};
use crate::print::{Printable, Printed};
use crate::render::Report;
use crate::tree::Store;
use crate::{Diagnostic, Source};
use std::cell::RefCell;

/// One run, as generated glue sees it.
pub struct Session {
    grammar: &'static Grammar,
    request: Request,
    source: Source,
    /// Several results may share a fault, which is reported once.
    faults: RefCell<Vec<Diagnostic>>,
}

impl Session {
    pub(super) fn serve(grammar: &'static Grammar, request: Request) -> Result<(), Stop> {
        let misuse = |report| Stop::Misuse.because(report, request.format);
        let run = grammar.run.ok_or_else(|| {
            misuse(
                Report::error("this grammar has no parser, so it cannot read an input")
                    .note("every production of its start sort is abstract"),
            )
        })?;
        check_names(grammar, &request)
            .and_then(|()| check_set(grammar, &request))
            .map_err(misuse)?;
        let source = request.input.read(request.format)?;
        let session = Self { grammar, request, source, faults: RefCell::default() };
        let outcome = crate::catch(|| run(&session)).unwrap_or_else(|it| session.report(&[it]));
        if session.faults.borrow().is_empty() { outcome } else { Err(Stop::Failure) }
    }

    /// The input.
    pub fn text(&self) -> &str {
        self.source.text()
    }

    /// Where evaluation gives up.
    pub fn limits(&self) -> crate::Limits {
        self.request.limits
    }

    /// Takes the outcome of parsing.
    pub fn parsed<T>(&self, tree: Result<T, crate::ParseError>) -> Result<T, Stop> {
        tree.map_err(|error| self.report(error.diagnostics()).err().unwrap_or(Stop::Failure))
    }

    /// Prints the tree, if that is asked for.
    pub fn show_tree<L: Printable>(&self, store: &Store<L>) -> Result<(), Stop> {
        match self.request.action {
            Action::Term => print(self.request.format, |out| tree::write(store, None, out)),
            Action::JsonTree => {
                print(self.request.format, |out| tree::write(store, Some(&self.source), out))
            }
            Action::Format(width) => print(self.request.format, |out| {
                let text = Printed::new(store, None, store.root_node()).width(width).to_string();
                let is_open = !text.is_empty() && !text.ends_with('\n');
                out.write_all(text.as_bytes())?;
                if is_open && Printed::<L>::allows_line_end() { writeln!(out) } else { Ok(()) }
            }),
            _ => Ok(()),
        }
    }

    /// The template printer that is asked for, if any.
    pub fn printer(&self) -> Option<&str> {
        match &self.request.action {
            Action::Print(name) => Some(name),
            _ => None,
        }
    }

    /// Whether any attribute is needed.
    pub fn evaluates(&self) -> bool {
        evaluates(self.grammar, &self.request)
    }

    /// Reports diagnostics, and stops if one is an error.
    pub fn report(&self, diagnostics: &[Diagnostic]) -> Result<(), Stop> {
        for diagnostic in diagnostics {
            Report::of(diagnostic, &self.source).print(self.request.format);
        }
        if diagnostics.iter().any(Diagnostic::is_error) { Err(Stop::Failure) } else { Ok(()) }
    }

    /// Whether the result is to be printed.
    pub fn wants(&self, result: &Output) -> bool {
        wants(&self.request, result)
    }

    /// Prints a result, or reports the fault that took its place.
    pub fn show(&self, result: &Output, value: Result<String, &Diagnostic>) -> Result<(), Stop> {
        match value {
            Ok(value) => print(self.request.format, |out| {
                if self.request.action == Action::Results {
                    write!(out, "{} = ", result.name)?;
                }
                writeln!(out, "{}", value.strip_suffix('\n').unwrap_or(&value))
            }),
            Err(fault) => {
                let mut faults = self.faults.borrow_mut();
                if !faults.contains(fault) {
                    Report::of(fault, &self.source).print(self.request.format);
                    faults.push(fault.clone());
                }
                Ok(())
            }
        }
    }

    /// The value of an input or a parameter.
    pub fn setting<T>(
        &self,
        setting: &Setting,
        convert: impl FnOnce(&str) -> Result<T, Refusal>,
    ) -> Result<T, Stop> {
        let Setting { name, ty } = setting;
        let text = value_of(&self.request, setting).expect("missing settings were refused");
        convert(text).map_err(|refusal| {
            let report = match refusal {
                Refusal::Invalid(piece) => Report::error(format!(
                    "cannot set `{name}`: `{piece}` is not valid for the type `{ty}`"
                )),
                Refusal::NoText => {
                    Report::error(format!("cannot set `{name}`: `{ty}` cannot be read from text"))
                        .help("implement `FromStr` for it, or use the grammar from Rust")
                }
            };
            Stop::Misuse.because(report, self.request.format)
        })
    }
}

fn evaluates(grammar: &Grammar, request: &Request) -> bool {
    match request.action {
        Action::Results | Action::Get(_) | Action::Print(_) => true,
        Action::Check => grammar.has_conditions,
        Action::Term | Action::JsonTree | Action::Format(_) => false,
    }
}

fn wants(request: &Request, result: &Output) -> bool {
    match &request.action {
        Action::Get(name) => name == result.name,
        Action::Results => result.parameters.iter().all(|it| value_of(request, it).is_some()),
        _ => false,
    }
}

/// The last `--set` of a name counts. Without one, an `Option` has the empty text, which is `None`.
fn value_of<'a>(request: &'a Request, setting: &Setting) -> Option<&'a str> {
    let given = request.settings.iter().rfind(|(name, _)| name == setting.name);
    let optional = setting.ty.split('<').next().is_some_and(|name| name.trim() == "Option");
    given.map(|(_, value)| &**value).or(optional.then_some(""))
}

/// Refuses a `--get`, `--print` or `--set` of something that the grammar lacks.
fn check_names(grammar: &Grammar, request: &Request) -> Result<(), Report<'static>> {
    if let Action::Get(name) = &request.action {
        let results = grammar.results.iter().map(|result| result.name);
        check_name(name, "result", results.collect())?;
    }
    if let Action::Print(name) = &request.action {
        check_name(name, "printer", grammar.printers.to_vec()).map_err(|report| {
            report.help("for the default printer, write `--print` last, or before another option")
        })?;
    }
    let parameters = grammar.results.iter().flat_map(|result| result.parameters);
    let settings: Vec<_> = grammar.inputs.iter().chain(parameters).map(|it| it.name).collect();
    let mut names = request.settings.iter().map(|(name, _)| name);
    names.try_for_each(|name| check_name(name, "input or parameter", settings.clone()))
}

fn check_name(name: &str, kind: &str, mut known: Vec<&str>) -> Result<(), Report<'static>> {
    if known.contains(&name) {
        return Ok(());
    }
    known.sort_unstable();
    known.dedup();
    let report = Report::error(format!("the grammar has no {kind} `{name}`"));
    Err(match known.as_slice() {
        [] => report.note("it has none at all"),
        _ => report.help(format!("it has `{}`", known.join("`, `"))),
    })
}

/// Refuses a run that lacks a value which it needs.
fn check_set(grammar: &Grammar, request: &Request) -> Result<(), Report<'static>> {
    let inputs = if evaluates(grammar, request) { grammar.inputs } else { &[] };
    let results = grammar.results.iter().filter(|result| wants(request, result));
    let needed = inputs.iter().chain(results.flat_map(|result| result.parameters));
    let missing: Vec<_> = needed.filter(|it| value_of(request, it).is_none()).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let names: Vec<_> = missing.iter().map(|setting| setting.name).collect();
    let report = Report::error(format!("this run needs a value for `{}`", names.join("`, `")));
    Err(missing.iter().fold(report, |report, Setting { name, ty }| {
        report.help(format!("add `--set {name}=VALUE`, with a value of the type `{ty}`"))
    }))
}
