//! The items that every generated module has, with only their names differing.
//!
//! They are macros, and no generics, because programs may add methods and traits to these types,
//! and an attribute may take the name of a method.

mod attrs;
mod equations;
mod files;
mod nodes;
mod tree;

pub use crate::{__attrs_methods as attrs_methods, __tree as tree, __views as views};
pub use crate::{__check_other as check_other, __fragment as fragment, __recovery as recovery};
pub use crate::{__class as class, __equations as equations, __nodes as nodes, __rules as rules};
pub use crate::{__joined_nodes as joined_nodes, __workers as workers};
pub use nodes::unraw;
