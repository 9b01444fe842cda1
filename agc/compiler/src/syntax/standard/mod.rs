//! The files that come with the compiler, and what is said about them.
//!
//! They lie under `src`, because that is all that the `agc` command carries. Their Rust has only
//! absolute paths and primitive types, so that no item of a grammar changes its meaning.

use super::ast::Text;
use crate::mistake::{Label, Mistake, Mistakes, visible};
use crate::source::Sources;

/// How the path of a standard file starts.
pub const PREFIX: &str = "agc:";

macro_rules! files {
    ($($name:literal)*) => { &[$((concat!("agc:", $name), include_str!(concat!($name, ".ag")))),*] };
}

/// Each file's path and text.
const FILES: &[(&str, &str)] = files! {
    "whitespace" "whitespace/inline"
    "identifier" "identifier/unicode"
    "integer" "integer/radix" "float"
    "string" "character"
    "comment/slash" "comment/hash" "comment/dash" "comment/semicolon" "comment/paren"
    "regex"
};

/// The text of the standard file that `import` names.
pub fn text(import: &Text) -> Result<&'static str, Mistake> {
    let file = FILES.iter().find(|(path, _)| *path == import.value);
    file.map(|&(_, text)| text).ok_or_else(|| unknown(import))
}

fn unknown(import: &Text) -> Mistake {
    let message = format!("there is no standard file `{}`", visible(&import.value));
    let mistake = Mistake::error(import.place, message);
    let name = import.value[PREFIX.len()..].trim_end_matches(".ag").to_lowercase();
    let is_meant = |known: &str| {
        name.len() <= 64 && strsim::osa_distance(known, &name) <= name.len().div_ceil(4)
    };
    let paths = || FILES.iter().map(|&(path, _)| path);
    let mut meant: Vec<_> = paths().filter(|path| is_meant(&path[PREFIX.len()..])).collect();
    if meant.is_empty() {
        meant.extend(paths().filter(|path| path[PREFIX.len()..].split('/').any(is_meant)));
    }
    mistake.help(match meant.as_slice() {
        [] => format!("there are `{}`", paths().collect::<Vec<_>>().join("`, `")),
        [only] => format!("did you mean `{only}`?"),
        _ => format!("did you mean one of `{}`?", meant.join("`, `")),
    })
}

/// Adds to the mistake of an import that names no file the standard file that it may mean.
pub fn suggest(mistake: Mistake, import: &Text) -> Mistake {
    let name = import.value.trim_end_matches(".ag");
    match FILES.iter().find(|(path, _)| path[PREFIX.len()..] == *name) {
        Some((path, _)) => mistake.help(format!("the standard file is `{path}`")),
        None => mistake,
    }
}

/// Moves each mistake that lies in a standard file to that file's import, which the user can
/// change. The places that it had stay as labels.
pub fn at_imports(mistakes: Mistakes, sources: &Sources) -> Mistakes {
    let mut moved = Mistakes::default();
    mistakes.into_sorted().into_iter().for_each(|it| moved.push(at_import(it, sources)));
    moved
}

fn at_import(mut mistake: Mistake, sources: &Sources) -> Mistake {
    let import = |label: &Label| sources.files[label.place.file].standard_import;
    if import(&mistake.labels[0]).is_none() {
        return mistake;
    }
    let mut imports: Vec<_> = mistake.labels.iter().filter_map(import).collect();
    imports.dedup();
    let labels = imports.into_iter().map(|place| Label { place, text: "imported here".into() });
    mistake.labels.splice(..0, labels);
    mistake
}
