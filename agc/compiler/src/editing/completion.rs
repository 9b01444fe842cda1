//! The names that can stand at the cursor. The words before it are read from the text as it is,
//! since what is being typed seldom parses.

use super::answers::{Completion, Kind, one_line};
use super::hover::child_type;
use super::resolved::Resolved;
use super::texts::identity;
use super::workspace::Workspace;
use crate::model::{
    Attribute, Builtin, ChildKind, Direction, Grammar, ProductionId, Role, SortId, Spelling,
};
use crate::renaming::Space;
use crate::source::{FileId, Place};
use crate::syntax::draft::{self, DECLARATIONS, Lexeme};
use std::path::Path;

/// What stands before the word at the cursor.
enum Lead<'a> {
    /// `name.` or `name[…].`
    Dot(&'a str),
    /// `Name::`
    Colons(&'a str),
    Nothing,
}

fn is_in_word(it: char) -> bool {
    it.is_alphanumeric() || it == '_'
}

fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_in_word).len()..]
}

fn lead(before: &str) -> Option<Lead<'_>> {
    let before = before.trim_end_matches(is_in_word);
    if let Some(rest) = before.strip_suffix("::") {
        return Some(Lead::Colons(last_word(rest)));
    }
    let Some(mut rest) =
        before.strip_suffix('.').filter(|it| !it.ends_with('.')).map(str::trim_end)
    else {
        return Some(Lead::Nothing);
    };
    if rest.ends_with(']') {
        let mut depth = 0;
        rest = &rest[..rest.rfind(|it| {
            depth += i32::from(it == ']') - i32::from(it == '[');
            depth == 0
        })?];
    }
    let (name, rest) = (last_word(rest), rest.trim_end_matches(is_in_word));
    // The type of `a.b` is Rust's business.
    (!rest.ends_with('.') || rest.ends_with("..")).then_some(Lead::Dot(name))
}

impl Workspace<'_> {
    /// What has been typed of the word, and all the names, whether or not they start with that.
    pub fn completions(
        &mut self,
        path: &Path,
        offset: usize,
    ) -> (std::ops::Range<usize>, Vec<Completion>) {
        let typed = self.text(path).get(..offset).map_or(0, |it| last_word(it).len());
        (offset - typed..offset, self.candidates(path, offset))
    }

    fn candidates(&mut self, path: &Path, offset: usize) -> Vec<Completion> {
        let path = &identity(path);
        let (project, text) = (self.project_of(path), self.text(path));
        let resolved = project.resolved(&mut self.texts);
        let around = draft::lexemes(&text).find(|it| it.1.start < offset && offset <= it.1.end);
        let is_in = |kind| around.as_ref().is_some_and(|it| it.0 == kind);
        let (Some(lead), Some(file)) =
            (text.get(..offset).and_then(lead), resolved.files(path).next())
        else {
            return Vec::new();
        };
        let (productions, mut all) = (resolved.productions_at(file, offset), Vec::new());
        let offer = resolved.grammar.as_ref().map(|grammar| Offer { resolved, grammar, file });
        match (lead, offer) {
            _ if is_in(Lexeme::Comment) => {}
            (Lead::Dot("attrs"), Some(offer)) => all = offer.of_attrs(),
            (Lead::Dot(name), Some(offer)) => {
                all = common(productions.iter().map(|&it| offer.after_dot(it, name)));
            }
            _ if is_in(Lexeme::String) => {}
            (Lead::Colons(name), Some(offer)) => all = offer.productions(name),
            (Lead::Nothing, Some(offer)) if offer.is_in_braces(offset) => {
                all = common(productions.iter().map(|&it| offer.names(it)));
                all.extend(offer.of_equations(!productions.is_empty()));
            }
            (Lead::Nothing, offer) => {
                all.extend(offer.iter().flat_map(Offer::symbols));
                all.extend(DECLARATIONS.iter().map(|it| plain(it, Kind::Keyword)));
            }
            _ => {}
        }
        let mut seen = rustc_hash::FxHashSet::default();
        all.retain(|it| seen.insert(it.name.clone()));
        all
    }
}

/// What a block can name in each of its productions.
fn common(each: impl Iterator<Item = Vec<Completion>>) -> Vec<Completion> {
    let both = |mut one: Vec<Completion>, other: Vec<Completion>| {
        one.retain(|it| other.iter().any(|other| other.name == it.name));
        one
    };
    each.reduce(both).unwrap_or_default()
}

fn plain(name: &str, kind: Kind) -> Completion {
    Completion { name: name.to_owned(), kind, detail: String::new() }
}

#[derive(Clone, Copy)]
struct Offer<'a> {
    resolved: &'a Resolved,
    grammar: &'a Grammar,
    file: FileId,
}

impl Offer<'_> {
    fn is_in_braces(&self, offset: usize) -> bool {
        let cursor = Place::new(self.file, offset..offset);
        let extent = self.resolved.all().extent(cursor).filter(|it| it.end > cursor.end);
        let before = extent.and_then(|it| {
            self.resolved.sources().files[self.file].text.get(it.start as usize..offset)
        });
        before.is_some_and(|text| draft::lexemes(text).any(|it| &text[it.1] == "{"))
    }

    /// The thing that is declared at `place`, in the file's own name, unless another file keeps it private.
    fn named(&self, space: Space, name: &str, place: Place, kind: Kind) -> Option<Completion> {
        let is_private =
            self.resolved.all().privates.iter().any(|it| it.space == space && it.meant == name);
        let written = self.resolved.sources().written(self.file, space, name);
        (!is_private || place.file == self.file).then(|| plain(written, kind))
    }

    fn attribute(&self, it: &Attribute) -> Option<Completion> {
        let ty = match it.ty.spelling {
            Spelling::Written(place) | Spelling::Optional(place) => {
                one_line(self.resolved.sources().text(place))
            }
            _ => it.ty.key.clone(),
        };
        let (kind, keyword) = match (it.direction, it.role) {
            (Direction::Local(_), Role::Plain | Role::Computed(_)) => {
                return Some(Completion { detail: ty, ..plain(&it.name, Kind::Local) });
            }
            (Direction::Local(_), _) | (_, Role::Projection(_) | Role::Survey(_)) => return None,
            _ if it.is_effect() => return None,
            (_, Role::Collection { .. }) => (Kind::Attribute, "collect"),
            (Direction::Inherited, _) => (Kind::Attribute, "inh"),
            (Direction::Synthesized, _) => (Kind::Attribute, "syn"),
        };
        let parameters = it.parameters.as_ref().map(|all| {
            format!("({}) -> ", all.iter().map(|it| &*it.name).collect::<Vec<_>>().join(", "))
        });
        let detail = format!("{keyword} {}{ty}", parameters.unwrap_or_default());
        Some(Completion { detail, ..self.named(Space::Member, &it.name, it.place, kind)? })
    }

    fn slots(&self, sort: SortId) -> impl Iterator<Item = &Attribute> {
        self.grammar.semantics.sort_slots[sort]
            .iter()
            .map(|&it| self.grammar.semantics.attribute(it))
    }

    fn children(&self, production: ProductionId) -> impl Iterator<Item = Completion> {
        self.grammar.syntax.productions[production].children.values().map(|it| Completion {
            detail: child_type(self.resolved, self.grammar, it),
            ..plain(&it.name, Kind::Child)
        })
    }

    /// The attributes of a sort, and its children if it has one production.
    fn members(&self, sort: SortId) -> Vec<Completion> {
        let mut all: Vec<_> = self
            .slots(sort)
            .filter(|it| it.is_declared())
            .filter_map(|it| self.attribute(it))
            .collect();
        if let &[only] = &self.grammar.syntax.sorts[sort].productions[..] {
            all.extend(self.children(only));
        }
        all
    }

    fn locals(&self, production: ProductionId) -> impl Iterator<Item = &Attribute> {
        let sort = self.grammar.syntax.productions[production].sort;
        self.slots(sort).filter(move |it| it.direction == Direction::Local(production))
    }

    fn after_dot(&self, production: ProductionId, name: &str) -> Vec<Completion> {
        let data = &self.grammar.syntax.productions[production];
        let child = data.children.values().find(|it| it.name == name).map(|it| it.kind);
        let local = self.locals(production).find(|it| it.name == name).map(|it| it.role);
        let mut all = match (name, child, local) {
            ("self", ..) => self.members(data.sort),
            ("_", ..) => {
                let all = data.node_children().flat_map(|it| self.slots(it.1));
                return all
                    .filter(|it| it.direction == Direction::Inherited)
                    .filter_map(|it| self.attribute(it))
                    .collect();
            }
            (_, Some(ChildKind::Node(sort)), _) | (_, _, Some(Role::Computed(sort))) => {
                self.members(sort)
            }
            (_, Some(_), _) => Vec::new(),
            _ => return Vec::new(),
        };
        all.push(Completion { detail: "Span".to_owned(), ..plain("span", Kind::Attribute) });
        all
    }

    fn of_attrs(&self) -> Vec<Completion> {
        let Grammar { syntax, semantics, .. } = self.grammar;
        let mut all: Vec<_> = syntax.sorts.ids().flat_map(|it| self.members(it)).collect();
        let rewrites = semantics.rewrites.values();
        all.extend(
            rewrites.filter_map(|it| self.named(Space::Member, &it.name, it.place, Kind::Rewrite)),
        );
        for printer in semantics.printers.values() {
            let name = self.resolved.sources().written(self.file, Space::Printer, &printer.name);
            all.push(plain(&format!("print_{name}"), Kind::Printer));
        }
        all.extend(Builtin::NAMED.iter().map(|it| plain(it.0, Kind::Function)));
        all
    }

    fn names(&self, production: ProductionId) -> Vec<Completion> {
        self.children(production)
            .chain(self.locals(production).filter_map(|it| self.attribute(it)))
            .collect()
    }

    fn of_equations(&self, has_self: bool) -> Vec<Completion> {
        let semantics = &self.grammar.semantics;
        let collections =
            semantics.attributes.values().filter(|it| matches!(it.role, Role::Collection { .. }));
        let functions = semantics.functions.values();
        let functions = functions
            .filter_map(|it| self.named(Space::Function, &it.name, it.place, Kind::Function));
        let words = ["self", "attrs"]
            .into_iter()
            .skip(usize::from(!has_self))
            .map(|it| plain(it, Kind::Keyword));
        collections.filter_map(|it| self.attribute(it)).chain(functions).chain(words).collect()
    }

    fn productions(&self, name: &str) -> Vec<Completion> {
        let (syntax, sources) = (&self.grammar.syntax, self.resolved.sources());
        let sort = |name| {
            let meant = sources.meant(self.file, Space::Symbol, name);
            syntax.sorts.values().find(|it| it.name == meant)
        };
        let sort = sort(name).or_else(|| sort(name.strip_suffix("View")?));
        let all =
            sort.into_iter().flat_map(|it| &it.productions).map(|&it| &syntax.productions[it]);
        all.filter_map(|it| Some(plain(it.name.as_ref()?, Kind::Production))).collect()
    }

    fn symbols(&self) -> Vec<Completion> {
        let syntax = &self.grammar.syntax;
        let sorts = syntax.sorts.values().map(|it| (&it.name, it.place, Kind::Sort));
        let classes = syntax.classes.values().filter(|it| !it.is_choice());
        let all = sorts.chain(classes.map(|it| (&it.name, it.place, Kind::Token)));
        all.filter_map(|(name, place, kind)| self.named(Space::Symbol, name, place, kind)).collect()
    }
}
