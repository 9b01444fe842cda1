//! Stops an evaluation that cannot end, with a report of what was involved.

use super::copies::Purpose;
use super::engine::Engine;
use super::instance::Instance;
use crate::tree::{AnyNode, Language};
use crate::{Diagnostic, Span};
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::cmp::Reverse;
use std::panic::{self, AssertUnwindSafe};

/// How many instances a report lists.
const MOST_STEPS: usize = 12;

struct Halt(Diagnostic);

thread_local! {
    /// Whether a [`catch`] is waiting. A report that nobody will catch has to be printed like any
    /// panic, and one that is caught must not be.
    static IS_CAUGHT: Cell<bool> = const { Cell::new(false) };

    /// Shows a report that nobody will catch, after which the process ends.
    static LAST_WORDS: Cell<Option<LastWords>> = const { Cell::new(None) };
}

type LastWords = Box<dyn FnOnce(Diagnostic)>;

/// Makes a report that nobody catches end the process, without unwinding.
#[cfg(feature = "run")]
pub(crate) fn exit_on_halt(show: impl FnOnce(Diagnostic) + 'static) {
    LAST_WORDS.set(Some(Box::new(show)));
}

/// Runs `evaluate`, and returns the report if it stops at an undeclared cycle, at a fixed point that
/// does not settle, or past a [limit](crate::Limits). Any other panic goes on.
///
/// The attributes stay usable afterwards.
///
/// # Errors
/// The report, with the attributes, equations and positions involved in its notes.
pub fn catch<T>(evaluate: impl FnOnce() -> T) -> Result<T, Diagnostic> {
    let outer = IS_CAUGHT.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(evaluate));
    IS_CAUGHT.set(outer);
    result.map_err(|payload| match payload.downcast::<Halt>() {
        Ok(halt) => halt.0,
        Err(other) => panic::resume_unwind(other),
    })
}

impl<L: Language> Engine<'_, L> {
    /// The frames from `depth` on form a cycle.
    pub(super) fn halt_on_cycle(&self, depth: usize) -> ! {
        let mut cycle: Vec<_> =
            self.progress.frames.borrow()[depth..].iter().map(|it| it.instance).collect();
        cycle.dedup();
        // The same report, wherever the cycle was entered.
        let first =
            (0..cycle.len()).min_by_key(|&it| (self.place(cycle[it]), cycle[it].slot)).unwrap_or(0);
        cycle.rotate_left(first);
        let report = Diagnostic::error(
            self.place(cycle[0]),
            format!("{} depends on itself", self.name(cycle[0])),
        );
        let help = "declare an attribute on this cycle `circular from …` or `cycle …`, if such input is allowed";
        self.halt(self.with_steps(report, &cycle, "needs").with_note(None, help))
    }

    /// `members` come with the number of times that each has changed.
    pub(super) fn halt_unsettled(&self, mut members: Vec<(Instance, u32)>) -> ! {
        members.sort_by_key(|&(member, _)| (self.place(member), member.slot));
        let most = members.iter().rev().max_by_key(|it| it.1);
        let &(first, rounds) = most.expect("a component has a member");
        let members: Vec<_> = members.into_iter().map(|it| it.0).collect();
        let message = format!("{} has not settled after {rounds} rounds", self.name(first));
        let report =
            self.with_steps(Diagnostic::error(self.place(first), message), &members, "and");
        self.halt(report.with_note(
            None,
            "a `circular` attribute must only grow, and only a finite number of times",
        ))
    }

    /// The calls have passed their limit on depth, or else on the bytes of `stack`.
    #[cold]
    pub(super) fn halt_too_deep(&self, stack: Option<usize>) -> ! {
        let calls = self.progress.calls.get().max(2) - 1;
        let unit = 10_usize.pow(calls.ilog10());
        let depth = if stack.is_some() { calls / unit * unit } else { self.limits.call_depth };
        let mut report = self.deep_functions(depth).unwrap_or_else(|| self.deep_attributes(depth));
        if let Some(bytes) = stack {
            report = report.with_note(None, format!("they fill {} MiB of stack", bytes >> 20));
        }
        self.halt(report.with_note(
            None,
            "this recursion may never end; if it does, raise the limit on the call depth",
        ))
    }

    /// The report on the functions that recur most, unless the recursion is one of attributes. The
    /// innermost function may be a helper that has no part in it.
    fn deep_functions(&self, depth: usize) -> Option<Diagnostic> {
        let mut counts = FxHashMap::default();
        let functions = self.progress.functions.borrow();
        for (index, &(function, node)) in functions.iter().enumerate() {
            counts.entry(function).or_insert((0, index, node)).0 += 1;
        }
        let most = counts.values().map(|it| it.0).max()?;
        let of_attributes = self.progress.frames.borrow().iter().filter(|it| it.is_unkept).count();
        if of_attributes > 0 && (most == 1 || most * MOST_STEPS < of_attributes) {
            return None;
        }
        let mut recurring: Vec<_> = counts.into_iter().filter(|it| 2 * it.1.0 > most).collect();
        recurring.sort_by_key(|&(_, (count, first, _))| (Reverse(count), first));
        let ((name, _), (.., node)) = recurring[0];
        let message = format!("calls of `{name}` nest more than {depth} deep");
        let report = Diagnostic::error(self.forest().span(node), message);
        Some(recurring.iter().take(MOST_STEPS).fold(report, |report, ((name, cite), _)| {
            report.with_note(None, format!("`{name}` is the function at {cite}"))
        }))
    }

    fn deep_attributes(&self, depth: usize) -> Diagnostic {
        let frames = self.progress.frames.borrow();
        let calls =
            frames.iter().rev().take(1000).map(|frame| Instance { key: 0, ..frame.instance });
        let mut period: Vec<_> = calls.collect();
        drop(frames);
        period.dedup();
        let last = period[0];
        period.truncate(
            period.iter().skip(1).position(|&call| call == last).map_or(MOST_STEPS, |it| it + 1),
        );
        period[1..].reverse();
        let message = format!("calls of {} nest more than {depth} deep", self.name(last));
        self.with_steps(Diagnostic::error(self.place(last), message), &period, "calls")
    }

    #[cold]
    pub(super) fn halt_too_many_nodes(
        &self,
        child: Instance,
        purpose: Purpose,
        which: &str,
        most: usize,
    ) -> ! {
        let message = format!("with {}, {which} hold more than {most} nodes", self.name(child));
        let mut report =
            self.with_steps(Diagnostic::error(self.place(child), message), &[child], "");
        if purpose == Purpose::Included {
            let cause = "`include` visits each node of a computed child beside its original, so every \
                level of nesting doubles the work; `forward` visits a child once";
            report = report.with_note(None, cause);
        }
        self.halt(report.with_note(
            None,
            "this expansion may never end; if it does, raise the limit on computed nodes",
        ))
    }

    pub(super) fn halt_outside_tree(&self, name: &str, node: AnyNode) -> ! {
        let report = Diagnostic::error(
            self.forest().span(node),
            format!("{name} is asked of a node that is in no tree"),
        );
        self.halt(
            report.with_note(
                None,
                "a node from `attrs.make` has attributes once it is a computed child",
            ),
        )
    }

    fn with_steps(&self, mut report: Diagnostic, steps: &[Instance], verb: &str) -> Diagnostic {
        for (index, &step) in steps.iter().enumerate().take(MOST_STEPS) {
            let verb = if index == 0 { String::new() } else { format!("{verb} ") };
            let equation = self
                .equation(step)
                .map(|cite| format!(", by the equation at {cite}"))
                .unwrap_or_default();
            report = report
                .with_note(Some(self.place(step)), format!("{verb}{}{equation}", self.name(step)));
        }
        match steps.len().checked_sub(MOST_STEPS) {
            Some(more @ 1..) => report.with_note(None, format!("and {more} more")),
            _ => report,
        }
    }

    fn place(&self, instance: Instance) -> Span {
        self.forest().span(self.node_of(instance))
    }

    pub(super) fn name(&self, instance: Instance) -> String {
        let slot = &self.slots[instance.slot as usize];
        format!("`{}.{}`", L::SHAPE.sorts[usize::from(slot.sort)].name, slot.name)
    }

    fn equation(&self, instance: Instance) -> Option<&'static str> {
        let (slot, node) = (&self.slots[instance.slot as usize], self.node_of(instance));
        let key = if slot.is_inherited {
            self.link_of(node).edge
        } else {
            self.forest().unpack(node, &mut Vec::new()).into()
        };
        slot.equations.iter().find(|&&(it, _)| it == key).map(|&(_, cite)| cite)
    }

    pub(crate) fn halt(&self, report: Diagnostic) -> ! {
        if IS_CAUGHT.get() {
            panic::resume_unwind(Box::new(Halt(report)));
        }
        if let Some(show) = LAST_WORDS.take() {
            show(report);
            std::process::exit(1);
        }
        let line = |span: Option<Span>| {
            let place = span.map(|span| self.store.files().locate(span));
            place.map_or_else(String::new, |it| {
                let file = Some(it.source.name()).filter(|it| !it.is_empty());
                format!(" (line {} of {})", it.start().line, file.unwrap_or("the input"))
            })
        };
        let notes: String = report
            .notes
            .iter()
            .flat_map(|note| ["\n  ".to_owned(), note.message.clone(), line(note.span)])
            .collect();
        panic!("{report}{}{notes}", line(Some(report.span)))
    }
}
