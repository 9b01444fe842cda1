//! The wording of mistakes in quotations.

use super::term::Hole;
use crate::mistake::Mistake;
use crate::mistake::visible;
use crate::model::{ChildKind, Count, Quote, SortId, Syntax, TokenClass, Variable};
use crate::source::Place;

fn noun(quote: &Quote) -> &'static str {
    if quote.is_pattern { "pattern" } else { "quotation" }
}

fn describe(syntax: &Syntax, kind: ChildKind, count: Count) -> String {
    let name = match kind {
        ChildKind::Node(sort) => &syntax.sorts[sort].name,
        ChildKind::Token(class) => &syntax.classes[class].name,
        ChildKind::Flag(_) => return "a `bool`".to_owned(),
    };
    match count {
        Count::One => format!("one `{name}`"),
        Count::Optional => format!("an optional `{name}`"),
        Count::Many => format!("a list of `{name}`"),
    }
}

pub fn too_long(place: Place, limit: usize) -> Mistake {
    Mistake::error(place, format!("this quotation has more than {limit} tokens"))
        .help("build its parts one by one, and name them with metavariables")
}

pub fn unclosed(place: Place, is_token: bool, close: &str) -> Mistake {
    let noun = if is_token { "token" } else { "comment" };
    let mistake =
        Mistake::error(place, format!("this {noun} is never closed with `{}`", visible(close)));
    if is_token {
        mistake.note("a metavariable cannot stand inside a token; write `$$` for a `$`")
    } else {
        mistake
    }
}

pub fn bad_line(place: Place, message: &str) -> Mistake {
    Mistake::error(place, message).note("in a quotation, depth counts from its first line")
}

pub fn variable_in_comment(variable: &Variable, comment: Place) -> Mistake {
    Mistake::error(variable.place, "a metavariable cannot stand in a comment")
        .also(comment, "the comment starts here")
        .help("end the comment before it, or write `$$` for a `$`")
}

pub fn no_token(place: Place, first: char) -> Mistake {
    Mistake::error(
        place,
        format!("no token of the language starts with `{}`", first.escape_debug()),
    )
}

pub fn bad_token(place: Place, text: &str, class: &TokenClass, cause: &str) -> Mistake {
    Mistake::error(place, format!("`{text}` is not a valid {}: {cause}", class.name))
}

pub fn ambiguous(quote: &Quote) -> Mistake {
    Mistake::error(quote.place, format!("this {} can be read in more than one way", noun(quote)))
        .help("add brackets, or say what a metavariable stands for, as in `$x:Sort`")
}

/// `other` is a sort that it does have.
pub fn not_of_sort(syntax: &Syntax, quote: &Quote, other: Option<SortId>) -> Mistake {
    let mistake = Mistake::error(
        quote.place,
        format!("this {} is no `{}`", noun(quote), syntax.sorts[quote.sort].name),
    );
    match other {
        Some(other) => mistake.label(format!("it has the sort `{}`", syntax.sorts[other].name)),
        None => mistake.label("it does not parse as any sort"),
    }
}

pub fn misfit(syntax: &Syntax, wanted: &Hole, (kind, count): (ChildKind, Count)) -> Mistake {
    Mistake::error(
        wanted.place,
        format!("`${}` is {}, which cannot stand here", wanted.name, describe(syntax, kind, count)),
    )
    .label(format!("expected {}", describe(syntax, wanted.kind, wanted.count)))
}

pub fn two_kinds(syntax: &Syntax, first: &Hole, second: &Hole) -> Mistake {
    Mistake::error(second.place, format!("`${}` stands for two different things", second.name))
        .label(format!("{} here", describe(syntax, second.kind, second.count)))
        .also(first.place, format!("{} here", describe(syntax, first.kind, first.count)))
        .help(format!("rename one, or say what both stand for, as in `${}:Sort`", second.name))
}

/// It leads through the `others` back to `production`.
pub fn endless_forward(production: &str, others: &[String], place: Place) -> Mistake {
    let through: String = others.iter().map(|it| format!("`{it}`, which forwards to ")).collect();
    Mistake::error(place, format!("`{production}` forwards without end"))
        .label(format!("this is {through}`{production}` again"))
        .help("on some branch, forward to a production that has equations of its own")
}
