//! What a server asks of a language.

use super::cancel::Cancel;
use super::client::Client;
use super::workspace::Workspace;
use crate::Span;
use crate::answers::{
    Action, Answer, Completions, Edit, Failure, FileName, Fold, Hover, Mention, Outcome, Place,
    Problem, Symbol, Token,
};

use std::panic::{self, AssertUnwindSafe};

/// What a language is called, and what it can do.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Profile {
    /// The name of the server, and the source of its diagnostics.
    pub name: String,
    /// The version of the server.
    pub version: String,
    /// The extensions of its files, without the dot.
    pub extensions: Vec<String>,
    /// Whether a file that is not UTF-8 is read as Latin-1.
    pub accepts_latin1: bool,
    /// The methods that it has. An editor learns these once, at the start.
    pub features: Vec<Feature>,
    /// The characters after which an editor asks for completions.
    pub triggers: Vec<char>,
    /// Its commands, which an editor shows above a file and among the code actions.
    pub buttons: Vec<Button>,
}

/// A method of [`Language`] that an editor asks for only if it is announced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// `format`
    Format,
    /// `tokens`
    Tokens,
    /// `folds`
    Folds,
    /// `selection`
    Selection,
    /// `definition`
    Definition,
    /// `references` and `highlights`
    References,
    /// `hover`
    Hover,
    /// `outline` and `symbols`
    Symbols,
    /// `complete`
    Completion,
    /// `prepare_rename` and `rename`
    Rename,
}

impl Feature {
    /// Every one.
    pub const ALL: [Self; 10] = [
        Self::Format,
        Self::Tokens,
        Self::Folds,
        Self::Selection,
        Self::Definition,
        Self::References,
        Self::Hover,
        Self::Symbols,
        Self::Completion,
        Self::Rename,
    ];
}

/// A command that works on a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Button {
    /// Its name in the protocol, which no other server in the editor may have.
    pub command: String,
    /// What the user reads.
    pub title: String,
}

/// The work of a command. It runs on a thread of its own, while the server goes on.
pub type Task = Box<dyn FnOnce(&Cancel) -> Answer<Outcome> + Send>;

/// What each question comes with.
pub struct Context<'a> {
    /// The texts. They do not change during a question.
    pub workspace: &'a Workspace,
    /// The editor.
    pub client: &'a Client,
    /// Whether the answer is still wanted. Slow work may ask, and fail with [`Failure::Cancelled`].
    pub cancel: &'a Cancel,
}

/// A language, in byte offsets. A method that panics fails its one request.
///
/// An answer may name a file by any path, and is left out where that cannot be read.
#[allow(unused_variables, reason = "the names of the parameters are documentation")]
pub trait Language {
    /// Asked at the start, and again after [`Client::refresh`].
    fn profile(&self) -> Profile;

    /// Called once, before any question.
    fn start(&mut self, cx: &Context<'_>) {}

    /// All the problems that there are now, in all files. It is called once edits have paused, with the
    /// files that were opened, edited, closed or changed on disk since the last call that was not stale.
    fn check(&mut self, cx: &Context<'_>, changed: &[FileName]) -> Answer<Vec<Problem>>;

    /// Whether a file for which `check` found nothing is known to be sound.
    fn is_ready(&self) -> bool {
        true
    }

    /// The user has saved a file. A slow check can start here on a thread, keep its problems for `check`,
    /// and call [`Client::refresh`].
    fn saved(&mut self, cx: &Context<'_>, file: &FileName) {}

    /// The whole text, formatted.
    fn format(&mut self, cx: &Context<'_>, file: &FileName) -> Answer<Option<String>> {
        Ok(None)
    }

    /// At least the tokens that touch `span`, in their order.
    fn tokens(&mut self, cx: &Context<'_>, file: &FileName, span: Span) -> Answer<Vec<Token>> {
        Ok(Vec::new())
    }

    /// What can be folded.
    fn folds(&mut self, cx: &Context<'_>, file: &FileName) -> Answer<Vec<Fold>> {
        Ok(Vec::new())
    }

    /// The phrases around an offset, from the innermost.
    fn selection(&mut self, cx: &Context<'_>, file: &FileName, at: u32) -> Answer<Vec<Span>> {
        Ok(Vec::new())
    }

    /// Where the name at an offset is declared.
    fn definition(&mut self, cx: &Context<'_>, file: &FileName, at: u32) -> Answer<Vec<Place>> {
        Ok(Vec::new())
    }

    /// All the mentions of what the name at an offset means, with its declarations.
    fn references(&mut self, cx: &Context<'_>, file: &FileName, at: u32) -> Answer<Vec<Mention>> {
        Ok(Vec::new())
    }

    /// At least the references in this file.
    fn highlights(&mut self, cx: &Context<'_>, file: &FileName, at: u32) -> Answer<Vec<Mention>> {
        self.references(cx, file, at)
    }

    /// What to show at an offset.
    fn hover(&mut self, cx: &Context<'_>, file: &FileName, at: u32) -> Answer<Option<Hover>> {
        Ok(None)
    }

    /// The declarations of a file.
    fn outline(&mut self, cx: &Context<'_>, file: &FileName) -> Answer<Vec<Symbol>> {
        Ok(Vec::new())
    }

    /// The declarations of all files whose names have the letters of `query` in their order.
    fn symbols(&mut self, cx: &Context<'_>, query: &str) -> Answer<Vec<Symbol>> {
        let mut found = Vec::new();
        for file in cx.workspace.files() {
            if cx.cancel.is_set() {
                return Err(Failure::Cancelled);
            }
            found.extend(
                self.outline(cx, &file).into_iter().flatten().filter(|it| it.matches(query)),
            );
        }
        Ok(found)
    }

    /// What could stand at an offset.
    fn complete(&mut self, cx: &Context<'_>, file: &FileName, at: u32) -> Answer<Completions> {
        Ok(Completions::default())
    }

    /// The name at an offset, if there is one to rename.
    fn prepare_rename(
        &mut self,
        cx: &Context<'_>,
        file: &FileName,
        at: u32,
    ) -> Answer<Option<Span>> {
        Ok(None)
    }

    /// The edits that give the name at an offset a `new` spelling.
    fn rename(
        &mut self,
        cx: &Context<'_>,
        file: &FileName,
        at: u32,
        new: &str,
    ) -> Answer<Vec<Edit>> {
        Ok(Vec::new())
    }

    /// The changes on offer for a selection, besides the quick fixes of problems.
    fn actions(&mut self, cx: &Context<'_>, file: &FileName, span: Span) -> Answer<Vec<Action>> {
        Ok(Vec::new())
    }

    /// The work of one of the profile's buttons.
    fn execute(&mut self, cx: &Context<'_>, file: &FileName, button: &Button) -> Answer<Task> {
        Err(Failure::Invalid("this server has no commands".into()))
    }
}

/// Turns a panic into a failure.
pub(super) fn surviving<T, E: From<Failure>>(work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let literal = payload.downcast_ref::<&str>().copied();
        let message = literal.or(payload.downcast_ref::<String>().map(String::as_str));
        let message = message.unwrap_or("for no stated reason");
        Err(Failure::Broken(format!("the server panicked: {message}")).into())
    })
}
