//! The wording of mistakes in the form of a template.

use super::ast::MAX_BLOCKS;
use super::text::{Range, TemplateText};
use crate::mistake::Mistake;
use crate::source::Place;

pub fn unclosed_tag(text: &TemplateText, start: usize, close: &str) -> Mistake {
    let range = start..start + 2;
    Mistake::error(text.place(&range), format!("this `{}` is never closed", text.get(&range)))
        .help(format!("add `{close}`; or, to print these characters, use `{{% raw %}}`"))
}

pub fn unclosed_string(place: Place) -> Mistake {
    Mistake::error(place, "this string is never closed")
}

pub fn unclosed_block(place: Place, word: &str) -> Mistake {
    Mistake::error(place, format!("this `{word}` block is never closed"))
        .help(format!("add `{{% end{word} %}}`"))
}

pub fn bad_character(text: &TemplateText, offset: usize, c: char) -> Mistake {
    let place = text.place(&(offset..offset + c.len_utf8()));
    let mistake =
        Mistake::error(place, format!("unexpected character `{}` in a tag", c.escape_debug()));
    if c.is_alphanumeric() {
        mistake.help("Tera's names are ASCII: give the value such a name with `let`")
    } else {
        mistake
    }
}

pub fn bad_escape(place: Place) -> Mistake {
    Mistake::error(place, "Tera's strings have no such escape")
        .note(r#"they have `\n`, `\r`, `\t`, `\\`, `\/`, `\'` and `\"`"#)
}

pub fn huge_integer(place: Place) -> Mistake {
    Mistake::error(place, "this integer does not fit in 64 bits")
}

pub fn unexpected(place: Place, found: &str, expected: &str) -> Mistake {
    let found =
        if found.starts_with(['"', '\'', '`']) { "a string" } else { &format!("`{found}`") };
    Mistake::error(place, format!("expected {expected}, found {found}"))
}

pub fn method_call(place: Place) -> Mistake {
    Mistake::error(place, "a template cannot call this")
        .help("give the call a name among the equations, as in `lazy let name: TYPE = …;`")
}

pub fn argument_twice(text: &TemplateText, key: &Range) -> Mistake {
    Mistake::error(text.place(key), format!("the argument `{}` is given twice", text.get(key)))
}

pub fn too_complex(place: Place) -> Mistake {
    Mistake::error(place, "this expression is too complex for Tera")
        .help("name a part of it with `{% set … %}`")
}

pub fn blocks_too_deep(place: Place) -> Mistake {
    Mistake::error(place, format!("blocks nest more than {MAX_BLOCKS} deep here"))
}

pub fn misplaced_tag(place: Place, word: &str, block: Option<(&str, Place)>) -> Mistake {
    match block {
        Some((open, at)) => Mistake::error(place, format!("`{word}` does not fit here"))
            .also(at, format!("this `{open}` block is still open")),
        None => Mistake::error(place, format!("this `{word}` has no block to belong to")),
    }
}

pub fn unknown_tag(place: Place, word: &str) -> Mistake {
    const TAGS: &str =
        "if elif else endif for endfor break continue set set_global endset filter endfilter raw";
    match word {
        "include" | "extends" | "block" | "component" => {
            Mistake::error(place, format!("a printer's templates cannot use `{word}`"))
                .help("insert a child to use its template, or share text through an attribute")
        }
        _ => Mistake::error(place, format!("unknown tag `{word}`")).suggest(word, TAGS.split(' ')),
    }
}
