//! Hands a panic to the command, which knows the grammar's text.

use super::stop::Stop;
use crate::guard::{guarded, is_guarded};
use crate::render::{Format, Report};
use rustc_hash::{FxHashMap, FxHashSet};
use std::any::Any;
use std::backtrace::Backtrace;
use std::cell::Cell;
use std::collections::hash_map::Entry;
use std::ffi::OsString;
use std::fmt;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::process::{self, Command};

/// The file of the generated module, in the crate that `agc run` builds.
pub const MODULE_FILE: &str = "agc_grammar.rs";

/// How many places of the stack are passed on.
const PLACES: usize = 32;

thread_local! {
    /// Whether [`record`] is waiting for a panic on this thread.
    static IS_RECORDED: Cell<bool> = const { Cell::new(false) };
    static LAST_PLACES: Cell<Vec<String>> = const { Cell::new(Vec::new()) };
}

/// A panic of the grammar's Rust.
pub(crate) struct Panic {
    message: String,
    places: Vec<String>,
}

/// A panic that nobody expects is handed to `reporter`, and ends the process if that `is_alone` with
/// one program.
pub(super) fn report_through(reporter: Vec<OsString>, format: Format, is_alone: bool) {
    let standard = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        // Any other payload is meant for whoever catches it.
        let Some(message) = message_of(info.payload()).filter(|_| !is_guarded()) else { return };
        let location = || Vec::from_iter(info.location().map(ToString::to_string));
        let places = if reporter.is_empty() { location() } else { places(info) };
        if IS_RECORDED.get() {
            return LAST_PLACES.set(places);
        }
        let panic = Panic { message, places };
        if reporter.is_empty() && format == Format::Json {
            panic.placed(Report::error(panic.to_string())).print(format);
        } else if !panic.hand_to(&reporter, "") {
            standard(info);
        }
        if is_alone {
            process::exit(Stop::Failure as i32);
        }
    }));
}

/// Runs `work`, and gives its panic with the places that led to it.
pub(super) fn record<T>(work: impl FnOnce() -> T) -> Result<T, Panic> {
    LAST_PLACES.take();
    let outer = IS_RECORDED.replace(true);
    let outcome = caught(work);
    IS_RECORDED.set(outer);
    outcome
}

/// Runs `work`, in which any number of panics may be caught, unseen and at little cost.
pub(crate) fn quietly<T>(work: impl FnOnce() -> T) -> Result<T, Panic> {
    guarded(|| caught(work)).expect("no panic is left for the guard")
}

fn caught<T>(work: impl FnOnce() -> T) -> Result<T, Panic> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| Panic::of(&*payload))
}

fn message_of(payload: &dyn Any) -> Option<String> {
    let literal = payload.downcast_ref::<&str>().copied();
    let message = literal.or(payload.downcast_ref::<String>().map(String::as_str))?;
    Some(message.chars().filter(|&it| it != '\0').take(4000).collect())
}

impl Panic {
    pub fn of(payload: &dyn Any) -> Self {
        let message = message_of(payload).unwrap_or_else(|| "for no stated reason".into());
        Self { message, places: LAST_PLACES.take() }
    }

    /// With no reporter, its only place is one in Rust.
    fn placed<'a>(&self, report: Report<'a>) -> Report<'a> {
        self.places.iter().fold(report, |report, place| report.note(format!("at {place}")))
    }

    /// Whether the `reporter` has shown it.
    fn hand_to(&self, reporter: &[OsString], input: &str) -> bool {
        let Some((program, arguments)) = reporter.split_first() else { return false };
        let mut command = Command::new(program);
        command.args(arguments).args([input, &self.message]).args(&self.places);
        command.status().is_ok_and(|status| status.success())
    }
}

impl fmt::Display for Panic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the grammar panicked: {}", self.message)
    }
}

/// The panics of a run of several programs. Each place in the grammar is shown once, since that takes
/// a compilation of it.
#[derive(Default)]
pub(super) struct Panics {
    /// The first input that got there.
    shown: FxHashMap<Vec<String>, String>,
}

impl Panics {
    pub fn report(&mut self, panic: &Panic, input: String, reporter: &[OsString], format: Format) {
        let report = Report::error(format!("the grammar panicked on `{input}`: {}", panic.message));
        match self.shown.entry(panic.places.clone()) {
            Entry::Occupied(first) => {
                report.note(format!("at the same place as on `{}`", first.get())).print(format);
            }
            Entry::Vacant(entry) if panic.hand_to(reporter, &input) => _ = entry.insert(input),
            Entry::Vacant(_) if reporter.is_empty() => panic.placed(report).print(format),
            Entry::Vacant(_) => report.print(format),
        }
    }
}

/// The panic's own location may lie in a helper or in `std`, so the stack is needed too.
fn places(info: &PanicHookInfo<'_>) -> Vec<String> {
    let location = info.location().map(ToString::to_string).unwrap_or_default();
    let stack = Backtrace::force_capture().to_string();
    let lines = location.lines().chain(stack.lines());
    let places = lines.filter_map(|line| line.rsplit_once(MODULE_FILE)?.1.strip_prefix(':'));
    // A helper that recurses would crowd out the equation.
    let mut seen = FxHashSet::default();
    places.filter(|&place| seen.insert(place)).take(PLACES).map(str::to_owned).collect()
}

/// Keeps an equation on the stack during its last call, for the report of a panic: dropping it
/// prevents a tail call.
pub struct Frame;

impl Drop for Frame {
    #[inline]
    fn drop(&mut self) {
        std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
    }
}
