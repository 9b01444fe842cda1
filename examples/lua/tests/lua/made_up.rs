//! Seeded random texts, of the kinds in which Lua's rules are subtle.

use crate::luac;
use fastrand::Rng;

const TEXTS: usize = 1000;

/// Expands `start` at random. A capital letter stands for one of the alternatives of its rule, and
/// deep inside for the first.
fn expand(start: &str, rules: &[(char, &str)], depth: usize, random: &mut Rng) -> String {
    let part = |letter| match rules.iter().find(|rule| rule.0 == letter) {
        Some((_, alternatives)) => {
            let all: Vec<_> = alternatives.split('|').collect();
            let index = if depth < 7 { random.usize(..all.len()) } else { 0 };
            expand(all[index], rules, depth + 1, random)
        }
        None => letter.to_string(),
    };
    start.chars().map(part).collect()
}

fn agree(start: &str, rules: &[(char, &str)]) {
    let mut random = Rng::with_seed(1);
    let texts: Vec<_> = (0..TEXTS).map(|_| expand(start, rules, 0, &mut random)).collect();
    let valid = luac::agree(&texts);
    assert!((TEXTS / 20..TEXTS * 19 / 20).contains(&valid), "{valid} are programs");
}

#[test]
#[ignore = "needs luac5.4"]
fn numerals() {
    agree("return SCC", &[('S', "0|0x|0X|.|1|1C|0xC"), ('C', "|0|9|.|e|E|p|P|x|f|g|_|+|-| |CC")]);
}

#[test]
#[ignore = "needs luac5.4"]
fn strings() {
    let escape = r"z|zC|xDD|DDD|u{DD}|u{DDfffffD}|u{D|n|e|C|CC";
    let other = "a|\n|\r| |\x0b|\x0c|'|\"|\\|é|\0";
    agree(
        "return 'PP'\n",
        &[('P', r"|C|\E|\E"), ('E', escape), ('D', "0|2|5|7|8|f"), ('C', other)],
    );
}

#[test]
#[ignore = "needs luac5.4"]
fn comments_and_long_brackets() {
    agree("PPP\n", &[('P', "|--|--|x=|[[|]]|[=[|]=]|[|=|\n|\r|#|x=1|\x0c|\u{a0}|PP")]);
}

#[test]
#[ignore = "needs luac5.4"]
fn jumps() {
    let statement = ";|::l::|::l::|::m::|goto l|local a|f()|local function g() end|N|N";
    let nested = "do B end|repeat B until a|while a do B break end|f(function() B end)|\
                  if a then B elseif a then B else end|if a then break end";
    agree("B", &[('B', "S|S S|S S S|S S S S|S S return"), ('S', statement), ('N', nested)]);
}

#[test]
#[ignore = "needs luac5.4"]
fn scopes() {
    let statement =
        "f(E)|local V|local V <const> = E|local a, k <const> = E, E|local V <close> = E|V = E;|N";
    let nested = "do B end|repeat B until E|for V = E, E do B end|for a, V in E do B end|function V() B end|\
                  function V.q(V) B end|function V:r(...) B end|local function V() B end";
    let value = "V|'s'|[[t]]|(E)|...|_ENV.x|_ENV[K]|_ENV[K]|function(V) B end";
    let (variable, key) = ("a|k|k|k|self|_ENV", "k|(k)|a|'y'");
    agree(
        "B B",
        &[
            ('B', "S|S S|S S S"),
            ('S', statement),
            ('N', nested),
            ('E', value),
            ('V', variable),
            ('K', key),
        ],
    );
}
