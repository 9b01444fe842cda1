//! The whole model.

use super::prelude::Prelude;
use super::semantics::Semantics;
use super::syntax::Syntax;

/// All that the files of a grammar say.
#[derive(Debug)]
pub struct Grammar {
    pub syntax: Syntax,
    pub semantics: Semantics,
    pub prelude: Prelude,
}
