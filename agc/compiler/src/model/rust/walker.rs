//! Walks an equation with Rust's scoping rules, so that a variable hides a child of its name.

use super::parse::{self, bare, place_of, word};
use crate::model::code::{Code, Mention, MentionKind};
use crate::model::ids::{ProductionId, QuoteId};
use crate::model::occurrence::Owner;
use crate::model::rewrites::{Left, Part};
use crate::model::scope::{Binding, Scope};
use crate::source::Place;
use crate::syntax::{self as ast, Name};
use proc_macro2::{Ident, TokenStream, TokenTree};
use std::cmp::Reverse;
use std::ops::Range;
use syn::parse::Parse;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Block, Expr, Pat};

/// What surrounds a piece of Rust.
pub struct Context<'a> {
    pub production: ProductionId,
    /// Whether it stands in a `Sort::_` block, where no child has a name.
    pub is_default: bool,
    pub index: Option<&'a Name>,
    pub parameters: &'a [Place],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fragment {
    /// The right side of an equation.
    Expression,
    /// A statement that may contribute and check conditions.
    Statement,
    /// The block of a function, which belongs to no production.
    Function,
}

/// Finds the uses of the notation in the Rust at `place`.
pub fn analyse(
    scope: &mut Scope<'_>,
    context: &Context<'_>,
    place: Place,
    fragment: Fragment,
) -> Option<Code> {
    let mut walker = begin(scope, context, place, fragment)?;
    walker.sees_partial = !context.is_default;
    let tokens = walker.tokens(place)?;
    if fragment == Fragment::Expression {
        let parsed = parse::with(Expr::parse, tokens.clone(), place, walker.scope.mistakes);
        let Some(expression) = parsed else {
            walker.excuse_swallowed(tokens);
            return None;
        };
        walker.visit_expr(&expression);
        walker.code.needs_brackets = parse::starts_like_statement(&expression);
        walker.code.is_block = matches!(&expression, Expr::Block(it) if it.label.is_none()
            && it.attrs.is_empty()
            && matches!(it.block.stmts.last(), Some(syn::Stmt::Expr(_, None))));
        walker.code.is_constant =
            matches!(expression, Expr::Lit(_) | Expr::Path(_)) && walker.code.mentions.is_empty();
    } else {
        let statements = parse::with(Block::parse_within, tokens, place, walker.scope.mistakes)?;
        statements.iter().for_each(|statement| walker.visit_stmt(statement));
    }
    Some(walker.finish())
}

/// Like [`analyse`], for the guard and the value of a rule, which see what its left side binds.
pub fn analyse_rule(
    scope: &mut Scope<'_>,
    context: &Context<'_>,
    left: Left,
    rule: &ast::Rule,
) -> Option<(Code, Option<Vec<Part>>)> {
    let guard = rule.guard.filter(|_| rule.place.contains(rule.value));
    let whole = guard.unwrap_or(rule.value).to(rule.value);
    let mut walker = begin(scope, context, whole, Fragment::Expression)?;
    if let Left::Pattern(pattern) = left {
        let first = walker.variables.len();
        let names = walker.scope.semantics.quotes[pattern].variables().map(|it| it.name.clone());
        walker.variables.extend(names.filter(|name| name != "_"));
        walker.pattern = Some((pattern, first..walker.variables.len()));
    }
    let mut parts = None;
    for place in rule.guard.into_iter().chain([rule.value]) {
        walker.code.place = place;
        let tokens = walker.tokens(place)?;
        let expression = parse::with(Expr::parse, tokens, place, walker.scope.mistakes)?;
        match &expression {
            _ if place != rule.value => walker.visit_expr(&expression),
            Expr::Array(all) => parts = Some(all.elems.iter().map(|it| walker.part(it)).collect()),
            _ => walker.rule_value(&expression, place),
        }
    }
    walker.code.place = whole;
    Some((walker.finish(), parts))
}

/// A walker that has seen the parameters.
pub fn begin<'a, 'b>(
    scope: &'a mut Scope<'b>,
    context: &Context<'_>,
    place: Place,
    fragment: Fragment,
) -> Option<Walker<'a, 'b>> {
    let code = Code {
        index: context.index.map(|index| index.place),
        parameters: context.parameters.to_vec(),
        ..Code::new(context.production, place)
    };
    let mut walker = Walker {
        scope,
        code,
        fragment,
        is_default: context.is_default,
        variables: context.index.iter().map(|index| index.text.clone()).collect(),
        macros: Vec::new(),
        parameter_count: 0,
        pattern: None,
        closures: 0,
        loops: 0,
        unknown_macros: 0,
        sees_partial: false,
        parameter_uses: Vec::new(),
    };
    for &parameter in context.parameters {
        let tokens = walker.tokens(parameter)?;
        let pattern = parse::with(Pat::parse_single, tokens, parameter, walker.scope.mistakes)?;
        // Spans count from the start of the text that was parsed.
        walker.code.place = parameter;
        walker.visit_pat(&pattern);
    }
    walker.code.place = place;
    walker.parameter_count = walker.variables.len();
    Some(walker)
}

pub struct Walker<'a, 'b> {
    pub scope: &'a mut Scope<'b>,
    pub code: Code,
    pub fragment: Fragment,
    pub is_default: bool,
    /// The Rust variables in scope.
    variables: Vec<String>,
    /// The macros that the code itself has defined so far.
    pub macros: Vec<String>,
    /// How many of the variables are the index and the parameters.
    parameter_count: usize,
    /// A rule's pattern, and which of the variables it binds.
    pattern: Option<(QuoteId, Range<usize>)>,
    closures: usize,
    loops: usize,
    pub unknown_macros: usize,
    /// Whether the attributes that only some productions have are plain values on `self`.
    pub sees_partial: bool,
    /// Where a parameter is named, and no other variable hides it.
    pub parameter_uses: Vec<Place>,
}

impl Walker<'_, '_> {
    pub fn finish(mut self) -> Code {
        self.code.mentions.sort_by_key(|it| {
            (it.place.start, !it.place.range().is_empty(), Reverse(it.place.end))
        });
        self.code
    }

    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.variables.iter().map(String::as_str)
    }

    /// The pattern that binds `name`, unless Rust has bound it again since.
    pub fn pattern_of(&self, name: &str) -> Option<QuoteId> {
        let (pattern, bound) = self.pattern.as_ref()?;
        bound
            .contains(&self.variables.iter().rposition(|variable| variable == name)?)
            .then_some(*pattern)
    }

    fn tokens(&mut self, place: Place) -> Option<TokenStream> {
        let tokens = parse::tokens(place, self.scope.sources, self.scope.mistakes)?;
        let is_parameter =
            |word: &str| self.code.parameters.iter().any(|&it| self.scope.sources.text(it) == word);
        let is_name = |word: &str| {
            self.binding(word).is_some()
                || self.scope.is_collection(place.file, word)
                || self.is_variable(word)
                || is_parameter(word)
        };
        Some(parse::escape_keywords(tokens, &is_name))
    }

    pub fn place(&self, syntax: &impl Spanned) -> Place {
        place_of(syntax.span(), self.code.place)
    }

    pub fn name(&self, ident: &Ident) -> Name {
        Name { text: word(ident), place: self.place(ident) }
    }

    /// What the grammar calls the attribute, rewrite or collection `ident`.
    pub fn member(&self, ident: &Ident) -> Name {
        self.scope.member(&self.name(ident))
    }

    pub fn is_variable(&self, name: &str) -> bool {
        self.variables.iter().any(|variable| variable == name)
    }

    /// What `name` stands for in the notation, unless Rust has taken it.
    pub fn binding(&self, name: &str) -> Option<Binding> {
        let is_free = self.fragment != Fragment::Function && !self.is_variable(name);
        let binding = self.scope.binding(self.code.production, name).filter(|_| is_free);
        binding.filter(|binding| match binding {
            Binding::Child(_) => !self.is_default,
            Binding::Local(_) => self.pattern.is_none(),
            Binding::This | Binding::Broken => true,
        })
    }

    pub fn mention(&mut self, place: Place, kind: MentionKind) {
        let repeats = self.closures + self.loops + self.unknown_macros > 0;
        let is_unwrapped = self.sees_partial
            && matches!(kind, MentionKind::Read { occurrence, .. } | MentionKind::Call { occurrence, .. }
                if occurrence.owner == Owner::Parent
                    && self.scope.semantics.attribute(occurrence.slot).only.contains(&self.code.production));
        self.code.mentions.push(Mention { repeats, is_unwrapped, ..Mention::new(place, kind) });
    }

    /// Notes a use of a variable, and tells whether it is a parameter.
    pub fn use_variable(&mut self, name: &str) -> bool {
        let is_hidden = self.variables[self.parameter_count..].iter().any(|it| it == name);
        let used = &mut self.code.used_parameters;
        if !is_hidden && self.unknown_macros == 0 && used.iter().all(|it| it != name) {
            used.push(name.to_owned());
        }
        !is_hidden
    }

    fn variable(&mut self, ident: &Ident) {
        let place = self.place(ident);
        if parse::is_keyword(self.scope.sources.text(place)) {
            self.mention(place, MentionKind::Keyword);
        }
    }

    /// Without its `;`, an equation swallows those after it. They must not be reported as missing.
    fn excuse_swallowed(&mut self, tokens: TokenStream) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        for pair in tokens.windows(2) {
            if let [TokenTree::Punct(dot), TokenTree::Ident(name)] = pair
                && dot.as_char() == '.'
            {
                let name = self.member(name).text;
                self.scope.misspelt.insert((self.code.production, None, Some(name)));
            }
        }
    }

    /// Forgets the variables that `walk` declares.
    pub fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.variables.len();
        walk(self);
        self.variables.truncate(outer);
    }

    fn looping(&mut self, walk: impl FnOnce(&mut Self)) {
        self.loops += 1;
        self.scoped(walk);
        self.loops -= 1;
    }
}

impl Visit<'_> for Walker<'_, '_> {
    fn visit_expr(&mut self, expression: &Expr) {
        if let Some(ident) = bare(expression).filter(|it| self.is_variable(&word(it))) {
            if self.use_variable(&word(ident)) {
                self.parameter_uses.push(self.place(ident));
            }
            return self.variable(ident);
        }
        if self.function(expression) || self.notation(expression) {
            return;
        }
        match expression {
            Expr::Closure(_) | Expr::Async(_) => {
                self.closures += 1;
                self.scoped(|walker| visit::visit_expr(walker, expression));
                self.closures -= 1;
            }
            Expr::While(_) | Expr::Loop(_) => {
                self.looping(|walker| visit::visit_expr(walker, expression))
            }
            Expr::ForLoop(it) => {
                self.visit_expr(&it.expr);
                self.looping(|walker| {
                    walker.visit_pat(&it.pat);
                    walker.visit_block(&it.body);
                });
            }
            Expr::If(it) => {
                self.scoped(|walker| {
                    walker.visit_expr(&it.cond);
                    walker.visit_block(&it.then_branch);
                });
                it.else_branch.iter().for_each(|(_, branch)| self.visit_expr(branch));
            }
            Expr::Let(it) => {
                self.visit_expr(&it.expr);
                self.visit_pat(&it.pat);
            }
            _ => {
                self.code.has_try |= matches!(expression, Expr::Try(_)) && self.closures == 0;
                self.code.has_return |= matches!(expression, Expr::Return(_)) && self.closures == 0;
                visit::visit_expr(self, expression);
            }
        }
    }

    fn visit_block(&mut self, block: &Block) {
        self.scoped(|walker| {
            for statement in &block.stmts {
                if let syn::Stmt::Item(syn::Item::Fn(function)) = statement {
                    walker.variables.push(word(&function.sig.ident));
                }
            }
            visit::visit_block(walker, block);
        });
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.scoped(|walker| visit::visit_arm(walker, arm));
    }

    // A guard runs once for each alternative of its pattern.
    fn visit_pat_guard(&mut self, guarded: &syn::PatGuard) {
        self.visit_pat(&guarded.pat);
        self.loops += 1;
        self.visit_expr(&guarded.guard);
        self.loops -= 1;
    }

    fn visit_local(&mut self, local: &syn::Local) {
        local.init.iter().for_each(|init| self.visit_local_init(init));
        self.visit_pat(&local.pat);
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.variables.push(word(&pattern.ident));
        self.variable(&pattern.ident);
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_field_value(&mut self, field: &syn::FieldValue) {
        let mentions = self.code.mentions.len();
        self.visit_expr(&field.expr);
        if field.colon_token.is_none() && bare(&field.expr).is_some() {
            self.code.mentions[mentions..]
                .iter_mut()
                .for_each(|mention| mention.is_shorthand = true);
        }
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.macro_call(call);
    }

    // An item cannot see the variables around it.
    fn visit_item(&mut self, item: &syn::Item) {
        if let syn::Item::Macro(it) = item {
            self.macros.extend(it.ident.iter().map(word));
        }
    }

    fn visit_type(&mut self, _: &syn::Type) {}
}
