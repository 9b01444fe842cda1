//! Mistakes in the declarations of tokens.

use crate::mistake::{Mistake, visible};
use crate::model::syntax::Syntax;
use crate::model::tokens::TokenClass;
use crate::renaming::Space;
use crate::source::Place;
use crate::syntax::{Name, Text};

pub fn unknown_class<'a>(name: &Name, known: impl Iterator<Item = &'a String>) -> Mistake {
    Mistake::error(name.place, format!("there is no token `{}`", name.text))
        .of_unknown(Space::Symbol, &name.text)
        .suggest(&name.text, known.map(String::as_str))
}

pub fn typed_keywords(name: &Name, class: &TokenClass) -> Mistake {
    Mistake::error(name.place, format!("a keyword cannot stand for `{}`", name.text))
        .also(class.place, "this token has a type, and keywords are not converted")
}

pub fn unknown_keyword(text: &Text, syntax: &Syntax) -> Mistake {
    Mistake::error(text.place, format!("no production has the literal {:?}", text.value)).suggest(
        &text.value,
        syntax.literals.values().map(|it| &*it.text).filter(|it| !it.is_empty()),
    )
}

pub fn reserved_and_free(word: &Text, class: &TokenClass) -> Mistake {
    let (word, place, class) = (&word.value, word.place, &class.name);
    Mistake::error(place, format!("{word:?} is reserved, but may also stand for `{class}`"))
        .help(format!("take it out of this declaration, or out of `keywords … as {class};`"))
}

/// `piece` is the part of the expression that `reason` is about.
pub fn invalid_regex(place: Place, reason: String, piece: &str) -> Mistake {
    let at = if piece.is_empty() { String::new() } else { format!(", at `{}`", visible(piece)) };
    Mistake::error(place, "this regular expression is not valid").label(reason + &at)
}

pub fn unknown_part<'a>(name: &str, user: Place, known: impl Iterator<Item = &'a str>) -> Mistake {
    let shown = visible(name);
    Mistake::error(user, format!("there is no `regex {shown}`"))
        .of_unknown(Space::Part, name)
        .note(format!(
            "`(?&{shown})` stands for a part that is declared as `regex {shown} = r\"…\";`"
        ))
        .suggest(name, known)
}

pub fn part_in_itself(name: &Name, user: Place) -> Mistake {
    Mistake::error(user, format!("the part `{}` is used within itself", name.text))
        .also(name.place, "it is declared here")
        .help("text that nests needs productions, or a `comment` that is `nested`")
}

pub fn parts_too_deep(limit: usize, user: Place) -> Mistake {
    Mistake::error(user, format!("parts nest more than {limit} deep here"))
}

pub fn parts_too_long(limit: usize, place: Place) -> Mistake {
    Mistake::error(place, format!("with its parts written out, this has more than {limit} bytes"))
}

pub fn untyped_conversion(name: &Name, convert: Place) -> Mistake {
    Mistake::error(convert, format!("`{}` is converted, so it needs a type", name.text))
        .help(format!("write `token {}: TYPE = …`", name.text))
}

pub fn sort_for_token(name: &Name) -> Mistake {
    Mistake::error(name.place, format!("`{}` is a sort, not a token", name.text))
        .help("name the literals or token classes that it starts with")
}

pub fn reserved_and_contextual(word: &Text) -> Mistake {
    Mistake::error(word.place, format!("{:?} is reserved, but also contextual", word.value))
        .help("take it out of this declaration, or out of `contextual`")
}

pub fn contextual_line(place: Place, name: &str) -> Mistake {
    Mistake::error(place, format!("`{name}` cannot be contextual, since it has no text"))
        .help("to let lines pass inside brackets, list those after `offside … except`")
}

pub fn bad_dollar(place: Place) -> Mistake {
    Mistake::error(place, "in a closing text, `$` must be followed by the number of a group")
        .help("write `$1` to `$9` for a group of the opener, and `$$` for a `$`")
}

pub fn closer_with_return(place: Place) -> Mistake {
    Mistake::error(place, "no input holds this closing text")
        .help(r"write `\n` for a line end; the lexer reads `\r\n` as `\n`")
}

pub fn named_twice(place: Place, first: Place) -> Mistake {
    Mistake::error(place, "this is given a name twice").also(first, "first here")
}

pub fn bad_noun(place: Place) -> Mistake {
    Mistake::error(place, "a name for messages is some words on one line")
        .help(r#"write it as it should follow "expected", as in `name Exp = "an expression";`"#)
}

pub fn bad_wording(place: Place) -> Mistake {
    Mistake::error(place, "the message of a syntax error is some words on one line")
}

pub fn two_offsides(new: &Name, old: &Name) -> Mistake {
    Mistake::error(new.place, "the grammar has another `offside`, with other names")
        .also(old.place, format!("it calls this token `{}`", old.text))
        .help("use the same three names; the brackets of both declarations then count")
}

pub fn opens_and_closes(text: &Text) -> Mistake {
    Mistake::error(text.place, format!("{:?} cannot both open and close a bracket", text.value))
        .note("the lexer counts the brackets after `except`, and could not tell which it is")
        .help(r#"list each opener and then its closer, as in `except "(" ")", "[" "]"`"#)
}

pub fn offside_without_indent(place: Place) -> Mistake {
    Mistake::error(place, "with `offside`, a level of indentation needs at least one column")
        .help("write `indent 4;`")
}

pub fn line_end_literal(place: Place, name: &str) -> Mistake {
    Mistake::error(place, "with `offside`, a line end is no literal")
        .help(format!("write `{name}`"))
}

pub fn line_as_child(name: &Name) -> Mistake {
    Mistake::error(name.place, format!("`{}` has no text, so it cannot be a child", name.text))
        .help(format!(
            "write it without a name or a repetition, or as in `items:(Item {})*`",
            name.text
        ))
}

pub fn unpaired_bracket(place: Place, literal: &str) -> Mistake {
    Mistake::warning(
        place,
        format!("{literal} has no partner here, among the brackets after `except`"),
    )
    .note("the lexer counts each of those literals, and ignores lines while one is open")
    .help("list its partner after `except` too, or take it out of that list")
}

pub fn unpaired_block(place: Place, [end, indent, dedent]: &[String; 3], is_open: bool) -> Mistake {
    let (present, missing) = if is_open { (indent, dedent) } else { (dedent, indent) };
    Mistake::warning(place, format!("`{present}` has no `{missing}` here"))
        .note(format!("each `{indent}` of an input has its `{dedent}`, at the latest at the end"))
        .help(format!("write a block as in `{end} {indent} items:Item+ {dedent}`"))
}
