//! The Language Server Protocol, version 3.17, for any [`Language`]. It knows nothing of grammars.
//!
//! One thread reads messages, and another answers them in their order. A language sees files by their
//! names and places as bytes; URIs, positions, line ends and what a client can do stay in here.

mod abilities;
mod cancel;
mod capabilities;
mod client;
mod commands;
mod disk;
mod document;
mod encode;
mod inbox;
mod kinds;
mod language;
mod lines;
mod pages;
mod problems;
mod requests;
mod server;
mod tokens;
mod transport;
mod uri;
mod workspace;

pub use crate::answers::*;
pub use cancel::Cancel;
pub use client::{Client, Progress};
pub use language::{Button, Context, Feature, Language, Profile, Task};
pub use server::{serve, serve_on};
pub use workspace::Workspace;
