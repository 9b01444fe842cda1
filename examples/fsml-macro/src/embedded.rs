//! The tokens of a macro's input as a text, and the way back from that text to the tokens.

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

#[derive(Default)]
pub struct Embedded {
    pub text: String,
    /// Where each token starts in `text`, and where it stands in the Rust source.
    tokens: Vec<(usize, Span)>,
}

impl Embedded {
    pub fn new(input: TokenStream) -> Self {
        let mut embedded = Self::default();
        embedded.append(input);
        embedded
    }

    /// The token at this offset of the text, or the last before it.
    pub fn token_at(&self, offset: u32) -> Span {
        let before = self.tokens.partition_point(|&(start, _)| start <= offset as usize);
        self.tokens[..before].last().map_or_else(Span::call_site, |&(_, span)| span)
    }

    fn append(&mut self, input: TokenStream) {
        for token in input {
            match token {
                TokenTree::Group(group) => {
                    let (open, close) = match group.delimiter() {
                        Delimiter::Brace => ("{ ", "} "),
                        Delimiter::Bracket => ("[ ", "] "),
                        Delimiter::Parenthesis => ("( ", ") "),
                        Delimiter::None => ("", ""),
                    };
                    self.push(open, group.span_open());
                    self.append(group.stream());
                    self.push(close, group.span_close());
                }
                // The two halves of `->` are joint.
                TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint => {
                    self.push(&sign.to_string(), sign.span());
                }
                _ => self.push(&format!("{token} "), token.span()),
            }
        }
    }

    fn push(&mut self, text: &str, span: Span) {
        self.tokens.push((self.text.len(), span));
        self.text += text;
    }
}
