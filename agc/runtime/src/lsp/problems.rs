//! The diagnostics that the client has, so that it is sent only what changes.

use super::client::Client;
use super::encode::Encoder;
use super::transport::{list, quoted};
use crate::Severity;
use crate::answers::{FileName, Problem};
use std::collections::{BTreeMap, BTreeSet};

/// An editor is of no use with more in one file, and slow.
const MOST: usize = 5_000;

#[derive(Default)]
pub(super) struct Problems {
    shown: BTreeMap<FileName, Shown>,
}

#[derive(PartialEq, Eq)]
struct Shown {
    uri: String,
    problems: Vec<Problem>,
    /// Those of the texts that the problems and their notes lie in.
    revisions: BTreeSet<u64>,
}

impl Problems {
    pub fn of(&self, file: &FileName) -> &[Problem] {
        self.shown.get(file).map_or(&[], |it| &it.problems)
    }

    /// Makes `all` the client's diagnostics. The files in `awaited` are sent even if theirs are the same.
    pub fn publish<'a>(
        &mut self,
        all: Vec<Problem>,
        awaited: impl Iterator<Item = &'a FileName>,
        source: &str,
        client: &Client,
        encoder: Encoder<'_>,
    ) {
        let workspace = encoder.workspace;
        let awaited = BTreeSet::from_iter(awaited);
        let mut files = BTreeMap::from_iter(awaited.iter().map(|&it| (it.clone(), Vec::new())));
        files.extend(self.shown.keys().map(|it| (it.clone(), Vec::new())));
        all.into_iter()
            .for_each(|it| files.entry(workspace.name(&it.place.file)).or_default().push(it));
        for (file, problems) in files {
            let problems = limited(problems);
            let notes = problems.iter().flat_map(|it| &it.notes).filter_map(|it| it.0.as_ref());
            let texts = notes.map(|it| &it.file).chain(problems.first().map(|_| &file));
            let revisions =
                texts.filter_map(|it| Some(workspace.document(it).ok()?.revision)).collect();
            let old = self.shown.remove(&file);
            let uri = match &old {
                Some(old) if !workspace.is_open(&file) => old.uri.clone(),
                _ => workspace.uri_of(&file),
            };
            let new = Shown { uri, problems, revisions };
            if let Some(old) = old.as_ref().filter(|it| it.uri != new.uri) {
                send(client, &old.uri, None, "[]");
            }
            if old.as_ref() != Some(&new) || awaited.contains(&file) {
                let open = workspace.is_open(&file).then(|| workspace.document(&file));
                let diagnostics =
                    list(new.problems.iter().map(|it| encoder.diagnostic(it, source)));
                send(client, &new.uri, open.and_then(|it| it.ok()?.version), &diagnostics);
            }
            if !new.problems.is_empty() {
                self.shown.insert(file, new);
            }
        }
    }
}

/// Errors are kept before warnings, and the first that is left out says how many are.
fn limited(mut problems: Vec<Problem>) -> Vec<Problem> {
    if problems.len() > MOST {
        problems.sort_by_key(|it| it.severity != Severity::Error);
        let rest = problems.split_off(MOST - 1);
        let message = format!("{} more problems in this file are not shown", rest.len());
        problems.push(Problem {
            severity: rest[0].severity,
            ..Problem::error(rest[0].place.clone(), message)
        });
    }
    problems
}

fn send(client: &Client, uri: &str, version: Option<i64>, diagnostics: &str) {
    let version = version.map(|it| format!(r#""version":{it},"#)).unwrap_or_default();
    let params = format!(r#"{{"uri":{},{version}"diagnostics":{diagnostics}}}"#, quoted(uri));
    client.notify("textDocument/publishDiagnostics", &params);
}
