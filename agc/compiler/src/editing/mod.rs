//! What an editor asks about `.ag` files, for `agc lsp`. It knows no protocol: questions and answers
//! are paths and byte offsets, in texts whose lines end in `\n`.
//!
//! A file is understood as a part of the grammars that import it, its *roots*. Each is checked by the
//! stages of `agc check`. Names are resolved only when a question needs them, in mended texts.

mod answers;
mod colours;
mod completion;
mod fixes;
mod hover;
mod navigation;
mod outline;
mod project;
mod rename;
mod resolved;
mod roots;
mod sites;
mod texts;
mod workspace;

pub use answers::{Completion, Edit, Fix, Hover, Kind, Location, Symbol};
pub use texts::Store;
pub use workspace::{Memory, Workspace};
