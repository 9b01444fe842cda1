//! From a place to a syn tree, and from its spans back to places.

use crate::mistake::Mistakes;
use crate::model::messages;
use crate::source::{Place, Sources};
use crate::syntax::Name;
use proc_macro2::{Group, Ident, Spacing, Span, TokenStream, TokenTree};
use syn::parse::{Parse, Parser};

/// The most tokens in one expression or item. syn recurses once per operator.
pub const MAX_TOKENS: usize = 20_000;

/// Keywords that can start or continue an expression.
const EXPRESSION_KEYWORDS: [&str; 22] = [
    "as", "async", "await", "break", "const", "continue", "else", "false", "for", "if", "in",
    "let", "loop", "match", "move", "mut", "ref", "return", "static", "true", "unsafe", "while",
];

const OTHER_KEYWORDS: [&str; 26] = [
    "abstract", "become", "box", "do", "dyn", "enum", "extern", "final", "fn", "gen", "impl",
    "macro", "mod", "override", "priv", "pub", "struct", "trait", "try", "type", "typeof",
    "unsized", "use", "virtual", "where", "yield",
];

/// Whether `word` needs `r#` to be an identifier.
pub fn is_keyword(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_lowercase())
        && (EXPRESSION_KEYWORDS.contains(&word) || OTHER_KEYWORDS.contains(&word))
}

/// Whether Rust cannot spell `word` as a name, even with `r#`.
pub fn is_impossible_name(word: &str) -> bool {
    matches!(word, "self" | "Self" | "super" | "crate" | "_")
}

/// Refuses a name that [is impossible](is_impossible_name).
pub fn check_name(name: &Name, what: &str, mistakes: &mut Mistakes) {
    if is_impossible_name(&name.text) {
        mistakes.push(messages::impossible_name(name, what));
    }
}

/// The place of `span`, which comes from parsing the text at `within`.
pub fn place_of(span: Span, within: Place) -> Place {
    let range = span.byte_range();
    Place {
        start: within.start + range.start as u32,
        end: within.start + range.end as u32,
        ..within
    }
}

/// The tokens at `place` as rustc will see them, with the spans of the written ones.
pub fn tokens(place: Place, sources: &Sources, mistakes: &mut Mistakes) -> Option<TokenStream> {
    let tokens = sources.text(place).parse::<TokenStream>();
    let is_plain = sources.respellings(place).is_empty();
    tokens
        .map(|tokens| if is_plain { tokens } else { respelled(tokens, place, sources) })
        .map_err(|error| mistakes.push(messages::bad_rust_token(place_of(error.span(), place))))
        .ok()
}

fn respelled(tokens: TokenStream, within: Place, sources: &Sources) -> TokenStream {
    let respell =
        |token: TokenTree| match (&token, sources.respellings(place_of(token.span(), within))) {
            (TokenTree::Group(group), [_, ..]) => {
                let mut new =
                    Group::new(group.delimiter(), respelled(group.stream(), within, sources));
                new.set_span(group.span());
                new.into()
            }
            (TokenTree::Ident(_), [(_, word)]) => match word.strip_prefix("r#") {
                Some(word) => Ident::new_raw(word, token.span()).into(),
                None => Ident::new(word, token.span()).into(),
            },
            _ => token,
        };
    tokens.into_iter().map(respell).collect()
}

pub fn count(tokens: TokenStream) -> usize {
    let inside =
        |token| if let TokenTree::Group(group) = token { count(group.stream()) } else { 0 };
    tokens.into_iter().map(|token| 1 + inside(token)).sum()
}

/// Runs `parser` on `tokens`, which are those of `place`.
pub fn with<P: Parser>(
    parser: P,
    tokens: TokenStream,
    place: Place,
    mistakes: &mut Mistakes,
) -> Option<P::Output> {
    if count(tokens.clone()) > MAX_TOKENS {
        mistakes.push(messages::too_many(
            "tokens in one piece of Rust",
            MAX_TOKENS,
            place.before(),
        ));
        return None;
    }
    let report = |error: syn::Error| {
        let at = if error.span().byte_range().is_empty() {
            place.after()
        } else {
            place_of(error.span(), place)
        };
        mistakes.push(messages::bad_rust(at, &error));
    };
    parser.parse2(tokens).map_err(report).ok()
}

pub fn parse<T: Parse>(place: Place, sources: &Sources, mistakes: &mut Mistakes) -> Option<T> {
    with(T::parse, tokens(place, sources, mistakes)?, place, mistakes)
}

/// Reads an expression that cannot use the notation.
pub fn expression(place: Place, sources: &Sources, mistakes: &mut Mistakes) -> Option<syn::Expr> {
    parse(place, sources, mistakes)
}

/// Reads the arguments of a call that cannot use the notation.
pub fn count_arguments(place: Place, sources: &Sources, mistakes: &mut Mistakes) -> Option<usize> {
    let parser = syn::punctuated::Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated;
    with(parser, tokens(place, sources, mistakes)?, place, mistakes)
        .map(|arguments| arguments.len())
}

/// Makes a raw identifier of each keyword that is used as a field, or as one of the names that
/// `is_name` accepts.
pub fn escape_keywords(tokens: TokenStream, is_name: &dyn Fn(&str) -> bool) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let punct = |index: usize| match tokens.get(index) {
        Some(TokenTree::Punct(punct)) => Some((punct.as_char(), punct.spacing())),
        _ => None,
    };
    let is_dot = |index: usize| {
        matches!(punct(index), Some(('.', Spacing::Alone)))
            && !matches!(punct(index.wrapping_sub(1)), Some(('.', _)))
    };
    let is_used_as_name = |index: usize, word: &str| match (tokens.get(index + 1), punct(index + 1))
    {
        _ if !is_name(word) => false,
        (Some(TokenTree::Ident(next)), _) => !EXPRESSION_KEYWORDS.contains(&word) && next == "as",
        _ if !EXPRESSION_KEYWORDS.contains(&word) || is_dot(index + 1) => true,
        (Some(TokenTree::Group(group)), _) => {
            group.delimiter() == proc_macro2::Delimiter::Bracket && word != "in"
        }
        (_, Some(('+', Spacing::Joint))) => true,
        // No expression starts with one of these.
        (None, _) | (_, Some((',' | ';' | '+' | '/' | '%' | '^' | '=' | '>' | '?', _))) => {
            !matches!(word, "break" | "continue" | "return" | "true" | "false")
        }
        _ => false,
    };
    let escape = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => {
            let mut escaped =
                Group::new(group.delimiter(), escape_keywords(group.stream(), is_name));
            escaped.set_span(group.span());
            TokenTree::Group(escaped)
        }
        TokenTree::Ident(ident) => {
            let word = ident.to_string();
            let is_raw = is_keyword(&word)
                && (is_dot(index.wrapping_sub(1)) || is_used_as_name(index, &word));
            if is_raw { Ident::new_raw(&word, ident.span()).into() } else { token.clone() }
        }
        _ => token.clone(),
    };
    tokens.iter().enumerate().map(escape).collect()
}

/// Whether `expression` starts with a block that, as a statement, would not take in what follows.
pub fn starts_like_statement(mut expression: &syn::Expr) -> bool {
    use syn::Expr;
    let mut is_operand = false;
    loop {
        (expression, is_operand) = match expression {
            Expr::Binary(it) => (&*it.left, true),
            Expr::Call(it) => (&*it.func, true),
            Expr::Cast(it) => (&*it.expr, true),
            Expr::Index(it) => (&*it.expr, true),
            Expr::Range(syn::ExprRange { start: Some(start), .. }) => (&**start, true),
            Expr::Field(it) => (&*it.base, false),
            Expr::MethodCall(it) => (&*it.receiver, false),
            Expr::Try(it) => (&*it.expr, false),
            Expr::Macro(it) => {
                return is_operand && matches!(it.mac.delimiter, syn::MacroDelimiter::Brace(_));
            }
            Expr::Block(_)
            | Expr::Const(_)
            | Expr::If(_)
            | Expr::Loop(_)
            | Expr::Match(_)
            | Expr::Unsafe(_) => {
                return is_operand;
            }
            _ => return false,
        };
    }
}

/// An identifier without its `r#`.
pub fn word(ident: &Ident) -> String {
    syn::ext::IdentExt::unraw(ident).to_string()
}

/// The identifier that `expression` consists of.
pub fn bare(expression: &syn::Expr) -> Option<&Ident> {
    match expression {
        syn::Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}
