//! The law, on random texts with all that a tree does not record: any that parses must survive.

use crate::random::term;
use crate::{Syntax, printed};
use agc_runtime::internal::{Forest, Language, Nursery, Printable, Step, Store, Symbol, parse};
use fastrand::Rng;
use pretty_assertions::assert_eq;

const TEXTS: usize = 400;
const WIDTHS: [usize; 4] = [0, 12, 30, 80];

const TOKENS: &[&str] = &[
    "a",
    "b",
    "name",
    "1",
    "2.5",
    "[[]]",
    "[[a,\n b]]",
    "<>",
    "<a, b>",
    "''",
    "'a\n  */'",
    "/a */",
    "(a)!",
    "-a-",
];
const COMMENTS: &[&str] = &[
    "/* c */",
    "/* c\n     * d\n */",
    "(* (* c *)\n\n\td *)",
    "<!c!>",
    "<! ]]\n   !>",
    "-- c */\n",
    "// c\n",
    "{- c -}",
    "# c\n",
    "# c\n# d\n",
];
const BLANKS: &[&str] = &[" ", " ", " ", "\n", "\n ", "\n\n    ", "\t", "~"];

struct Sentence {
    random: Rng,
    text: String,
    /// For each terminal, the texts that are one such token.
    tokens: Vec<Vec<&'static str>>,
    comments: Vec<&'static str>,
    blanks: Vec<&'static str>,
    has_comments: bool,
}

impl Sentence {
    fn new<G: Syntax>() -> Self {
        let lexicon = G::Language::NOTATION.lexicon.expect("the grammar has a parser");
        let names = G::tables().terminals;
        let literals = names.iter().filter(|it| it.starts_with('`')).count();
        let tokens = (literals..names.len()).map(|terminal| {
            let is_one = |text: &&str| {
                matches!(lexicon.terminals(text)[..], [(found, span)]
                    if usize::from(found) == terminal && span.range() == (0..text.len()))
            };
            TOKENS.iter().copied().filter(is_one).collect()
        });
        let skipped = |all: &[&'static str]| {
            all.iter().copied().filter(|it| lexicon.terminals(it).is_empty()).collect()
        };
        Self {
            random: Rng::with_seed(3),
            text: String::new(),
            tokens: tokens.collect(),
            comments: skipped(COMMENTS),
            blanks: skipped(BLANKS),
            has_comments: false,
        }
    }

    fn node<L: Printable>(&mut self, sort: u16, depth: usize) {
        let sort = &L::NOTATION.sorts[usize::from(sort)];
        let all = sort.other_brackets.iter().chain(sort.has_brackets.then_some(&sort.brackets));
        let sides = self.random.choice(all.collect::<Vec<_>>());
        let [open, close] = sides.filter(|_| self.random.usize(..3) == 0).unwrap_or(&[&[]; 2]);
        // The first production of each sort leads to an end.
        let count = if depth == 0 { 1 } else { sort.productions.len() };
        for steps in [open, sort.productions[self.random.usize(..count)], close] {
            self.steps::<L>(steps, depth.saturating_sub(1));
        }
    }

    fn steps<L: Printable>(&mut self, steps: &[Step], depth: usize) {
        for step in steps {
            match *step {
                Step::Word(literal) | Step::Child(_, Symbol::Literal(literal)) => {
                    self.write(L::NOTATION.literals[usize::from(literal)]);
                }
                Step::Child(_, Symbol::Class(class)) => {
                    let token = self.random.choice(&self.tokens[usize::from(class)]);
                    self.write(token.expect("TOKENS has a text for each class"));
                }
                Step::Child(_, Symbol::Sort(sort)) => self.node::<L>(sort, depth),
                Step::Maybe(_, _, inner) | Step::Spare(inner) | Step::Trailing(_, inner)
                    if self.random.usize(..3) > 0 =>
                {
                    self.steps::<L>(inner, depth);
                }
                Step::Each(_, item, between) => {
                    for index in 0..self.random.usize(..4) {
                        self.steps::<L>(if index > 0 { between } else { &[] }, depth);
                        self.steps::<L>(item, depth);
                    }
                }
                _ => {}
            }
        }
    }

    fn write(&mut self, token: &str) {
        self.text.extend([token].iter().chain(self.random.choice(&self.blanks)).copied());
        while self.has_comments && self.random.usize(..6) == 0 {
            let parts = [&self.comments, &self.blanks].map(|it| self.random.choice(it));
            self.text.extend(parts.into_iter().flatten().copied());
        }
    }
}

/// Each comment, without its white space.
fn comments<L>(tree: &Store<L>) -> Vec<String> {
    let texts = tree.comments.iter().map(|span| &tree.text.input()[span.range()]);
    texts.map(|it| it.split_whitespace().collect()).collect()
}

pub fn check<G: Syntax>(name: &str) {
    let (mut sentence, mut parsed, mut unformatted) = (Sentence::new::<G>(), 0, Vec::new());
    for number in 0..TEXTS {
        sentence.has_comments = number % 3 == 0;
        sentence.node::<G::Language>(G::Language::SHAPE.start, 2 + number % 5 / 2);
        let (input, width) = (std::mem::take(&mut sentence.text), WIDTHS[number % 4]);
        let Ok(tree) = parse::<G>(&input) else { continue };
        parsed += 1;
        let text = printed(&tree).width(width).to_string();
        let context = format!("\nwidth: {width}\ninput: {input:?}\ntext: {text:?}");
        let again = parse::<G>(&text).unwrap_or_else(|error| panic!("{error}{context}"));
        assert_eq!(term(&again), term(&tree), "{context}");
        assert_eq!(comments(&again), comments(&tree), "{context}");
        assert_eq!(printed(&again).width(width).to_string(), text, "{context}");
        assert!(printed(&tree).width(width).is_exact(), "{context}");

        // A copy has no input to fall back on, and must say truly whether it has found a text.
        let copy = Forest { store: &tree, nursery: &Nursery::default() }.extract(tree.root_node());
        let copy = printed(&copy).width(width);
        let is_same = parse::<G>(&copy.to_string()).is_ok_and(|it| term(&it) == term(&tree));
        if copy.is_exact() {
            assert!(is_same, "the copy is printed as {:?}{context}", copy.to_string());
        } else {
            unformatted.push(input);
        }
    }
    assert!(parsed > TEXTS / 10, "only {parsed} texts could be parsed");
    unformatted.sort_by_key(String::len);
    let (count, shortest) = (unformatted.len(), unformatted.first());
    assert!(name == "stubborn" || count == 0, "{count} texts have no layout: {shortest:?}");
}
