//! Where the names, the Rust and the regular expressions of the declarations are.

use super::mention::Kind;
use crate::renaming::Space;
use crate::source::Place;
use crate::syntax::ast::*;

/// What a piece of Rust is part of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Host {
    /// An equation, a rule or a function, in which the model resolves the notation.
    Equation,
    /// A type, or Rust that runs outside any equation.
    Declaration,
    /// A `use`, or a `rust` block.
    Items,
}

pub enum Piece<'a> {
    Name(Space, Kind, &'a mut Name),
    /// A child, a local or a parameter. No renaming changes it.
    Variable(&'a Name),
    /// The sort or token of a child that takes its name from that.
    Unnamed(&'a Name),
    Rust(Host, Place),
    Regex(&'a mut Text),
    TemplatePath(Place),
}

/// Shows `visit` every piece of `all`.
pub fn each_piece(all: &mut Declarations, visit: &mut dyn FnMut(Piece<'_>)) {
    let mut walk = Walk(visit);
    walk.syntax(all);
    all.attributes.iter_mut().for_each(|it| walk.attribute(it));
    all.blocks.iter_mut().for_each(|it| walk.block(it));
    all.rewrites.iter_mut().for_each(|it| walk.rewrite(it));
    for printer in &mut all.printers {
        walk.name(Space::Printer, Kind::Printer, &mut printer.name);
        for entry in &mut printer.entries {
            walk.heads(&mut entry.heads);
            let links = entry.template.iter().flat_map(|it| it.links()).map(|link| link.place);
            let paths = entry.path.iter().map(|path| path.place).chain(links);
            paths.for_each(|place| walk.0(Piece::TemplatePath(place)));
        }
    }
    for function in &mut all.functions {
        walk.name(Space::Function, Kind::Function, &mut function.name);
        walk.rust(Host::Equation, [Some(function.place)]);
    }
    walk.rust(Host::Items, all.rust.iter().copied().map(Some));
}

struct Walk<'a>(&'a mut dyn FnMut(Piece<'_>));

impl Walk<'_> {
    fn name(&mut self, space: Space, kind: Kind, name: &mut Name) {
        self.0(Piece::Name(space, kind, name));
    }

    fn symbol(&mut self, name: &mut Name) {
        self.name(Space::Symbol, Kind::Free, name);
    }

    fn rust(&mut self, host: Host, places: impl IntoIterator<Item = Option<Place>>) {
        places.into_iter().flatten().for_each(|place| self.0(Piece::Rust(host, place)));
    }

    fn heads(&mut self, heads: &mut [Head]) {
        heads.iter_mut().for_each(|head| self.symbol(&mut head.sort));
    }

    fn terms<'t>(&mut self, terms: impl IntoIterator<Item = &'t mut Term>) {
        for term in terms {
            if let Term::Name(name) = term {
                self.symbol(name);
            }
        }
    }

    fn syntax(&mut self, all: &mut Declarations) {
        let sorts = all.starts.iter_mut().chain(&mut all.entries).chain(&mut all.files);
        sorts
            .chain(all.precedences.iter_mut().map(|it| &mut it.sort))
            .for_each(|it| self.symbol(it));
        all.sorts.iter_mut().for_each(|it| self.name(Space::Symbol, Kind::Open, it));
        for token in &mut all.tokens {
            self.name(Space::Symbol, Kind::Token, &mut token.name);
            self.0(Piece::Regex(&mut token.pattern));
            self.rust(Host::Declaration, [token.ty, token.convert]);
        }
        for part in &mut all.parts {
            self.name(Space::Part, Kind::Part, &mut part.name);
            self.0(Piece::Regex(&mut part.pattern));
        }
        for layout in &mut all.layout {
            if let Layout::Skip(pattern)
            | Layout::Comment { pattern, .. }
            | Layout::FirstLine(pattern) = layout
            {
                self.0(Piece::Regex(pattern));
            }
        }
        for keywords in &mut all.keywords {
            if let Keywords::AsClass { class, .. } = keywords {
                self.symbol(class);
            }
        }
        let lines = all.offsides.iter_mut().flat_map(|it| &mut it.names);
        lines.for_each(|it| self.name(Space::Symbol, Kind::Token, it));
        self.terms(all.contextual.iter_mut().chain(all.nouns.iter_mut().map(|it| &mut it.of)));
        self.heads(&mut all.hugs);
        all.joins.iter_mut().for_each(|it| self.heads(it));
        for expectation in &mut all.expectations {
            self.terms([&mut expectation.symbol]);
            self.heads(&mut expectation.within);
        }
        for never in &mut all.nevers {
            self.heads(&mut never.productions);
            self.terms(&mut never.tokens);
        }
        for production in &mut all.productions {
            self.name(Space::Symbol, Kind::Sort, &mut production.head.sort);
            self.elements(&mut production.elements);
        }
        for bracket in &mut all.brackets {
            self.symbol(&mut bracket.sort);
            self.elements(&mut bracket.elements);
        }
    }

    fn elements(&mut self, elements: &mut [Element]) {
        for element in elements {
            element.name.iter().for_each(|name| self.0(Piece::Variable(name)));
            match &mut element.atom {
                Atom::Symbol(symbol) => {
                    if element.name.is_none() {
                        self.0(Piece::Unnamed(symbol));
                    }
                    self.symbol(symbol);
                }
                Atom::Group(inner) => self.elements(inner),
                Atom::Literal(_) | Atom::Choice(_) | Atom::Hint(_) => {}
            }
            if let Repeat::List { separator, .. } = &mut element.repeat {
                self.terms(&mut separator.tokens);
            }
        }
    }

    fn parameters(&mut self, parameters: &[Parameter]) {
        for parameter in parameters {
            self.0(Piece::Variable(&parameter.name));
            self.rust(Host::Declaration, [Some(parameter.ty)]);
        }
    }

    fn attribute(&mut self, it: &mut Attribute) {
        let kind = if it.kind == AttributeKind::Chain { Kind::Chain } else { Kind::Attribute };
        self.name(Space::Member, kind, &mut it.name);
        self.parameters(it.parameters.as_deref().unwrap_or_default());
        it.sorts.iter_mut().for_each(|sort| self.symbol(sort));
        self.heads(&mut it.productions);
        self.rust(Host::Declaration, [Some(it.ty)].into_iter().chain(it.expressions()));
    }

    fn block(&mut self, block: &mut Block) {
        self.heads(&mut block.heads);
        for definition in &mut block.definitions {
            match &mut definition.target {
                Target::Attribute { attribute, index, parameters, .. } => {
                    self.name(Space::Member, Kind::Free, attribute);
                    index.iter().for_each(|it| self.0(Piece::Variable(it)));
                    self.rust(Host::Equation, parameters.iter().flatten().copied().map(Some));
                }
                Target::Local { name, ty, .. } => {
                    self.0(Piece::Variable(name));
                    self.rust(Host::Declaration, [Some(*ty)]);
                }
                Target::Computed { name, sort, .. } => {
                    self.0(Piece::Variable(name));
                    self.symbol(sort);
                }
                Target::Forward { .. } => {}
            }
            self.rust(Host::Equation, [Some(definition.value)]);
        }
        for effect in &block.effects {
            if let EffectKind::Rust(place) = effect.kind {
                self.rust(Host::Equation, [Some(place)]);
            }
        }
        let collections = block.drops.iter_mut().filter(|it| it.text != "diagnostics");
        collections.for_each(|it| self.name(Space::Member, Kind::Free, it));
    }

    fn rewrite(&mut self, rewrite: &mut Rewrite) {
        self.name(Space::Member, Kind::Rewrite, &mut rewrite.name);
        self.parameters(&rewrite.parameters);
        match &mut rewrite.body {
            RewriteBody::Strategy(strategy) => self.strategy(strategy, &rewrite.parameters, true),
            RewriteBody::Rules { sort, rules } => {
                sort.iter_mut().for_each(|it| self.symbol(it));
                for rule in rules {
                    if let Left::Productions(heads) = &mut rule.left {
                        self.heads(heads);
                    }
                    self.rust(Host::Equation, [rule.guard, Some(rule.value)]);
                }
            }
        }
    }

    /// An argument may be a strategy or Rust, so it is shown as both.
    fn strategy(&mut self, strategy: &mut Strategy, own: &[Parameter], is_outermost: bool) {
        match strategy {
            Strategy::Call { name, arguments, parts } => {
                if own.iter().all(|it| it.name.text != name.text) {
                    self.name(Space::Member, Kind::Free, name);
                }
                self.rust(Host::Declaration, [arguments.filter(|_| is_outermost)]);
                for inner in parts.iter_mut().filter_map(|it| it.strategy.as_mut()) {
                    self.strategy(inner, own, false);
                }
            }
            Strategy::Combinator(_, inner) => self.strategy(inner, own, is_outermost),
            Strategy::Sequence(all) | Strategy::Choice(all) => {
                all.iter_mut().for_each(|it| self.strategy(it, own, is_outermost));
            }
        }
    }
}

/// `regex` with each `(?&name)` as `rename` wants it.
pub fn with_parts(regex: &str, mut rename: impl FnMut(&str) -> String) -> String {
    let mut pieces = regex.split("(?&");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |all, piece| match piece.split_once(')') {
        Some((name, rest)) => format!("{all}(?&{}){rest}", rename(name)),
        None => format!("{all}(?&{piece}"),
    })
}
