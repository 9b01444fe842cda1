//! A parse that goes on after errors.
//!
//! One loop serves both uses: it finds the errors of a text that did not parse, and builds the tree
//! of any text. At an error a recognizer tries repairs, the loop goes back to a checkpoint before the
//! best, and takes it. So text far from an error is read once.

mod completion;
mod culprit;
mod diagnosis;
mod journal;
mod margins;
mod mend;
#[cfg(feature = "editor")]
pub(crate) mod observer;
mod probe;
mod repair;
mod run;
mod search;
mod survey;
mod target;
mod wounds;

use super::grammar::Grammar;
use super::input::Input;
use super::lexemes::Converter;
use super::messages;
use crate::Diagnostic;
use crate::tree::{Language, Store};
use run::Run;
use target::TreeTarget;

/// The tree of a text that may have syntax errors.
#[derive(Clone, Debug)]
pub struct Recovered<T> {
    /// Without errors, the tree that `parse` gives. With them, a tree in which some tokens are made
    /// up and some are skipped. Its `is_damaged` tells where.
    pub tree: T,
    /// The syntax errors, in the order of their positions.
    pub errors: Vec<Diagnostic>,
}

impl<T> Recovered<T> {
    #[doc(hidden)]
    pub fn map<U>(self, wrap: impl FnOnce(T) -> U) -> Recovered<U> {
        Recovered { tree: wrap(self.tree), errors: self.errors }
    }
}

/// The errors of an input, for a parser that starts in the state with the number `entry`.
pub(super) fn errors<G: Grammar>(text: &str, input: &Input<'_>, entry: u16) -> Vec<Diagnostic> {
    let mut run = Run::<G, _>::new(text, input, entry, Converter::<G>::new());
    mend::mend(&mut run, text.len());
    run.errors
}

/// Parses `text` to a tree, whatever is wrong with it.
pub fn recover<G: Grammar>(text: &str) -> Recovered<Store<G::Language>> {
    recover_as::<G>(text, G::Language::SHAPE.start)
}

/// The same, for any of the start sorts.
pub fn recover_as<G: Grammar>(text: &str, sort: u16) -> Recovered<Store<G::Language>> {
    if u32::try_from(text.len()).is_err() {
        let mut tree = recover_as::<G>("", sort).tree;
        tree.damage.add(tree.root_node(), Default::default());
        return Recovered { tree, errors: vec![messages::too_long(text.len())] };
    }
    let input = Input::new(text);
    let mut run = Run::<G, _>::new(text, &input, G::FORMS.entry(sort), TreeTarget::<G>::new(text));
    let root = mend::mend(&mut run, text.len());
    let mut tree = run.target.finish(sort, root, run.reader.scanner.comments);
    let span = tree.arenas.arena(sort).span(root.start);
    tree.damage = run.wounds.finish((tree.root_node(), span));
    tree.is_parsed = run.errors.is_empty();
    Recovered { tree, errors: run.errors }
}
