//! The code blocks of the manual.
//!
//! A block opens with its language, and may go on with a file name and with `refused`:
//!
//! | Language | Is |
//! | --- | --- |
//! | `ag` | A whole grammar, which agc and rustc accept without a warning unless it is `refused`. |
//! | `rust` | Statements that run, with a module for each grammar of the page that has a name. |
//! | `console` | Commands after `$`, each with its output. The tests of the command run them. |
//!
//! A block with a file name is a file beside the page's others. What stands in a comment
//! `<!-- given: … -->` on the line before a block is put in front of it.

#![allow(dead_code, reason = "each includer reads some of the fields")]

use std::fs;
use std::path::{Path, PathBuf};

pub struct Page {
    pub path: PathBuf,
    /// A Rust name.
    pub name: String,
    pub text: String,
    pub blocks: Vec<Block>,
}

pub struct Block {
    pub language: String,
    pub file: Option<String>,
    pub is_refused: bool,
    pub line: usize,
    pub text: String,
}

pub fn pages(root: &Path) -> Vec<Page> {
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = docs.filter(|it| it.extension().is_some_and(|it| it == "md")).collect();
    paths.push(root.join("README.md"));
    paths.sort();
    let page = |path: PathBuf| {
        let name = path.file_stem().unwrap().to_str().unwrap().to_lowercase().replace('-', "_");
        let text = fs::read_to_string(&path).unwrap();
        Page { blocks: blocks(&text), path, name, text }
    };
    paths.into_iter().map(page).collect()
}

fn blocks(page: &str) -> Vec<Block> {
    let (mut blocks, mut lines, mut previous) = (Vec::new(), page.lines().zip(1..), "");
    while let Some((text, line)) = lines.next() {
        let given = previous.strip_prefix("<!-- given:").and_then(|it| it.strip_suffix("-->"));
        previous = text;
        let Some(opening) = text.strip_prefix("```") else { continue };
        let body = lines.by_ref().map(|it| it.0).take_while(|&it| it != "```");
        let mut words = opening.split(' ');
        blocks.push(Block {
            language: words.next().unwrap_or_default().to_owned(),
            file: words.next().map(str::to_owned),
            is_refused: words.next() == Some("refused"),
            line,
            text: given.into_iter().chain(body).flat_map(|it| [it, "\n"]).collect(),
        });
    }
    blocks
}

impl Page {
    pub fn blocks_in<'a>(&'a self, language: &'a str) -> impl Iterator<Item = &'a Block> {
        self.blocks.iter().filter(move |block| block.language == language)
    }

    /// Saves the blocks that have a file name.
    pub fn write_files(&self, folder: &Path) {
        fs::create_dir_all(folder).unwrap();
        for block in &self.blocks {
            let Some(path) = block.file.as_ref().map(|name| folder.join(name)) else { continue };
            // A newer file would make cargo run a build script again.
            if !fs::read_to_string(&path).is_ok_and(|old| old == block.text) {
                fs::write(path, &block.text).unwrap();
            }
        }
    }
}
