//! Mistakes in what a grammar says about the files of its programs.

use crate::mistake::{Mistake, visible};
use crate::model::ids::SortId;
use crate::model::syntax::{Child, Syntax};
use crate::source::Place;
use crate::syntax::{Name, Text};

/// What is wrong with an extension, if anything.
pub fn bad_extension(Text { value, place }: &Text) -> Option<Mistake> {
    let is_bad = |it: &char| it.is_whitespace() || it.is_control() || "/\\*?,".contains(*it);
    let error = |message: &str| Mistake::error(*place, message);
    let bare = value.trim_start_matches(['*', '.']);
    Some(if value.is_empty() {
        error("an extension cannot be empty")
    } else if let Some(bad) = bare.chars().find(is_bad) {
        let what =
            if bad == ' ' { "a space".into() } else { format!("`{}`", visible(&bad.to_string())) };
        error(&format!("an extension cannot hold {what}"))
            .help("each stands in a string of its own, as in `extension \"c\", \"h\";`")
    } else if bare.is_empty() || bare.ends_with('.') {
        error("an extension must end in a letter or the like, as `\"mod\"` does")
    } else if bare != value {
        let lead = &value[..value.len() - bare.len()];
        error(&format!("an extension is written without the `{lead}` before it"))
            .help(format!("write `{bare:?}`"))
    } else {
        return None;
    })
}

pub fn extension_twice(text: &Text, other: Place) -> Mistake {
    Mistake::error(text.place, format!("the extension `{}` is listed twice", visible(&text.value)))
        .also(other, "first here")
}

pub fn two_extension_lists(place: Place, other: Place) -> Mistake {
    Mistake::error(place, "`extension` is declared twice")
        .also(other, "the other declaration")
        .help("list them in one, as in `extension \"c\", \"h\";`")
}

pub fn two_file_sorts(second: &Name, first: &Name) -> Mistake {
    Mistake::error(second.place, "`file` is declared twice")
        .also(first.place, "the other declaration")
        .note("all files have one sort, which may have several productions")
}

pub fn start_is_no_list(syntax: &Syntax, name: &Name, sort: SortId) -> Mistake {
    let (start, file) = (&syntax.sorts[syntax.start], &name.text);
    let message = format!("with `file {file};`, the start sort must be just a list of `{file}`");
    let mistake = Mistake::error(name.place, message);
    if sort == syntax.start {
        let new = if file == "Program" { "Project" } else { "Program" };
        return mistake
            .also(start.place, format!("`{file}` itself is the start sort"))
            .help(format!("add `start {new};` and `{new} = files:{file}*;`"));
    }
    mistake
        .also(start.place, "this is the start sort")
        .note("no text stands between files, so it can have no literal and no other child")
        .help(format!("write `{} = files:{file}*;`", start.name))
}

pub fn program_in_file(syntax: &Syntax, child: &Child, file: &Name) -> Mistake {
    let start = &syntax.sorts[syntax.start].name;
    Mistake::error(child.place, format!("a file cannot hold a `{start}`, which is a list of files"))
        .also(file.place, "each file is one of these")
}

pub fn source_path_without_files(name: &Name) -> Mistake {
    Mistake::error(name.place, "`attrs.source_path` needs a `file` declaration")
        .note("without one, a program is one text, and its tree has no path")
        .help("add `file S;`, and make the start sort a list of `S`")
}
