//! Turns each page of the manual into a module, with its grammars and a test of its Rust.

mod pages;

use agc_compiler::{Compiler, Format};
use pages::Page;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    println!("cargo::rerun-if-changed=../../docs\ncargo::rerun-if-changed=../../README.md");
    let mut rust = String::new();
    for page in pages::pages(Path::new("../..")) {
        let folder = out.join(&page.name);
        page.write_files(&folder);
        let items = grammars(&page, &folder) + &snippets(&page, &folder);
        rust += &format!("mod {} {{\n{items}}}\n", page.name);
    }
    fs::write(out.join("manual.rs"), rust).unwrap();
}

fn grammars(page: &Page, folder: &Path) -> String {
    let mut modules = String::new();
    let has_command = page.blocks_in("rust").any(|it| it.text.contains("command!"))
        || page.blocks_in("ag").any(|it| it.text.contains("define!"));
    for block in page.blocks_in("ag") {
        let file = block.file.clone().unwrap_or_else(|| format!("line{}.ag", block.line));
        let compiled =
            Compiler::new().command(has_command).generate_from(folder.join(&file), &block.text);
        let reports: String = compiled.reports().map(|it| it.render(Format::Plain)).collect();
        let place = format!("{}:{}", page.path.display(), block.line);
        if block.is_refused {
            assert!(compiled.module().is_none(), "agc accepts the grammar at {place}");
            continue;
        }
        assert!(reports.is_empty(), "in the grammar at {place}:\n{reports}");
        let module = compiled.module().expect("there is no error");
        module.write_to(folder).unwrap();
        modules += &format!("#[path = {:?}]\nmod {};\n", module.path_in(folder), module.name());
    }
    modules
}

fn snippets(page: &Page, folder: &Path) -> String {
    let test = |block: &pages::Block| {
        format!(
            "#[test]\n#[allow(unused, clippy::all)]\nfn line{}() -> crate::Outcome {{
            let _guard = crate::enter({folder:?});\n{}Ok(())\n}}\n",
            block.line, block.text
        )
    };
    page.blocks_in("rust").map(test).collect()
}
