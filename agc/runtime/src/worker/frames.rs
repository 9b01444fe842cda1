//! Bytes after their length.

use std::io::{self, Read, Write};

/// Holds the mark that a worker's replies start with.
pub(crate) const MARK_VARIABLE: &str = "AGC_WORKER_MARK";

pub(crate) fn write_frame(output: &mut impl Write, mark: &[u8], bytes: &[u8]) -> io::Result<()> {
    output.write_all(&[mark, &(bytes.len() as u64).to_le_bytes(), bytes].concat())?;
    output.flush()
}

/// The bytes of a frame whose mark has been read.
pub(crate) fn read_frame(input: &mut impl Read) -> Option<Vec<u8>> {
    let mut length = [0; 8];
    input.read_exact(&mut length).ok()?;
    let length = u64::from_le_bytes(length);
    let mut bytes = Vec::with_capacity(length.min(1 << 26) as usize);
    (input.take(length).read_to_end(&mut bytes).ok()? as u64 == length).then_some(bytes)
}
