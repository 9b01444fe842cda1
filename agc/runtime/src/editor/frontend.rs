//! A grammar's parser and trees without their types, so that the rest is compiled only once.

use crate::facts::Facts;
use crate::parse::Lexicon;
use crate::parse::observer::Outlook;
use crate::run::{Embedded, Layout};
use crate::{Diagnostic, Node, Recovered, Source, Span};
use std::any::Any;

/// The parser.
pub(super) trait Frontend: Sync {
    /// Each text as one file.
    fn recover(&self, sources: &[&Source]) -> Vec<Recovered<Box<dyn Tree>>>;
    /// The program of these files, each given with its path, in the order of those.
    fn join(&self, files: &[(&str, &dyn Tree)]) -> Result<Box<dyn Tree>, Diagnostic>;
    fn lexicon(&self) -> Lexicon;
    /// The texts of the first terminals, which are literals.
    fn literals(&self) -> &'static [&'static str];
    /// How many terminals follow those, which are classes.
    fn class_count(&self) -> usize;
    /// The text that a terminal is made up with.
    fn sample(&self, terminal: u16) -> &'static str;
    /// The tokens that the parser takes.
    fn terminals(&self, text: &str) -> Vec<(u16, Span)>;
    /// What can stand in the place of the token that starts at `offset`.
    fn outlook(&self, text: &str, offset: u32) -> Outlook;
}

/// The tree of a file, or of a program of files.
pub(super) trait Tree: Any {
    fn root(&self) -> Node<'_>;
    fn text(&self) -> &str;
    fn comments(&self) -> &[Span];
    /// The text of a file by the default printer, or why it must stay as it is.
    fn formatted(&self, layout: Layout) -> Result<String, &'static str>;
    /// The tree without the parts that hold made-up tokens, if it has such.
    fn pruned(&self) -> Option<Box<dyn Tree>>;
    /// Lets `ask` use new attributes of a program, or says why there are none.
    fn evaluate(&self, inputs: &Embedded, ask: &mut Ask<'_>) -> Result<(), String>;
}

pub(super) type Ask<'q> = dyn for<'a> FnMut(&dyn Attributes<'a>) + 'q;

/// The attributes of a program. Each method may panic or halt.
pub(super) trait Attributes<'a> {
    fn conditions(&self) -> Vec<Diagnostic>;
    fn state(&self, facts: &mut Facts);
    fn root(&self) -> Node<'a>;
    /// What the rewrite with this index makes of a node.
    fn rewrite(&self, index: usize, node: Node<'a>) -> Option<Node<'a>>;
    /// The text of a node by the default printer.
    fn print(&self, node: Node<'a>) -> String;
    /// The same for the node of a whole file, if that reads back.
    fn print_file(&self, node: Node<'a>) -> Option<String>;
}
