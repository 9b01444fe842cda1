//! `NAME lsp`

use super::options::Lsp;
use crate::answers::Failure;
use crate::editor::Glue;
use crate::render::{Format, Report};
use crate::run::Stop;
use crate::supervisor::{Launch, Offer, Settings, Supervisor};
use crate::worker::{self, MARK_VARIABLE, Options};
use std::env;
use std::process::ExitCode;

impl Lsp {
    /// Those of a server with this name and version.
    pub fn settings(&self, name: &str, version: &str) -> Settings {
        let options = Options { settings: self.set.clone(), layout: self.layout };
        Settings {
            name: name.into(),
            version: version.into(),
            time_limit: self.time_limit,
            options,
        }
    }
}

/// A worker is this same program with the same arguments, so it gets here by whatever way its `main` takes.
pub(super) fn main(glue: &'static Glue, settings: Settings) -> ExitCode {
    if env::var_os(MARK_VARIABLE).is_some() {
        return worker::main(glue);
    }
    match offer(glue, &settings.options) {
        Ok(offer) => crate::lsp::serve(Supervisor::new(settings, offer)),
        Err(cause) => Stop::status(Err(
            Stop::Misuse.because(Report::error(cause.to_string()), Format::for_stderr())
        )),
    }
}

fn offer(glue: &'static Glue, options: &Options) -> Result<Offer, Failure> {
    let program = env::current_exe()
        .map_err(|it| Failure::Broken(format!("cannot find this program: {it}")))?;
    let launch = Launch { program, arguments: env::args_os().skip(1).collect() };
    Ok(Offer {
        launch: Some(launch),
        description: worker::describe(glue, options)?,
        problems: Vec::new(),
    })
}
