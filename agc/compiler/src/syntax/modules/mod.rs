//! Imports under a renaming, and private names.
//!
//! Takes the declarations of each file as they were read. If there is neither a `with` nor a
//! `private`, that is all. Otherwise each file is read again for each renaming that touches it, as an
//! *instance*. Afterwards the declarations have the grammar's names, those that two instances share
//! are there once, and each [`SourceFile`](crate::source::SourceFile) tells what the names in its
//! Rust, quotations and templates mean. No text changes, so every place is still where it is written.

mod algebras;
mod blame;
mod embedded;
mod instances;
mod interface;
mod link;
mod mention;
mod messages;
mod notation;
mod outline;
mod privacy;
mod twins;

pub use blame::{explain, import_labels};
pub use link::instantiate;
#[cfg(feature = "inspect")]
pub use {
    algebras::Methods,
    mention::{Form, Kind},
    notation::{Host, Piece, each_piece},
};
