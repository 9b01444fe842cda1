//! What the parser needs of generated code.

use super::automaton::LexerAutomaton;
use super::builder::Builder;
use super::empty::Front;
use super::forms::Forms;
use super::reduction::Reduction;
use super::tables::Tables;
use crate::tree::{Field, FileList, Language, Token};
use logos::Logos;

/// The sort that one file is parsed as.
pub(super) fn file_sort<G: Grammar>() -> u16 {
    G::FILES.map_or(G::Language::SHAPE.start, |it| it.sort)
}

/// What generated code says about a grammar's text form.
pub trait Grammar: Sized {
    /// The trees.
    type Language: Language;
    /// The terminals but for the end of the input, and then the comments. With an
    /// [`automaton`](Self::automaton), contextual tokens or the offside rule, what is skipped comes last.
    type Lexeme: for<'i> Logos<'i, Source = str, Error = (), Extras = ()>;

    /// Where an empty symbol can lead its parent, in the order of the states.
    const FRONTS: &'static [Front] = &[];

    /// What its text has beyond ordinary tokens.
    const FORMS: &'static Forms = &Forms::NONE;

    /// The text of each terminal that is a literal. Those come first.
    const LITERALS: &'static [&'static str];

    /// A text for each of the others, but for the end of the input.
    const SAMPLES: &'static [&'static str];

    /// Present if a program is many files. The parser's first state is then that of one file.
    const FILES: Option<FileList> = None;

    /// The parse tables.
    fn tables() -> &'static Tables;
    /// A lexeme's position in its enum.
    fn number(lexeme: Self::Lexeme) -> u16;
    /// Ends a rule, and returns its value.
    fn reduce<B: Builder>(rule: u32, at: Reduction<'_, B>) -> Field;

    /// Reads the lexemes that logos would get wrong, or take quadratic time for.
    #[inline]
    fn automaton() -> Option<&'static LexerAutomaton> {
        None
    }

    /// Checks a token of a typed class, and keeps its value in `arenas`.
    #[inline]
    fn convert(
        _arenas: &mut Self::Language,
        _terminal: u16,
        _text: &str,
        token: Token,
    ) -> Result<Field, String> {
        Ok(token.0)
    }
}
