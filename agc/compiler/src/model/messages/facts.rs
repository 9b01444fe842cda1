//! Mistakes in the statements for an editor.

use crate::mistake::Mistake;
use crate::model::facts::{SYMBOL_KINDS, Verb};
use crate::source::Place;

pub fn bad_fact(place: Place, verb: Verb) -> Mistake {
    let (takes, example) = match verb {
        Verb::Define => ("a token and then a kind", "name, Variable"),
        Verb::Refer => ("a token and then the node that defines it", "name, self.decl"),
        Verb::Describe => ("a place and then a format string", "name, \"{name}: {}\", self.ty"),
        Verb::Suggest => {
            ("a place and then the names that could stand there", "name, self.env.names()")
        }
    };
    let name = verb.name();
    Mistake::error(place, format!("`{name}!` takes {takes}"))
        .help(format!("write it as in `{name}!({example})`"))
}

pub fn misplaced_fact(place: Place, verb: Verb) -> Mistake {
    Mistake::error(
        place,
        format!("`{}!` cannot stand in an equation, a rule or a function", verb.name()),
    )
    .help("make it a statement of a production's block, as `error!` is")
}

pub fn not_a_token(place: Place, name: &str, verb: Verb) -> Mistake {
    Mistake::error(place, format!("`{}!` needs a token, but `{name}` is a node", verb.name()))
        .help("name a token of this production, or read one of a child, as in `child.name`")
}

pub fn unknown_kind(place: Place, name: &str) -> Mistake {
    let lines = SYMBOL_KINDS.chunks(9).map(|it| it.join(", "));
    let mistake = Mistake::error(place, format!("`{name}` is not a kind of symbol"));
    mistake
        .note(format!("the kinds are {}", lines.collect::<Vec<_>>().join(",\n")))
        .suggest(name, SYMBOL_KINDS)
}
