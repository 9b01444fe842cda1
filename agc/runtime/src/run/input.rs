//! Where a text comes from.

use super::outlet::Outlet;
use super::stop::Stop;
use crate::render::Report;
use crate::source::{Encoding, bytes_of, decode, read_bytes};
use crate::{ReadError, Source};
use std::fmt::Display;
use std::path::{Path, PathBuf};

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

/// A text, and what it takes to write another in its place.
pub(super) struct Stored {
    pub source: Source,
    pub bytes: Vec<u8>,
    pub encoding: Encoding,
}

impl Input {
    /// What stands for a path that gives no text.
    pub fn refused(stop: Stop, path: &Path, cause: impl Display) -> Self {
        Self::Refused(Unreadable {
            stop,
            message: format!("cannot read `{}`: {cause}", path.display()),
        })
    }

    /// Reads the text.
    pub fn read(&self) -> Result<Source, Unreadable> {
        self.read_as(|name, bytes| Ok(Source::new(name, decode(bytes)?.0)))
    }

    pub(super) fn read_stored(&self) -> Result<Stored, Unreadable> {
        self.read_as(|name, bytes| {
            let (text, encoding) = decode(bytes.clone())?;
            Ok(Stored { source: Source::new(name, text), bytes, encoding })
        })
    }

    fn read_as<T>(
        &self,
        make: impl FnOnce(String, Vec<u8>) -> Result<T, ReadError>,
    ) -> Result<T, Unreadable> {
        let (name, bytes) = match self {
            Self::File(path) => (path.display().to_string(), bytes_of(path, Source::LIMIT)),
            Self::Stdin => ("<stdin>".into(), read_bytes(std::io::stdin(), 0, Source::LIMIT)),
            Self::Text(text) => ("<text>".into(), Ok(text.clone().into_bytes())),
            Self::Refused(reason) => return Err(reason.clone()),
        };
        bytes.and_then(|bytes| make(name, bytes)).map_err(|cause| {
            let name = match self {
                Self::File(path) => format!("`{}`", path.display()),
                Self::Stdin => "standard input".into(),
                _ => "the text".into(),
            };
            Unreadable { stop: Stop::from(&cause), message: format!("cannot read {name}: {cause}") }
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
