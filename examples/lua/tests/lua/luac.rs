//! What `luac5.4` says of a file.

use crate::support::{Files, Verdict, show};
use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::process::Command;

/// Checks that the command gives `luac`'s verdict on each text, and tells how many are programs.
pub fn agree(texts: &[impl AsRef<[u8]>]) -> usize {
    let files = Files::new(texts);
    let verdicts = files.verdicts();
    for (number, ours) in verdicts.iter().enumerate() {
        let text = show(texts[number].as_ref());
        assert_eq!(*ours, verdict(&files.path(number)), "text {number}: {text:?}");
    }
    verdicts.iter().flatten().count()
}

pub fn verdict(file: &Path) -> Verdict {
    let (listing, mut globals) = (listing(file)?, BTreeSet::new());
    let mut functions = listing.split("\n\n").map(Function::read);
    functions.next().unwrap().scan(None, &mut functions, &mut globals);
    Some(globals)
}

/// The instructions, constants, locals and upvalues of each function, without lines and addresses.
pub fn bytecode(file: &Path) -> Option<Vec<String>> {
    let plain = |line: &str| match line.split('\t').collect::<Vec<_>>()[..] {
        ["", _, _, name, operands, ..] if name.starts_with("CLOSURE") => [name, operands].concat(),
        ["", _, line, ref rest @ ..] if line.starts_with('[') => rest.join(" "),
        [heading] if heading.contains("0x") => heading.split(' ').next().unwrap().to_owned(),
        _ => line.to_owned(),
    };
    Some(listing(file)?.lines().map(plain).collect())
}

fn listing(file: &Path) -> Option<String> {
    let output = Command::new("luac5.4").args(["-p", "-l", "-l"]).arg(file).output();
    let output = output.expect("`luac5.4` is installed");
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// A function of the listing. The columns of a row start after its number.
struct Function<'a> {
    children: usize,
    instructions: Vec<Vec<&'a str>>,
    constants: Vec<Vec<&'a str>>,
    locals: Vec<Vec<&'a str>>,
    upvalues: Vec<Vec<&'a str>>,
}

#[derive(Clone, Copy)]
enum Content<'a> {
    Env,
    Text(&'a str),
}

impl<'a> Function<'a> {
    fn read(text: &'a str) -> Self {
        let (mut lines, mut tables) = (text.lines().skip(1), vec![Vec::new()]);
        let children = lines.next().unwrap().rsplit(' ').nth(1).unwrap().parse().unwrap();
        for line in lines {
            match line.strip_prefix('\t') {
                Some(row) => tables.last_mut().unwrap().push(row.split('\t').skip(1).collect()),
                None => tables.push(Vec::new()),
            }
        }
        let [instructions, constants, locals, upvalues] = tables.try_into().unwrap();
        Self { children, instructions, constants, locals, upvalues }
    }

    /// `outer` is the upvalue of the enclosing function that is the chunk's own `_ENV`, if there is
    /// such a function. The listing goes on with the functions inside this one.
    fn scan(
        &self,
        outer: Option<Option<usize>>,
        rest: &mut dyn Iterator<Item = Self>,
        globals: &mut BTreeSet<String>,
    ) {
        let is_own =
            |it: &Vec<&str>| outer.is_none_or(|outer| it[1] == "0" && it[2].parse().ok() == outer);
        let env = self.upvalues.iter().position(is_own);
        globals.extend(self.globals(env).into_iter().map(String::from));
        for _ in 0..self.children {
            rest.next().unwrap().scan(Some(env), rest, globals);
        }
    }

    /// A long name, or one past the 256th constant, is no operand: it and `_ENV` go through registers.
    fn globals(&self, env: Option<usize>) -> Vec<&'a str> {
        let constant = |index: usize| self.constants[index][1].strip_prefix('"')?.strip_suffix('"');
        let (mut registers, mut globals) = (HashMap::new(), Vec::new());
        for (place, row) in (1..).zip(&self.instructions) {
            let operand = |index| row[2].split(' ').nth(index)?.trim_end_matches('k').parse().ok();
            let [a, b, c] = [0, 1, 2].map(|index| operand(index).unwrap_or(usize::MAX));
            // A variable is not followed, whatever it holds.
            let is_alive =
                |it: &&Vec<&str>| (it[1].parse().unwrap()..it[2].parse().unwrap()).contains(&place);
            let variables = self.locals.iter().filter(is_alive).count();
            registers.retain(|&register, _| register >= variables);
            let is_env = |register| matches!(registers.get(&register), Some(Content::Env));
            let text = |register| match registers.get(&register) {
                Some(&Content::Text(text)) => Some(text),
                _ => None,
            };
            let name = row[1].trim_end();
            globals.extend(match name {
                "GETTABUP" if Some(b) == env => constant(c),
                "SETTABUP" if Some(a) == env => constant(b),
                "GETFIELD" if is_env(b) => constant(c),
                "SETFIELD" if is_env(a) => constant(b),
                "SELF" if is_env(b) && row[2].ends_with('k') => constant(c),
                "GETTABLE" | "SELF" if is_env(b) => text(c),
                "SETTABLE" if is_env(a) => text(b),
                _ => None,
            });
            match name {
                "GETUPVAL" if Some(b) == env => registers.insert(a, Content::Env),
                "LOADK" if constant(b).is_some() => {
                    registers.insert(a, Content::Text(constant(b).unwrap()))
                }
                "JMP" | "SETTABUP" | "SETFIELD" | "SETTABLE" => None,
                _ => registers.remove(&a),
            };
        }
        globals
    }
}
