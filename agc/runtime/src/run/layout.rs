//! The options of the default printer: their flags, their way to a grammar's program, and their effect.

use crate::print::{Printable, Printed};
use std::ffi::{OsStr, OsString};
use std::fmt;
use std::str::FromStr;

/// What the command line says of the layout. The rest is left to the grammar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "command", derive(clap::Args), command(about = None, long_about = None))]
pub struct Layout {
    /// The columns that a formatted line should not pass
    #[cfg_attr(feature = "command", arg(long, value_name = "N"))]
    pub width: Option<usize>,
    /// Indent each level by this many spaces, or by a tab
    #[cfg_attr(feature = "command", arg(long, value_name = "N|tab"))]
    pub indent: Option<Indent>,
}

/// One level of indentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indent {
    /// So many spaces.
    Spaces(u8),
    /// A tab.
    Tab,
}

impl FromStr for Indent {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "tab" => Ok(Self::Tab),
            _ => text.parse().map(Self::Spaces).or(Err("expected `tab`, or a number up to 255")),
        }
    }
}

impl fmt::Display for Indent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Spaces(columns) => columns.fmt(f),
            Self::Tab => f.write_str("tab"),
        }
    }
}

impl Layout {
    pub(super) fn apply<L: Printable>(self, mut printed: Printed<'_, L>) -> Printed<'_, L> {
        if let Some(width) = self.width {
            printed = printed.width(width);
        }
        match self.indent {
            Some(Indent::Spaces(columns)) => printed.indent(columns),
            Some(Indent::Tab) => printed.tabs(),
            None => printed,
        }
    }

    /// The keys and values that stand for it among the arguments of a grammar's program.
    pub(super) fn to_pairs(self) -> Vec<(&'static str, OsString)> {
        let width = self.width.map(|it| ("width", it.to_string().into()));
        let indent = self.indent.map(|it| ("indent", it.to_string().into()));
        width.into_iter().chain(indent).collect()
    }

    /// Takes one of those.
    pub(super) fn set(&mut self, key: &str, value: &OsStr) -> Option<()> {
        match key {
            "width" => self.width = Some(value.to_str()?.parse().ok()?),
            "indent" => self.indent = Some(value.to_str()?.parse().ok()?),
            _ => return None,
        }
        Some(())
    }
}
