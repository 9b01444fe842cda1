//! The private functions and sorts of one file, in the Rust of another.

use crate::mistake::Mistakes;
use crate::model::messages;
use crate::model::names::Names;
use crate::model::prelude::Prelude;
use crate::syntax::Declarations;

/// Reports those that surely mean nothing else.
pub fn check(all: &Declarations, names: &Names, prelude: &Prelude, mistakes: &mut Mistakes) {
    for (space, name) in &all.trespasses {
        let sort = ["Id", "View"].iter().find_map(|end| name.text.strip_suffix(end));
        let is_known = prelude.is_open
            || prelude.defined.contains(&name.text)
            || sort.is_some_and(|it| names.sorts.contains_key(it));
        if !is_known {
            mistakes.push(messages::trespass(*space, name));
        }
    }
}
