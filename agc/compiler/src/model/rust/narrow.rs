//! Narrows each `attrs.a(x)` to the sort of `x`, where that is certain. On the other sorts `a` then
//! need not be kept.

use super::parse::{self, bare, place_of, word};
use super::shapes::{Shape, Vocabulary};
use crate::mistake::Mistakes;
use crate::model::code::{Code, Mention, MentionKind};
use crate::model::ids::{CodeId, SlotId, SortId};
use crate::model::occurrence::Occurrence;
use crate::model::rewrites::{Left, Meaning, RewriteBody, Rule};
use crate::model::scope::Scope;
use crate::model::syntax::{ChildKind, Count};
use crate::source::Place;
use rustc_hash::FxHashMap;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Block, Expr, Member, Pat, Stmt, Token, UnOp};

/// The macros that only evaluate their arguments.
const MACROS: [&str; 7] = ["format", "write", "writeln", "vec", "assert", "assert_eq", "matches"];

pub fn narrow_remote_reads(scope: &mut Scope<'_>) {
    for (code, sorts) in find(scope) {
        for mention in &mut scope.semantics.codes[code].mentions {
            if let MentionKind::Remote { slots, node, .. } = &mut mention.kind
                && let Some(&sort) = sorts.get(node)
                // If the sort lacks the attribute, rustc says so.
                && let Some(&slot) = slots.iter().find(|&&it| scope.semantics.slots[it].sort == sort)
            {
                *slots = vec![slot];
            }
        }
    }
}

/// For each piece of Rust that has a use for it, the sorts of the ids at its places.
fn find(scope: &Scope<'_>) -> Vec<(CodeId, FxHashMap<Place, SortId>)> {
    let semantics = &scope.semantics;
    let is_wide =
        |it: &Mention| matches!(&it.kind, MentionKind::Remote { slots, .. } if slots.len() > 1);
    let all = semantics.equations.values();
    let all =
        all.flat_map(|it| semantics.codes_of(it).into_iter().map(|code| (code, it.target.slot)));
    let all: Vec<_> = all.filter(|it| semantics.codes[it.0].mentions.iter().any(is_wide)).collect();
    if all.is_empty() {
        return Vec::new();
    }
    let rules = semantics.rewrites.values().flat_map(|it| match &it.body {
        RewriteBody::Rules(rules) => &rules[..],
        RewriteBody::Strategy(_) => &[],
    });
    let rules: FxHashMap<_, _> = rules.map(|it| (it.code, it)).collect();
    let words = &Vocabulary::new(scope);
    let sorts = |(id, target): (CodeId, SlotId)| {
        let code = &semantics.codes[id];
        let mentions = code.mentions.iter().map(|it| (it.place, &it.kind)).collect();
        let (variables, sorts, is_unsure) = Default::default();
        let mut typer =
            Typer { words, code, mentions, within: code.place, variables, sorts, is_unsure };
        typer.whole(target, rules.get(&id).copied())?;
        (!typer.is_unsure).then_some((id, typer.sorts))
    };
    all.into_iter().filter_map(sorts).collect()
}

struct Typer<'a> {
    words: &'a Vocabulary<'a>,
    code: &'a Code,
    mentions: FxHashMap<Place, &'a MentionKind>,
    /// The text from whose start spans count.
    within: Place,
    variables: Vec<(String, Shape)>,
    sorts: FxHashMap<Place, SortId>,
    /// Whether an item, a macro or a Rust attribute may have changed what a name means.
    is_unsure: bool,
}

impl Typer<'_> {
    fn whole(&mut self, target: SlotId, rule: Option<&Rule>) -> Option<()> {
        let semantics = &self.words.scope.semantics;
        let declared = semantics.attribute(target).parameters.iter().flatten();
        for (&place, parameter) in self.code.parameters.iter().zip(declared) {
            let pattern = self.parse(Pat::parse_single, place)?;
            self.bind(&pattern, self.words.declared_type(&parameter.ty));
        }
        if let Some(&Rule { left: Left::Pattern(pattern), .. }) = rule {
            self.variables.extend(semantics.quotes[pattern].variables().map(
                |it| match it.meaning {
                    Meaning::Known(ChildKind::Node(sort), count) => {
                        (it.name.clone(), Shape::Id(sort).times(count))
                    }
                    _ => (it.name.clone(), Shape::Unknown),
                },
            ));
        }
        let places = rule
            .map_or(vec![self.code.place], |it| it.guard.into_iter().chain([it.value]).collect());
        for place in places {
            if let Some(expression) = self.parse(<Expr as syn::parse::Parse>::parse, place) {
                self.shape(&expression);
            } else {
                let statements = self.parse(Block::parse_within, place)?;
                self.statements(&statements);
            }
        }
        Some(())
    }

    fn parse<P: Parser>(&mut self, parser: P, place: Place) -> Option<P::Output> {
        let scope = self.words.scope;
        let tokens = parse::tokens(place, scope.sources, &mut Mistakes::default())?;
        let is_name = |word: &str| {
            scope.binding(self.code.production, word).is_some()
                || scope.is_collection(place.file, word)
                || self.variables.iter().any(|it| it.0 == word)
        };
        let tokens = parse::escape_keywords(tokens, &is_name);
        self.within = place;
        parser.parse2(tokens).ok()
    }

    fn scoped<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.variables.len();
        let value = walk(self);
        self.variables.truncate(outer);
        value
    }

    /// Walks `expression`, and notes its sort if it is an id.
    fn shape(&mut self, expression: &Expr) -> Shape {
        // Finding a place takes time in step with the expression, so it is done only where it may count.
        let may_count = matches!(
            expression,
            Expr::Path(_) | Expr::Field(_) | Expr::Index(_) | Expr::MethodCall(_) | Expr::Macro(_)
        );
        let place = |this: &Self| place_of(expression.span(), this.within);
        let mention = may_count.then(|| self.mentions.get(&place(self)).copied()).flatten();
        let shape = match mention.and_then(|it| self.mentioned(it)) {
            Some(shape) => {
                visit::visit_expr(self, expression);
                shape
            }
            None => self.plain(expression),
        };
        if let Shape::Id(sort) = shape {
            self.sorts.insert(place(self), sort);
        }
        shape
    }

    /// The shape of a use of the notation.
    fn mentioned(&self, kind: &MentionKind) -> Option<Shape> {
        let Scope { syntax, semantics, .. } = self.words.scope;
        let production = &syntax.productions[self.code.production];
        let value = |slot| self.words.declared_type(&semantics.attribute(slot).ty);
        let read = |it: Occurrence, element: Option<Place>| {
            value(it.slot)
                .times(element.map_or(syntax.count(self.code.production, it.owner), |_| Count::One))
        };
        Some(match *kind {
            MentionKind::Keyword | MentionKind::Remote { .. } => return None,
            MentionKind::This => Shape::Id(production.sort),
            MentionKind::Child { child, element: None } => {
                Shape::of_child(&production.children[child])
            }
            MentionKind::Child { child, .. } => Shape::of_child(&production.children[child]).item(),
            MentionKind::Read { occurrence, element, .. }
            | MentionKind::Call { occurrence, element, .. } => read(occurrence, element),
            MentionKind::Quote(quote) => Shape::Id(semantics.quotes[quote].sort),
            _ => Shape::Unknown,
        })
    }

    fn plain(&mut self, expression: &Expr) -> Shape {
        let has_operators = self.words.has_standard_operators();
        match expression {
            Expr::Path(_) => {
                let name = bare(expression).map(word);
                let variable = self.variables.iter().rfind(|it| Some(&it.0) == name.as_ref());
                variable.map(|it| it.1.clone()).unwrap_or_default()
            }
            Expr::Paren(it) => self.shape(&it.expr),
            Expr::Reference(it) => self.shape(&it.expr),
            Expr::Unary(it) if matches!(it.op, UnOp::Deref(_)) && has_operators => {
                self.shape(&it.expr)
            }
            Expr::Try(it) => match self.shape(&it.expr) {
                option @ Shape::Option(_) => option.item(),
                _ => Shape::Unknown,
            },
            Expr::Index(it) if has_operators => {
                self.shape(&it.index);
                let whole = self.shape(&it.expr);
                if matches!((&*it.index, &whole), (Expr::Range(_), Shape::List(_))) {
                    whole
                } else {
                    whole.entry()
                }
            }
            Expr::Field(it) => match (self.shape(&it.base), &it.member) {
                (Shape::Tuple(all), Member::Unnamed(it)) => {
                    all.get(it.index as usize).cloned().unwrap_or_default()
                }
                _ => Shape::Unknown,
            },
            Expr::Tuple(it) => Shape::Tuple(it.elems.iter().map(|it| self.shape(it)).collect()),
            Expr::MethodCall(call) => self.method_call(call),
            Expr::Closure(it) => {
                self.closure(it, Shape::Unknown);
                Shape::Unknown
            }
            Expr::Block(it) => self.block(&it.block),
            Expr::Let(it) => {
                let value = self.shape(&it.expr);
                self.bind(&it.pat, value);
                Shape::Unknown
            }
            Expr::If(it) => {
                let first = self.scoped(|this| {
                    this.shape(&it.cond);
                    this.block(&it.then_branch)
                });
                first.or(it.else_branch.as_ref().map(|it| self.shape(&it.1)).unwrap_or_default())
            }
            Expr::Match(it) => {
                let value = self.shape(&it.expr);
                let arms = it.arms.iter().map(|arm| {
                    self.is_unsure |= !arm.attrs.is_empty();
                    self.scoped(|this| {
                        this.bind(&arm.pat, value.clone());
                        this.shape(&arm.body)
                    })
                });
                arms.fold(Shape::Unknown, Shape::or)
            }
            Expr::ForLoop(it) => {
                let item = self.shape(&it.expr).item();
                self.scoped(|this| {
                    this.bind(&it.pat, item);
                    this.block(&it.body);
                });
                Shape::Unknown
            }
            Expr::While(_) => {
                self.scoped(|this| visit::visit_expr(this, expression));
                Shape::Unknown
            }
            _ => {
                visit::visit_expr(self, expression);
                Shape::Unknown
            }
        }
    }

    fn method_call(&mut self, call: &syn::ExprMethodCall) -> Shape {
        let semantics = &self.words.scope.semantics;
        if let Some(MentionKind::Remote { slots, .. }) =
            self.mentions.get(&place_of(call.span(), self.within)).copied()
        {
            let arguments: Vec<_> = call.args.iter().map(|it| self.shape(it)).collect();
            let may_be = |slot: &&SlotId| !matches!(arguments[0], Shape::Id(sort) if sort != semantics.slots[**slot].sort);
            let mut types = slots.iter().filter(may_be).map(|&it| &semantics.attribute(it).ty);
            let only = types.next().filter(|first| types.all(|it| it.key == first.key));
            return only.map(|it| self.words.declared_type(it)).unwrap_or_default();
        }
        let (name, receiver) = (word(&call.method), self.shape(&call.receiver));
        let receiver = if self.words.is_standard_method(&name) { receiver } else { Shape::Unknown };
        let mut last = Shape::Unknown;
        for (argument, position) in call.args.iter().zip(1..) {
            last = match argument {
                Expr::Closure(it) if position == call.args.len() => {
                    self.closure(it, receiver.given(&name))
                }
                _ => self.shape(argument),
            };
        }
        receiver.result(&name, last)
    }

    /// What a closure gives, whose last parameter is `given`.
    fn closure(&mut self, closure: &syn::ExprClosure, given: Shape) -> Shape {
        let value = self.scoped(|this| {
            for (pattern, position) in closure.inputs.iter().zip(1..) {
                this.bind(
                    pattern,
                    if position == closure.inputs.len() { given.clone() } else { Shape::Unknown },
                );
            }
            this.shape(&closure.body)
        });
        if closure.asyncness.is_some() { Shape::Unknown } else { value }
    }

    fn block(&mut self, block: &Block) -> Shape {
        self.scoped(|this| this.statements(&block.stmts))
    }

    fn statements(&mut self, all: &[Stmt]) -> Shape {
        let mut last = Shape::Unknown;
        for statement in all {
            last = Shape::Unknown;
            match statement {
                Stmt::Local(local) => {
                    self.is_unsure |= !local.attrs.is_empty();
                    let value = local.init.as_ref().map(|it| self.shape(&it.expr));
                    local
                        .init
                        .iter()
                        .flat_map(|it| &it.diverge)
                        .for_each(|it| _ = self.shape(&it.1));
                    self.bind(&local.pat, value.unwrap_or_default());
                }
                Stmt::Expr(it, None) => last = self.shape(it),
                Stmt::Expr(it, Some(_)) => _ = self.shape(it),
                Stmt::Macro(it) => self.is_unsure |= !self.macro_call(&it.mac),
                Stmt::Item(_) => self.is_unsure = true,
            }
        }
        last
    }

    /// Walks the arguments of a macro if it is known, and tells whether it is.
    fn macro_call(&mut self, call: &syn::Macro) -> bool {
        let name = call.path.get_ident().map(word).unwrap_or_default();
        let is_fact = self.words.scope.prelude.verb(&name).is_some()
            && self.code.mentions.iter().any(|it| {
                it.place == place_of(call.span(), self.within)
                    && matches!(it.kind, MentionKind::Fact { .. } | MentionKind::Omitted)
            });
        let is_own = is_fact || matches!(&*name, "error" | "warning" | "fault");
        if !(is_own || MACROS.contains(&&*name) && self.words.is_standard(&name)) {
            return false;
        }
        // After its first argument, `matches!` has a pattern that may bind.
        let first = |input: syn::parse::ParseStream<'_>| {
            let value: Expr = input.parse()?;
            input.parse::<proc_macro2::TokenStream>().map(|_| Punctuated::from_iter([value]))
        };
        let arguments = match &*name {
            "matches" => call.parse_body_with(first),
            _ => call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated),
        };
        arguments.iter().flatten().for_each(|it| _ = self.shape(it));
        true
    }

    fn bind(&mut self, pattern: &Pat, value: Shape) {
        let is_whole = |all: &Punctuated<Pat, _>| !all.iter().any(|it| matches!(it, Pat::Rest(_)));
        match (pattern, &value) {
            (Pat::Ident(it), _) => {
                it.subpat.iter().for_each(|it| self.bind(&it.1, value.clone()));
                // Any other name may be that of a constant.
                let (name, is_variable) =
                    (word(&it.ident), |it: char| it.is_lowercase() || it == '_');
                let value = if name.starts_with(is_variable) { value } else { Shape::Unknown };
                self.variables.push((name, value));
            }
            (Pat::Type(it), _) => self.bind(&it.pat, self.words.written_type(&it.ty)),
            (Pat::Reference(it), _) => self.bind(&it.pat, value),
            (Pat::Paren(it), _) => self.bind(&it.pat, value),
            (Pat::Or(it), _) => it.cases.iter().for_each(|it| self.bind(it, value.clone())),
            (Pat::Guard(it), _) => {
                self.bind(&it.pat, value);
                self.shape(&it.guard);
            }
            (Pat::Tuple(it), Shape::Tuple(all))
                if is_whole(&it.elems) && it.elems.len() == all.len() =>
            {
                it.elems
                    .iter()
                    .zip(all.iter())
                    .for_each(|(it, value)| self.bind(it, value.clone()));
            }
            // No other constructor fits an `Option`.
            (Pat::TupleStruct(it), Shape::Option(_)) => {
                it.elems.iter().for_each(|it| self.bind(it, value.item()))
            }
            (Pat::Struct(it), _) => {
                it.fields.iter().for_each(|field| {
                    self.bind(&field.pat, self.viewed(&it.path, &field.member).unwrap_or_default())
                });
            }
            (Pat::Macro(_), _) => self.is_unsure = true,
            _ => visit::visit_pat(self, pattern),
        }
    }

    /// The shape of a child in a pattern such as `ExpView::Add { left, .. }`.
    fn viewed(&self, path: &syn::Path, field: &Member) -> Option<Shape> {
        let (syntax, names) = (
            self.words.scope.syntax,
            Vec::from_iter(path.segments.iter().map(|it| word(&it.ident))),
        );
        let ([view, variant], Member::Named(field)) = (&names[..], field) else { return None };
        let sort = &syntax.sorts[self.words.sort(view, "View")?];
        let mut productions = sort.productions.iter().map(|&it| &syntax.productions[it]);
        let production =
            productions.find(|it| it.name.as_ref().unwrap_or(&sort.name) == variant)?;
        production.children.values().find(|it| it.name == word(field)).map(Shape::of_child)
    }
}

/// For the syntax that gives no shape.
impl Visit<'_> for Typer<'_> {
    fn visit_expr(&mut self, expression: &Expr) {
        self.shape(expression);
    }

    fn visit_block(&mut self, block: &Block) {
        self.block(block);
    }

    fn visit_pat(&mut self, pattern: &Pat) {
        self.bind(pattern, Shape::Unknown);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.macro_call(call);
    }

    fn visit_attribute(&mut self, _: &syn::Attribute) {
        self.is_unsure = true;
    }
}
