//! Reports for programs.

use super::format::Format;
use super::report::{Footer, Label, Report};
use std::fmt::{self, Write};

/// Displays as a JSON string.
pub(crate) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for character in self.0.chars() {
            match character {
                '"' | '\\' => write!(f, "\\{character}")?,
                '\n' => f.write_str("\\n")?,
                ..' ' => write!(f, "\\u{:04x}", u32::from(character))?,
                _ => f.write_char(character)?,
            }
        }
        f.write_char('"')
    }
}

pub(super) fn render(report: &Report<'_>) -> String {
    let mut fields = vec![
        format!(r#""severity":"{}""#, report.severity),
        format!(r#""message":{}"#, Quoted(&report.message)),
    ];
    fields.extend(report.code.iter().map(|code| format!(r#""code":{}"#, Quoted(code))));
    fields.extend(report.labels.first().map(place));
    let labels = report
        .labels
        .iter()
        .map(|label| format!(r#"{{"message":{},{}}}"#, Quoted(&label.message), place(label)));
    fields.push(format!(r#""labels":[{}]"#, labels.collect::<Vec<_>>().join(",")));
    let notes = report.footers.iter().map(|footer| {
        let (kind, message) = match footer {
            Footer::Note(message) => ("note", message),
            Footer::Help(message) => ("help", message),
        };
        format!(r#"{{"kind":"{kind}","message":{}}}"#, Quoted(message))
    });
    fields.push(format!(r#""notes":[{}]"#, notes.collect::<Vec<_>>().join(",")));
    fields.push(format!(r#""rendered":{}"#, Quoted(&report.render(Format::Plain))));
    format!("{{{}}}\n", fields.join(","))
}

fn place(label: &Label<'_>) -> String {
    let span = label.shown_span();
    let (start, end) = (label.source.position(span.start), label.source.position(span.end));
    format!(
        r#""file":{},"line":{},"column":{},"end_line":{},"end_column":{}"#,
        Quoted(label.source.name()),
        start.line,
        start.column,
        end.line,
        end.column
    )
}
