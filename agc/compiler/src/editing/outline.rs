//! The declarations of one file.

use super::answers::{Kind, Symbol, one_line};
use super::workspace::Workspace;
use crate::source::Place;
use crate::syntax::draft;
use crate::syntax::{Block, Name, Target};
use std::path::Path;

impl Workspace<'_> {
    /// In the order of the text, with the equations of each block.
    pub fn outline(&mut self, path: &Path) -> Vec<Symbol> {
        let text = draft::mend(&self.text(path)).text;
        let (all, _) = draft::declarations(&text);
        let extent = |head: Place| {
            let next =
                all.extents.get(all.extents.partition_point(|it| it.place.end <= head.start));
            next.map_or(head, |it| it.place)
        };
        let line = |head, kind| symbol(&text, head, extent(head), kind);
        let named = |names: &mut dyn Iterator<Item = &Name>, kind| {
            names.map(|it| line(it.place, kind)).collect::<Vec<_>>()
        };
        let mut found = [
            named(&mut all.sorts.iter(), Kind::Sort),
            named(&mut all.tokens.iter().map(|it| &it.name), Kind::Token),
            named(&mut all.offsides.iter().flat_map(|it| &it.names), Kind::Token),
            named(&mut all.parts.iter().map(|it| &it.name), Kind::Regex),
            named(&mut all.attributes.iter().map(|it| &it.name), Kind::Attribute),
            named(&mut all.rewrites.iter().map(|it| &it.name), Kind::Rewrite),
            named(&mut all.printers.iter().map(|it| &it.name), Kind::Printer),
            named(&mut all.functions.iter().map(|it| &it.name), Kind::Function),
        ]
        .concat();
        for head in all.productions.iter().map(|it| &it.head) {
            found.push(line(
                head.place,
                if head.name.is_some() { Kind::Production } else { Kind::Sort },
            ));
        }
        for block in &all.blocks {
            let heads = block.heads[0].place.to(block.heads[block.heads.len() - 1].place);
            found.extend((!block.is_attached).then(|| line(heads, Kind::Block)));
            found.extend(equations(&text, block));
        }
        found.sort_by_key(|it| it.head.start);
        found
    }
}

fn symbol(text: &str, head: Place, extent: Place, kind: Kind) -> Symbol {
    let name = one_line(&text[head.range()]);
    Symbol { name, kind, head: head.range(), extent: extent.range() }
}

fn equations(text: &str, block: &Block) -> Vec<Symbol> {
    let each = block.definitions.iter().map(|it| match &it.target {
        Target::Attribute { owner, attribute, .. } => {
            symbol(text, owner.place.to(attribute.place), it.place, Kind::Attribute)
        }
        Target::Local { name, .. }
        | Target::Computed { name, .. }
        | Target::Forward { word: name, .. } => symbol(text, name.place, it.place, Kind::Local),
    });
    each.collect()
}
