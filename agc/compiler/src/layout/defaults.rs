//! The hints that a production gets without asking.

use super::Step;
use crate::ids::Table;
use crate::lr::Neighbour;
use crate::model::{Associativity, Element, Hint, LiteralId, Production, ProductionId, Syntax};

pub struct Defaults<'a> {
    pub syntax: &'a Syntax,
    pub words: &'a Table<LiteralId, String>,
}

impl Defaults<'_> {
    pub fn fill(&self, id: ProductionId, mut steps: Vec<Step>) -> Vec<Step> {
        let sort = self.syntax.productions[id].sort;
        if !any_hint(&steps, &|hint| !matches!(hint, Hint::Glue | Hint::Space)) {
            steps = self.blocks(steps);
            self.operators(id, &mut steps);
        }
        let steps = self.lists(steps, false, sort == self.syntax.start);
        let mut steps = grouped(self.spaces(steps, &mut false));
        self.hang(id, &mut steps, false);
        steps
    }

    /// A block of just one node is dropped if the node brings its own braces, or continues a
    /// chain such as `else if`.
    fn hang(&self, id: ProductionId, steps: &mut [Step], is_tail: bool) {
        for at in 0..steps.len() {
            match &mut steps[at..] {
                [Step::Optional { steps, .. }, rest @ ..] => self.hang(id, steps, rest.is_empty()),
                [
                    start @ Step::Hint(Hint::Block),
                    Step::Child(child, Neighbour::Sort(sort)),
                    end @ Step::Hint(Hint::EndBlock),
                    rest @ ..,
                ] => {
                    let hangs = |&it: &ProductionId| {
                        let mut elements = self.syntax.productions[it].elements.iter().flatten();
                        let first = elements.next();
                        it == id && is_tail && rest.is_empty()
                            || matches!(first, Some(&Element::Literal(it)) if self.words[it] == "{")
                    };
                    let hanging =
                        self.syntax.sorts[*sort].productions.iter().copied().filter(hangs);
                    let variants: Vec<_> = hanging.map(|it| self.syntax.variant(it)).collect();
                    if !variants.is_empty() {
                        let unless =
                            |hint| Step::Unless { child: *child, variants: variants.clone(), hint };
                        (*start, *end) = (unless(Hint::Block), unless(Hint::EndBlock));
                    }
                }
                _ => {}
            }
        }
    }

    pub fn bracket(&self, steps: Vec<Step>) -> Vec<Step> {
        grouped(self.spaces(steps, &mut false))
    }

    fn text(&self, step: &Step) -> Option<&str> {
        match *step {
            Step::Word(literal) | Step::Child(_, Neighbour::Literal(literal)) => {
                Some(&self.words[literal])
            }
            _ => None,
        }
    }

    /// Makes a block of the statements between two literals, the first of which starts no list
    /// in a line.
    fn blocks(&self, steps: Vec<Step>) -> Vec<Step> {
        let (mut all, mut rest) = (Vec::<Step>::new(), steps.into_iter().peekable());
        while let Some(step) = rest.next() {
            let opener = all.iter().rfind(|it| !matches!(it, Step::Filled(_) | Step::Hint(_)));
            let opens =
                opener.and_then(|it| self.text(it)).is_some_and(|it| !matches!(it, "(" | "["));
            if opens && matches!(rest.peek(), Some(Step::Word(_))) && self.holds_statements(&step) {
                all.extend([Step::Hint(Hint::Block), step, Step::Hint(Hint::EndBlock)]);
            } else {
                all.push(step);
            }
        }
        all
    }

    /// Whether `step` is a list of statements, or a node that is nothing else.
    fn holds_statements(&self, step: &Step) -> bool {
        match step {
            Step::List { item, between, .. } => self.are_statements(item, between),
            &Step::Child(_, Neighbour::Sort(sort)) => {
                let &[only] = &self.syntax.sorts[sort].productions[..] else { return false };
                let Some([Element::List(list)]) = self.syntax.productions[only].elements.as_deref()
                else {
                    return false;
                };
                let end = list.separator.or(list.after.last().copied());
                let item = super::steps::symbol(&self.syntax.productions[only], list.child);
                self.is_statement_end(end, item)
            }
            _ => false,
        }
    }

    fn are_statements(&self, item: &[Step], between: &[Step]) -> bool {
        let mut end = None;
        for step in item.iter().chain(between).rev() {
            match *step {
                Step::Word(literal) => end = end.or(Some(literal)),
                Step::Child(_, symbol) => return self.is_statement_end(end, symbol),
                _ => {}
            }
        }
        false
    }

    /// Whether `item` has a `;` after it, or else nothing and can end in a `;` or `}` itself.
    fn is_statement_end(&self, after: Option<LiteralId>, item: Neighbour) -> bool {
        match (after, item) {
            (Some(literal), _) => self.words[literal] == ";",
            (None, Neighbour::Sort(sort)) => self.syntax.sorts[sort].productions.iter().any(|&id| {
                let mut elements = self.syntax.productions[id].elements.iter().flatten();
                let last = elements.rfind(|it| !it.is_hint());
                matches!(last, Some(&Element::Literal(it)) if matches!(&*self.words[it], ";" | "}"))
            }),
            (None, _) => false,
        }
    }

    /// A sign hugs its only operand. After a left operand, a line may break.
    fn operators(&self, id: ProductionId, steps: &mut Vec<Step>) {
        let Production { sort, precedence, .. } = self.syntax.productions[id];
        let is_own =
            |step: &Step| matches!(*step, Step::Child(_, it) if it == Neighbour::Sort(sort));
        let is_sign = |step| self.text(step).is_some_and(|it| !it.contains(char::is_alphanumeric));
        match &steps[..] {
            [sign, operand] | [operand, sign] if is_sign(sign) && is_own(operand) => {
                steps.insert(1, Step::Hint(Hint::Glue));
            }
            [left, next, ..] if is_own(left) && steps.last().is_some_and(is_own) => {
                let is_late = self.text(next).is_some_and(|it| matches!(it, "," | ";"));
                steps.insert(1 + usize::from(is_late), Step::Hint(Hint::Soft));
                steps.insert(1, Step::Hint(Hint::Group));
                // A chain that nests to the right must not be indented further at each link.
                let nests = precedence.is_some_and(|it| it.associativity == Associativity::Right);
                steps.insert(steps.len() - usize::from(nests), Step::Hint(Hint::EndGroup));
            }
            _ => {}
        }
    }

    /// Puts a break between the items of each list that has no hint there.
    fn lists(&self, steps: Vec<Step>, in_block: bool, is_start: bool) -> Vec<Step> {
        let (mut all, mut open) = (Vec::new(), Vec::new());
        let is_alone =
            steps.iter().filter(|it| !matches!(it, Step::Filled(_) | Step::Hint(_))).count() == 1;
        for mut step in steps {
            let in_block = open.last().map_or(in_block, |&it| it == Hint::Block);
            match &mut step {
                Step::Hint(hint @ (Hint::Block | Hint::Group)) => open.push(*hint),
                Step::Hint(Hint::EndBlock | Hint::EndGroup) => drop(open.pop()),
                Step::Optional { steps, .. } => {
                    *steps = self.lists(std::mem::take(steps), in_block, false);
                }
                Step::List { item, between, .. } if !any_hint(between, &|_| true) => {
                    let has_nodes =
                        item.iter().any(|it| matches!(it, Step::Child(_, Neighbour::Sort(_))));
                    let is_file = is_start && is_alone && has_nodes && between.is_empty();
                    let is_vertical = in_block
                        || is_file
                        || open.is_empty() && self.are_statements(item, between);
                    between.push(Step::Hint(if is_vertical { Hint::Line } else { Hint::Soft }));
                    if !is_vertical && open.is_empty() {
                        all.extend([Step::Hint(Hint::Group), step, Step::Hint(Hint::EndGroup)]);
                        continue;
                    }
                }
                _ => {}
            }
            all.push(step);
        }
        all
    }

    /// Glues punctuation. `after_child` says whether a child came last.
    fn spaces(&self, steps: Vec<Step>, after_child: &mut bool) -> Vec<Step> {
        let mut all = Vec::new();
        for mut step in steps {
            let (before, after) = match self.text(&step) {
                Some("," | ";" | ")" | "]") => (true, false),
                Some("(" | "[") => (*after_child, true),
                Some(".") => (true, true),
                _ => (false, false),
            };
            match &mut step {
                Step::Word(_) | Step::Child(_, Neighbour::Literal(_)) => *after_child = false,
                Step::Child(..) => *after_child = true,
                Step::Optional { steps, .. } => {
                    *steps = self.spaces(std::mem::take(steps), after_child)
                }
                Step::List { item, between, .. } => {
                    *item = self.spaces(std::mem::take(item), after_child);
                    *between = self.spaces(std::mem::take(between), &mut false);
                }
                _ => {}
            }
            let glue = |is_wanted: bool| is_wanted.then_some(Step::Hint(Hint::Glue));
            all.extend([glue(before), Some(step), glue(after)].into_iter().flatten());
        }
        all.dedup_by(|a, b| *a == Step::Hint(Hint::Glue) && a == b);
        all
    }
}

fn any_hint(steps: &[Step], test: &dyn Fn(Hint) -> bool) -> bool {
    steps.iter().any(|step| match step {
        Step::Hint(hint) => test(*hint),
        Step::Optional { steps, .. } => any_hint(steps, test),
        Step::List { item, between, .. } => any_hint(item, test) || any_hint(between, test),
        _ => false,
    })
}

/// `steps`, as one group if they have a soft break outside any.
fn grouped(steps: Vec<Step>) -> Vec<Step> {
    if !has_loose_break(&steps) {
        return steps;
    }
    [Step::Hint(Hint::Group)].into_iter().chain(steps).chain([Step::Hint(Hint::EndGroup)]).collect()
}

fn has_loose_break(steps: &[Step]) -> bool {
    let mut depth = 0;
    steps.iter().any(|step| {
        depth += i32::from(*step == Step::Hint(Hint::Group));
        depth -= i32::from(*step == Step::Hint(Hint::EndGroup));
        depth == 0
            && match step {
                Step::Optional { steps, .. } => has_loose_break(steps),
                Step::List { item, between, .. } => {
                    has_loose_break(item) || has_loose_break(between)
                }
                step => *step == Step::Hint(Hint::Soft),
            }
    })
}
