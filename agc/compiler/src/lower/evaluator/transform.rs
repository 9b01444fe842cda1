//! Transformations of the arms of a visit. They see only the tree of Rust.

use crate::lower::names::Namespace;
use crate::lower::rust::{Block, Expr, Name, Pattern, Prefix, Statement};
use crate::lower::rust::{bind, closure, name, wildcard};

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

/// Replaces the calls of `visit` in an arm by the values that a sweep has left in `below`. Those
/// lie on a stack, so they are taken first, from the rightmost child of `pattern` to the leftmost.
pub fn sweep(block: &mut Block, pattern: &Pattern, visit: &Name, variables: &mut Namespace) {
    let Expr::Struct { fields, .. } = pattern else { return };
    let (mut takes, below) =
        (Vec::new(), |method, count: Option<Expr>| name("below").method(method, count));
    for statement in &mut block.statements {
        let (nodes, is_list, inner) = match statement {
            Statement::Do(Expr::For(_, nodes, body)) => {
                (Some(&**nodes), true, &mut body.statements[..])
            }
            Statement::Do(Expr::If(test, body)) => match &**test {
                Expr::Matches(_, nodes) => (Some(&**nodes), false, &mut body.statements[..]),
                _ => continue,
            },
            other => (None, false, std::slice::from_mut(other)),
        };
        let Some(call) = inner.iter_mut().find_map(|it| call_of(it, visit)) else { continue };
        let Expr::Call(_, arguments) = &*call else { continue };
        let child = handle(nodes.unwrap_or(&arguments[0]));
        let position =
            fields.iter().position(|(_, it)| matches!(it, Expr::Name(it) if it == child));
        let variable = name(variables.fresh(&format!("{child}_visited")));
        let (take, value) = match nodes.cloned() {
            None => (bind(variable.clone(), below("one", None)), variable),
            Some(list) if is_list => {
                let values = below("many", Some(list.method("len", [])));
                (bind(variable.clone().prefixed(Prefix::Mut), values), variable.call([]))
            }
            Some(option) => {
                let value = option.method("map", [closure([wildcard()], below("one", None))]);
                (bind(variable.clone(), value), variable.method("unwrap", []))
            }
        };
        takes.push((position, take));
        *call = value;
    }
    takes.sort_by_key(|it| std::cmp::Reverse(it.0));
    block.statements.splice(..0, takes.into_iter().map(|it| it.1));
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
