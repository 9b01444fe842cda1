//! The default printer against the parser.

use super::{input, pico};
use crate::measure::{baseline, compare, contender};
use std::hint::black_box;

pub fn print(nodes: usize) {
    let tree = pico::parse(&input::program(nodes)).unwrap();
    let plain = tree.print(tree.root()).to_string();
    let remark = |(index, line): (usize, &str)| {
        [line, if index % 10 == 9 { " %% a remark\n" } else { "\n" }].concat()
    };
    let commented: String = plain.lines().enumerate().map(remark).collect();
    for (kind, text) in [("", &plain), (", a comment on every tenth line", &commented)] {
        let tree = pico::parse(text).unwrap();
        assert!(tree.print(tree.root()).to_string() == *text, "the text is formatted already");
        compare(
            &format!("Printing Pico, {nodes} nodes{kind}"),
            &[
                baseline("parsing", || drop(black_box(pico::parse(text)))),
                contender("printing", || drop(black_box(tree.print(tree.root()).to_string()))),
            ],
        );
    }
}
