//! Random grammars whose tokens fuse, and whose parse hangs on what the tree does not record.
//! Some also have lines, contextual tokens, closers and choices, and half have the forms of a formatter.

use agc_compiler::Compiler;
use fastrand::Rng;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// Set to `FIRST..END` to try other seeds.
const SEEDS: &str = "AGC_PRINTER_SEEDS";

/// Always tried: a comment that takes in a line end which is not skipped, and comments among
/// brackets that are spelt like other literals.
const KEPT: [u64; 3] = [17, 25, 42];

/// The same with lines: a string whose parts only a continued line keeps apart.
const KEPT_LINED: u64 = 74;

const SKIPS: &[&str] =
    &[r"\s+", r"\s+", r"\s+", r"\s+", r"[ \n]", r" +", r"\n+", r"[ \t]+|\n +", r"\t"];

/// The tests know a text for each of these, and for each of the classes.
const COMMENTS: &[&str] = &[
    r#"r"/\*([^*]|\*+[^*/])*\*+/""#,
    r#""(*" "*)" nested"#,
    r#""<!" "!>""#,
    r#"r"--.*""#,
    r#"r"//[^\n]*\n""#,
    r#"r"\{-[^}]*-\}""#,
];

const CLASSES: &[&str] = &[
    r"[0-9]+(\.[0-9]+)?",
    r"\[\[[^\]]*\]\]",
    r"<[a-z ,]*>",
    r"'[^']*'",
    r"/[a-z*+ ]+/",
    r"\([a-z, \n]*\)!",
    r"-[a-z]+-",
];

/// The same for what only some grammars have.
const LINE_SKIPS: &[&str] = &[r"[ \t]+", r"[ \t]+|\\\n", r"\s+", r"\t"];
const LATER_COMMENTS: &[&str] = &[r#"r"--\[(=*)\[" until "]$1]""#, r##"r"#!.*" first_line"##];
const CLOSED: &[&str] = &[r#"r"\[(=*)\[" until "]$1]""#, r#"r"<<([A-Z]+)\n" until "\n$1""#];
const TEXTS: &[&str] = &[r#"[^"$]+|\$"#, r#"[^"$\n]+"#, r"[a-z ]+"];

const SIGNS: &[&str] =
    &["-", "*", "/", "<", ">", "!", ".", "...", ";", ",", "+", "++", "->", "if", "do", "do if"];
const PAIRS: &[[&str; 2]] = &[["(", ")"], ["[", "]"], ["<", ">"], ["{", "}"], ["do", "end"]];
const HINTS: &[&str] = &["", "", "", "", "~", "~", "~", "_", "/", "%"];

/// Writes a grammar for each seed into `out`.
pub fn grammars(out: &Path) -> io::Result<Vec<PathBuf>> {
    println!("cargo::rerun-if-env-changed={SEEDS}");
    let seeds = env::var(SEEDS).unwrap_or_else(|_| "0..18".to_owned());
    let seeds = seeds.split_once("..").and_then(|it| Some(it.0.parse().ok()?..it.1.parse().ok()?));
    let write = |(seed, kind): (u64, Kind)| {
        let name = format!("{kind:?}{seed}.ag").to_lowercase();
        let (path, mut text) = (out.join(name), grammar(seed, kind));
        if seed % 2 == 0 && seed != KEPT_LINED && !KEPT.contains(&seed) {
            text = Dice(Rng::with_seed(seed)).styled(&text);
        }
        if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            fs::write(&path, text)?;
        }
        Ok(path)
    };
    let seeds = seeds.unwrap_or_else(|| panic!("{SEEDS} must be `FIRST..END`"));
    let kinds = [Kind::Plain, Kind::Free, Kind::Lined];
    let all = seeds
        .map(|it: u64| (it, kinds[it as usize % kinds.len()]))
        .chain(KEPT.map(|it| (it, Kind::Plain)));
    all.chain([(KEPT_LINED, Kind::Lined)]).collect::<BTreeSet<_>>().into_iter().map(write).collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// Its tokens are regular, and the same everywhere.
    Plain,
    /// It has any form but the offside rule.
    Free,
    /// It has that too.
    Lined,
}

/// Grows a grammar by each random declaration that leaves it without a conflict.
fn grammar(seed: u64, kind: Kind) -> String {
    let mut dice = Dice(Rng::with_seed(seed));
    let skip = dice.pick(if kind == Kind::Lined { LINE_SKIPS } else { SKIPS });
    let mut text = format!("skip r\"{skip}\";\ntoken Id = r\"[a-z]+\";\n");
    for _ in 0..2 {
        text += &format!("comment {};\n", dice.pick(COMMENTS));
    }
    let list = dice.pick(match kind {
        Kind::Plain => &["Stat*", "Stat*", "Stat ** \";\"", "Stat ** \",\" trailing"],
        Kind::Free => &["Stat*", "Stat*", "Stat ** (\",\" | \";\") trailing"],
        Kind::Lined => &["Stat*"],
    });
    let end = if kind == Kind::Lined { "Newline" } else { "" };
    text += &format!(
        "Program = stats:{list};\nStat::Base = \"let\" Exp \"=\" {end};\nExp::Var = Id;\n"
    );
    if kind == Kind::Lined {
        text += "offside Newline, Indent, Dedent except \"(\" \")\";\n";
        text += dice.pick(&[
            "bracket Exp = \"(\" Exp \")\";\n",
            "Exp::Tuple = \"(\" a:Exp ** \",\" \")\";\n",
        ]);
    }
    let mut ranks = [Vec::new(), Vec::new()];
    let (count, sides) = if kind == Kind::Plain { (24, 12) } else { (40, 17) };
    for number in 0..count {
        let mut wider = ranks.clone();
        let addition = match dice.0.usize(..sides) {
            0 => {
                let [open, close] = dice.pick(PAIRS);
                let sort = dice.pick(&["Exp", "Exp", "Stat"]);
                format!("bracket {sort} = {open:?} {sort} {close:?};")
            }
            1 | 2 => {
                let class = dice.pick(CLASSES);
                format!("token T{number} = r\"{class}\";\nExp::P{number} = T{number};")
            }
            3 if dice.0.bool() => "keywords \"if\" as Id;".to_owned(),
            12.. => dice.declaration(number),
            side => {
                let sort = side % 2;
                let side = dice.pick(&["left", "right", "right", "none"]);
                let level = dice.0.usize(..=wider[sort].len());
                wider[sort].insert(level, format!("{side} P{number};"));
                format!("{}::P{number} = {};", ["Exp", "Stat"][sort], dice.body(sort == 0, kind))
            }
        };
        let longer = format!("{text}{addition}\n");
        let whole = format!("{longer}{}", precedence(&wider));
        // A contextual class may repeat another, and then has no text of its own.
        let is_new = CLASSES.iter().all(|it| whole.matches(it).count() < 2);
        if is_new && Compiler::new().generate_from("random.ag", &whole).module().is_some() {
            (text, ranks) = (longer, wider);
        }
    }
    text + &precedence(&ranks)
}

fn precedence(ranks: &[Vec<String>; 2]) -> String {
    let ranked = ["Exp", "Stat"].into_iter().zip(ranks).filter(|it| !it.1.is_empty());
    ranked.map(|(sort, levels)| format!("precedence {sort} {{ {} }}\n", levels.join(" "))).collect()
}

struct Dice(Rng);

impl Dice {
    fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.0.usize(..all.len())]
    }

    /// The same syntax with other hints, and with declarations for the printer.
    fn styled(&mut self, grammar: &str) -> String {
        let mut text = String::new();
        for line in grammar.lines() {
            let is_production =
                ["Exp::", "Stat::", "Program"].iter().any(|it| line.starts_with(it));
            let word = |word| match word {
                _ if !is_production => word,
                "" if self.0.bool() => self.pick(&["%", "%?", "%=", "~!"]),
                "%" => self.pick(&["%", "%?", "%="]),
                "trailing" => "trailing if broken",
                _ => word,
            };
            text += &(line.split(' ').map(word).collect::<Vec<_>>().join(" ") + "\n");
            if is_production && self.0.usize(..3) == 0 {
                text += &format!("hug {};\n", &line[..line.find(' ').unwrap_or_default()]);
            }
        }
        let all = [
            "keep blank_lines;",
            "keep brackets;",
            "keep comment_lines;",
            r#"keep between "c */" and "<!";"#,
            "indent tab;",
            "join Exp;",
            "join Stat;",
        ];
        all.iter().filter(|_| self.0.usize(..3) > 0).fold(text, |text, it| text + it + "\n")
    }

    /// A closer, a contextual token or a `never`.
    fn declaration(&mut self, number: usize) -> String {
        let (sign, other) = (self.pick(SIGNS), self.0.usize(..=number));
        match self.0.usize(..8) {
            0 => format!("comment {};", self.pick(LATER_COMMENTS)),
            1 => format!("token T{number} = {};\nExp::P{number} = T{number};", self.pick(CLOSED)),
            2 => format!("contextual {sign:?};"),
            3 => {
                let class = format!("token T{number} = r\"{}\";", self.pick(CLASSES));
                format!("{class}\ncontextual T{number};\nExp::P{number} = T{number};")
            }
            4 => format!(
                r##"token Text = r#"{}"#;
contextual Text;
Exp::Str = "\"" parts:Part* "\"";
Part::Text = Text;
Part::Hole = "${{" Exp "}}";"##,
                self.pick(TEXTS)
            ),
            5 => format!(
                "Stat::P{number} = \"use\" a:Id ++ {sign:?};\nnever Stat::P{number} before {sign:?};"
            ),
            6 => format!("Stat::P{number} = a:Exp \";\"?;\nnever Stat::P{number} before {sign:?};"),
            _ => format!("never Exp::P{other} before {sign:?};"),
        }
    }

    /// A shape, in which `S` is a sign, `X` a choice of two, `O` and `C` are a pair, and `H` is a
    /// hint or nothing.
    fn body(&mut self, is_expression: bool, kind: Kind) -> String {
        let is_later = kind != Kind::Plain && self.0.bool();
        let shape = self.pick(if kind == Kind::Lined && !is_expression {
            &[
                "S H a:Exp? H Newline",
                "a:Exp H S H b:Exp \";\"? Newline",
                "op: X a:Id ** X trailing Newline",
                "S a:Exp H \":\" Newline Indent b:Stat+ Dedent",
                "S a:Exp Newline Indent [ b:Stat+ ] Dedent ( S Newline Indent c:Stat+ Dedent )?",
                "S a:Exp Newline ( Indent b:Stat ++ ( / / ) Dedent )?",
                "S Newline Indent a:Exp ++ Newline trailing Dedent",
                "S Newline Indent a:Id ++ ( Newline | \";\" ) Newline Dedent",
                "S a:Exp S [ b:Stat ]",
                "O Newline? a:Stat* C Newline",
                "S a:Id? \";\" Newline?",
            ]
        } else if is_later && is_expression {
            &[
                "a:Exp H op: X H b:Exp",
                "op: X H a:Exp",
                "a:Exp H op: X",
                "word: S",
                "S op: X ? H a:Exp",
                "O H a:Exp ** X trailing H C",
                "S Newline Indent a:Stat+ Dedent",
            ]
        } else if is_later {
            &["op: X H a:Exp? \";\"?", "S a:Id ** X trailing", "word: S a:Exp ++ X"]
        } else if is_expression {
            &[
                "a:Exp H S H b:Exp",
                "a:Exp H S H b:Exp",
                "S H a:Exp",
                "a:Exp H S",
                "a:Exp H b:Exp",
                "O H a:Exp ** \",\" H C",
                "O a:Exp ** S trailing C",
                "a:Exp O b:Exp? C",
                "S a:Exp H S ?",
                "S ? H S a:Exp",
                "S a:Id ( O b:Exp ** \",\" C )?",
                "O a:Stat* C",
            ]
        } else {
            &[
                "S H a:Exp? H \";\"?",
                "S H a:Id? H S ?",
                "a:Exp H \";\"?",
                "a:Id H S ?",
                "a:Exp H S H b:Exp ( S S ? )?",
                "S a:Id ** S trailing",
                "S a:Exp S ? [ b:Stat ] ( S [ c:Stat ] )?",
                "O [ a:Stat* ] C S ?",
                "S flag: S ? H a:Exp",
                "S a:Stat* S ?",
            ]
        });
        let [open, close] = self.pick(PAIRS);
        let word = |word: &str| match word {
            "S" => format!("{:?}", self.pick(SIGNS)),
            "X" => format!("({:?} | {:?})", self.pick(SIGNS), self.pick(SIGNS)),
            "H" => self.pick(HINTS).to_owned(),
            "O" => format!("{open:?}"),
            "C" => format!("{close:?}"),
            _ => word.to_owned(),
        };
        shape.split(' ').map(word).collect::<Vec<_>>().join(" ")
    }
}
