//! From the declarations of files to those of their instances.

use super::algebras::renamed_method;
use super::instances::{self, Instances, Symbol};
use super::interface::Interfaces;
use super::mention::{Form, Kind};
use super::notation::{Piece, each_piece, with_parts};
use super::outline::{self, Outline};
use super::twins::Twins;
use super::{messages, privacy};
use crate::ids::Table;
use crate::mistake::Mistakes;
use crate::renaming::Space;
use crate::source::{FileId, Place, Sources};
use crate::syntax::ast::{Declarations, Import, Name};
use crate::syntax::cursor::Cursor;
use crate::syntax::declarations::declaration;
use rustc_hash::{FxHashMap, FxHashSet};

/// Replaces `all`, which holds each file once and as it is written. `links` are its imports.
pub fn instantiate(
    all: &mut Declarations,
    links: &[(Import, FileId)],
    sources: &mut Sources,
    mistakes: &mut Mistakes,
) {
    let renaming = || links.iter().filter(|it| !it.0.renamed.is_empty());
    if renaming().next().is_none() && all.extents.iter().all(|it| !it.is_private) {
        return;
    }
    for (import, file) in renaming() {
        if *file == import.place.file || all.imported(*file).contains(&import.place.file) {
            mistakes.push(messages::renames_itself(import));
        }
    }
    if mistakes.error_count() > 0 {
        return;
    }
    let outlines = outline::outlines(all, links, sources);
    let mut interfaces = Interfaces::new(all, &outlines);
    let instances = instances::expand(&outlines, &mut interfaces, sources);
    mistakes.append(interfaces.mistakes);
    let instances = match instances {
        Ok(instances) if mistakes.error_count() == 0 => instances,
        failed => {
            failed.err().into_iter().for_each(|it| mistakes.push(it));
            return (all.imports.len()..sources.files.len())
                .for_each(|_| _ = all.imports.push(Vec::new()));
        }
    };
    let mut words = std::mem::take(&mut all.words);
    let privates = privacy::name(&outlines, &instances, sources);
    respell(&outlines, sources);
    words.extend(privates.iter().filter(|it| it.space != Space::Item).map(|it| it.meant.clone()));
    let respellings = sources.files.values().flat_map(|it| &it.respellings);
    words.extend(respellings.map(|it| it.1.trim_start_matches("r#").to_owned()));
    let read = read(&outlines, &instances, sources);
    check_symbols(&read, &instances.symbols, sources, mistakes);
    let Instances { imports, renamed, .. } = instances;
    *all = Declarations { imports, renamed, privates, words, ..read };
    all.trespasses = trespasses(&outlines, all, sources);
}

fn respell(outlines: &Table<FileId, Outline<'_>>, sources: &mut Sources) {
    for file in sources.files.ids() {
        let source = &mut sources.files[file];
        let mentions = outlines[source.original.unwrap_or(file)].mentions.iter();
        let words = mentions.filter_map(|it| {
            let (old, new) = (&it.key.1, source.renaming.get(it.key.0, &it.key.1)?);
            let word = &match it.form {
                Form::Spelled | Form::Carrier => new.trim_end_matches('!').to_owned(),
                Form::Method => renamed_method(&source.text[it.place.range()], old, new),
                Form::Sure(_) | Form::Possible | Form::Template => return None,
            };
            let is_keyword = word == "gen" || syn::parse_str::<syn::Ident>(word).is_err();
            Some((
                Place { file, ..it.place },
                format!("{}{word}", if is_keyword { "r#" } else { "" }),
            ))
        });
        source.respellings = words.collect();
        source.respellings.dedup_by_key(|it| it.0);
    }
}

/// The declarations of all instances, under the grammar's names.
fn read(
    outlines: &Table<FileId, Outline<'_>>,
    instances: &Instances,
    sources: &Sources,
) -> Declarations {
    let (tokens, mut all) = (outline::tokens(sources), Declarations::default());
    let mut twins = Twins::new(outlines, sources);
    for extent in instances.extents.iter().filter(|&&it| twins.is_first(&[it])) {
        let mut cursor = Cursor::new(&tokens[extent.file]);
        cursor.position = tokens[extent.file].partition_point(|it| it.place.start < extent.start);
        // It has been read before, and its warnings with it.
        _ = declaration(&mut cursor, &mut all, &mut Mistakes::default());
    }
    each_piece(&mut all, &mut |piece| match piece {
        Piece::Name(space, _, name) => {
            name.text = sources.meant(name.place.file, space, &name.text).to_owned()
        }
        Piece::Regex(regex) => {
            regex.value = with_parts(&regex.value, |it| {
                sources.meant(regex.place.file, Space::Part, it).to_owned()
            });
        }
        _ => {}
    });
    Twins::new(outlines, sources).drop_parts(&mut all);
    all
}

/// Sorts become sorts, and tokens tokens.
fn check_symbols(
    all: &Declarations,
    symbols: &[Symbol],
    sources: &Sources,
    mistakes: &mut Mistakes,
) {
    let by_name = |names: &mut dyn Iterator<Item = &Name>| {
        let mut places = FxHashMap::<String, Vec<Place>>::default();
        names.for_each(|it| places.entry(it.text.clone()).or_default().push(it.place));
        places
    };
    let sorts = by_name(&mut all.productions.iter().map(|it| &it.head.sort).chain(&all.sorts));
    let tokens = by_name(&mut all.tokens.iter().map(|it| &it.name));
    let lines = by_name(&mut all.offsides.iter().flat_map(|it| &it.names));
    // A token that is renamed to a sort is reported itself.
    let is_renamed = |place, name: &str| sources.text(place).trim_start_matches("r#") != name;
    for Symbol { renamed, kind, target } in
        symbols.iter().filter(|it| it.renamed.old.text != it.renamed.new.text)
    {
        let name = privacy::resolved(Space::Symbol, target, sources);
        let classes = tokens.get(name).map_or(&[][..], Vec::as_slice);
        match (kind, sorts.get(name), classes.first().or(lines.get(name).map(|it| &it[0]))) {
            (Kind::Open | Kind::Sort, _, Some(&token)) if !is_renamed(token, name) => {
                mistakes.push(messages::sort_to_token(renamed, token))
            }
            (Kind::Token, Some(sort), _) => {
                mistakes.push(messages::token_to_sort(renamed, sort[0]))
            }
            (Kind::Token, ..) if classes.len() > 1 => {
                mistakes.push(messages::unlike_tokens(renamed, classes))
            }
            _ => {}
        }
    }
}

fn trespasses(
    outlines: &Table<FileId, Outline<'_>>,
    all: &Declarations,
    sources: &Sources,
) -> Vec<(Space, Name)> {
    let hidden: FxHashSet<_> = all.privates.iter().map(|it| (it.space, &it.name.text)).collect();
    let mut found = Vec::new();
    for (file, source) in sources.files.iter() {
        let outline = &outlines[source.original.unwrap_or(file)];
        for (space, name) in outline.needs.iter().filter(|it| hidden.contains(&(it.0, &it.1.text)))
        {
            let is_own = outline.hidden.contains(&(*space, name.text.clone()))
                || [*space, Space::Item]
                    .iter()
                    .any(|&it| source.renaming.get(it, &name.text).is_some());
            let place = Place { file, ..name.place };
            found.extend((!is_own).then(|| (*space, Name { place, ..name.clone() })));
        }
    }
    found
}
