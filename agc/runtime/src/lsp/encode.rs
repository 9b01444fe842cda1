//! Answers as JSON, in the forms that the client knows.

use super::abilities::{Abilities, Listing};
use super::document::Document;
use super::kinds;
use super::transport::{list, quoted};
use super::workspace::Workspace;
use crate::answers::{Answer, Completions, Edit, Failure, Fold, Hover, Place, Problem, Symbol};
use crate::{Severity, Span};
use serde_json::json;
use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::time::{Duration, Instant};

/// Clients read JSON by recursion, some of them no deeper than 128.
const DEEPEST: usize = 48;

/// After so long, a formatted text is sent in larger pieces than it needs.
const DIFF_TIME: Duration = Duration::from_millis(200);

#[derive(Clone, Copy)]
pub(super) struct Encoder<'a> {
    pub workspace: &'a Workspace,
    pub abilities: &'a Abilities,
}

impl Encoder<'_> {
    pub fn location(self, place: &Place) -> Option<String> {
        let document = self.workspace.document(&place.file).ok()?;
        Some(format!(
            r#"{{"uri":{},"range":{}}}"#,
            quoted(&document.uri),
            document.range(place.span)
        ))
    }

    /// A note that the client cannot link to its place becomes a line of the message.
    pub fn diagnostic(self, problem: &Problem, source: &str) -> String {
        let (mut message, mut related) = (problem.message.clone(), Vec::new());
        for (place, note) in &problem.notes {
            let place =
                place.as_ref().and_then(|it| Some((it, self.workspace.document(&it.file).ok()?)));
            match place {
                Some((place, _)) if self.abilities.has_related_information => {
                    let note = quoted(if note.is_empty() { "see here" } else { note });
                    let location = self.location(place).unwrap_or_default();
                    related.push(format!(r#"{{"location":{location},"message":{note}}}"#));
                }
                Some((place, document)) => {
                    let name = place.file.file_name().unwrap_or_default().display();
                    let at = document.position(place.span.start);
                    message += &format!("\n{name}:{}:{}: {note}", at.line + 1, at.column + 1);
                }
                None => message += &format!("\n{note}"),
            }
        }
        let range = match self.workspace.document(&problem.place.file) {
            Ok(document) => document.range(problem.place.span),
            Err(_) => r#"{"start":{"line":0,"character":0},"end":{"line":0,"character":0}}"#.into(),
        };
        let severity = if problem.severity == Severity::Error { 1 } else { 2 };
        let (message, source) = (quoted(&message), quoted(source));
        let mut json = format!(
            r#"{{"range":{range},"severity":{severity},"source":{source},"message":{message}"#
        );
        json.extend(problem.code.iter().map(|code| format!(r#","code":{}"#, quoted(code))));
        if !related.is_empty() {
            json += &format!(r#","relatedInformation":{}"#, list(related));
        }
        json + "}"
    }

    /// All of the edits or none, since half of a rename would break the program.
    pub fn workspace_edit(self, edits: &[Edit]) -> Answer<String> {
        let mut files = BTreeMap::<_, Vec<_>>::new();
        edits
            .iter()
            .for_each(|it| files.entry(self.workspace.name(&it.place.file)).or_default().push(it));
        let is_versioned = self.abilities.has_versioned_edits;
        let changes = files.into_iter().map(|(file, edits)| {
            let document = self.workspace.document(&file).map_err(|cause| {
                Failure::Refused(format!("cannot change `{}`: {cause}", file.display()))
            })?;
            let edits = list(edits.iter().map(|it| text_edit(&document, it.place.span, &it.text)));
            Ok(if is_versioned {
                let id = json!({ "uri": document.uri, "version": document.version });
                format!(r#"{{"textDocument":{id},"edits":{edits}}}"#)
            } else {
                format!("{}:{edits}", quoted(&document.uri))
            })
        });
        let changes = changes.collect::<Answer<Vec<_>>>()?.join(",");
        Ok(match is_versioned {
            true => format!(r#"{{"documentChanges":[{changes}]}}"#),
            false => format!(r#"{{"changes":{{{changes}}}}}"#),
        })
    }

    pub fn hover(self, document: &Document, hover: &Hover) -> String {
        let Hover { span, code, prose } = hover;
        let (kind, code) = if self.abilities.has_markdown && !code.is_empty() {
            let longest = code.split(|it| it != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(longest.max(2) + 1);
            ("markdown", format!("{fence}\n{code}\n{fence}"))
        } else {
            (if self.abilities.has_markdown { "markdown" } else { "plaintext" }, code.clone())
        };
        let gap = if code.is_empty() || prose.is_empty() { "" } else { "\n\n" };
        let contents = json!({ "kind": kind, "value": format!("{code}{gap}{prose}") });
        format!(r#"{{"contents":{contents},"range":{}}}"#, document.range(*span))
    }

    pub fn completions(self, document: &Document, at: u32, completions: &Completions) -> String {
        let Completions { span, items } = completions;
        let line = |offset| document.position(offset).line;
        let is_fit = (span.start..=span.end).contains(&at) && line(span.start) == line(span.end);
        let range = is_fit.then(|| document.range(*span));
        let items = list(items.iter().map(|item| {
            let (text, kind) = (quoted(&item.text), kinds::completion(item.kind, self.abilities));
            let mut json = format!(r#"{{"label":{text},"kind":{kind}"#);
            json.extend(
                range.iter().map(|it| format!(r#","textEdit":{{"range":{it},"newText":{text}}}"#)),
            );
            json.extend(item.detail.iter().map(|it| format!(r#","detail":{}"#, quoted(it))));
            json + "}"
        }));
        format!(r#"{{"isIncomplete":false,"items":{items}}}"#)
    }

    /// Where the client limits their number, the longest are kept.
    pub fn folds(self, document: &Document, folds: &[Fold]) -> String {
        let line = |offset| document.position(offset).line;
        let lines = folds.iter().map(|it| (line(it.span.start), line(it.span.end), it.is_comment));
        let mut lines = Vec::from_iter(lines.filter(|(start, end, _)| start < end));
        if let Some(most) = self.abilities.most_folds {
            lines.sort_by_key(|(start, end, _)| Reverse(end - start));
            lines.truncate(most.try_into().unwrap_or(usize::MAX));
            lines.sort_unstable();
        }
        list(lines.into_iter().map(|(start, end, is_comment)| {
            let kind = if is_comment { r#","kind":"comment""# } else { "" };
            format!(r#"{{"startLine":{start},"endLine":{end}{kind}}}"#)
        }))
    }

    pub fn symbols(self, symbols: &[Symbol], listing: Listing) -> String {
        list(symbols.iter().filter(|it| !it.name.trim().is_empty()).filter_map(|symbol| {
            let (name, kind) =
                (quoted(&symbol.name), kinds::symbol(symbol.kind, listing, self.abilities));
            let location = self.location(&symbol.place)?;
            let container =
                symbol.container.iter().map(|it| format!(r#","containerName":{}"#, quoted(it)));
            let container = String::from_iter(container);
            Some(format!(r#"{{"name":{name},"kind":{kind},"location":{location}{container}}}"#))
        }))
    }

    pub fn outline(self, document: &Document, mut symbols: Vec<Symbol>) -> String {
        if !self.abilities.has_nested_symbols {
            return self.symbols(&symbols, Listing::Outline);
        }
        symbols.retain(|it| !it.name.trim().is_empty());
        symbols.iter_mut().for_each(|it| it.extent = it.extent.to(it.place.span));
        symbols.sort_by_key(|it| (it.extent.start, Reverse(it.extent.end)));
        let (mut json, mut open) = (String::from("["), Vec::<Span>::new());
        for Symbol { name, kind, place, extent, .. } in &symbols {
            let is_beside = |it: &mut Span| it.end < extent.end || it == extent;
            while open.pop_if(is_beside).is_some() || open.len() >= DEEPEST && open.pop().is_some()
            {
                json += "]}";
            }
            let (name, kind) =
                (quoted(name), kinds::symbol(*kind, Listing::Outline, self.abilities));
            let (whole, own) = (document.range(*extent), document.range(place.span));
            json += if json.ends_with('[') { "" } else { "," };
            json += &format!(
                r#"{{"name":{name},"kind":{kind},"range":{whole},"selectionRange":{own},"children":["#
            );
            open.push(*extent);
        }
        json + &"]}".repeat(open.len()) + "]"
    }
}

fn text_edit(document: &Document, span: Span, text: &str) -> String {
    let (range, text) = (document.range(span), quoted(&document.with_line_ends(text)));
    format!(r#"{{"range":{range},"newText":{text}}}"#)
}

/// Edits of only the lines that differ, so that the cursor and the marks on others stay.
pub(super) fn differences(document: &Document, new: &str) -> String {
    let [old, new] = [document.text(), new].map(|it| Vec::from_iter(it.split_inclusive('\n')));
    let deadline = Some(Instant::now() + DIFF_TIME);
    let (mut edits, mut start) = (Vec::new(), 0);
    for step in capture_diff_slices_deadline(Algorithm::Myers, &old, &new, deadline) {
        let end = start + old[step.old_range()].iter().map(|it| it.len() as u32).sum::<u32>();
        if step.tag() != DiffTag::Equal {
            edits.push(text_edit(document, Span::new(start, end), &new[step.new_range()].concat()));
        }
        start = end;
    }
    list(edits)
}

/// Of very many phrases around an offset, the inner and the outer ones.
pub(super) fn selection(document: &Document, at: u32, mut spans: Vec<Span>) -> String {
    if spans.is_empty() {
        spans.push(Span::new(at, at));
    } else if spans.len() > DEEPEST {
        spans.drain(DEEPEST / 2..spans.len() - DEEPEST / 2);
    }
    let ranges = spans.iter().map(|&it| format!(r#"{{"range":{}"#, document.range(it)));
    Vec::from_iter(ranges).join(r#","parent":"#) + &"}".repeat(spans.len())
}
