//! Seeded random grammars. `forms.rs`, `lexers.rs` and `spans.rs` each get their modules and a
//! list of `CASES`, with the `LAWS` of recovery for each.

use agc_compiler::Compiler;
use fastrand::Rng;
use std::fmt::Write;
use std::path::Path;

const CASES: usize = 10;

/// A grammar, and the rest of its case as Rust.
type Drawn = (String, String);

pub fn write() {
    write_cases("forms.rs", forms);
    write_cases("lexers.rs", lexer);
    write_cases("spans.rs", hollow);
}

/// Takes the first grammars that have no mistakes.
fn write_cases(file: &str, draw: fn(&mut Rng) -> Drawn) {
    let mut rng = Rng::with_seed(12);
    let accepted =
        std::iter::repeat_with(|| draw(&mut rng)).take(CASES * 1000).filter_map(|(text, data)| {
            let compiled = Compiler::new().generate_from("random.ag", &text);
            Some((compiled.module()?.rust().to_owned(), text, data))
        });
    let (mut rust, mut cases, mut laws) = (String::new(), String::new(), String::new());
    for (index, (module, text, data)) in accepted.take(CASES).enumerate() {
        let case = format!("super::case::<parser::Syntax>({text:?}, {data})");
        writeln!(rust, "mod g{index} {{\n{module}\npub const CASE: super::Case = {case};\n}}")
            .unwrap();
        write!(cases, "g{index}::CASE, ").unwrap();
        write!(laws, "crate::law!(g{index}), ").unwrap();
    }
    writeln!(rust, "const CASES: [Case; {CASES}] = [{cases}];").unwrap();
    writeln!(rust, "pub const LAWS: [crate::recovery_laws::Law; {CASES}] = [{laws}];").unwrap();
    std::fs::write(Path::new(&std::env::var_os("OUT_DIR").unwrap()).join(file), rust).unwrap();
}

/// Three classes and something to skip. The data is all lexemes, the strongest first.
fn lexer(rng: &mut Rng) -> Drawn {
    let mut lexemes = vec!["a".to_owned(), "é".to_owned()];
    lexemes.extend((0..3).map(|_| regex(rng, 1) + &regex(rng, 2) + &regex(rng, 0)));
    lexemes.push(regex(rng, 2) + "|[bc\\n]");
    let mut text = format!("skip r\"{}\";\nAll = items:Item*;\n", lexemes[5]);
    text += "Item::A = \"a\";\nItem::E = \"é\";\n";
    for (index, regex) in lexemes[2..5].iter().enumerate() {
        writeln!(text, "token T{index} = r\"{regex}\";\nItem::T{index} = T{index};").unwrap();
    }
    (text, format!("&{lexemes:?}"))
}

/// Two literals and three classes, which may be contextual or have a closer. Some stand only between
/// `<` and `>`, and some only outside. The data is a `Lexeme` for each, the strongest first.
fn forms(rng: &mut Rng) -> Drawn {
    let mut text = "skip r\"[ \\n]+|cc\";\nAll = items:Item*;\n".to_owned();
    text += "Item::Inner = \"<\" parts:Part* \">\";\n";
    let mut lexemes = Vec::new();
    for index in 0..5 {
        let (mut name, mut closer) = (format!("T{index}"), "");
        let pattern = if let Some(literal) = ["a", "ab"].get(index) {
            name = format!("{literal:?}");
            literal.to_string()
        } else if rng.usize(..3) == 0 {
            closer = ["$1c", "c$2", "b$2$1", "$$"][rng.usize(..4)];
            let pattern = format!("é({})({})?c", regex(rng, 1), regex(rng, 1));
            writeln!(text, "token {name} = r\"{pattern}\" until {closer:?};").unwrap();
            pattern
        } else {
            let pattern = regex(rng, 1) + &regex(rng, 1);
            writeln!(text, "token {name} = r\"{pattern}\";").unwrap();
            pattern
        };
        let (is_contextual, places) = (rng.bool(), rng.usize(1..4));
        let places = [places & 1 != 0, places & 2 != 0];
        for (sort, _) in ["Item", "Part"].into_iter().zip(places).filter(|it| it.1) {
            writeln!(text, "{sort}::T{index} = {name};").unwrap();
        }
        if is_contextual {
            writeln!(text, "contextual {name};").unwrap();
        }
        lexemes.push((pattern, closer, is_contextual, places));
    }
    (text, format!("&{lexemes:?}"))
}

fn regex(rng: &mut Rng, depth: usize) -> String {
    let atoms = ["a", "b", "c", "é", "[ab]", "[^c]", "[b(?&x)]", "b(?m:$)", r"a(?-u:\b)", "(?i:É)"];
    if depth == 0 {
        return atoms[rng.usize(..atoms.len())].to_owned();
    }
    let (left, right) = (regex(rng, depth - 1), regex(rng, depth - 1));
    match rng.usize(..5) {
        0 => format!("({left}|{right})"),
        1 => format!("({left})+"),
        2 => format!("({left}{right})+"),
        _ => format!("{left}({right})*"),
    }
}

/// Sorts that can often be empty, and use only later ones. The data is sentences.
fn hollow(rng: &mut Rng) -> Drawn {
    const SORTS: usize = 5;
    let mut letters = ('A'..='Z').chain('a'..='z').chain('α'..='ω').cycle();
    let (mut text, mut sorts) = (String::new(), vec![Vec::new(); SORTS]);
    for sort in (0..SORTS).rev() {
        for production in 0..2 {
            let (mut written, mut sentences) = (String::new(), vec![String::new(); 20]);
            let is_last = sort + 1 == SORTS;
            let len = if production == 0 && (is_last || sort > 0 && rng.bool()) {
                0
            } else {
                rng.usize(2..5)
            };
            for child in 0..len {
                let letter = letters.next().unwrap();
                let below = if is_last { sort } else { rng.usize(sort + 1..SORTS) };
                // In a form, `s` stands for the sort and `l` for the letter.
                let (element, forms): (_, &[&str]) = match rng.usize(..if is_last { 2 } else { 8 })
                {
                    0 => (format!("\"{letter}\""), &["l"]),
                    1 => (format!("c{child}:\"{letter}\"?"), &["", "l"]),
                    2 => (format!("c{child}:S{below} ++ \"{letter}\""), &["s", "sls", "slsls"]),
                    3 => (format!("c{child}:(S{below} \"{letter}\")*"), &["", "sl", "slsl"]),
                    4 => (format!("(\"{letter}\" c{child}:S{below})?"), &["", "ls"]),
                    _ => (format!("c{child}:S{below}"), &["s"]),
                };
                write!(written, " {element}").unwrap();
                for sentence in &mut sentences {
                    for part in forms[rng.usize(..forms.len())].chars() {
                        match part {
                            'l' => sentence.extend([' ', letter, ' ']),
                            _ => *sentence += rng.choice::<&Vec<String>>(&sorts[below]).unwrap(),
                        }
                    }
                }
            }
            writeln!(text, "S{sort}::P{production} ={written};").unwrap();
            sorts[sort].extend(sentences);
        }
    }
    (format!("start S0;\nskip r\" +\";\n{text}"), format!("&{:?}", sorts[0]))
}
