//! The generated names in Rust, such as `ExpId` and `ExpView::Add { left }`, as far as tokens can tell.

use super::indexer::{Indexer, trimmed, within};
use super::names::{Spelling, Thing};
use crate::model::ids::{ChildId, ProductionId, SortId};
use crate::renaming::Space;
use crate::source::{FileId, Place};
use crate::syntax::draft::{Lexeme, Token};
use crate::syntax::modules::{Form, Host, Methods};
use heck::ToSnakeCase;
use rustc_hash::FxHashMap;

impl Indexer<'_, '_> {
    pub fn rust(&mut self, pieces: &[(Host, Place)]) {
        let tokens = self.tokens.clone();
        let mut items = FxHashMap::default();
        for item in &self.scope.prelude.items {
            items.entry(&*item.name.text).or_insert_with(Vec::new).push(item.name.place);
        }
        for &(host, place) in pieces {
            let tokens = within(&tokens, place);
            for at in (0..tokens.len()).filter(|&it| tokens[it].kind == Lexeme::Word) {
                self.rust_word(host, tokens, at, &items);
            }
            if tokens.iter().any(|it| matches!(it.text, "Algebra" | "Dependent" | "Chooser")) {
                self.algebra(place.file, tokens);
            }
        }
    }

    fn rust_word(
        &mut self,
        host: Host,
        tokens: &[Token<'_>],
        at: usize,
        items: &FxHashMap<&str, Vec<Place>>,
    ) {
        let text = |offset| {
            at.checked_add_signed(offset).and_then(|it| tokens.get(it)).map_or("", |it| it.text)
        };
        let (place, scope) = (tokens[at].place, self.scope);
        let (word, meant) =
            (self.word(place), |space, it| scope.sources.meant(place.file, space, it));
        if text(-1) == "." {
            let is_attrs = text(-2) == "attrs" || (text(-4), text(-3)) == ("attrs", "(");
            if is_attrs && text(1) == "(" && host != Host::Equation {
                self.member_of_attrs(place);
            }
            return;
        }
        let sort = |suffix| {
            let stem = word.strip_suffix(suffix)?;
            Some((*scope.names.sorts.get(meant(Space::Symbol, stem))?, suffix))
        };
        let declarations = items.get(meant(Space::Item, word));
        let entry = word.strip_prefix("parse_").filter(|_| declarations.is_none()).and_then(|it| {
            scope.syntax.starts().find(|&sort| self.sort_in(place.file, sort).to_snake_case() == it)
        });
        if let Some((sort, suffix)) = sort("Id").or_else(|| sort("View")) {
            self.part(Space::Symbol, place, trimmed(place, 0, suffix.len()));
            if suffix == "View" && text(1) == "::" {
                self.variant(sort, &tokens[at + 2..]);
            }
        } else if (text(-3), text(-2), text(-1)) == ("tree", "!", "(") {
            self.named(Space::Symbol, place);
        } else if let Some(sort) = entry {
            self.snake_sort(sort, place, trimmed(place, "parse_".len(), 0));
        } else if scope.functions.contains_key(meant(Space::Function, word)) {
            // In an equation the model knows better, and elsewhere only a call is sure.
            let is_free = text(-1) != "::" || matches!(text(-2), "self" | "super");
            let is_alone =
                tokens.len() == 1 || matches!((text(-1), text(1)), ("(" | "::", ")" | ";"));
            let is_used = text(1) == "(" || (text(1), text(2)) == ("::", "<") || is_alone;
            if host != Host::Equation && text(-1) != "fn" && is_free && is_used {
                self.named(Space::Function, place);
            }
        } else if let Some(declarations) = declarations {
            let declares = declarations.contains(&place);
            let is_item =
                word.starts_with(char::is_uppercase) || matches!(text(1), "(" | "::" | "!");
            if declares || is_item && text(-1) != "::" {
                self.named(Space::Item, place).declares = declares;
            }
        }
    }

    /// The `name` of `attrs.name(…)`, where the model has not resolved it.
    pub fn member_of_attrs(&mut self, word: Place) {
        let (scope, text) = (self.scope, self.word(word));
        let meant = scope.sources.meant(word.file, Space::Member, text);
        if scope.rewrites.contains_key(meant) || scope.printers.contains_key(meant) {
            self.named(Space::Member, word);
            return;
        }
        for sort in scope.syntax.sorts.ids() {
            if let Some(slot) = scope.written_slot(word.file, sort, text) {
                self.slot(slot, word);
            } else if let Some((production, child)) = scope.only_child(sort, text) {
                self.child(production, child, word);
            }
        }
    }

    fn sort_in(&self, file: FileId, sort: SortId) -> &str {
        self.scope.sources.written(file, Space::Symbol, &self.scope.syntax.sorts[sort].name)
    }

    fn snake_sort(&mut self, sort: SortId, word: Place, name: Place) {
        let (meant, written) =
            (&self.scope.syntax.sorts[sort].name, self.sort_in(word.file, sort).into());
        let new = self.add(Thing::Named(Space::Symbol, meant.clone()), word);
        (new.name, new.spelling, new.written) = (name, Spelling::Snake, written);
    }

    /// `Name { child, child: … }`, after the view of `sort`.
    fn variant(&mut self, sort: SortId, tokens: &[Token<'_>]) {
        let Some(first) = tokens.first() else { return };
        let (name, own) = (self.word(first.place), &self.scope.syntax.sorts[sort].name);
        let production = if let Some(id) = self.production(own, Some(name)) {
            self.add(Thing::Production(id), first.place);
            id
        } else if let Some(id) = self.production(own, None)
            && self.scope.sources.meant(first.place.file, Space::Symbol, name) == own
        {
            self.named(Space::Symbol, first.place);
            id
        } else {
            return;
        };
        let Some(open) = tokens.get(1).filter(|it| it.text == "{") else { return };
        // The index in the file of `tokens[0]`, which is a word.
        let (base, mut at) = (first.last, 2);
        while base + at < open.last {
            let start = at;
            while base + at < open.last && tokens[at].text != "," {
                at = tokens[at].last - base + 1;
            }
            self.field(production, &tokens[start..at]);
            at += 1;
        }
    }

    fn field(&mut self, production: ProductionId, tokens: &[Token<'_>]) {
        let modes = tokens.iter().take_while(|it| matches!(it.text, "ref" | "mut")).count();
        let Some(word) = tokens.get(modes).map(|it| it.place) else { return };
        let Some(child) = self.scope.child(production, self.word(word)) else { return };
        let new = self.child(production, child, word);
        if tokens.len() == modes + 1 {
            (new.spelling, new.name) = (Spelling::ShortField, tokens[0].place.before());
        }
    }

    /// The carriers and methods of an `Algebra`, and the methods of a `Chooser`.
    fn algebra(&mut self, file: FileId, tokens: &[Token<'_>]) {
        let mut all = FxHashMap::<String, (ProductionId, Option<ChildId>)>::default();
        let mut methods = Methods(FxHashMap::default());
        for (id, it) in self.scope.syntax.productions.iter() {
            let sort = self.sort_in(file, it.sort);
            let method =
                format!("{sort} {}", it.name.as_deref().unwrap_or_default()).to_snake_case();
            for (child, data) in it.children.iter() {
                all.entry(format!("{method}_{}", data.name.to_snake_case()))
                    .or_insert((id, Some(child)));
            }
            all.insert(method.clone(), (id, None));
            methods.0.insert(method, sort.to_owned());
        }
        let mut mentions = Vec::new();
        methods.mentions(tokens, &mut mentions);
        for mention in mentions {
            let meant = self.scope.sources.meant(file, Space::Symbol, &mention.key.1);
            if mention.form == Form::Method {
                let method = all[self.word(mention.place)];
                self.method(method, mention.place);
                delegations(tokens, mention.place).for_each(|it| self.method(method, it));
            } else if self.scope.names.sorts.contains_key(meant) {
                self.named(Space::Symbol, mention.place);
            }
        }
        if tokens.iter().any(|it| it.text == "Chooser") {
            for pair in tokens.windows(2).filter(|it| it[0].text == "fn") {
                let step = all.get(pair[1].text).filter(|it| it.1.is_some());
                step.into_iter().for_each(|&it| self.method(it, pair[1].place));
            }
        }
    }

    /// The parts of `sort_production_child`.
    fn method(&mut self, (id, child): (ProductionId, Option<ChildId>), word: Place) {
        let production = &self.scope.syntax.productions[id];
        let mut start = word.start;
        let mut next = |name: &str| {
            let end = word.end.min(start + name.to_snake_case().len() as u32);
            Place { start: std::mem::replace(&mut start, end + 1).min(end), end, ..word }
        };
        let name = next(self.sort_in(word.file, production.sort));
        self.snake_sort(production.sort, word, name);
        let own = production.name.as_ref().map(|it| (Thing::Production(id), it));
        let child = child.map(|it| (Thing::Child(id, it), &production.children[it].name));
        for (thing, name) in own.into_iter().chain(child) {
            let new = self.add(thing, word);
            (new.name, new.spelling) = (next(name), Spelling::Snake);
        }
    }
}

/// Where the method whose name is declared at `name` calls one of the same name, as in `self.0.program(…)`.
fn delegations<'a>(tokens: &'a [Token<'_>], name: Place) -> impl Iterator<Item = Place> + 'a {
    let at = tokens.partition_point(|it| it.place.start < name.start);
    let open = tokens[at..].iter().position(|it| it.text == "{").map(|it| at + it);
    let open = open.filter(|_| tokens[at - 1].text == "fn");
    let body = open.map_or(&[][..], |it| &tokens[it..at + tokens[it].last - tokens[at].last]);
    let is_call =
        move |it: &&[Token<'_>]| [0, 1, 2].map(|n| it[n].text) == [".", tokens[at].text, "("];
    body.windows(3).filter(is_call).map(|it| it[1].place)
}
