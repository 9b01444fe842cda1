//! How a request travels from the command to a grammar's program.

use super::input::{Input, Unreadable};
use super::request::{Action, Request};
use super::stop::Stop;
use crate::Limits;
use crate::render::Format;
use std::ffi::OsString;
use std::path::Path;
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
                Action::Format(width) => ("format", width.to_string().into()),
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
        pairs.extend(self.inputs.iter().map(input));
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
        let (mut inputs, mut action, mut format) = (Vec::new(), None, None);
        let (mut rewrites, mut settings, mut panic_reporter) = (Vec::new(), Vec::new(), Vec::new());
        let (mut limits, mut is_plural, mut keeps_going) = (Limits::default(), false, false);
        while let Some(key) = arguments.next() {
            let value = arguments.next()?;
            match key.to_str()? {
                PARCEL => return Self::from_arguments(unpack(value.as_ref())?),
                "file" => inputs.push(Input::File(value.into())),
                "stdin" => inputs.push(Input::Stdin),
                "text" => inputs.push(Input::Text(value.into_string().ok()?)),
                key @ ("misnamed" | "unreadable") => {
                    let stop = if key == "misnamed" { Stop::Misuse } else { Stop::Failure };
                    let message = value.into_string().ok()?;
                    inputs.push(Input::Refused(Unreadable { stop, message }));
                }
                "plural" => is_plural = true,
                "keep-going" => keeps_going = true,
                "results" => action = Some(Action::Results),
                "check" => action = Some(Action::Check),
                "get" => action = Some(Action::Get(value.into_string().ok()?)),
                "term" => action = Some(Action::Term),
                "json-tree" => action = Some(Action::JsonTree),
                "format" => action = Some(Action::Format(value.to_str()?.parse().ok()?)),
                "explore" => action = Some(Action::Explore(value.into())),
                "print" => action = Some(Action::Print(value.into_string().ok()?)),
                "plain" => format = Some(Format::Plain),
                "colored" => format = Some(Format::Colored),
                "json" => format = Some(Format::Json),
                "rewrite" => rewrites.push(value.into_string().ok()?),
                "set" => settings.push((value.into_string().ok()?, inputs.pop()?)),
                "rewrite-steps" => limits.rewrite_steps = value.to_str()?.parse().ok()?,
                "call-depth" => limits.call_depth = value.to_str()?.parse().ok()?,
                "rounds" => limits.rounds = value.to_str()?.parse().ok()?,
                "computed-nodes" => limits.computed_nodes = value.to_str()?.parse().ok()?,
                "reporter" => panic_reporter.push(value),
                _ => return None,
            }
        }
        inputs.first()?;
        Some(Self {
            inputs,
            is_plural,
            keeps_going,
            rewrites,
            action: action?,
            format: format?,
            settings,
            limits,
            panic_reporter,
        })
    }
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
