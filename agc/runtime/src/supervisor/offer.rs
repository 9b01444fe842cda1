//! Where a server gets its grammar from, which may change while it runs.

use super::child::{Budget, Child, Launch};
use crate::Span;
use crate::answers::{Answer, Place, Problem};
use crate::lsp::Client;
use crate::worker::{Description, Options, Question, Topic};
use std::path::Path;
use std::time::Duration;

/// A grammar as it is now.
#[derive(Clone, Debug, Default)]
pub struct Offer {
    /// Its program, once there is one.
    pub launch: Option<Launch>,
    /// What is known of it.
    pub description: Description,
    /// The mistakes in its own files.
    pub problems: Vec<Problem>,
}

/// The source of a grammar. It calls [`Client::refresh`] when its offer has changed.
pub trait Supply {
    /// Called for each question, so it must be quick.
    fn offer(&self) -> Offer;

    /// Called once there is a client.
    fn start(&mut self, _: &Client) {}
}

/// A grammar that never changes.
impl Supply for Offer {
    fn offer(&self) -> Offer {
        self.clone()
    }
}

impl Launch {
    /// Asks the program about its grammar.
    ///
    /// # Errors
    /// If it does not start, or the grammar has no parser.
    pub fn describe(&self, options: &Options) -> Answer<Description> {
        let time = Duration::from_secs(30);
        let question =
            Question { topic: Topic::Describe, place: Place::new(Path::new(""), Span::default()) };
        Child::start(self, options)?.ask(
            question,
            Budget { time, grace: time, bytes: u64::MAX },
            &|| false,
        )?
    }
}
