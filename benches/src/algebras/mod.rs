//! Each combinator against the combined algebra by hand, over a tree and from the parser.

mod by_hand;
mod parts;

use crate::measure::{baseline, compare, contender};
use agc_runtime::combinators::{Switch, Then};
use by_hand::{Recorded, ValueAndHeight, ValueThenBits};
use fastrand::Rng;
use parts::{Bits, Height, Levels, Value};
use staged::{Algebra, Tree};
use std::fmt::Write;

agc_runtime::include_grammar!(staged);

/// What an algebra is given.
enum Input {
    Tree(Box<Tree>),
    Text(String),
}

impl Input {
    fn fold<'t, A: Algebra<'t>>(&'t self, algebra: &mut A) -> A::Exp {
        match self {
            Self::Tree(tree) => tree.fold(tree.root(), algebra),
            Self::Text(text) => staged::parse_with(text, algebra).unwrap(),
        }
    }
}

pub fn run(nodes: usize) {
    for (has_lists, shape) in [(false, "without lists"), (true, "with lists")] {
        let mut text = String::new();
        write_exp(nodes, 0, has_lists, &mut Rng::with_seed(1), &mut text);
        let tree = Input::Tree(staged::parse(&text).unwrap().into());
        for (input, call) in [(tree, "fold"), (Input::Text(text), "parse_with")] {
            compare_on(&input, &format!("by `{call}`, {nodes} nodes {shape}"));
        }
    }
}

fn compare_on(input: &Input, title: &str) {
    compare(
        &format!("A pair of algebras, {title}"),
        &[
            baseline("by hand", || input.fold(&mut ValueAndHeight)),
            contender("agc", || input.fold(&mut (Value, Height))),
        ],
    );
    compare(
        &format!("One algebra after another, {title}"),
        &[
            baseline("by hand", || input.fold(&mut ValueThenBits)),
            contender("agc", || input.fold(&mut Then(Value, Bits))),
        ],
    );
    let by_loops = || {
        let mut recorded = Recorded::default();
        input.fold(&mut recorded);
        recorded.value()
    };
    compare(
        &format!("Algebras by quote level, {title}"),
        &[
            baseline("by hand, arena, two loops", by_loops),
            contender("agc", || input.fold(&mut Switch::new(Levels::default()))),
        ],
    );
}

/// A balanced expression. With lists, every third node that branches is a sum of two to four terms.
fn write_exp(nodes: usize, level: usize, has_lists: bool, random: &mut Rng, text: &mut String) {
    if nodes <= 1 {
        return write!(text, "{}", random.u32(..1000)).unwrap();
    }
    let (opening, separator, count, level) = match random.u8(..10) {
        0 if level > 0 => ("unquote(", "", 1, level - 1),
        _ if nodes == 2 => ("quote(", "", 1, level + 1),
        0 => ("quote(", "", 1, level + 1),
        1..=3 if has_lists => ("sum(", ", ", random.usize(2..=4).min(nodes - 1), level),
        form => ("(", [" + ", " * "][usize::from(form % 2)], 2, level),
    };
    for index in 0..count {
        text.push_str(if index == 0 { opening } else { separator });
        write_exp((nodes - 1 + index) / count, level, has_lists, random, text);
    }
    text.push(')');
}
