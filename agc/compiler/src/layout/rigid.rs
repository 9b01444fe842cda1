//! The layout that the syntax fixes: lines under the offside rule, and no blanks beside the text of
//! a string.

use super::plan::Step;
use crate::ids::Table;
use crate::lr::swallows_spaces;
use crate::model::{ClassId, Hint, Neighbour, Side, SortId, Syntax};

pub struct Rigid {
    /// The contextual classes that can start with a space.
    texts: Table<ClassId, bool>,
    /// The sorts that can start with one of those.
    textual: Table<SortId, bool>,
    /// The sorts that can end in a token of the offside rule, and those that can end in another.
    lined: Table<SortId, bool>,
    unlined: Table<SortId, bool>,
}

impl Rigid {
    pub fn new(syntax: &Syntax) -> Self {
        let texts = syntax.classes.map(|id, _| swallows_spaces(syntax, id));
        let textual =
            syntax.bordering(Side::First, |it| matches!(it, Neighbour::Class(it) if texts[it]));
        let is_line = |it| matches!(it, Neighbour::Literal(it) if syntax.line(it).is_some());
        let unlined = syntax.bordering(Side::Last, |it| !is_line(it));
        Self { texts, textual, lined: syntax.lined_sorts(), unlined }
    }

    /// Whether a step can start with text that a blank before it would be a part of.
    fn is_textual(&self, step: &Step) -> bool {
        match step {
            &Step::Child(_, Neighbour::Class(class)) => self.texts[class],
            &Step::Child(_, Neighbour::Sort(sort)) => self.textual[sort],
            Step::List { item: steps, .. } | Step::Optional { steps, .. } => steps
                .iter()
                .find(|it| !matches!(it, Step::Hint(_) | Step::Filled(_)))
                .is_some_and(|it| self.is_textual(it)),
            _ => false,
        }
    }

    /// Whether `steps` have such text, or a token of the offside rule at the end of one.
    pub fn fixes(&self, syntax: &Syntax, steps: &[Step]) -> bool {
        steps.iter().any(|step| match step {
            &Step::Word(literal) => syntax.line(literal).is_some(),
            &Step::Child(_, Neighbour::Sort(sort)) if self.lined[sort] => true,
            Step::Optional { steps, .. } => self.fixes(syntax, steps),
            Step::List { item, between, .. } => {
                self.fixes(syntax, item) || self.fixes(syntax, between)
            }
            _ => self.is_textual(step),
        })
    }

    /// Glues such text to its neighbours, and the hole of a string to its two literals.
    pub fn glue(&self, sort: SortId, steps: &mut Vec<Step>) {
        if let [Step::Word(_), Step::Child(..), options @ .., Step::Word(_)] = &steps[..]
            && self.textual[sort]
            && options.iter().all(|it| matches!(it, Step::Optional { .. }))
        {
            [steps.len() - 1, 1]
                .into_iter()
                .for_each(|at| steps.insert(at, Step::Hint(Hint::Glue)));
        }
        self.surround(steps);
    }

    /// Whether the item of a list always ends its line.
    pub fn ends_line(&self, item: &[Step]) -> bool {
        matches!(item.last(), Some(&Step::Child(_, Neighbour::Sort(it))) if self.lined[it] && !self.unlined[it])
    }

    /// Puts glue on both sides of each such text.
    fn surround(&self, steps: &mut Vec<Step>) {
        let glue = || Step::Hint(Hint::Glue);
        for at in (0..steps.len()).rev() {
            let mut is_met = self.is_textual(&steps[at]);
            match &mut steps[at] {
                Step::Optional { steps, .. } => self.surround(steps),
                Step::List { item, between, .. } => {
                    is_met |= item.last().is_some_and(|it| self.is_textual(it));
                    if is_met && !between.iter().any(|it| matches!(it, Step::Hint(_))) {
                        between.push(glue());
                    }
                }
                _ => {}
            }
            if is_met && at + 1 < steps.len() {
                steps.insert(at + 1, glue());
            }
            if is_met {
                steps.insert(at, glue());
            }
        }
    }
}
