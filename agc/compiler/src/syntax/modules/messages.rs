//! The wording of mistakes in renamings, and in the use of private names.

use crate::mistake::{Label, Mistake, visible};
use crate::source::Place;
use crate::syntax::ast::{Import, Name, Renamed, Text};
use crate::syntax::limits::MAX_INSTANCES;
use std::collections::BTreeSet;

/// The most names that a message lists.
const LISTED: usize = 12;

fn whole(renamed: &Renamed) -> Place {
    renamed.old.place.to(renamed.new.place)
}

pub fn imported_here(place: Place) -> Label {
    Label { place, text: "imported here".to_owned() }
}

pub fn renames_itself(import: &Import) -> Mistake {
    Mistake::error(import.place, "this renaming would apply to the file that holds it")
        .note(format!("`{}` is this file, or imports it", visible(&import.path.value)))
        .help("move what both need to a file of its own")
}

pub fn too_many_instances(place: Place) -> Mistake {
    Mistake::error(place, format!("renamings ask for more than {MAX_INSTANCES} copies of files"))
}

pub fn renamed_twice(second: &Renamed, first: &Renamed) -> Mistake {
    Mistake::error(whole(second), format!("`{}` is renamed twice", second.old.text))
        .also(whole(first), "first here")
        .help("to have it under both names, import the file twice")
}

pub fn impossible_name(name: &Name) -> Mistake {
    Mistake::error(name.place, format!("nothing can be called `{}`", name.text))
        .help("choose another name")
}

pub fn half_of_chain(old: &Name, chain: &str) -> Mistake {
    Mistake::error(old.place, format!("`{}` is one half of the chain `{chain}`", old.text))
        .help(format!("write `{chain} = …`, which renames both halves"))
}

pub fn renames_private(old: &Name, declaration: Place) -> Mistake {
    Mistake::error(old.place, format!("`{}` is private, so it cannot be renamed", old.text))
        .also(declaration, "declared here")
        .help("leave it out: a private name never meets another")
}

pub fn keeps_its_name(old: &Name, file: &Text, what: &str) -> Mistake {
    Mistake::error(
        old.place,
        format!("`{}` is {what} in `{}`, and keeps its name", old.text, visible(&file.value)),
    )
    .help("leave it out: sorts, tokens, attributes, rules, functions and printers can be renamed")
}

pub fn nothing_to_rename(old: &Name, file: &Text, known: BTreeSet<&str>) -> Mistake {
    let message = format!("`{}` has no `{}` to rename", visible(&file.value), old.text);
    let mistake = Mistake::error(old.place, message).suggest(&old.text, known.iter().copied());
    if !mistake.footers.is_empty() || known.is_empty() {
        return mistake;
    }
    let names: Vec<_> = known.iter().take(LISTED).copied().collect();
    let more = if known.len() > LISTED { " and more" } else { "" };
    mistake
        .help(format!("its own name stands before the `=`; it has `{}`{more}", names.join("`, `")))
}

/// `other` is declared at `place`, and `rival` renames it.
pub fn collision(renamed: &Renamed, other: &str, place: Place, rival: Option<&Renamed>) -> Mistake {
    let (old, new) = (&renamed.old.text, &renamed.new.text);
    let mistake = Mistake::error(
        whole(renamed),
        format!("this renaming makes `{old}` collide with `{other}`"),
    );
    match rival {
        Some(rival) => mistake
            .also(whole(rival), format!("`{other}` is renamed here"))
            .help("give each a name of its own"),
        None => mistake
            .also(place, format!("`{other}` is declared here"))
            .help(format!("choose another name than `{new}`, or add `{other} = …`")),
    }
}

pub fn sort_to_token(renamed: &Renamed, token: Place) -> Mistake {
    let (old, new) = (&renamed.old.text, &renamed.new.text);
    Mistake::error(whole(renamed), format!("the sort `{old}` cannot become the token `{new}`"))
        .also(token, "the token is declared here")
        .help(format!(
            "give the token a sort, as in `{new}{old} = {new};`, and write `{old} = {new}{old}`"
        ))
}

pub fn token_to_sort(renamed: &Renamed, sort: Place) -> Mistake {
    let (old, new) = (&renamed.old.text, &renamed.new.text);
    Mistake::error(whole(renamed), format!("the token `{old}` cannot become the sort `{new}`"))
        .also(sort, "the sort is declared here")
        .help(format!(
            "choose another name, or let the imported file have `sort {old};` in place of the token"
        ))
}

pub fn unlike_tokens(renamed: &Renamed, declarations: &[Place]) -> Mistake {
    let (old, new) = (&renamed.old.text, &renamed.new.text);
    let mistake =
        Mistake::error(whole(renamed), format!("this renaming makes two different tokens `{new}`"));
    declarations.iter().fold(mistake, |mistake, &place| mistake.also(place, "declared here")).help(
        format!("choose another name, or let the imported file use `{old}` without declaring it"),
    )
}

pub fn is_private(place: Place, private: &Name, file: &str) -> Mistake {
    Mistake::error(place, format!("`{}` is private to `{}`", private.text, visible(file)))
        .also(private.place, "declared here")
        .help("to use it in another file, remove `private`")
}

pub fn was_renamed(mistake: Mistake, renamed: &Renamed) -> Mistake {
    mistake.also(whole(renamed), format!("this file knows it as `{}`", renamed.new.text))
}

pub fn in_two_instances(mistake: Mistake, file: &str, name: Option<&str>) -> Mistake {
    let cure = match name {
        Some(name) => format!("add `{name} = …` to one of the imports"),
        None => "rename its sort or its name in one of the imports".to_owned(),
    };
    Mistake { footers: Vec::new(), ..mistake }
        .note(format!(
            "`{}` is imported under two renamings, and this differs between them",
            visible(file)
        ))
        .help(cure)
}

pub fn renamed_into_clash(mistake: Mistake) -> Mistake {
    mistake.help("to keep the two apart, give the imported one another name after `with`")
}

/// `pairs` are the written names, each with the one that the message has for it.
pub fn as_written(mistake: Mistake, file: &str, pairs: &[(&String, &String)]) -> Mistake {
    let pairs: Vec<_> = pairs.iter().map(|(old, new)| format!("`{old}` for `{new}`")).collect();
    mistake.note(format!("`{}` writes {}", visible(file), pairs.join(", ")))
}
