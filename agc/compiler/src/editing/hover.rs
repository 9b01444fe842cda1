//! What to show about a name: its declaration, its doc comment, and how it is evaluated.

use super::answers::{Hover, Kind, one_line, prose};
use super::resolved::Resolved;
use super::texts::identity;
use super::workspace::Workspace;
use crate::model::index::Thing;
use crate::model::{Child, ChildKind, Count, Grammar, Sort};
use crate::source::Place;
use crate::syntax::draft;
use std::path::Path;

/// How many productions of a sort, or meanings of a word, are shown.
const MOST: usize = 12;

impl Workspace<'_> {
    /// About the word at the cursor.
    pub fn hover(&mut self, path: &Path, offset: usize) -> Option<Hover> {
        let path = &identity(path);
        let project = self.project_of(path);
        let resolved = project.resolved(&mut self.texts);
        let uses = resolved.uses_at(path, offset);
        let (mut sections, mut places) = (Vec::new(), Vec::new());
        for it in &uses {
            for place in resolved.declarations(it) {
                let section = section(resolved, &it.thing, place);
                sections.extend(section.filter(|it| !sections.contains(it)));
                places.push(place);
            }
        }
        sections.truncate(MOST);
        let (code, mut prose): (Vec<_>, Vec<_>) = sections.into_iter().unzip();
        let has_slots =
            matches!(resolved.kind(&uses.first()?.thing), Kind::Attribute | Kind::Local);
        if has_slots && !resolved.is_damaged {
            let lines = project.checked(&mut self.texts).subject().map(|it| it.evaluation(&places));
            let lines = lines.unwrap_or_default().into_iter().map(|it| format!("- {it}"));
            let lines = lines.collect::<Vec<_>>().join("\n");
            prose.extend((!lines.is_empty()).then(|| format!("Evaluated:\n{lines}")));
        }
        prose.retain(|it| !it.is_empty());
        let (range, prose) = (uses[0].word.range(), prose.join("\n\n"));
        (!code.is_empty()).then(|| Hover { range, code: code.join("\n"), prose })
    }
}

fn section(resolved: &Resolved, thing: &Thing, place: Place) -> Option<(String, String)> {
    let (grammar, kind) = (resolved.grammar.as_ref()?, resolved.kind(thing));
    let (mut code, mut docs) = heading(resolved, place, kind)?;
    match thing {
        Thing::Child(production, child) => {
            let child = &grammar.syntax.productions[*production].children[*child];
            (code, docs) = (
                format!("{}: {}", child.name, child_type(resolved, grammar, child)),
                String::new(),
            );
        }
        Thing::Named(_, name) if kind == Kind::Sort => {
            let sort = grammar.syntax.sorts.values().find(|it| it.name == *name)?;
            let is_whole = sort.productions.len() == 1 || code.starts_with("sort ");
            docs = if is_whole { docs } else { String::new() };
            code = if sort.productions.is_empty() {
                code
            } else {
                productions(resolved, grammar, sort)
            };
        }
        _ => {}
    }
    Some((code, docs))
}

fn productions(resolved: &Resolved, grammar: &Grammar, sort: &Sort) -> String {
    let line = |&it| heading(resolved, grammar.syntax.productions[it].place, Kind::Production);
    let mut lines: Vec<_> =
        sort.productions.iter().take(MOST).filter_map(line).map(|it| it.0).collect();
    let more = sort.productions.len().saturating_sub(MOST);
    lines.extend((more > 0).then(|| format!("// and {more} more")));
    lines.join("\n")
}

/// The declaration whose name is at `place`, without its body, and its doc comment.
fn heading(resolved: &Resolved, place: Place, kind: Kind) -> Option<(String, String)> {
    let text = &resolved.sources().files[place.file].text;
    let tokens = draft::tokens(place.file, text);
    let name = tokens.partition_point(|it| it.place.start < place.start);
    let first = if matches!(kind, Kind::Local | Kind::Item) {
        let is_end = |it: &draft::Token<'_>| matches!(it.text, ";" | "{" | "}");
        tokens[..name].iter().rposition(is_end).map_or(0, |it| it + 1)
    } else {
        let extent = resolved.all().extent(place)?;
        tokens.partition_point(|it| it.place.start < extent.start)
    };
    let ends: &[&str] = match kind {
        Kind::Attribute => &[";"],
        Kind::Local => &[";", "="],
        _ => &[";", "{", "=>"],
    };
    let mut last = name;
    while tokens
        .get(last + 1)
        .is_some_and(|it| !ends.contains(&it.text) && !matches!(it.text, "" | "}"))
    {
        last = tokens[last + 1].last;
    }
    let code =
        one_line(resolved.sources().text(tokens.get(first)?.place.to(tokens.get(last)?.place)));
    Some((code, prose(&tokens[first].docs)))
}

/// What an equation gets for the name of a child.
pub fn child_type(resolved: &Resolved, grammar: &Grammar, child: &Child) -> String {
    let one = match child.kind {
        ChildKind::Node(sort) => format!("{}Id", grammar.syntax.sorts[sort].name),
        ChildKind::Flag(_) => return "bool".to_owned(),
        ChildKind::Token(class) => {
            match grammar.syntax.classes[class].ty.as_ref().map(|it| it.spelling) {
                Some(crate::model::Spelling::Written(place)) => {
                    one_line(resolved.sources().text(place))
                }
                _ => "&'t str".to_owned(),
            }
        }
    };
    match child.count {
        Count::One => one,
        Count::Optional => format!("Option<{one}>"),
        Count::Many => format!("[{one}]"),
    }
}
