//! Writes a tree as text of the described language, or else as a term.

use super::trees::{Part, TreeId, Trees, parts};
use crate::ids::Table;
use crate::model::{
    Associativity, ChildKind, ClassId, Count, Line, LiteralId, Owner, Precedence, SlotId, SortId,
    Syntax,
};
use std::cmp::Ordering;

/// A tree with more nodes would help nobody, and the smallest can be exponentially large.
const MOST_NODES: u32 = 400;

/// A text of each token class.
pub type Samples = Table<ClassId, String>;

/// A tree, for people to read.
pub struct Example {
    pub sort: SortId,
    pub form: Form,
    /// The computed children that matter, outermost first, each with the local that holds it.
    pub computed: Vec<(SlotId, Form)>,
}

pub enum Form {
    Text(String),
    Term(String),
}

impl Example {
    /// Gives `None` if the tree is too large to show.
    pub fn of(trees: &Trees, samples: &Samples, node: TreeId) -> Option<Self> {
        if trees[node].size.nodes > MOST_NODES {
            return None;
        }
        let form = |node| {
            text(trees, samples, node)
                .map_or_else(|| Form::Term(term(trees, samples, node)), Form::Text)
        };
        let mut computed = Vec::new();
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            let (production, members) = trees.open(node);
            for (member, &tree) in trees.grammar.graphs[production].members.iter().zip(members) {
                for child in trees.nodes(tree) {
                    if let Owner::Computed(local, _) = member.owner {
                        computed.push((local, form(child)));
                    }
                    pending.push(child);
                }
            }
        }
        Some(Self { sort: trees.sort(node), form: form(node), computed })
    }
}

/// The parts of a node, each with its tree if it is a node.
fn filled_parts(trees: &Trees, node: TreeId) -> Vec<(Part, Option<TreeId>)> {
    let (production, members) = trees.open(node);
    let nodes = |child| trees.nodes(trees.child(production, members, child));
    let parts = parts(&trees.grammar.syntax.productions[production], &|child| nodes(child).len());
    let filled = parts.into_iter().map(|part| match part {
        Part::Node(child, sort, index) => {
            (part, Some(nodes(child).get(index).copied().unwrap_or(trees.smallest(sort))))
        }
        _ => (part, None),
    });
    filled.collect()
}

enum Item {
    Word(String),
    Line(Line),
    /// A node, with the operators to its left and right that compete for its operands.
    Node(TreeId, [Option<Precedence>; 2]),
}

/// Gives `None` if a node is abstract, or needs a bracket that its sort lacks.
fn text(trees: &Trees, samples: &Samples, root: TreeId) -> Option<String> {
    let syntax = trees.grammar.syntax;
    let literal = |&id: &LiteralId| {
        syntax.line(id).map_or_else(|| Item::Word(syntax.literals[id].text.clone()), Item::Line)
    };
    let (mut text, mut depth) = (String::new(), 0_usize);
    let mut pending = vec![Item::Node(root, [None; 2])];
    while let Some(item) = pending.pop() {
        let (node, [left, right]) = match item {
            Item::Node(node, rivals) => (node, rivals),
            Item::Word(word) => {
                if text.ends_with('\n') && syntax.offside.is_some() {
                    text += &" ".repeat(depth * usize::from(syntax.indent()));
                } else if !text.is_empty() && !syntax.layout.is_empty() {
                    text.push(' ');
                }
                text += &word;
                continue;
            }
            Item::Line(line) => {
                match line {
                    Line::End => text.push('\n'),
                    Line::Indent => depth += 1,
                    Line::Dedent => depth = depth.saturating_sub(1),
                }
                continue;
            }
        };
        let production = &syntax.productions[trees.open(node).0];
        production.parsed()?;
        let (parts, own) = (filled_parts(trees, node), production.precedence);
        let is_operand = |part: Option<&(Part, _)>| matches!(part, Some((Part::Node(_, sort, _), _)) if *sort == production.sort);
        if is_operand(parts.first()) && loses(own, left, Associativity::Right)
            || is_operand(parts.last()) && loses(own, right, Associativity::Left)
        {
            let bracket = syntax.sorts[production.sort].brackets.first()?;
            pending.extend(bracket.close.iter().rev().map(literal));
            pending.push(Item::Node(node, [None; 2]));
            pending.extend(bracket.open.iter().rev().map(literal));
            continue;
        }
        for (index, &(part, tree)) in parts.iter().enumerate().rev() {
            pending.push(match part {
                Part::Literal(id) => literal(&id),
                Part::Token(_, class) => Item::Word(samples[class].clone()),
                Part::Node(_, sort, _) => {
                    let rivals = match (index == 0, index + 1 == parts.len()) {
                        _ if sort != production.sort => [None; 2],
                        (true, true) => [left, right],
                        (true, false) => [left, own],
                        (false, true) => [own, right],
                        (false, false) => [None; 2],
                    };
                    Item::Node(tree?, rivals)
                }
            });
        }
    }
    Some(text)
}

/// Whether the operator `own` loses an operand to its neighbour. On one level it keeps the
/// operand if it has the associativity `keeps`.
fn loses(own: Option<Precedence>, rival: Option<Precedence>, keeps: Associativity) -> bool {
    own.zip(rival).is_some_and(|(own, rival)| match own.level.cmp(&rival.level) {
        Ordering::Less => false,
        Ordering::Equal => own.associativity != keeps,
        Ordering::Greater => true,
    })
}

fn term(trees: &Trees, samples: &Samples, root: TreeId) -> String {
    let syntax: &Syntax = trees.grammar.syntax;
    let word = |text: &str| Item::Word(text.into());
    let mut term = String::new();
    let mut pending = vec![Item::Node(root, [None; 2])];
    while let Some(item) = pending.pop() {
        let node = match item {
            Item::Node(node, _) => node,
            Item::Word(word) => {
                term += &word;
                continue;
            }
            Item::Line(_) => continue,
        };
        let (production, parts) = (trees.open(node).0, filled_parts(trees, node));
        term += &syntax.production_name(production);
        let mut items = Vec::new();
        for (id, child) in syntax.productions[production].children.iter() {
            items.push(word(if items.is_empty() { "(" } else { ", " }));
            let values = parts.iter().filter_map(|&(part, tree)| match part {
                Part::Token(it, class) if it == id => Some(word(&format!("{:?}", samples[class]))),
                Part::Node(it, ..) if it == id => Some(Item::Node(tree?, [None; 2])),
                _ => None,
            });
            let values: Vec<_> = values.flat_map(|value| [word(", "), value]).skip(1).collect();
            let (open, close) = match child.count {
                _ if matches!(child.kind, ChildKind::Flag(_)) => ("false", ""),
                Count::One => ("", ""),
                Count::Optional if values.is_empty() => ("None", ""),
                Count::Optional => ("Some(", ")"),
                Count::Many => ("[", "]"),
            };
            items.push(word(open));
            items.extend(values);
            items.push(word(close));
        }
        pending.extend((!items.is_empty()).then(|| word(")")));
        pending.extend(items.into_iter().rev());
    }
    term
}
