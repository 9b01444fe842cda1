//! Hands a panic to the command, which knows the grammar's text.

use super::stop::Stop;
use std::backtrace::Backtrace;
use std::collections::HashSet;
use std::ffi::OsString;
use std::panic::{self, PanicHookInfo};
use std::process::{self, Command};

/// The file of the generated module, in the crate that `agc run` builds.
pub const MODULE_FILE: &str = "agc_grammar.rs";

/// How many places of the stack are passed on.
const PLACES: usize = 32;

pub(super) fn report_through(reporter: Vec<OsString>) {
    let standard = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if crate::guard::is_guarded() {
            return;
        }
        let payload = info.payload();
        let literal = payload.downcast_ref::<&str>().copied();
        // Any other payload is meant for whoever catches it.
        let Some(message) = literal.or(payload.downcast_ref::<String>().map(String::as_str)) else {
            return;
        };
        let message: String = message.chars().filter(|&it| it != '\0').take(4000).collect();
        let status = reporter.split_first().and_then(|(program, arguments)| {
            Command::new(program).args(arguments).arg(message).args(places(info)).status().ok()
        });
        if !status.is_some_and(|status| status.success()) {
            standard(info);
        }
        process::exit(Stop::Failure as i32);
    }));
}

/// The panic's own location may lie in a helper or in `std`, so the stack is needed too.
fn places(info: &PanicHookInfo<'_>) -> Vec<String> {
    let location = info.location().map(ToString::to_string).unwrap_or_default();
    let stack = Backtrace::force_capture().to_string();
    let lines = location.lines().chain(stack.lines());
    let places = lines.filter_map(|line| line.rsplit_once(MODULE_FILE)?.1.strip_prefix(':'));
    // A helper that recurses would crowd out the equation.
    let mut seen = HashSet::new();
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
