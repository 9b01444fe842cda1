//! Reads text files as editors save them.

use super::encoding::{Encoding, Units};
use super::text::{Position, Source};
use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

const MIB: u64 = 1 << 20;

/// Why a file gave no text. `Display` words the cause, and leaves the file's name to the caller.
#[derive(Debug)]
#[non_exhaustive]
pub enum ReadError {
    /// There is no such file.
    Missing,
    /// The path names a folder.
    Folder,
    /// It has more bytes than this limit.
    TooLarge(u64),
    /// It is not in a Unicode encoding.
    NotUtf8 {
        /// The first byte that is not UTF-8.
        byte: u8,
        /// Where that byte stands.
        position: Position,
    },
    /// It starts as UTF-16, and then breaks that encoding.
    BrokenUtf16,
    /// It is in UTF-32.
    Utf32,
    /// The system refused for another reason.
    Io(io::Error),
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing => f.write_str("there is no such file"),
            Self::Folder => f.write_str("it is a folder, not a file"),
            Self::TooLarge(limit) if limit % MIB == 0 => {
                write!(f, "it is larger than the limit of {} MiB", limit / MIB)
            }
            Self::TooLarge(limit) => write!(f, "it is larger than the limit of {limit} bytes"),
            Self::NotUtf8 { byte, position: Position { line, column } } => write!(
                f,
                "byte {byte:#04X} at line {line}, column {column} is not UTF-8; if the file is in \
                 a legacy encoding such as Windows-1252, save it as UTF-8"
            ),
            Self::BrokenUtf16 => f.write_str("it starts as UTF-16, but is cut off or damaged"),
            Self::Utf32 => f.write_str("it is in UTF-32; save it as UTF-8"),
            Self::Io(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for ReadError {}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Self::Missing,
            io::ErrorKind::IsADirectory => Self::Folder,
            _ => Self::Io(error),
        }
    }
}

impl Source {
    /// The most bytes that [`Source::read`] takes.
    pub const LIMIT: u64 = 512 * MIB;

    /// Reads a file in UTF-8 or UTF-16. The text has no byte-order mark, and `\n` for each line end.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Self::read_at_most(path, Self::LIMIT)
    }

    /// Like [`Source::read`], with another limit in bytes.
    pub fn read_at_most(path: impl AsRef<Path>, limit: u64) -> Result<Self, ReadError> {
        let path = path.as_ref();
        Ok(Self::new(path.display().to_string(), decode(bytes_of(path, limit)?)?.0))
    }

    /// Like [`Source::read`], for a stream such as standard input.
    pub fn from_reader(name: impl Into<String>, reader: impl Read) -> Result<Self, ReadError> {
        Ok(Self::new(name, decode(read_bytes(reader, 0, Self::LIMIT)?)?.0))
    }
}

pub(crate) fn bytes_of(path: &Path, limit: u64) -> Result<Vec<u8>, ReadError> {
    let metadata = path.metadata()?;
    if metadata.is_dir() {
        return Err(ReadError::Folder);
    }
    if metadata.len() > limit {
        return Err(ReadError::TooLarge(limit));
    }
    read_bytes(File::open(path)?, metadata.len() as usize, limit)
}

/// With the `likely` size, a small file takes one read.
pub(crate) fn read_bytes(
    reader: impl Read,
    likely: usize,
    limit: u64,
) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(likely).map_err(io::Error::from)?;
    if reader.take(limit.saturating_add(1)).read_to_end(&mut bytes)? as u64 > limit {
        return Err(ReadError::TooLarge(limit));
    }
    Ok(bytes)
}

/// The text without a byte-order mark, and with `\n` for each line end.
pub(crate) fn decode(mut bytes: Vec<u8>) -> Result<(String, Encoding), ReadError> {
    let (units, mark) = match bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err(ReadError::Utf32),
        [0xFF, 0xFE, ..] => (Units::Utf16Le, 2),
        [0xFE, 0xFF, ..] => (Units::Utf16Be, 2),
        [0xEF, 0xBB, 0xBF, ..] => (Units::Utf8, 3),
        all if looks_like_utf16(all, u16::from_le_bytes) => (Units::Utf16Le, 0),
        all if looks_like_utf16(all, u16::from_be_bytes) => (Units::Utf16Be, 0),
        _ => (Units::Utf8, 0),
    };
    bytes.drain(..mark);
    let (text, line_end) = with_plain_lines(match units {
        Units::Utf8 => utf8(bytes)?,
        Units::Utf16Le => utf16(&bytes, u16::from_le_bytes)?,
        Units::Utf16Be => utf16(&bytes, u16::from_be_bytes)?,
    });
    Ok((text, Encoding { units, has_mark: mark > 0, line_end }))
}

/// Also gives the line end that most lines had.
fn with_plain_lines(text: String) -> (String, &'static str) {
    if !text.contains('\r') {
        return (text, "\n");
    }
    // Only a file without any `\n` ends its lines in `\r` alone.
    let lines = text.bytes().filter(|&it| it == b'\n').count();
    if lines == 0 {
        return (text.replace('\r', "\n"), "\r");
    }
    let plain = text.replace("\r\n", "\n");
    let line_end = if (text.len() - plain.len()) * 2 > lines { "\r\n" } else { "\n" };
    (plain, line_end)
}

fn utf8(bytes: Vec<u8>) -> Result<String, ReadError> {
    String::from_utf8(bytes).map_err(|error| {
        let valid = error.utf8_error().valid_up_to();
        let before = Source::new("", String::from_utf8_lossy(&error.as_bytes()[..valid]));
        let position = before.position(u32::MAX);
        ReadError::NotUtf8 { byte: error.as_bytes()[valid], position }
    })
}

/// Without a byte-order mark, UTF-16 shows in the zero half of each ASCII character.
fn looks_like_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let (pairs, rest) = bytes.as_chunks();
    let sample = &pairs[..pairs.len().min(512)];
    let ascii = sample.iter().filter(|&&pair| (1..0x80).contains(&unit(pair))).count();
    rest.is_empty() && ascii * 2 > sample.len()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, ReadError> {
    let (pairs, []) = bytes.as_chunks() else { return Err(ReadError::BrokenUtf16) };
    let characters = char::decode_utf16(pairs.iter().map(|&pair| unit(pair)));
    characters.collect::<Result<_, _>>().map_err(|_| ReadError::BrokenUtf16)
}
