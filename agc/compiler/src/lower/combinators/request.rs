//! Whether a grammar asks for the combinators, which it does by importing them.

use crate::lower::rust::Name;
use crate::model::Prelude;
use crate::source::Sources;
use syn::UseTree;
use syn::visit::Visit;

const PATH: [&str; 2] = ["agc_runtime", "combinators"];

/// How to spell the runtime's module of combinators, if the grammar imports it or anything from it.
/// That is by the grammar's own import where it can be, which would otherwise count as unused.
pub fn module(prelude: &Prelude, sources: &Sources) -> Option<Name> {
    let texts = prelude.sections.iter().map(|&it| sources.text(it));
    let files = texts.filter(|it| it.contains(PATH[1])).filter_map(|it| syn::parse_file(it).ok());
    let mut imports = Imports::default();
    files.for_each(|file| imports.visit_file(&file));
    match imports {
        Imports { is_in_scope: true, .. } => Some(PATH[1].into()),
        Imports { is_named, .. } => is_named.then(|| format!("::{}", PATH.join("::")).into()),
    }
}

#[derive(Default)]
struct Imports {
    /// Whether an import goes to the module or through it.
    is_named: bool,
    /// Whether one brings it into the generated module, under its own name.
    is_in_scope: bool,
    /// How many items stand around the place of the visit.
    depth: usize,
}

impl Imports {
    /// `path` is what `tree` has yet to name.
    fn follow(&mut self, tree: &UseTree, path: &[&str], is_outermost: bool) {
        match (tree, path) {
            (UseTree::Group(it), _) => {
                it.items.iter().for_each(|tree| self.follow(tree, path, is_outermost));
            }
            (UseTree::Path(it), [next, rest @ ..]) if it.ident == next => {
                self.follow(&it.tree, rest, is_outermost);
            }
            (UseTree::Name(it), [] | [_]) if it.ident == path.first().unwrap_or(&"self") => {
                self.is_named = true;
                self.is_in_scope |= is_outermost;
            }
            (UseTree::Rename(it), [last]) => self.is_named |= it.ident == last,
            _ => self.is_named |= path.is_empty(),
        }
    }
}

impl Visit<'_> for Imports {
    fn visit_item(&mut self, item: &syn::Item) {
        if let syn::Item::Use(it) = item {
            let is_certain = it.attrs.iter().all(|it| !it.path().is_ident("cfg"));
            return self.follow(&it.tree, &PATH, self.depth == 0 && is_certain);
        }
        self.depth += 1;
        syn::visit::visit_item(self, item);
        self.depth -= 1;
    }
}
