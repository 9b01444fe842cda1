//! Reports for people, drawn by annotate-snippets.
//!
//! That crate indexes all the text that it is given, for every report. So it gets only excerpts
//! of bounded size, and a report costs the same in a huge file or on a huge line.

use super::report::{Footer, Label, Report};
use crate::{Severity, Span};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

/// The most bytes from the first label of an excerpt to its last.
const EXCERPT: u32 = 16 * 1024;
/// The most bytes of a line that are kept on either side of them: more than a terminal shows.
const MARGIN: u32 = 512;
/// Ends the true position in a header. The renderer adds one that is relative to the excerpt.
const HEADER_END: char = '\u{fdd0}';

/// Labels of one file that are drawn together. The first gives the header its position.
struct Excerpt<'r> {
    extent: Span,
    labels: Vec<(&'r Label<'r>, Span, AnnotationKind)>,
}

pub(super) fn render(report: &Report<'_>, colored: bool) -> String {
    let level = match report.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let mut title = level.primary_title(&report.message);
    if let Some(code) = &report.code {
        title = title.id(printable(code));
    }
    let footers = report.footers.iter().map(|footer| match footer {
        Footer::Note(message) => Level::NOTE.message(printable(message)),
        Footer::Help(message) => Level::HELP.message(printable(message)),
    });
    let group = Group::with_title(title)
        .elements(excerpts(&report.labels).iter().map(Excerpt::snippet))
        .elements(footers);
    let renderer = if colored { Renderer::styled() } else { Renderer::plain() };
    without_relative_positions(&renderer.render(&[group])) + "\n"
}

fn excerpts<'r>(labels: &'r [Label<'r>]) -> Vec<Excerpt<'r>> {
    let mut excerpts: Vec<Excerpt<'r>> = Vec::new();
    for (index, label) in labels.iter().enumerate() {
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let mut span = label.shown_span();
        // A span that takes in a line end would be drawn into the next line.
        let text = label.source.text().get(span.range()).unwrap_or_default();
        span.end -= (text.len() - text.trim_end_matches(['\n', '\r']).len()) as u32;
        if span.end - span.start > EXCERPT {
            let end = label.source.line_around(span.start as usize).end.min(span.start + MARGIN);
            span.end = label.source.boundary(end as usize) as u32;
        }
        let near = excerpts.iter_mut().find(|excerpt| {
            std::ptr::eq(excerpt.labels[0].0.source, label.source)
                && excerpt.extent.to(span).range().len() <= EXCERPT as usize
        });
        match near {
            Some(excerpt) => {
                excerpt.extent = excerpt.extent.to(span);
                excerpt.labels.push((label, span, kind));
            }
            None => excerpts.push(Excerpt { extent: span, labels: vec![(label, span, kind)] }),
        }
    }
    excerpts
}

impl<'r> Excerpt<'r> {
    fn snippet(&self) -> Snippet<'r, Annotation<'r>> {
        let (first, first_span, _) = self.labels[0];
        let source = first.source;
        let Span { start, end } = self.extent;
        let start = source.line_around(start as usize).start.max(start.saturating_sub(MARGIN));
        // With its line end, since an empty last line would not count as one.
        let end = (source.line_around(end as usize).end + 1).min(end.saturating_add(MARGIN));
        let (start, end) = (source.boundary(start as usize), source.boundary(end as usize));
        let annotations = self.labels.iter().map(|&(label, span, kind)| {
            let range = span.start as usize - start..span.end as usize - start;
            kind.span(range).label((!label.message.is_empty()).then_some(label.message.as_str()))
        });
        let position = source.position(first_span.start);
        Snippet::source(&source.text()[start..end])
            .line_start(source.position(start as u32).line)
            .path(format!("{}:{position}{HEADER_END}", printable(source.name())))
            .annotations(annotations)
    }
}

fn without_relative_positions(rendered: &str) -> String {
    let mut pieces = rendered.split(HEADER_END);
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |all, piece| {
        all + piece.trim_start_matches(|it: char| it == ':' || it.is_ascii_digit())
    })
}

/// The renderer passes footers and paths through, and they may quote an input: keep that from
/// steering the terminal.
fn printable(text: &str) -> String {
    text.replace(|it: char| it.is_control() && it != '\n' && it != '\t', "\u{fffd}")
}
