//! The results, printers and rewrites that an editor offers as buttons.

use super::language::Language;
use super::place::Edit;
use super::program::{Failure, Program};
use crate::run::{Action, Output};
use crate::{Diagnostic, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Command {
    pub kind: CommandKind,
    pub name: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommandKind {
    Check,
    Result,
    Printer,
    Rewrite,
}

/// What a command gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// To be shown.
    Text(String),
    /// At most one for each source.
    Edits(Vec<Edit>),
}

impl Language {
    /// The check, and all that needs no argument.
    pub fn commands(&self) -> Vec<Command> {
        let (grammar, command) = (self.grammar(), |kind, name| Command { kind, name });
        let results = grammar.results.iter().filter(|it| it.parameters.is_empty());
        let rewrites = grammar.rewrites.iter().filter(|it| it.parameters.is_empty());
        [command(CommandKind::Check, "check")]
            .into_iter()
            .chain(results.map(|it| command(CommandKind::Result, it.name)))
            .chain(grammar.printers.iter().map(|it| command(CommandKind::Printer, it)))
            .chain(rewrites.map(|it| command(CommandKind::Rewrite, it.name)))
            .collect()
    }

    /// Runs a command on the program of these `sources`, or tells in plain text what kept it from that.
    pub fn run(&self, command: &Command, sources: Vec<Source>) -> Result<Outcome, String> {
        let action = match command.kind {
            CommandKind::Check => Action::Check,
            CommandKind::Result => Action::Get(command.name.into()),
            CommandKind::Printer => Action::Print(command.name.into()),
            CommandKind::Rewrite => {
                return self.program(self.parse(sources)).rewrite(command.name).map(Outcome::Edits);
            }
        };
        let text = self.runs.run(action, sources)?;
        let is_sound = command.kind == CommandKind::Check && text.is_empty();
        Ok(Outcome::Text(if is_sound { "no errors\n".into() } else { text }))
    }
}

impl Program {
    fn rewrite(&self, name: &str) -> Result<Vec<Edit>, String> {
        let is_it = |it: &Output| it.name == name && it.parameters.is_empty();
        let index = self.language.grammar().rewrites.iter().position(is_it);
        let index = index.ok_or_else(|| format!("the grammar has no rewrite `{name}`"))?;
        if self.files().iter().any(|it| !it.errors().is_empty()) {
            return Err("a text with syntax errors cannot be rewritten".into());
        }
        let edits = self.evaluate(|attributes| {
            let root = attributes.root();
            let new = attributes.rewrite(index, root).filter(|it| !it.erased().is_run());
            let new = self.file_nodes(new.ok_or("the rewrite does not apply to this input")?);
            if new.len() != self.order().len() {
                return Err("the rewrite would add or remove a file");
            }
            let mut edits = Vec::new();
            for ((file, old), new) in self.order().zip(self.file_nodes(root)).zip(new) {
                if !new.is_like(old) {
                    let text = attributes
                        .print_file(new)
                        .ok_or("the grammar has no text for the new tree")?;
                    edits.extend(Edit::between(file, self.files()[file].text(), &text));
                }
            }
            edits.sort_by_key(|it| it.place);
            Ok(edits)
        });
        match edits {
            Ok(edits) => edits.map_err(str::to_owned),
            Err(Failure::Halt(report)) => Err(self.render(&report)),
            Err(Failure::Unready(cause) | Failure::Panic(cause)) => Err(cause),
        }
    }

    fn render(&self, report: &Diagnostic) -> String {
        let place = self.place(report.span);
        let source = self.files()[place.file].source();
        source.render(&Diagnostic::error(place.span, &report.message))
    }
}
