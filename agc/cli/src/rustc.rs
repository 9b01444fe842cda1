//! Moves rustc's messages from the generated module to the grammar.

use agc_compiler::Module;
use agc_runtime::render::{Footer, Report};
use agc_runtime::run::MODULE_FILE;
use agc_runtime::{Severity, Source, Span};
use serde_json::Value;
use std::collections::HashSet;
use std::ops::Range;

/// The reports for rustc's JSON diagnostics, in the order of their places.
///
/// One piece of the grammar may be emitted many times, and is reported once. An error that lies in
/// no such piece is shown in `generated`, the module's text, unless others may have caused it.
pub fn translate<'a>(
    diagnostics: &[Value],
    module: Module<'a>,
    generated: &'a Source,
) -> Vec<Report<'a>> {
    let in_grammar = |bytes| module.origin(bytes);
    let translated = |it| {
        about_attribute(it, module)
            .or_else(|| Some(in_users_words(report(it, &in_grammar)?, it, module)))
    };
    let has_errors = |all: &[Report<'_>]| all.iter().any(|it| it.severity == Severity::Error);
    let (own, generated_code): (Vec<_>, Vec<_>) = diagnostics.iter().partition(|it| {
        items(&it["spans"]).any(|it| it["is_primary"] == true && place(it, &in_grammar).is_some())
    });
    let mut reports: Vec<_> = own.into_iter().filter_map(translated).collect();
    if !has_errors(&reports) {
        // These may at least mention something of the user's.
        reports.extend(generated_code.into_iter().filter_map(translated));
    }
    if !has_errors(&reports) {
        let in_module =
            |it: Range<usize>| Some((generated, Span::new(it.start as u32, it.end as u32)));
        let rest = diagnostics.iter().filter_map(|diagnostic| report(diagnostic, &in_module));
        reports.extend(
            rest.filter(|report| report.severity == Severity::Error).map(|report| {
                report.note("this is in the code that agc generated from the grammar")
            }),
        );
    }
    let place = |report: &Report<'a>| (report.labels[0].source.name(), report.labels[0].span);
    let mut seen = HashSet::new();
    reports.retain(|report| seen.insert((place(report), report.message.clone())));
    reports.sort_by_key(place);
    reports.into_iter().map(|report| module.with_imports(report)).collect()
}

/// The compiler's own report, if rustc misses a member of an id, or refuses an id in
/// `attrs.NAME(id)`. The advice of rustc would be about traits.
fn about_attribute<'a>(diagnostic: &Value, module: Module<'a>) -> Option<Report<'a>> {
    let message = diagnostic["message"].as_str()?;
    let quoted: Vec<_> = message.split('`').skip(1).step_by(2).collect();
    let (mut spans, mut advice) = (items(&diagnostic["spans"]), items(&diagnostic["children"]));
    let lacks_import = advice.any(|it| {
        it["message"].as_str().is_some_and(|it| it.contains("implemented but not in scope"))
    });
    let is_call = |it: &&Value| it["label"] == "required by a bound introduced by this call";
    let (span, ty) = match (diagnostic["code"]["code"].as_str()?, &quoted[..]) {
        ("E0599" | "E0609", [_, ty, ..]) if message.starts_with("no ") && !lacks_import => {
            (spans.find(|it| it["is_primary"] == true)?, *ty)
        }
        ("E0277", [_, ty]) if message.contains("cannot be read at") => (spans.find(is_call)?, *ty),
        ("E0277", [bound]) => (spans.find(is_call)?, bound.split_once(": ")?.0),
        _ => return None,
    };
    module.unknown_member(bytes(span)?, ty)
}

/// Where rustc quotes generated code that stands for the user's, such as `*left_ty` for `left.ty`,
/// quotes the user's instead.
fn in_users_words<'a>(
    mut report: Report<'a>,
    diagnostic: &Value,
    module: Module<'a>,
) -> Report<'a> {
    for bytes in items(&diagnostic["spans"]).filter_map(bytes) {
        let Some((source, span)) = module.origin(bytes.clone()) else { continue };
        let is_method = module.rust().get(..bytes.start).is_some_and(|it| it.ends_with('.'));
        let generated = module.rust().get(bytes.clone()).unwrap_or_default();
        let written = source.text().get(span.range()).unwrap_or_default();
        if is_method || generated == written || written.contains('\n') || module.is_renamed(bytes) {
            continue;
        }
        let bare = generated.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
        let bare = bare.unwrap_or(generated);
        let labels = report.labels.iter_mut().map(|label| &mut label.message);
        let footers = report.footers.iter_mut().map(|(Footer::Note(it) | Footer::Help(it))| it);
        for text in labels.chain(footers).chain([&mut report.message]) {
            for quoted in [bare, bare.trim_start_matches('*')] {
                *text = text.replace(&format!("`{quoted}`"), &format!("`{written}`"));
            }
        }
    }
    report
}

type Locate<'f, 'a> = &'f dyn Fn(Range<usize>) -> Option<(&'a Source, Span)>;

/// The report, if `locate` finds a place for it.
fn report<'a>(diagnostic: &Value, locate: Locate<'_, 'a>) -> Option<Report<'a>> {
    let severity = match diagnostic["level"].as_str()? {
        "error" => Severity::Error,
        "warning" => Severity::Warning,
        _ => return None,
    };
    let mut report = Report::new(severity, diagnostic["message"].as_str()?);
    let code = diagnostic["code"]["code"].as_str();
    report.code = code.filter(|code| code.starts_with('E')).map(str::to_owned);

    let mut spans: Vec<_> = items(&diagnostic["spans"]).collect();
    spans.sort_by_key(|span| span["is_primary"] != true);
    // A warning about generated code is nothing that the user can mend.
    if severity == Severity::Warning {
        place(spans.first()?, locate)?;
    }
    for span in spans {
        if let Some((source, at)) = place(span, locate) {
            report = labelled(report, source, at, span["label"].as_str().unwrap_or_default());
        }
    }
    report = items(&diagnostic["children"]).fold(report, |it, child| explained(it, child, locate));
    (!report.labels.is_empty()).then_some(report)
}

/// Adds one of rustc's notes or helps, unless it is about code that the user cannot see.
fn explained<'a>(report: Report<'a>, child: &Value, locate: Locate<'_, 'a>) -> Report<'a> {
    let message = child["message"].as_str().unwrap_or_default();
    let spans: Vec<_> = items(&child["spans"]).collect();
    let Some(&first) = spans.first() else {
        return match child["level"].as_str() {
            _ if message.is_empty() || message.starts_with("`#[") => report,
            Some("help") => report.help(message),
            _ => report.note(message),
        };
    };
    match (place(first, locate), first["suggested_replacement"].as_str().map(str::trim)) {
        // The variable is one of the generated code's.
        (Some((source, _)), Some(name))
            if message.starts_with("a local variable") && !source.text().contains(name) =>
        {
            report
        }
        (Some(_), Some(text)) if spans.len() == 1 && !text.is_empty() => {
            report.help(format!("{message}: `{text}`"))
        }
        (Some(_), Some(_)) => report.help(message),
        (Some((source, at)), None) => labelled(report, source, at, message),
        (None, Some(text)) if text.starts_with("use ") || text.starts_with("#[derive") => {
            report.help(format!("{message}: `{text}`"))
        }
        (None, _) => report,
    }
}

fn labelled<'a>(report: Report<'a>, source: &'a Source, span: Span, message: &str) -> Report<'a> {
    let is_repeat = report.labels.iter().any(|label| {
        std::ptr::eq(label.source, source)
            && label.span == span
            && (message.is_empty() || label.message == message)
    });
    if is_repeat { report } else { report.label(source, span, message) }
}

/// Where a span lies or, if that is inside a macro from elsewhere, the call of that macro.
fn place<'a>(span: &Value, locate: Locate<'_, 'a>) -> Option<(&'a Source, Span)> {
    let mut calls = std::iter::successors(Some(span), |span| span["expansion"].get("span"));
    calls.find_map(|span| {
        let Range { start, end } = bytes(span)?;
        // An insertion after the user's text lies just outside it.
        locate(start..end).or_else(|| locate(start.checked_sub(1).filter(|_| start == end)?..end))
    })
}

/// The bytes of a span, if it lies in the generated module.
fn bytes(span: &Value) -> Option<Range<usize>> {
    span["file_name"].as_str().filter(|file| file.ends_with(MODULE_FILE))?;
    Some(span["byte_start"].as_u64()? as usize..span["byte_end"].as_u64()? as usize)
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}
