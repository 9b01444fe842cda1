//! Algebras that combine give lambda's `ty`, `netlist` and `value`.

use agc_runtime::combinators::{Switch, Then};
use algebras::{Levels, Netlist, Terms, Types};
use fastrand::Rng;
use pretty_assertions::assert_eq;
use std::fmt;

agc_runtime::include_grammar!(algebras);

/// The type, the netlist and the value of a program without errors, once the attributes and one
/// pass of all algebras, over the tree and from the parser, have given the same.
fn agreed(text: &str) -> [String; 3] {
    let tree = algebras::parse(text).unwrap();
    let (attrs, root, terms) = (tree.attrs(), tree.root(), Terms::default());
    assert_eq!(crate::located(text, attrs.diagnostics(root)), "", "{text}");
    let wanted = ((attrs.ty(root).clone(), attrs.netlist(root).clone()), attrs.value(root).clone());
    let circuits = Then(Switch::new(Types::new(&attrs, root)), Netlist::new(&attrs));
    let mut all = (circuits, Switch::new(Levels::new(&terms)));
    assert_eq!(tree.fold(root, &mut all), wanted, "{text}");
    assert_eq!(algebras::parse_with(text, &mut all).unwrap(), wanted, "{text}");
    let ((ty, netlist), value) = wanted;
    [ty, crate::outcome(text, [], || &netlist), crate::outcome(text, [], || &value)]
}

#[test]
fn the_netlist_comes_after_the_types() {
    let [ty, netlist, _] = agreed("snd (true, (1, false))");
    assert_eq!(ty, "(int, bool)");
    assert!(netlist.ends_with("w4[34] = concat w0 w3\nw5[33] = slice w4 1..34"), "{netlist}");
    assert_eq!(agreed("(1, quote(2))")[1], "1:5: this has no circuit");
    assert_eq!(
        agreed("fun x: int => fun x: (bool, unit) => fst x")[0],
        "int -> (bool, unit) -> bool"
    );
}

#[test]
fn the_level_chooses_the_algebra() {
    for (text, value) in [
        ("1 + (2 + 3)", "6"),
        ("quote(1 + (2 + 3))", "quote(1 + (2 + 3))"),
        ("quote(1 + unquote(2 + 3))", "quote(1 + 5)"),
        ("quote(quote(unquote(1 + unquote(2 + 3))))", "quote(quote(unquote(1 + 5)))"),
        ("fun x: int => quote(unquote(x + 1))", "fun x: int => quote(unquote(x + 1))"),
        (&crate::sample("lambda/twice.lambda"), "quote(1 * 7 * 7)"),
        ("(fun x: int => x * x) 4294967296", "1:16: overflow: the result needs more than 64 bits"),
    ] {
        assert_eq!(agreed(text)[2], value);
    }
}

#[derive(Clone, PartialEq)]
enum Type {
    Plain(&'static str),
    Pair(Box<[Type; 2]>),
    Fun(Box<[Type; 2]>),
    Code(Box<Type>),
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain(name) => write!(f, "{name}"),
            Self::Pair(parts) => write!(f, "({}, {})", parts[0], parts[1]),
            Self::Fun(parts) => write!(f, "({} -> {})", parts[0], parts[1]),
            Self::Code(of) => write!(f, "code({of})"),
        }
    }
}

/// Writes programs without errors.
struct Author {
    random: Rng,
    /// Whether they have only what a circuit can be made of.
    is_circuit: bool,
}

/// A variable, its type and the level of its function.
type Variable = (char, Type, usize);

impl Author {
    fn ty(&mut self, depth: u32) -> Type {
        match self.random.u8(..if depth == 0 {
            4
        } else if self.is_circuit {
            6
        } else {
            9
        }) {
            kind @ 0..4 => Type::Plain(["int", "int", "bool", "unit"][usize::from(kind)]),
            4 | 5 => Type::Pair([self.ty(depth - 1), self.ty(depth - 1)].into()),
            6 => Type::Fun([self.ty(depth - 1), self.ty(depth - 1)].into()),
            _ => Type::Code(self.ty(depth - 1).into()),
        }
    }

    fn exp(&mut self, ty: &Type, scope: &[Variable], level: usize, depth: u32) -> String {
        let (other, less) = (self.ty(1), depth.saturating_sub(1));
        let form = self.random.u8(..if self.is_circuit { 6 } else { 13 });
        let variable = self.random.choice(Vec::from_iter(scope.iter().filter(|it| it.1 == *ty)));
        let mut part = |ty: &Type| self.exp(ty, scope, level, less);
        match (form, variable) {
            (6.., Some(variable)) if depth == 0 || form == 6 => variable.0.to_string(),
            _ if depth == 0 => self.canonical(ty, scope, level, 0),
            (0, _) => {
                format!("(if {} then {} else {})", part(&Type::Plain("bool")), part(ty), part(ty))
            }
            (1, _) => format!("(fst {})", part(&Type::Pair([ty.clone(), other].into()))),
            (2, _) => format!("(snd {})", part(&Type::Pair([other, ty.clone()].into()))),
            (7..=9, _) => format!(
                "({} {})",
                part(&Type::Fun([other.clone(), ty.clone()].into())),
                part(&other)
            ),
            (10.., _) if level > 0 => {
                let is_bare = form == 10 && !matches!(ty, Type::Code(_));
                let ty = if is_bare { ty.clone() } else { Type::Code(ty.clone().into()) };
                let scope = Vec::from_iter(scope.iter().filter(|it| it.2 < level).cloned());
                format!("unquote({})", self.exp(&ty, &scope, level - 1, less))
            }
            _ => self.canonical(ty, scope, level, depth),
        }
    }

    /// An expression in one of the type's own forms.
    fn canonical(&mut self, ty: &Type, scope: &[Variable], level: usize, depth: u32) -> String {
        let (form, less) = (self.random.usize(..12), depth.saturating_sub(1));
        let mut part = |ty: &Type| self.exp(ty, scope, level, less);
        match ty {
            Type::Plain("unit") => "()".into(),
            Type::Plain("bool") => (form < 6).to_string(),
            Type::Plain(_) if depth == 0 && form == 0 => i64::MAX.to_string(),
            Type::Plain(_) if depth == 0 => form.to_string(),
            Type::Plain(_) if form == 0 => format!("(-{})", part(ty)),
            Type::Plain(_) => format!("({} {} {})", part(ty), ["+", "-", "*"][form % 3], part(ty)),
            Type::Pair(parts) => format!("({}, {})", part(&parts[0]), part(&parts[1])),
            Type::Code(of) => format!("quote({})", self.exp(of, scope, level + 1, depth)),
            Type::Fun(parts) => {
                let name = self.random.char('x'..='z');
                let others = scope.iter().filter(|it| it.0 != name).cloned();
                let scope = Vec::from_iter(others.chain([(name, parts[0].clone(), level)]));
                format!(
                    "(fun {name}: {} => {})",
                    parts[0],
                    self.exp(&parts[1], &scope, level, less)
                )
            }
        }
    }
}

#[test]
fn the_algebras_agree_with_the_attributes_on_random_programs() {
    let (mut circuits, mut splices, mut faults) = (0, 0, 0);
    for seed in 0..600 {
        let mut author = Author { random: Rng::with_seed(seed), is_circuit: seed % 3 == 0 };
        let ty = author.ty(2);
        let text = author.exp(&ty, &[], 0, 4);
        let [_, netlist, value] = agreed(&text);
        circuits += usize::from(netlist.starts_with("w0") && netlist.contains("slice"));
        splices += usize::from(text.contains("unquote") && value.starts_with("quote"));
        faults += usize::from(value.contains("overflow"));
    }
    assert!(circuits.min(splices).min(faults) >= 10, "{circuits}, {splices} and {faults}");
}

#[test]
fn depth_is_no_limit() {
    let text = "quote(unquote(".repeat(100_000) + "2 + 3" + &"))".repeat(100_000);
    let terms = Terms::default();
    let value = algebras::parse_with(&text, &mut Switch::new(Levels::new(&terms))).unwrap();
    assert_eq!(value.unwrap(), "quote(5)");
}
