//! The offside rule against Python's description of it, on seeded random lines.

use crate::layers;
use crate::terms::outcome;
use fastrand::Rng;
use pretty_assertions::assert_eq;
use std::cmp::Ordering;

/// What a line holds after its margin, with its items. Some go on for several lines of the text.
const CONTENTS: [(&str, &str); 10] = [
    ("a", "Word(‹a›)"),
    ("a  b\t", "Word(‹a›) Word(‹b›)"),
    ("a # b", "Word(‹a›)"),
    ("/* a */ b /*\n */ c", "Word(‹b›) Word(‹c›)"),
    ("a \\\n\t b", "Word(‹a›) Word(‹b›)"),
    ("(\n\ta (\n) # )\n\n   ) b", "Round([Word(‹a›) Round([])]) Word(‹b›)"),
    ("a", "Word(‹a›)"),
    ("", ""),
    ("# (", ""),
    ("/*\n\t*/ ", ""),
];

fn width(margin: &str, tab: usize) -> usize {
    margin.chars().fold(0, |at, it| if it == ' ' { at + 1 } else { (at / tab + 1) * tab })
}

/// The term of some lines, or the index of the first whose margin is wrong.
fn naive(lines: &[(String, usize)]) -> Result<String, usize> {
    let (mut levels, mut term) = (vec![""], String::new());
    for (index, (margin, content)) in lines.iter().enumerate() {
        let items = CONTENTS[*content].1;
        if items.is_empty() {
            continue;
        }
        let compare = |level: &str, tab| width(margin, tab).cmp(&width(level, tab));
        let open = levels.len();
        while compare(levels[levels.len() - 1], 8) == Ordering::Less {
            levels.pop();
            term += "])";
        }
        match [1, 8].map(|tab| compare(levels[levels.len() - 1], tab)) {
            [Ordering::Equal, Ordering::Equal] => term += " ",
            [Ordering::Greater, Ordering::Greater] if levels.len() == open => {
                levels.push(margin);
                term += " Block([";
            }
            _ => return Err(index),
        }
        term += &format!("{items} End()");
    }
    Ok(format!("All([{}{}])", term.trim_start(), "])".repeat(levels.len() - 1)))
}

fn lines(rng: &mut Rng) -> Vec<(String, usize)> {
    let mut margins = vec![String::new()];
    let line = |_| {
        let step = [" ", "  ", "\t", "        "][rng.usize(..4)];
        match rng.usize(..10) {
            0..3 => margins.push(margins[margins.len() - 1].clone() + step),
            3..6 => margins.truncate(rng.usize(1..=margins.len())),
            6 => return (step.repeat(rng.usize(..3)), rng.usize(..CONTENTS.len())),
            _ => {}
        }
        (margins[margins.len() - 1].clone(), rng.usize(..CONTENTS.len()))
    };
    (0..10).map(line).collect()
}

#[test]
fn random_lines_give_the_tokens_of_a_naive_reader() {
    let (mut rng, mut refused) = (Rng::with_seed(14), 0);
    for _ in 0..1500 {
        let lines = lines(&mut rng);
        let texts =
            lines.iter().map(|(margin, content)| format!("{margin}{}", CONTENTS[*content].0));
        let texts: Vec<_> = texts.collect();
        let text = texts.join("\n") + ["", "\n", "\n  "][rng.usize(..3)];
        let found = outcome!(layers::parse, &text);
        match naive(&lines) {
            Ok(term) => assert_eq!(found, term, "from {text:?}"),
            Err(index) => {
                refused += 1;
                let line =
                    1 + texts[..index].iter().map(|it| it.split('\n').count()).sum::<usize>();
                let is_right =
                    found.starts_with(&format!("{line}:")) && found.contains(" this line ");
                assert!(is_right, "{text:?} is wrong in line {line}, but gives {found}");
            }
        }
    }
    assert!((200..1000).contains(&refused), "{refused} were refused");
}
