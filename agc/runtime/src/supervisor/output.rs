//! Tells a worker's replies from what it prints.

use crate::worker::read_frame;
use std::io::{BufRead, BufReader, Read};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, PoisonError};

/// Of what is printed during one question, no more is kept.
const MOST_PRINTED: usize = 1 << 20;

/// What a worker has printed since it was last taken.
#[derive(Clone, Default)]
pub(super) struct Printed(Arc<Mutex<Vec<u8>>>);

impl Printed {
    pub fn take(&self) -> String {
        let bytes = std::mem::take(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner));
        String::from_utf8_lossy(&bytes).into_owned()
            + if bytes.len() == MOST_PRINTED { "…\n" } else { "" }
    }

    fn add(&self, more: &[u8]) {
        let mut bytes = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let room = MOST_PRINTED - bytes.len();
        bytes.extend_from_slice(&more[..more.len().min(room)]);
    }
}

/// Reads to the end. The first byte of `mark` is none of its others.
pub(super) fn sort(
    output: impl Read,
    mark: &[u8],
    replies: &Sender<Vec<u8>>,
    printed: &Printed,
) -> Option<()> {
    let (mut output, mut matched) = (BufReader::with_capacity(1 << 16, output), 0);
    loop {
        let bytes = output.fill_buf().ok().filter(|it| !it.is_empty())?;
        if bytes[0] == mark[matched] {
            output.consume(1);
            matched += 1;
        } else {
            let plain = bytes.iter().position(|&it| it == mark[0]).unwrap_or(bytes.len());
            printed.add(&mark[..std::mem::take(&mut matched)]);
            printed.add(&bytes[..plain]);
            output.consume(plain);
        }
        if matched == mark.len() {
            replies.send(read_frame(&mut output)?).ok()?;
            matched = 0;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Printed, sort};
    use crate::worker::write_frame;

    #[test]
    fn a_part_of_the_mark_is_only_text() {
        let mut bytes = b"a<m<<ma".to_vec();
        write_frame(&mut bytes, b"<mark", b"<mark1").unwrap();
        write_frame(&mut bytes, b"<mark", b"").unwrap();
        bytes.extend(b"<mz");
        let ((sender, replies), printed) = (std::sync::mpsc::channel(), Printed::default());
        sort(&bytes[..], b"<mark", &sender, &printed);
        assert_eq!(Vec::from_iter(replies.try_iter()), [&b"<mark1"[..], b""]);
        assert_eq!(printed.take(), "a<m<<ma<mz");
    }
}
