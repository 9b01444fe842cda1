//! The course of one program.

use super::explore::{self, Explorer};
use super::grammar::{Glue, Output, Run, Session};
use super::label::Label;
use super::likeness::{self, left_alone};
use super::needs::{evaluates, value_of, wants};
use super::outlet::Outlet;
use super::program::Program;
use super::request::{Action, Request};
use super::settings::{Refusal, Setting};
use super::stop::Stop;
use super::{shown, tree};
use crate::print::{Printable, Printed};
use crate::render::Report;
use crate::tree::{Language, Store};
use crate::{Diagnostic, Severity};
use std::sync::Arc;

impl Session {
    pub(super) fn new(run: &Arc<Run>, program: Program, outlet: Outlet, is_labelled: bool) -> Self {
        let (syntax_errors, faults, is_hopeless, formatted) = Default::default();
        Self {
            run: Arc::clone(run),
            program,
            outlet,
            is_labelled,
            syntax_errors,
            faults,
            is_hopeless,
            formatted,
        }
    }

    /// Lets the glue take it through its steps.
    pub(super) fn follow(&self, glue: Glue) -> Result<(), Stop> {
        if let Action::Explore(_) = self.request().action {
            explore::check_size(&self.program.sources).map_err(|it| self.fail(it))?;
        }
        let stop = glue(self).err().max(self.program.gap);
        let has_faults = !self.faults.borrow().is_empty();
        (if has_faults { Some(Stop::Failure) } else { stop }).map_or(Ok(()), Err)
    }

    pub(super) fn request(&self) -> &Request {
        &self.run.request
    }

    pub(super) fn label(&self) -> Label<'_> {
        let name = self.program.sources[0].name();
        if self.is_labelled { Label::of(name, self.request().format) } else { Label::None }
    }

    pub(super) fn fail(&self, report: Report<'_>) -> Stop {
        self.outlet.stop(Stop::Failure, report)
    }

    /// Where evaluation gives up.
    pub fn limits(&self) -> crate::Limits {
        self.request().limits
    }

    /// The rewrites that are asked for, by their places among the grammar's.
    pub fn rewrites(&self) -> impl Iterator<Item = usize> {
        let place = |name: &String| self.run.grammar.rewrites.iter().position(|it| it.name == name);
        self.request().rewrites.iter().filter_map(place)
    }

    /// Takes the outcome of a rewrite.
    pub fn rewritten<T>(&self, tree: Result<T, Diagnostic>) -> Result<T, Stop> {
        tree.map_err(|refusal| self.report(&[refusal]).err().unwrap_or(Stop::Failure))
    }

    /// Prints the tree, if that is asked for.
    pub fn show_tree<L: Printable>(&self, store: &Store<L>) -> Result<(), Stop> {
        let (label, outlet) = (self.label(), &self.outlet);
        let print_tree = |json: Option<_>| {
            outlet.print(|out| label.tree(out, json.is_some(), |out| tree::write(store, json, out)))
        };
        let formatted =
            || self.request().layout.apply(Printed::new(store, None, store.root_node())).to_file();
        match self.request().action {
            Action::Term => print_tree(None),
            Action::JsonTree => print_tree(Some(&self.program)),
            Action::Reformat { only_checks } => {
                let (layout, has_files) = (self.request().layout, self.run.grammar.has_files);
                let text = likeness::formatted(store, layout, has_files, !only_checks)
                    .map_err(|flaw| self.fail(left_alone(&self.program.name(), flaw)))?;
                self.formatted.get_or_init(|| text);
                Ok(())
            }
            Action::Format => {
                let (text, warning) = formatted();
                if let Some(warning) = warning {
                    let file = self.is_labelled.then(|| format!("`{}`: ", self.program.name()));
                    let warning = file.unwrap_or_default() + warning;
                    outlet.tell(Report::new(Severity::Warning, warning));
                }
                outlet.print(|out| label.document(out, &text))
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
        if !matches!(&self.request().action, Action::Print(wanted) if wanted == name) {
            return Ok(());
        }
        match render().map(T::into) {
            Ok(mut text) => {
                text.extend((!text.is_empty() && !text.ends_with('\n')).then_some('\n'));
                self.outlet.print(|out| self.label().document(out, &text))
            }
            Err(fault) => self.report(&[fault]).and(Err(Stop::Failure)),
        }
    }

    /// Evaluates a traced grammar, and writes its records.
    pub fn explore<L: Language>(&self, explorer: &Explorer<'_, '_, L>) -> Result<(), Stop> {
        let Action::Explore(path) = &self.request().action else { return Err(Stop::Misuse) };
        explorer.explore(self, path, self.run.grammar.results.len())
    }

    /// Whether any attribute is needed.
    pub fn evaluates(&self) -> bool {
        evaluates(self.run.grammar, self.request())
    }

    /// Reports diagnostics, up to a limit, among the syntax errors of a damaged tree. It stops if any
    /// of them is an error.
    pub(super) fn report(&self, diagnostics: &[Diagnostic]) -> Result<(), Stop> {
        let syntax_errors = self.syntax_errors.get().map_or(&[][..], Vec::as_slice);
        let (shown, rest) = shown::choose(syntax_errors, diagnostics, self.label());
        shown.into_iter().for_each(|it| self.outlet.tell(self.program.report(it)));
        rest.into_iter().for_each(|(problems, report)| self.outlet.tell_for(problems, report));
        let has_errors = syntax_errors.iter().chain(diagnostics).any(Diagnostic::is_error);
        if has_errors { Err(Stop::Failure) } else { Ok(()) }
    }

    /// Whether the result is to be printed.
    pub fn wants(&self, result: &Output) -> bool {
        wants(self.request(), result)
    }

    /// Prints a result, or reports the fault that took its place.
    pub fn show(&self, result: &Output, value: Result<String, &Diagnostic>) -> Result<(), Stop> {
        match value {
            Ok(value) => {
                let is_named = !matches!(self.request().action, Action::Get(_));
                self.outlet.print(|out| self.label().result(out, result.name, is_named, &value))
            }
            Err(fault) => {
                let mut faults = self.faults.borrow_mut();
                if !faults.contains(fault) {
                    self.outlet.tell(self.program.report(fault));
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
        convert: impl FnOnce(&'static str) -> Result<T, Refusal>,
    ) -> Result<T, Stop> {
        let input = value_of(self.request(), setting).expect("missing settings were refused");
        let given = self.run.values.read(setting.name, input).map_err(|it| it.report(&self.outlet));
        let value = given.and_then(|given| {
            convert(given.text()).map_err(|refusal| given.refuse(setting, refusal, &self.outlet))
        });
        value.inspect_err(|_| self.is_hopeless.set(true))
    }
}
