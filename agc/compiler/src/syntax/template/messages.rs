//! The wording of mistakes in the form of a template.

use super::ast::{MAX_BLOCKS, MAX_NESTING};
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
    let message = format!("this `{}` block is never closed", word);
    let message = if word == "block" { "this block is never closed" } else { &message };
    Mistake::error(place, message).help(format!("add `{{% {} %}}`", closer(word)))
}

/// The tag that closes the block that `word` opens.
pub fn closer(word: &str) -> String {
    match word.strip_prefix('<') {
        Some(name) => format!("</{name}"),
        None => format!("end{word}"),
    }
}

pub fn bad_character(text: &TemplateText, offset: usize, c: char) -> Mistake {
    let place = text.place(&(offset..offset + c.len_utf8()));
    Mistake::error(place, format!("unexpected character `{}` in a tag", c.escape_debug()))
}

pub fn reserved_variable(text: &TemplateText, name: &Range) -> Mistake {
    let word = text.get(name);
    unexpected(text.place(name), word, "a name that Tera does not reserve")
        .help(format!("write `r#{word}`"))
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
        Some((open, at)) => Mistake::error(place, format!("`{word}` does not fit here")).also(
            at,
            match open {
                "block" => "this block is still open".to_owned(),
                _ => format!("this `{open}` block is still open"),
            },
        ),
        None => Mistake::error(place, format!("this `{word}` has no block to belong to")),
    }
}

pub fn unknown_tag(place: Place, word: &str) -> Mistake {
    const TAGS: &str = "if elif else endif for endfor break continue set set_global endset filter \
        endfilter raw include extends block endblock component endcomponent";
    let mistake = Mistake::error(place, format!("unknown tag `{word}`"));
    match word {
        "macro" | "import" => {
            mistake.help("Tera 2 has components instead, as in `{% component name(argument) %}`")
        }
        _ => mistake.suggest(word, TAGS.split(' ')),
    }
}

pub fn defined_twice(what: &str, name: &str, place: Place, first: Place) -> Mistake {
    Mistake::error(place, format!("the {what} `{name}` is defined twice")).also(first, "first here")
}

pub fn other_name_at_end(place: Place, name: &str, open: Place) -> Mistake {
    Mistake::error(place, format!("this tag closes `{name}`, but names something else"))
        .also(open, "it starts here")
}

pub fn late_extends(place: Place) -> Mistake {
    Mistake::error(place, "`extends` must come first in its template, and only once")
}

pub fn outside_blocks(place: Place, extends: Place) -> Mistake {
    Mistake::error(place, "this would never be printed")
        .also(extends, "the template extends another, so it can only have blocks and components")
}

pub fn super_outside_block(place: Place) -> Mistake {
    Mistake::error(place, "`super()` is known only inside a `block`")
}

pub fn parameter_named_body(place: Place) -> Mistake {
    Mistake::error(place, "a parameter cannot be named `body`")
        .note("that is the text between the two tags of a call")
}

pub fn wrong_default(place: Place, found: &str, declared: &str) -> Mistake {
    Mistake::error(place, format!("this default has the type `{found}`, not `{declared}`"))
}

pub fn circle(place: Place, names: &[&str]) -> Mistake {
    Mistake::error(place, format!("the template `{}` includes or extends itself", names[0]))
        .note(format!("the circle is {} -> {}", names.join(" -> "), names[0]))
}

pub fn templates_too_deep(place: Place) -> Mistake {
    Mistake::error(place, format!("templates nest more than {MAX_NESTING} deep here"))
}
