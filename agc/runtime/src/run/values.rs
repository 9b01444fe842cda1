//! The texts of `--set` and `--set-file`, and the report of one that gives no value.

use super::input::{Input, Unreadable};
use super::outlet::Outlet;
use super::settings::{Refusal, Setting};
use super::stop::Stop;
use crate::Source;
use crate::render::Report;
use rustc_hash::FxHashMap;
use std::sync::{Mutex, PoisonError};

/// Each is read when a program first needs it, and only then, since a file may be a pipe. They last
/// as long as the process, so values can borrow from them.
#[derive(Default)]
pub(super) struct Values(Mutex<FxHashMap<&'static str, Result<Given, Unreadable>>>);

/// The text of one setting.
#[derive(Clone, Copy)]
pub(super) struct Given {
    source: &'static Source,
    is_file: bool,
}

impl Values {
    pub fn read(&self, name: &'static str, input: &Input) -> Result<Given, Unreadable> {
        let read = || {
            let (source, is_file) = match input {
                Input::Text(text) => (Source::new(format!("<{name}>"), text.clone()), false),
                file => (file.read()?, true),
            };
            Ok(Given { source: Box::leak(Box::new(source)), is_file })
        };
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(name)
            .or_insert_with(read)
            .clone()
    }
}

impl Given {
    pub fn text(self) -> &'static str {
        let text = self.source.text();
        text.strip_suffix('\n').filter(|_| self.is_file).unwrap_or(text)
    }

    /// Reports why it is no value for `setting`.
    pub fn refuse(self, setting: &Setting, refusal: Refusal, outlet: &Outlet) -> Stop {
        let (Setting { name, ty }, text) = (setting, self.text());
        let report = match refusal {
            Refusal::Syntax(errors) => {
                errors.iter().for_each(|error| outlet.tell(Report::of(error, self.source)));
                if self.is_file || !std::path::Path::new(text).is_file() {
                    return Stop::Failure;
                }
                Report::error(format!("cannot set `{name}`: a tree is given by its text"))
                    .help(format!("to read a file, write `--set-file {name}={text}`"))
            }
            Refusal::Invalid(piece) => Report::error(format!(
                "cannot set `{name}`: `{piece}` is not valid for the type `{ty}`"
            )),
            Refusal::NoText => {
                Report::error(format!("cannot set `{name}`: `{ty}` cannot be read from text"))
                    .help("implement `FromStr` for it, or use the grammar from Rust")
            }
        };
        outlet.stop(Stop::Misuse, report)
    }
}
