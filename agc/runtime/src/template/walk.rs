//! Prints a subtree, without recursion.

use super::marks::{self, Mark};
use super::output::Output;
use super::scope::{Placed, Read, Scope};
use super::tables::{Printer, Template};
use super::verbatim::{Tagger, mark_breaks};
use crate::Diagnostic;
use crate::print::{Endings, Part, Printable, Surroundings, lay_out_with};
use crate::tree::{AnyNode, Forest};
use rustc_hash::FxHashSet;
use tera::{Context, ErrorKind, Tera};

/// The stack that Tera may need for each part that stands in another, in a debug build.
const ROOM_PER_PART: usize = 96 << 10;

enum Task {
    Print(Placed),
    /// Renders a node, now that the last `count` outputs hold the texts that its template needs.
    Render {
        placed: Placed,
        template: &'static Template,
        count: usize,
    },
    /// Prints a node into an output of its own.
    Capture(Placed),
    /// Writes the rest of a node's text.
    Splice(Page),
}

/// The text of one node, with marks.
struct Page {
    node: AnyNode,
    text: String,
    holes: Vec<Placed>,
    /// How much of the text is written.
    position: usize,
}

struct Walk<'a, 't, L> {
    printer: &'a Printer,
    tera: &'a Tera,
    forest: Forest<'a, 't, L>,
    read: Read<'a>,
    tasks: Vec<Task>,
    /// Text goes to the last.
    outputs: Vec<Output>,
    /// The nodes that are being printed. Only an attribute can lead back to one.
    open: FxHashSet<AnyNode>,
    endings: Endings,
}

impl Printer {
    /// The text of the subtree at `node`.
    ///
    /// # Errors
    /// A template fails, or an attribute holds a fault.
    pub fn print<L: Printable>(
        &self,
        forest: Forest<'_, '_, L>,
        node: AnyNode,
        read: Read<'_>,
    ) -> Result<String, Diagnostic> {
        let tera = self.tera().map_err(|cause| {
            let message = format!("the templates of the printer `{}` do not load", self.name);
            Diagnostic::error(forest.span(node), message).with_note(None, cause)
        })?;
        let tasks = vec![Task::Capture((node, Surroundings::default()))];
        let (outputs, open, endings) = Default::default();
        let mut walk = Walk { printer: self, tera, forest, read, tasks, outputs, open, endings };
        walk.run()?;
        Ok(walk.outputs.swap_remove(0).finish().text)
    }
}

impl<L: Printable> Walk<'_, '_, L> {
    fn run(&mut self) -> Result<(), Diagnostic> {
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Capture(placed) => {
                    self.outputs.push(Output::default());
                    self.tasks.push(Task::Print(placed));
                }
                Task::Print((node, _)) if !self.open.insert(node) => {
                    return Err(self.inside_itself(node));
                }
                Task::Print(placed @ (node, around)) => {
                    let variant = self.forest.unpack(node, &mut Vec::new());
                    match self.printer.template((node.sort, variant)) {
                        Some(template) => self.render(placed, template, 0)?,
                        None => self.fall_back(node, around),
                    }
                }
                Task::Render { placed, template, count } => self.render(placed, template, count)?,
                Task::Splice(page) => self.splice(page),
            }
        }
        Ok(())
    }

    /// Writes a node by its own syntax.
    fn fall_back(&mut self, node: AnyNode, around: Surroundings) {
        let mut tagger = Tagger::new::<L>(false);
        let mut page = self.own_syntax((node, around), &mut tagger);
        if tagger.is_needed {
            tagger.is_on = true;
            page.text = mark_breaks(page.text, &self.own_syntax((node, around), &mut tagger).text);
        }
        if L::NOTATION.offside.is_some() {
            // A child may have ended its line itself.
            let [hole, end] = [Mark::Dedent, Mark::EndLine].map(Mark::text);
            page.text = page.text.replace(&format!("{hole}\n"), &format!("{hole}{end}"));
        }
        self.splice(page);
    }

    /// That is text of the input's language, so all of it is escaped.
    fn own_syntax(&mut self, (node, around): Placed, tagger: &mut Tagger) -> Page {
        let (mut text, mut holes) = (String::new(), Vec::new());
        for part in
            lay_out_with(self.forest, node, around, &mut self.endings, &mut |it| tagger.token(it))
        {
            match part {
                Part::Text(own) => {
                    let lines = own.split('\n').map(|line| self.printer.escape.apply(line));
                    text += &lines.collect::<Vec<_>>().join("\n");
                }
                Part::Hole(hole) => {
                    // Under the offside rule, a child may start by ending the line.
                    let before = text.strip_suffix(' ').filter(|_| L::NOTATION.offside.is_some());
                    if before.is_some_and(|it| it.ends_with(|it: char| !it.is_whitespace())) {
                        text.pop();
                        text += &Mark::Space.text();
                    }
                    text.extend(
                        [Mark::Indent, Mark::Hole(holes.len()), Mark::Dedent].map(Mark::text),
                    );
                    holes.push((hole.node, hole.around));
                }
            }
        }
        Page { node, text, holes, position: 0 }
    }

    fn render(
        &mut self,
        placed @ (node, _): Placed,
        template: &'static Template,
        count: usize,
    ) -> Result<(), Diagnostic> {
        let texts: Vec<_> =
            self.outputs.drain(self.outputs.len() - count..).map(Output::finish).collect();
        let scope = |is_on| Scope {
            forest: self.forest,
            read: self.read,
            escape: self.printer.escape,
            texts: texts.iter(),
            tagger: Tagger::new::<L>(is_on),
            missing: Vec::new(),
            holes: Vec::new(),
        };
        let mut plain = scope(false);
        let context = plain
            .context(placed, template.members)
            .map_err(|fault| self.faulty_value(node, template, fault))?;
        if !plain.missing.is_empty() {
            self.tasks.push(Task::Render { placed, template, count: plain.missing.len() });
            self.tasks.extend(plain.missing.into_iter().rev().map(Task::Capture));
            return Ok(());
        }
        let mut text =
            self.text(template, &context).map_err(|error| self.failed(node, template, &error))?;
        if plain.tagger.is_needed
            && let Ok(context) = scope(true).context(placed, template.members)
            && let Ok(tagged) = self.text(template, &context)
        {
            text = mark_breaks(text, &tagged);
        }
        self.splice(Page { node, text, holes: plain.holes, position: 0 });
        Ok(())
    }

    fn text(&self, template: &Template, context: &Context) -> Result<String, tera::Error> {
        // `render` would reserve room that stays taken until all the node's children are printed.
        let mut text = Vec::new();
        let mut render = || self.tera.render_to(template.name, context, &mut text);
        match self.printer.nesting * ROOM_PER_PART {
            0 => render()?,
            room => stacker::maybe_grow(room + ROOM_PER_PART, room + 2 * ROOM_PER_PART, render)?,
        }
        Ok(String::from_utf8(text).expect("Tera writes UTF-8"))
    }

    /// Writes up to the next hole.
    fn splice(&mut self, page: Page) {
        let output = self.outputs.last_mut().expect("printing starts with a capture");
        let mut rest = &page.text[page.position..];
        while let Some((before, mark, after)) = marks::split(rest) {
            output.write(before);
            rest = after;
            match mark {
                Mark::Indent => output.indent(),
                Mark::Dedent => output.dedent(),
                Mark::EndLine => output.end_line(),
                Mark::Space => output.space(),
                Mark::Break => output.break_token(),
                Mark::Hole(number) => {
                    let (child, position) = (page.holes[number], page.text.len() - rest.len());
                    self.tasks.push(Task::Splice(Page { position, ..page }));
                    return self.tasks.push(Task::Print(child));
                }
            }
        }
        output.write(rest);
        self.open.remove(&page.node);
    }

    fn inside_itself(&self, node: AnyNode) -> Diagnostic {
        let (printer, sort) = (self.printer.name, L::SHAPE.sorts[usize::from(node.sort)].name);
        let message = format!("the printer `{printer}` prints this `{sort}` inside itself");
        Diagnostic::error(self.forest.span(node), message)
            .with_note(None, "a template inserts an attribute that refers back to this node")
    }

    fn failed(&self, node: AnyNode, template: &Template, error: &tera::Error) -> Diagnostic {
        let (cause, name, line) = match error.kind() {
            ErrorKind::RenderingError(report) => {
                (report.message().to_owned(), report.filename(), report.span().start_line)
            }
            other => (other.to_string(), template.name, 1),
        };
        let message = format!("cannot print this `{}`: {cause}", template.name);
        Diagnostic::error(self.forest.span(node), message)
            .with_note(None, self.cite(template, name, line))
    }

    fn faulty_value(
        &self,
        node: AnyNode,
        template: &Template,
        mut fault: Diagnostic,
    ) -> Diagnostic {
        if fault.span == crate::Span::default() {
            fault.span = self.forest.span(node);
        }
        fault.with_note(None, self.cite(template, template.name, 1))
    }

    fn cite(&self, template: &Template, name: &str, line: usize) -> String {
        let (printer, (file, line)) =
            (self.printer.name, self.printer.origin(template, name, line));
        format!(
            "in the template for `{}` of the printer `{printer}`, at {file}:{line}",
            template.name
        )
    }
}
