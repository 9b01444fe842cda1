//! The law, on random texts with all that a tree does not record: any that parses must survive.

use crate::random::term;
use crate::{FIRST_LINE, Syntax, has_first_line, nesting, printed};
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
    "/a b/",
    " a b ",
    "a\n",
    "$",
    "[=[]]\n ]=]",
    "r#\"\"\n\"#",
    "<<A\n  a\nA",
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
    "--[=[ c ]]\n   ]=]",
];
const BLANKS: &[&str] = &[" ", " ", " ", "\n", "\n ", "\n\n    ", "\t", "~", " \\\n "];

struct Sentence {
    random: Rng,
    text: String,
    comments: Vec<&'static str>,
    blanks: Vec<&'static str>,
    has_comments: bool,
    /// Given under the offside rule.
    lines: Option<Lines>,
}

#[derive(Default)]
struct Lines {
    /// What each open block adds to the margin.
    blocks: Vec<&'static str>,
    brackets: i32,
    has_ended: bool,
}

impl Sentence {
    fn new<G: Syntax>() -> Self {
        let lexicon = G::Language::NOTATION.lexicon.expect("the grammar has a parser");
        let skipped = |all: &[&'static str]| -> Vec<_> {
            all.iter().copied().filter(|it| lexicon.terminals(it).is_empty()).collect()
        };
        let mut blanks = skipped(BLANKS);
        blanks.extend((!G::FORMS.modes.is_empty()).then_some(""));
        Self {
            random: Rng::with_seed(3),
            text: String::new(),
            comments: skipped(COMMENTS),
            blanks,
            has_comments: false,
            lines: None,
        }
    }

    fn input<G: Syntax>(&mut self, depth: usize) -> String {
        self.lines = G::Language::NOTATION.offside.map(|_| Lines::default());
        if self.has_comments && has_first_line::<G>() && self.random.bool() {
            self.text += FIRST_LINE;
        }
        self.node::<G::Language>(G::Language::SHAPE.start, depth);
        self.gap();
        std::mem::take(&mut self.text)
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
        let mut least = 0;
        for step in steps {
            match *step {
                Step::Word(literal) | Step::Child(_, Symbol::Literal(literal)) => {
                    self.literal::<L>(literal)
                }
                Step::Either(all) | Step::Choice(_, _, all) => {
                    let literal = all[self.random.usize(..all.len())];
                    self.literal::<L>(literal);
                }
                Step::Child(_, Symbol::Class(class)) => {
                    let tokens =
                        TOKENS.iter().filter(|it| L::NOTATION.terminal(class, it).is_some());
                    let token = self.random.choice(tokens.collect::<Vec<_>>());
                    self.write::<L>(token.expect("TOKENS has a text for each class"));
                }
                Step::Child(_, Symbol::Sort(sort)) => self.node::<L>(sort, depth),
                // At the bottom, an option is rare enough for the text to end.
                Step::Maybe(_, _, inner) if depth == 0 => {
                    let taken = if self.random.usize(..4) == 0 { inner } else { &[] };
                    self.steps::<L>(taken, depth);
                }
                Step::Maybe(_, _, inner) | Step::Spare(inner) | Step::Trailing(_, inner)
                    if self.random.usize(..3) > 0 =>
                {
                    self.steps::<L>(inner, depth);
                }
                Step::Filled(_) => least = 1,
                Step::Each(_, item, between) => {
                    for index in 0..self.random.usize(std::mem::take(&mut least)..4) {
                        self.steps::<L>(if index > 0 { between } else { &[] }, depth);
                        self.steps::<L>(item, depth);
                    }
                }
                _ => {}
            }
        }
    }

    /// The first three are those of the offside rule, if the grammar has that.
    fn literal<L: Printable>(&mut self, literal: u16) {
        let Some(lines) = self.lines.as_mut().filter(|_| literal < 3) else {
            return self.write::<L>(L::NOTATION.literals[usize::from(literal)]);
        };
        lines.has_ended = true;
        match literal {
            1 => lines.blocks.push([" ", "  ", "    ", "\t"][self.random.usize(..4)]),
            2 => drop(lines.blocks.pop()),
            _ => {}
        }
    }

    fn write<L: Printable>(&mut self, token: &str) {
        self.gap();
        self.text += token;
        if let Some(lines) = &mut self.lines {
            lines.brackets += nesting::<L>(token);
        }
    }

    fn gap(&mut self) {
        let lines = self.lines.as_mut().filter(|it| it.brackets == 0);
        match lines.map(|it| (std::mem::take(&mut it.has_ended), it.blocks.concat())) {
            Some((true, margin)) => {
                self.layout(|_| true);
                self.text.extend(["\n", &margin]);
            }
            _ if self.text.is_empty() || self.text == FIRST_LINE => {}
            Some(_) => self.layout(|it| !it.starts_with('\n') && !it.ends_with('\n')),
            None => self.layout(|_| true),
        }
    }

    /// Writes blanks and comments that pass `test`.
    fn layout(&mut self, test: fn(&str) -> bool) {
        let [blanks, comments] = [&self.blanks, &self.comments]
            .map(|all| Vec::from_iter(all.iter().copied().filter(|it| test(it))));
        self.text.extend(self.random.choice(&blanks).copied());
        while self.has_comments && self.random.usize(..6) == 0 {
            let parts = [&comments, &blanks].map(|it| self.random.choice(it));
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
        let (input, width) = (sentence.input::<G>(2 + number % 5 / 2), WIDTHS[number % 4]);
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
            unformatted.push((input, copy.to_string()));
        }
    }
    assert!(parsed > TEXTS / 10, "only {parsed} texts could be parsed");
    unformatted.sort_by_key(|it| it.0.len());
    let (count, shortest) = (unformatted.len(), unformatted.first());
    assert!(name == "stubborn" || count == 0, "{count} texts have no layout: {shortest:?}");
}
