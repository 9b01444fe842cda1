//! One attempt at the text of a tree.

use super::comments::{Comments, Remark};
use super::endings::Endings;
use super::gaps::Gaps;
use super::notation::{Hint, Printable, Step};
use super::outline::Flaws;
use super::page::{Lines, Page, Room};
use super::script::Script;
use super::style::Style;
use super::syntax::{Context, Shadow};
use super::walk::{Choice, Kept, Visitor, walk};
use crate::Span;
use crate::parse::COMMENT;
use crate::tree::{AnyNode, Forest, Token};

/// What the opener of a string ends in.
const QUOTES: [char; 3] = ['"', '\'', '`'];

/// What is to be printed, and how.
pub(super) struct Job<'a, L> {
    pub forest: Forest<'a, 'a, L>,
    pub node: AnyNode,
    pub style: Style,
    pub kept: &'a Kept,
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
    /// Whether it has a break that the next printing will keep, and the input lacks.
    pub has_new_kept_break: bool,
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
        let mut page = Page::new(L::NOTATION.lexicon, &self.style);
        let is_foreign = || Endings::default().is_foreign(forest, node);
        let lines = L::NOTATION.offside.map(|it| Lines::new(it, is_foreign(), &mut page));
        let mut writer = Writer {
            page,
            forest,
            comments: if self.has_comments {
                Comments::of(forest, node, (choices, self.kept))
            } else {
                Comments::NONE
            },
            due: Vec::new(),
            misfit: 0,
            script: Script::new(L::NOTATION, &forest.store.text, len),
            context,
            shadow: context.filter(|it| it.reader.is_needed).map(Shadow::new),
            gaps,
            last: None,
            lines,
            quoted: 0,
            followed: None,
        };
        writer.page.out.text.reserve(len + len / 8);
        let flaws = walk(forest, node, choices, self.kept, &mut writer);
        writer.finish(self.ends_line);
        let Writer { mut page, mut script, shadow, lines, .. } = writer;
        script.keep_separators(&mut page.out.separators);
        let is_clear = lines.is_none_or(|it| !it.is_misplaced)
            && if context.is_some() { shadow.is_none_or(Shadow::finish) } else { page.is_exact };
        let (is_parsed_back, has_new_kept_break) =
            (is_clear && !flaws.lacks_brackets, page.out.has_new_kept_break);
        Draft { text: page.out.text, script, flaws, is_parsed_back, has_new_kept_break }
    }
}

struct Writer<'a, 'g, L> {
    page: Page,
    forest: Forest<'a, 'a, L>,
    comments: Comments<'a>,
    /// The comments that go before the next token.
    due: Vec<Remark<'a>>,
    /// The one of them that did not fit in the last gap, if they have had to wait.
    misfit: usize,
    script: Script<'a>,
    context: Option<Context>,
    shadow: Option<Shadow>,
    gaps: &'g Gaps,
    /// The kind of the last lexeme.
    last: Option<u16>,
    lines: Option<Lines>,
    /// How many of the open nodes are a string with holes, or lie inside one.
    quoted: usize,
    /// The last offset whose line ends were looked up. Made nodes may share one.
    followed: Option<u32>,
}

impl<L: Printable> Writer<'_, '_, L> {
    fn put(&mut self, terminal: u16, text: &str) {
        if let Comments::Placed(remarks) = &mut self.comments {
            while let Some((_, remark)) = remarks.pop_if(|it| it.0 == self.page.count) {
                self.due.push(remark);
            }
        }
        let room = self.lines().map_or(Room::Free, |(lines, page)| lines.settle(page));
        self.avoid_text(room);
        if !self.due.is_empty() && self.takes_comments(room) {
            self.put_comments(Some(text));
            self.avoid_text(room);
        }
        if !self.gaps.is_empty() && self.gaps.parts(self.last, terminal, room != Room::Free) {
            self.page.hint(Hint::Space);
        }
        self.page.token(text);
        self.last = Some(terminal);
        if let Some((lines, page)) = self.lines() {
            lines.pass(terminal, page);
        }
        self.note_mode();
    }

    /// The constant lets the optimiser drop all this for a grammar without the offside rule.
    #[inline]
    fn lines(&mut self) -> Option<(&mut Lines, &mut Page)> {
        L::NOTATION.offside?;
        Some((self.lines.as_mut()?, &mut self.page))
    }

    /// Whether a contextual class would start with `byte` in this gap.
    #[inline]
    fn swallows(&self, byte: u8) -> bool {
        let parser = self.shadow.as_ref().zip(self.context.as_ref());
        L::NOTATION.is_contextual()
            && parser.is_some_and(|it| it.1.reader.forms.swallows(it.0.mode(), byte))
    }

    /// Takes the layout out of the gap that a contextual class would swallow.
    #[inline]
    fn avoid_text(&mut self, room: Room) {
        if L::NOTATION.is_contextual() {
            self.page.avoid(self.swallows(b' '), room != Room::Margin && self.swallows(b'\n'));
        }
    }

    /// Comments wait for a gap that can have their line ends, and in which they would not be text.
    fn takes_comments(&mut self, room: Room) -> bool {
        let is_in_text = self.swallows(b' ');
        let may_break = room == Room::Free && !(is_in_text && self.swallows(b'\n'));
        let fits = |&index: &usize| {
            let it = &self.due[index];
            (may_break || it.breaks_after == 0 && (index == 0 || it.breaks_before == 0))
                && !(is_in_text && it.text.bytes().next().is_some_and(|it| self.swallows(it)))
        };
        // Trying that one first keeps a long wait linear.
        let mut all = std::iter::once(self.misfit).chain(0..self.due.len());
        let misfit = all.find(|it| room != Room::Margin && !fits(it));
        self.misfit = misfit.unwrap_or(0);
        misfit.is_none()
    }

    #[inline]
    fn note_mode(&mut self) {
        if let Some(shadow) = self.shadow.as_ref().filter(|_| L::NOTATION.is_contextual()) {
            self.script.read_in(shadow.mode());
        }
    }

    #[inline]
    fn parse(&mut self, terminal: u16) {
        if let Some(shadow) = &mut self.shadow {
            if L::NOTATION.offside.is_some() {
                shadow.follow(terminal);
            }
            shadow.token(terminal);
        }
    }

    /// Whether what the input has in this gap can matter.
    #[inline]
    fn follows_input(&self) -> bool {
        let style = &L::NOTATION.style;
        (style.keeps_blank_lines || style.keeps_breaks)
            && (self.page.is_breakable() || L::NOTATION.offside.is_some())
    }

    /// Tells the page of the line ends before `span`, and before the `literals` that open its brackets.
    fn follow(&mut self, span: Span, literals: impl Iterator<Item = &'static str>) {
        let input = self.forest.store.text.input();
        let Some(mut before) = input.get(..span.start as usize) else { return };
        if span.start == span.end || self.followed.replace(span.start) == Some(span.start) {
            return;
        }
        for literal in literals {
            before = before.trim_end().strip_suffix(literal).unwrap_or(before);
        }
        let blanks = before[before.trim_end().len()..].bytes();
        self.page.follow(blanks.filter(|&it| it == b'\n').take(2).count() as u8);
    }

    /// The parser must end the last item before the separator just as it does without it.
    fn last_separator(&mut self, literal: u16) {
        if self.last != Some(literal)
            && self.shadow.as_ref().is_none_or(|it| it.would_take(literal))
        {
            self.note_mode();
            let number = self.script.last_separator(literal);
            self.page.last_separator(L::NOTATION.literals[usize::from(literal)], number);
        }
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
        let room = self.lines().map_or(Room::Free, |(lines, page)| lines.settle(page));
        if !self.due.is_empty() {
            self.put_comments(None);
        }
        if ends_line {
            self.page.hint(Hint::Line);
        }
        self.avoid_text(room);
        if let Some(context) = self.context.filter(|_| L::NOTATION.is_contextual()) {
            self.note_mode();
            self.script.end(context.stepper.end);
        }
        self.page.finish();
    }
}

impl<L: Printable> Visitor for Writer<'_, '_, L> {
    #[inline]
    fn literal(&mut self, literal: u16, alike: &[u16]) {
        if L::NOTATION.is_line(literal) {
            self.lines().into_iter().for_each(|(lines, page)| lines.line(literal, page));
            self.note_mode();
        } else {
            if let Comments::Following(follower) = &mut self.comments {
                follower.literal(alike, &mut self.due);
            }
            self.put(literal, L::NOTATION.literals[usize::from(literal)]);
        }
        self.script.literal(literal);
        // A literal that no input has comes with a flaw.
        if let Some(context) = self.context.as_ref().filter(|_| self.shadow.is_some()) {
            self.parse(if literal < context.literals() { literal } else { context.stepper.end });
            if self.quoted == 0
                && self.swallows(b' ')
                && L::NOTATION.literals[usize::from(literal)].ends_with(QUOTES)
            {
                self.quoted = 1;
            }
        }
    }

    #[inline]
    fn token(&mut self, token: Token, class: u16) {
        let all = &self.forest.store.text;
        if self.follows_input() {
            self.follow(all.span(token), [].into_iter());
        }
        if let Comments::Following(follower) = &mut self.comments {
            follower.token(all.span(token), &mut self.due);
        }
        let text = all.get(token);
        let unread = L::NOTATION.literals.len() as u16;
        let terminal = self.context.as_ref().map_or(unread, |it| it.terminal(class, text));
        self.put(terminal, text);
        self.script.token(terminal, token);
        self.parse(terminal);
    }

    #[inline]
    fn hint(&mut self, hint: Hint) {
        if L::NOTATION.is_contextual() && self.quoted > 0 && hint.is_soft() {
            return;
        } else if let Hint::Separator(literal) = hint {
            return self.last_separator(literal);
        }
        if let Some((lines, page)) = self.lines() {
            lines.notice(hint, page);
        }
        self.page.hint(hint);
    }

    #[inline]
    fn approach(&mut self, node: AnyNode, brackets: &[u16]) {
        if self.follows_input() {
            let sort = &L::NOTATION.sorts[usize::from(node.sort)];
            let steps = brackets.iter().filter_map(|&it| sort.declared(it.into()));
            let literals = steps.flat_map(|it| it[0].iter().rev()).filter_map(|it| match *it {
                Step::Word(literal) => Some(L::NOTATION.literals[usize::from(literal)]),
                _ => None,
            });
            self.follow(self.forest.span(node), literals);
        }
    }

    #[inline]
    fn enter(&mut self, node: AnyNode, variant: u16) {
        self.page.enter();
        if L::NOTATION.is_contextual() && self.quoted > 0 {
            self.quoted += 1;
        }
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
        if L::NOTATION.is_contextual() {
            self.quoted = self.quoted.saturating_sub(1);
        }
        if let Comments::Following(follower) = &mut self.comments {
            follower.leave();
        }
        if let Some(shadow) = &mut self.shadow {
            shadow.leave();
        }
    }
}
