//! The wording of mistakes in the form of a file.

use super::ast::{Name, Text};
use super::lexer::{Kind, Token};
use super::limits::{MAX_IMPORT_DEPTH, MAX_NESTING};
use crate::mistake::Mistake;
use crate::source::{FileId, Place};
use std::ops::Range;
use std::path::Path;

fn describe(token: &Token<'_>) -> String {
    match token.kind {
        Kind::End => "the end of the file".to_owned(),
        Kind::String => "a string".to_owned(),
        _ => format!("`{}`", token.text),
    }
}

pub fn bad_token(file: FileId, text: &str, range: Range<usize>) -> Mistake {
    let place = Place::new(file, range.clone());
    match &text[range] {
        "/*" => Mistake::error(place, "this comment is never closed"),
        quote if quote.ends_with('"') => Mistake::error(place, "this string is never closed"),
        other => Mistake::error(place, format!("unexpected character `{}`", other.escape_debug())),
    }
}

pub fn too_deep(place: Place) -> Mistake {
    Mistake::error(place, format!("brackets nest more than {MAX_NESTING} deep here"))
}

pub fn unopened(place: Place, bracket: &str) -> Mistake {
    Mistake::error(place, format!("this `{bracket}` closes nothing"))
}

pub fn unclosed(place: Place, bracket: &str) -> Mistake {
    Mistake::error(place, format!("this `{bracket}` is never closed"))
}

pub fn mismatched(place: Place, bracket: &str, opener: Place) -> Mistake {
    Mistake::error(place, format!("this `{bracket}` closes the wrong kind of bracket"))
        .also(opener, "this one is still open")
}

pub fn unexpected(found: &Token<'_>, expected: &str) -> Mistake {
    let mistake =
        Mistake::error(found.place, format!("expected {expected}, found {}", describe(found)));
    match found.kind {
        Kind::Char => mistake.help("a literal stands in double quotes"),
        _ => mistake,
    }
}

pub fn missing_semicolon(place: Place, found: &Token<'_>) -> Mistake {
    Mistake::error(place, format!("expected `;`, found {}", describe(found))).label("add `;` here")
}

pub fn modified_function(modifier: Place) -> Mistake {
    Mistake::error(modifier, "a function takes no modifier")
        .help("to call it from outside the grammar, put it in a `rust { … }` block")
        .help("to have its value kept, make it an attribute with parameters and `memo`")
}

pub fn bad_string(token: &Token<'_>) -> Mistake {
    Mistake::error(token.place, "this is not a valid Rust string")
        .help("a regular expression keeps its backslashes in a raw string, such as `r\"\\d+\"`")
}

/// The words that start a declaration, apart from `pub`, `use` and `rust`.
pub const DECLARATIONS: [&str; 37] = [
    "fn",
    "rules",
    "rewrite",
    "start",
    "file",
    "extension",
    "accept",
    "sort",
    "import",
    "token",
    "regex",
    "skip",
    "comment",
    "keywords",
    "offside",
    "contextual",
    "name",
    "expect",
    "never",
    "indent",
    "width",
    "keep",
    "hug",
    "join",
    "bracket",
    "precedence",
    "abstract",
    "override",
    "printer",
    "syn",
    "inh",
    "chain",
    "collect",
    "lazy",
    "early",
    "memo",
    "private",
];

pub fn unknown_declaration(word: &Token<'_>) -> Mistake {
    let mistake =
        Mistake::error(word.place, format!("`{}` does not start a declaration", word.text));
    match word.text {
        "struct" | "enum" | "type" | "const" | "static" | "impl" | "trait" | "mod" => {
            mistake.help("Rust items go in a `rust { … }` block")
        }
        text if text.starts_with(char::is_uppercase) => {
            mistake.help(format!("a production is written `{text} = …;`"))
        }
        text => mistake.suggest(text, DECLARATIONS),
    }
}

pub fn alternative(place: Place) -> Mistake {
    Mistake::error(place, "a production has no alternatives")
        .help("write a production for each, as in `Exp::Add = …;` and `Exp::Sub = …;`")
        .help(r#"only literals can form a choice, as in `op:("+" | "-")`"#)
}

pub fn bad_choice(place: Place) -> Mistake {
    Mistake::error(place, "each alternative of a choice is one literal").help(
        "write `op:(\"+\" | \"-\")`; for any other alternatives, give a sort a production for each",
    )
}

pub fn misplaced_until(place: Place) -> Mistake {
    Mistake::error(place, "`until` follows only the regular expression of a token or a comment")
        .help(r#"write it as in `comment r"--\[(=*)\[" until "]$1]";`"#)
}

pub fn misplaced_nested(place: Place) -> Mistake {
    Mistake::error(place, "only a comment with two plain delimiters can nest")
        .help(r#"write it as in `comment "/*" "*/" nested;`"#)
}

pub fn misplaced_first_line(place: Place) -> Mistake {
    Mistake::error(place, "`first_line` follows only the regular expression of a whole comment")
        .help(r##"write it as in `comment r"#!.*" first_line;`"##)
}

pub fn misplaced_contextual(place: Place) -> Mistake {
    let mistake = Mistake::error(place, "`contextual` is a declaration of its own");
    with_example(mistake, "contextual")
}

/// Shows the form of the declaration with this `keyword`, unless the mistake has its own help.
pub fn with_example(mistake: Mistake, keyword: &str) -> Mistake {
    let rest = match keyword {
        _ if !mistake.footers.is_empty() => return mistake,
        "offside" => r#"Newline, Indent, Dedent except "(" ")", "[" "]""#,
        "contextual" => r#"Text, ">>""#,
        "name" => r#"Exp = "an expression", Id = "a name""#,
        "expect" => r#"";" in Stat::Print else "a statement ends with `;`""#,
        _ => r#"Exp::Var, Stat::Call before "(""#,
    };
    mistake.help(format!("write it as in `{keyword} {rest};`"))
}

pub fn blank_switch(place: Place) -> Mistake {
    Mistake::error(place, "these words would be in nearly every comment")
        .help("write it as in `keep between \"fmt: off\" and \"fmt: on\";`")
}

pub fn offside_names(place: Place) -> Mistake {
    Mistake::error(place, "`offside` declares three tokens")
        .note("they stand for the end of a line, a deeper line, and a level that a line leaves")
        .help("write `offside Newline, Indent, Dedent;`")
}

pub fn not_a_statement(first: &Token<'_>, second: &Token<'_>) -> Mistake {
    let mistake = unexpected(first, "an equation, a contribution or a condition");
    match (first.kind, second.text) {
        (Kind::Word, "=") => mistake.help(format!(
            "write `self.{0} = …;` for an attribute, or `let {0}: TYPE = …;` for a local",
            first.text
        )),
        _ => mistake,
    }
}

pub fn mutable_local(word: &Name) -> Mistake {
    Mistake::error(word.place, "a local is an attribute, so it cannot be `mut`")
        .help("for a Rust variable, put `{ … }` around this and the statements that use it")
}

pub fn untyped_local(name: &Name) -> Mistake {
    Mistake::error(name.place, format!("the local `{}` needs a type", name.text))
        .help(format!("write `let {}: TYPE = …;`", name.text))
}

pub fn contribution_with_owner(owner: Place, attribute: &Name) -> Mistake {
    Mistake::error(owner.to(attribute.place), "a contribution names no node").help(format!(
        "write `{} += …;`, which adds to the nearest node that collects it",
        attribute.text
    ))
}

pub fn misplaced_in_after(place: Place) -> Mistake {
    Mistake::error(place, "an `after` block holds only contributions and conditions")
        .help("move this out of the block; agc works out when each equation runs")
}

pub fn drop_in_after(place: Place) -> Mistake {
    Mistake::error(place, "`drop` cannot stand in an `after` block")
        .help("move it out of the block; it drops what is added before and after any child")
}

pub fn imports_too_deep(place: Place) -> Mistake {
    Mistake::error(place, format!("imports nest more than {MAX_IMPORT_DEPTH} deep here"))
}

pub fn unreadable_import(import: &Text, path: &Path, cause: &str) -> Mistake {
    Mistake::error(import.place, format!("cannot import `{}`: {cause}", import.value)).note(
        format!("an import is relative to the file it stands in, so this is `{}`", path.display()),
    )
}

pub fn unclosed_group(place: Place) -> Mistake {
    Mistake::error(place, "this `<` has no `>`")
        .note("`< … >` is a layout group, which ends within the brackets that it starts in")
}

pub fn unopened_group(place: Place) -> Mistake {
    Mistake::error(place, "this `>` has no `<`").help("for a literal, write `\">\"`")
}

pub fn repeated_hint(operator: &Token<'_>) -> Mistake {
    Mistake::error(operator.place, format!("`{}` cannot follow a layout hint", operator.text))
        .help("`[ … ]` and `< … >` only lay out; use `( … )` for what is optional or repeated")
}

pub fn bad_separator(place: Place) -> Mistake {
    Mistake::error(place, "only a literal, a choice of literals and the hints `~`, `_`, `%` and `/` can separate items")
        .help("for any other separator, let it start a sort, as in `first:Item rest:More*` and `More = Comma Item;`")
}

pub fn unreadable_template(written: &Text, path: &Path, cause: &str) -> Mistake {
    Mistake::error(written.place, format!("cannot read the template `{}`: {cause}", written.value))
        .note(format!("its path is relative to this file, so it is `{}`", path.display()))
}

pub fn in_renaming(mistake: Mistake) -> Mistake {
    mistake.help(r#"a renaming is written `import "table.ag" with Key = Name, Table = Scope;`"#)
}

pub fn misplaced_private(place: Place) -> Mistake {
    Mistake::error(place, "this declaration cannot be private").note(
        "`private` stands before a sort, a token, a `regex`, an attribute, rules, a rewrite or a function",
    )
}

pub fn private_production(place: Place, sort: &Token<'_>) -> Mistake {
    Mistake::error(place, "one production cannot be private")
        .help(format!("to keep the whole sort private, write `private sort {};`", sort.text))
}

pub fn private_and_public(place: Place) -> Mistake {
    Mistake::error(place, "what is `private` cannot be `pub`").help("remove one of the two words")
}
