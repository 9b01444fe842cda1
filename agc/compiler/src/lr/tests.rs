//! The tables against two oracles, on seeded random grammars: lrtable, and a canonical automaton.

use super::automaton::{Automaton, StateId};
use super::bnf::{Bnf, RuleId, Symbol, TerminalId};
use super::cores::Cores;
use super::precedence::Judge;
use super::table::Row;
use super::tabulate::settle;
use super::{Action, build, cores, derivable, lower, table};
use crate::ids::{Id, Table};
use crate::mistake::Mistakes;
use crate::model::Syntax;
use crate::syntax::Files;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use fastrand::Rng;
use std::path::{Path, PathBuf};

struct NoFiles;

impl Files for NoFiles {
    fn read(&mut self, _: &Path) -> Result<String, String> {
        Err("there are no other files".to_owned())
    }

    fn identity(&mut self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}

/// The syntax of a grammar, unless the earlier stages find an error in it.
fn read(text: &str) -> Option<Syntax> {
    let mut mistakes = Mistakes::default();
    let (sources, all) = crate::syntax::load("test.ag".as_ref(), text, &mut NoFiles, &mut mistakes);
    let grammar = crate::model::build(&all, &sources, &mut mistakes)?;
    (mistakes.error_count() == 0).then_some(grammar.syntax)
}

fn random_grammar(rng: &mut Rng, with_precedence: bool) -> String {
    let sorts = rng.usize(1..=4);
    let mut text = String::new();
    for sort in 0..sorts {
        let productions = rng.usize(1..=4);
        for production in 0..productions {
            text += &format!("S{sort}::P{production} =");
            for child in 0..rng.usize(0..=3).max(rng.usize(0..=2)) {
                let repeat =
                    ["?", "*", "+", r#" ** "d""#, r#" ++ "d" trailing"#].get(rng.usize(..40));
                text += &if rng.bool() {
                    format!(" c{child}:S{}{}", rng.usize(..sorts), repeat.unwrap_or(&""))
                } else {
                    format!(" \"{}\"", rng.char('a'..='d'))
                };
            }
            text += ";\n";
        }
        if with_precedence {
            let mut order: Vec<_> = (0..productions).collect();
            rng.shuffle(&mut order);
            let line = |it| format!("{} P{it};", ["left", "right", "none"][rng.usize(..3)]);
            text += &format!(
                "precedence S{sort} {{ {} }}\n",
                order.into_iter().map(line).collect::<String>()
            );
        }
    }
    text
}

/// A grammar whose sorts for one text are told apart by the tokens on both sides, or not quite.
fn grammar_with_contexts(rng: &mut Rng) -> String {
    let mut text = String::new();
    for (production, (before, after)) in
        [('a', 'a'), ('a', 'b'), ('b', 'a'), ('b', 'b')].into_iter().enumerate()
    {
        let middle = ["A", "B", "A", "B", "C"][rng.usize(..5)];
        text += &format!("S::P{production} = \"{before}\" {middle} \"{after}\";\n");
    }
    text + r#"A = "d"; B = "d"; C::More = "d" C; C::Last = "c" A;"#
}

/// The rules by which `sentence` is reduced, or else how many of its tokens are shifted.
fn run(
    bnf: &Bnf,
    rows: &Table<StateId, Row>,
    sentence: &[TerminalId],
) -> Result<Vec<RuleId>, usize> {
    run_from(StateId::new(0), bnf, rows, sentence).0
}

/// The same from any initial state, and also the state after the last shift.
fn run_from(
    mut shifted: StateId,
    bnf: &Bnf,
    rows: &Table<StateId, Row>,
    sentence: &[TerminalId],
) -> (Result<Vec<RuleId>, usize>, StateId) {
    let end = TerminalId::new(bnf.terminals.len() - 1);
    let (mut stack, mut reduced, mut next) = (vec![shifted], Vec::new(), 0);
    loop {
        let (row, terminal) = (&rows[stack[stack.len() - 1]], *sentence.get(next).unwrap_or(&end));
        let action = row.actions.iter().find(|it| it.0 == terminal).map(|it| it.1);
        match action.or(row.default.map(Action::Reduce)) {
            Some(Action::Shift(state)) => {
                stack.push(state);
                (shifted, next) = (state, next + 1);
            }
            Some(Action::Reduce(id)) => {
                let rule = &bnf.rules[id];
                stack.truncate(stack.len() - rule.right.len());
                let gotos = &rows[stack[stack.len() - 1]].gotos;
                stack.push(gotos.iter().find(|it| it.0 == rule.left).unwrap().1);
                reduced.push(id);
                assert!(reduced.len() < 10_000, "the parser loops in {:?}", bnf.rules);
            }
            Some(Action::Accept) => return (Ok(reduced), shifted),
            Some(Action::Reject) | None => return (Err(next), shifted),
        }
    }
}

/// Calls `check` on each sentence of up to six tokens whose proper prefixes are viable.
fn each_sentence(bnf: &Bnf, mut check: impl FnMut(&[TerminalId]) -> Result<(), usize>) {
    let mut pending = vec![Vec::new()];
    while let Some(sentence) = pending.pop() {
        if check(&sentence).err().is_none_or(|shifted| shifted == sentence.len())
            && sentence.len() < 6
        {
            let terminals = bnf.terminals.ids().rev().skip(1);
            pending.extend(terminals.map(|terminal| [&sentence[..], &[terminal]].concat()));
        }
    }
}

struct Oracle {
    grammar: YaccGrammar,
    table: lrtable::StateTable<u32>,
}

impl Oracle {
    /// Returns `None` if lrtable finds a conflict.
    fn new(bnf: &Bnf) -> Option<Self> {
        let mut text = "%start N1\n%%\n".to_owned();
        for rule in bnf.rules.values().skip(1) {
            let symbols = rule.right.iter().map(|symbol| match symbol {
                Symbol::Terminal(terminal) => format!(" 't{}'", terminal.index()),
                Symbol::Nonterminal(nonterminal) => format!(" N{}", nonterminal.index()),
            });
            text += &format!("N{}:{};\n", rule.left.index(), symbols.collect::<String>());
        }
        let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
        let grammar = YaccGrammar::new(kind, &text).unwrap();
        let (_, table) = lrtable::from_yacc(&grammar, lrtable::Minimiser::Pager).ok()?;
        table.conflicts().is_none().then_some(Self { grammar, table })
    }

    fn run(&self, sentence: &[TerminalId]) -> Result<(), usize> {
        let (mut stack, mut next) = (vec![self.table.start_state()], 0);
        loop {
            let token = match sentence.get(next) {
                Some(it) => self.grammar.token_idx(&format!("t{}", it.index())).ok_or(next)?,
                None => self.grammar.eof_token_idx(),
            };
            match self.table.action(stack[stack.len() - 1], token) {
                lrtable::Action::Shift(state) => {
                    stack.push(state);
                    next += 1;
                }
                lrtable::Action::Reduce(rule) => {
                    stack.truncate(stack.len() - self.grammar.prod(rule).len());
                    let left = self.grammar.prod_to_rule(rule);
                    stack.push(self.table.goto(stack[stack.len() - 1], left).unwrap());
                }
                lrtable::Action::Accept => return Ok(()),
                lrtable::Action::Error => return Err(next),
            }
        }
    }
}

#[test]
fn tables_agree_with_lrtable() {
    let (mut accepted, mut refused, mut beyond_lalr) = (0, 0, 0);
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let text =
            if seed % 4 == 0 { grammar_with_contexts(rng) } else { random_grammar(rng, false) };
        let Some(syntax) = read(&text) else { continue };
        let parser = build(&syntax, &mut Mistakes::default());
        let oracle = Oracle::new(&lower::lower(&syntax));
        assert_eq!(parser.is_some(), oracle.is_some(), "the verdicts differ on\n{text}");
        let Some((parser, oracle)) = parser.zip(oracle) else {
            refused += 1;
            continue;
        };
        accepted += 1;
        beyond_lalr += usize::from(
            parser.rows.len() > cores::build(&parser.bnf, |_| Vec::new()).unwrap().len(),
        );
        each_sentence(&parser.bnf, |sentence| {
            let ours = run(&parser.bnf, &parser.rows, sentence).map(drop);
            assert_eq!(ours, oracle.run(sentence), "on {sentence:?} of\n{text}");
            ours
        });
    }
    assert!(
        accepted > 300 && refused > 300 && beyond_lalr > 10,
        "{accepted} {refused} {beyond_lalr}"
    );
}

/// Knuth's automaton.
fn canonical<'a>(bnf: &'a Bnf, cores: &'a Cores) -> Automaton<'a> {
    let mut all = bnf.no_terminals();
    all.insert_range(..);
    let everything = cores.map(|_, core| vec![all.clone(); core.kernel.len()]);
    Automaton::lalr(bnf, cores).refine(&everything).unwrap()
}

#[test]
fn precedence_acts_as_in_a_canonical_parser() {
    let (mut contested, mut split) = (0, 0);
    for seed in 0..4000 {
        let text = random_grammar(&mut Rng::with_seed(seed), true);
        let Some(syntax) = read(&text) else { continue };
        let bnf = lower::lower(&syntax);
        if !derivable::check_cycles(&syntax, &bnf, &mut Mistakes::default()) {
            continue;
        }
        let judge = Judge::new(&syntax, &bnf);
        let cores = cores::build(&bnf, |kernel| judge.barred(kernel)).unwrap();
        let canonical = canonical(&bnf, &cores);
        let (settled, conflicts) = settle(&judge, &canonical);
        let parser = build(&syntax, &mut Mistakes::default());
        assert_eq!(parser.is_some(), conflicts.is_empty(), "the verdicts differ on\n{text}");
        let Some(parser) = parser.filter(|_| !settled.is_empty()) else { continue };
        contested += 1;
        split += usize::from(parser.rows.len() > cores.len());
        let rows = table::rows(&canonical, &settled);
        each_sentence(&bnf, |sentence| {
            let ours = run(&bnf, &parser.rows, sentence);
            assert_eq!(ours, run(&bnf, &rows, sentence), "on {sentence:?} of\n{text}");
            ours.map(drop)
        });
    }
    assert!(contested > 100 && split > 5, "{contested} {split}");
}

/// A random grammar with `never` and several starts. "a" is contextual, and so is a class that
/// stands for "c" and competes with "b".
fn grammar_with_forms(rng: &mut Rng) -> String {
    let with_precedence = rng.bool();
    let plain = random_grammar(rng, with_precedence);
    let pieces = plain.split("\"c\"").enumerate();
    let mut text: String = pieces
        .map(|(index, it)| if index == 0 { it.to_owned() } else { format!("t{index}:C{it}") })
        .collect();
    let heads: Vec<_> = plain.lines().filter_map(|it| Some(it.split_once(" =")?.0)).collect();
    let tokens = ["\"a\"", "\"b\"", "\"d\""].into_iter().filter(|it| plain.contains(it));
    let tokens: Vec<_> = tokens.chain(["C"]).collect();
    for _ in 0..rng.usize(..12) {
        let (head, token) = (heads[rng.usize(..heads.len())], tokens[rng.usize(..tokens.len())]);
        text += &format!("never {head} before {token};\n");
    }
    let sorts: Vec<_> =
        (0..rng.usize(1..=3)).map(|_| &heads[rng.usize(..heads.len())][..2]).collect();
    let literal = if plain.contains("\"a\"") { ", \"a\"" } else { "" };
    format!("{text}token C = \"bx\";\ncontextual C{literal};\nstart {};\n", sorts.join(", "))
}

#[test]
fn contextual_tokens_never_and_several_starts_act_as_in_a_canonical_parser() {
    let (mut withdrawn, mut split, mut entries) = (0, 0, 0);
    for seed in 0..2500 {
        let text = grammar_with_forms(&mut Rng::with_seed(seed));
        let Some(syntax) = read(&text) else { continue };
        let bnf = lower::lower(&syntax);
        if !derivable::check_cycles(&syntax, &bnf, &mut Mistakes::default()) {
            continue;
        }
        let judge = Judge::new(&syntax, &bnf);
        let cores = cores::build(&bnf, |kernel| judge.barred(kernel)).unwrap();
        let canonical = canonical(&bnf, &cores);
        let (settled, conflicts) = settle(&judge, &canonical);
        let parser = build(&syntax, &mut Mistakes::default());
        assert_eq!(parser.is_some(), conflicts.is_empty(), "the verdicts differ on\n{text}");
        let Some(parser) = parser else { continue };
        withdrawn += usize::from(settled.iter().any(|it| !it.0.withdrawn.is_empty()));
        split += usize::from(parser.rows.len() > cores.len());
        entries += syntax.entries.len();
        let rows = table::rows(&canonical, &settled);
        let takes = |state, spelt: &str| {
            let Some((terminal, _)) = parser.samples.iter().find(|it| it.1 == spelt) else {
                return false;
            };
            let cell = canonical.cell(state, terminal);
            (cell.shift.is_some() || !cell.reductions.is_empty())
                && !rows[state].actions.contains(&(terminal, Action::Reject))
        };
        for start in (0..=syntax.entries.len()).map(StateId::new) {
            each_sentence(&bnf, |sentence| {
                let [(ours, own), (expected, state)] =
                    [&parser.rows, &rows].map(|rows| run_from(start, &bnf, rows, sentence));
                assert_eq!(ours, expected, "on {sentence:?} of\n{text}");
                let mode = parser.lexer.modes[parser.lexer.state_modes[own.index()]];
                assert_eq!(
                    [mode.literals, mode.classes, mode.rivals].map(|it| it.is_some()),
                    [
                        takes(state, "a"),
                        takes(state, "bx"),
                        takes(state, "bx") && takes(state, "b")
                    ],
                    "after {sentence:?} of\n{text}"
                );
                ours.map(drop)
            });
        }
    }
    assert!(withdrawn > 30 && split > 30 && entries > 100, "{withdrawn} {split} {entries}");
}

#[test]
fn operators_and_a_dangling_else_need_no_more_states_than_lalr() {
    let syntax = read(
        r#"Stat::If = "if" Exp "then" yes:Stat ("else" no:Stat)?;
           Stat::Print = "print" Exp;
           Exp::Add = left:Exp "+" right:Exp;
           Exp::Less = left:Exp "<" right:Exp;
           Exp::Negate = "-" Exp;
           Exp::Call = "f" "(" arguments:Exp ** "," ")";
           bracket Exp = "(" Exp ")";
           precedence Exp { right Negate; left Add; none Less; }
           precedence Stat { right If; }"#,
    );
    let parser = build(&syntax.unwrap(), &mut Mistakes::default()).unwrap();
    assert_eq!(parser.rows.len(), cores::build(&parser.bnf, |_| Vec::new()).unwrap().len());
}

#[test]
fn many_options_give_few_rules() {
    let options: String = (0..40).map(|index| format!(r#" o{index}:"k{index}"?"#)).collect();
    let syntax = read(&format!(r#"Flags = "flags"{options};"#)).unwrap();
    let parser = build(&syntax, &mut Mistakes::default()).unwrap();
    assert_eq!(parser.bnf.rules.len(), 1 + 64 + 34 * 2);
}
