//! `include`, `extends`, `block` and `super()`.
//!
//! An included template becomes a part, which has variables of its own. A block shares those of the
//! text around it, so the definition that counts is copied into its place.

use super::frame::{Ancestor, Block, Family, Frame, Piece};
use super::names::Resolver;
use super::sections::Fit;
use super::spelling;
use crate::model::messages;
use crate::model::printers::TemplatePart;
use crate::source::Place;
use crate::syntax::Name;
use crate::syntax::template::{
    Link, MAX_NESTING, Range, Section, SectionKind, Step, Tag, TagKind, Template, Trail,
};
use rustc_hash::FxHashMap;
use std::rc::Rc;

impl<'a> Resolver<'a, '_, '_> {
    /// Resolves a whole template: the last of those that it extends, with the blocks of all.
    pub fn whole(
        &mut self,
        template: &'a Template,
        trail: Trail,
        nesting: usize,
        from: Place,
    ) -> Piece {
        let mut line = vec![Rc::new(Ancestor { template, trail })];
        while let Some(last) = line.last()
            && let Some(link) = last.template.links().find(|link| link.step == Step::Extend)
        {
            let Some(template) = link.target.as_deref() else { return Piece::default() };
            if line.len() > MAX_NESTING {
                self.give_up(messages::insertions_too_deep(from, MAX_NESTING));
                return Piece::default();
            }
            let trail = last.trail.then(Step::Extend, link.place);
            line.push(Rc::new(Ancestor { template, trail }));
        }
        let (family, root) = (self.family(&line).into(), &line[line.len() - 1]);
        let frame = Frame {
            trail: root.trail.clone(),
            family,
            nesting,
            globals: self.variables.len(),
            component: self.frame.component,
            ..Frame::new(root.template)
        };
        self.variables.push(FxHashMap::default());
        let piece = self.section(frame, None, from);
        self.variables.pop();
        piece
    }

    /// `line` is a template and those that it extends.
    fn family(&mut self, line: &[Rc<Ancestor<'a>>]) -> Family<'a> {
        let mut family = Family::default();
        for (level, owner) in line.iter().rev().enumerate() {
            let Template { text, tags, .. } = owner.template;
            for section in owner.template.sections() {
                let SectionKind::Block { name, .. } = &section.kind else { continue };
                let must_replace = level > 0 && tags[section.open].depth == 0;
                if must_replace && !family.blocks.contains_key(text.name(name)) {
                    let name = Name { text: text.name(name).to_owned(), place: text.place(name) };
                    let mistake = messages::unknown_block(&name, family.blocks.keys().copied());
                    self.report_through(&owner.trail, mistake);
                }
                let block = Block { owner: owner.clone(), section };
                family.blocks.entry(text.name(name)).or_default().insert(0, block);
            }
        }
        let root = line[line.len() - 1].template;
        count_assignments(root, 0..root.tags.len(), &mut family.assignments);
        for Block { owner, section } in family.blocks.values().flat_map(|it| printed(it)) {
            count_assignments(
                owner.template,
                section.open + 1..section.close,
                &mut family.assignments,
            );
        }
        family
    }

    pub fn include(&mut self, tag: &Tag, link: &'a Link) {
        let Some(template) = link.target.as_deref() else { return };
        let trail = self.frame.trail.then(Step::Include, link.place);
        let piece = self.whole(template, trail, self.frame.nesting + 1, link.place);
        let part = TemplatePart { text: self.library.include(&piece.part), origins: Vec::new() };
        self.wrap(&tag.range, &self.fit(tag), "", |this| this.edits.embed(tag.range.clone(), part));
    }

    /// Puts the definition that counts in the place of a block. Its lines are at least as deep as
    /// those that they replace.
    pub fn block(&mut self, section: &Section, name: &Range) {
        let (from, name) = (self.text.place(name), self.text.name(name));
        let piece = self.definition(name, 0, from);
        let (tags, fit, tail) = self.extent(section);
        let mut margin = fit.margin.to_owned();
        if fit.starts_line {
            let Block { owner, section: chosen } = &self.frame.family.blocks[name][0];
            let own = owner.template.text.get(&chosen.shape.margin);
            let deeper = own.get(section.shape.margin.len()..).unwrap_or_default();
            margin = [self.edits.dedented(&section.shape.margin), deeper].concat();
        }
        let part = self.inline(piece, from);
        let fit = Fit { margin: &margin, ..fit };
        self.wrap(&tags, &fit, tail, |this| this.edits.embed(tags.clone(), part));
    }

    /// Makes `super()` at `range` a variable, which [`Resolver::set_inherited`] sets before the tag.
    pub fn replaced_block(&mut self, range: &Range) {
        let Some(&(name, index)) = self.frame.blocks.last() else { return };
        let from = self.text.place(range);
        if index + 1 == self.frame.family.blocks[name].len() {
            return self.report(messages::nothing_above(from, name));
        }
        let piece = self.definition(name, index + 1, from);
        let (variable, part) =
            (spelling::inherited(self.frame.nesting, range.start), self.inline(piece, from));
        self.edits.replace(range.clone(), &variable);
        self.inherited.push((variable, part));
    }

    pub fn set_inherited(&mut self, offset: usize) {
        for (variable, part) in std::mem::take(&mut self.inherited) {
            self.keep_trim_before(offset);
            self.edits.insert(offset, format!("{{% set {variable} %}}"));
            self.edits.embed(offset..offset, part);
            self.edits.insert(offset, "{% endset %}");
        }
    }

    fn definition(&mut self, name: &'a str, index: usize, from: Place) -> Piece {
        if self.frame.blocks.contains(&(name, index)) {
            self.report(messages::block_inside_itself(from, name));
            return Piece::default();
        }
        let Block { owner, section } = self.frame.family.blocks[name][index].clone();
        let frame = Frame {
            template: owner.template,
            trail: owner.trail.clone(),
            family: self.frame.family.clone(),
            blocks: [&self.frame.blocks[..], &[(name, index)]].concat(),
            nesting: self.frame.nesting + 1,
            loops: 0,
            ..self.frame
        };
        self.section(frame, Some(section), from)
    }
}

/// The first of the definitions of a block, and those that `super()` leads to.
fn printed<'b, 'a>(all: &'b [Block<'a>]) -> &'b [Block<'a>] {
    let is_last =
        |it: &Block<'_>| matches!(it.section.kind, SectionKind::Block { calls_super: false, .. });
    all.iter().position(is_last).map_or(all, |last| &all[..=last])
}

/// Counts those among the tags with these indices, outside blocks and components.
pub fn count_assignments<'a>(
    template: &'a Template,
    tags: Range,
    counts: &mut FxHashMap<&'a str, usize>,
) {
    for tag in template.outermost(tags) {
        match &tag.kind {
            TagKind::Set { target, .. } | TagKind::EndOfCapture(Some(target)) => {
                *counts.entry(template.text.name(&target.name)).or_default() += 1;
            }
            TagKind::Section(section) if matches!(section.kind, SectionKind::Call(_)) => {
                count_assignments(template, section.open + 1..section.close, counts);
            }
            _ => {}
        }
    }
}
