//! The sequence that clones and joins in constant time.

use crate::counting::{Counted, counted};
use agc_runtime::Seq;

#[test]
fn a_clone_is_independent_of_its_original() {
    let first = Seq::from([1, 2]);
    let mut second = first.clone() + first.clone();
    second.push(3);
    assert_eq!((first.to_vec(), second.to_vec()), (vec![1, 2], vec![1, 2, 1, 2, 3]));
}

#[test]
fn joining_clones_no_item_at_any_depth() {
    let one = Seq::from([Counted(Vec::new())]);
    let join = || (0..500_000).fold(Seq::default(), |all, _| one.clone() + all + one.clone());
    assert_eq!(counted(|| join().iter().count()), (1_000_000, 0));
}
