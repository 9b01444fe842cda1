//! What a parse hands its tokens and nodes to.

use crate::Span;
use crate::tree::Field;

/// Receives the parts of an input, children first. The parser only hands the returned fields
/// back, each at most once, so a builder may give them any meaning.
pub trait Builder {
    /// A token, literals included. An error says why its text is not a valid value.
    fn token(&mut self, terminal: u16, text: &str, span: Span) -> Result<Field, String>;
    /// Replaces the `token` at `span` by a literal as the grammar spells it.
    fn respell(&mut self, token: Field, _span: Span, _spelling: &'static str) -> Field {
        token
    }
    /// A list of nodes, which is not empty.
    fn nodes(&mut self, sort: u16, elements: &[Field]) -> Field;
    /// A list of tokens, which is not empty.
    fn tokens(&mut self, elements: &[Field]) -> Field;
    /// A node. An absent option or empty list among its children is [`Field::absent`].
    fn node(&mut self, sort: u16, variant: u16, children: &[Field], span: Span) -> Field;
    /// The parser is about to drop all but the first `kept` of the fields that await their node.
    #[inline]
    fn release(&mut self, _pending: &[Field], _kept: usize) {}
}
