//! Programs of many files, with the grammars of this package.

mod evaluating;
mod joining;
mod printing;
mod reporting;

mod bundle {
    include!(concat!(env!("OUT_DIR"), "/planned/bundle.rs"));
}

agc_runtime::include_grammar!(script);

fn bundle(files: &[(&str, &str)]) -> bundle::Tree {
    bundle::parse_files(&crate::sources(files)).unwrap()
}

fn blocks(tree: &bundle::Tree) -> Vec<bundle::BlockId> {
    let bundle::ProgramView::Program { files } = tree.view(tree.root());
    files.to_vec()
}
