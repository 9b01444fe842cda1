//! Random grammars whose tokens fuse, and whose parse hangs on what the tree does not record.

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

const SIGNS: &[&str] =
    &["-", "*", "/", "<", ">", "!", ".", "...", ";", ",", "+", "++", "->", "if", "do", "do if"];
const PAIRS: &[[&str; 2]] = &[["(", ")"], ["[", "]"], ["<", ">"], ["{", "}"], ["do", "end"]];
const HINTS: &[&str] = &["", "", "", "", "~", "~", "~", "_", "/", "%"];

/// Writes a grammar for each seed into `out`.
pub fn grammars(out: &Path) -> io::Result<Vec<PathBuf>> {
    println!("cargo::rerun-if-env-changed={SEEDS}");
    let seeds = env::var(SEEDS).unwrap_or_else(|_| "0..12".to_owned());
    let seeds = seeds.split_once("..").and_then(|it| Some(it.0.parse().ok()?..it.1.parse().ok()?));
    let write = |seed: u64| {
        let (path, text) = (out.join(format!("seed{seed}.ag")), grammar(seed));
        if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            fs::write(&path, text)?;
        }
        Ok(path)
    };
    let seeds = seeds.unwrap_or_else(|| panic!("{SEEDS} must be `FIRST..END`"));
    seeds.chain(KEPT).collect::<BTreeSet<_>>().into_iter().map(write).collect()
}

/// Grows a grammar by each random declaration that leaves it without a conflict.
fn grammar(seed: u64) -> String {
    let mut dice = Dice(Rng::with_seed(seed));
    let mut text = format!("skip r\"{}\";\ntoken Id = r\"[a-z]+\";\n", dice.pick(SKIPS));
    for _ in 0..2 {
        text += &format!("comment {};\n", dice.pick(COMMENTS));
    }
    let list = dice.pick(&["Stat*", "Stat*", "Stat ** \";\"", "Stat ** \",\" trailing"]);
    text += &format!("Program = stats:{list};\nStat::Base = \"let\" Exp \"=\";\nExp::Var = Id;\n");
    let mut ranks = [Vec::new(), Vec::new()];
    for number in 0..24 {
        let mut wider = ranks.clone();
        let addition = match dice.0.usize(..12) {
            0 => {
                let [open, close] = dice.pick(PAIRS);
                format!("bracket {} = {open:?} # {close:?};", dice.pick(&["Exp", "Exp", "Stat"]))
            }
            1 | 2 => {
                let class = dice.pick(CLASSES);
                format!("token T{number} = r\"{class}\";\nExp::P{number} = T{number};")
            }
            3 if dice.0.bool() => "keywords \"if\" as Id;".to_owned(),
            kind => {
                let sort = kind % 2;
                let side = dice.pick(&["left", "right", "right", "none"]);
                let level = dice.0.usize(..=wider[sort].len());
                wider[sort].insert(level, format!("{side} P{number};"));
                format!("{}::P{number} = {};", ["Exp", "Stat"][sort], dice.body(sort == 0))
            }
        };
        let own = if addition.starts_with("bracket Exp") { "Exp" } else { "Stat" };
        let longer = format!("{text}{}\n", addition.replace('#', own));
        let whole = format!("{longer}{}", precedence(&wider));
        if Compiler::new().generate_from("random.ag", &whole).module().is_some() {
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

    /// A shape, in which `S` is a sign, `O` and `C` are a pair, and `H` is a hint or nothing.
    fn body(&mut self, is_expression: bool) -> String {
        let shape = self.pick(if is_expression {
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
            "H" => self.pick(HINTS).to_owned(),
            "O" => format!("{open:?}"),
            "C" => format!("{close:?}"),
            _ => word.to_owned(),
        };
        shape.split(' ').map(word).collect::<Vec<_>>().join(" ")
    }
}
