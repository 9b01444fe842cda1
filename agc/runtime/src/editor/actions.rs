//! The sets of rules that apply at the cursor, each as a change of as little text as will do.

use super::frontend::Attributes;
use super::place::{Edit, spliced};
use super::program::Program;
use super::selection::path_to;
use crate::run::quietly;
use crate::{Node, Source, Span, strategy};

/// At how many nodes the new text is tried alone, before the whole file is printed.
const LOCAL_TRIES: usize = 4;

/// What a set of rules would do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    pub title: String,
    pub edits: Vec<Edit>,
}

impl Program {
    /// For each set of rules, its change to the innermost node around `span` that it changes.
    pub fn actions(&self, file: usize, span: Span) -> Vec<Action> {
        let sets = self.language.glue.rule_sets;
        let (Some(start), Some(end)) = (self.offset(file, span.start), self.offset(file, span.end))
        else {
            return Vec::new();
        };
        if sets.is_empty() || self.files().iter().any(|it| !it.errors().is_empty()) {
            return Vec::new();
        }
        let all = self.evaluate(|attributes| {
            let path =
                self.path(attributes.root(), file, Span::new(start.min(end), end.max(start)));
            let action = |&set: &usize| {
                let edit = quietly(|| crate::catch(|| self.apply(attributes, set, file, &path)));
                let title = format!("Apply `{}`", self.language.grammar().rewrites[set].name);
                Some(Action { title, edits: vec![edit.ok()?.ok()??] })
            };
            sets.iter().filter_map(action).collect()
        });
        all.unwrap_or_default()
    }

    /// The nodes around `place`, from that of its file down.
    fn path<'a>(&self, root: Node<'a>, file: usize, place: Span) -> Vec<Node<'a>> {
        let own = self.order().zip(self.file_nodes(root)).find(|it| it.0 == file);
        own.map(|it| path_to(it.1, place)).unwrap_or_default()
    }

    fn apply<'a>(
        &self,
        attributes: &dyn Attributes<'a>,
        set: usize,
        file: usize,
        path: &[Node<'a>],
    ) -> Option<Edit> {
        let (depth, mut new) = path.iter().enumerate().rev().find_map(|(depth, &old)| {
            let new = attributes.rewrite(set, old)?;
            (new.erased().is_run() || !new.is_like(old)).then_some((depth, new))
        })?;
        // Each node that changes, from the inside out, with what it becomes.
        let mut changes = vec![(path[depth], new)];
        for pair in path[..=depth].windows(2).rev() {
            let is_old = |it: Node<'_>| it.erased() == pair[1].erased();
            new = strategy::all(move |it| Some(if is_old(it) { new } else { it }))(pair[0])?;
            changes.push((pair[0], new));
        }
        let (whole, parsed) =
            (changes.last().filter(|it| !it.1.erased().is_run())?.1, &self.files()[file]);
        let local = changes.iter().take(LOCAL_TRIES).find_map(|&(old, new)| {
            let span = self.place(old.span()).span;
            let line = parsed.line(span.start);
            let margin = &parsed.text()[line.range()][..parsed.margin(line) as usize];
            let texts = spellings(attributes, new).into_iter();
            let mut texts = texts.map(|it| spliced(parsed.text(), [span], &indented(&it, margin)));
            texts.find(|text| self.reads_as(file, text, whole))
        });
        Edit::between(file, parsed.text(), &local.or_else(|| attributes.print_file(whole))?)
    }

    /// Whether `text` has the tree `wanted`, and as many comments as the file.
    fn reads_as(&self, file: usize, text: &str, wanted: Node<'_>) -> bool {
        let comments = self.files()[file].tree().map(|it| it.comments().len());
        self.language.parse(vec![Source::new("", text)]).iter().any(|parsed| {
            let tree = parsed.tree().filter(|_| parsed.errors().is_empty());
            tree.is_some_and(|it| {
                Some(it.comments().len()) == comments && it.root().is_like(wanted)
            })
        })
    }
}

/// The text of a node or, if it stands for several, their texts with each common separator.
fn spellings<'a>(attributes: &dyn Attributes<'a>, node: Node<'a>) -> Vec<String> {
    let mut parts = Vec::new();
    strategy::attempt(|part| {
        parts.push(attributes.print(part).trim_matches('\n').to_owned());
        Some(part)
    })(node);
    let mut all = ["\n", ", ", ";\n"].map(|it| parts.join(it)).to_vec();
    all.dedup();
    all
}

/// `text` for a place in a line with this `margin`.
fn indented(text: &str, margin: &str) -> String {
    let mut lines = text.split('\n');
    let first = lines.next().unwrap_or_default();
    let rest = lines.flat_map(|line| ["\n", if line.is_empty() { "" } else { margin }, line]);
    [first].into_iter().chain(rest).collect()
}
