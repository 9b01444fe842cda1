//! A loop of arithmetic on a small machine, where each call gives a `Result`.

use crate::measure::{baseline, compare, contender};
use machine::{ExpId, ExpView, ProgramView, Registers, StatId, StatView, Trap, Tree};

agc_runtime::include_grammar!(machine);

const PROGRAM: &str = "
    while i < ROUNDS do {
        x = (x * 31 + i * i + 7) % 1000003;
        if i < x + x then s = s + x + 1; else s = s + 2 * i;
        i = i + 1;
    }
    yield s + x";

pub fn run(rounds: usize) {
    let tree = machine::parse(&PROGRAM.replace("ROUNDS", &rounds.to_string())).unwrap();
    let ProgramView::Program { stat, exp } = tree.view(tree.root());
    let (stat, exp) = (Stat::new(&tree, stat), Exp::new(&tree, exp));
    let by_hand = || {
        let mut registers = [0; 26];
        stat.exec(&mut registers).and_then(|()| exp.eval(&registers)).unwrap()
    };
    compare(
        &format!("Interpreting a small machine, {rounds} rounds"),
        &[
            baseline("by hand, Box tree", by_hand),
            contender("agc", || tree.attrs().result(tree.root()).unwrap()),
        ],
    );
}

enum Stat {
    Set(usize, Exp),
    If(Exp, Box<[Stat; 2]>),
    While(Exp, Box<Stat>),
    Block(Vec<Stat>),
}

enum Exp {
    Nat(i64),
    Get(usize),
    Mul(Box<[Exp; 2]>),
    Rem(Box<[Exp; 2]>),
    Add(Box<[Exp; 2]>),
    Less(Box<[Exp; 2]>),
}

impl Stat {
    fn new(tree: &Tree, node: StatId) -> Self {
        let (new, value) = (|it| Self::new(tree, it), |it| Exp::new(tree, it));
        match tree.view(node) {
            StatView::Set { register, exp } => Self::Set(register, value(exp)),
            StatView::If { cond, yes, no } => Self::If(value(cond), Box::new([yes, no].map(new))),
            StatView::While { cond, body } => Self::While(value(cond), Box::new(new(body))),
            StatView::Block { stats } => Self::Block(stats.iter().map(new).collect()),
        }
    }

    fn exec(&self, registers: &mut Registers) -> Result<(), Trap> {
        match self {
            Self::Set(register, exp) => registers[*register] = exp.eval(registers)?,
            Self::If(cond, arms) if cond.eval(registers)? != 0 => arms[0].exec(registers)?,
            Self::If(_, arms) => arms[1].exec(registers)?,
            Self::While(cond, body) => {
                while cond.eval(registers)? != 0 {
                    body.exec(registers)?;
                }
            }
            Self::Block(stats) => stats.iter().try_for_each(|stat| stat.exec(registers))?,
        }
        Ok(())
    }
}

impl Exp {
    fn new(tree: &Tree, node: ExpId) -> Self {
        let pair = |left, right| Box::new([left, right].map(|it| Self::new(tree, it)));
        match tree.view(node) {
            ExpView::Nat { nat } => Self::Nat(nat),
            ExpView::Get { register } => Self::Get(register),
            ExpView::Mul { left, right } => Self::Mul(pair(left, right)),
            ExpView::Rem { left, right } => Self::Rem(pair(left, right)),
            ExpView::Add { left, right } => Self::Add(pair(left, right)),
            ExpView::Less { left, right } => Self::Less(pair(left, right)),
        }
    }

    fn eval(&self, registers: &Registers) -> Result<i64, Trap> {
        let eval = |exp: &Self| exp.eval(registers);
        match self {
            Self::Nat(nat) => Ok(*nat),
            Self::Get(register) => Ok(registers[*register]),
            Self::Mul(it) => eval(&it[0])?.checked_mul(eval(&it[1])?).ok_or(Trap::Overflow),
            Self::Rem(it) => eval(&it[0])?.checked_rem(eval(&it[1])?).ok_or(Trap::Division),
            Self::Add(it) => eval(&it[0])?.checked_add(eval(&it[1])?).ok_or(Trap::Overflow),
            Self::Less(it) => Ok(i64::from(eval(&it[0])? < eval(&it[1])?)),
        }
    }
}
