//! Where a text comes from.

use super::outlet::Outlet;
use super::stop::Stop;
use crate::render::Report;
use crate::{ReadError, Source};
use std::path::PathBuf;

/// Where a text comes from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Input {
    /// A file.
    File(PathBuf),
    /// Standard input.
    Stdin,
    /// The command line.
    Text(String),
    /// A folder that gave no files, in its place among the other inputs.
    Refused(Unreadable),
}

/// Why an input gave no text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Unreadable {
    pub(super) stop: Stop,
    pub(super) message: String,
}

impl Input {
    /// Reads the text.
    pub fn read(&self) -> Result<Source, Unreadable> {
        let (name, source) = match self {
            Self::File(path) => (format!("`{}`", path.display()), Source::read(path)),
            Self::Stdin => {
                ("standard input".into(), Source::from_reader("<stdin>", std::io::stdin()))
            }
            Self::Text(text) => ("the text".into(), Source::from_reader("<text>", text.as_bytes())),
            Self::Refused(reason) => return Err(reason.clone()),
        };
        source.map_err(|cause| Unreadable {
            stop: Stop::from(&cause),
            message: format!("cannot read {name}: {cause}"),
        })
    }
}

impl Unreadable {
    /// Reports it.
    #[must_use]
    pub fn report(&self, outlet: &Outlet) -> Stop {
        outlet.stop(self.stop, Report::error(&self.message))
    }
}

impl From<&ReadError> for Stop {
    /// A path that names no file is a mistake on the command line.
    fn from(cause: &ReadError) -> Self {
        match cause {
            ReadError::Missing | ReadError::Folder => Self::Misuse,
            _ => Self::Failure,
        }
    }
}
