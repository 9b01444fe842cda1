//! Compares agc's verdict on random grammars with a search over their trees.
//!
//! `AGC_CYCLES=FIRST..END` chooses other seeds.

use agc_compiler::Compiler;
use agc_random::grammar::{Flavour, Grammar, Random, seeds};
use agc_random::oracle::{Oracle, Stop};
use agc_random::tree::Tree;
use agc_runtime::Severity;
use agc_runtime::render::Format;

/// The search takes in longer programs until it has this many.
const TREES: usize = 60;

fn has_cycle(grammar: &Grammar, tree: &Tree) -> bool {
    Oracle::new(grammar, tree).err() == Some(Stop::Cycle)
}

/// The shortest programs, and some large ones.
fn programs(grammar: &Grammar, seed: u64) -> Vec<Tree> {
    let mut short = (1..30).map(|tokens| Tree::all(grammar, 0, tokens));
    let short = short.find(|all| all.len() >= TREES).unwrap_or_else(|| Tree::all(grammar, 0, 30));
    let mut random = Random::new(seed);
    let large = (0..20).map(|index| Tree::random(grammar, &mut random, 0, 2 + index % 3));
    short.into_iter().map(|(tree, _)| tree).chain(large).collect()
}

#[derive(Debug, PartialEq)]
struct Example {
    text: String,
    /// Whether agc says so. It does not if the search for a shorter one spent its budget.
    is_shortest: bool,
}

/// The example in each error that agc reports.
fn examples(grammar: &Grammar) -> Vec<Example> {
    let compiled = Compiler::new().generate_from("random.ag", &grammar.to_string());
    let errors = compiled.reports().filter(|report| report.severity == Severity::Error);
    let examples = errors.map(|report| {
        let text = report.render(Format::Plain);
        let found = text.split_once(" with this cycle is `");
        let example = found.and_then(|(_, rest)| rest.split('`').next());
        let example = example.unwrap_or_else(|| panic!("not a cycle:\n{text}\n{grammar}"));
        Example { text: example.into(), is_shortest: text.contains("the shortest input with") }
    });
    examples.collect()
}

#[test]
fn a_grammar_is_refused_with_its_shortest_circular_program_or_has_none() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in seeds("AGC_CYCLES", 70, 30) {
        let grammar = Grammar::random(seed, Flavour::Reckless);
        let examples = examples(&grammar);
        for Example { text, .. } in &examples {
            let is_circular =
                Tree::parse(&grammar, text).is_some_and(|it| has_cycle(&grammar, &it));
            assert!(is_circular, "seed {seed}: `{text}` is no circular program of\n{grammar}");
        }
        let length = |text: &str| text.split(' ').count();
        let shortest =
            examples.iter().map(|it| if it.is_shortest { length(&it.text) } else { 0 }).min();
        for tree in programs(&grammar, seed) {
            let text = tree.text(&grammar);
            assert!(
                shortest.is_some_and(|it| it <= length(&text)) || !has_cycle(&grammar, &tree),
                "seed {seed}: `{text}` has a cycle, but agc gives {examples:?} for\n{grammar}"
            );
        }
        *(if examples.is_empty() { &mut accepted } else { &mut refused }) += 1;
    }
    assert!(accepted > 0 && refused > 0, "{accepted} accepted and {refused} refused");
}
