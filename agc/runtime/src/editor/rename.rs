//! A rename is made on a copy of the program, and offered only if that means the same.

use super::index::{Index, Meaning};
use super::place::{Edit, Place, spliced};
use super::program::Program;
use crate::{Severity, Span};
use rustc_hash::FxHashMap;

impl Program {
    /// The name at `offset`, if there is one, or why it cannot be renamed.
    pub fn prepare_rename(&self, file: usize, offset: u32) -> Result<Option<Span>, String> {
        let name = self.name_at(file, offset);
        name.map(|it| self.renamed_with(it).map(|_| self.place(it).span)).transpose()
    }

    /// The edits that give the name at `offset` another spelling, or why that is refused.
    pub fn rename(&self, file: usize, offset: u32, new: &str) -> Result<Vec<Edit>, String> {
        let names =
            self.renamed_with(self.name_at(file, offset).ok_or("there is no name here")?)?;
        if new.is_empty() || new.contains(['\n', '\r']) {
            return Err("a name cannot be empty, or have several lines".into());
        }
        let mut places: Vec<_> = names.iter().map(|&it| self.place(it)).collect();
        places.sort();
        let texts = places.chunk_by(|a, b| a.file == b.file).map(|own| {
            let file = own[0].file;
            (file, spliced(self.files()[file].text(), own.iter().map(|it| it.span), new))
        });
        let trial =
            Trial { old: self, new: &self.with(texts.collect()), moves: Moves::new(&names, new) };
        trial.check(new).map_err(|cause| format!("cannot rename to `{new}`: {cause}"))?;
        Ok(places.into_iter().map(|place| Edit { place, text: new.to_owned() }).collect())
    }

    /// All names that change with this one.
    fn renamed_with(&self, name: Span) -> Result<Vec<Span>, String> {
        let (index, old) = (self.index(), self.text(self.place(name)));
        let refuse = |cause: &str| Err(format!("cannot rename `{old}`: {cause}"));
        let names = index.family(name);
        let mut meanings = names.iter().flat_map(|&it| index.references_at(it));
        if names.is_empty() || meanings.any(|it| it.1 == Meaning::Elsewhere) {
            return refuse("its definition is in no file");
        }
        if !index.is_whole {
            return refuse("an equation has failed, so not all of its uses are known");
        }
        for (file, parsed) in self.files().iter().enumerate().filter(|it| !it.1.errors().is_empty())
        {
            let skipped = parsed.lexemes().iter().filter(|it| it.is_skipped);
            let mut places = skipped.map(|it| Place { file, span: it.span });
            if let Some(place) = places.find(|&it| self.text(it) == old) {
                return refuse(&format!("a syntax error hides what it means {}", self.cite(place)));
            }
        }
        Ok(names)
    }

    fn cite(&self, place: Place) -> String {
        let source = self.files()[place.file].source();
        let line = source.position(place.span.start).line;
        match self.files() {
            [_] => format!("in line {line}"),
            _ => format!("in line {line} of {}", source.name()),
        }
    }
}

/// How offsets move: the old end of each renamed name, with its new end.
struct Moves(Vec<(u32, u32)>);

impl Moves {
    fn new(names: &[Span], new: &str) -> Self {
        let mut moves = Self(Vec::with_capacity(names.len()));
        for name in names {
            moves.0.push((name.end, moves.offset(name.start).saturating_add(new.len() as u32)));
        }
        moves
    }

    fn offset(&self, old: u32) -> u32 {
        let last = self.0[..self.0.partition_point(|it| it.0 <= old)].last();
        last.map_or(old, |it| it.1.saturating_add(old - it.0))
    }

    fn span(&self, old: Span) -> Span {
        Span::new(self.offset(old.start), self.offset(old.end))
    }
}

/// A program before and after a rename.
struct Trial<'a> {
    old: &'a Program,
    new: &'a Program,
    moves: Moves,
}

/// A name, and the name that it means. That of a definition is itself.
type Resolution = (Span, Result<Span, Meaning>);

impl Trial<'_> {
    fn check(&self, name: &str) -> Result<(), String> {
        let syntax_errors =
            |it: &Program| it.files().iter().map(|it| it.errors().len()).sum::<usize>();
        if syntax_errors(self.new) > syntax_errors(self.old) {
            return Err("it cannot stand as a name there".into());
        }
        self.check_errors()?;
        if !self.new.index().is_whole {
            return Err("an equation would fail".into());
        }
        let before = resolutions(self.old.index(), |it| self.moves.span(it));
        let after = resolutions(self.new.index(), |it| it);
        let same = before.iter().zip(&after).take_while(|it| it.0 == it.1).count();
        let Some(changed) =
            [before.get(same), after.get(same)].into_iter().flatten().map(|it| it.0).min()
        else {
            return Ok(());
        };
        let place = self.new.place(changed);
        let is_lost = self.new.index().name_at(changed.start) != Some(changed);
        Err(match self.new.text(place) {
            text if is_lost && text.contains(name.trim()) => {
                "it cannot stand as a name there".into()
            }
            text => format!("`{text}` {} would then mean something else", self.new.cite(place)),
        })
    }

    /// Messages hold names, so errors are told apart by their places.
    fn check_errors(&self) -> Result<(), String> {
        let errors = |program: &Program| {
            let errors =
                program.diagnostics().into_iter().filter(|it| it.severity == Severity::Error);
            errors
                .map(|it| (program.offset(it.place.file, it.place.span.start), it))
                .collect::<Vec<_>>()
        };
        let mut known = FxHashMap::<_, usize>::default();
        for (start, _) in errors(self.old) {
            *known.entry(start.map(|it| self.moves.offset(it))).or_default() += 1;
        }
        errors(self.new).into_iter().try_for_each(|(start, error)| {
            let left = known.entry(start).or_default();
            let added = || {
                format!("it would add an error {}: {}", self.new.cite(error.place), error.message)
            };
            *left = left.checked_sub(1).ok_or_else(added)?;
            Ok(())
        })
    }
}

fn resolutions(index: &Index, moved: impl Fn(Span) -> Span) -> Vec<Resolution> {
    let definitions = index.definitions.iter().map(|it| (moved(it.name), Ok(moved(it.name))));
    let references = index.references.iter().map(|&(name, meaning)| match meaning {
        Meaning::Defined(it) => (moved(name), Ok(moved(index.definitions[it].name))),
        other => (moved(name), Err(other)),
    });
    let mut all: Vec<_> = definitions.chain(references).collect();
    all.sort();
    all
}
