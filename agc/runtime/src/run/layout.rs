//! The options of the default printer: their flags, their way to a grammar's program, and their effect.

use crate::print::{Printable, Printed};
use std::ffi::{OsStr, OsString};

/// What the command line says of the layout. The rest is left to the grammar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "command", derive(clap::Args), command(about = None, long_about = None))]
pub struct Layout {
    /// The columns that a formatted line should not pass
    #[cfg_attr(feature = "command", arg(long, value_name = "N"))]
    pub width: Option<usize>,
}

impl Layout {
    pub(super) fn apply<L: Printable>(self, mut printed: Printed<'_, L>) -> Printed<'_, L> {
        if let Some(width) = self.width {
            printed = printed.width(width);
        }
        printed
    }

    /// The keys and values that stand for it among the arguments of a grammar's program.
    pub(super) fn to_pairs(self) -> Vec<(&'static str, OsString)> {
        Vec::from_iter(self.width.map(|it| ("width", it.to_string().into())))
    }

    /// Takes one of those.
    pub(super) fn set(&mut self, key: &str, value: &OsStr) -> Option<()> {
        match key {
            "width" => self.width = Some(value.to_str()?.parse().ok()?),
            _ => return None,
        }
        Some(())
    }
}
