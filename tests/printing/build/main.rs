//! Compiles every grammar of `grammars/`, and those written for tests, and lists them in `all.rs`.
//! The tricky and the random ones have lists of their own.

mod random;

use agc_compiler::Compiler;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let mut entries = Vec::new();
    for folder in ["../../grammars", "../parsing/grammars", "grammars"] {
        println!("cargo::rerun-if-changed={folder}");
        // A module with parameters is no language until another grammar imports it.
        for grammar in grammars(Path::new(folder))?.into_iter().filter(|it| stem(it) != "table") {
            let (name, source) = (stem(&grammar), syntax(grammar)?);
            entries.push(format!("{name}: \"/{name}/{}.rs\"", stem(&source)));
            Compiler::new().out_dir(out.join(name)).compile(source);
        }
    }
    entries.sort();
    fs::write(out.join("all.rs"), format!("languages!({});\n", entries.join(", ")))?;

    let tricky = grammars(Path::new("grammars/tricky"))?;
    tricky.iter().for_each(|it| Compiler::new().out_dir(out.join("tricky")).compile(it));
    list(&out, "tricky", tricky)?;

    // Their warnings are of no use to anyone.
    let drawn = random::grammars(&out)?;
    for grammar in &drawn {
        let compiled = Compiler::new().generate(grammar).map_err(io::Error::other)?;
        let module = compiled.module().expect("a random grammar has no error");
        module.write_to(out.join("drawn")).map_err(io::Error::other)?;
    }
    list(&out, "drawn", drawn)
}

/// Writes a call of `lawful!` with the names of `grammars` to `NAME.rs`.
fn list(out: &Path, name: &str, mut grammars: Vec<PathBuf>) -> io::Result<()> {
    grammars.sort();
    let names: Vec<_> = grammars.iter().map(|it| stem(it)).collect();
    fs::write(
        out.join(name).with_extension("rs"),
        format!("lawful!({name}: {});\n", names.join(", ")),
    )
}

fn grammars(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths =
        fs::read_dir(folder)?.map(|it| Ok(it?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|it| it == "ag"));
    Ok(paths)
}

fn stem(path: &Path) -> String {
    path.file_stem().expect("a grammar has a name").to_string_lossy().replace('-', "_")
}

/// `NAME/syntax.ag` if it holds all of the grammar's syntax, since that builds much faster.
fn syntax(grammar: PathBuf) -> io::Result<PathBuf> {
    let folder = grammar.with_extension("");
    let syntax = folder.join("syntax.ag");
    if !syntax.exists() {
        return Ok(grammar);
    }
    for part in grammars(&folder)?.into_iter().chain([grammar.clone()]).filter(|it| *it != syntax) {
        if fs::read_to_string(part)?.lines().any(declares_syntax) {
            return Ok(grammar);
        }
    }
    Ok(syntax)
}

fn declares_syntax(line: &str) -> bool {
    let keywords = ["start", "token", "skip", "comment", "bracket", "precedence", "indent"];
    let mut words = line.split(' ');
    let first = words.next().unwrap_or_default();
    keywords.contains(&first) || first.starts_with(char::is_uppercase) && words.next() == Some("=")
}
