//! One algebra runs regs and compiles it.

use fastrand::Rng;
use meaning::{Block, Emit, Meaning, Operation, Run};
use pretty_assertions::assert_eq;

agc_runtime::include_grammar!(meaning);

/// The compiler by attributes.
mod regs {
    include!(concat!(env!("OUT_DIR"), "/planned/regs.rs"));
}

/// Adds the instructions for `block`, by the rules of the later passes.
fn lower(block: &Block, labels: &mut usize, code: &mut Vec<String>) {
    for operation in &block.0 {
        let last = match operation {
            Operation::Load(to, number) => format!("iload r{to} {number}"),
            Operation::Move(to, from) => format!("mov r{to} r{from}"),
            Operation::Add(to, a, b) => format!("iadd r{to} r{a} r{b}"),
            Operation::Sub(to, a, b) | Operation::Leq(to, a, b) => format!("isub r{to} r{a} r{b}"),
            Operation::If { test, yes, no } => {
                let (holds, end, mut taken) = (*labels, *labels + 1, Vec::new());
                *labels += 2;
                lower(yes, labels, &mut taken);
                code.push(format!("jmpltez r{test} L{holds}"));
                lower(no, labels, code);
                code.extend([format!("jmp L{end}"), format!("L{holds}:")].into_iter().chain(taken));
                format!("L{end}:")
            }
        };
        code.push(last);
    }
}

fn ran(text: &str) -> String {
    let outcome =
        meaning::parse_with(text, &mut Meaning::default()).unwrap().on(&mut Run::default());
    crate::outcome(text, [], || &outcome)
}

fn emitted(text: &str) -> String {
    let (tree, mut machine) = (meaning::parse(text).unwrap(), Emit::default());
    let result = tree.fold(tree.root(), &mut Meaning::default()).on(&mut machine).unwrap();
    let mut code = Vec::new();
    lower(&machine.block, &mut 0, &mut code);
    code.push(format!("done r{result}"));
    code.join("\n")
}

/// The value or the fault, once both uses have agreed with the attributes.
fn agreed(text: &str) -> String {
    let tree = regs::parse(text).unwrap();
    let (attrs, root) = (tree.attrs(), tree.root());
    let value = crate::outcome(text, attrs.diagnostics(root), || attrs.value(root));
    assert_eq!(ran(text), value, "{text}");
    let code = emitted(text);
    assert_eq!(code, attrs.code(root).to_string(), "{text}");
    if attrs.value(root).is_ok() {
        assert_eq!(crate::regs::run(&code).to_string(), value, "{text}");
    }
    value
}

/// The names in scope, each with whether it is a reference.
type Scope = [(char, bool)];

fn program(is_reference: bool, scope: &Scope, depth: u32, random: &mut Rng) -> String {
    let fitting = Vec::from_iter(scope.iter().filter(|it| it.1 == is_reference));
    let (form, less) = (random.u8(if depth == 0 { 0..2 } else { 0..12 }), depth.saturating_sub(1));
    let mut part = |is_reference| program(is_reference, scope, less, random);
    match form {
        0 if !fitting.is_empty() => random.choice(fitting).unwrap().0.to_string(),
        2..=4 => {
            let bound = (random.char('a'..='c'), random.bool());
            let inner = scope.iter().copied().filter(|it| it.0 != bound.0).chain([bound]);
            let first = program(bound.1, scope, less, random);
            let body = program(is_reference, &Vec::from_iter(inner), less, random);
            format!("(let {} = {first} in {body})", bound.0)
        }
        5 => format!("({}; {})", part(false), part(is_reference)),
        _ if is_reference && !fitting.is_empty() => random.choice(fitting).unwrap().0.to_string(),
        _ if is_reference => format!("(ref {})", part(false)),
        6 | 7 => format!("({} {} {})", part(false), ["+", "-"][usize::from(form - 6)], part(false)),
        8 => format!("({} <= {})", part(false), part(false)),
        9 => format!("(if {} then {} else {})", part(false), part(false), part(false)),
        10 => format!("({} := {})", part(true), part(false)),
        11 => format!("!{}", part(true)),
        _ if random.u8(..6) == 0 => i64::MAX.to_string(),
        _ => random.u8(..9).to_string(),
    }
}

#[test]
fn both_uses_agree_with_the_attributes_on_the_samples() {
    assert_eq!(agreed("if 0 <= 1 then 42 else 1337"), "42");
    assert_eq!(agreed(&crate::sample("regs/balance.regs")), "70");
    assert_eq!(agreed("let a = ref 1 in let b = a in !a + (b := 10) + !a"), "21");
    assert_eq!(agreed("let a = ref 1 in (if 1 then a := 2 else 0); !a"), "1");
    assert_eq!(agreed("if 0 then 1 else 9223372036854775807 + 1"), "1");
}

#[test]
fn both_uses_agree_with_the_attributes_on_random_programs() {
    let mut random = Rng::with_seed(17);
    let outcomes = (0..600).map(|_| agreed(&program(false, &[], 6, &mut random)));
    let faults = outcomes.filter(|it| it.contains("overflow")).count();
    assert!((10..300).contains(&faults), "{faults} overflowed");
}

#[test]
fn a_mistake_is_a_fault_at_its_place() {
    assert_eq!(ran("!x + 1"), "1:2: `x` is not bound");
    assert_eq!(ran("!1"), "1:2: expected a reference, but this is a number");
    assert_eq!(ran("1 + ref 2"), "1:5: expected a number, but this is a reference");
}

#[test]
fn depth_is_no_limit() {
    let text = "if 1 then 0 else ".repeat(200_000) + "7";
    assert_eq!(ran(&text), "7");
    let (action, mut machine) =
        (meaning::parse_with(&text, &mut Meaning::default()), Emit::default());
    assert_eq!(action.unwrap().on(&mut machine), Ok(3 * 200_000));
}
