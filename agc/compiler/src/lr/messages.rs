//! The wording of mistakes in tokens and text forms.

use super::bnf::{Bnf, Symbol};
use super::conflict::{Conflict, Kind};
use super::lexeme::{Lexeme, LexemeKind};
use super::names::symbol_name;
use super::patterns::Flaw;
use crate::mistake::{Mistake, Remedy, visible};
use crate::model::{
    ChildId, Closer, Expectation, Line, LiteralId, Offside, ProductionId, SortId, Syntax,
};
use crate::source::Place;

pub fn never_expected(expectation: &Expectation) -> Mistake {
    let place = if expectation.within.is_empty() { "any production" } else { "these productions" };
    Mistake::warning(expectation.place, "this message is never shown")
        .note(format!("this does not come after another symbol in {place}"))
        .help("if it starts a child there, name the sort of that child")
}

pub fn flawed_pattern(place: Place, flaw: Flaw) -> Mistake {
    match flaw {
        Flaw::Invalid { reason, piece } => crate::model::invalid_regex(place, reason, &piece),
        Flaw::Lazy { quantifier } => {
            Mistake::error(place, format!("a token cannot use the lazy quantifier `{quantifier}`"))
                .note("the lexer always takes the longest match")
                .help(r#"exclude what ends the token, as in `"[^"]*"`, or for a block comment write `comment "/*" "*/";`"#)
        }
        Flaw::LazyByFlag => Mistake::error(place, "a token cannot use the flag `U`, which makes quantifiers lazy")
            .note("the lexer always takes the longest match")
            .help(r#"remove it, and exclude what ends the token, as in `"[^"]*"`"#),
        Flaw::MatchesEmpty => Mistake::error(place, "this regular expression matches the empty text")
            .help("make it take at least one character, as `+` does where `*` does not"),
        Flaw::LooksBehind => Mistake::error(place, "a token cannot depend on the text before it")
            .help(r"remove the `^`, `\A` or leading `\b`; a match always starts where the last token ended"),
        Flaw::UnicodeBoundary => Mistake::error(place, "a token cannot test for a Unicode word boundary")
            .help(r"remove it, since the longest token wins anyway, or write `(?-u:\b)` for ASCII words"),
    }
}

pub fn matches_nothing(lexeme: &Lexeme) -> Mistake {
    let mistake = Mistake::error(lexeme.place, "no input matches this");
    if lexeme.text.contains(r"\r") || lexeme.text.contains('\r') {
        return mistake.help(r"write `\n` for a line end; the lexer reads `\r\n` as `\n`");
    }
    mistake
}

pub fn no_such_group(opener: &Lexeme, closer: &Closer, number: usize, groups: usize) -> Mistake {
    let has = match groups {
        0 => "it has no group".to_owned(),
        1 => "it has one group".to_owned(),
        _ => format!("it has {groups} groups"),
    };
    Mistake::error(closer.place, format!("the opener has no group for `${number}`"))
        .also(opener.place, has)
        .help("put what the closer repeats in `(…)`, outside any `regex` part, or write `$$` for a `$`")
}

pub fn misplaced_line(offside: &Offside, line: Line, place: Place) -> Mistake {
    let [end, indent, dedent] = &offside.names;
    let (note, help) = match line {
        Line::End => (
            format!(
                "a line gives `{end}` only after a token with text, so never after another `{end}`, `{indent}` or `{dedent}`"
            ),
            format!(
                "remove it, and let each production that ends a line of its own end in `{end}`"
            ),
        ),
        Line::Indent => {
            (format!("`{indent}` comes only after `{end}`"), format!("write `{end} {indent}`"))
        }
        Line::Dedent => (
            format!("`{dedent}` comes only after `{end}` or another `{dedent}`"),
            format!(
                "let what stands before it end in `{end}`; a list with that as its separator needs `trailing`"
            ),
        ),
    };
    let name = &offside.names[line as usize];
    Mistake::error(place, format!("no input has `{name}` where this has it")).note(note).help(help)
}

/// `symbol` is a token of the offside rule, or has one in each of its texts.
pub fn line_in_brackets(
    syntax: &Syntax,
    bnf: &Bnf,
    place: Place,
    symbol: Symbol,
    opener: LiteralId,
) -> Mistake {
    let (name, opener) = (symbol_name(syntax, bnf, symbol), syntax.written(opener));
    let needs =
        if let Symbol::Terminal(_) = symbol { "" } else { ", and each text of this has one" };
    Mistake::error(place, format!("no input has {name} after an open {opener}"))
        .note(format!("lines give no token inside the brackets after `except`{needs}"))
        .help(format!("take it out of the brackets, or {opener} out of that list"))
}

pub fn line_end_class(class: &Lexeme, offside: &Offside) -> Mistake {
    Mistake::error(class.place, "with `offside`, a token cannot start with a line end")
        .help(format!("write `{}` in its place, or declare it `contextual`", offside.names[0]))
}

/// `symbol` can end with a token of the offside rule, and the end of a line follows it.
pub fn line_ended_twice(syntax: &Syntax, bnf: &Bnf, place: Place, symbol: Symbol) -> Mistake {
    let [end, dedent] = [Line::End, Line::Dedent].map(|it| syntax.written(it.literal()));
    let name = symbol_name(syntax, bnf, symbol);
    Mistake::warning(place, format!("{name} can end its own line, and then no `{end}` follows it"))
        .note(format!("no input has `{end}` after `{end}` or `{dedent}`, so a block cannot stand there"))
        .help(format!("let each production that ends a line end in `{end}` itself, and write none after it where it is used"))
}

pub fn stranded_line(offside: &Offside, line: Line, place: Place) -> Mistake {
    let (name, end) = (&offside.names[line as usize], &offside.names[0]);
    Mistake::error(place, format!("no input has what the grammar wants after this `{name}`"))
        .note(format!("a line gives `{end}` only after a token with text, and a block has at least one line"))
        .help(format!("let each production that ends a line end in `{end}` itself, and write none after it where it is used"))
}

pub fn never_wins(syntax: &Syntax, loser: &Lexeme, text: &str, winner: &Lexeme) -> Mistake {
    let name = |lexeme: &Lexeme| match lexeme.kind {
        LexemeKind::Class(class) => format!("`{}`", syntax.classes[class].name),
        LexemeKind::Literal => format!("{:?}", lexeme.text),
        _ => "this comment".to_owned(),
    };
    let noun = if loser.is_layout() { "" } else { "the token " };
    let mistake = Mistake::error(loser.place, format!("{noun}{} can never win", name(loser)))
        .label("another token takes every text that this matches")
        .also(winner.place, format!("{} takes `{}`", name(winner), visible(text)))
        .note(match loser.kind {
            LexemeKind::Literal => {
                "`keywords ignore_case` makes them one keyword, so spell them alike"
            }
            _ if loser.is_layout() => {
                "on a tie plain text beats an opener, and an earlier opener a later one"
            }
            _ => "on a tie a literal beats a class, and an earlier class beats a later one",
        });
    match winner.kind {
        LexemeKind::Class(_) => {
            mistake.help(format!("declare {} before {}", name(loser), name(winner)))
        }
        _ => mistake,
    }
}

pub fn opening_taken(comment: &Lexeme, other: &Lexeme) -> Mistake {
    let role =
        if other.kind == LexemeKind::Literal { "is a token" } else { "opens another comment" };
    Mistake::error(comment.place, format!("`{}` cannot open this comment", visible(&comment.text)))
        .also(other.place, format!("it {role} here"))
}

pub fn opening_swallowed(block: &Lexeme, line: &Lexeme) -> Mistake {
    let open = visible(&block.text);
    Mistake::warning(block.place, format!("after white space, `{open}` does not open this comment"))
        .also(line.place, format!("this takes the white space, and `{open}` with it"))
        .help(
            "let a `skip` of its own take the white space, and start the other comment at its mark",
        )
}

pub fn lexer_too_large(syntax: &Syntax, culprit: Option<Place>) -> Mistake {
    let (place, what) = match culprit {
        Some(place) => (place, "this regular expression needs"),
        None => (syntax.sorts[syntax.start].place, "the tokens of this grammar need"),
    };
    Mistake::error(place, format!("{what} too large a lexer")).help(
        "replace counted repetitions such as `{100}` by `+`, and check the length in an equation",
    )
}

pub fn no_text_form(
    syntax: &Syntax,
    parent: ProductionId,
    child: ChildId,
    sort: SortId,
) -> Mistake {
    let (sort, name) = (&syntax.sorts[sort], syntax.production_name(parent));
    let message = format!("`{name}` needs a `{}`, which has no text form", sort.name);
    Mistake::error(syntax.productions[parent].children[child].place, message)
        .also(sort.place, format!("every production of `{}` is abstract", sort.name))
        .help(format!(
            "give `{}` a production that is not abstract, or make `{name}` abstract",
            sort.name
        ))
}

pub fn endless_text(syntax: &Syntax, sort: SortId) -> Mistake {
    let sort = &syntax.sorts[sort];
    Mistake::error(sort.place, format!("no text is a complete `{}`", sort.name))
        .note("only abstract productions end its recursion")
        .help("give one of them a text form")
}

pub fn derives_itself(syntax: &Syntax, production: ProductionId, cycle: &[Place]) -> Mistake {
    let own = &syntax.productions[production];
    let sort = &syntax.sorts[own.sort].name;
    let message = format!(
        "the grammar is ambiguous: `{sort}` can consist of another `{sort}` and nothing else"
    );
    let mistake =
        Mistake::error(own.place, message).label("this can wrap a node without adding a token");
    let others = cycle.iter().filter(|&&place| place != own.place);
    others
        .fold(mistake, |mistake, &place| mistake.also(place, "and so can this"))
        .help("require a token or a second child in it, or make it abstract")
}

pub fn empty_elements(syntax: &Syntax, bnf: &Bnf, element: Symbol, place: Place) -> Mistake {
    let name = symbol_name(syntax, bnf, element);
    Mistake::error(
        place,
        format!("the grammar is ambiguous: the elements of a list of {name} can be empty"),
    )
    .label("any number of them fits between two tokens")
    .help(format!("give the list a separator, or make {name} take at least one token"))
}

pub fn too_large(syntax: &Syntax, limit: usize) -> Mistake {
    let message =
        format!("the parser for this grammar needs more than {limit} states, rules or tokens");
    Mistake::error(syntax.sorts[syntax.start].place, message)
        .help("move long runs of options into sorts of their own, and resolve any ambiguity")
}

pub fn conflict(syntax: &Syntax, conflict: &Conflict) -> Mistake {
    let Conflict { kind, sides: [first, second], token, written, prefix, unranked, rivals } =
        conflict;
    let token = token.as_ref().map_or("the end of the input".to_owned(), |it| format!("`{it}`"));
    let (one, other) = (&first.name, &second.name);
    let is_ambiguous = first.text == second.text;
    let (ends, goes_on) = (
        if conflict.token.is_some() {
            format!("{one} can end before {token}")
        } else {
            format!("{one} can end the input")
        },
        format!("{other} can go on with {token}"),
    );
    let message = match kind {
        Kind::Operators(sort) => {
            format!("operators of `{}` have no precedence", syntax.sorts[*sort].name)
        }
        Kind::Dangling => format!("{token} can belong to an inner or an outer {one}"),
        Kind::Mixed => format!("precedence cannot tell the uses of {token} apart"),
        _ if is_ambiguous => "the grammar is ambiguous".to_owned(),
        _ => "one token of lookahead is not enough here".to_owned(),
    };
    let second_label =
        if *kind == Kind::TwoEnds { format!("{other} can end there too") } else { goes_on };
    let mistake = Mistake::error(first.place, message);
    let mistake = match (first.place == second.place, one == other) {
        (true, true) if *kind == Kind::TwoEnds => {
            mistake.label(format!("the same text fits {one} in two ways"))
        }
        (true, true) => mistake.label(format!("{ends}, or go on with it")),
        (true, false) => mistake.label(format!("{ends}, and {second_label}")),
        (false, _) => mistake.label(ends).also(second.place, second_label),
    };
    let mistake = rivals.iter().fold(mistake, |mistake, &rival| {
        let text =
            format!("so can `{}`, whose level gives another answer", syntax.production_name(rival));
        mistake.also(syntax.productions[rival].place, text)
    });
    let mistake = mistake.note(if is_ambiguous {
        let input = if first.text.is_empty() { "the empty input".to_owned() } else { format!("the input `{}`", first.text) };
        format!("{input} has two readings:\n{}\n{}", first.tree, second.tree)
    } else {
        let place = if prefix.is_empty() { "at the start".to_owned() } else { format!("after `{prefix}`") };
        format!(
            "{place}, with {token} next, the parser must choose between two readings:\n{} in `{}`\n{} in `{}`",
            first.tree, first.text, second.tree, second.text
        )
    });
    let short_name = |&id: &ProductionId| {
        let production = &syntax.productions[id];
        production.name.as_deref().unwrap_or(&syntax.sorts[production.sort].name)
    };
    let line = |id: &ProductionId| {
        let production = &syntax.productions[*id];
        let first = production.elements.iter().flatten().find(|it| !it.is_hint());
        let is_prefix = first.is_some_and(|it| syntax.is_literal(production, it));
        format!("{} {};", if is_prefix { "right" } else { "left" }, short_name(id))
    };
    let mistake = mistake.help(match kind {
        Kind::Operators(sort) => {
            let (name, siblings) = (&syntax.sorts[*sort].name, &syntax.sorts[*sort].productions);
            let lines: Vec<_> = unranked.iter().map(line).collect();
            if siblings.iter().any(|&it| syntax.productions[it].precedence.is_some()) {
                format!("add `{}` to `precedence {name}`, whose lines go from tightest to loosest", lines.join(" "))
            } else {
                format!("write `precedence {name} {{ {} }}`, and order its lines from tightest to loosest", lines.join(" "))
            }
        }
        Kind::Dangling => {
            let production = first.production.expect("a dangling tail has a production");
            let sort = &syntax.sorts[syntax.productions[production].sort].name;
            format!("to give it to the inner one, write `precedence {sort} {{ right {}; }}`", short_name(&production))
        }
        Kind::Mixed => format!("rank the productions that go on with {token} on the same side of {one}"),
        _ if is_ambiguous => "add a token that tells the readings apart, or remove one of them".to_owned(),
        Kind::TwoEnds => "use one sort for both, and tell them apart in equations; or add a token before them".to_owned(),
        _ => format!("write the parts of {one} directly where it is used, so that the choice comes later; or add a token that tells the readings apart"),
    });
    let rank = |ids: &[ProductionId], lines| Remedy::Precedence {
        sort: syntax.sorts[syntax.productions[ids[0]].sort].name.clone(),
        lines,
        productions: ids.iter().map(|&it| syntax.productions[it].place).collect(),
    };
    let mistake = match (kind, first.production) {
        (Kind::Operators(_), _) if !unranked.is_empty() => {
            mistake.remedy(rank(unranked, unranked.iter().map(line).collect()))
        }
        (Kind::Dangling, Some(id)) => {
            mistake.remedy(rank(&[id], vec![format!("right {};", short_name(&id))]))
        }
        _ => mistake,
    };
    let is_open =
        matches!(kind, Kind::TwoEnds | Kind::EndOrContinue) && first.place != second.place;
    match first.production.zip(written.as_ref()).filter(|_| is_open) {
        Some((ended, token)) => mistake.help(format!(
            "if the first reading is never wanted, write `never {} before {token};`",
            syntax.production_name(ended)
        )),
        None => mistake,
    }
}
