//! Inputs: how they are read, and how places in them are named.

mod encoding;
mod files;
mod read;
mod text;

pub use files::{Files, Location};
pub(crate) use files::{SEPARATOR, joined_len, too_large};
pub use read::ReadError;
pub use text::{Position, Source};
#[cfg(feature = "run")]
pub(crate) use {
    encoding::Encoding,
    read::{bytes_of, decode, read_bytes},
};
