//! Follows the scopes of a template from tag to tag.

use super::edits::Edits;
use super::expressions::Use;
use super::names::{Known, Resolver};
use crate::model::ids::ProductionId;
use crate::model::printers::Template;
use crate::model::scope::Scope;
use crate::source::FileId;
use crate::syntax::template::{self as ast, Assigned, Expression, Tag, TagKind};
use rustc_hash::FxHashMap;

pub fn resolve(
    scope: &mut Scope<'_>,
    production: ProductionId,
    template: &ast::Template,
    file: FileId,
) -> Template {
    let ast::Template { text, tags } = template;
    let mut resolver = Resolver {
        scope,
        production,
        file,
        text,
        edits: Edits::new(&text.value),
        members: Default::default(),
        variables: vec![FxHashMap::default()],
        captures: 0,
    };
    let mut assignments = FxHashMap::<&str, usize>::default();
    for tag in tags {
        if let TagKind::Set { target, .. } | TagKind::EndOfCapture(Some(target)) = &tag.kind {
            *assignments.entry(text.get(&target.name)).or_default() += 1;
        }
    }
    for tag in tags {
        resolver.tag(tag, &assignments);
    }
    let is_silent = |tag: &Tag| !matches!(tag.kind, TagKind::Output(_));
    let adjoin = |a: &Tag, b: &Tag| is_silent(a) && is_silent(b) && a.range.end == b.range.start;
    for run in tags.chunk_by(adjoin).filter(|run| is_silent(&run[0])) {
        resolver.edits.drop_line(&(run[0].range.start..run[run.len() - 1].range.end));
    }
    let place = text.place(&(0..text.value.len()));
    Template { production, place, text: resolver.edits.apply(), members: resolver.members }
}

impl Resolver<'_, '_> {
    fn tag(&mut self, tag: &Tag, assignments: &FxHashMap<&str, usize>) {
        match &tag.kind {
            TagKind::Output(value) => {
                self.visit(value, Use::Output);
                let (is_alone, is_captured) = (self.edits.drop_line(&tag.range), self.captures > 0);
                let margin = self.edits.margin(tag.range.start);
                let arguments = [
                    (is_alone, "alone=true"),
                    (is_captured, "captured=true"),
                    (
                        (is_alone || is_captured) && !margin.is_empty(),
                        &format!("margin='{margin}'"),
                    ),
                ];
                let given: Vec<_> = arguments.iter().filter(|it| it.0).map(|it| it.1).collect();
                self.pipe(value, format!("|_put({})", given.join(", ")).trim_end_matches("()"));
            }
            TagKind::Condition(condition) => self.visit(condition, Use::Condition),
            TagKind::For(binder) => {
                self.open_loop(binder);
                self.variables.last_mut().map(|variables| variables.insert("loop", Known::Plain));
            }
            TagKind::EndOfLoop => drop(self.variables.pop()),
            TagKind::Set { target, value } => {
                self.assign(target, Some(value), assignments[self.text.get(&target.name)] == 1);
            }
            TagKind::Capture(filters) => {
                filters.iter().for_each(|filter| self.filter_call(filter, Use::Text));
                self.captures += 1;
            }
            TagKind::EndOfCapture(target) => {
                self.captures -= 1;
                target.iter().for_each(|target| self.assign(target, None, false));
            }
            TagKind::Other => {}
        }
    }

    /// A variable stands for nodes only if nothing else can be in it. Otherwise it gets their text.
    fn assign(&mut self, target: &Assigned, value: Option<&Expression>, is_only: bool) {
        let old = self.lookup(&self.name(&target.name));
        let known = match value {
            Some(value) if is_only && old.is_none() => self.known(value),
            _ => {
                value.inspect(|value| self.visit(value, Use::Text));
                old.unwrap_or(Known::Plain)
            }
        };
        let level = if target.is_global { 0 } else { self.variables.len() - 1 };
        self.variables[level].insert(self.text.get(&target.name), known);
    }
}
