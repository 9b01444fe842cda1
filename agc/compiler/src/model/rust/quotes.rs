//! Quotations: strings in the described language, with metavariables.

use super::parse::{self, bare};
use super::walker::{Fragment, Walker};
use crate::model::code::MentionKind;
use crate::model::ids::{QuoteId, SortId};
use crate::model::messages;
use crate::model::rewrites::{Meaning, Part, Quote, QuotePiece, Variable};
use crate::model::scope::{Binding, Scope};
use crate::model::syntax::{ChildKind, Count};
use crate::renaming::Space;
use crate::source::Place;
use crate::syntax::{Name, Text};
use syn::punctuated::Punctuated;
use syn::visit::Visit;
use syn::{Expr, Lit, Token};

/// The left side of a rule.
pub fn pattern(scope: &mut Scope<'_>, sort: SortId, text: &Text) -> Option<QuoteId> {
    let pieces = pieces(scope, text, "_")?;
    Some(scope.semantics.quotes.push(Quote { sort, pieces, place: text.place, is_pattern: true }))
}

impl Walker<'_, '_> {
    /// `tree!(Sort, "…")`
    pub fn tree_macro(&mut self, call: &syn::Macro) {
        let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated).ok();
        let parts = arguments
            .as_ref()
            .filter(|it| it.len() == 2)
            .and_then(|it| Some((bare(&it[0])?, self.string(&it[1])?)));
        let Some((sort, text)) = parts else {
            return self.scope.mistakes.push(messages::bad_tree_macro(self.place(call)));
        };
        if let Some(sort) = self.scope.names.sort(&self.name(sort), self.scope.mistakes) {
            self.quote(sort, &text, self.place(call));
        }
    }

    /// What gives a rule's new node, where a string is a quotation.
    pub fn rule_value(&mut self, value: &Expr, place: Place) {
        let sort = self.scope.syntax.productions[self.code.production].sort;
        match self.string(value) {
            Some(text) => self.quote(sort, &text, place),
            None => self.visit_expr(value),
        }
    }

    /// An element of a right side that is written `[…]`.
    pub fn part(&mut self, element: &Expr) -> Part {
        if let Expr::Range(syn::ExprRange { start: None, end: Some(all), .. }) = element {
            self.visit_expr(all);
            return Part::All(self.place(all));
        }
        self.rule_value(element, self.place(element));
        Part::One(self.place(element))
    }

    pub fn string(&self, expression: &Expr) -> Option<Text> {
        let Expr::Lit(syn::ExprLit { lit: Lit::Str(string), .. }) = expression else { return None };
        Some(Text { value: string.value(), place: self.place(string) })
    }

    /// Notes a quotation that builds a tree, and stands for the code at `place`.
    pub fn quote(&mut self, sort: SortId, text: &Text, place: Place) {
        let Some(mut pieces) = pieces(self.scope, text, "self") else { return };
        let errors = self.scope.mistakes.error_count();
        for piece in &mut pieces {
            if let QuotePiece::Variable(variable) = piece {
                self.resolve(variable, place);
            }
        }
        if self.scope.mistakes.error_count() == errors {
            let quote = self.scope.semantics.quotes.push(Quote {
                sort,
                pieces,
                place: text.place,
                is_pattern: false,
            });
            self.mention(place, MentionKind::Quote(quote));
        }
    }

    /// A metavariable is a Rust variable, or else a name of the production.
    fn resolve(&mut self, variable: &mut Variable, quotation: Place) {
        let production = &self.scope.syntax.productions[self.code.production];
        let known = match self.binding(&variable.name) {
            Some(Binding::This) => Meaning::Known(ChildKind::Node(production.sort), Count::One),
            Some(Binding::Child(child)) => Meaning::Child(
                child,
                production.children[child].kind,
                production.children[child].count,
            ),
            Some(_) => variable.meaning,
            None if self.is_variable(&variable.name) => {
                self.pattern_of(&variable.name).map_or(variable.meaning, Meaning::BoundBy)
            }
            None if variable.name == "self" => {
                return self.scope.mistakes.push(messages::self_in_function(variable.place));
            }
            None => {
                let names = self.scope.bound_names(self.code.production);
                let names = names.filter(|_| self.fragment != Fragment::Function);
                let known = self.variables().chain(names);
                let mistake = messages::unbound_metavariable(variable, known);
                return self.scope.mistakes.push(mistake);
            }
        };
        variable.meaning = known;
        if let Some(binding) = self.binding(&variable.name) {
            self.name_at(quotation.before(), binding, None);
        }
    }
}

/// Splits a quotation at its metavariables. `$$` is a `$`, as is one that no name follows.
/// `special` is the one word that may be a metavariable here although it is no name.
fn pieces(scope: &mut Scope<'_>, text: &Text, special: &str) -> Option<Vec<QuotePiece>> {
    let written = scope.sources.text(text.place);
    let offset = written
        .find('"')
        .map(|quote| quote + 1)
        .filter(|&start| written[start..].starts_with(&text.value));
    let place = |from: usize, to: usize| match offset {
        Some(offset) => Place::new(
            text.place.file,
            text.place.start as usize + offset + from..text.place.start as usize + offset + to,
        ),
        None => text.place,
    };
    let value = text.value.as_str();
    let word = |from: usize| {
        let rest = &value[from..];
        let is_name = rest.starts_with(|c: char| c.is_alphabetic() || c == '_');
        is_name.then(|| {
            &rest[..rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len())]
        })
    };
    let errors = scope.mistakes.error_count();
    let (mut pieces, mut start, mut next) = (Vec::new(), 0, 0);
    while let Some(dollar) = value[next..].find('$').map(|it| it + next) {
        next = dollar + 1;
        let Some(name) = word(next) else {
            if value[next..].starts_with('$') {
                pieces.push(QuotePiece::Text(value[start..next].to_owned(), place(start, next)));
                (start, next) = (next + 1, next + 1);
            }
            continue;
        };
        pieces.push(QuotePiece::Text(value[start..dollar].to_owned(), place(start, dollar)));
        next += name.len();
        let annotation = value[next..].starts_with(':').then(|| word(next + 1)).flatten();
        let kind = annotation.and_then(|annotation| {
            let symbol = Name {
                text: scope.sources.meant(text.place.file, Space::Symbol, annotation).to_owned(),
                place: place(next + 1, next + 1 + annotation.len()),
            };
            next += 1 + annotation.len();
            kind(scope, &symbol)
        });
        let is_run = value[next..].starts_with("...");
        next += if is_run { 3 } else { 0 };
        let meaning = kind.map_or(Meaning::Open, |kind| {
            Meaning::Known(kind, if is_run { Count::Many } else { Count::One })
        });
        if name != special && matches!(name, "self" | "_") {
            scope.mistakes.push(messages::misplaced_metavariable(name, place(dollar, next)));
        } else if name != special {
            parse::check_name(
                &Name { text: name.to_owned(), place: place(dollar, next) },
                "metavariable",
                scope.mistakes,
            );
        }
        pieces.push(QuotePiece::Variable(Variable {
            name: name.to_owned(),
            place: place(dollar, next),
            is_run,
            meaning,
        }));
        start = next;
    }
    pieces.push(QuotePiece::Text(value[start..].to_owned(), place(start, value.len())));
    (scope.mistakes.error_count() == errors).then_some(pieces)
}

fn kind(scope: &mut Scope<'_>, symbol: &Name) -> Option<ChildKind> {
    let names = scope.names;
    let sort = names.sorts.get(&symbol.text).map(|&sort| ChildKind::Node(sort));
    let kind =
        sort.or_else(|| names.classes.get(&symbol.text).map(|&class| ChildKind::Token(class)));
    if kind.is_none() {
        scope
            .mistakes
            .push(messages::unknown_symbol(symbol, names.sorts.keys().chain(names.classes.keys())));
    }
    kind
}
