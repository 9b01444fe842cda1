//! What a request needs of a grammar, and the refusal of one that cannot be served.

use super::grammar::{Grammar, Output};
use super::input::Input;
use super::request::{Action, Request};
use super::settings::Setting;
use crate::render::Report;

pub(super) fn evaluates(grammar: &Grammar, request: &Request) -> bool {
    match request.action {
        Action::Results
        | Action::Get(_)
        | Action::Print(_)
        | Action::Explore(_)
        | Action::Test { .. } => true,
        Action::Check => grammar.has_conditions,
        Action::Term | Action::JsonTree | Action::Format | Action::Reformat { .. } => false,
    }
}

/// Whether a tree that is damaged, or lacks a file, is looked at.
pub(super) fn checks_damaged(grammar: &Grammar, request: &Request) -> bool {
    let is_checked =
        grammar.has_conditions && evaluates(grammar, request) && request.rewrites.is_empty();
    matches!(request.action, Action::Explore(_)) || request.keeps_going && is_checked
}

/// Whether each input is a program of its own. Formatting needs no other file.
pub(super) fn is_apart(grammar: &Grammar, request: &Request) -> bool {
    match request.action {
        Action::Explore(_) => false,
        Action::Reformat { .. } | Action::Test { .. } => true,
        Action::Format if request.rewrites.is_empty() => request.is_plural,
        _ => request.is_plural && !grammar.has_files,
    }
}

/// Refuses several programs where there is room for one.
pub(super) fn check_count(grammar: &Grammar, request: &Request) -> Result<(), Report<'static>> {
    let count = request.inputs.len();
    if count == 1 || grammar.has_files || is_apart(grammar, request) {
        return Ok(());
    }
    Err(Report::error(format!("a page shows one program, and these paths give {count}"))
        .note("the grammar has no `file` statement, so each file is a program of its own")
        .help("name one of the files"))
}

pub(super) fn wants(request: &Request, result: &Output) -> bool {
    match &request.action {
        Action::Get(name) => name == result.name,
        Action::Results | Action::Explore(_) | Action::Test { .. } => {
            result.parameters.iter().all(|it| value_of(request, it).is_some())
        }
        _ => false,
    }
}

/// The last `--set` of a name counts. Without one, an `Option` has the empty text, which is `None`.
pub(super) fn value_of<'a>(request: &'a Request, setting: &Setting) -> Option<&'a Input> {
    static EMPTY: Input = Input::Text(String::new());
    let given = request.settings.iter().rfind(|(name, _)| name == setting.name);
    let optional = setting.ty.split('<').next().is_some_and(|name| name.trim() == "Option");
    given.map(|(_, value)| value).or(optional.then_some(&EMPTY))
}

/// Refuses a `--get`, `--print`, `--rewrite` or `--set` of something that the grammar lacks.
pub(super) fn check_names(grammar: &Grammar, request: &Request) -> Result<(), Report<'static>> {
    if let Action::Get(name) = &request.action {
        let results = grammar.results.iter().map(|result| result.name);
        check_name(name, "result", results.collect())?;
    }
    if let Action::Print(name) = &request.action {
        check_name(name, "template printer", grammar.printers.to_vec()).map_err(|report| {
            report.help("for the default printer, write `--print` last, or before another option")
        })?;
    }
    for name in &request.rewrites {
        check_name(name, "rewrite", grammar.rewrites.iter().map(|it| it.name).collect())?;
    }
    let parameters = grammar.results.iter().chain(grammar.rewrites).flat_map(|it| it.parameters);
    let settings: Vec<_> = grammar.inputs.iter().chain(parameters).map(|it| it.name).collect();
    let mut names = request.settings.iter().map(|(name, _)| name);
    names.try_for_each(|name| check_name(name, "input or parameter", settings.clone()))
}

fn check_name(name: &str, kind: &str, mut known: Vec<&str>) -> Result<(), Report<'static>> {
    if known.contains(&name) {
        return Ok(());
    }
    known.sort_unstable();
    known.dedup();
    let report = Report::error(format!("the grammar has no {kind} `{name}`"));
    Err(match known.as_slice() {
        [] => report.note("it declares none"),
        _ => report.help(format!("it has `{}`", known.join("`, `"))),
    })
}

/// Refuses a run that lacks a value which it needs.
pub(super) fn check_set(grammar: &Grammar, request: &Request) -> Result<(), Report<'static>> {
    let is_attributed = evaluates(grammar, request) || !request.rewrites.is_empty();
    let inputs = if is_attributed { grammar.inputs } else { &[] };
    let rewrites =
        grammar.rewrites.iter().filter(|it| request.rewrites.iter().any(|name| name == it.name));
    let results = grammar.results.iter().filter(|result| wants(request, result));
    let needed = inputs.iter().chain(rewrites.chain(results).flat_map(|it| it.parameters));
    let missing: Vec<_> = needed.filter(|it| value_of(request, it).is_none()).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let names: Vec<_> = missing.iter().map(|setting| setting.name).collect();
    let report = Report::error(format!("this run needs a value for `{}`", names.join("`, `")));
    Err(missing.iter().fold(report, |report, Setting { name, ty }| {
        report.help(format!("add `--set {name}=VALUE`, with a value of the type `{ty}`"))
    }))
}
