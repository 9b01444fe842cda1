//! Blocks of equations.

use super::ast::{Block, Definition, Effect, EffectKind, Head, Name, Target};
use super::cursor::{Cursor, Parsed};
use super::lexer::Kind;
use super::messages;
use crate::mistake::Mistakes;
use crate::source::Place;

pub fn block(heads: Vec<Head>, cursor: &mut Cursor<'_>, mistakes: &mut Mistakes) -> Parsed<Block> {
    let (definitions, effects, drops) = Default::default();
    let mut block =
        Block { heads, is_attached: false, is_override: false, definitions, effects, drops };
    statements(&mut block, None, cursor, mistakes)?;
    Ok(block)
}

fn statements(
    block: &mut Block,
    after: Option<&Name>,
    cursor: &mut Cursor<'_>,
    mistakes: &mut Mistakes,
) -> Parsed<()> {
    cursor.expect("{")?;
    while !cursor.at_end() {
        let start = cursor.position;
        if let Err(mistake) = statement(block, after, cursor, mistakes) {
            mistakes.push(mistake);
            cursor.recover(start, |token| token.text == ";");
        }
    }
    cursor.expect("}")
}

fn statement(
    block: &mut Block,
    after: Option<&Name>,
    cursor: &mut Cursor<'_>,
    mistakes: &mut Mistakes,
) -> Parsed<()> {
    let first = cursor.peek(0).place;
    let mut effect = |kind| block.effects.push(Effect { kind, after: after.cloned() });
    if cursor.eat(";") {
        return Ok(());
    }
    if at_remote_contribution(cursor) {
        effect(EffectKind::Rust(cursor.rust("a statement", &[])?));
    } else if at_target(cursor)
        || ["let", "lazy", "node"].iter().any(|word| cursor.at_keyword(word))
    {
        let target = target(cursor)?;
        cursor.expect("=")?;
        let value = cursor.rust("an expression", &[])?;
        let place = first.to(value);
        if after.is_some() {
            return Err(messages::misplaced_in_after(place));
        }
        block.definitions.push(Definition { target, value, place });
    } else if cursor.at_keyword("forward") && cursor.peek(1).text != "!"
        || (cursor.peek(0).text, cursor.peek(1).text) == ("silent", "forward")
    {
        let is_silent = cursor.eat("silent");
        let target = Target::Forward { word: cursor.name("`forward`")?, is_silent };
        let value = cursor.rust("the node to forward to", &[])?;
        let place = first.to(value);
        if after.is_some() {
            return Err(messages::misplaced_in_after(place));
        }
        block.definitions.push(Definition { target, value, place });
    } else if cursor.peek(1).text == "+=" || cursor.peek(1).text == "!" && !at_control(cursor) {
        effect(EffectKind::Rust(cursor.rust("a statement", &[])?));
    } else if at_control(cursor) {
        effect(EffectKind::Rust(control(cursor)));
        return Ok(());
    } else if cursor.eat_keyword("include") {
        effect(EffectKind::Include(cursor.name("a computed child")?));
    } else if cursor.eat_keyword("drop") {
        let names = cursor.names("a collection, or `diagnostics`")?;
        if after.is_some() {
            return Err(messages::drop_in_after(first.to(cursor.previous())));
        }
        block.drops.extend(names);
    } else if cursor.eat_keyword("after") {
        if after.is_some() {
            return Err(messages::misplaced_in_after(first));
        }
        let child = cursor.name("a child")?;
        return statements(block, Some(&child), cursor, mistakes);
    } else {
        return Err(messages::not_a_statement(cursor.peek(0), cursor.peek(1)));
    }
    if cursor.at_end() { Ok(()) } else { cursor.expect(";") }
}

/// `attrs.name(…) +=`
fn at_remote_contribution(cursor: &Cursor<'_>) -> bool {
    let text = |ahead| cursor.peek(ahead).text;
    (text(0), text(1), text(3)) == ("attrs", ".", "(")
        && text(cursor.peek(3).last + 1 - cursor.position) == "+="
}

fn at_target(cursor: &Cursor<'_>) -> bool {
    let text = |ahead| cursor.peek(ahead).text;
    cursor.peek(0).kind == Kind::Word
        && (text(1) == "."
            || (text(1) == "[" && (!at_control(cursor) || (text(3), text(4)) == ("]", "."))))
}

fn at_control(cursor: &Cursor<'_>) -> bool {
    matches!(cursor.peek(0).text, "if" | "match" | "for" | "while" | "{")
}

/// Passes an `if`, `match` or loop. It ends at the first braces that nothing continues: those of
/// a pattern are followed by `=`, `in` or `|`, and those in a condition by an operator or a block.
fn control(cursor: &mut Cursor<'_>) -> Place {
    let first = cursor.peek(0).place;
    while !cursor.at_end() && !cursor.at(";") {
        let was_block = cursor.at("{");
        cursor.skip();
        let continues = ["else", "in", "as"].iter().any(|word| cursor.at(word))
            && !at_target(cursor)
            || cursor.at("in") && cursor.peek(1).text == "[" && cursor.peek(3).text != "]";
        if was_block && cursor.peek(0).kind == Kind::Word && !continues {
            break;
        }
    }
    first.to(cursor.previous())
}

fn target(cursor: &mut Cursor<'_>) -> Parsed<Target> {
    if cursor.eat_keyword("node") {
        let name = cursor.name("the computed child's name")?;
        cursor.expect(":")?;
        let sort = cursor.name("a sort")?;
        return Ok(Target::Computed { name, sort, is_list: cursor.eat("*") });
    }
    let lazy = cursor.eat_keyword("lazy");
    if lazy || cursor.at_keyword("let") {
        cursor.expect("let")?;
        let name = cursor.name("the local's name")?;
        if name.text == "mut" && !cursor.at(":") {
            return Err(messages::mutable_local(&name));
        }
        if !cursor.eat(":") {
            return Err(messages::untyped_local(&name));
        }
        return Ok(Target::Local { name, ty: cursor.ty()?, lazy });
    }
    let owner = cursor.name("`self` or a child")?;
    let mut index = None;
    if cursor.eat("[") {
        index = Some(cursor.name("a name for the element's index")?);
        cursor.expect("]")?;
    }
    cursor.expect(".")?;
    let attribute = cursor.name("an attribute")?;
    let parameters = cursor.eat("(").then(|| patterns(cursor)).transpose()?;
    if cursor.at("+=") {
        return Err(messages::contribution_with_owner(owner.place, &attribute));
    }
    Ok(Target::Attribute { owner, index, attribute, parameters })
}

fn patterns(cursor: &mut Cursor<'_>) -> Parsed<Vec<Place>> {
    let mut patterns = Vec::new();
    while !cursor.eat(")") {
        patterns.push(cursor.rust("a name for the parameter", &[","])?);
        if !cursor.at(")") {
            cursor.expect(",")?;
        }
    }
    Ok(patterns)
}
