//! What one regular expression must satisfy to be part of a logos lexer.

use crate::model::{ClassId, Syntax};
use fixedbitset::FixedBitSet;
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{Class, Hir, HirKind, Look, translate::Translator};

/// A set of bytes.
pub type Bytes = FixedBitSet;

pub enum Flaw {
    /// With the reason, and the piece of the expression that it is about.
    Invalid {
        reason: String,
        piece: String,
    },
    Lazy {
        quantifier: String,
    },
    /// A quantifier that the flag `U` makes lazy.
    LazyByFlag,
    MatchesEmpty,
    LooksBehind,
    UnicodeBoundary,
}

pub fn compile(regex: &str) -> Result<Hir, Flaw> {
    let piece = |span: &ast::Span| regex[span.start.offset..span.end.offset].to_owned();
    let invalid = |reason, span: &ast::Span| Flaw::Invalid { reason, piece: piece(span) };
    let ast = ast::parse::Parser::new().parse(regex);
    let ast = ast.map_err(|error| invalid(error.kind().to_string(), error.span()))?;
    let hir = Translator::new().translate(regex, &ast);
    let hir = hir.map_err(|error| invalid(error.kind().to_string(), error.span()))?;
    ast::visit(&ast, FindLazy).map_err(|span| Flaw::Lazy { quantifier: piece(&span) })?;
    let properties = hir.properties();
    let anchors = [Look::Start, Look::StartLF, Look::StartCRLF];
    if has_lazy(&hir) {
        Err(Flaw::LazyByFlag)
    } else if can_be_empty(&hir) {
        Err(Flaw::MatchesEmpty)
    } else if !properties.look_set_prefix_any().is_empty()
        || anchors.iter().any(|&anchor| properties.look_set().contains(anchor))
    {
        Err(Flaw::LooksBehind)
    } else if properties.look_set().contains_word_unicode() {
        Err(Flaw::UnicodeBoundary)
    } else {
        Ok(hir)
    }
}

fn has_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(it) if !it.greedy && it.max != Some(it.min))
        || hir.kind().subs().iter().any(has_lazy)
}

/// `minimum_len` will not do: it gives up if any part matches nothing.
fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        HirKind::Alternation(choices) => choices.iter().any(can_be_empty),
        other => other.subs().iter().all(can_be_empty),
    }
}

/// Whether an assertion can come before the first character, as in `a?\b`.
pub fn can_assert_first(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Look(_) => true,
        HirKind::Concat(parts) => {
            let first_solid = parts.iter().position(|it| !can_be_empty(it));
            parts.iter().take(first_solid.map_or(parts.len(), |it| it + 1)).any(can_assert_first)
        }
        other => other.subs().iter().any(can_assert_first),
    }
}

/// The same expression in the syntax of logos, which takes `(?&name)` for a subpattern even in a
/// class, after a backslash or in a comment. A valid expression has it nowhere else.
pub fn for_logos(regex: &str) -> String {
    let mut pieces = regex.split("(?&");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |all, piece| {
        // In a class, `&&` is an intersection.
        all + if piece.starts_with('&') { "(?&" } else { r"(?\&" } + piece
    })
}

/// Fails with the place of the first lazy quantifier.
struct FindLazy;

impl ast::Visitor for FindLazy {
    type Output = ();
    type Err = ast::Span;

    fn finish(self) -> Result<(), ast::Span> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), ast::Span> {
        match ast {
            Ast::Repetition(repetition) if !repetition.greedy => Err(repetition.op.span),
            _ => Ok(()),
        }
    }
}

/// The bytes that a match of any of these can start with, and perhaps more outside ASCII.
pub fn first_bytes<'a>(expressions: impl IntoIterator<Item = &'a Hir>) -> Bytes {
    fn add(hir: &Hir, bytes: &mut Bytes) {
        let lead = |it: char| usize::from(it.encode_utf8(&mut [0; 4]).as_bytes()[0]);
        match hir.kind() {
            HirKind::Literal(literal) => bytes.extend(literal.0.first().map(|&it| usize::from(it))),
            HirKind::Class(Class::Unicode(class)) => {
                class
                    .iter()
                    .for_each(|it| bytes.insert_range(lead(it.start())..lead(it.end()) + 1));
            }
            HirKind::Class(Class::Bytes(class)) => {
                bytes.extend(class.iter().flat_map(|it| it.start()..=it.end()).map(usize::from));
            }
            HirKind::Concat(parts) => {
                let empty = parts.iter().take_while(|it| can_be_empty(it)).count();
                parts.iter().take(empty + 1).for_each(|it| add(it, bytes));
            }
            other => other.subs().iter().for_each(|it| add(it, bytes)),
        }
    }
    let mut bytes = Bytes::with_capacity(256);
    expressions.into_iter().for_each(|it| add(it, &mut bytes));
    bytes
}

/// Whether the class is contextual and can start with a space, as the text of a string can.
pub fn swallows_spaces(syntax: &Syntax, class: ClassId) -> bool {
    let class = &syntax.classes[class];
    let pattern = class.pattern.as_ref().filter(|_| class.is_contextual);
    let expression = pattern.and_then(|it| regex_syntax::parse(&it.regex).ok());
    first_bytes(&expression).contains(b' '.into())
}

/// Whether a token of this class can hold a line end of the input. A choice has its text from the
/// grammar.
pub fn spans_lines(syntax: &Syntax, class: ClassId) -> bool {
    let class = &syntax.classes[class];
    let Some(pattern) = &class.pattern else { return false };
    class.keywords.iter().any(|&keyword| syntax.literals[keyword].text.contains('\n'))
        || pattern.until.is_some()
        || regex_syntax::parse(&pattern.regex).is_ok_and(|hir| mentions_line_end(&hir))
}

/// The parser of regular expressions bounds the depth.
fn mentions_line_end(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.contains(&b'\n'),
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().any(|it| (it.start()..=it.end()).contains(&'\n'))
        }
        HirKind::Class(Class::Bytes(class)) => {
            class.iter().any(|it| (it.start()..=it.end()).contains(&b'\n'))
        }
        other => other.subs().iter().any(mentions_line_end),
    }
}
