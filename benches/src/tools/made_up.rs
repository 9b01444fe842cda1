//! A seeded grammar, in agc's notation and in bison's.
//!
//! Its sorts come in families. Each sort may be the next of its family, as a statement may be a
//! call, and the last has operators. The larger the families, the more can start at each place, and
//! the larger the parse tables. Each ten attributes are an analysis with one result, which builds
//! on an earlier one.

use fastrand::Rng;
use std::collections::BTreeSet;
use std::fmt::Write;
use std::ops::Range;

const PRODUCTIONS_OF_A_SORT: usize = 10;
const OPERATORS: usize = 6;
const CLOSERS: usize = 12;
const ANALYSES: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Word(usize),
    Name,
    One(usize),
    Maybe(usize),
    List(usize),
}

pub struct Grammar {
    /// The right sides of each sort's productions. Operators come first.
    sorts: Vec<Vec<Vec<Part>>>,
    family: usize,
}

impl Grammar {
    /// It has 100 attributes, and one production more for the root.
    pub fn new(productions: usize, family: usize) -> Self {
        let (mut random, count) = (Rng::with_seed(1), productions / PRODUCTIONS_OF_A_SORT);
        let (mut sorts, mut keywords) = (Vec::new(), Vec::new());
        for sort in 0..count {
            if sort % family == 0 {
                keywords = keywords_of(family).collect();
                random.shuffle(&mut keywords);
            }
            let mut keyword =
                || Part::Word(keywords.pop().expect("a family has fewer productions"));
            let mut rules = Vec::new();
            if has_operators(sort, family) {
                let infix = |it| vec![Part::One(sort), Part::Word(operator(it)), Part::One(sort)];
                rules.extend((0..OPERATORS).map(infix));
                rules.push(vec![Part::Name]);
            } else {
                rules.push(vec![Part::One(sort + 1)]);
            }
            rules.push(vec![keyword(), Part::One((sort + 1) % count), Part::Word(0)]);
            while rules.len() < PRODUCTIONS_OF_A_SORT {
                let mut rule = vec![keyword()];
                for _ in 0..random.usize(..4) {
                    let child = random.usize(..count);
                    rule.push(match random.usize(..8) {
                        0 => Part::Name,
                        1 => Part::Maybe(child),
                        2 => Part::List(child),
                        _ => Part::One(child),
                    });
                    rule.push(Part::Word(random.usize(..CLOSERS)));
                }
                rules.push(rule);
            }
            sorts.push(rules);
        }
        Self { sorts, family }
    }

    pub fn for_bison(&self) -> String {
        let mut text = String::from("%define lr.type ielr\n%expect 0\n%token NAME\n");
        for word in 0..keywords_of(self.family).end {
            writeln!(text, "%token W{word}").unwrap();
        }
        for level in (0..OPERATORS).rev() {
            writeln!(text, "%left W{}", operator(level)).unwrap();
        }
        text += "%%\nroot: s0;\n";
        let symbol = |part: &Part| match part {
            Part::Word(word) => format!("W{word}"),
            Part::Name => "NAME".to_owned(),
            Part::One(sort) => format!("s{sort}"),
            Part::Maybe(sort) => format!("maybe{sort}"),
            Part::List(sort) => format!("list{sort}"),
        };
        for (sort, rules) in self.sorts.iter().enumerate() {
            for rule in rules {
                writeln!(text, "s{sort}: {};", join(rule.iter().map(symbol), " ")).unwrap();
            }
        }
        for part in self.sorts.iter().flatten().flatten().collect::<BTreeSet<_>>() {
            match part {
                Part::Maybe(it) => writeln!(text, "maybe{it}: %empty | s{it};").unwrap(),
                Part::List(it) => writeln!(text, "list{it}: s{it} | list{it} ',' s{it};").unwrap(),
                _ => {}
            }
        }
        text
    }

    pub fn for_agc(&self) -> String {
        let mut text = String::from("skip r\"\\s+\";\ntoken Name = r\"[A-Z]+\";\nRoot = top:S0;\n");
        let symbol = |(at, part): (usize, &Part)| match part {
            Part::Word(word) => format!("\"w{word}\""),
            Part::Name => format!("c{at}:Name"),
            Part::One(sort) => format!("c{at}:S{sort}"),
            Part::Maybe(sort) => format!("c{at}:S{sort}?"),
            Part::List(sort) => format!("c{at}:S{sort} ++ \",\""),
        };
        for (sort, rules) in self.sorts.iter().enumerate() {
            for (index, rule) in rules.iter().enumerate() {
                let right = join(rule.iter().enumerate().map(symbol), " ");
                writeln!(text, "S{sort}::P{index} = {right};").unwrap();
            }
            if has_operators(sort, self.family) {
                let levels = join((0..OPERATORS).map(|it| format!("left P{it};")), " ");
                writeln!(text, "precedence S{sort} {{ {levels} }}").unwrap();
            }
        }
        let mut random = Rng::with_seed(2);
        (0..ANALYSES).for_each(|it| self.analysis(it, &mut random, &mut text));
        text
    }

    /// A size goes up, a depth down and a label through; five values of each production in a tenth
    /// of the sorts read those, and are collected and summed up.
    fn analysis(&self, n: usize, random: &mut Rng, text: &mut String) {
        let count = self.sorts.len();
        let own = n * count / ANALYSES..(n + 1) * count / ANALYSES;
        let all = join((0..count).map(|it| format!("S{it}")), ", ");
        let some = join(own.clone().map(|it| format!("S{it}")), ", ");
        let earlier =
            if n == 0 { "1".to_owned() } else { format!("top.size{}", random.usize(..n)) };
        writeln!(
            text,
            "syn size{n}: usize on {all} by fold(1, |a, b| a + b);
inh depth{n}: usize on {some} by copy;
chain label{n}: usize on {some};
collect seen{n}: Vec<usize> on S{};
syn result{n}: usize on Root, {all} by fold(0, |a, b| a.max(b));
Root {{ top.depth{n} = top.size{n} + {earlier}; top.label{n}_in = 0; }}",
            own.start
        )
        .unwrap();
        (0..5).for_each(|it| writeln!(text, "syn v{n}x{it}: usize on {some};").unwrap());
        for sort in own.clone() {
            for (index, rule) in self.sorts[sort].iter().enumerate() {
                let children = rule.iter().enumerate().filter_map(|(at, part)| match part {
                    Part::One(child) if own.contains(child) => Some(at),
                    _ => None,
                });
                writeln!(text, "S{sort}::P{index} {{").unwrap();
                let mut last = format!("self.depth{n} + self.label{n}_in");
                for value in (0..5).map(|it| format!("v{n}x{it}")) {
                    let below: String =
                        children.clone().map(|at| format!(" + c{at}.{value}")).collect();
                    writeln!(text, "    self.{value} = ({last}{below}) % {};", random.u8(2..))
                        .unwrap();
                    last = format!("self.{value}");
                }
                if let [Part::Word(_) | Part::Name] = rule[..] {
                    writeln!(text, "    self.label{n}_out = self.label{n}_in + 1;").unwrap();
                }
                if let Some(at) = children.clone().next() {
                    writeln!(text, "    c{at}.depth{n} = self.depth{n} + 1;").unwrap();
                }
                match random.usize(..4) {
                    0 if sort == own.start => {
                        writeln!(text, "    seen{n} += {last};")
                    }
                    1 => writeln!(text, "    if {last} == 0 {{ error!(self, \"nothing\"); }}"),
                    _ if sort == own.start => {
                        writeln!(text, "    self.result{n} = {last} + self.seen{n}.len();")
                    }
                    _ => writeln!(text, "    self.result{n} = {last};"),
                }
                .unwrap();
                *text += "}\n";
            }
        }
    }
}

fn has_operators(sort: usize, family: usize) -> bool {
    sort % family == family - 1
}

/// The words that start productions. All families share them.
fn keywords_of(family: usize) -> Range<usize> {
    operator(OPERATORS)..operator(OPERATORS) + family * PRODUCTIONS_OF_A_SORT
}

/// The word of an operator.
fn operator(level: usize) -> usize {
    CLOSERS + level
}

fn join(parts: impl Iterator<Item = String>, between: &str) -> String {
    parts.collect::<Vec<_>>().join(between)
}
