//! Takes a parse past each of its errors.

use super::completion::Completion;
use super::culprit::{self, Missing};
use super::diagnosis::{self, Diagnosis};
use super::repair::{MIN_PROGRESS, Repair};
use super::run::{Failure, MAX_ERRORS, Run};
use super::search::LOOK_BACK;
use super::target::Target;
use crate::parse::grammar::Grammar;
use crate::parse::guide::Op;
use crate::parse::messages;
use crate::tree::Field;
use crate::{Diagnostic, Span};

/// The search for repairs ends after this many actions, and so many more for each byte.
const BASE_STEPS: usize = 20_000_000;
const STEPS_PER_BYTE: usize = 4;

/// The repairs for the latest error. The text after it can still speak for another than the first.
struct Choice {
    /// How many repairs lie before.
    number: usize,
    current: Repair,
    /// While `current` is on trial, the index that it must reach, and what stands if none does.
    trial: Option<(usize, Repair)>,
    /// The next one last.
    rivals: Vec<Repair>,
}

struct Mender<'r, 'i, G: Grammar, T> {
    run: &'r mut Run<'i, G, T>,
    budget: usize,
    /// Whether a repair has given up on a phrase, and so may have left something open.
    has_given_up: bool,
}

/// Parses to the end. Returns the value of the root, and leaves the errors in `run`.
pub(super) fn mend<G: Grammar, T: Target>(run: &mut Run<'_, G, T>, len: usize) -> Field {
    let budget = BASE_STEPS.saturating_add(len.saturating_mul(STEPS_PER_BYTE));
    let mut mender = Mender { run, budget, has_given_up: false };
    let mut choice: Option<Choice> = None;
    loop {
        let next = match mender.run.parse(choice.as_ref().map(|it| &it.current)) {
            Ok(root) => {
                tidy(&mut run.errors);
                return root;
            }
            Err(failure) => mender.choose(choice, failure),
        };
        mender.run.rewind(next.number, |it| it.index <= next.current.at.index);
        choice = Some(next);
    }
}

impl Choice {
    /// Puts the next rival on trial, or goes back to what stands.
    fn next(mut self, bar: usize, standing: Repair) -> Self {
        (self.current, self.trial) = match self.rivals.pop() {
            Some(rival) => (rival, Some((bar, standing))),
            None => (standing, None),
        };
        self
    }
}

impl<G: Grammar, T: Target> Mender<'_, '_, G, T> {
    fn choose(&mut self, mut last: Option<Choice>, failure: Failure) -> Choice {
        if let Some((bar, standing)) = last.as_mut().and_then(|it| it.trial.take())
            && let Some(last) = last.take_if(|_| failure.index < bar)
        {
            return last.next(bar, standing);
        }
        let number = self.run.repairs;
        // The errors that the loop has met since its last checkpoint are about to be forgotten.
        let known = self.run.errors.clone();
        let is_over = known.len() >= MAX_ERRORS || number >= 2 * MAX_ERRORS;
        self.run.rewind(number, |it| it.index + LOOK_BACK <= failure.index);
        let (mut probe, start) = self.run.probe(failure.refused);
        let budget = (!is_over).then_some(&mut self.budget);
        let mut diagnosis = diagnosis::diagnose(&mut probe, start, failure.index, budget);
        if let Some(last) = last.take_if(|it| diagnosis.is_about_nesting && !it.rivals.is_empty()) {
            let standing = last.current.clone();
            return last.next(failure.index + MIN_PROGRESS, standing);
        }
        self.has_given_up |= last.is_some_and(|it| it.current.gives_up);
        if diagnosis.is_at_end && self.has_given_up {
            diagnosis.repairs.iter_mut().for_each(|it| it.errors.clear());
            diagnosis.missing = None;
        }
        let at = diagnosis.error.span.start;
        // The loop has stopped at its limit, or a line that does not fit has led to this.
        let explains = |it: &&Diagnostic| {
            known.len() > MAX_ERRORS || it.span == Span::new(at, at) && !diagnosis.is_at_end
        };
        if let Some(cause) = known.last().filter(explains) {
            diagnosis.repairs.iter_mut().for_each(|it| it.errors = vec![cause.clone()]);
        }
        let Diagnosis { error, repairs: mut rivals, missing, .. } = diagnosis;
        rivals.reverse();
        let Some(best) = rivals.pop() else {
            return self.start_over([known, vec![error]].concat());
        };
        match missing.filter(|_| !is_over).and_then(|it| self.earlier(it, error)) {
            Some(current) => {
                // Where several closers are missing, the others are missed at the same place again.
                let progress = if best.inserted().count() > 1 { 0 } else { MIN_PROGRESS };
                let trial = Some((failure.index + progress, best));
                Choice { number, current, trial, rivals }
            }
            None => Choice { number, current: best, trial: None, rivals },
        }
    }

    /// The repair that puts a missing closer where the indentation suggests.
    fn earlier(&mut self, missing: Missing, mut error: Diagnostic) -> Option<Repair> {
        if G::FORMS.offside.is_some() {
            return None;
        }
        self.run.rewind(self.run.repairs, |it| it.end <= missing.opener.start);
        let (mut probe, start) = self.run.probe(None);
        let culprit = culprit::find(&mut probe, start, missing)?;
        let closer = &probe.guide.terminals[usize::from(missing.closer)].sample;
        error.notes.push(diagnosis::label(&probe, Missing { opener: culprit.opener, ..missing }));
        error.notes.push(messages::closer_belongs(culprit.at.span(), closer));
        let repair = Repair::new(culprit.at, vec![Op::Insert(missing.closer)], Some(culprit.at));
        Some(Repair { errors: vec![error], ..repair })
    }

    /// Skips everything, for the smallest tree.
    fn start_over(&mut self, errors: Vec<Diagnostic>) -> Choice {
        self.run.rewind(0, |_| false);
        let (mut probe, start) = self.run.probe(None);
        let ops = Completion::at_any_cost(start.stack).finish(&mut probe);
        let repair = Repair::new(start.position, ops.expect("a grammar has a text"), None);
        let skipped = Some(Span::new(0, probe.text.len() as u32));
        let current = Repair { errors, skipped, gives_up: true, ..repair };
        Choice { number: 0, current, trial: None, rivals: Vec::new() }
    }
}

/// Sorts the errors, joins those at one place, and cuts them off at the limit.
fn tidy(errors: &mut Vec<Diagnostic>) {
    errors.sort_by_key(|it| it.span.start);
    errors.dedup_by(|later, first| {
        let expects = messages::is_unexpected;
        let is_same = later.span == first.span
            && (later.message == first.message || expects(later) && expects(first));
        let labels = later.notes.iter().filter(|it| is_same && it.span.is_some());
        let labels: Vec<_> = labels.filter(|it| !first.notes.contains(it)).cloned().collect();
        first.notes.extend(labels);
        is_same
    });
    if errors.len() > MAX_ERRORS {
        errors.truncate(MAX_ERRORS + 1);
        errors[MAX_ERRORS] = messages::too_many(errors[MAX_ERRORS].span);
    }
}
