//! A line on a terminal that shows how far a long run has got.

use super::request::Request;
use crate::render::Format;
use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// A run that ends sooner shows nothing.
const DELAY: Duration = Duration::from_millis(500);
const PERIOD: Duration = Duration::from_millis(100);

/// It does nothing unless a person is watching, and is erased when it is dropped.
#[derive(Default)]
pub(super) struct Progress(Option<Arc<Mutex<Line>>>);

#[derive(Default)]
struct Line {
    done: usize,
    /// The columns that it takes on the screen now.
    drawn: usize,
    is_over: bool,
}

impl Progress {
    /// `words` is given the number of [steps](Self::step) so far.
    pub fn start(request: &Request, words: impl Fn(usize) -> String + Send + 'static) -> Self {
        if !request.is_plural || request.format == Format::Json || !io::stderr().is_terminal() {
            return Self(None);
        }
        let line = Arc::new(Mutex::new(Line::default()));
        let (shared, start) = (Arc::clone(&line), Instant::now());
        let redraw = move || {
            let mut line = lock(&shared);
            if !line.is_over {
                let text = format!("{}, {} s", words(line.done), start.elapsed().as_secs());
                line.draw(&text);
            }
            !line.is_over
        };
        // Without a thread there is only no line.
        let _ = thread::Builder::new().spawn(move || {
            thread::sleep(DELAY);
            while redraw() {
                thread::sleep(PERIOD);
            }
        });
        Self(Some(line))
    }

    pub fn step(&self) {
        self.0.iter().for_each(|line| lock(line).done += 1);
    }

    /// Keeps the line off the screen while `write` runs.
    pub fn hidden<T>(&self, write: impl FnOnce() -> T) -> T {
        let mut line = self.0.as_deref().map(lock);
        line.iter_mut().for_each(|it| it.draw(""));
        write()
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(mut line) = self.0.as_deref().map(lock) {
            line.is_over = true;
            line.draw("");
        }
    }
}

impl Line {
    /// Spaces erase on any terminal. The cursor goes back, so that what the grammar prints starts a line.
    fn draw(&mut self, text: &str) {
        let width = self.drawn.max(text.len());
        if width > 0 {
            let _ = io::stderr().write_all(format!("\r{text:width$}\r").as_bytes());
        }
        self.drawn = text.len();
    }
}

fn lock(line: &Mutex<Line>) -> MutexGuard<'_, Line> {
    line.lock().unwrap_or_else(PoisonError::into_inner)
}
