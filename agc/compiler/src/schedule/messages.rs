//! The wording of the scheduler's warning.

use super::order::MAX_PROTOCOLS;
use crate::mistake::Mistake;
use crate::model::Sort;

pub fn too_many_plans(sort: &Sort) -> Mistake {
    let message = format!(
        "the attributes of `{}` are needed in more than {MAX_PROTOCOLS} different orders",
        sort.name
    );
    Mistake::warning(sort.place, message)
        .note("they are evaluated on demand instead, with the same results")
}
