//! The wording of the scheduler's warnings.

use super::chains::{Obstacle, Updated};
use super::order::MAX_PROTOCOLS;
use super::plan::Mode;
use crate::ids::Table;
use crate::mistake::Mistake;
use crate::model::{Role, Semantics, SlotId, Sort};

pub fn too_many_plans(sort: &Sort) -> Mistake {
    let message = format!(
        "the attributes of `{}` are needed in more than {MAX_PROTOCOLS} different orders",
        sort.name
    );
    Mistake::warning(sort.place, message)
        .note("they are evaluated on demand instead, with the same results")
}

/// The types whose clones are known to grow with the input.
const CONTAINERS: [&str; 6] = ["Map", "Set", "Vec", "VecDeque", "String", "BinaryHeap"];

/// The warning for a chain of containers whose steps are all kept, and so are real clones.
pub fn cloned_chain(
    semantics: &Semantics,
    chain: &Updated,
    modes: &Table<SlotId, Mode>,
) -> Option<Mistake> {
    let &(_, update) = chain.updates.iter().find(|it| modes[it.0].is_kept())?;
    let mut halves = chain.slots.iter().map(|&slot| semantics.attribute(slot));
    let attribute = halves.find(|it| matches!(it.role, Role::Chain { .. }))?;
    let outermost = attribute.ty.key.trim_start_matches("Option<").split('<').next()?.trim();
    CONTAINERS.iter().find(|end| outermost.ends_with(*end))?;
    let name = attribute.name.rsplit_once('_').map_or(&*attribute.name, |it| it.0);
    let (place, cause) = match chain.obstacle? {
        Obstacle::Public => (attribute.place, "it is `pub`, so Rust may read any step".to_owned()),
        Obstacle::Reader(slot, place) => match semantics.attribute(slot) {
            it if it.is_effect() => (place, "this statement may need any step".to_owned()),
            it => (place, format!("`{}` may need any step", it.name)),
        },
        Obstacle::Template(place) => (place, "this template may need any step".to_owned()),
        Obstacle::Cycle => (attribute.place, "it may lie on a cycle".to_owned()),
        Obstacle::Makes(place) => (place, "a step cannot be made twice, as it needs this".into()),
    };
    let warning = Mistake::warning(update, format!("each step of the chain `{name}` is kept"))
        .label("so this clones all that came before")
        .also(place, cause)
        .note("time and memory grow with the square of the input")
        .help("use a type whose steps share their parts: `agc_runtime::Env` for a map, or `agc_runtime::Seq`");
    Some(warning)
}
