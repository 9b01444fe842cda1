//! One seeded program, spelt in each dialect.

use fastrand::Rng;
use std::fmt::Write;

const NAMES: [&str; 8] = ["i", "n", "key", "total", "offset", "buffer", "next_item", "line_count"];
const PHRASES: [&str; 4] = ["ok", "not found", "the value is ", "cannot open the file for reading"];

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Plain,
    Indented,
    Holes,
    Long,
}

struct Generator {
    dialect: Dialect,
    random: Rng,
    text: String,
    nodes: usize,
}

/// A program of about this many nodes.
pub fn program(dialect: Dialect, nodes: usize) -> String {
    let mut it = Generator { dialect, random: Rng::with_seed(1), text: String::new(), nodes: 0 };
    while it.nodes < nodes {
        it.statement(0);
    }
    it.text
}

impl Generator {
    /// Writes `own` in that dialect, and `plain` in the others.
    fn either(&mut self, dialect: Dialect, own: &str, plain: &str) {
        self.text += if self.dialect == dialect { own } else { plain };
    }

    fn one_of(&mut self, texts: &[&str]) {
        self.text += texts[self.random.usize(..texts.len())];
    }

    fn statement(&mut self, depth: usize) {
        let margin = "    ".repeat(depth);
        self.remark(&margin);
        self.nodes += 2;
        self.text += &margin;
        match self.random.usize(..if depth == 3 { 6 } else { 8 }) {
            0 => self.text += "return ",
            kind @ 1..6 => {
                self.text += "let ";
                self.one_of(&NAMES);
                if kind == 1 {
                    self.nodes += 4;
                    self.either(Dialect::Holes, ": Map<Key, List<T>>", ": Map<Key, List<T> >");
                }
                self.text += " = ";
            }
            _ => {
                self.text += "while ";
                self.expression(1);
                self.either(Dialect::Indented, ":\n", " {\n");
                (0..self.random.usize(1..5)).for_each(|_| self.statement(depth + 1));
                return self.either(Dialect::Indented, "", &format!("{margin}}}\n"));
            }
        }
        self.expression(3);
        self.either(Dialect::Indented, "\n", ";\n");
    }

    /// Now and then a blank line or a comment.
    fn remark(&mut self, margin: &str) {
        match self.random.usize(..20) {
            0 | 1 => self.text += "\n",
            2 | 3 => writeln!(self.text, "{margin}-- This is why the next line is here.").unwrap(),
            4 => {
                let text = format!(" What follows takes\n{margin}   two lines to explain. ");
                let (own, plain) =
                    (format!("{margin}--[[{text}]]\n"), format!("{margin}(*{text}*)\n"));
                self.either(Dialect::Long, &own, &plain);
            }
            _ => {}
        }
    }

    fn expression(&mut self, depth: usize) {
        self.nodes += 1;
        match self.random.usize(..if depth == 0 { 8 } else { 16 }) {
            0..5 => self.one_of(&NAMES),
            5 | 6 => write!(self.text, "{}", self.random.u32(..1000)).unwrap(),
            7 => self.string(),
            8 | 9 => {
                self.one_of(&NAMES);
                self.text += "(";
                self.expression(depth - 1);
                self.text += ", ";
                self.expression(depth - 1);
                self.text += ")";
            }
            10 => {
                self.one_of(&NAMES);
                self.text += "[";
                self.one_of(&NAMES);
                self.text += "]";
            }
            _ => {
                self.expression(depth - 1);
                self.one_of(&[" + ", " + ", " - ", " * ", " / ", " >> "]);
                self.expression(depth - 1);
            }
        }
    }

    /// A text, a text with a name in it, or a pattern.
    fn string(&mut self) {
        let phrase = PHRASES[self.random.usize(..PHRASES.len())];
        let name = NAMES[self.random.usize(..NAMES.len())];
        let (kind, level) = (self.random.usize(..8), "=".repeat(self.random.usize(..3)));
        let quoted = |text| match self.dialect {
            Dialect::Long => format!("[{level}[{text}]{level}]"),
            _ => format!("\"{text}\""),
        };
        let (own, plain) = match kind {
            0 => ("/a+(bc)*d?/".into(), quoted("a+(bc)*d?")),
            1 | 2 => (format!("\"{phrase}${{{name}}}\""), format!("{} + {name}", quoted(phrase))),
            _ => (quoted(phrase), quoted(phrase)),
        };
        self.either(Dialect::Holes, &own, &plain);
    }
}
