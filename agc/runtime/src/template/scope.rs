//! The variables of a template, at one node.

use super::escape::Escape;
use super::filters::{BRACKETED, TEXT};
use super::marks::Mark;
use super::tables::{Member, Origin};
use super::verbatim::{Captured, Tagger};
use crate::Diagnostic;
use crate::print::{Printable, Step, Surroundings, holes};
use crate::tree::{AnyNode, ChildKind, Count, Forest, Sort, Token};
use rustc_hash::FxHashMap;
use tera::value::Key;
use tera::{Context, Map, Value};

/// Gives an attribute or a converted token, by its number in [`Origin::Read`], at a node's index.
pub type Read<'a> = &'a dyn Fn(usize, u32) -> Result<Datum, Diagnostic>;

/// What a [`Member`] holds.
pub enum Datum {
    /// Anything but nodes.
    Value(Value),
    /// One node, or none.
    Node(Option<AnyNode>),
    /// A list of nodes.
    Nodes(Vec<AnyNode>),
}

impl Datum {
    /// One node, or none.
    pub fn node<S: Sort>(node: Option<S>) -> Self {
        Self::Node(node.map(S::erase))
    }

    /// A list of nodes.
    pub fn nodes<'a, S: Sort + 'a>(nodes: impl IntoIterator<Item = &'a S>) -> Self {
        Self::Nodes(nodes.into_iter().map(|node| node.erase()).collect())
    }
}

/// A node, and what stands beside it.
pub type Placed = (AnyNode, Surroundings);

pub struct Scope<'a, 't, L> {
    pub forest: Forest<'a, 't, L>,
    pub read: Read<'a>,
    pub escape: Escape,
    /// The texts that an earlier scope of this node found missing, in that order.
    pub texts: std::slice::Iter<'a, Captured>,
    pub tagger: Tagger,
    /// The nodes whose text is needed, and not among `texts`.
    pub missing: Vec<Placed>,
    pub holes: Vec<Placed>,
}

impl<L: Printable> Scope<'_, '_, L> {
    pub fn context(&mut self, node: Placed, members: &[Member]) -> Result<Context, Diagnostic> {
        let mut context = Context::new();
        for member in members {
            context.insert_value(member.key, self.value(node, member)?);
        }
        Ok(context)
    }

    fn value(&mut self, (owner, around): Placed, member: &Member) -> Result<Value, Diagnostic> {
        let datum = match member.origin {
            Origin::Child(child) => self.child(owner, child),
            Origin::Span => Datum::Value(self.span(owner)),
            Origin::Read(number) => (self.read)(number, owner.index)?,
            Origin::Converted(number) => match (self.read)(number, owner.index)? {
                Datum::Value(value) => Datum::Value(self.tagger.value(value)),
                nodes => nodes,
            },
        };
        let places = member.needs_brackets.then(|| holes(self.forest, owner, around));
        let places: FxHashMap<_, _> = places
            .into_iter()
            .flatten()
            .map(|it| (it.node, (it.around, it.is_bracketed)))
            .collect();
        let mut convert = |node| {
            let (around, is_bracketed) = places.get(&node).copied().unwrap_or_default();
            self.node((node, around), is_bracketed, member)
        };
        match datum {
            Datum::Value(value) => Ok(value),
            Datum::Node(node) => node.map_or(Ok(Value::none()), convert),
            Datum::Nodes(nodes) => {
                nodes.into_iter().map(&mut convert).collect::<Result<Vec<_>, _>>().map(Value::from)
            }
        }
    }

    fn node(
        &mut self,
        node: Placed,
        is_bracketed: bool,
        member: &Member,
    ) -> Result<Value, Diagnostic> {
        let text = if !member.needs_text {
            self.holes.push(node);
            Mark::Hole(self.holes.len() - 1).text().into()
        } else if let Some(captured) = self.texts.next() {
            self.tagger.captured(captured)
        } else {
            self.missing.push(node);
            "".into()
        };
        if member.members.is_empty() && !is_bracketed {
            return Ok(Value::safe_string(&text));
        }
        let mut map = Map::from_iter([(Key::Str(TEXT), Value::safe_string(&text))]);
        if is_bracketed {
            map.insert(Key::Str(BRACKETED), Value::safe_string(&self.bracketed(node.0, &text)));
        }
        for member in member.members {
            map.insert(Key::Str(member.key), self.value(node, member)?);
        }
        Ok(map.into())
    }

    /// `text` in the brackets of the node's sort. Those that are words keep their distance.
    fn bracketed(&self, node: AnyNode, text: &str) -> String {
        let [open, close] = L::NOTATION.sorts[usize::from(node.sort)].brackets.map(|steps| {
            let words = steps.iter().filter_map(|step| match step {
                Step::Word(literal) => Some(L::NOTATION.literals[usize::from(*literal)]),
                _ => None,
            });
            words.collect::<Vec<_>>().join(" ")
        });
        let gap = if [&open, &close].iter().any(|it| it.contains(char::is_alphanumeric)) {
            " "
        } else {
            ""
        };
        [&self.escape.apply(&open), gap, text, gap, &self.escape.apply(&close)].concat()
    }

    fn span(&self, node: AnyNode) -> Value {
        let place = self.forest.store.files().locate(self.forest.span(node));
        let (start, end) = (place.start(), place.end());
        let fields = [
            ("line", start.line),
            ("column", start.column),
            ("end_line", end.line),
            ("end_column", end.column),
        ];
        Map::from_iter(fields.map(|(key, number)| (Key::Str(key), Value::from(number as u64))))
            .into()
    }

    fn child(&mut self, node: AnyNode, child: usize) -> Datum {
        let (mut fields, mut elements) = (Vec::new(), Vec::new());
        let shape = &self.forest.open(node, &mut fields).children[child];
        self.forest.elements(shape, fields[child], &mut elements);
        let texts = elements.iter().map(|&it| self.forest.store.text.get(Token(it)));
        let mut texts = texts.map(|it| Value::from(&*self.tagger.token(it)));
        let nodes = |sort| elements.iter().map(move |it| AnyNode { sort, index: it.start });
        match (shape.kind, shape.count) {
            (ChildKind::Node(sort), Count::Many) => Datum::Nodes(nodes(sort).collect()),
            (ChildKind::Node(sort), _) => Datum::Node(nodes(sort).next()),
            (ChildKind::Flag, _) => Datum::Value((!elements.is_empty()).into()),
            (_, Count::Many) => Datum::Value(texts.collect::<Vec<_>>().into()),
            _ => Datum::Value(texts.next().unwrap_or_else(Value::none)),
        }
    }
}
