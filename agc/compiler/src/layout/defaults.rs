//! The hints that a production gets without asking.

use super::groups::{is_link, is_soft};
use super::plan::Step;
use super::rigid::Rigid;
use crate::ids::{Id, Table};
use crate::model::{Associativity, Hint, LiteralId, Neighbour, Production, ProductionId, Syntax};

pub struct Defaults<'a> {
    pub syntax: &'a Syntax,
    pub words: &'a Table<LiteralId, String>,
    pub rigid: &'a Rigid,
}

impl Defaults<'_> {
    pub fn fill(&self, id: ProductionId, mut steps: Vec<Step>) -> Vec<Step> {
        let sort = self.syntax.productions[id].sort;
        let is_rigid = self.rigid.fixes(self.syntax, &steps);
        self.rigid.glue(sort, &mut steps);
        if !any_hint(&steps, &|hint| !matches!(hint, Hint::Glue | Hint::Tight | Hint::Space)) {
            if !is_rigid {
                steps = self.blocks(sort, &steps);
            }
            self.bracketed_lists(&mut steps);
            self.operators(id, &mut steps);
        }
        let is_start = sort == self.syntax.start || sort == self.syntax.input_sort();
        let steps = self.lists(steps, false, is_start);
        let is_operator =
            matches!(steps.first(), Some(&Step::Child(_, it)) if it == Neighbour::Sort(sort));
        let mut steps = self.spaces(steps, is_operator, &mut false);
        if !is_link(&self.syntax.productions[id], &steps) {
            steps = grouped(steps);
        }
        self.hang(id, &mut steps, false);
        steps
    }

    pub fn bracket(&self, steps: Vec<Step>) -> Vec<Step> {
        grouped(self.spaces(steps, false, &mut false))
    }

    /// The literals of which a step writes one.
    fn literals<'s>(&'s self, step: &'s Step) -> &'s [LiteralId] {
        match step {
            Step::Word(literal) | Step::Child(_, Neighbour::Literal(literal)) => {
                std::slice::from_ref(literal)
            }
            &Step::Child(_, Neighbour::Class(class)) if self.syntax.classes[class].is_choice() => {
                &self.syntax.classes[class].keywords
            }
            _ => &[],
        }
    }

    /// What `rule` says of the literals of a step, if it has some and they agree.
    fn agreed<T: PartialEq>(&self, step: &Step, rule: impl Fn(&str) -> T) -> Option<T> {
        let mut all = self.literals(step).iter().map(|&it| rule(&self.words[it]));
        all.next().filter(|first| all.all(|it| it == *first))
    }

    pub(super) fn text(&self, step: &Step) -> Option<&str> {
        let &[only] = self.literals(step) else { return None };
        Some(&self.words[only])
    }

    /// Makes a group of a separated list in brackets, which then breaks inside both of them.
    fn bracketed_lists(&self, steps: &mut Vec<Step>) {
        for at in (0..steps.len()).rev() {
            if let Step::Optional { steps, .. } = &mut steps[at] {
                self.bracketed_lists(steps);
            }
            let Step::List { between, .. } = &steps[at] else { continue };
            let Some(open) = steps[..at].iter().rposition(|it| !matches!(it, Step::Filled(_)))
            else {
                continue;
            };
            let pair = (self.text(&steps[open]), steps.get(at + 1).and_then(|it| self.text(it)));
            let is_pair = matches!(
                pair,
                (Some("("), Some(")")) | (Some("["), Some("]")) | (Some("{"), Some("}"))
            );
            if is_pair && matches!(between[..], [Step::Word(_)]) {
                steps.splice(at + 1..at + 1, [Hint::Soft, Hint::EndGroup].map(Step::Hint));
                steps.splice(at..at, [Hint::Group, Hint::Soft].map(Step::Hint));
            }
        }
    }

    /// A sign hugs its only operand. After a left operand, a line may break, unless it is assigned to.
    fn operators(&self, id: ProductionId, steps: &mut Vec<Step>) {
        let Production { sort, precedence, join, .. } = self.syntax.productions[id];
        let is_own =
            |step: &Step| matches!(*step, Step::Child(_, it) if it == Neighbour::Sort(sort));
        let is_word = |it: &LiteralId| self.words[*it].contains(char::is_alphanumeric);
        let has_sign = |step| !self.literals(step).iter().all(is_word);
        match &steps[..] {
            [sign, operand] | [operand, sign] if has_sign(sign) && is_own(operand) => {
                let variants: Vec<_> =
                    self.literals(sign).iter().copied().filter(is_word).map(Id::index).collect();
                steps.insert(
                    1,
                    match *sign {
                        Step::Child(child, _) if !variants.is_empty() => {
                            Step::Unless { child, variants, hint: Hint::Glue }
                        }
                        _ => Step::Hint(Hint::Glue),
                    },
                );
            }
            [left, next, ..] if is_own(left) && steps.last().is_some_and(is_own) => {
                // A chain that nests to the right must not be indented further at each link.
                let nests = precedence.is_some_and(|it| it.associativity == Associativity::Right);
                if nests && self.agreed(next, |it| it.ends_with('=')) == Some(true) {
                    return;
                }
                let is_late = self.agreed(next, |it| matches!(it, "," | ";")) == Some(true);
                steps.insert(1 + usize::from(is_late), Step::Hint(Hint::Soft));
                if join.is_none() {
                    steps.insert(1, Step::Hint(Hint::Group));
                    steps.insert(steps.len() - usize::from(nests), Step::Hint(Hint::EndGroup));
                }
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
                Step::List { between, .. } if self.is_path(between) => {
                    between.insert(0, Step::Hint(Hint::Glue));
                    between.push(Step::Hint(Hint::Glue));
                }
                Step::List { item, between, .. } if !any_hint(between, &|_| true) => {
                    let has_nodes =
                        item.iter().any(|it| matches!(it, Step::Child(_, Neighbour::Sort(_))));
                    let is_file = is_start && is_alone && has_nodes && between.is_empty();
                    let is_vertical = in_block
                        || is_file
                        || self.rigid.ends_line(item)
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

    fn is_path(&self, between: &[Step]) -> bool {
        matches!(between, [separator] if matches!(self.text(separator), Some("." | "::")))
    }

    /// Glues punctuation. `after_child` says whether a child came last.
    fn spaces(&self, steps: Vec<Step>, is_operator: bool, after_child: &mut bool) -> Vec<Step> {
        let find = |word| steps.iter().position(|it| self.text(it) == Some(word));
        let has_angles = find("<").zip(find(">")).is_some_and(|(open, close)| open < close);
        let mut all = Vec::new();
        for mut step in steps {
            // With the offside rule, a colon opens a block.
            let is_colon_tight = (*after_child || self.syntax.offside.is_some()) && !is_operator;
            let glue = self.agreed(&step, |word| match word {
                "," | ";" | ")" | "]" => (true, false),
                "(" | "[" => (*after_child, true),
                "<" if has_angles => (*after_child, true),
                ">" => (has_angles, false),
                ":" => (is_colon_tight, false),
                "." => (true, true),
                _ => (false, false),
            });
            let ((before, after), is_literal) =
                (glue.unwrap_or_default(), !self.literals(&step).is_empty());
            match &mut step {
                _ if is_literal => *after_child = false,
                Step::Child(..) => *after_child = true,
                Step::Optional { steps, .. } => {
                    *steps = self.spaces(std::mem::take(steps), is_operator, after_child)
                }
                Step::List { item, between, .. } => {
                    *item = self.spaces(std::mem::take(item), is_operator, after_child);
                    *between = self.spaces(std::mem::take(between), is_operator, &mut false);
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
                step => matches!(*step, Step::Hint(hint) if is_soft(hint)),
            }
    })
}
