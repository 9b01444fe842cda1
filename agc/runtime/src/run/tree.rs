//! Prints a tree of any grammar and any depth, as a term or as JSON.

use super::program::Program;
use crate::render::json::Quoted;
use crate::tree::{AnyNode, ChildKind, ChildShape, Count, Field, Forest, Language, Nursery, Store};
use std::io::{self, Write};

/// What is left to print.
enum Task {
    Text(&'static str),
    Child(&'static ChildShape, Field),
    Element(ChildKind, Field),
}

struct Printer<'a, L> {
    forest: Forest<'a, 'a, L>,
    /// The texts that positions refer to. A term has none.
    json: Option<&'a Program>,
    out: &'a mut dyn Write,
    /// The next task is the last.
    tasks: Vec<Task>,
    fields: Vec<Field>,
}

/// Writes JSON if it is given the tree's texts, and else a term.
pub(super) fn write<L: Language>(
    store: &Store<L>,
    json: Option<&Program>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let forest = Forest { store, nursery: &Nursery::default() };
    let mut printer = Printer { forest, json, out, tasks: vec![], fields: vec![] };
    printer.node(store.root_node())?;
    while let Some(task) = printer.tasks.pop() {
        match task {
            Task::Text(text) => printer.out.write_all(text.as_bytes())?,
            Task::Child(shape, field) => printer.child(shape, field)?,
            Task::Element(kind, field) => printer.element(kind, field)?,
        }
    }
    Ok(())
}

impl<L: Language> Printer<'_, L> {
    fn node(&mut self, node: AnyNode) -> io::Result<()> {
        let production = self.forest.open(node, &mut self.fields);
        if let Some(program) = self.json {
            let (source, span) = program.locate(self.forest.span(node));
            let (start, end) = (source.position(span.start), source.position(span.end));
            let sort = L::SHAPE.sorts[usize::from(node.sort)].name;
            write!(self.out, r#"{{"sort":"{sort}","production":"{}","#, production.name)?;
            if program.files.get().is_some() {
                write!(self.out, r#""file":{},"#, Quoted(source.name()))?;
            }
            write!(self.out, r#""line":{},"column":{},"#, start.line, start.column)?;
            write!(self.out, r#""end_line":{},"end_column":{},"#, end.line, end.column)?;
            write!(self.out, r#""children":{{"#)?;
            self.tasks.push(Task::Text("}}"));
        } else if production.children.is_empty() {
            write!(self.out, "{}", production.name)?;
        } else {
            write!(self.out, "{}(", production.name)?;
            self.tasks.push(Task::Text(")"));
        }
        let comma = self.comma();
        for (index, (shape, &field)) in
            production.children.iter().zip(&self.fields).enumerate().rev()
        {
            self.tasks.push(Task::Child(shape, field));
            self.tasks.extend((index > 0).then_some(Task::Text(comma)));
        }
        Ok(())
    }

    fn child(&mut self, shape: &ChildShape, field: Field) -> io::Result<()> {
        let is_json = self.json.is_some();
        if is_json {
            write!(self.out, r#""{}":"#, shape.name)?;
        }
        let (open, close) = match shape.count {
            _ if shape.kind == ChildKind::Flag => return self.element(shape.kind, field),
            Count::Many => ("[", "]"),
            Count::Optional if !field.is_present() => (if is_json { "null" } else { "None" }, ""),
            Count::Optional if !is_json => ("Some(", ")"),
            Count::One | Count::Optional => ("", ""),
        };
        self.fields.clear();
        self.forest.elements(shape, field, &mut self.fields);
        self.tasks.push(Task::Text(close));
        let comma = self.comma();
        for (index, &element) in self.fields.iter().enumerate().rev() {
            self.tasks.push(Task::Element(shape.kind, element));
            self.tasks.extend((index > 0).then_some(Task::Text(comma)));
        }
        self.out.write_all(open.as_bytes())
    }

    fn element(&mut self, kind: ChildKind, field: Field) -> io::Result<()> {
        match kind {
            ChildKind::Node(sort) => self.node(AnyNode { sort, index: field.start }),
            ChildKind::Flag => write!(self.out, "{}", field.is_present()),
            ChildKind::Text | ChildKind::Value(_) => {
                let text = self.forest.store.text.get(self.forest.token(kind, field));
                write!(self.out, "{}", Quoted(text))
            }
        }
    }

    fn comma(&self) -> &'static str {
        if self.json.is_some() { "," } else { ", " }
    }
}
