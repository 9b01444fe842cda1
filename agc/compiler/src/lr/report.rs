//! Sorts conflicts into kinds, and reports related ones once.

use super::automaton::{Automaton, Contest};
use super::bnf::{Bnf, Item, Nonterminal, RuleId, Symbol, Terminal};
use super::conflict::{Conflict, Kind};
use super::example::Finder;
use super::lexemes::Samples;
use super::messages;
use super::precedence::{Judge, Verdict};
use super::readings::Writer;
use crate::mistake::Mistakes;
use crate::model::{ProductionId, Syntax};

/// Further conflicts wait for the next run.
const MAX_REPORTS: usize = 10;

struct Group<'a> {
    kind: Kind,
    contest: &'a Contest,
    items: [Item; 2],
    productions: Vec<ProductionId>,
}

pub fn report(
    syntax: &Syntax,
    automaton: &Automaton,
    judge: &Judge,
    samples: &Samples,
    conflicts: &[Contest],
    mistakes: &mut Mistakes,
) {
    let bnf = automaton.bnf;
    let places = |items: [Item; 2]| items.map(|item| bnf.rules[item.rule].place);
    let mut groups: Vec<Group> = Vec::new();
    for contest in conflicts {
        let (kind, items) = classify(automaton, judge, contest);
        let productions = items.iter().filter_map(|item| bnf.rules[item.rule].production());
        let related = groups.iter().position(|group| match kind {
            Kind::Operators(_) => group.kind == kind,
            Kind::Mixed => group.kind == kind && group.contest.terminal == contest.terminal,
            Kind::TwoEnds => group.kind == kind && places(group.items) == places(items),
            _ => group.kind == kind && places(group.items)[0] == places(items)[0],
        });
        match related {
            Some(index) => groups[index].productions.extend(productions),
            None if groups.len() == MAX_REPORTS => {}
            None => groups.push(Group { kind, contest, items, productions: productions.collect() }),
        }
    }
    let (finder, writer) = (Finder::new(automaton), Writer { syntax, bnf, samples });
    for Group { kind, contest, items, productions: mut unranked } in groups {
        unranked.sort_unstable();
        unranked.dedup();
        unranked.retain(|&production| syntax.productions[production].precedence.is_none());
        let verdict = |item| judge.compare(items[0].rule, item);
        let mut rivals = judge.shifters(automaton, contest);
        rivals.retain(|&item| kind == Kind::Mixed && verdict(item) != verdict(items[1]));
        let mut rivals: Vec<_> =
            rivals.iter().filter_map(|it| bnf.rules[it.rule].production()).collect();
        rivals.dedup();
        let mut innermost = items;
        if kind != Kind::TwoEnds {
            innermost[1] = reader(automaton, contest, items[1]);
        }
        let readings = finder.readings(contest.state, contest.terminal, innermost);
        let items = if kind == Kind::EndOrContinue { innermost } else { items };
        let sides = writer.sides(items, &readings);
        let token = (bnf.terminals[contest.terminal] != Terminal::End)
            .then(|| writer.words([&contest.terminal]));
        let can_win = kind != Kind::TwoEnds || bnf.has_text(items[1].rule);
        let written = match bnf.terminals[contest.terminal] {
            Terminal::Literal(literal) => Some(syntax.written(literal)),
            Terminal::Class(class) => Some(syntax.classes[class].name.clone()),
            Terminal::End => None,
        };
        let written = written.filter(|_| can_win);
        let prefix = writer.words(readings[0].iter().flat_map(|layer| &layer.before));
        mistakes.push(messages::conflict(
            syntax,
            &Conflict { kind, sides, token, written, prefix, unranked, rivals },
        ));
    }
}

/// The item that reads the contested token: `shifter`, or else one that is predicted.
fn reader(automaton: &Automaton, contest: &Contest, shifter: Item) -> Item {
    let (bnf, token) = (automaton.bnf, Symbol::Terminal(contest.terminal));
    let items = automaton.cores[automaton.states[contest.state].core].items(bnf);
    let predicted = items.map(|(_, item)| item).filter(|item| item.dot == 0);
    let mut candidates = std::iter::once(shifter).chain(predicted);
    candidates.find(|&item| bnf.rest(item).first() == Some(&token)).unwrap_or(shifter)
}

fn classify(automaton: &Automaton, judge: &Judge, contest: &Contest) -> (Kind, [Item; 2]) {
    let bnf = automaton.bnf;
    let complete = |rule: RuleId| Item { rule, dot: bnf.rules[rule].right.len() };
    let rule = contest.reductions[0].0;
    if let Some(&(other, _)) = contest.reductions.get(1) {
        return (Kind::TwoEnds, [complete(rule), complete(other)]);
    }
    let shifters = judge.shifters(automaton, contest);
    let with =
        |verdict| shifters.iter().copied().find(|&item| judge.compare(rule, item) == verdict);
    let Some(item) = with(None) else {
        let item = with(Some(Verdict::Shift)).or(shifters.first().copied());
        return (Kind::Mixed, [complete(rule), item.expect("a shift has an item")]);
    };
    let (ended, continued) = (&bnf.rules[rule], &bnf.rules[item.rule]);
    let own = Some(&Symbol::Nonterminal(ended.left));
    let is_list = matches!(bnf.nonterminals[continued.left], Nonterminal::List(_));
    let has_tail = judge.is_dangling(rule, item)
        || is_list && ended.right.last() == Some(&Symbol::Nonterminal(continued.left));
    let is_operator = continued.production().is_some()
        && continued.left == ended.left
        && item.dot == 1
        && [ended.right.last(), continued.right.first()] == [own, own];
    let kind = match (ended.production(), bnf.nonterminals[ended.left]) {
        (Some(_), _) if has_tail && ends_in_itself(bnf, rule) => Kind::Dangling,
        (Some(_), Nonterminal::Sort(sort)) if is_operator => Kind::Operators(sort),
        _ => Kind::EndOrContinue,
    };
    (kind, [complete(rule), item])
}

/// Whether a node of `rule` can end with another of its sort.
fn ends_in_itself(bnf: &Bnf, rule: RuleId) -> bool {
    let mut seen = bnf.nonterminals.map(|_, _| false);
    let mut pending = vec![rule];
    while let Some(next) = pending.pop() {
        if let Some(&Symbol::Nonterminal(last)) = bnf.rules[next].right.last()
            && !std::mem::replace(&mut seen[last], true)
        {
            pending.extend(&bnf.rules_of[last]);
        }
    }
    seen[bnf.rules[rule].left]
}
