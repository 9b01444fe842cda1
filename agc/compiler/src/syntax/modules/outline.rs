//! All the names that each file declares and mentions, as it writes them.

use super::algebras::Methods;
use super::embedded::{self, Context, Scan};
use super::mention::{Form, Key, Kind, Mention};
use super::notation::{Piece, each_piece, with_parts};
use crate::ids::Table;
use crate::renaming::Space;
use crate::source::{FileId, Place, Sources};
use crate::syntax::ast::{Declarations, Extent, Import, Name};
use crate::syntax::lexer::{Kind as Lexeme, Token};
use crate::syntax::tokenize::tokenize;
use heck::ToSnakeCase;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub struct Outline<'a> {
    pub extents: Vec<Extent>,
    /// With the files that they name.
    pub imports: Vec<&'a (Import, FileId)>,
    /// In the order of the text.
    pub mentions: Vec<Mention>,
    /// What its Rust surely does not define itself.
    pub needs: Vec<(Space, Name)>,
    pub privates: BTreeMap<Key, Declared>,
    /// The same, and the names that come with them.
    pub hidden: BTreeSet<Key>,
    /// Its children and productions, which keep their names.
    pub children: BTreeSet<String>,
    pub productions: BTreeSet<String>,
}

#[derive(Clone, Copy)]
pub struct Declared {
    pub kind: Kind,
    pub place: Place,
}

impl Outline<'_> {
    pub fn within(&self, place: Place) -> &[Mention] {
        let rest =
            &self.mentions[self.mentions.partition_point(|it| it.place.start < place.start)..];
        &rest[..rest.partition_point(|it| it.place.start < place.end)]
    }

    fn find_privates(&mut self) {
        let mut privates = BTreeMap::new();
        for extent in self.extents.iter().filter(|it| it.is_private) {
            for it in self.within(extent.place) {
                if let Some(kind) = it.declares() {
                    privates.entry(it.key.clone()).or_insert(Declared { kind, place: it.place });
                }
            }
        }
        self.hidden = privates
            .iter()
            .flat_map(|((space, name), it)| it.kind.spellings(*space, name))
            .collect();
        self.privates = privates;
    }
}

/// The tokens of each file, which has been read without a mistake.
pub fn tokens(sources: &Sources) -> Table<FileId, Vec<Token<'_>>> {
    let read = |id| tokenize(id, &sources.files[id].text, &mut Default::default());
    sources.files.ids().map(|id| read(id).unwrap_or_default()).collect()
}

pub fn outlines<'a>(
    all: &mut Declarations,
    links: &'a [(Import, FileId)],
    sources: &Sources,
) -> Table<FileId, Outline<'a>> {
    let mut outlines = sources.files.map(|_, _| Outline::default());
    all.extents.iter().for_each(|it| outlines[it.place.file].extents.push(*it));
    links.iter().for_each(|it| outlines[it.0.place.file].imports.push(it));
    let (mut context, mut rust) = (context(all, links), Vec::new());
    for name in all.productions.iter().filter_map(|it| it.head.name.as_ref()) {
        outlines[name.place.file].productions.insert(name.text.clone());
    }
    each_piece(all, &mut |piece| {
        let mut mention = |space, text: &str, place: Place, form| {
            outlines[place.file].mentions.push(Mention {
                key: (space, text.to_owned()),
                place,
                form,
            });
        };
        match piece {
            Piece::Name(space, kind, name) => {
                mention(space, &name.text, name.place, Form::Sure(kind))
            }
            Piece::Variable(name) => {
                _ = outlines[name.place.file].children.insert(name.text.clone())
            }
            Piece::Unnamed(it) => {
                _ = outlines[it.place.file].children.insert(it.text.to_snake_case())
            }
            Piece::Rust(host, place) => rust.push((host, place)),
            Piece::TemplatePath(place) => mention(Space::Member, "", place, Form::Template),
            Piece::Regex(regex) => {
                with_parts(&regex.value, |name| {
                    mention(Space::Part, name, regex.place, Form::Sure(Kind::Free));
                    String::new()
                });
            }
        }
    });
    context.variables.extend(outlines.values().flat_map(|it| it.children.iter().cloned()));
    let (tokens, methods) = (tokens(sources), Methods::new(all));
    for (host, place) in rust {
        let (all, outline) = (&tokens[place.file], &mut outlines[place.file]);
        let rest = &all[all.partition_point(|it| it.place.start < place.start)..];
        let own = &rest[..rest.partition_point(|it| it.place.start < place.end)];
        methods.mentions(own, &mut outline.mentions);
        let scan = Scan::new(own, host, &context);
        scan.mentions(&mut outline.mentions);
        scan.needs(&mut outline.needs);
    }
    let printers: BTreeSet<_> = all.printers.iter().map(|it| it.name.place).collect();
    for file in outlines.ids() {
        let outline = &mut outlines[file];
        for string in tokens[file].iter().filter(|it| it.kind == Lexeme::String) {
            let extent = outline.extents
                [outline.extents.partition_point(|it| it.place.end <= string.place.start)];
            let is_template = printers.range(extent.place.before()..string.place).next().is_some();
            embedded::in_string(string, is_template, &mut outline.mentions);
        }
        outline.mentions.sort_by_key(|it| it.place.start);
        outline.find_privates();
    }
    outlines
}

fn context(all: &Declarations, links: &[(Import, FileId)]) -> Context {
    let with_parameters =
        all.attributes.iter().filter(|it| it.parameters.is_some()).map(|it| &it.name);
    let new_names = links.iter().flat_map(|it| &it.0.renamed).map(|it| &it.new);
    let heads = all.productions.iter().map(|it| &it.head);
    let eponymous =
        heads.filter(|head| head.name.as_ref().is_some_and(|it| it.text == head.sort.text));
    Context {
        callable: with_parameters.chain(new_names).map(|it| it.text.clone()).collect(),
        eponymous: eponymous.map(|head| head.sort.text.clone()).collect(),
        ..Context::default()
    }
}
