//! The handles that a node holds in place of its children.

/// Any child of a node, without its type.
///
/// With a `len` of 0 the child is absent or empty, and `start` is its position in the text.
/// Otherwise `start` is the index of a node or a converted value, or the two give a range of
/// text or of list items.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    /// An index or an offset.
    pub start: u32,
    /// A length, or [`Field::INTERNED`].
    pub len: u32,
}

impl Field {
    /// The `len` of a child that was made after its tree: `start` is then an interner's index.
    pub const INTERNED: u32 = u32::MAX;

    /// An absent option or an empty list at `position`.
    #[inline]
    pub const fn absent(position: u32) -> Self {
        Self { start: position, len: 0 }
    }

    /// The node or converted value with this index.
    #[inline]
    pub const fn index(index: u32) -> Self {
        Self { start: index, len: 1 }
    }

    /// Whether there is a child.
    #[inline]
    pub const fn is_present(self) -> bool {
        self.len != 0
    }

    #[inline]
    pub(crate) const fn range(self) -> std::ops::Range<usize> {
        self.start as usize..(self.start as usize).saturating_add(self.len as usize)
    }
}

/// The text of a token, which may be absent.
#[derive(Clone, Copy)]
pub struct Token(pub Field);

/// A converted token, which may be absent.
#[derive(Clone, Copy)]
pub struct Value(pub Field);

/// A list of nodes or tokens.
#[derive(Clone, Copy)]
pub struct Items(pub Field);

#[inline]
pub(crate) fn to_index(len: usize) -> u32 {
    u32::try_from(len).expect("a tree holds fewer than 2^32 items of a kind")
}
