//! Two algebras as one, and how the values of a child are dealt out to them.

/// Two algebras as one, where the second is a `Dependent` and sees the values of the first.
/// A node folds to the pair of both values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Then<A, B>(pub A, pub B);

/// What the second algebra of a [`Then`] sees of a child's value, which the first one consumes.
///
/// That is a clone if the type has one. Implement this for a type that has none.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither `Clone` nor `Summarize`",
    note = "the first algebra of a `Then` consumes a child's value, so the second needs a clone or a summary"
)]
pub trait Summarize {
    /// What is seen.
    type Summary;

    /// Makes it, once for each child.
    fn summarize(&self) -> Self::Summary;
}

impl<T: Clone> Summarize for T {
    type Summary = T;

    #[inline]
    fn summarize(&self) -> T {
        self.clone()
    }
}

/// A child as the second algebra of a [`Then`] gets it.
pub type Seen<First, Second> = (<First as Summarize>::Summary, Second);

/// A child of a [`Then`], as each of its algebras gets it.
#[inline]
pub fn share<A: Summarize, B>((first, second): (A, B)) -> (A, Seen<A, B>) {
    let summary = first.summarize();
    (first, (summary, second))
}

/// The same for an option.
#[inline]
pub fn share_maybe<A: Summarize, B>(child: Option<(A, B)>) -> (Option<A>, Option<Seen<A, B>>) {
    child.map(share).unzip()
}

/// The same for a list.
#[inline]
pub fn share_many<A: Summarize, B>(children: Vec<(A, B)>) -> (Vec<A>, Vec<Seen<A, B>>) {
    deal(children, share)
}

/// A list of a pair of algebras, as each of them gets it.
#[inline]
pub fn unzip<A, B>(children: Vec<(A, B)>) -> (Vec<A>, Vec<B>) {
    deal(children, |pair| pair)
}

/// Unlike with `Iterator::unzip`, the second list can take over the memory of `all`.
#[inline]
fn deal<T, A, B>(all: Vec<T>, split: impl Fn(T) -> (A, B)) -> (Vec<A>, Vec<B>) {
    let mut firsts = Vec::with_capacity(all.len());
    let seconds = all.into_iter().map(|it| {
        let (first, second) = split(it);
        firsts.push(first);
        second
    });
    let seconds = seconds.collect();
    (firsts, seconds)
}
