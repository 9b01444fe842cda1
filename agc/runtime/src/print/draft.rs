//! One attempt at the text of a tree.

use super::comments::{Comments, Remark};
use super::gaps::Gaps;
use super::notation::{Hint, Printable};
use super::outline::Flaws;
use super::page::Page;
use super::script::Script;
use super::syntax::{Context, Shadow};
use super::walk::{Choice, Visitor, walk};
use crate::parse::COMMENT;
use crate::tree::{AnyNode, Forest, Token};

/// What is to be printed, and how.
pub(super) struct Job<'a, L> {
    pub forest: Forest<'a, 'a, L>,
    pub node: AnyNode,
    pub width: usize,
    pub has_comments: bool,
    /// Whether the last line gets a line end, if the grammar skips one.
    pub ends_line: bool,
}

pub(super) struct Draft<'a> {
    /// Comments of several lines lack their margins.
    pub text: String,
    pub script: Script<'a>,
    pub flaws: Flaws,
    /// Whether the parser makes this tree of these tokens, as far as that can be asked.
    pub is_parsed_back: bool,
}

impl<'a, L: Printable> Job<'a, L> {
    pub fn draft(
        &self,
        context: Option<Context>,
        choices: Option<&[Choice]>,
        gaps: &Gaps,
    ) -> Draft<'a> {
        let Self { forest, node, .. } = *self;
        // Only the whole input is known to be about as long as its text.
        let is_root = forest.store.is_parsed && node == forest.store.root_node();
        let len = if is_root { forest.store.text.input().len() } else { 0 };
        let mut writer = Writer {
            page: Page::new(L::NOTATION, self.width),
            forest,
            comments: if self.has_comments {
                Comments::of(forest, node, choices)
            } else {
                Comments::NONE
            },
            due: Vec::new(),
            script: Script::new(L::NOTATION.literals, &forest.store.text, len),
            context,
            shadow: context.filter(|it| it.reader.has_precedence).map(Shadow::new),
            gaps,
            last: None,
        };
        writer.page.out.reserve(len + len / 8);
        let flaws = walk(forest, node, choices, &mut writer);
        writer.finish(self.ends_line);
        let Writer { page, script, shadow, .. } = writer;
        let is_clear =
            if context.is_some() { shadow.is_none_or(Shadow::finish) } else { page.is_exact };
        Draft { text: page.out, script, flaws, is_parsed_back: is_clear && !flaws.lacks_brackets }
    }
}

struct Writer<'a, 'g, L> {
    page: Page,
    forest: Forest<'a, 'a, L>,
    comments: Comments<'a>,
    /// The comments that go before the next token.
    due: Vec<Remark<'a>>,
    script: Script<'a>,
    context: Option<Context>,
    shadow: Option<Shadow>,
    gaps: &'g Gaps,
    /// The kind of the last lexeme.
    last: Option<u16>,
}

impl<L> Writer<'_, '_, L> {
    fn put(&mut self, terminal: u16, text: &str) {
        if let Comments::Placed(remarks) = &mut self.comments {
            while let Some((_, remark)) = remarks.pop_if(|it| it.0 == self.page.count) {
                self.due.push(remark);
            }
        }
        if !self.due.is_empty() {
            self.put_comments(Some(text));
        }
        if !self.gaps.is_empty() && self.gaps.parts(self.last, terminal) {
            self.page.hint(Hint::Space);
        }
        self.page.token(text);
        self.last = Some(terminal);
    }

    fn put_comments(&mut self, next: Option<&str>) {
        self.page.comments(&self.due, next);
        self.due.drain(..).for_each(|it| self.script.comment(it));
        self.last = Some(COMMENT);
    }

    fn finish(&mut self, ends_line: bool) {
        match &mut self.comments {
            Comments::Placed(remarks) => self.due.extend(remarks.drain(..).rev().map(|it| it.1)),
            Comments::Following(follower) => follower.finish(&mut self.due),
        }
        if !self.due.is_empty() {
            self.put_comments(None);
        }
        if ends_line {
            self.page.hint(Hint::Line);
        }
        self.page.finish();
    }
}

impl<L: Printable> Visitor for Writer<'_, '_, L> {
    #[inline]
    fn literal(&mut self, literal: u16) {
        if let Comments::Following(follower) = &mut self.comments {
            follower.literal(literal, &mut self.due);
        }
        self.put(literal, L::NOTATION.literals[usize::from(literal)]);
        self.script.literal(literal);
        // A literal that no input has comes with a flaw.
        if let (Some(shadow), Some(context)) = (&mut self.shadow, &self.context) {
            shadow.token(if literal < context.literals() { literal } else { context.stepper.end });
        }
    }

    #[inline]
    fn token(&mut self, token: Token, class: u16) {
        let all = &self.forest.store.text;
        if let Comments::Following(follower) = &mut self.comments {
            follower.token(all.span(token), &mut self.due);
        }
        let text = all.get(token);
        let terminal = self.context.as_ref().map_or(class, |it| it.terminal(class, text));
        self.put(terminal, text);
        self.script.token(terminal, token);
        if let Some(shadow) = &mut self.shadow {
            shadow.token(terminal);
        }
    }

    #[inline]
    fn hint(&mut self, hint: Hint) {
        self.page.hint(hint);
    }

    #[inline]
    fn enter(&mut self, node: AnyNode, variant: u16) {
        self.page.closes_block = false;
        if let Comments::Following(follower) = &mut self.comments {
            follower.enter(self.forest.span(node));
        }
        if let Some(shadow) = &mut self.shadow {
            shadow.enter(node.sort, variant);
        }
    }

    #[inline]
    fn leave(&mut self) {
        self.page.closes_block = false;
        if let Comments::Following(follower) = &mut self.comments {
            follower.leave();
        }
        if let Some(shadow) = &mut self.shadow {
            shadow.leave();
        }
    }
}
