//! How a request travels from the command to a grammar's program.

use super::input::{Input, Unreadable};
use super::request::{Action, Case, Request};
use super::stop::Stop;
use crate::render::Format;
use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::str::FromStr;
use std::{fs, io};

/// The key of a file that holds the other arguments.
const PARCEL: &str = "parcel";

impl Request {
    /// Pairs of a key and a value.
    pub fn to_arguments(&self) -> Vec<OsString> {
        let input = |input: &Input| match input {
            Input::File(path) => ("file", path.into()),
            Input::Stdin => ("stdin", "".into()),
            Input::Text(text) => ("text", text.into()),
            Input::Refused(Unreadable { stop, message }) => {
                (if *stop == Stop::Misuse { "misnamed" } else { "unreadable" }, message.into())
            }
        };
        let mut pairs: Vec<(&str, OsString)> = vec![
            match &self.action {
                Action::Results => ("results", "".into()),
                Action::Check => ("check", "".into()),
                Action::Get(name) => ("get", name.into()),
                Action::Term => ("term", "".into()),
                Action::JsonTree => ("json-tree", "".into()),
                Action::Format => ("format", "".into()),
                Action::Reformat { only_checks } => ("reformat", only_checks.to_string().into()),
                Action::Test { blesses, .. } => ("test", blesses.to_string().into()),
                Action::Explore(path) => ("explore", path.into()),
                Action::Print(name) => ("print", name.into()),
            },
            match self.format {
                Format::Plain => ("plain", "".into()),
                Format::Colored => ("colored", "".into()),
                Format::Json => ("json", "".into()),
            },
            ("call-depth", self.limits.call_depth.to_string().into()),
            ("rounds", self.limits.rounds.to_string().into()),
            ("computed-nodes", self.limits.computed_nodes.to_string().into()),
            ("rewrite-steps", self.limits.rewrite_steps.to_string().into()),
        ];
        if let Action::Test { cases, .. } = &self.action {
            // A case takes all the inputs before it.
            for Case { path, inputs } in cases {
                pairs.extend(inputs.iter().map(input).chain([("case", path.into())]));
            }
        }
        pairs.extend(self.inputs.iter().map(input));
        pairs.extend(self.layout.to_pairs());
        pairs.extend(self.threads.map(|it| ("threads", it.to_string().into())));
        pairs.extend(self.is_counted.then(|| ("counted", "".into())));
        pairs.extend(self.is_plural.then(|| ("plural", "".into())));
        pairs.extend(self.keeps_going.then(|| ("keep-going", "".into())));
        pairs.extend(self.rewrites.iter().map(|name| ("rewrite", name.into())));
        // A setting takes the text before it, which leaves the inputs.
        pairs.extend(self.settings.iter().flat_map(|(name, it)| [input(it), ("set", name.into())]));
        pairs.extend(self.panic_reporter.iter().map(|word| ("reporter", word.clone())));
        pairs.into_iter().flat_map(|(key, value)| [key.into(), value]).collect()
    }

    pub(super) fn from_arguments(arguments: Vec<OsString>) -> Option<Self> {
        let mut arguments = arguments.into_iter();
        let mut it = Self::new(Action::Results, Format::Plain);
        while let Some(key) = arguments.next() {
            let value = arguments.next()?;
            match key.to_str()? {
                PARCEL => return Self::from_arguments(unpack(value.as_ref())?),
                "file" => it.inputs.push(Input::File(value.into())),
                "stdin" => it.inputs.push(Input::Stdin),
                "text" => it.inputs.push(Input::Text(value.into_string().ok()?)),
                key @ ("misnamed" | "unreadable") => {
                    let stop = if key == "misnamed" { Stop::Misuse } else { Stop::Failure };
                    let message = value.into_string().ok()?;
                    it.inputs.push(Input::Refused(Unreadable { stop, message }));
                }
                "plural" => it.is_plural = true,
                "keep-going" => it.keeps_going = true,
                "results" => it.action = Action::Results,
                "check" => it.action = Action::Check,
                "get" => it.action = Action::Get(value.into_string().ok()?),
                "term" => it.action = Action::Term,
                "json-tree" => it.action = Action::JsonTree,
                "format" => it.action = Action::Format,
                "reformat" => it.action = Action::Reformat { only_checks: parsed(&value)? },
                "test" => it.action = Action::Test { blesses: parsed(&value)?, cases: Vec::new() },
                "case" => {
                    let Action::Test { cases, .. } = &mut it.action else { return None };
                    cases.push(Case { path: value.into(), inputs: std::mem::take(&mut it.inputs) });
                }
                "threads" => it.threads = Some(parsed(&value)?),
                "counted" => it.is_counted = true,
                "explore" => it.action = Action::Explore(value.into()),
                "print" => it.action = Action::Print(value.into_string().ok()?),
                "plain" => it.format = Format::Plain,
                "colored" => it.format = Format::Colored,
                "json" => it.format = Format::Json,
                "rewrite" => it.rewrites.push(value.into_string().ok()?),
                "set" => it.settings.push((value.into_string().ok()?, it.inputs.pop()?)),
                "rewrite-steps" => it.limits.rewrite_steps = parsed(&value)?,
                "call-depth" => it.limits.call_depth = parsed(&value)?,
                "rounds" => it.limits.rounds = parsed(&value)?,
                "computed-nodes" => it.limits.computed_nodes = parsed(&value)?,
                "reporter" => it.panic_reporter.push(value),
                key => it.layout.set(key, &value)?,
            }
        }
        it.all_inputs().next()?;
        Some(it)
    }
}

fn parsed<T: FromStr>(value: &OsStr) -> Option<T> {
    value.to_str()?.parse().ok()
}

/// Puts the arguments into `file`, which the program deletes, and gives those that stand for them.
/// No command line has room for the files of a large folder.
pub fn parcel(arguments: &[OsString], file: &Path) -> io::Result<Vec<OsString>> {
    let mut bytes = Vec::new();
    for word in arguments.iter().map(bytes::of) {
        bytes.extend(word.len().to_ne_bytes().into_iter().chain(word));
    }
    fs::write(file, bytes)?;
    Ok(vec![PARCEL.into(), file.into()])
}

fn unpack(file: &Path) -> Option<Vec<OsString>> {
    let bytes = fs::read(file).ok()?;
    let _ = fs::remove_file(file);
    let (mut words, mut rest) = (Vec::new(), bytes.as_slice());
    while let Some((length, tail)) = rest.split_first_chunk() {
        let word;
        (word, rest) = tail.split_at_checked(usize::from_ne_bytes(*length))?;
        words.push(bytes::to_word(word));
    }
    Some(words)
}

/// A file's name need not be Unicode.
#[cfg(not(windows))]
mod bytes {
    use std::ffi::OsString;
    use std::os::unix::ffi::OsStringExt;

    pub fn of(word: &OsString) -> Vec<u8> {
        word.clone().into_vec()
    }

    pub fn to_word(bytes: &[u8]) -> OsString {
        OsString::from_vec(bytes.to_vec())
    }
}

#[cfg(windows)]
mod bytes {
    use std::ffi::OsString;
    use std::os::windows::ffi::{OsStrExt, OsStringExt};

    pub fn of(word: &OsString) -> Vec<u8> {
        word.encode_wide().flat_map(u16::to_ne_bytes).collect()
    }

    pub fn to_word(bytes: &[u8]) -> OsString {
        let units = bytes.as_chunks().0.iter().map(|&pair| u16::from_ne_bytes(pair));
        OsString::from_wide(&units.collect::<Vec<_>>())
    }
}
