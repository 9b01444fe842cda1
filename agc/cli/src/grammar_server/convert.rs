//! From the compiler's answers to those of the server.

use agc_compiler::Report;
use agc_compiler::editing::{self, Fix, Kind, Location, Workspace};
use agc_runtime::Span;
use agc_runtime::lsp::{Action, Edit, Place, Problem, SymbolKind, TokenKind};
use std::ops::Range;
use std::path::Path;

pub fn span(range: Range<usize>) -> Span {
    Span::new(range.start as u32, range.end as u32)
}

pub fn place(location: Location) -> Place {
    Place::new(location.path, span(location.range))
}

pub fn edit(edit: editing::Edit) -> Edit {
    Edit { place: place(edit.location), text: edit.text }
}

pub fn symbol_kind(kind: Kind) -> SymbolKind {
    match kind {
        Kind::Sort => SymbolKind::Enum,
        Kind::Production => SymbolKind::EnumMember,
        Kind::Token | Kind::Regex => SymbolKind::Constant,
        Kind::Attribute => SymbolKind::Property,
        Kind::Child => SymbolKind::Field,
        Kind::Rewrite | Kind::Printer => SymbolKind::Method,
        Kind::Function => SymbolKind::Function,
        Kind::Item => SymbolKind::Struct,
        Kind::Block => SymbolKind::Object,
        Kind::Local | Kind::Keyword | Kind::Comment | Kind::String | Kind::Number => {
            SymbolKind::Variable
        }
    }
}

pub fn token_kind(kind: Kind) -> TokenKind {
    match kind {
        Kind::Keyword => TokenKind::Keyword,
        Kind::Comment => TokenKind::Comment,
        Kind::String => TokenKind::String,
        Kind::Number => TokenKind::Number,
        _ => TokenKind::Symbol(symbol_kind(kind)),
    }
}

/// The standard files and the generated module are on no disk.
pub fn problem(report: &Report<'_>, root: &Path) -> Problem {
    Problem::of(report, root, |file| file.is_absolute() || file == root)
}

/// Adds the problems of a root, but for those that another root has given.
pub fn add_problems(workspace: &mut Workspace<'_>, root: &Path, all: &mut Vec<Problem>) {
    let earlier = all.len();
    workspace.check(root, |report, fix| {
        let action = |it: Fix| Action { title: it.title, edits: vec![edit(it.edit)] };
        let new = Problem { fixes: fix.map(action).into_iter().collect(), ..problem(report, root) };
        if !all[..earlier].iter().any(|it| is_same(it, &new)) {
            all.push(new);
        }
    });
}

pub fn is_same(one: &Problem, other: &Problem) -> bool {
    (&one.place, &one.message) == (&other.place, &other.message)
}
