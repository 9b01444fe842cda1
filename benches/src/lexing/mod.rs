//! What the offside rule, contextual tokens and closers cost for each byte of a text.

mod input;

use crate::measure::{baseline, contender, per_byte};
use input::{Dialect, program};

agc_runtime::include_grammar!(plain);
agc_runtime::include_grammar!(pub indented);
agc_runtime::include_grammar!(pub holes);
agc_runtime::include_grammar!(pub long);

/// Parses a text, and gives the number of its statements.
macro_rules! statements {
    ($module:ident, $text:expr) => {{
        let tree = $module::parse($text).unwrap();
        let $module::ProgramView::Program { stats } = tree.view(tree.root());
        stats.len()
    }};
}

pub fn run(nodes: usize) {
    let dialects = [Dialect::Plain, Dialect::Indented, Dialect::Holes, Dialect::Long];
    let texts = dialects.map(|it| program(it, nodes));
    per_byte(
        &format!("Parsing one program in four dialects, {nodes} nodes"),
        &[
            baseline("plain", || statements!(plain, &texts[0])),
            contender("offside", || statements!(indented, &texts[1])),
            contender("contextual", || statements!(holes, &texts[2])),
            contender("until", || statements!(long, &texts[3])),
        ],
        &texts.each_ref().map(String::len),
    );
}
