//! How many nodes or tokens a child holds.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Count {
    One,
    Optional,
    Many,
}
