//! Compares both evaluators with a naive interpreter, on random grammars and trees.
//!
//! `AGC_RANDOM=FIRST..END` chooses other seeds. The build script compiles the grammars, and
//! leaves each one's text beside its code.

#![deny(warnings)]
#![allow(
    clippy::clone_on_copy,
    clippy::collapsible_if,
    clippy::identity_op,
    clippy::if_same_then_else,
    reason = "random equations are not sensible"
)]

use agc_random::grammar::{Grammar, Kind, Random};
use agc_random::oracle::{Oracle, Stop};
use agc_random::tree::Tree;
use agc_random::value::*;
use agc_runtime::Diagnostic;

const TREES: usize = 25;

/// How many times a tree is evaluated afresh, each with other questions in another order.
const ROUNDS: usize = 3;

/// A grammar, compiled for one evaluator.
struct Subject {
    seed: u64,
    evaluator: &'static str,
    ask: fn(&str, &[Question]) -> Vec<Vec<u64>>,
}

/// An attribute of the node with this number in preorder.
#[derive(Clone, Copy, Debug)]
struct Question {
    node: usize,
    attribute: usize,
    #[allow(dead_code, reason = "some choices of seeds have no parameters")]
    argument: u64,
}

include!(concat!(env!("OUT_DIR"), "/subjects.rs"));

#[allow(dead_code, reason = "some choices of seeds have no conditions")]
fn messages<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<u64> {
    let mut numbers: Vec<_> =
        diagnostics.into_iter().map(|it| it.message.parse().unwrap()).collect();
    numbers.sort();
    numbers
}

/// All that Rust can ask about a tree, with the answers.
fn quiz(grammar: &Grammar, tree: &Tree) -> Result<Vec<(Question, Vec<u64>)>, Stop> {
    let mut oracle = Oracle::new(grammar, tree)?;
    let parsed: Vec<_> =
        (0..oracle.nodes.len()).filter(|&it| !oracle.nodes[it].is_computed).collect();
    let mut quiz = Vec::new();
    for (node, id) in parsed.into_iter().enumerate() {
        let sort = grammar.productions[oracle.nodes[id].production].sort;
        for (attribute, it) in grammar.attributes.iter().enumerate() {
            if grammar.is_readable(attribute, sort, node == 0) {
                for argument in 0..if it.is_called() { 3 } else { 1 } {
                    let mut answer = match it.kind {
                        Kind::Conditions => oracle.items(id, attribute)?,
                        _ => vec![oracle.attribute(id, attribute, argument)?],
                    };
                    answer.sort();
                    quiz.push((Question { node, attribute, argument }, answer));
                }
            }
        }
    }
    Ok(quiz)
}

/// Gives how many trees were compared, or the first disagreement.
fn compare(subject: &Subject) -> Result<usize, String> {
    let grammar = Grammar::evaluated(subject.seed);
    let mut random = Random::new(subject.seed);
    let mut compared = 0;
    for index in 0..TREES {
        let trees = (0..3).map(|_| Tree::random(&grammar, &mut random, 0, 1 + index * 5 / TREES));
        let tree = trees.max_by_key(|tree| tree.text(&grammar).len()).unwrap();
        // Remote reads can close a cycle in some trees, and calls can take too long.
        let Ok(mut quiz) = quiz(&grammar, &tree) else { continue };
        let text = tree.text(&grammar);
        for _ in 0..ROUNDS {
            random.shuffle(&mut quiz);
            let questions: Vec<_> = quiz.iter().map(|(question, _)| *question).collect();
            let answers = std::panic::catch_unwind(|| (subject.ask)(&text, &questions));
            let answers = answers.map_err(|_| format!("it unwinds on `{text}`"))?;
            assert_eq!(answers.len(), quiz.len());
            if let Some(at) = (0..quiz.len()).find(|&at| answers[at] != quiz[at].1) {
                let (found, (question, expected)) = (&answers[at], &quiz[at]);
                return Err(format!("on `{text}`, {question:?} gives {found:?}, not {expected:?}"));
            }
        }
        compared += 1;
    }
    Ok(compared)
}

#[test]
fn both_evaluators_agree_with_the_interpreter() {
    let (mut compared, mut failures) = (0, Vec::new());
    for subject @ Subject { seed, evaluator, .. } in SUBJECTS {
        match compare(subject) {
            Ok(trees) => compared += trees,
            Err(failure) => failures.push(format!("seed{seed}.ag, {evaluator}: {failure}")),
        }
    }
    assert!(failures.is_empty(), "in {}:\n{}", env!("OUT_DIR"), failures.join("\n"));
    let drawn = SUBJECTS.len() * TREES;
    assert!(compared * 4 >= drawn * 3, "only {compared} of {drawn} trees had values");
}
