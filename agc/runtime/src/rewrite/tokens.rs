//! The tokens of the nodes that quotations make.

use crate::Diagnostic;
use crate::evaluate::{Engine, Origin};
use crate::print::Printable;
use crate::tree::{ChildKind, Count, Field, Language, Sort, Token, Value};
use std::slice::SliceIndex;

/// For some converted tokens, the text of each, or `None` where only its value is known.
type Spellings = Vec<Option<Token>>;

/// Tokens of which only the values are known.
pub fn unspelt(count: usize) -> Spellings {
    vec![None; count]
}

impl<'t, L: Language> Engine<'t, L> {
    /// The text of a token that a metavariable stands for.
    pub fn spliced(&self, text: &impl AsRef<str>) -> &'t str {
        self.intern(text)
    }

    /// A token that is written in a quotation, at the position of `origin`.
    pub fn spelling(&self, origin: impl Origin, text: &str) -> Spellings {
        vec![Some(self.store.text.token(text, self.forest().span(origin.node_in(self.store))))]
    }

    /// The tokens in `range` of the child of `node` with this number.
    pub fn spellings(
        &self,
        node: impl Sort,
        child: usize,
        range: impl SliceIndex<[Field], Output = [Field]>,
    ) -> Spellings {
        let (mut fields, mut elements) = (Vec::new(), Vec::new());
        let shape = &self.forest().open(node.erase(), &mut fields).children[child];
        self.store.elements(shape, fields[child], &mut elements);
        elements[range].iter().map(|&it| Some(self.store.token(shape.kind, it))).collect()
    }

    /// A node like `node`, in which the tokens of one child keep their values and get these texts.
    pub fn respell<S: Sort>(&self, node: S, child: usize, spellings: &[Spellings]) -> S {
        let (forest, mut fields, mut elements) = (self.forest(), Vec::new(), Vec::new());
        let variant = forest.unpack(node.erase(), &mut fields);
        let shape = &L::SHAPE.production(S::INDEX, variant).children[child];
        forest.elements(shape, fields[child], &mut elements);
        for (element, &token) in elements.iter_mut().zip(spellings.iter().flatten()) {
            *element = match (token, shape.kind) {
                (None, _) => *element,
                (Some(token), ChildKind::Value(class)) => {
                    let values = self.store.arenas.values(class);
                    values.make_like(values, Value(*element), token).0
                }
                (Some(token), _) => token.0,
            };
        }
        fields[child] = match (shape.count, elements.first()) {
            (_, None) => return node,
            (Count::Many, _) => self.store.make_token_list(elements, 0).0,
            (_, Some(&only)) => only,
        };
        self.store.id(forest.pack(S::INDEX, variant, &fields, forest.span(node.erase())))
    }
}

impl<'t, L: Printable> Engine<'t, L> {
    /// `text` as a token of `class`, which these terminals can stand for. Any other text refuses
    /// the rewrite, since it would be read back as something else.
    pub fn lexed(
        &self,
        origin: impl Sort,
        text: &impl AsRef<str>,
        class: &str,
        terminals: &[u16],
    ) -> &'t str {
        let text = text.as_ref();
        let is_token = L::NOTATION.lexicon.is_none_or(|lexicon| lexicon.reads(text, terminals));
        self.checked(origin, text, class, is_token)
    }

    /// The same for a choice of these `literals`.
    pub fn chosen(
        &self,
        origin: impl Sort,
        text: &impl AsRef<str>,
        class: &str,
        literals: &[&str],
    ) -> &'t str {
        self.checked(origin, text.as_ref(), class, literals.contains(&text.as_ref()))
    }

    fn checked(&self, origin: impl Sort, text: &str, class: &str, is_token: bool) -> &'t str {
        if !is_token {
            let message = format!("`{}` is not a valid {class}", text.escape_debug());
            self.halt(Diagnostic::error(self.forest().span(origin.erase()), message));
        }
        self.intern(text)
    }
}
