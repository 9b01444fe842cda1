//! A seeded, valid ChocoPy program: variables, classes that extend earlier ones, and functions.

use fastrand::Rng;
use std::fmt::Write;

/// A program of at least so many lines. Each part uses earlier ones, picked at random.
pub fn program(lines: usize) -> String {
    let (mut rng, mut text) = (Rng::with_seed(1), String::new());
    let (mut parts, mut written) = (0, 0);
    while written < lines {
        let part = part(parts, &mut rng);
        (parts, written) = (parts + 1, written + part.lines().count());
        text += &part;
    }
    writeln!(text, "print(work{}([1, 2, 3], \"done\"))", parts - 1).unwrap();
    text
}

/// An expression of the type `int`.
fn number(depth: usize, atoms: &[&str], rng: &mut Rng) -> String {
    if depth == 0 || rng.u8(..4) == 0 {
        let atom = atoms.get(rng.usize(..=atoms.len()));
        return atom.map_or_else(|| rng.u32(1..1000).to_string(), ToString::to_string);
    }
    let [left, right] = [(); 2].map(|()| number(depth - 1, atoms, rng));
    let op = ["+", "-", "*", "//", "%"][rng.usize(..5)];
    if rng.bool() { format!("{left} {op} {right}") } else { format!("({left} {op} {right})") }
}

fn part(n: usize, rng: &mut Rng) -> String {
    let base = match n % 4 {
        0 => "object".to_owned(),
        _ => format!("Shape{}", rng.usize(..n)),
    };
    let [class, variable, function] = [(); 3].map(|()| rng.usize(..=n));
    let (global, field) = (format!("count{variable}"), format!("self.size{n}"));
    let [a, b] = [(); 2].map(|()| number(2, &["scale", &field, &global], rng));
    let atoms = ["total", "item", "items[0]", "len(label)", &global];
    let [c, d, e, f] = [(); 4].map(|()| number(2, &atoms, rng));
    format!(
        r#"count{n}: int = {n}

class Shape{n}({base}):
    size{n}: int = 1
    next{n}: "Shape{class}" = None

    def area(self: "Shape{n}", scale: int) -> int:
        if self.next{n} is None or scale < 0:
            return {a}
        self.size{n} = {b}
        return self.next{n}.area(scale - 1)

# Sums the items, with a shape's help.
def work{n}(items: [int], label: str) -> int:
    global count{n}
    total: int = 0
    item: int = 0
    shape: Shape{class} = None

    def add(amount: int) -> bool:
        nonlocal total
        total = total + amount
        return total > 100

    shape = Shape{class}()
    for item in items:
        if add({c}) and not label == "":
            count{n} = shape.area({d})
        elif item != 0:
            items = items + [item, total]
        else:
            print(label + "!")
    while total > {e}:
        total = total - work{function}([], label[0])
    return {f} if total > 0 else shape.size{class}

"#
    )
}
