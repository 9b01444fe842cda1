//! Transformations of the arms of a visit. They see only the tree of Rust.

use crate::lower::names::Namespace;
use crate::lower::rust::{Arm, Block, Expr, Infix, Name, Pattern, Prefix, Statement};
use crate::lower::rust::{bind, closure, name, wildcard};

/// The most parts of an expression that takes in others. A longer one reads better with names.
const CONDENSED: usize = 8;

/// Turns `let x = call; x` into `call`. Where that is the visit's own, LLVM makes a loop of it.
pub fn tail_call(block: &mut Block) {
    if let (Some(Statement::Let(pattern, None, _)), Some(value)) =
        (block.statements.last(), &block.value)
        && *pattern == **value
        && let Some(Statement::Let(_, _, call)) = block.statements.pop()
    {
        *block = Block::new(std::mem::take(&mut block.statements), call);
    }
}

/// Moves each value that is only handed on, to the result or to a variable of a loop, to that place.
pub fn condense(block: &mut Block) {
    for statement in &mut block.statements {
        if let Statement::Do(Expr::For(_, _, body) | Expr::If(_, body)) = statement
            && let Some(mut last) = body.statements.pop()
        {
            match &mut last {
                Statement::Do(Expr::Infix(_, Infix::Assign, value)) => {
                    absorb(value, &mut body.statements)
                }
                Statement::Do(Expr::Call(function, arguments)) if is_push(function) => {
                    absorb(&mut arguments[0], &mut body.statements)
                }
                _ => {}
            }
            body.statements.push(last);
        }
    }
    block.value.iter_mut().for_each(|value| absorb(value, &mut block.statements));
}

fn is_push(function: &Expr) -> bool {
    matches!(function, Expr::Field(of, method) if &**method == "push" && **of != name("self"))
}

/// Moves the last `let`s of `statements` into `value`, as long as they still run in their order.
fn absorb(value: &mut Expr, statements: &mut Vec<Statement>) {
    let (mut earlier, mut later) = (Vec::new(), Vec::<&Expr>::new());
    push_parts(value, &mut earlier);
    while let Some(part) = earlier.pop()
        && let Some(Statement::Let(Expr::Name(variable), None, bound)) = statements.last()
    {
        if !matches!(part, Expr::Name(it) if it == variable) {
            later.push(part);
            continue;
        }
        // What stands before it is moved first, and so must not be needed any more.
        let is_free =
            |it: &Expr| matches!(it, Expr::Name(it) if it != variable && !may_use(bound, it));
        if earlier.len() + later.len() >= CONDENSED
            || !earlier.iter().all(|it| is_free(it))
            || later.iter().any(|it| may_use(it, variable))
            || bound.is_block()
        {
            return;
        }
        let Some(Statement::Let(_, _, bound)) = statements.pop() else { return };
        *part = bound;
        push_parts(part, &mut earlier);
    }
}

/// Adds what `value` is made of by tuples, arrays and plain functions, from left to right.
fn push_parts<'a>(value: &'a mut Expr, all: &mut Vec<&'a mut Expr>) {
    if matches!(value, Expr::Call(function, _) if !matches!(**function, Expr::Name(_))) {
        return all.push(value);
    }
    match value {
        Expr::Tuple(parts) | Expr::Array(parts) | Expr::Call(_, parts) => {
            parts.iter_mut().for_each(|part| push_parts(part, all))
        }
        _ => all.push(value),
    }
}

fn may_use(expr: &Expr, variable: &Name) -> bool {
    let any = |all: &[Expr]| all.iter().any(|it| may_use(it, variable));
    match expr {
        Expr::Name(it) => it == variable,
        Expr::Number(_) => false,
        Expr::Field(of, _) | Expr::Prefix(_, of) => may_use(of, variable),
        Expr::Call(function, arguments) => may_use(function, variable) || any(arguments),
        Expr::Tuple(parts) | Expr::Array(parts) => any(parts),
        _ => true,
    }
}

/// Turns a `match` whose only arm cannot fail into a `let`.
pub fn destructure(choice: Expr) -> Block {
    match choice {
        Expr::Match(subject, mut arms) if matches!(&arms[..], [Arm { pattern: Expr::Either(it), .. }] if it.len() == 1) =>
        {
            let Arm { pattern, body } = arms.remove(0);
            Block::from(body).after([bind(pattern, *subject)])
        }
        choice => choice.into(),
    }
}

/// Replaces the calls of `visit` in an arm by the values that a sweep has left in `below`. Those
/// lie on a stack, so they are taken first, from the rightmost child of `pattern` to the leftmost.
pub fn sweep(block: &mut Block, pattern: &Pattern, visit: &Name, variables: &mut Namespace) {
    let Expr::Struct { fields, .. } = pattern else { return };
    let position =
        |child: &Name| fields.iter().position(|it| matches!(&it.1, Expr::Name(it) if it == child));
    let one = || name("below").method("one", []);
    let mut takes = Vec::new();
    for mut statement in std::mem::take(&mut block.statements) {
        if let Some(call) = call_of(&mut statement, visit) {
            let Expr::Call(_, arguments) = std::mem::replace(call, one()) else { continue };
            takes.push((position(handle(&arguments[0])), statement));
            continue;
        }
        let (nodes, is_list, body) = match &mut statement {
            Statement::Do(Expr::For(_, nodes, body)) => {
                (Some(&**nodes), true, &mut body.statements[..])
            }
            Statement::Do(Expr::If(test, body)) => (subject(test), false, &mut body.statements[..]),
            _ => (None, false, &mut [][..]),
        };
        if let Some((nodes, call)) = nodes.zip(body.iter_mut().find_map(|it| call_of(it, visit))) {
            let values = name(variables.fresh(&format!("{}_visited", handle(nodes))));
            let take = if is_list {
                *call = values.clone().call([]);
                bind(
                    values.prefixed(Prefix::Mut),
                    name("below").method("many", [nodes.clone().method("len", [])]),
                )
            } else {
                *call = values.clone().method("unwrap", []);
                bind(values, nodes.clone().method("map", [closure([wildcard()], one())]))
            };
            takes.push((position(handle(nodes)), take));
        }
        block.statements.push(statement);
    }
    takes.sort_by_key(|it| std::cmp::Reverse(it.0));
    block.statements.splice(..0, takes.into_iter().map(|it| it.1));
}

fn subject(test: &Expr) -> Option<&Expr> {
    if let Expr::Matches(_, value) = test { Some(value) } else { None }
}

fn call_of<'a>(statement: &'a mut Statement, visit: &Name) -> Option<&'a mut Expr> {
    let (Statement::Let(_, _, value) | Statement::Do(value)) = statement else { return None };
    let Expr::Call(function, _) = value else { return None };
    let Expr::Field(receiver, method) = &**function else { return None };
    (method == visit && **receiver == name("self")).then_some(value)
}

/// The variable in `child`, `child.get()` or `engine.list(child)`.
fn handle(nodes: &Expr) -> &Name {
    match nodes {
        Expr::Name(name) => name,
        Expr::Call(function, arguments) => handle(arguments.last().unwrap_or(function)),
        Expr::Field(of, _) => handle(of),
        _ => unreachable!("the nodes of a child come from its variable"),
    }
}
