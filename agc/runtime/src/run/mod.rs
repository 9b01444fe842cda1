//! The program that `agc run` builds around a grammar, which is also the core of a language's own command.
//!
//! The command finds the inputs, and hands it a [`Request`]. Generated glue describes the grammar as a
//! [`Grammar`] and calls a [`Session`] wherever it needs a type that only it knows; every decision is
//! made here. Independent programs get a session each, run side by side, and write to an [`Outlet`].

mod arguments;
mod batch;
pub mod bounds;
pub mod explore;
mod grammar;
mod input;
mod label;
mod layout;
mod likeness;
mod needs;
mod outlet;
mod panics;
mod parallel;
mod program;
mod progress;
mod reading;
mod reformat;
mod replace;
mod request;
mod serve;
mod session;
pub mod settings;
pub mod show;
mod shown;
mod stop;
mod summary;
mod tally;
mod testing;
mod tree;
mod values;

pub use arguments::parcel;
pub use grammar::{Glue, Grammar, Output, Session};
pub use input::{Input, Unreadable};
pub use layout::{Indent, Layout};
pub use outlet::Outlet;
pub use panics::{Frame, MODULE_FILE};
pub use reading::SyntaxErrors;
pub use request::{Action, Case, EXPECTED, Request};
pub use serve::serve;
pub use settings::Setting;
pub use stop::{Stop, print};

use crate::render::{Format, Report};
use std::process::ExitCode;

/// Serves the request on the command line.
pub fn main(grammar: &'static Grammar) -> ExitCode {
    Stop::status(match Request::from_arguments(std::env::args_os().skip(1).collect()) {
        Some(request) => serve(grammar, request),
        None => {
            let report = Report::error("this program is started by `agc run`");
            Err(Stop::Misuse.because(report, Format::Plain))
        }
    })
}
