//! The literals that a tree does not record, which are written only where the parse needs them.
//!
//! They join the steps after the default hints, so that they change no layout while left out.

use super::defaults::Defaults;
use super::plan::Step;
use crate::model::{Element, ListElement};

impl Defaults<'_> {
    /// `steps`, which were made of `elements`, with a step for each option that has no child and
    /// for each trailing separator, and with all separators of a choice.
    pub(super) fn with_spares(&self, elements: &[Element], steps: Vec<Step>) -> Vec<Step> {
        let mut all = Vec::new();
        let mut rest = steps.into_iter().peekable();
        let is_layout = |step: &Step| matches!(step, Step::Hint(_) | Step::Unless { .. });
        let mut elements = elements.iter().filter(|it| !it.is_hint()).peekable();
        while let Some(element) = elements.next() {
            if let Element::Optional(inner) = element
                && !has_child(inner)
            {
                let spare = self.spare(inner);
                // Punctuation stays with what it ends, and anything else with what it introduces.
                let is_stop = self.is_stop(&words(inner));
                if elements.peek().is_some() && !is_stop {
                    all.extend(std::iter::from_fn(|| rest.next_if(is_layout)));
                }
                all.push(Step::Spare(spare));
                continue;
            }
            let is_silent = |it: &Step| is_layout(it) || matches!(it, Step::Filled(_));
            all.extend(std::iter::from_fn(|| rest.next_if(is_silent)));
            let mut step = rest.next().expect("each element that is written has a step");
            if let (Element::Optional(inner), Step::Optional { steps, .. }) = (element, &mut step) {
                *steps = self.with_spares(inner, std::mem::take(steps));
            }
            if let (Element::List(list), Step::List { between, .. }) = (element, &mut step) {
                widen(list, between);
            }
            all.push(step);
            if let Element::List(list) = element
                && let Some(separator) = list.separator.filter(|_| list.trailing)
            {
                let mut steps = self.bracket(vec![Step::Word(separator)]);
                widen(list, &mut steps);
                all.push(Step::Trailing(list.child, steps));
                // The end of a line is written wherever it is needed.
                let is_written = list.ends_if_broken && self.syntax.line(separator).is_none();
                all.extend(is_written.then_some(Step::Last(list.child, separator)));
            }
        }
        all.extend(rest);
        all
    }

    fn spare(&self, elements: &[Element]) -> Vec<Step> {
        self.with_spares(elements, self.bracket(words(elements)))
    }
}

/// Lets the separator among `steps` be any that `list` has.
fn widen(list: &ListElement, steps: &mut [Step]) {
    let separator = steps.iter_mut().find(|it| matches!(it, Step::Word(_)));
    if let Some(separator) = separator.filter(|_| !list.other_separators.is_empty()) {
        *separator = Step::Either(list.separators().collect());
    }
}

/// The steps of elements without a child, but for their options.
fn words(elements: &[Element]) -> Vec<Step> {
    let step = |element: &Element| match *element {
        Element::Literal(literal) => Some(Step::Word(literal)),
        Element::Hint(hint) => Some(Step::Hint(hint)),
        _ => None,
    };
    elements.iter().filter_map(step).collect()
}

fn has_child(elements: &[Element]) -> bool {
    elements.iter().any(|element| match element {
        Element::Child(_) | Element::List(_) => true,
        Element::Optional(inner) => has_child(inner),
        Element::Literal(_) | Element::Hint(_) => false,
    })
}
