//! Calls, closures, loops and texts in a language like Lox.

use super::values;
use crate::measure::{baseline, compare, contender};
use agc_runtime::{Diagnostic, List, Span};
use lox::{ExpId, ExpView, FunctionView, ProgramView, StatId, StatView, Tree};
use std::ops::ControlFlow::{self, Break, Continue};

agc_runtime::include_grammar!(lox);

const PROGRAM: &str = r#"
    fun fib(n) { if (n < 2) return n; return fib(n - 1) + fib(n - 2); }
    fun counter() { var count = 0; fun next(step) { count = count + step; return count; } return next; }
    var add = counter();
    var text = "";
    var i = 0;
    while (i < ROUNDS) {
        var j = 0;
        text = "";
        while (j < 8) {
            if (add(fib(j)) < i + i) text = text + "a"; else text = text + "b";
            j = j + 1;
        }
        i = i + 1;
    }
    print add(0);
    print text;"#;

pub fn run(rounds: usize) {
    let tree = lox::parse(&PROGRAM.replace("ROUNDS", &rounds.to_string())).unwrap();
    let ProgramView::Program { stats } = tree.view(tree.root());
    let boxed = Stat::all(&tree, stats);
    let by_hand = || {
        let mut out = Vec::new();
        exec_all(&boxed, &Scope::global(), &mut out).map(|_| out)
    };
    assert_eq!(by_hand().unwrap()[0], (33 * rounds).to_string());
    compare(
        &format!("Interpreting Lox, {rounds} rounds"),
        &[
            baseline("by hand, Box tree", by_hand),
            contender("agc", || tree.attrs().output(tree.root()).clone()),
        ],
    );
}

type Value<'t> = values::Value<'t, &'t Function<'t>>;
type Scope<'t> = values::Scope<'t, &'t Function<'t>>;
type Flow<'t> = Result<ControlFlow<Value<'t>>, Diagnostic>;

struct Function<'t> {
    name: &'t str,
    parameters: Vec<&'t str>,
    body: Vec<Stat<'t>>,
    span: Span,
}

enum Stat<'t> {
    Var(&'t str, Exp<'t>),
    Assign(&'t str, Exp<'t>, Span),
    Fun(Function<'t>),
    Print(Exp<'t>),
    Return(Exp<'t>),
    If(Exp<'t>, Box<Self>, Option<Box<Self>>),
    While(Exp<'t>, Box<Self>),
    Block(Vec<Self>),
}

enum Exp<'t> {
    Number(f64),
    Text(&'t str),
    Var(&'t str, Span),
    Call(Box<Self>, Vec<Self>, Span),
    Add(Box<[Self; 2]>, Span),
    Sub(Box<[Self; 2]>, Span),
    Less(Box<[Self; 2]>, Span),
}

fn exec_all<'t>(stats: &'t [Stat<'t>], scope: &Scope<'t>, out: &mut Vec<String>) -> Flow<'t> {
    for stat in stats {
        if let Break(value) = stat.exec(scope, out)? {
            return Ok(Break(value));
        }
    }
    Ok(Continue(()))
}

#[cold]
fn undefined(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("`{name}` is not defined"))
}

impl<'t> Stat<'t> {
    fn all(tree: &'t Tree, stats: List<'t, StatId>) -> Vec<Self> {
        stats.iter().map(|stat| Self::new(tree, stat)).collect()
    }

    fn new(tree: &'t Tree, node: StatId) -> Self {
        let (value, boxed) = (|it| Exp::new(tree, it), |it| Box::new(Self::new(tree, it)));
        match tree.view(node) {
            StatView::Var { name, exp } => Self::Var(name, value(exp)),
            StatView::Assign { name, exp } => Self::Assign(name, value(exp), tree.span(node)),
            StatView::Fun { function } => {
                let FunctionView::Function { name, parameters, body } = tree.view(function);
                let (parameters, body) = (parameters.iter().collect(), Self::all(tree, body));
                Self::Fun(Function { name, parameters, body, span: tree.span(function) })
            }
            StatView::Print { exp } => Self::Print(value(exp)),
            StatView::Return { exp } => Self::Return(value(exp)),
            StatView::If { cond, yes, no } => Self::If(value(cond), boxed(yes), no.map(boxed)),
            StatView::While { cond, body } => Self::While(value(cond), boxed(body)),
            StatView::Block { stats } => Self::Block(Self::all(tree, stats)),
        }
    }

    fn exec(&'t self, scope: &Scope<'t>, out: &mut Vec<String>) -> Flow<'t> {
        match self {
            Self::Var(name, exp) => scope.define(name, exp.eval(scope, out)?),
            Self::Assign(name, exp, span) => {
                scope.assign(name, exp.eval(scope, out)?).ok_or_else(|| undefined(name, *span))?;
            }
            Self::Fun(it) => scope.define(it.name, Value::Closure(it, scope.clone())),
            Self::Print(exp) => {
                let value = exp.eval(scope, out)?;
                out.push(value.to_string());
            }
            Self::Return(exp) => return Ok(Break(exp.eval(scope, out)?)),
            Self::If(cond, yes, no) => {
                if cond.eval(scope, out)?.is_true() {
                    return yes.exec(scope, out);
                } else if let Some(no) = no {
                    return no.exec(scope, out);
                }
            }
            Self::While(cond, body) => {
                while cond.eval(scope, out)?.is_true() {
                    if let Break(value) = body.exec(scope, out)? {
                        return Ok(Break(value));
                    }
                }
            }
            Self::Block(stats) => return exec_all(stats, &scope.nested(), out),
        }
        Ok(Continue(()))
    }
}

impl<'t> Exp<'t> {
    fn new(tree: &'t Tree, node: ExpId) -> Self {
        let (new, span) = (|it| Self::new(tree, it), tree.span(node));
        match tree.view(node) {
            ExpView::Number { number } => Self::Number(number),
            ExpView::Text { text } => Self::Text(text.trim_matches('"')),
            ExpView::Var { name } => Self::Var(name, span),
            ExpView::Call { callee, arguments } => {
                Self::Call(Box::new(new(callee)), arguments.iter().map(new).collect(), span)
            }
            ExpView::Add { left, right } => Self::Add(Box::new([left, right].map(new)), span),
            ExpView::Sub { left, right } => Self::Sub(Box::new([left, right].map(new)), span),
            ExpView::Less { left, right } => Self::Less(Box::new([left, right].map(new)), span),
        }
    }

    fn eval(&self, scope: &Scope<'t>, out: &mut Vec<String>) -> Result<Value<'t>, Diagnostic> {
        let wrong = |span: &Span| Diagnostic::error(*span, "wrong operands");
        match self {
            Self::Number(number) => Ok(Value::Number(*number)),
            Self::Text(text) => Ok(Value::Text((*text).into())),
            Self::Var(name, span) => scope.get(name).ok_or_else(|| undefined(name, *span)),
            Self::Call(callee, arguments, span) => {
                let Value::Closure(function, closure) = callee.eval(scope, out)? else {
                    return Err(Diagnostic::error(*span, "this is no function"));
                };
                let mut values = Vec::with_capacity(arguments.len());
                for argument in arguments {
                    values.push(argument.eval(scope, out)?);
                }
                if values.len() != function.parameters.len() {
                    return Err(Diagnostic::error(function.span, "wrong number of arguments"));
                }
                let inner = closure.nested();
                function
                    .parameters
                    .iter()
                    .zip(values)
                    .for_each(|(name, it)| inner.define(name, it));
                Ok(exec_all(&function.body, &inner, out)?.break_value().unwrap_or(Value::Nil))
            }
            Self::Add(it, span) => {
                it[0].eval(scope, out)?.plus(it[1].eval(scope, out)?).ok_or_else(|| wrong(span))
            }
            Self::Sub(it, span) => {
                it[0].eval(scope, out)?.minus(it[1].eval(scope, out)?).ok_or_else(|| wrong(span))
            }
            Self::Less(it, span) => {
                it[0].eval(scope, out)?.less(it[1].eval(scope, out)?).ok_or_else(|| wrong(span))
            }
        }
    }
}
