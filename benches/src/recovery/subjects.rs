//! The languages and the valid programs that recovery is measured on.

use agc_runtime::internal::Lexicon;
use agc_runtime::{Diagnostic, Span};
use std::path::{Path, PathBuf};

/// What recovery and checking make of a text.
pub struct Outcome {
    pub errors: Vec<Diagnostic>,
    pub conditions: Vec<Diagnostic>,
    pub nodes: usize,
}

pub struct Subject {
    pub name: &'static str,
    pub lexicon: Lexicon,
    pub read: fn(&str) -> Outcome,
    folders: &'static [&'static str],
    extension: &'static str,
}

macro_rules! language {
    ($name:ident, $extension:literal, $folders:expr) => {
        pub mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));

            pub const SUBJECT: super::Subject = super::Subject {
                name: stringify!($name),
                lexicon: super::Lexicon::of::<parser::Syntax>(),
                read: |text| {
                    let agc_runtime::Recovered { tree, errors } = recover(text);
                    let conditions = tree.attrs().diagnostics(tree.root()).clone();
                    let nodes = tree.node(tree.root()).descendants().count();
                    super::Outcome { errors, conditions, nodes }
                },
                folders: &$folders,
                extension: $extension,
            };
        }
    };
}

language!(pico, "pico", ["../grammars/pico", "../../shared/corpus/pico"]);
language!(fsml, "fsml", ["../grammars/fsml", "../../shared/corpus/fsml"]);
language!(oberon0, "ob", ["../grammars/oberon0", "../../shared/corpus/oberon0/positive"]);
language!(lua, "lua", ["/usr/share/lua/5.1"]);

pub const ALL: [Subject; 4] = [pico::SUBJECT, fsml::SUBJECT, oberon0::SUBJECT, lua::SUBJECT];

impl Subject {
    /// Those of its folders that have no error.
    pub fn programs(&self) -> Vec<String> {
        let mut paths = Vec::new();
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        self.folders.iter().for_each(|it| list(&root.join(it), &mut paths));
        paths.retain(|it| it.extension().is_some_and(|it| it == self.extension));
        paths.sort();
        let texts = paths.iter().filter_map(|it| std::fs::read_to_string(it).ok());
        let is_valid = |text: &String| {
            let Outcome { errors, conditions, .. } = (self.read)(text);
            errors.is_empty() && !conditions.iter().any(Diagnostic::is_error)
        };
        texts.filter(is_valid).collect()
    }

    pub fn tokens(&self, text: &str) -> Vec<Span> {
        self.lexicon.terminals(text).into_iter().map(|it| it.1).collect()
    }
}

fn list(folder: &Path, paths: &mut Vec<PathBuf>) {
    for path in std::fs::read_dir(folder).into_iter().flatten().flatten().map(|it| it.path()) {
        if path.is_dir() { list(&path, paths) } else { paths.push(path) }
    }
}
