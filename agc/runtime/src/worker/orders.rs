//! What a worker is told.

use super::wire::{Wire, choices, records};
use crate::answers::{Edit, FileName, Place};
use crate::run::Layout;

pub(crate) enum Order {
    /// The first of all.
    Start(Options),
    /// Adds an empty file, with the name that messages call it by.
    Add((FileName, String)),
    Edit(Edit),
    Remove(FileName),
    /// The only one with a reply, which is an `Answer`.
    Ask(Question),
}

/// What the command line of a server says about the language.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The names and values of `--set`.
    pub settings: Vec<(String, String)>,
    /// How to format.
    pub layout: Layout,
}

pub(crate) struct Question {
    pub topic: Topic,
    /// A topic that needs no file or no span ignores it.
    pub place: Place,
}

pub(crate) enum Topic {
    Describe,
    Check,
    Format,
    Tokens,
    Folds,
    Selection,
    Definition,
    References,
    Highlights,
    Hover,
    Outline,
    Symbols(String),
    Complete,
    PrepareRename,
    Rename(String),
    Actions,
    Run(Command),
}

/// What a server must know of a grammar.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Description {
    /// What its `extension` lists.
    pub extensions: Vec<String>,
    /// Whether it has a `file` statement.
    pub has_files: bool,
    /// Whether it says `accept latin1;`.
    pub accepts_latin1: bool,
    /// The characters after which to complete.
    pub triggers: Vec<char>,
    /// What can be run.
    pub commands: Vec<Command>,
}

/// Something to do with a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Command {
    /// What is done.
    pub verb: Verb,
    /// The result, printer or rewrite. A check has none.
    pub name: Option<String>,
}

/// What a command does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    /// Reports the diagnostics.
    Check,
    /// Computes a result.
    Run,
    /// Renders a template printer.
    Print,
    /// Applies a rewrite.
    Rewrite,
}

records! {
    Options { settings, layout }
    Question { topic, place }
    Description { extensions, has_files, accepts_latin1, triggers, commands }
    Command { verb, name }
}

choices! {
    Order { Start(options), Add(names), Edit(edit), Remove(file), Ask(question) }
    Verb { Check, Run, Print, Rewrite }
    Topic {
        Describe, Check, Format, Tokens, Folds, Selection, Definition, References, Highlights, Hover,
        Outline, Symbols(query), Complete, PrepareRename, Rename(new), Actions, Run(command)
    }
}

impl Wire for Layout {
    fn put(&self, bytes: &mut Vec<u8>) {
        let pairs =
            self.to_pairs().into_iter().map(|(key, it)| (key.to_owned(), it.display().to_string()));
        Vec::from_iter(pairs).put(bytes);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let (mut layout, pairs) = (Self::default(), Vec::<(String, String)>::take(bytes)?);
        pairs.iter().try_for_each(|(key, value)| layout.set(key, value.as_ref()))?;
        Some(layout)
    }
}
