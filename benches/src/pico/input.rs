//! A seeded Pico program with 100 variables, nested statements and a few mistakes.

use fastrand::Rng;
use std::fmt::Write;

const VARIABLES: usize = 50;

struct Generator {
    random: Rng,
    text: String,
    nodes: usize,
}

/// A program of about this many nodes.
pub fn program(nodes: usize) -> String {
    let mut it = Generator { random: Rng::with_seed(1), text: String::new(), nodes: 0 };
    let decls: Vec<_> =
        (0..VARIABLES).map(|n| format!("count{n} : natural, text{n} : string")).collect();
    writeln!(it.text, "begin declare {};", decls.join(",\n")).unwrap();
    while it.nodes < nodes {
        it.statement(3);
    }
    it.text + "end\n"
}

impl Generator {
    fn statement(&mut self, depth: usize) {
        self.nodes += 1;
        match self.random.usize(..if depth == 0 { 6 } else { 8 }) {
            kind @ 0..6 => {
                self.variable(kind == 0);
                self.text += " := ";
                self.expression(kind == 0, 3);
            }
            6 => self.compound("if ", &[" then\n", "else\n"], "fi", depth),
            _ => self.compound("while ", &[" do\n"], "od", depth),
        }
        self.text += ";\n";
    }

    fn compound(&mut self, start: &str, series: &[&str], end: &str, depth: usize) {
        self.text += start;
        self.expression(false, 2);
        for keyword in series {
            self.nodes += 1;
            self.text += keyword;
            (0..self.random.usize(1..5)).for_each(|_| self.statement(depth - 1));
        }
        self.text += end;
    }

    fn expression(&mut self, is_string: bool, depth: usize) {
        self.nodes += 1;
        match self.random.usize(..if depth == 0 { 3 } else { 7 }) {
            0 if is_string => self.text += "\"word\"",
            0 => write!(self.text, "{}", self.random.u32(..1000)).unwrap(),
            1 | 2 => self.variable(is_string),
            kind => {
                self.text += "(";
                self.expression(is_string, depth - 1);
                self.text += if is_string { " || " } else { [" + ", " - "][kind % 2] };
                self.expression(is_string, depth - 1);
                self.text += ")";
            }
        }
    }

    fn variable(&mut self, is_string: bool) {
        let name = match self.random.usize(..20_000) {
            0 => "unknown",
            mistake if is_string != (mistake == 1) => "text",
            _ => "count",
        };
        write!(self.text, "{name}{}", self.random.usize(..VARIABLES)).unwrap();
    }
}
