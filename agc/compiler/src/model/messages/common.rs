//! Wording that several kinds of declaration share.

use crate::mistake::Mistake;
use crate::source::Place;

pub fn declared_twice(name: &str, place: Place, other: Place) -> Mistake {
    Mistake::error(place, format!("`{name}` is declared twice"))
        .also(other, "the other declaration")
        .of_clash()
}

pub fn too_many(what: &str, limit: usize, place: Place) -> Mistake {
    Mistake::error(place, format!("there are more than {limit} {what}"))
}

/// The names in backticks and in order, or as many as fit a line.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const MOST: usize = 10;
    let mut names: Vec<_> = names.into_iter().map(|name| format!("`{name}`")).collect();
    if names.len() > MOST {
        let more = names.split_off(MOST - 1).len();
        names.push(format!("{more} more"));
    }
    match names.split_last() {
        None => "none".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
    }
}
