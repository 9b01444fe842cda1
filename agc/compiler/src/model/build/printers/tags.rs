//! Follows the scopes of a template from tag to tag.

use super::edits::Edits;
use super::expressions::Use;
use super::frame::{BODY, Frame, Known, Variable};
use super::library::{Library, components};
use super::names::Resolver;
use super::sections::filter;
use crate::model::ids::ProductionId;
use crate::model::printers::Template;
use crate::model::scope::Scope;
use crate::source::FileId;
use crate::syntax::template::{
    self as ast, Assigned, Expression, ExpressionKind, SectionKind, Step, Tag, TagKind, Trail,
};

pub fn resolve<'a>(
    scope: &mut Scope<'_>,
    library: &mut Library<'a>,
    production: ProductionId,
    template: &'a ast::Template,
    file: FileId,
) -> Template {
    let (members, variables, calls, piece, inherited) = Default::default();
    let mut resolver = Resolver {
        scope,
        library,
        production,
        components: components([(template, file)]),
        home: file,
        file,
        members,
        variables,
        calls,
        captures: 0,
        mistakes: 0,
        insertions: 0,
        bytes: 0,
        frame: Frame::new(template),
        text: &template.text,
        edits: Edits::new(template, 0..0, 0),
        piece,
        depth: 0,
        inherited,
    };
    let place = template.text.place(&(0..template.text.value.len()));
    let part = resolver.whole(template, Trail::default(), 0, place).part;
    // Only a part can tell which of its lines come from where.
    let stands_alone = matches!(part.origins[..], [(_, origin)] if place.contains(origin));
    let text = if stands_alone { part.text } else { resolver.library.include(&part) };
    Template { production, place, text, members: resolver.members }
}

impl<'a> Resolver<'a, '_, '_> {
    pub fn tag(&mut self, tag: &'a Tag) {
        let mut start = tag.range.start;
        match &tag.kind {
            TagKind::Output(value) => self.output(tag, value),
            TagKind::Condition { value, first } => {
                self.visit(value, Use::Condition);
                start = self.frame.template.tags[*first].range.start;
            }
            TagKind::For(binder) => {
                self.open_loop(binder);
                self.frame.loops += 1;
            }
            TagKind::EndOfLoop => {
                self.variables.pop();
                self.frame.loops -= 1;
            }
            TagKind::Set { target, value } => self.assign(target, Some(value)),
            TagKind::Capture(filters) => {
                filters.iter().for_each(|filter| self.filter_call(filter, Use::Text));
                self.captures += 1;
            }
            TagKind::EndOfCapture(target) => {
                self.captures -= 1;
                target.iter().for_each(|target| self.assign(target, None));
            }
            TagKind::Link(link) if link.step == Step::Include => self.include(tag, link),
            TagKind::Section(section) => match &section.kind {
                SectionKind::Block { name, .. } => self.block(section, name),
                SectionKind::Call(call) => self.call_with_body(section, call),
                SectionKind::Component(_) => self.erase(self.extent(section).0),
            },
            TagKind::Link(_) | TagKind::Comment | TagKind::Other => {}
        }
        self.set_inherited(start);
    }

    fn output(&mut self, tag: &Tag, value: &'a Expression) {
        let is_captured = self.captures > 0;
        let is_body = self.frame.component.is_some() && self.text.get(&value.range) == BODY;
        // A body that is only inserted may have holes.
        let inserts_body =
            is_body && !is_captured && self.lookup(&self.name(&value.range)) == Some(Known::Plain);
        if !inserts_body {
            self.visit(value, Use::Output);
        }
        let fit = self.fit(tag);
        let filter = if is_body
            || matches!(*value.kind, ExpressionKind::Super | ExpressionKind::Component(_))
        {
            self.fitting(&fit)
        } else {
            let margin = if tag.is_alone || is_captured { fit.margin } else { "" };
            filter("_put", margin, &[(tag.is_alone, "alone"), (is_captured, "captured")])
        };
        self.pipe(value, &format!("|{filter}"));
    }

    /// A variable stands for nodes only if nothing else can be in it. Otherwise it gets their text.
    fn assign(&mut self, target: &Assigned, value: Option<&'a Expression>) {
        let (name, key) = (self.name(&target.name), self.text.name(&target.name));
        // A block that is printed twice sets its variables twice.
        let is_again =
            self.variables.iter().any(|it| it.get(key).is_some_and(|it| it.place == name.place));
        let (old, is_only) =
            (self.lookup(&name), self.frame.family.assignments.get(key) == Some(&1));
        let known = match value {
            Some(value) if is_only && (old.is_none() || is_again) => self.known(value),
            _ => {
                value.inspect(|value| self.visit(value, Use::Text));
                old.unwrap_or(Known::Plain)
            }
        };
        self.respell(&target.name);
        self.piece.is_tied = true;
        let level = if target.is_global { self.frame.globals } else { self.variables.len() - 1 };
        self.variables[level].insert(key, Variable { known, place: name.place });
    }
}
