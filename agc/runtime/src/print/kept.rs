//! Which nodes had brackets in the input, for `keep brackets`.

use super::notation::{Printable, Product, Step};
use super::walk::{Kept, Visitor, walk};
use crate::Span;
use crate::parse::Bracketed;
use crate::tree::{AnyNode, Forest};
use rustc_hash::FxHashMap;

/// Gives each pair of brackets to the outermost node of its sort and place. So a node keeps those of
/// the one that it has replaced.
struct Claims<'a, 't, L> {
    forest: Forest<'a, 't, L>,
    found: FxHashMap<(u16, Span), Vec<u16>>,
    kept: Kept,
}

impl<L: Printable> Visitor for Claims<'_, '_, L> {
    fn enter(&mut self, node: AnyNode, _: u16) {
        if let Some(all) = self.found.remove(&(node.sort, self.forest.span(node))) {
            self.kept.insert(node, all);
        }
    }
}

/// Those around `root` itself count only if it is a whole input.
pub(super) fn brackets<L: Printable>(forest: Forest<'_, '_, L>, root: AnyNode) -> Kept {
    let (Some(find), Some(reader)) = (L::NOTATION.style.brackets, &L::NOTATION.reader) else {
        return Kept::default();
    };
    let product = |rule: usize| match reader.products[rule] {
        Product::Node(sort, _) => Some(Some(sort)),
        Product::Bracket => Some(None),
        Product::Part => None,
    };
    let (store, mut found) = (forest.store, FxHashMap::<_, Vec<_>>::default());
    let own = forest.span(root);
    let files = store.files();
    for (_, file) in files.iter().filter(|it| it.1.start <= own.end && own.start <= it.1.end) {
        for it in find(&store.text.input()[file.range()], store.root_sort, &product) {
            let span = Span::new(it.span.start + file.start, it.span.end + file.start);
            found.entry((it.sort, span)).or_default().extend(number::<L>(&it));
        }
    }
    if root != store.root_node() {
        found.remove(&(root.sort, own));
    }
    let mut claims = Claims { forest, found, kept: Kept::default() };
    if !claims.found.is_empty() {
        walk(forest, root, None, &Kept::default(), &mut claims);
    }
    claims.kept
}

fn number<L: Printable>(found: &Bracketed) -> Option<u16> {
    let sort = &L::NOTATION.sorts[usize::from(found.sort)];
    let position = (0..).map_while(|number| sort.declared(number)).position(|sides| {
        let words = sides.into_iter().flatten();
        let words =
            words.filter_map(|it| if let Step::Word(word) = it { Some(word) } else { None });
        words.eq(&found.literals)
    });
    position.map(|it| it as u16)
}
