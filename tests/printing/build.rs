//! Compiles every grammar of `grammars/`, and those written for tests, and lists them in `all.rs`.

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let mut names = Vec::new();
    for folder in ["../../grammars", "../parsing/grammars", "grammars"] {
        println!("cargo::rerun-if-changed={folder}");
        for entry in fs::read_dir(folder)? {
            let path = entry?.path();
            if path.extension().is_some_and(|it| it == "ag") {
                names.extend(path.file_stem().map(|it| it.to_string_lossy().replace('-', "_")));
                agc_compiler::compile(path);
            }
        }
    }
    names.sort();
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("all.rs"), format!("languages!({});\n", names.join(", ")))
}
