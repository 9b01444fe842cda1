//! The files that are evaluated together.

use super::file::File;
use super::frontend::{Attributes, Tree};
use super::index::Index;
use super::language::Language;
use super::place::Place;
use crate::facts::{Definition, Facts};
use crate::run::quietly;
use crate::source::SEPARATOR;
use crate::{Diagnostic, Element, Node, Source, Span};
use std::cell::OnceCell;
use std::path::Path;

/// One file or, if the grammar has a `file` statement, any number.
///
/// Its tree has their texts end to end, in the order of their paths.
pub struct Program {
    pub(super) language: Language,
    files: Vec<File>,
    /// For each file in the tree, in order, its index and where its text starts there.
    starts: Vec<(usize, u32)>,
    /// The position of each file among those.
    ranks: Vec<Option<usize>>,
    joined: OnceCell<Result<Box<dyn Tree>, Diagnostic>>,
    index: OnceCell<Index>,
}

/// Why a question about attributes has no answer.
pub(super) enum Failure {
    /// An input of the grammar has no value, or the files are no program.
    Unready(String),
    Halt(Diagnostic),
    Panic(String),
}

impl Language {
    /// The program of these files. Nothing is computed yet.
    pub fn program(&self, files: Vec<File>) -> Program {
        let mut order: Vec<_> = (0..files.len()).filter(|&it| files[it].tree().is_some()).collect();
        order.sort_by_key(|&it| (Path::new(files[it].source().name()), files[it].source().name()));
        order.truncate(if self.grammar().has_files { usize::MAX } else { 1 });
        let (mut starts, mut ranks, mut start) = (Vec::new(), vec![None; files.len()], 0_u32);
        for file in order {
            ranks[file] = Some(starts.len());
            starts.push((file, start));
            start = start.saturating_add((files[file].text().len() + SEPARATOR.len()) as u32);
        }
        let (joined, index) = Default::default();
        Program { language: self.clone(), files, starts, ranks, joined, index }
    }
}

impl Program {
    /// As they were given.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// The same program, with other texts for some files.
    pub(super) fn with(&self, texts: Vec<(usize, String)>) -> Self {
        let (changed, texts): (Vec<_>, Vec<_>) = texts.into_iter().unzip();
        let names = changed.iter().map(|&it| self.files[it].source().name());
        let parsed =
            self.language.parse(names.zip(texts).map(|it| Source::new(it.0, it.1)).collect());
        let mut files = self.files.clone();
        changed.into_iter().zip(parsed).for_each(|(index, file)| files[index] = file);
        self.language.program(files)
    }

    /// The indices of the files in the tree, in its order.
    pub(super) fn order(&self) -> impl ExactSizeIterator<Item = usize> {
        self.starts.iter().map(|it| it.0)
    }

    /// All of a file, in the text of the tree.
    pub(super) fn extent(&self, file: usize) -> Option<Span> {
        let start = self.starts[(*self.ranks.get(file)?)?].1;
        Some(Span::new(start, start.checked_add(self.files[file].text().len() as u32)?))
    }

    /// The offset in the text of the tree for one in a file.
    pub(super) fn offset(&self, file: usize, offset: u32) -> Option<u32> {
        Some(self.extent(file)?.start + self.files[file].clamp(offset))
    }

    /// The file in which a span of the tree starts, and the part that lies there.
    pub(super) fn place(&self, span: Span) -> Place {
        let rank = self.starts.partition_point(|it| it.1 <= span.start).saturating_sub(1);
        let (file, start) = self.starts.get(rank).copied().unwrap_or_default();
        let inside = |offset: u32| self.files[file].clamp(offset.max(span.start) - start);
        Place { file, span: Span::new(inside(span.start), inside(span.end)) }
    }

    /// The node of a definition together with its name, in the file of that.
    pub(super) fn extent_of(&self, definition: Definition) -> Span {
        let (name, node) = (self.place(definition.name), self.place(definition.holder.span));
        if name.file == node.file { node.span.to(name.span) } else { name.span }
    }

    pub(super) fn text(&self, place: Place) -> &str {
        &self.files[place.file].text()[place.span.range()]
    }

    /// The nodes of the files in a tree of the program, or in one that was made of it.
    pub(super) fn file_nodes<'a>(&self, root: Node<'a>) -> Vec<Node<'a>> {
        if !self.language.grammar().has_files {
            return vec![root];
        }
        let elements = root.children().flat_map(|it| it.elements());
        elements.filter_map(Element::node).collect()
    }

    fn tree(&self) -> Result<&dyn Tree, Failure> {
        let trees = self.order().map(|it| &self.files[it]);
        let mut trees = trees.filter_map(|it| Some((it.source().name(), it.tree()?))).peekable();
        let &(_, first) =
            trees.peek().ok_or_else(|| Failure::Unready("no file is parsed".into()))?;
        if !self.language.grammar().has_files {
            return Ok(first);
        }
        let joined =
            self.joined.get_or_init(|| self.language.frontend.join(&trees.collect::<Vec<_>>()));
        joined.as_deref().map_err(|it| Failure::Unready(it.message.clone()))
    }

    /// What `ask` makes of new attributes. None are kept, since they borrow the tree.
    pub(super) fn evaluate<T>(
        &self,
        ask: impl FnMut(&dyn Attributes<'_>) -> T,
    ) -> Result<T, Failure> {
        self.evaluate_in(None, ask)
    }

    fn evaluate_in<T>(
        &self,
        other: Option<&dyn Tree>,
        mut ask: impl FnMut(&dyn Attributes<'_>) -> T,
    ) -> Result<T, Failure> {
        let mut answer = None;
        let work = || {
            let tree = other.map_or_else(|| self.tree(), Ok)?;
            tree.evaluate(&self.language.runs, &mut |it| answer = Some(ask(it)))
                .map_err(Failure::Unready)
        };
        let outcome =
            quietly(|| crate::catch(work)).map_err(|it| Failure::Panic(it.to_string()))?;
        outcome.map_err(Failure::Halt)??;
        Ok(answer.expect("the glue answers unless it stops"))
    }

    /// `wanted` with all facts, and whether those are all. If an equation fails on a damaged tree,
    /// they are those of its sound parts, and otherwise those that were stated until then.
    pub(super) fn facts(&self, wanted: Facts) -> (Facts, bool) {
        let mut facts = wanted.clone();
        if !self.language.glue.has_facts || self.evaluate(|it| it.state(&mut facts)).is_ok() {
            return (facts, true);
        }
        let (mut others, pruned) = (wanted, self.tree().ok().and_then(Tree::pruned));
        let is_better = pruned
            .is_some_and(|tree| self.evaluate_in(Some(&*tree), |it| it.state(&mut others)).is_ok());
        if is_better {
            (facts.definitions, facts.references) = (others.definitions, others.references);
            facts.descriptions.append(&mut others.descriptions);
            facts.suggestions.append(&mut others.suggestions);
        }
        (facts, false)
    }

    pub(super) fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let (facts, is_whole) = self.facts(Facts::default());
            let tree = self.language.glue.has_facts.then(|| self.tree().ok()).flatten();
            tree.map_or_else(Index::default, |it| Index::new(&facts, it.text(), is_whole))
        })
    }

    /// The name at an offset in a file, in the text of the tree.
    pub(super) fn name_at(&self, file: usize, offset: u32) -> Option<Span> {
        self.index().name_at(self.offset(file, offset)?)
    }
}
