//! How the output says which file it is about.

use crate::render::Format;
use crate::render::json::Quoted;
use std::io::{self, Write};

/// The name of an input, if a run has several programs.
#[derive(Clone, Copy)]
pub(super) enum Label<'a> {
    None,
    /// For people.
    Text(&'a str),
    /// Each piece of output is an object on a line.
    Json(&'a str),
}

impl<'a> Label<'a> {
    pub fn of(file: &'a str, format: Format) -> Self {
        if format == Format::Json { Self::Json(file) } else { Self::Text(file) }
    }

    /// Only the name, on a line.
    pub fn alone(self, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::None => Ok(()),
            Self::Text(file) => writeln!(out, "{}", one_line(file)),
            Self::Json(file) => writeln!(out, r#"{{"file":{}}}"#, Quoted(file)),
        }
    }

    /// The value of the result `name`, which people are told only if `is_named`.
    pub fn result(
        self,
        out: &mut dyn Write,
        name: &str,
        is_named: bool,
        value: &str,
    ) -> io::Result<()> {
        let value = value.strip_suffix('\n').unwrap_or(value);
        match self {
            Self::Json(file) => {
                let (file, name, value) = (Quoted(file), Quoted(name), Quoted(value));
                writeln!(out, r#"{{"file":{file},"result":{name},"value":{value}}}"#)
            }
            _ if is_named => self.lines(out, &format!("{name} = {value}")),
            _ => self.lines(out, value),
        }
    }

    /// A text of which each line is labelled.
    pub fn lines(self, out: &mut dyn Write, text: &str) -> io::Result<()> {
        match self {
            Self::None => writeln!(out, "{text}"),
            Self::Text(file) => {
                let file = one_line(file);
                text.split('\n').try_for_each(|line| writeln!(out, "{file}: {line}"))
            }
            Self::Json(_) => self.document(out, text),
        }
    }

    /// A text whose lines stay as they are.
    pub fn document(self, out: &mut dyn Write, text: &str) -> io::Result<()> {
        match self {
            Self::None => out.write_all(text.as_bytes()),
            Self::Text(file) => {
                let end = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
                write!(out, "==> {} <==\n{text}{end}", one_line(file))
            }
            Self::Json(file) => {
                writeln!(out, r#"{{"file":{},"text":{}}}"#, Quoted(file), Quoted(text))
            }
        }
    }

    /// The tree that `write` gives on one line, as JSON or else as a term.
    pub fn tree(
        self,
        out: &mut dyn Write,
        is_json: bool,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        match self {
            Self::None => write(out).and_then(|()| writeln!(out)),
            Self::Text(file) | Self::Json(file) if is_json => {
                write!(out, r#"{{"file":{},"tree":"#, Quoted(file))?;
                write(out).and_then(|()| writeln!(out, "}}"))
            }
            _ => {
                let mut term = Vec::new();
                write(&mut term).and_then(|()| self.lines(out, &String::from_utf8_lossy(&term)))
            }
        }
    }

    /// What a message that has no place adds, to say which file it is about.
    pub fn in_file(self) -> String {
        match self {
            Self::None => String::new(),
            Self::Text(file) | Self::Json(file) => format!(" in `{file}`"),
        }
    }
}

/// A file's name must neither start a line of its own nor steer the terminal.
fn one_line(name: &str) -> String {
    name.replace(char::is_control, "\u{fffd}")
}
