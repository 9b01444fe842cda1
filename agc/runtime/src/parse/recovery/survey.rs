//! Works out a [`Guide`] from the parse tables, so that no generated module has to hold one.

use crate::guard::guarded;
use crate::parse::grammar::Grammar;
use crate::parse::guide::{Exit, Guide, Op, Opening, StateGuide, TerminalGuide, UNMAKEABLE};
use crate::parse::lexicon::Lexicon;
use crate::parse::tables::{Action, Tables};
use crate::tree::{Field, Token};

/// The text of a made-up name. It says what it is, and is unlikely to mean anything in a program.
const NAMES: [&str; 3] = ["missing", "Missing", "MISSING"];

/// The guide of `G`. The grammar's conversions see a made-up text only if it `makes_values`.
pub(super) fn guide<G: Grammar>(makes_values: bool) -> &'static Guide {
    G::tables().dense().guides[usize::from(makes_values)].get_or_init(|| {
        let converts = |terminal, text: &str| {
            let token = Token(Field::absent(0));
            let convert = || G::convert(&mut Default::default(), terminal, text, token).is_ok();
            !makes_values || guarded(convert) == Some(true)
        };
        let literals = (0..).zip(G::LITERALS).map(|(terminal, &text)| TerminalGuide {
            sample: text.to_owned(),
            can_be_made: true,
            is_literal: !G::FORMS.is_line(terminal),
            can_close: false,
        });
        let classes = (G::LITERALS.len() as u16..).zip(G::SAMPLES);
        let classes = classes.map(|(it, text)| class(Lexicon::of::<G>(), it, text, &converts));
        survey(G::tables(), literals.chain(classes).collect())
    })
}

/// `shortest` is a text of the class.
fn class(
    lexicon: Lexicon,
    terminal: u16,
    shortest: &str,
    converts: &dyn Fn(u16, &str) -> bool,
) -> TerminalGuide {
    // Zero is what numbers are most often forbidden to be.
    let others = NAMES.map(String::from).into_iter().chain([shortest.replace('0', "1")]);
    let others = others.filter(|it| lexicon.reads(it, &[terminal]));
    let sample = others.chain([shortest.to_owned()]).find(|it| converts(terminal, it));
    TerminalGuide {
        can_be_made: sample.is_some(),
        sample: sample.unwrap_or_else(|| shortest.to_owned()),
        is_literal: false,
        can_close: false,
    }
}

fn survey(tables: &Tables, mut terminals: Vec<TerminalGuide>) -> Guide {
    let is_name = |it: &TerminalGuide| !it.is_literal && NAMES.contains(&&*it.sample);
    let costs = terminals.iter().map(|it| match it {
        TerminalGuide { can_be_made: false, .. } => UNMAKEABLE,
        _ if is_name(it) => 32,
        _ => 40,
    });
    let mut states = exits(tables, &costs.collect::<Vec<_>>());
    for &(terminal, action) in tables.actions.iter().copied().flatten() {
        if let Action::Shift(state) = action {
            states[usize::from(state)].terminal = Some(terminal);
        }
    }
    for state in 0..states.len() {
        let exits = states[state].exits.iter().filter(|it| it.read > 0);
        let outermost = exits.max_by_key(|it| (it.read, u32::MAX - it.cost)).copied();
        states[state].outermost = outermost;
        states[state].is_closing =
            outermost.is_some_and(|it| is_closing(tables, &states, state, it));
        if let StateGuide { terminal: Some(terminal), is_closing: true, .. } = states[state] {
            let guide = &mut terminals[usize::from(terminal)];
            guide.can_close |= guide.is_word() && outermost.is_some_and(|it| it.read > 1);
        }
    }
    terminals.iter_mut().for_each(|it| it.can_close |= it.mirror().is_some());
    let mut insertable: Vec<u16> = (0..tables.end()).collect();
    insertable.retain(|&it| terminals[usize::from(it)].can_be_made);
    insertable.sort_by_key(|&it| {
        let it = &terminals[usize::from(it)];
        (!is_name(it), !it.can_close, !matches!(&*it.sample, ";" | ","))
    });
    Guide { states, terminals, insertable }
}

fn is_closing(tables: &Tables, states: &[StateGuide], mut state: usize, mut exit: Exit) -> bool {
    while let Opening::Op(Op::Insert(terminal)) = exit.opening {
        state = tables.after(state, terminal.into());
        exit = states[state].exit(exit.read + 1, exit.column);
    }
    !matches!(exit.opening, Opening::Derive(_))
}

/// The least fixed point of: a state can end what it reduces, and what a state after it can end.
fn exits(tables: &Tables, costs: &[u32]) -> Vec<StateGuide> {
    let mut states: Vec<StateGuide> = tables.states.iter().map(|_| StateGuide::default()).collect();
    let mut offers = Vec::new();
    let mut is_growing = true;
    while std::mem::take(&mut is_growing) {
        // Most transitions lead to later states.
        for (state, &(actions, gotos, default)) in tables.states.iter().enumerate().rev() {
            let through = |next: u16, cost: u32, opening| {
                let exits = states[usize::from(next)].exits.iter().filter(|it| it.read > 0);
                exits.map(move |it| Exit {
                    read: it.read - 1,
                    cost: it.cost.saturating_add(cost),
                    opening,
                    ..*it
                })
            };
            for &(terminal, action) in
                tables.actions[usize::from(actions)].iter().chain([&(0, default)])
            {
                match action {
                    Action::Shift(next) => {
                        let opening = Opening::Op(Op::Insert(terminal));
                        offers.extend(through(next, costs[usize::from(terminal)], opening));
                    }
                    Action::Reduce(rule) => {
                        let (left, read) = tables.rules[usize::from(rule)];
                        let opening = Opening::Op(Op::Reduce(rule));
                        offers.push(Exit {
                            read,
                            column: Some(tables.column(left)),
                            cost: 1,
                            opening,
                        });
                    }
                    Action::Accept => {
                        offers.push(Exit {
                            read: 1,
                            column: None,
                            cost: 1,
                            opening: Opening::Accept,
                        });
                    }
                    Action::Reject | Action::Fail => {}
                }
            }
            for &(nonterminal, next) in tables.gotos[usize::from(gotos)] {
                let column = tables.column(nonterminal);
                if let Some(made) = states[state].find(0, Some(column)) {
                    offers.extend(through(next, made.cost, Opening::Derive(column)));
                }
            }
            let exits = &mut states[state].exits;
            for offer in offers.drain(..) {
                match exits
                    .binary_search_by_key(&(offer.read, offer.column), |it| (it.read, it.column))
                {
                    Ok(index) if exits[index].cost <= offer.cost => continue,
                    Ok(index) => exits[index] = offer,
                    Err(index) => exits.insert(index, offer),
                }
                is_growing = true;
            }
        }
    }
    states
}
