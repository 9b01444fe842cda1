//! The text of a tree of Rust, and a map back to the `.ag` file.
//!
//! Takes what `lower` built, and knows nothing of grammars. The codegen crate writes the items. It
//! indents whatever it is given, so the user's Rust stands as *marks* until the end, and is then
//! copied in. Only the indentation of that changes, and never inside a string.

mod expressions;
mod items;
mod line;
mod map;
mod marks;
mod written;

pub use map::SourceMap;

use crate::lower::rust::File;
use crate::source::Sources;

/// A generated module.
#[derive(Debug)]
pub struct Output {
    pub rust: String,
    pub map: SourceMap,
}

pub fn emit(file: &File, sources: &Sources) -> Output {
    let mut marks = Vec::new();
    let skeleton = items::file(file, sources, &mut marks);
    let (rust, map) = marks::fill(&skeleton, &marks, sources);
    Output { rust, map }
}
