//! Writes what was recorded as JSON. Nodes and values are many, so each is a bare array, in the
//! order in which the page's `model.js` names its parts.

use super::nodes::{Edge, Node, Nodes};
use super::trace::{Outcome, Record, RecordId, Trace};
use crate::render::Report;
use crate::render::json::Quoted;
use crate::run::grammar::Session;
use crate::run::program::Program;
use crate::run::stop::Stop;
use crate::tree::AnyNode;
use crate::{Diagnostic, Files, Note, Span};
use std::fmt::Display;
use std::path::Path;

pub fn write(
    session: &Session,
    path: &Path,
    nodes: &Nodes,
    trace: &Trace,
    findings: &[Finding],
) -> Result<(), Stop> {
    let (state, program) = (trace.state(), &session.program);
    let files = program.files.get().into_iter().flat_map(Files::iter);
    let syntax_errors = session.syntax_errors.get().into_iter().flatten().map(|it| (it, None));
    let mut findings: Vec<_> =
        syntax_errors.chain(findings.iter().map(|it| (&it.0, it.1))).collect();
    if !session.is_whole() {
        findings.sort_by_key(|it| it.0.span.start);
    }
    let data = format!(
        r#"{{"name":{},"text":{},"files":{},"nodes":{},"values":{},"texts":{},"diagnostics":{}}}"#,
        Quoted(&program.name()),
        Quoted(&text(program)),
        array(files.map(|(name, it)| format!("[{},{},{}]", Quoted(name), it.start, it.end))),
        array(nodes.all.iter().map(node)),
        array(state.records.iter().map(|it| record(it, nodes))),
        array(state.texts.all.iter().map(|it| Quoted(it))),
        array(findings.into_iter().map(finding)),
    );
    std::fs::write(path, data).map_err(|cause| {
        session.fail(Report::error(format!("cannot write `{}`: {cause}", path.display())))
    })
}

/// The text that spans refer to. Each file starts a line.
fn text(program: &Program) -> String {
    let Some(files) = program.files.get() else { return program.sources[0].text().to_owned() };
    files.iter().fold(String::new(), |mut text, (_, extent)| {
        text.extend(std::iter::repeat_n('\n', extent.start as usize - text.len()));
        text + program.locate(extent).0.text()
    })
}

fn array(items: impl IntoIterator<Item: Display>) -> String {
    format!("[{}]", items.into_iter().map(|it| it.to_string()).collect::<Vec<_>>().join(","))
}

fn node(Node { node, variant, span, is_damaged, parent, tokens }: &Node) -> String {
    let place = match parent {
        None => "-1,0,0".to_owned(),
        Some((parent, Edge::Child { child, position })) => format!("{parent},{child},{position}"),
        Some((parent, Edge::Computed { slot })) => format!("{parent},-1,{slot}"),
    };
    let tokens = array(tokens.iter().map(|(child, text)| format!("[{child},{}]", Quoted(text))));
    let (AnyNode { sort, index }, Span { start, end }) = (node, span);
    let damage = if *is_damaged { ",1" } else { "" };
    format!("[{sort},{index},{variant},{start},{end},{place},{tokens}{damage}]")
}

fn record(record: &Record, nodes: &Nodes) -> String {
    let Record { slot, node, arguments, outcome, reads, evaluations } = record;
    let (state, text) = match *outcome {
        Outcome::Value(text) => (0, text),
        Outcome::Fault(text) => (1, text),
        Outcome::Failed(text) => (2, text),
        Outcome::Skipped(text) => (3, text),
        Outcome::Done | Outcome::Pending => (4, 0),
    };
    let (node, listed, arguments) = (nodes.numbers[node], array(&reads.listed), array(arguments));
    format!("[{slot},{node},{state},{text},{listed},{},{evaluations},{arguments}]", reads.omitted)
}

fn finding((diagnostic, value): (&Diagnostic, Option<RecordId>)) -> String {
    format!(
        r#"{{"severity":"{}","code":{},"message":{},"start":{},"end":{},"notes":{},"value":{}}}"#,
        diagnostic.severity,
        Quoted(diagnostic.code().unwrap_or_default()),
        Quoted(&diagnostic.message),
        diagnostic.span.start,
        diagnostic.span.end,
        array(diagnostic.notes.iter().map(note)),
        value.map_or(-1, i64::from),
    )
}

fn note(Note { message, span }: &Note) -> String {
    let place = span.map(|it| format!(",{},{}", it.start, it.end));
    format!("[{}{}]", Quoted(message), place.unwrap_or_default())
}

/// A diagnostic, and the value that it is about.
pub(super) type Finding = (Diagnostic, Option<RecordId>);
