//! The comments, brackets and quotes that an editor helps to type.

use super::lexicon::{self, Origin, STRING, split};
use super::positions::{overlap, set};
use crate::Module;
use crate::model::{CloserPiece, Layout, Setting};
use regex_syntax::hir::HirKind;

/// What an editor's settings say about a language.
#[derive(Clone, Debug, Default)]
pub struct Habits {
    /// What starts a comment that ends with its line.
    pub line_comment: Option<String>,
    /// What starts and ends one that need not.
    pub block_comment: Option<[String; 2]>,
    /// Pairs of an opener and a closer.
    pub brackets: Vec<[char; 2]>,
    /// The signs that start and end a string.
    pub quotes: Vec<char>,
    /// The columns of one level.
    pub indent: u16,
    /// Whether a level is a tab.
    pub has_tabs: bool,
    /// Whether indentation has a meaning.
    pub is_offside: bool,
}

impl Module<'_> {
    /// Read off the grammar's tokens.
    #[doc(hidden)]
    pub fn habits(self) -> Habits {
        let syntax = &self.grammar().syntax;
        let entries = lexicon::entries(syntax);
        let has = |sign: char| syntax.input_literals().any(|it| it.1.text.chars().eq([sign]));
        let comments = entries.iter().filter(|it| it.origin == Origin::Comment);
        let line_comment = comments.clone().filter(|it| it.until.is_none()).find_map(|it| {
            let parts = split(&it.hir, false);
            match parts.iter().map(|it| it.kind()).collect::<Vec<_>>()[..] {
                [HirKind::Literal(open), HirKind::Repetition(_)] => {
                    String::from_utf8(open.0.to_vec()).ok()
                }
                _ => None,
            }
        });
        let delimited = syntax.layout.iter().find_map(|it| match it {
            Layout::BlockComment { open, close, .. } => Some([open.clone(), close.clone()]),
            _ => None,
        });
        // The shortest opener, in which each group is empty.
        let with_closer = comments.clone().find_map(|it| {
            let open = split(&it.hir, false).into_iter().map(|it| match it.kind() {
                HirKind::Literal(it) => String::from_utf8(it.0.to_vec()).ok(),
                _ => (it.properties().minimum_len() == Some(0)).then(String::new),
            });
            let close = it
                .until?
                .pieces
                .iter()
                .map(|it| if let CloserPiece::Text(it) = it { &**it } else { "" });
            Some([open.collect::<Option<_>>()?, close.collect()])
        });
        let is_quote = |&sign: &char| {
            let mut strings = entries.iter().filter(|it| it.scope == STRING);
            has(sign) && sign != '\''
                || strings.any(|it| {
                    let first = it.positions.first();
                    overlap(&first, &set(&sign.to_string())) && !overlap(&first, &set("a"))
                })
        };
        Habits {
            line_comment,
            block_comment: delimited.or(with_closer),
            brackets: [['(', ')'], ['[', ']'], ['{', '}']]
                .into_iter()
                .filter(|it| it.iter().all(|&it| has(it)))
                .collect(),
            quotes: ['"', '\'', '`'].into_iter().filter(is_quote).collect(),
            indent: syntax.indent().max(1),
            has_tabs: syntax
                .settings
                .iter()
                .any(|it| matches!(it, Setting::Indent { has_tabs: true, .. })),
            is_offside: syntax.offside.is_some(),
        }
    }
}
