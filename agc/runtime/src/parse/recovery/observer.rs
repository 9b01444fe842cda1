//! What the parser reads in a text that may be broken, and what it could read instead.

use super::completion::Completion;
use super::mend::mend;
use super::probe::Probe;
use super::run::Run;
use super::survey::guide;
use super::target::Target;
use crate::Span;
use crate::parse::grammar::{Grammar, file_sort};
use crate::parse::guide::Op;
use crate::parse::input::Input;
use crate::parse::lexemes::{Converter, Lexemes, Reader};
use crate::parse::lexicon::Lexicon;
use crate::parse::offside::Nesting;
use crate::parse::recognizer::{Recognizer, Stack, Stop};
use crate::parse::reduction::Entry;
use crate::tree::{AnyNode, Field};

/// How many terminals and ends of rules an ending may have.
const MOST_STEPS: usize = 128;
/// How many tokens should fit after it, and the bytes in which they are looked for.
const FOLLOWERS: usize = 3;
const REACH: usize = 1024;

/// What can stand in the place of a token.
pub(crate) struct Outlook {
    /// The terminals that the parser can take there, or all if it never gets there.
    pub expected: Vec<u16>,
    /// A text to put after the token, so that no repair has a reason to skip it. It may be empty.
    pub ending: String,
}

struct Observer<G: Grammar> {
    converter: Converter<G>,
    terminals: Vec<(u16, Span)>,
    /// Their number at each moment to go back to.
    saved: Vec<usize>,
    /// Where the token of an [`Outlook`] starts.
    offset: u32,
    /// The stack when the parser first came to that token, and so before any repair of it.
    stack: Vec<Entry>,
    /// The token, and the next.
    ahead: Vec<(u16, Span)>,
}

/// The tokens of a file that the parser takes. Those that a repair skips are missing.
pub(crate) fn terminals<G: Grammar>(text: &str) -> Vec<(u16, Span)> {
    observe::<G>(text, u32::MAX).terminals
}

/// The text that a terminal is made up with.
pub(crate) fn sample<G: Grammar>(terminal: u16) -> &'static str {
    &guide::<G>(true).terminals[usize::from(terminal)].sample
}

/// The outlook for the token that starts at `offset` in a file.
pub(crate) fn outlook<G: Grammar>(text: &str, offset: u32) -> Outlook {
    let Observer { stack, ahead, .. } = observe::<G>(text, offset);
    if ahead.first().is_none_or(|it| it.1.start > offset) {
        // The repair of an earlier error has skipped it.
        return Outlook { expected: (0..G::tables().end()).collect(), ending: String::new() };
    }
    let input = Input::new(text);
    let mut reader = Reader::<G>::new(&input, false);
    let (parser, stack) = Recognizer::new((G::tables(), G::FORMS), &stack, Nesting::default());
    let lexemes = Lexemes::new(&mut reader, None);
    look(
        &mut Probe { parser, lexemes, guide: guide::<G>(true), text },
        stack,
        &ahead,
        Lexicon::of::<G>(),
    )
}

fn observe<G: Grammar>(text: &str, offset: u32) -> Observer<G> {
    let (input, (terminals, saved, stack, ahead)) = (Input::new(text), Default::default());
    let observer = Observer { converter: Converter::new(), terminals, saved, offset, stack, ahead };
    let mut run = Run::<G, _>::new(text, &input, G::FORMS.entry(file_sort::<G>()), observer);
    mend(&mut run, text.len());
    run.target
}

fn look(
    probe: &mut Probe<'_, '_>,
    stack: Stack,
    ahead: &[(u16, Span)],
    lexicon: Lexicon,
) -> Outlook {
    let mut expected = probe.parser.expected(stack).terminals;
    expected.retain(|&it| it != probe.lexemes.tables.end());
    let &[(token, span), (next, next_span)] = ahead else {
        return Outlook { expected, ending: String::new() };
    };
    let mut followers = vec![next];
    if !lexicon.forms.has_state() {
        let rest = &probe.text[next_span.end as usize..];
        let end = (0..=REACH.min(rest.len())).rfind(|&it| rest.is_char_boundary(it)).unwrap_or(0);
        followers.extend(lexicon.terminals(&rest[..end]).iter().take(FOLLOWERS - 1).map(|it| it.0));
    }
    let terminals = probe.parser.read(stack, token, span).ok().and_then(|stack| {
        ending(probe, stack, &followers).or_else(|| ending(probe, stack, &[next]))
    });
    let in_line = terminals.into_iter().flatten().take_while(|&it| !lexicon.forms.is_line(it));
    let samples = in_line.flat_map(|it| [" ", &probe.guide.terminals[usize::from(it)].sample]);
    Outlook { expected, ending: samples.collect() }
}

/// Follows the shortest way to the end of the input until the `followers` fit, if need be after one
/// more terminal.
fn ending(probe: &mut Probe<'_, '_>, mut stack: Stack, followers: &[u16]) -> Option<Vec<u16>> {
    let (mut way, guide, mut inserted) = (Completion::new(stack), probe.guide, Vec::new());
    for step in 0..MOST_STEPS {
        let fits = |first: &Option<u16>| {
            let mut all = first.iter().chain(followers);
            let read = |parser: &mut Recognizer<'_>| {
                all.try_fold(stack, |stack, &it| parser.read(stack, it, Span::default()))
            };
            matches!(probe.parser.attempt(read), Ok(_) | Err(Stop::Accept))
        };
        let mut choices = [None].into_iter().chain(guide.insertable.iter().copied().map(Some));
        if let Some(last) = choices.find(fits) {
            return Some(inserted.into_iter().chain(last).collect());
        }
        while way.ops.len() <= step && way.advance(probe) {}
        let op = *way.ops.get(step)?;
        inserted.extend(if let Op::Insert(terminal) = op { Some(terminal) } else { None });
        stack = probe.apply(stack, op, Span::default())?;
    }
    None
}

impl<G: Grammar> Target for Observer<G> {
    const BUILDS: bool = false;

    #[inline]
    fn foresee(&mut self, stack: &[Entry], terminal: u16, span: Span) {
        match self.ahead[..] {
            [] if span.start >= self.offset && !G::FORMS.is_line(terminal) => {
                self.stack = stack.to_vec();
                self.ahead.push((terminal, span));
            }
            [(_, token)] if span.start >= token.end => self.ahead.push((terminal, span)),
            _ => {}
        }
    }

    fn token(&mut self, terminal: u16, text: &str, span: Span) -> Result<Field, String> {
        self.terminals.push((terminal, span));
        self.converter.token(terminal, text, span)
    }

    fn made_token(&mut self, _: u16, _: &str, _: Span) -> Field {
        Field::absent(0)
    }

    fn reduce(&mut self, _: u32, _: &[Entry], _: Span) -> (Field, Option<AnyNode>) {
        (Field::absent(0), None)
    }

    fn save(&mut self) {
        self.saved.push(self.terminals.len());
    }

    fn restore(&mut self, number: usize) {
        self.terminals.truncate(self.saved[number]);
        self.saved.truncate(number + 1);
    }
}
