//! Parses the files of a program, each alone, and joins their trees.

use super::driver::parse_as;
use super::files_error::FilesError;
use super::grammar::{Grammar, file_sort};
use super::recovery::{self, Recovered, recover_as};
use super::workers::{Outcome, Workers};
use crate::source::{joined_len, too_large};
use crate::tree::{Field, FileList, Join, Store};
use crate::{Diagnostic, Files, Source, Span};
use std::path::Path;

/// `parse_files(sources)`
pub fn parse_files<G: Grammar<Language: Join>>(
    sources: &[Source],
    workers: Workers<G::Language>,
) -> Result<Store<G::Language>, FilesError> {
    let refuse = |it| FilesError { diagnostics: vec![it], files: Files::default() };
    let sources = in_order(list::<G>(), sources).map_err(refuse)?;
    let outcomes = (workers.0)(&sources, |text| match parse_as::<G>(text, list::<G>().sort) {
        Ok(store) => (Some(store.into()), Vec::new()),
        Err(error) => (None, error.into_iter().collect()),
    });
    if outcomes.iter().all(|it| it.0.is_some()) {
        return join::<G>(&sources, &outcomes).map_err(refuse);
    }
    let files = Files::of(&sources);
    Err(FilesError { diagnostics: errors(&files, outcomes), files })
}

/// `recover_files(sources)`. If they cannot be a program, the tree has no file.
pub fn recover_files<G: Grammar<Language: Join>>(
    sources: &[Source],
    workers: Workers<G::Language>,
) -> Recovered<Store<G::Language>> {
    let recovered = in_order(list::<G>(), sources).and_then(|sources| {
        let outcomes = recover_each::<G>(&sources, workers);
        let tree = join::<G>(&sources, &outcomes)?;
        Ok(Recovered { errors: errors(tree.files(), outcomes), tree })
    });
    recovered.unwrap_or_else(|refusal| {
        let mut tree = join::<G>(&[], &[]).expect("no files fit a span");
        tree.damage.add(tree.root_node(), Span::default());
        Recovered { tree, errors: vec![refusal] }
    })
}

/// The tree and the errors of each text, as one file.
pub(crate) fn recover_each<G: Grammar>(
    sources: &[&Source],
    workers: Workers<G::Language>,
) -> Vec<Outcome<G::Language>> {
    (workers.0)(sources, |text| {
        let Recovered { tree, errors } = recover_as::<G>(text, file_sort::<G>());
        (Some(tree.into()), errors)
    })
}

/// `recover(text)`. With a `file` declaration, the text is the only file and takes all damage.
pub fn recover<G: Grammar>(text: &str) -> Recovered<Store<G::Language>> {
    let Some(list) = G::FILES else { return recovery::recover::<G>(text) };
    recover_as::<G>(text, list.sort).map(|mut tree| {
        tree.add_program(list, &[Field::index(tree.root)]);
        tree
    })
}

fn list<G: Grammar>() -> FileList {
    G::FILES.expect("only a grammar with a `file` declaration has trees that can be joined")
}

/// Sorts them by their paths, folder by folder, unless they cannot be a program.
fn in_order(list: FileList, sources: &[Source]) -> Result<Vec<&Source>, Diagnostic> {
    if list.at_least_one && sources.is_empty() {
        return Err(Diagnostic::error(Span::default(), "a program needs at least one file"));
    }
    let mut sources: Vec<_> = sources.iter().collect();
    sources.sort_by_key(|it| (Path::new(it.name()), it.name(), it.text()));
    joined_len(sources.iter().map(|it| (it.text().len(), 0)))
        .map_err(|index| too_large(sources[index].name()))?;
    Ok(sources)
}

fn join<G: Grammar<Language: Join>>(
    sources: &[&Source],
    outcomes: &[Outcome<G::Language>],
) -> Result<Store<G::Language>, Diagnostic> {
    let files = sources.iter().zip(outcomes);
    let files = files.filter_map(|(source, it)| Some((source.name(), it.0.as_deref()?)));
    Store::join(list::<G>(), &files.collect::<Vec<_>>())
}

/// The errors of each file, moved to its place among the `files`.
fn errors<L>(files: &Files, outcomes: Vec<Outcome<L>>) -> Vec<Diagnostic> {
    let mut all = Vec::new();
    for ((_, extent), (_, errors)) in files.iter().zip(outcomes) {
        for mut error in errors {
            let notes = error.notes.iter_mut().filter_map(|it| it.span.as_mut());
            notes.chain([&mut error.span]).for_each(|it| *it = it.after(extent.start));
            all.push(error);
        }
    }
    all
}
