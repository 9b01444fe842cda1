//! The notation among the arguments of macros, which syn leaves as tokens.

use super::parse::{bare, word};
use super::walker::{Fragment, Walker};
use crate::mistake::Severity;
use crate::model::code::{Location, MentionKind};
use crate::model::facts::{SYMBOL_KINDS, Verb};
use crate::model::messages;
use crate::model::syntax::ChildKind;
use crate::source::Place;
use proc_macro2::{Spacing, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit::Visit;
use syn::{Block, Expr, Lit, Pat, Token};

/// The standard macros that run each argument at most once.
pub const PLAIN: [&str; 20] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "dbg",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "eprint",
    "eprintln",
    "format",
    "format_args",
    "panic",
    "print",
    "println",
    "todo",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

type Arguments = Punctuated<Expr, Token![,]>;

impl Walker<'_, '_> {
    pub fn macro_call(&mut self, call: &syn::Macro) {
        let name = call.path.segments.last().map(|it| word(&it.ident)).unwrap_or_default();
        match name.as_str() {
            "error" | "warning" | "fault" if call.path.get_ident().is_some() => {
                self.report(call, &name)
            }
            "tree" if call.path.get_ident().is_some() => self.tree_macro(call),
            "stringify" | "concat" | "env" | "cfg" | "include_str" => {}
            _ if self.fact(call, &name) => {}
            "matches" if self.matches(call) => {}
            _ => {
                let is_unknown = usize::from(!PLAIN.contains(&name.as_str()));
                self.unknown_macros += is_unknown;
                self.macro_arguments(call.tokens.clone(), name != "vec");
                self.unknown_macros -= is_unknown;
            }
        }
    }

    /// `error!`, `warning!` or `fault!`.
    fn report(&mut self, call: &syn::Macro, name: &str) {
        let place = self.place(call);
        let arguments = call.parse_body_with(Arguments::parse_terminated).ok();
        let code = arguments.as_ref().and_then(|all| named_argument(all.get(1)?));
        let code = code.filter(|it| it.0 == "code").map(|it| it.1);
        let first = 1 + usize::from(code.is_some());
        let is_sound =
            |it: &&Arguments| it.len() > first && !is_format(&it[0]) && is_format(&it[first]);
        let Some(arguments) = arguments.as_ref().filter(is_sound) else {
            return self.scope.mistakes.push(messages::bad_report(place, name));
        };
        let at = self.location(&arguments[0]);
        if let Some(code) = code.filter(|it| !is_code(it)) {
            self.scope.mistakes.push(messages::bad_code(self.place(code)));
        }
        let code = code.map(|it| self.place(it));
        let rest: Vec<_> = arguments.iter().skip(first).collect();
        rest.iter().for_each(|argument| self.format_argument(argument, &rest));
        let message = self.place(&arguments[first]).to(self.place(&arguments[arguments.len() - 1]));
        let severity = match name {
            "fault" => return self.mention(place, MentionKind::Fault { at, code, message }),
            "error" => Severity::Error,
            _ => Severity::Warning,
        };
        if self.fragment != Fragment::Statement {
            return self.misplaced_effect(place, "condition");
        }
        self.mention(place, MentionKind::Condition { severity, at, code, message });
    }

    /// Walks `call` if it is a `define!` or the like, and tells whether it is.
    fn fact(&mut self, call: &syn::Macro, name: &str) -> bool {
        let is_free = call.path.get_ident().is_some() && !self.macros.iter().any(|it| it == name);
        let Some(verb) = self.scope.prelude.verb(name).filter(|_| is_free) else { return false };
        let (place, is_statement) = (self.place(call), self.fragment == Fragment::Statement);
        // A glob may import a macro of that name, and the crate around may have one for expressions.
        let is_open = self.scope.prelude.is_open;
        let arguments = call.parse_body_with(Arguments::parse_terminated).ok();
        match arguments.filter(|it| fits(verb, it)) {
            Some(_) if is_statement && self.scope.omissions.is_some() => {
                self.mention(place, MentionKind::Omitted)
            }
            Some(arguments) if is_statement => self.sound_fact(place, verb, &arguments),
            _ if is_open => return false,
            None if is_statement => self.scope.mistakes.push(messages::bad_fact(place, verb)),
            Some(all) if bare(&all[0]).is_some_and(|it| self.binding(&word(it)).is_some()) => {
                self.scope.mistakes.push(messages::misplaced_fact(place, verb));
            }
            _ => return false,
        }
        true
    }

    fn sound_fact(&mut self, place: Place, verb: Verb, arguments: &Arguments) {
        let (at, sources) = (self.location(&arguments[0]), self.scope.sources);
        let children = &self.scope.syntax.productions[self.code.production].children;
        let is_node = match at {
            Location::This => true,
            Location::Child { child, .. } => matches!(children[child].kind, ChildKind::Node(_)),
            Location::Value(_) => false,
        };
        if is_node && verb.takes_token() {
            let first = self.place(&arguments[0]);
            self.scope.mistakes.push(messages::not_a_token(first, sources.text(first), verb));
        }
        let others: Vec<_> = arguments.iter().skip(1).collect();
        let rest = self.place(others[0]).to(self.place(others[others.len() - 1]));
        match verb {
            Verb::Define if SYMBOL_KINDS.contains(&sources.text(rest)) => {}
            Verb::Define => {
                self.scope.mistakes.push(messages::unknown_kind(rest, sources.text(rest)))
            }
            Verb::Describe => others.iter().for_each(|it| self.format_argument(it, &others)),
            Verb::Refer | Verb::Suggest => self.visit_expr(others[0]),
        }
        self.mention(place, MentionKind::Fact { verb, at, rest });
    }

    fn matches(&mut self, call: &syn::Macro) -> bool {
        let parts = call.parse_body_with(|input: ParseStream<'_>| {
            let value: Expr = input.parse()?;
            input.parse::<Token![,]>()?;
            let pattern = Pat::parse_multi_with_leading_vert(input)?;
            let guard =
                input.parse::<Option<Token![if]>>()?.map(|_| input.parse::<Expr>()).transpose()?;
            input.parse::<Option<Token![,]>>()?;
            Ok((value, pattern, guard))
        });
        let Ok((value, pattern, guard)) = parts else { return false };
        self.visit_expr(&value);
        self.scoped(|walker| {
            walker.visit_pat(&pattern);
            guard.iter().for_each(|guard| walker.visit_expr(guard));
        });
        true
    }

    fn macro_arguments(&mut self, tokens: TokenStream, may_format: bool) {
        if let Ok(arguments) = Arguments::parse_terminated.parse2(tokens.clone()) {
            let arguments: Vec<_> = arguments.iter().collect();
            for argument in &arguments {
                if may_format {
                    self.format_argument(argument, &arguments)
                } else {
                    self.visit_expr(argument)
                }
            }
        } else if let Ok(statements) = Block::parse_within.parse2(tokens.clone()) {
            self.scoped(|walker| {
                statements.iter().for_each(|statement| walker.visit_stmt(statement))
            });
        } else {
            self.loose_tokens(&tokens.into_iter().collect::<Vec<_>>());
        }
    }

    fn format_argument(&mut self, argument: &Expr, all: &[&Expr]) {
        match (argument, named_argument(argument)) {
            (_, Some((_, value))) => self.visit_expr(value),
            (Expr::Lit(syn::ExprLit { lit: Lit::Str(format), .. }), _) => {
                let is_given = |name: &str| {
                    all.iter().copied().filter_map(named_argument).any(|it| it.0 == name)
                };
                self.capture(&format.value(), self.place(format), is_given);
            }
            _ => self.visit_expr(argument),
        }
    }

    /// Notes the names that a format string captures.
    fn capture(&mut self, format: &str, place: Place, is_given: impl Fn(&str) -> bool) {
        let format = format.replace("{{", "");
        for (inside, _) in format.split('{').skip(1).filter_map(|rest| rest.split_once('}')) {
            let (value, options) = inside.split_once(':').unwrap_or((inside, ""));
            let widths = options.split_inclusive('$').filter_map(|it| it.strip_suffix('$'));
            let widths = widths
                .filter_map(|it| it.rsplit(|c: char| !(c.is_alphanumeric() || c == '_')).next());
            for name in widths.map(|it| it.trim_start_matches('0')).chain([value.trim()]) {
                if let Some(binding) =
                    self.binding(name).filter(|_| !is_given(name) && name != "self")
                {
                    self.name_at(place.before(), binding, None);
                }
            }
        }
    }

    /// Arguments in a form of the macro's own: each name starts the longest postfix expression there.
    fn loose_tokens(&mut self, tokens: &[TokenTree]) {
        let punct = |index: usize, wanted| {
            matches!(tokens.get(index), Some(TokenTree::Punct(it)) if it.as_char() == wanted)
                .then_some(index)
        };
        let is_joint = |index: usize| matches!(&tokens[index], TokenTree::Punct(it) if it.spacing() == Spacing::Joint);
        let follows = |index: usize, c| punct(index.wrapping_sub(1), c).is_some();
        let mut index = 0;
        while let Some(token) = tokens.get(index) {
            let mut end = index + 1;
            match token {
                TokenTree::Group(group) => self.macro_arguments(group.stream(), true),
                TokenTree::Literal(literal) => {
                    if let Lit::Str(format) = Lit::new(literal.clone()) {
                        self.capture(&format.value(), self.place(&format), |_| false);
                    }
                }
                TokenTree::Ident(_)
                    if follows(index, '.') != follows(index.wrapping_sub(1), '.')
                        && follows(index, '.')
                        || follows(index, '\'')
                        || follows(index, ':') && follows(index - 1, ':')
                        || punct(end, ':').is_some_and(is_joint) => {}
                TokenTree::Ident(_) => {
                    loop {
                        end += match (tokens.get(end), tokens.get(end + 1)) {
                            (Some(TokenTree::Group(it)), _)
                                if it.delimiter() != proc_macro2::Delimiter::Brace =>
                            {
                                1
                            }
                            (_, Some(TokenTree::Ident(_))) if punct(end, '.').is_some() => 2,
                            (_, Some(TokenTree::Group(_))) if punct(end, '!').is_some() => 2,
                            _ => break,
                        };
                    }
                    match syn::parse2::<Expr>(tokens[index..end].iter().cloned().collect()) {
                        Ok(expression) => self.visit_expr(&expression),
                        Err(_) => end = index + 1,
                    }
                }
                TokenTree::Punct(_) => {}
            }
            index = end;
        }
    }
}

fn is_format(argument: &Expr) -> bool {
    matches!(argument, Expr::Lit(_) | Expr::Macro(_))
}

/// Whether these can be the arguments of a statement for an editor.
fn fits(verb: Verb, arguments: &Arguments) -> bool {
    arguments.len() >= 2
        && !is_format(&arguments[0])
        && match verb {
            Verb::Describe => is_format(&arguments[1]),
            Verb::Define => arguments.len() == 2 && bare(&arguments[1]).is_some(),
            Verb::Refer | Verb::Suggest => arguments.len() == 2,
        }
}

/// Whether it is a string that can stand in the brackets of `warning[…]`.
fn is_code(code: &Expr) -> bool {
    let Expr::Lit(syn::ExprLit { lit: Lit::Str(code), .. }) = code else { return false };
    let code = code.value();
    !code.is_empty() && code.chars().all(|it| it.is_alphanumeric() || "-_./:".contains(it))
}

/// `name = value`
fn named_argument(argument: &Expr) -> Option<(String, &Expr)> {
    let Expr::Assign(assignment) = argument else { return None };
    Some((word(bare(&assignment.left)?), &assignment.right))
}
