//! The course of one run.

use super::explore::{self, Explorer};
use super::grammar::{Grammar, Output, Session, Setting};
use super::needs::{check_names, check_set, evaluates, value_of, wants};
use super::request::{Action, Input, Request};
use super::settings::Refusal;
use super::stop::{Stop, print};
use super::{shown, tree};
use crate::print::{Printable, Printed};
use crate::render::Report;
use crate::tree::{Language, Store};
use crate::{Diagnostic, Source};
use std::cell::RefCell;
use std::rc::Rc;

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
        if let Action::Explore(_) = request.action {
            explore::check_size(source.text())
                .map_err(|it| Stop::Failure.because(it, request.format))?;
        }
        let session = Rc::new(Self { grammar, request, source, faults: RefCell::default() });
        let reporter = Rc::clone(&session);
        // Unwinding millions of calls would take seconds.
        crate::evaluate::exit_on_halt(move |report| _ = reporter.report(&[report]));
        let outcome = run(&session);
        if session.faults.borrow().is_empty() { outcome } else { Err(Stop::Failure) }
    }

    /// The input.
    pub fn text(&self) -> &str {
        self.source.text()
    }

    pub(super) fn source(&self) -> &Source {
        &self.source
    }

    pub(super) fn fail(&self, report: Report<'_>) -> Stop {
        Stop::Failure.because(report, self.request.format)
    }

    /// Where evaluation gives up.
    pub fn limits(&self) -> crate::Limits {
        self.request.limits
    }

    /// Takes the outcome of parsing.
    pub fn parsed<T>(&self, tree: Result<T, crate::ParseError>) -> Result<T, Stop> {
        if let (Err(error), Action::Explore(path)) = (&tree, &self.request.action) {
            explore::unparsed(self, path, error.diagnostics())?;
        }
        // The parser has limited their number, and says so itself.
        tree.map_err(|errors| {
            errors.iter().for_each(|it| Report::of(it, &self.source).print(self.request.format));
            Stop::Failure
        })
    }

    /// The rewrites that are asked for, by their places among the grammar's.
    pub fn rewrites(&self) -> impl Iterator<Item = usize> {
        let place = |name: &String| self.grammar.rewrites.iter().position(|it| it.name == name);
        self.request.rewrites.iter().filter_map(place)
    }

    /// Takes the outcome of a rewrite.
    pub fn rewritten<T>(&self, tree: Result<T, Diagnostic>) -> Result<T, Stop> {
        tree.map_err(|refusal| self.report(&[refusal]).err().unwrap_or(Stop::Failure))
    }

    /// Prints the tree, if that is asked for.
    pub fn show_tree<L: Printable>(&self, store: &Store<L>) -> Result<(), Stop> {
        match self.request.action {
            Action::Term => print(self.request.format, |out| tree::write(store, None, out)),
            Action::JsonTree => {
                print(self.request.format, |out| tree::write(store, Some(&self.source), out))
            }
            Action::Format(width) => {
                let (text, warning) =
                    Printed::new(store, None, store.root_node()).width(width).to_file();
                if let Some(warning) = warning {
                    Report::new(crate::Severity::Warning, warning).print(self.request.format);
                }
                print(self.request.format, |out| out.write_all(text.as_bytes()))
            }
            _ => Ok(()),
        }
    }

    /// Prints the text of the template printer `name`, if that is asked for.
    pub fn show_printer<T: Into<String>>(
        &self,
        name: &str,
        render: impl FnOnce() -> Result<T, Diagnostic>,
    ) -> Result<(), Stop> {
        if !matches!(&self.request.action, Action::Print(wanted) if wanted == name) {
            return Ok(());
        }
        match render().map(T::into) {
            Ok(text) if text.is_empty() => Ok(()),
            Ok(text) => print(self.request.format, |out| {
                writeln!(out, "{}", text.strip_suffix('\n').unwrap_or(&text))
            }),
            Err(fault) => self.report(&[fault]).and(Err(Stop::Failure)),
        }
    }

    /// Evaluates a traced grammar, and writes its records.
    pub fn explore<L: Language>(&self, explorer: &Explorer<'_, '_, L>) -> Result<(), Stop> {
        let Action::Explore(path) = &self.request.action else { return Err(Stop::Misuse) };
        explorer.explore(self, path, self.grammar.results.len())
    }

    /// Whether any attribute is needed.
    pub fn evaluates(&self) -> bool {
        evaluates(self.grammar, &self.request)
    }

    /// Reports diagnostics, up to a limit, and stops if any of them is an error.
    pub fn report(&self, diagnostics: &[Diagnostic]) -> Result<(), Stop> {
        for report in shown::reports(diagnostics, &self.source) {
            report.print(self.request.format);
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
        let format = self.request.format;
        let given = value_of(&self.request, setting).expect("missing settings were refused");
        let source = match given {
            Input::Text(text) => Source::new(format!("<{name}>"), text.clone()),
            file => file.read(format)?,
        };
        let text = match given {
            Input::Text(text) => text,
            _ => source.text().strip_suffix('\n').unwrap_or(source.text()),
        };
        convert(text).map_err(|refusal| {
            let report = match refusal {
                Refusal::Syntax(errors) => {
                    errors.iter().for_each(|error| Report::of(error, &source).print(format));
                    if matches!(given, Input::File(_)) || !std::path::Path::new(text).is_file() {
                        return Stop::Failure;
                    }
                    Report::error(format!("cannot set `{name}`: a tree is given by its text"))
                        .help(format!("to read a file, write `--set-file {name}={text}`"))
                }
                Refusal::Invalid(piece) => Report::error(format!(
                    "cannot set `{name}`: `{piece}` is not valid for the type `{ty}`"
                )),
                Refusal::NoText => {
                    Report::error(format!("cannot set `{name}`: `{ty}` cannot be read from text"))
                        .help("implement `FromStr` for it, or use the grammar from Rust")
                }
            };
            Stop::Misuse.because(report, format)
        })
    }
}
