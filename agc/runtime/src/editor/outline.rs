//! The definitions of a file, and of a whole program.

use super::place::Place;
use super::program::Program;
use crate::Span;
use crate::facts::SymbolKind;
use std::cmp::Reverse;

/// What a `define!` declares.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    /// That of the name.
    pub place: Place,
    /// Its node.
    pub extent: Span,
    /// The index of the nearest symbol whose node holds this one's.
    pub parent: Option<usize>,
}

impl Program {
    /// The symbols of a file, each before those inside it.
    pub fn outline(&self, file: usize) -> Vec<Symbol> {
        let Some(extent) = self.extent(file) else { return Vec::new() };
        let all = &self.index().definitions;
        let own = all[all.partition_point(|it| it.name.start < extent.start)..].iter();
        let symbols = own.take_while(|it| extent.holds(it.name)).map(|&it| {
            let (place, extent) = (self.place(it.name), self.extent_of(it));
            Symbol { name: self.text(place).to_owned(), kind: it.kind, place, extent, parent: None }
        });
        let (mut symbols, mut open) = (symbols.collect::<Vec<_>>(), Vec::<(usize, Span)>::new());
        symbols.sort_by_key(|it| (it.extent.start, Reverse(it.extent.end)));
        for (index, symbol) in symbols.iter_mut().enumerate() {
            while open.pop_if(|it| it.1 == symbol.extent || !it.1.holds(symbol.extent)).is_some() {}
            symbol.parent = open.last().map(|it| it.0);
            open.push((index, symbol.extent));
        }
        symbols
    }

    /// The symbols of all files whose names have the letters of `query` in its order, each with the
    /// name of its parent. The best matches come first.
    pub fn symbols(&self, query: &str) -> Vec<(Symbol, Option<String>)> {
        let (query, mut found) = (query.to_lowercase(), Vec::new());
        for file in self.order() {
            let outline = self.outline(file);
            found.extend(outline.iter().filter_map(|symbol| {
                let distance = distance(&query, &symbol.name.to_lowercase())?;
                let parent = symbol.parent.map(|it| outline[it].name.clone());
                Some((distance, (Symbol { parent: None, ..symbol.clone() }, parent)))
            }));
        }
        found.sort_by_key(|it| it.0);
        found.into_iter().map(|it| it.1).collect()
    }
}

fn distance(query: &str, name: &str) -> Option<usize> {
    let mut letters = name.chars();
    let is_scattered = query.chars().all(|wanted| letters.any(|it| it == wanted));
    [name == query, name.starts_with(query), name.contains(query), is_scattered]
        .iter()
        .position(|&it| it)
}
