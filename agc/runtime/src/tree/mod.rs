//! How trees are stored.
//!
//! Each sort has an [`Arena`] of small `Copy` nodes that refer to each other by index, so no
//! operation on a tree recurses. Generated code reads nodes as typed enums. Tools that work on
//! any grammar read the same nodes as rows of [`Field`]s, which a [`Shape`] describes.

mod arena;
mod child;
mod conversion;
mod copy;
mod damage;
mod field;
mod forest;
mod graft;
mod interner;
mod join;
mod list;
mod loans;
mod nursery;
mod prune;
mod shape;
mod sizes;
mod spell;
mod stamp;
mod store;
mod table;
mod text;
mod types;
mod values;

pub use arena::{Make, NodeRef};
pub use child::{
    Class, Flag, Listed, Many, ManyTokens, Maybe, MaybeToken, OneToken, Stored, Untyped,
};
pub use conversion::{Conversion, convert, converted, from_str};
pub(crate) use damage::Damage;
pub(crate) use field::to_index;
pub use field::{Field, Items, Token, Value};
pub use forest::{Forest, Locate};
pub use join::{Join, Joiner, Mover};
pub use list::{List, ListIter, ids};
pub use loans::{Loans, loan, self_cell};
pub(crate) use nursery::Echo;
pub use nursery::{Nursery, Seat};
pub use shape::{
    AnyNode, ChildKind, ChildShape, Count, FileList, ProductionShape, Shape, SortShape,
};
pub(crate) use sizes::Sizes;
pub use spell::*;
pub use stamp::Stamp;
pub(crate) use table::NodeTable;
pub use text::SharedText;
pub use text::Text;
pub(crate) use types::Transcript;
pub use types::{AnyArena, Arena, NodeId, Sort};
pub use types::{Language, Store};
pub use values::{AnyValues, Values};
