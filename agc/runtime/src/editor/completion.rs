//! The keywords that the parser can take at the cursor, and the names that `suggest!` gives there.
//!
//! Both need a token to stand there. So each trial is a program in which one does: the name that is
//! being typed, or else a made-up token of some class.

use super::file::File;
use super::lexemes::{Lexeme, kind_of_literal, kind_of_text};
use super::place::spliced;
use super::program::Program;
use crate::Span;
use crate::answers::TokenKind;
use crate::facts::{Facts, SymbolKind};
use crate::run::quietly;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completions {
    /// What has been typed of the word, which an item replaces.
    pub span: Span,
    /// The names and then the keywords, whether or not they start that way.
    pub items: Vec<Completion>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub text: String,
    pub kind: CompletionKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Keyword,
    /// With the kind that all definitions of this spelling have.
    Name(Option<SymbolKind>),
}

impl Program {
    /// What could stand at `offset`.
    pub fn completions(&self, file: usize, offset: u32) -> Completions {
        let Some(parsed) = self.files().get(file) else { return Completions::default() };
        let offset = parsed.clamp(offset);
        let lexeme = being_typed(parsed, offset);
        let word = lexeme.map_or(Span::new(offset, offset), |it| it.span);
        let (mut start, here) = (word.start, Span::new(offset, offset));
        let mut items = match lexeme.and_then(|it| it.kind) {
            Some(TokenKind::Comment) => Vec::new(),
            // The place may be a part of the token, such as a name between quotes.
            Some(TokenKind::String | TokenKind::Number) => {
                let (place, names) = self.suggestions(file, here).unwrap_or_default();
                start = start.max(place.start);
                names
            }
            _ => quietly(|| self.words(file, word, lexeme)).unwrap_or_default(),
        };
        let mut seen = FxHashSet::default();
        items.retain(|it| seen.insert(it.text.clone()));
        Completions { span: Span::new(start, offset), items }
    }

    fn words(&self, file: usize, word: Span, lexeme: Option<Lexeme>) -> Vec<Completion> {
        let (frontend, text) = (self.language.frontend, self.files()[file].text());
        let literals = frontend.literals();
        let typed = lexeme.filter(|it| it.kind == Some(TokenKind::Name)).and_then(|it| it.terminal);
        let classes = (literals.len()..literals.len() + frontend.class_count()).map(|it| it as u16);
        let made = classes.filter(|&it| Some(it) != typed).map(|it| (it, frontend.sample(it)));
        let tokens = typed.map(|it| (it, &text[word.range()])).into_iter().chain(made);
        let (names, others): (Vec<_>, Vec<_>) =
            tokens.partition(|it| kind_of_text(it.1) == TokenKind::Name);

        let outlook = |token| frontend.outlook(&spliced(text, [word], token), word.start);
        let stand_in = names.first().map_or("x", |it| it.1);
        let first = outlook(stand_in);
        let is_expected = |it: &&(u16, &str)| first.expected.contains(&it.0);
        let trials = if names.iter().any(|it| is_expected(&it)) { &names } else { &others };
        let mut trials = trials.iter().filter(is_expected).filter(|_| self.language.glue.has_facts);
        let suggested = trials.find_map(|&(_, token)| {
            let ending =
                if token == stand_in { first.ending.clone() } else { outlook(token).ending };
            let ended =
                (!ending.is_empty()).then(|| self.trial(file, word, token, &(ending + " ")));
            ended.flatten().or_else(|| self.trial(file, word, token, ""))
        });

        let keywords = first.expected.iter().filter(|&&it| !frontend.lexicon().forms.is_line(it));
        let keywords = keywords.filter_map(|&it| literals.get(usize::from(it)));
        let keywords = keywords.filter(|it| kind_of_literal(it) == Some(TokenKind::Keyword));
        let keywords =
            keywords.map(|&it| Completion { text: it.into(), kind: CompletionKind::Keyword });
        suggested.into_iter().flatten().chain(keywords).collect()
    }

    /// The suggestions for `token`, if it stood with this `ending` in the place of `word`.
    fn trial(&self, file: usize, word: Span, token: &str, ending: &str) -> Option<Vec<Completion>> {
        let text = self.files()[file].text();
        if token == &text[word.range()] && ending.is_empty() {
            return Some(self.suggestions(file, word)?.1);
        }
        let other = self.with(vec![(file, spliced(text, [word], &[token, ending].concat()))]);
        Some(other.suggestions(file, Span::new(word.start, word.start + token.len() as u32))?.1)
    }

    /// The smallest place with suggestions that holds `token`, and those in alphabetical order.
    fn suggestions(&self, file: usize, token: Span) -> Option<(Span, Vec<Completion>)> {
        let cursor = token.after(self.extent(file)?.start);
        let Facts { definitions, suggestions, .. } =
            self.facts(Facts { cursor: Some(cursor), ..Facts::default() }).0;
        let place = suggestions.iter().map(|it| it.0).min_by_key(|it| it.range().len())?;
        let (own, others): (Vec<_>, Vec<_>) =
            definitions.into_iter().partition(|it| it.name == cursor);
        let mut kinds = FxHashMap::default();
        for it in others {
            let kind = kinds.entry(self.text(self.place(it.name))).or_insert(Some(it.kind));
            *kind = kind.filter(|&kind| kind == it.kind);
        }
        // A name is no suggestion if only its own unfinished declaration has put it in scope.
        let unfinished = own.first().map(|it| self.text(self.place(it.name)));
        let names = suggestions.into_iter().filter(|it| it.0 == place).flat_map(|it| it.1);
        let names = names.filter(|it| Some(&**it) != unfinished || kinds.contains_key(&**it));
        let item = |text: String| Completion {
            kind: CompletionKind::Name(kinds.get(&*text).copied().flatten()),
            text,
        };
        let names: BTreeSet<_> = names.collect();
        Some((self.place(place).span, names.into_iter().map(item).collect()))
    }
}

/// The word that the cursor touches, or the string, number or comment that it is in.
fn being_typed(file: &File, offset: u32) -> Option<Lexeme> {
    let is_word = |it: &Lexeme| matches!(it.kind, Some(TokenKind::Name | TokenKind::Keyword));
    let is_open = |it: &Lexeme| match it.kind {
        Some(TokenKind::Comment) if it.span.end == offset => {
            !file.text()[it.span.range()].ends_with('\n') && file.line(offset).end == offset
        }
        None | Some(TokenKind::Operator) => false,
        _ => true,
    };
    file.lexeme_before(offset).filter(is_open).or(file.lexeme_at(offset).filter(is_word))
}
