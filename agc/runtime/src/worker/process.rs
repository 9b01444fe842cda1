//! The life of a worker.

use super::desk::Desk;
use super::frames::{MARK_VARIABLE, read_frame, write_frame};
use super::orders::Order;
use super::wire::Wire;
use crate::editor::Glue;
use crate::guard::is_guarded;
use crate::render::{Format, Report};
use crate::run::{Stop, roomy_thread};
use std::process::ExitCode;
use std::sync::mpsc::{self, Receiver};
use std::{env, io, panic};

/// Serves the language server that has started this process, until that closes its input.
pub fn main(glue: &'static Glue) -> ExitCode {
    let Ok(mark) = env::var(MARK_VARIABLE) else {
        let report = Report::error("this program is started by a language server");
        return Stop::status(Err(Stop::Misuse.because(report, Format::Plain)));
    };
    let standard = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if !is_guarded() || cfg!(panic = "abort") {
            standard(info);
        }
    }));
    // This thread only reads, so the process ends with its server even in the middle of an endless loop.
    let (sender, orders) = mpsc::channel();
    let work = move || {
        let _ = panic::catch_unwind(panic::AssertUnwindSafe(|| obey(glue, &orders, &mark)));
        std::process::exit(1)
    };
    if roomy_thread().spawn(work).is_err() {
        return ExitCode::FAILURE;
    }
    let mut input = io::stdin().lock();
    while read_frame(&mut input).is_some_and(|it| sender.send(it).is_ok()) {}
    std::process::exit(0)
}

fn obey(glue: &'static Glue, frames: &Receiver<Vec<u8>>, mark: &str) -> Option<()> {
    let mut desk = Desk::default();
    for frame in frames {
        for order in Vec::<Order>::take(&mut &frame[..])? {
            match order {
                Order::Start(options) => desk = Desk::new(glue, options),
                Order::Add((file, name)) => desk.add(file, name),
                Order::Edit(edit) => desk.edit(edit)?,
                Order::Remove(file) => desk.remove(&file),
                Order::Ask(question) => {
                    let reply = desk.answer(question);
                    write_frame(&mut io::stdout().lock(), mark.as_bytes(), &reply).ok()?;
                }
            }
        }
    }
    Some(())
}
