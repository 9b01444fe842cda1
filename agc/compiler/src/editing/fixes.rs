//! Writes what a mistake proposes: the left side of a missing equation, or lines of a precedence.

use super::answers::{Edit, Fix, Location};
use crate::ids::Id;
use crate::mistake::{Mistake, Remedy};
use crate::pipeline::Compilation;
use crate::renaming::Space;
use crate::source::{FileId, Place};
use crate::syntax::{Head, draft};

pub fn fix(grammar: &Compilation, mistake: &Mistake) -> Option<Fix> {
    let (title, (place, text)) = match mistake.remedy.as_deref()? {
        Remedy::Equation { owner, attribute, parameters } => {
            let head = mistake.labels.iter().find_map(|label| {
                grammar
                    .declarations
                    .productions
                    .iter()
                    .map(|it| &it.head)
                    .find(|it| it.place == label.place)
            })?;
            let file = home(grammar, &[mistake.labels.get(1)?.place, head.place]);
            let left = format!(
                "{owner}.{}{parameters}",
                grammar.sources.written(file, Space::Member, attribute)
            );
            let (name, insertion) = equation(grammar, file, head, &format!("{left} = todo!();"))?;
            (format!("Add an equation for `{left}` to `{name}`"), insertion)
        }
        Remedy::Precedence { sort, lines, productions } => {
            let insertion =
                precedence(grammar, home(grammar, productions), sort, lines, productions)?;
            (format!("Add `{}` to the precedence of `{sort}`", lines.join(" ")), insertion)
        }
    };
    Some(Fix { title, edit: Edit { location: Location::of(place, &grammar.sources), text } })
}

/// The first file of these places that knows the others, or else the root.
fn home(grammar: &Compilation, places: &[Place]) -> FileId {
    let knows_all = |&file: &FileId| {
        let imported = grammar.declarations.imported(file);
        places.iter().all(|it| it.file == file || imported.contains(&it.file))
    };
    // What is written in a file under a renaming would count for its other instances too.
    let is_plain = |&file: &FileId| grammar.sources.files[file].renamed_at.is_none();
    let is_own = places.iter().all(|it| it.file == places[0].file);
    let files = places.iter().map(|it| it.file).filter(|it| is_own || is_plain(it));
    files.into_iter().find(knows_all).unwrap_or(FileId::new(0))
}

/// Text for a place.
type Insertion = (Place, String);

/// Into a block for the production alone, or else into a new one. Also gives the production's name there.
fn equation(
    grammar: &Compilation,
    file: FileId,
    head: &Head,
    equation: &str,
) -> Option<(String, Insertion)> {
    let name = |it: &Head| it.name.as_ref().map(|it| it.text.clone());
    let sort = grammar.sources.written(file, Space::Symbol, &head.sort.text);
    let written = name(head).map_or(sort.to_owned(), |it| format!("{sort}::{it}"));
    let is_own = |it: &Head| {
        it.place.file == file && it.sort.text == head.sort.text && name(it) == name(head)
    };
    let block = grammar
        .declarations
        .blocks
        .iter()
        .find(|it| matches!(&it.heads[..], [only] if is_own(only)));
    let insertion = match block {
        Some(block) => into_braces(
            grammar,
            grammar.declarations.extent(block.heads[0].place)?,
            &[equation.to_owned()],
        )?,
        None if head.place.file == file => {
            let whole = grammar.declarations.extent(head.place)?;
            (Place { start: whole.end - 1, ..whole }, format!(" {{ {equation} }}"))
        }
        None => at_end(grammar, file, &format!("{written} {{ {equation} }}")),
    };
    Some((written, insertion))
}

/// At the end of the sort's last `precedence` in the file, or else in a new one.
fn precedence(
    grammar: &Compilation,
    file: FileId,
    sort: &str,
    lines: &[String],
    productions: &[Place],
) -> Option<Insertion> {
    let mut own = grammar
        .declarations
        .precedences
        .iter()
        .filter(|it| it.sort.place.file == file && it.sort.text == sort);
    if let Some(last) = own.next_back() {
        return into_braces(grammar, grammar.declarations.extent(last.sort.place)?, lines);
    }
    let sort = grammar.sources.written(file, Space::Symbol, sort);
    let text = format!("precedence {sort} {{ {} }}", lines.join(" "));
    let last = productions
        .iter()
        .filter(|it| it.file == file)
        .max()
        .and_then(|&it| grammar.declarations.extent(it));
    let rest =
        last.map(|it| grammar.sources.files[file].text[it.end as usize..].split('\n').next());
    Some(match (last, rest.flatten()) {
        (Some(last), Some("")) => (last.after(), format!("\n{text}")),
        _ => at_end(grammar, file, &text),
    })
}

fn at_end(grammar: &Compilation, file: FileId, declaration: &str) -> Insertion {
    let text = &grammar.sources.files[file].text;
    let gap = if text.ends_with('\n') { "\n" } else { "\n\n" };
    (Place::new(file, text.len()..text.len()), format!("{gap}{declaration}\n"))
}

/// Adds statements to the braces with which a declaration ends, on lines of their own if the `}` has one.
fn into_braces(grammar: &Compilation, whole: Place, statements: &[String]) -> Option<Insertion> {
    let source = &grammar.sources.files[whole.file];
    let tokens = draft::tokens(whole.file, &source.text);
    let closer = tokens.iter().position(|it| it.place.end == whole.end && it.text == "}")?;
    let (last, closer) = (&tokens[closer - 1], tokens[closer].place);
    let between = last.place.after().to(closer.before());
    let (semicolon, kept) =
        (if matches!(last.text, ";" | "{") { "" } else { ";" }, grammar.sources.text(between));
    let text = match kept.rfind('\n').filter(|&it| kept[it..].trim().is_empty()) {
        Some(end) => {
            let margin = &kept[end + 1..];
            let step = if source.text.contains("\n\t") { "\t" } else { "    " };
            let lines: String =
                statements.iter().map(|it| format!("\n{margin}{step}{it}")).collect();
            format!("{semicolon}{}{lines}{}", &kept[..end], &kept[end..])
        }
        None => format!("{semicolon}{} {} ", kept.trim_end(), statements.join(" ")),
    };
    Some((between, text))
}
