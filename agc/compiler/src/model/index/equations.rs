//! The names in blocks and rules.

use super::indexer::{Indexer, within};
use super::names::{Spelling, Thing};
use super::strings;
use crate::mistake::{Mistake, Mistakes};
use crate::model::code::{Code, Location, Mention, MentionKind};
use crate::model::ids::ProductionId;
use crate::model::rust::{self, Context, Fragment};
use crate::model::scope::Scope;
use crate::renaming::Space;
use crate::source::Place;
use crate::syntax::draft::{Lexeme, Token};
use crate::syntax::{Block, Declarations, EffectKind, Head, Left, RewriteBody, Target};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// The productions that these heads name, each with whether it is only given defaults.
fn productions(scope: &Scope<'_>, heads: &[Head]) -> Vec<(ProductionId, bool)> {
    let mut all = Vec::new();
    for head in heads {
        match scope.names.sorts.get(&head.sort.text).filter(|_| head.is_default()) {
            Some(&sort) => {
                all.extend(scope.syntax.sorts[sort].productions.iter().map(|&it| (it, true)))
            }
            None => {
                let found = scope.names.production(scope.syntax, head, &mut Mistakes::default());
                all.extend(found.map(|it| (it, false)));
            }
        }
    }
    all
}

/// The productions of each block, and the code that the model has not kept: plain copies, and what
/// is overridden or dropped.
pub fn analyse(scope: &mut Scope<'_>, all: &Declarations) -> (Vec<Vec<ProductionId>>, Vec<Code>) {
    let kept: FxHashSet<_> =
        scope.semantics.codes.values().map(|it| (it.production, it.place)).collect();
    let (mut blocks, mut codes) = (Vec::new(), Vec::new());
    for block in &all.blocks {
        let productions = productions(scope, &block.heads);
        for &(production, is_default) in &productions {
            let mut analyse = |place, index, parameters, fragment| {
                let context = Context { production, is_default, index, parameters };
                if !kept.contains(&(production, place)) {
                    codes.extend(rust::analyse(scope, &context, place, fragment));
                }
            };
            for definition in &block.definitions {
                let (index, parameters) = match &definition.target {
                    Target::Attribute { index, parameters, .. } => {
                        (index.as_ref(), parameters.as_deref())
                    }
                    _ => (None, None),
                };
                analyse(
                    definition.value,
                    index,
                    parameters.unwrap_or_default(),
                    Fragment::Expression,
                );
            }
            statements(block).for_each(|it| analyse(it, None, &[], Fragment::Statement));
        }
        blocks.push(productions.into_iter().map(|it| it.0).collect());
    }
    (blocks, codes)
}

fn statements(block: &Block) -> impl Iterator<Item = Place> {
    block.effects.iter().filter_map(|it| match it.kind {
        EffectKind::Rust(place) => Some(place),
        EffectKind::Include(_) => None,
    })
}

impl Indexer<'_, '_> {
    pub fn equations(
        &mut self,
        all: &Declarations,
        blocks: &[Vec<ProductionId>],
        codes: &[Code],
        mistakes: &[Mistake],
    ) {
        for code in self.scope.semantics.codes.values().chain(codes) {
            code.mentions.iter().for_each(|mention| self.mention(code, mention));
        }
        let faults: BTreeSet<_> = mistakes.iter().map(|it| it.place().before()).collect();
        let is_faulty = |it: &Place| faults.range(it.before()..=it.after()).next().is_some();
        let extents: BTreeSet<_> = all.extents.iter().map(|it| it.place).collect();
        for (block, productions) in all.blocks.iter().zip(blocks) {
            let head = block.heads[0].place;
            let extent = extents.range(..head.after()).next_back();
            self.index.scopes.extend(extent.map(|&it| (it, productions.clone())));
            let code = || block.definitions.iter().map(|it| it.value).chain(statements(block));
            for &production in productions {
                self.left_sides(production, block);
                code().filter(is_faulty).for_each(|it| self.guess(production, it));
            }
        }
        let rules = all.rewrites.iter().flat_map(|it| match &it.body {
            RewriteBody::Rules { rules, .. } => &rules[..],
            RewriteBody::Strategy(_) => &[],
        });
        let rules = rules.filter_map(|it| match &it.left {
            Left::Productions(heads) => Some((it.place, heads)),
            Left::Pattern(_) => None,
        });
        let entries = all.printers.iter().flat_map(|it| &it.entries);
        for (place, heads) in rules.chain(entries.map(|it| (it.place, &it.heads))) {
            let productions = productions(self.scope, heads).into_iter().map(|it| it.0);
            self.index.scopes.push((place, productions.collect()));
        }
    }

    fn left_sides(&mut self, production: ProductionId, block: &Block) {
        let tokens = self.tokens.clone();
        for definition in &block.definitions {
            match &definition.target {
                Target::Attribute { owner, attribute, .. } => {
                    self.path(production, within(&tokens, owner.place.to(attribute.place)));
                }
                Target::Local { name, .. } | Target::Computed { name, .. } => {
                    self.add(Thing::Local(production, name.text.clone()), name.place).declares =
                        true;
                }
                Target::Forward { .. } => {}
            }
        }
        for effect in &block.effects {
            let included = if let EffectKind::Include(it) = &effect.kind { Some(it) } else { None };
            effect.after.iter().chain(included).for_each(|it| _ = self.bound(production, it.place));
        }
    }

    /// `name`, `name.a` or `name[element].a`, with which `tokens` start.
    fn path(&mut self, production: ProductionId, tokens: &[Token<'_>]) {
        let Some(first) = tokens.first() else { return };
        self.bound(production, first.place);
        let skipped = match tokens.get(1).filter(|it| it.text == "[") {
            Some(open) => open.last - first.last + 1,
            None => 1,
        };
        let binding = self.scope.binding(production, self.word(first.place));
        if let Some([dot, name, ..]) = tokens.get(skipped..)
            && (dot.text, name.kind) == (".", Lexeme::Word)
            && let Some((_, sort)) = binding.and_then(|it| self.scope.owner(production, it))
        {
            let text = self.word(name.place);
            if let Some(slot) = self.scope.written_slot(name.place.file, sort, text) {
                self.slot(slot, name.place);
            } else if let Some((only, child)) = self.scope.only_child(sort, text) {
                self.child(only, child, name.place);
            }
        }
    }

    /// In Rust with a mistake, each word that can be a name of the production is taken for it.
    fn guess(&mut self, production: ProductionId, code: Place) {
        let tokens = self.tokens.clone();
        let tokens = within(&tokens, code);
        for (at, token) in tokens.iter().enumerate().filter(|it| it.1.kind == Lexeme::Word) {
            let before = at.checked_sub(1).map_or("", |it| tokens[it].text);
            let after = tokens.get(at + 1).map_or("", |it| it.text);
            if after == "+=" && self.scope.is_collection(code.file, token.text) {
                self.named(Space::Member, token.place);
            } else if before == "." && at >= 2 && tokens[at - 2].text == "attrs" {
                self.member_of_attrs(token.place);
            } else if !matches!(before, "." | "::" | "'")
                && !matches!(after, ":" | "::" | "(" | "!")
            {
                self.path(production, &tokens[at..]);
            }
        }
    }

    fn mention(&mut self, code: &Code, mention: &Mention) {
        let (tokens, production) = (self.tokens.clone(), code.production);
        let tokens = within(&tokens, mention.place);
        let word = |at: usize| tokens.get(at).map(|it| it.place);
        let first_use = self.index.uses.len();
        match &mention.kind {
            MentionKind::Child { .. } | MentionKind::Read { .. } if tokens.is_empty() => {
                self.in_string(code, mention);
            }
            MentionKind::Child { .. }
            | MentionKind::Read { .. }
            | MentionKind::Call { .. }
            | MentionKind::Span(Location::Child { .. }) => self.path(production, tokens),
            MentionKind::Condition { at: Location::Child { .. }, .. }
            | MentionKind::Fact { at: Location::Child { .. }, .. }
            | MentionKind::Fault { at: Location::Child { .. }, .. } => {
                word(3).into_iter().for_each(|it| _ = self.bound(production, it));
            }
            MentionKind::Remote { slots, .. } => {
                word(2)
                    .into_iter()
                    .for_each(|word| slots.iter().for_each(|&it| self.slot(it, word)));
            }
            MentionKind::Rewrite { .. }
            | MentionKind::Print { .. }
            | MentionKind::Contribute { target: Some(_), .. } => {
                word(2).into_iter().for_each(|it| _ = self.named(Space::Member, it));
            }
            MentionKind::Contribute { target: None, .. } => {
                word(0).into_iter().for_each(|it| _ = self.named(Space::Member, it));
            }
            MentionKind::Invoke(_) => {
                word(0).into_iter().for_each(|it| _ = self.named(Space::Function, it));
            }
            MentionKind::This
            | MentionKind::Keyword
            | MentionKind::Function
            | MentionKind::Supplied(_)
            | MentionKind::Builtin { .. }
            | MentionKind::Quote(_)
            | MentionKind::Span(_)
            | MentionKind::Chore { .. }
            | MentionKind::Condition { .. }
            | MentionKind::Finding { .. }
            | MentionKind::Fault { .. }
            | MentionKind::Fact { .. }
            | MentionKind::Rest(_)
            | MentionKind::Omitted => {}
        }
        if mention.is_shorthand {
            self.index.uses[first_use..]
                .iter_mut()
                .for_each(|it| it.spelling = Spelling::ShortValue);
        }
    }

    /// A child or a local in the quotation or the format string that starts at the mention.
    fn in_string(&mut self, code: &Code, mention: &Mention) {
        let Scope { syntax, semantics, sources, .. } = self.scope;
        let name = match mention.kind {
            MentionKind::Child { child, .. } => {
                &syntax.productions[code.production].children[child].name
            }
            MentionKind::Read { occurrence, .. } => &semantics.attribute(occurrence.slot).name,
            _ => return,
        };
        let quote = code.mentions.iter().find_map(|it| match it.kind {
            MentionKind::Quote(quote) if it.place.start == mention.place.start => Some(quote),
            _ => None,
        });
        let tokens = self.tokens.clone();
        let words = match (quote, within(&tokens, Place { end: u32::MAX, ..mention.place }).first())
        {
            (Some(quote), _) => {
                let all = strings::metavariables(sources, semantics.quotes[quote].place);
                all.into_iter().map(|it| it.0).collect()
            }
            (None, Some(it)) if it.kind == Lexeme::String => strings::captures(sources, it.place),
            _ => Vec::new(),
        };
        for word in words.into_iter().filter(|&it| sources.text(it) == name) {
            self.bound(code.production, word);
        }
    }
}
