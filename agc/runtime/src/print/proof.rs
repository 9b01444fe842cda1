//! Proofreading: no text counts as exact before the grammar's lexer and parser have read it back.
//!
//! Nearly every first draft passes. Otherwise the tokens are chosen anew, or the white space is
//! changed, until one does. A parsed tree for which that fails still has a text: its input.

use super::comments::{inside, is_parsed, restore_margins};
use super::draft::{Draft, Job};
use super::gaps::Gaps;
use super::located::{Located, Meant, Misreading, is_read_back, misreading};
use super::notation::Printable;
use super::script::Script;
use super::style::Style;
use super::syntax::{Context, Pair, Pairs, search};
use super::{kept, switches};
use crate::parse::{COMMENT, Reading};
use crate::tree::{Forest, Nursery};

/// The most drafts of one text. Each but the first mends one kind of gap.
const DRAFTS: usize = 64;

/// How often an unsettled text is printed again, to see whether it stays.
const REPRINTS: usize = 8;

/// How many pairs of tokens, from a misread one on, a spare literal or a bracket may come between.
const PAIRS: usize = 4;

/// What a text is worth, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fidelity {
    /// It gives the tree back.
    Exact,
    /// It is the input, since no layout gives the tree back.
    Unformatted,
    /// It holds an abstract production.
    Abstract,
    /// It gives another tree, or none.
    Inexact,
}

/// A text that has been read back.
struct Proof {
    text: String,
    /// Whether it may be laid out differently when it is printed again.
    is_unsettled: bool,
}

impl<L: Printable> Job<'_, L> {
    pub fn print(&self) -> (String, Fidelity) {
        let context = Context::of::<L>(self.node.sort);
        let first = self.draft(context, None, &Gaps::default());
        let Some(context) =
            context.filter(|_| !first.flaws.is_abstract && !first.flaws.lacks_child)
        else {
            let fidelity = match first.flaws {
                flaws if flaws.is_abstract => Fidelity::Abstract,
                flaws if flaws.lacks_child || !first.is_parsed_back => Fidelity::Inexact,
                _ => Fidelity::Exact,
            };
            return (unchecked(first, context.as_ref(), &self.style), fidelity);
        };
        let needs_search = !first.is_parsed_back;
        let text = self.prove(context, first).and_then(|it| self.settle(context, it));
        if let Some(text) = text.and_then(|it| self.obey_switches(context, it)) {
            return (text, Fidelity::Exact);
        }
        self.input().map(|it| (it, Fidelity::Unformatted)).unwrap_or_else(|| {
            let found = || search(self.forest, self.node, self.kept, context, &Pairs::default());
            let choices = needs_search.then(found).flatten();
            let draft = self.draft(Some(context), choices.as_deref(), &Gaps::default());
            (unchecked(draft, Some(&context), &self.style), Fidelity::Inexact)
        })
    }

    fn prove(&self, context: Context, first: Draft<'_>) -> Option<Proof> {
        let (mut gaps, mut forbidden, mut choices) = (Gaps::default(), Pairs::default(), None);
        let mut draft = first;
        if !draft.is_parsed_back {
            choices = Some(search(self.forest, self.node, self.kept, context, &forbidden)?);
            draft = self.draft(Some(context), choices.as_deref(), &gaps);
        }
        for number in 0..DRAFTS {
            let Draft { text, script, is_parsed_back: true, has_new_kept_break, .. } = draft else {
                return None;
            };
            let is_unsettled = has_new_kept_break
                || (number > 0 || choices.is_some()) && !script.comments.is_empty();
            if !script.has_margins() && is_sound(&context, &script, &text, None) {
                return Some(Proof { text, is_unsettled });
            }
            let laid = script.locate(text, Some(context.stepper.end));
            let mut text = gaps.apply(&laid);
            if script.has_margins() {
                text = restore_margins(&text, script.margins(), Some(&context), &self.style);
            }
            let Some(fault) = misreading(&context, &text.text, text.from(0)) else {
                // The lexemes do not show the lines of a text, or what follows the last.
                let is_sound = !context.reader.forms.has_state()
                    || is_sound(&context, &script, &text.text, Some(&text));
                return is_sound.then_some(Proof { text: text.text, is_unsettled });
            };
            if is_no_token(&context, &text, fault) {
                return None;
            }
            if !gaps.mend(&context, &laid, &text, fault) {
                choices = Some(neighbours(&laid, fault).into_iter().find_map(|pair| {
                    forbidden.insert(pair).then_some(())?;
                    let found = search(self.forest, self.node, self.kept, context, &forbidden);
                    found.or_else(|| forbidden.take(&pair).and(None))
                })?);
            }
            draft = self.draft(Some(context), choices.as_deref(), &gaps);
        }
        None
    }

    /// A comment keeps the tokens and line breaks beside it, which mending may have changed, and a
    /// break that is kept changes what hugs it. So such a text is printed again until it stays as it is.
    fn settle(&self, context: Context, Proof { mut text, is_unsettled }: Proof) -> Option<String> {
        if !is_unsettled || !context.is_input {
            return Some(text);
        }
        for _ in 0..REPRINTS {
            let (store, nursery) = (L::reparse(&text, self.node.sort)?, Nursery::default());
            let forest = Forest { store: &store, nursery: &nursery };
            let (node, kept) = (store.root_node(), &kept::brackets(forest, store.root_node()));
            let job = Job { forest, node, kept, ..*self };
            let again = job.prove(context, job.draft(Some(context), None, &Gaps::default()))?.text;
            if again == text {
                return Some(text);
            }
            text = again;
        }
        None
    }

    fn obey_switches(&self, context: Context, text: String) -> Option<String> {
        let is_input = context.is_input && self.has_comments && is_parsed(self.forest, self.node);
        match L::NOTATION.style.switches.filter(|_| is_input) {
            Some(words) => switches::restore(self.forest, self.node, text, words),
            None => Some(text),
        }
    }

    /// The text that the node was parsed from, as the lexer saw it.
    fn input(&self) -> Option<String> {
        let Self { forest: forest @ Forest { store, .. }, node, .. } = *self;
        let (span, comments) = inside(forest, node);
        if !is_parsed(forest, node) || !self.has_comments && !comments.is_empty() {
            return None;
        }
        let text = &store.text.input()[span.range()];
        let text =
            text.strip_prefix('\u{feff}').filter(|it| !it.starts_with('\u{feff}')).unwrap_or(text);
        Some(if text.contains("\r\r\n") { text.to_owned() } else { text.replace("\r\n", "\n") })
    }
}

/// Whether the lexer finds all of the script in `text`, with the comments of `mended` if that is
/// given. The lines of a node that is no whole input depend on where it stands, and do not count.
fn is_sound<'a>(
    context: &Context,
    script: &'a Script<'_>,
    text: &str,
    mended: Option<&'a Located>,
) -> bool {
    let mut comments = mended.into_iter().flat_map(|it| it.from(0)).filter(|it| it.kind == COMMENT);
    let spelt = |it: Meant<'a>| {
        let comment = (it.kind == COMMENT).then(|| comments.next()).flatten();
        Meant { text: comment.unwrap_or(it).text, ..it }
    };
    if context.has_offside() && !context.is_input {
        misreading(context, text, script.without_lines().map(spelt)).is_none()
    } else {
        is_read_back(context, text, script.lexemes().map(spelt))
    }
}

fn unchecked(
    Draft { text, script, .. }: Draft<'_>,
    context: Option<&Context>,
    style: &Style,
) -> String {
    if !script.has_margins() {
        return text;
    }
    restore_margins(
        &script.locate(text, context.map(|it| it.stepper.end)),
        script.margins(),
        context,
        style,
    )
    .text
}

/// Whether the misread lexeme is a made token that is wrong even on its own.
fn is_no_token(context: &Context, text: &Located, fault: Misreading) -> bool {
    let lexeme = text.from(fault.index).next().filter(|it| it.kind != COMMENT);
    let lexeme = lexeme.map(|it| Meant { reading: Reading { margin: None, ..it.reading }, ..it });
    lexeme.is_some_and(|it| misreading(context, it.text, [it].into_iter()).is_some())
}

/// The first pairs of terminals that the lexer has run together.
fn neighbours(draft: &Located, fault: Misreading) -> Vec<Pair> {
    let tokens = || draft.lexemes[fault.index..].iter().filter(|it| it.kind != COMMENT);
    let pairs = tokens().zip(tokens().skip(1)).take(PAIRS);
    pairs
        .map(|(left, it)| Pair { before: left.kind, after: it.kind, is_ruled: it.is_ruled })
        .collect()
}
