//! A worker, as its server sees it.

use super::output::{self, Printed};
use crate::answers::{Answer, Failure};
use crate::worker::{MARK_VARIABLE, Options, Order, Question, Wire, write_frame};
use std::ffi::OsString;
use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;
use std::process::{self, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

/// How often a worker that has not replied is looked at.
const TICK: Duration = Duration::from_millis(20);

/// How to start a worker.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Launch {
    /// A program that calls `worker::main`.
    pub program: PathBuf,
    /// What leads it there.
    pub arguments: Vec<OsString>,
}

/// What a question may take.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub time: Duration,
    /// How long it goes on when its answer is not wanted. To finish is cheaper than to start afresh.
    pub grace: Duration,
    pub bytes: u64,
}

/// Why a worker is of no more use.
#[derive(Debug)]
pub(super) enum Loss {
    Unwanted,
    Time(Duration),
    Memory(u64),
    /// With its last words.
    Death(String),
}

impl From<Loss> for Failure {
    fn from(loss: Loss) -> Self {
        Self::Broken(match loss {
            Loss::Unwanted => return Self::Cancelled,
            Loss::Time(time) => format!(
                "the grammar was stopped after {:.1} s; if it does end, raise `--time-limit`",
                time.as_secs_f64()
            ),
            Loss::Memory(bytes) => {
                format!("the grammar was stopped at {} MiB of memory", bytes >> 20)
            }
            Loss::Death(words) => words,
        })
    }
}

/// Dropping it kills the process.
pub(super) struct Child {
    process: process::Child,
    /// A thread writes these, since the worker may never read them.
    frames: Sender<Vec<u8>>,
    replies: Receiver<Vec<u8>>,
    /// They go with the next question.
    pub orders: Vec<Order>,
    pub printed: Printed,
}

impl Child {
    pub fn start(launch: &Launch, options: &Options) -> Answer<Self> {
        Self::try_start(launch, options).map_err(|cause| {
            Failure::Broken(format!("cannot start `{}`: {cause}", launch.program.display()))
        })
    }

    fn try_start(launch: &Launch, options: &Options) -> io::Result<Self> {
        let mark = format!("\u{1}{:016x}", RandomState::new().hash_one(0));
        let (output, sink) = io::pipe()?;
        let mut process = process::Command::new(&launch.program)
            .args(&launch.arguments)
            .env(MARK_VARIABLE, &mark)
            .stdin(Stdio::piped())
            .stdout(sink.try_clone()?)
            .stderr(sink)
            .spawn()?;
        let mut input = process.stdin.take().expect("it is piped");
        let ((frames, outbox), (inbox, replies)) = (mpsc::channel::<Vec<u8>>(), mpsc::channel());
        let (orders, printed) = (vec![Order::Start(options.clone())], Printed::default());
        let child = Self { process, frames, replies, orders, printed: printed.clone() };
        thread::Builder::new()
            .spawn(move || outbox.iter().try_for_each(|it| write_frame(&mut input, b"", &it)))?;
        thread::Builder::new()
            .spawn(move || output::sort(output, mark.as_bytes(), &inbox, &printed))?;
        Ok(child)
    }

    pub fn ask<T: Wire>(
        &mut self,
        question: Question,
        budget: Budget,
        is_unwanted: &dyn Fn() -> bool,
    ) -> Result<Answer<T>, Loss> {
        self.orders.push(Order::Ask(question));
        let _ = self.frames.send(std::mem::take(&mut self.orders).to_bytes());
        let reply = self.wait(budget, is_unwanted)?;
        let garbled =
            || Loss::Death("the grammar's process gave a reply that cannot be read".into());
        Wire::take(&mut &reply[..]).ok_or_else(garbled)
    }

    fn wait(&mut self, budget: Budget, is_unwanted: &dyn Fn() -> bool) -> Result<Vec<u8>, Loss> {
        let mut last = Instant::now();
        let mut spent = Duration::ZERO;
        loop {
            match self.replies.recv_timeout(TICK) {
                Ok(reply) => return Ok(reply),
                Err(RecvTimeoutError::Disconnected) => return Err(self.death()),
                Err(RecvTimeoutError::Timeout) => {}
            }
            // The time for which the machine was asleep, or this process stopped, does not count.
            spent += std::mem::replace(&mut last, Instant::now()).elapsed().min(10 * TICK);
            if spent >= budget.grace && is_unwanted() {
                return Err(Loss::Unwanted);
            } else if spent >= budget.time {
                return Err(Loss::Time(budget.time));
            } else if self.resident_bytes().is_some_and(|it| it > budget.bytes) {
                return Err(Loss::Memory(budget.bytes));
            }
        }
    }

    pub fn is_alive(&mut self) -> bool {
        matches!(self.process.try_wait(), Ok(None))
    }

    fn death(&mut self) -> Loss {
        // Its output closes a moment before it has a status.
        let _ = (0..10).find(|_| {
            !self.is_alive() || {
                thread::sleep(TICK);
                false
            }
        });
        let status = self.process.try_wait().ok().flatten();
        let status = status.map(|it| format!(" ({it})")).unwrap_or_default();
        let printed = self.printed.take();
        let lines = Vec::from_iter(printed.lines().filter(|it| !it.is_empty()));
        let last = lines[lines.len().saturating_sub(4)..].iter();
        let last =
            String::from_iter(last.flat_map(|it| ['\n'].into_iter().chain(it.chars().take(500))));
        Loss::Death(format!("the grammar ended its process{status}{last}"))
    }

    /// Only Linux tells, short of `unsafe`.
    fn resident_bytes(&self) -> Option<u64> {
        let path =
            cfg!(target_os = "linux").then(|| format!("/proc/{}/status", self.process.id()))?;
        let status = fs::read_to_string(path).ok()?;
        let kib = status.split_once("VmRSS:")?.1.split_whitespace().next()?;
        Some(kib.parse::<u64>().ok()? << 10)
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
