//! What each name in the files of a grammar stands for, for an editor.
//!
//! Takes the scope as building the model has left it, whatever its mistakes. The model has already
//! told the notation from Rust in each equation that counts; the others are analysed here.

mod equations;
mod indexer;
mod names;
mod notation;
mod rust;
mod strings;

pub use names::{Index, Spelling, Thing, Use};

use super::scope::Scope;
use crate::mistake::Mistakes;
use crate::syntax::Declarations;
use indexer::Indexer;

pub fn index(scope: &mut Scope<'_>, all: &mut Declarations) -> Index {
    let mistakes = std::mem::take(scope.mistakes).into_sorted();
    let (blocks, codes) = equations::analyse(scope, all);
    *scope.mistakes = Mistakes::default();
    let mut indexer = Indexer::new(scope);
    let pieces = indexer.notation(all);
    indexer.equations(all, &blocks, &codes, &mistakes);
    indexer.rust(&pieces);
    let mut index = indexer.index;
    index.uses.sort_by_key(|it| (it.word.file, it.word.start));
    index.rust = pieces.into_iter().map(|it| it.1).collect();
    mistakes.into_iter().for_each(|it| scope.mistakes.push(it));
    index
}
