//! The groups that fill, that are hugged, and that the nodes of a chain share.

use super::plan::{Joint, Mark, Step};
use crate::model::{Hint, Neighbour, Production};

pub fn is_soft(hint: Hint) -> bool {
    matches!(hint, Hint::Soft | Hint::Fill | Hint::Kept)
}

/// Whether it is joined and starts with a node, so that its breaks are those of a chain.
pub fn is_link(production: &Production, steps: &[Step]) -> bool {
    production.join.is_some() && matches!(steps.first(), Some(Step::Child(_, Neighbour::Sort(_))))
}

/// `chains` has the `join` and the level of precedence of each kind of chain so far.
pub fn mark(
    production: &Production,
    steps: &mut Vec<Step>,
    chains: &mut Vec<(Option<usize>, Option<usize>)>,
) {
    if production.join.is_some() {
        lend(steps, false);
    }
    if is_link(production, steps) {
        let kind = (production.join, production.precedence.map(|it| it.level));
        let number = chains.iter().position(|&it| it == kind).unwrap_or_else(|| {
            chains.push(kind);
            chains.len() - 1
        });
        link(production, steps, number);
    }
    classify(steps, production.is_hugged);
    if production.is_hugged {
        steps.insert(0, Step::Mark(Mark::Hug));
        steps.push(Step::Mark(Mark::EndHug));
    }
}

/// How many groups and blocks a step opens.
fn nesting(step: &Step) -> i32 {
    match step {
        Step::Hint(Hint::Group | Hint::Block) | Step::Unless { hint: Hint::Block, .. } => 1,
        Step::Hint(Hint::EndGroup | Hint::EndBlock) | Step::Unless { hint: Hint::EndBlock, .. } => {
            -1
        }
        _ => 0,
    }
}

/// Calls `visit` for the steps outside all groups and blocks, up to the end of the one that `steps` start in.
fn each_loose(steps: &mut [Step], visit: &mut dyn FnMut(&mut Step)) {
    let mut depth = 0;
    for step in steps {
        depth += nesting(step);
        match step {
            _ if depth < 0 => return,
            _ if depth > 0 => {}
            Step::Optional { steps, .. } => each_loose(steps, visit),
            Step::List { item, between, .. } => {
                [item, between].into_iter().for_each(|it| each_loose(it, visit))
            }
            _ => visit(step),
        }
    }
}

fn link(production: &Production, steps: &mut Vec<Step>, number: usize) {
    let chain = |link| Step::Mark(Mark::Chain(link));
    let is_own =
        |it: &Step| matches!(*it, Step::Child(_, it) if it == Neighbour::Sort(production.sort));
    let is_infix = steps.len() > 1 && steps.last().is_some_and(is_own);
    each_loose(steps, &mut |step| {
        if matches!(*step, Step::Hint(hint) if is_soft(hint)) {
            *step = chain(if is_infix { Joint::Operator } else { Joint::Call });
        }
    });
    if is_infix {
        steps.insert(steps.len() - 1, chain(Joint::Share));
    }
    steps.splice(
        ..0,
        [if is_infix { Joint::Infix(number) } else { Joint::Start(number) }, Joint::Share]
            .map(chain),
    );
    steps.push(chain(Joint::End));
}

/// Offers each group to the single nodes that stand in it.
fn lend(steps: &mut Vec<Step>, is_in_group: bool) {
    let (mut open, mut at) = (Vec::new(), 0);
    while let Some(step) = steps.get_mut(at) {
        match nesting(step) {
            1 => open.push(*step == Step::Hint(Hint::Group)),
            -1 => drop(open.pop()),
            _ => {}
        }
        match (step, *open.last().unwrap_or(&is_in_group)) {
            (Step::Optional { steps, .. }, is_in_group) => lend(steps, is_in_group),
            (Step::Child(_, Neighbour::Sort(_)), true) => {
                steps.insert(at, Step::Mark(Mark::Chain(Joint::Lend)));
                at += 1;
            }
            _ => {}
        }
        at += 1;
    }
}

fn classify(steps: &mut [Step], is_hugged: bool) {
    for at in 0..steps.len() {
        match &mut steps[at..] {
            [group @ Step::Hint(Hint::Group), rest @ ..] => {
                let mut breaks = Vec::new();
                each_loose(rest, &mut |step| match *step {
                    Step::Hint(hint) if is_soft(hint) => breaks.push(hint),
                    _ => {}
                });
                if !breaks.is_empty() && breaks.iter().all(|&it| it == Hint::Fill) {
                    *group = Step::Mark(Mark::FilledGroup);
                } else if is_hugged {
                    *group = Step::Mark(Mark::HuggedGroup);
                }
            }
            [fill @ Step::Hint(Hint::Fill), ..] => *fill = Step::Mark(Mark::Hang),
            [Step::Optional { steps, .. }, ..] => classify(steps, is_hugged),
            [Step::List { item, .. }, ..] => classify(item, is_hugged),
            _ => {}
        }
    }
}
