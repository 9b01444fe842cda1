//! Adds to the mistakes of all stages what renamings and private names have to do with them.

use super::messages;
use crate::mistake::{Footer, Label, Mistake, Mistakes, Topic};
use crate::renaming::Space;
use crate::source::{FileId, Sources};
use crate::syntax::ast::Declarations;
use rustc_hash::{FxHashMap, FxHashSet};

/// A mistake that several instances of a file make in the same words is kept once.
pub fn explain(mistakes: Mistakes, all: &Declarations, sources: &Sources) -> Mistakes {
    if all.renamed.is_empty() && all.privates.is_empty() {
        return mistakes;
    }
    let qualified = all.privates.iter().filter(|it| it.meant != it.name.text);
    let written: FxHashMap<_, _> = qualified.map(|it| (&*it.meant, &*it.name.text)).collect();
    let (mut explained, mut seen) = (Mistakes::default(), FxHashMap::default());
    for mut mistake in mistakes.into_sorted() {
        mistake = match mistake.topic.take() {
            Some(Topic::Unknown(space, name)) => unknown(mistake, space, &name, all, sources),
            Some(Topic::Clash) => clash(mistake, sources),
            None => mistake,
        };
        unqualify(&mut mistake, &written);
        mistake = with_written_names(mistake, sources);
        let (place, message) = (mistake.place(), mistake.message.clone());
        if *seen.entry((sources.original(place), message)).or_insert(place) == place {
            let mut imports = import_labels(mistake.labels.iter().map(|it| it.place.file), sources);
            imports
                .retain(|import| mistake.labels.iter().all(|it| !import.place.contains(it.place)));
            mistake.labels.extend(imports);
            explained.push(mistake);
        }
    }
    explained
}

/// A label for each import through which a renaming reaches one of the files.
pub fn import_labels(files: impl Iterator<Item = FileId>, sources: &Sources) -> Vec<Label> {
    let mut seen = FxHashSet::default();
    let imports = files.flat_map(|file| sources.renaming_imports(file));
    imports.filter(|&it| seen.insert(it)).map(messages::imported_here).collect()
}

fn unknown(
    mistake: Mistake,
    space: Space,
    name: &str,
    all: &Declarations,
    sources: &Sources,
) -> Mistake {
    let place = mistake.place();
    let is_own = |file| mistake.labels.iter().any(|it| it.place.file == file);
    let mut namesakes = all.privates.iter().filter(|it| it.space == space && it.name.text == name);
    if let Some(private) =
        namesakes.clone().next().filter(|_| !namesakes.any(|it| is_own(it.name.place.file)))
    {
        return messages::is_private(
            place,
            &private.name,
            &sources.files[private.name.place.file].name,
        );
    }
    let renamed = all.renamed.iter().filter(|it| it.old.text == name && is_own(it.old.place.file));
    renamed.fold(mistake.clone(), messages::was_renamed)
}

fn clash(mistake: Mistake, sources: &Sources) -> Mistake {
    let [one, other] = [0, 1].map(|it| mistake.labels[it].place);
    let [first, second] = [one, other].map(|it| sources.original(it));
    let is_renamed = |file: FileId| sources.files[file].renamed_at.is_some();
    if one.file == other.file || !is_renamed(one.file) && !is_renamed(other.file) {
        return mistake;
    }
    // The name of what is declared twice. For an equation or a template, that is not at the place.
    let text = sources.text(other);
    let name = text.split("::").next().filter(|it| !it.contains(['.', ' ']));
    if first.file == second.file {
        messages::in_two_instances(mistake, &sources.files[one.file].name, name)
    } else {
        messages::renamed_into_clash(mistake)
    }
}

/// Tells how the file with the mistake writes the renamed names that the message quotes.
fn with_written_names(mistake: Mistake, sources: &Sources) -> Mistake {
    let file = &sources.files[mistake.place().file];
    let quoted: FxHashSet<_> =
        mistake.message.split('`').skip(1).step_by(2).flat_map(|it| it.split(is_gap)).collect();
    let pairs = [Space::Symbol, Space::Member].into_iter().flat_map(|it| file.renaming.pairs(it));
    let pairs: Vec<_> =
        pairs.filter(|it| file.renamed_at.is_some() && quoted.contains(&**it.1)).collect();
    if pairs.is_empty() { mistake } else { messages::as_written(mistake, &file.name, &pairs) }
}

fn is_gap(character: char) -> bool {
    !character.is_alphanumeric() && character != '_'
}

/// Shows private names as their files write them, unless two would then look the same.
fn unqualify(mistake: &mut Mistake, written: &FxHashMap<&str, &str>) {
    let labels = mistake.labels.iter_mut().map(|it| &mut it.text);
    let footers = mistake.footers.iter_mut().map(|(Footer::Note(it) | Footer::Help(it))| it);
    let texts: Vec<_> = labels.chain(footers).chain([&mut mistake.message]).collect();
    let words: FxHashSet<_> =
        texts.iter().flat_map(|it| it.split(is_gap)).map(str::to_owned).collect();
    let shown = |word: &str| written.get(word).map_or(word, |it| it).to_owned();
    let is_clear = |word: &str| words.iter().filter(|it| shown(it) == shown(word)).count() == 1;
    for text in texts {
        let pieces = text.split_inclusive(is_gap).map(|piece| {
            let (word, gap) = piece.split_at(piece.trim_end_matches(is_gap).len());
            if written.contains_key(word) && is_clear(word) {
                shown(word) + gap
            } else {
                piece.to_owned()
            }
        });
        *text = pieces.collect();
    }
}
