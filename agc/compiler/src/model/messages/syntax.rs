//! Mistakes in sorts and productions.

use super::common::listed;
use crate::mistake::Mistake;
use crate::model::ids::{ProductionId, SortId};
use crate::model::syntax::{Sort, Syntax};
use crate::model::tokens::TokenClass;
use crate::renaming::Space;
use crate::source::Place;
use crate::syntax::{Bracket, Head, Name};

pub fn no_productions(place: Place) -> Mistake {
    Mistake::error(place, "this grammar has no productions")
        .help("a production looks like `Greeting = \"hello\" name:Id;`")
}

pub fn unknown_sort<'a>(
    name: &Name,
    is_token: bool,
    known: impl Iterator<Item = &'a String>,
) -> Mistake {
    if is_token {
        return Mistake::error(name.place, format!("`{}` is a token, not a sort", name.text))
            .note("a token has a value, but no productions and no attributes");
    }
    Mistake::error(name.place, format!("there is no sort `{}`", name.text))
        .of_unknown(Space::Symbol, &name.text)
        .suggest(&name.text, known.map(String::as_str))
}

pub fn unknown_symbol<'a>(name: &Name, known: impl Iterator<Item = &'a String>) -> Mistake {
    let mistake = Mistake::error(name.place, format!("there is no sort or token `{}`", name.text))
        .of_unknown(Space::Symbol, &name.text)
        .suggest(&name.text, known.map(String::as_str));
    if ["newline", "indent", "dedent"].contains(&&*name.text.to_lowercase()) {
        return mistake.help("for blocks by indentation, write `offside Newline, Indent, Dedent;`");
    }
    mistake
}

pub fn unknown_production(syntax: &Syntax, sort: SortId, head: &Head) -> Mistake {
    let Sort { name: sort, productions, .. } = &syntax.sorts[sort];
    let known = productions.iter().filter_map(|&it| syntax.productions[it].name.as_deref());
    match &head.name {
        None => Mistake::error(head.place, format!("`{sort}` has several productions"))
            .help(format!("name one of {}, or give defaults with `{sort}::_`", listed(known))),
        Some(name) => {
            Mistake::error(name.place, format!("`{sort}` has no production `{}`", name.text))
                .suggest(&name.text, known)
        }
    }
}

pub fn unnamed_production(head: &Head, first: Place) -> Mistake {
    let sort = &head.sort.text;
    Mistake::error(head.place, format!("`{sort}` has several productions, so each needs a name"))
        .also(first, "its first production")
        .of_clash()
        .help(format!("write `{sort}::Name = …`"))
}

pub fn empty_literal(place: Place) -> Mistake {
    Mistake::error(place, "this text cannot be empty")
}

pub fn empty_group(place: Place) -> Mistake {
    Mistake::error(place, "this group is empty")
}

pub fn two_precedences(name: &Name, first: Place) -> Mistake {
    Mistake::error(name.place, format!("`{}` is given a precedence twice", name.text))
        .also(first, "first here")
}

pub fn two_starts(second: &Name, first: &Name) -> Mistake {
    Mistake::error(
        second.place,
        format!("both `{}` and `{}` are declared as the start sort", first.text, second.text),
    )
    .also(first.place, "the other declaration")
    .note("a grammar has one start sort; that of the first file replaces those of its imports")
    .help(format!("to parse both, write `start {}, {};`", first.text, second.text))
}

pub fn derives_nothing(sort: &Sort) -> Mistake {
    Mistake::error(
        sort.place,
        format!("`{}` derives nothing: no finite tree has this sort", sort.name),
    )
    .help("give it a production that does not lead back to it")
}

/// `user` is the production that needs it, unless it is the start sort.
pub fn empty_sort(syntax: &Syntax, sort: SortId, user: Option<ProductionId>) -> Mistake {
    let Sort { name, place, .. } = &syntax.sorts[sort];
    let Some(user) = user else {
        return Mistake::error(*place, format!("the start sort `{name}` has no production"));
    };
    let message = format!(
        "`{}` needs the sort `{name}`, which has no production",
        syntax.production_name(user)
    );
    Mistake::error(syntax.productions[user].place, message)
        .also(*place, "declared here")
        .help("give it one, or use it only in an option or in a list that may be empty")
}

pub fn unused_sort(sort: &Sort, start: &Sort) -> Mistake {
    Mistake::warning(sort.place, format!("the sort `{}` is never used", sort.name))
        .note(format!("it cannot be reached from the start sort, `{}`", start.name))
}

pub fn unused_token(class: &TokenClass) -> Mistake {
    Mistake::warning(class.place, format!("the token `{}` is never used", class.name))
}

pub fn bad_bracket(bracket: &Bracket) -> Mistake {
    let sort = &bracket.sort.text;
    Mistake::error(bracket.place, format!("a bracket is one `{sort}` between literals"))
        .help(format!("write `bracket {sort} = \"(\" {sort} \")\";`"))
}

pub fn unnamed_choice(place: Place, choice: &TokenClass) -> Mistake {
    Mistake::error(place, "a choice needs a name, so that the tree can tell which literal was read")
        .help(format!("write `op:{}` with a name of your own", choice.name))
}

pub fn chosen_twice(place: Place) -> Mistake {
    Mistake::error(place, "the choice has this literal twice")
}

pub fn start_without_text(entry: &Name, sort: &Sort) -> Mistake {
    Mistake::error(entry.place, format!("the parser cannot start at `{}`", entry.text))
        .also(sort.place, format!("`{}` has no production that an input can hold", sort.name))
}

pub fn named_group(name: &Name) -> Mistake {
    Mistake::error(
        name.place,
        format!("`{}` names a group that does not hold exactly one child", name.text),
    )
    .help("name the children inside the group instead")
}

pub fn bad_list(place: Place) -> Mistake {
    Mistake::error(place, "a list repeats exactly one sort or token")
        .help("literals may stand around it, as in `stats:(Stat \";\")*`; for more, make a sort of the group")
}

pub fn unnamed_list(place: Place, symbol: &Name) -> Mistake {
    Mistake::error(place, "a list needs a name")
        .help(format!("write `items:{}` with a name of your choice", symbol.text))
}

pub fn child_twice(name: &Name, first: Place) -> Mistake {
    Mistake::error(name.place, format!("two children are called `{}`", name.text))
        .also(first, "the other one")
        .help("give each a name of its own, as in `left:Exp \"+\" right:Exp`")
}

pub fn two_settings(keyword: &str, place: Place, first: Place) -> Mistake {
    Mistake::error(place, format!("the grammar has another `{keyword}`"))
        .also(first, "the other is here")
}

pub fn joined_twice(production: &str, place: Place, first: Place) -> Mistake {
    Mistake::error(place, format!("`{production}` is in two `join`s"))
        .also(first, "the other is here")
        .help("name all the productions of one kind of chain in one `join`")
}
