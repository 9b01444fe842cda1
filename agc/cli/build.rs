//! Embeds the runtime's sources and the lock file, so that `agc run` can build a grammar wherever
//! the command is installed.

use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let variable = |name| PathBuf::from(env::var_os(name).expect("cargo sets this"));
    let runtime = variable("DEP_AGC_RUNTIME_SOURCES");
    let read = |path: &Path| {
        println!("cargo::rerun-if-changed={}", path.display());
        fs::read_to_string(path)
    };

    println!("cargo::rerun-if-changed={}", runtime.join("src").display());
    let mut names = vec!["Cargo.toml".to_owned(), "build.rs".to_owned()];
    list_rust_files(&runtime, "src", &mut names)?;
    names.sort();
    let mut files = Vec::new();
    for name in names {
        files.push((format!("agc-runtime/{name}"), read(&runtime.join(name))?));
    }

    // In a checkout the manifest inherits from the workspace's. A packaged one stands alone.
    if read(&runtime.join("Cargo.toml"))?.contains("workspace = true") {
        let root = find_above(&runtime.join(".."), "Cargo.toml").ok_or(io::ErrorKind::NotFound)?;
        files.push(("Cargo.toml".to_owned(), read(&root)?));
    }
    let lock = find_above(&variable("CARGO_MANIFEST_DIR"), "Cargo.lock");
    let lock = lock.map(|path| read(&path)).transpose()?;

    let mut hasher = DefaultHasher::new();
    files.hash(&mut hasher);
    let mut rust = format!("const RUNTIME_ID: &str = \"{:016x}\";\n", hasher.finish());
    let _ = writeln!(rust, "const RUNTIME_FILES: &[(&str, &str)] = &{files:?};");
    let _ = writeln!(rust, "const LOCK_FILE: Option<&str> = {lock:?};");
    fs::write(variable("OUT_DIR").join("carried.rs"), rust)
}

fn list_rust_files(root: &Path, folder: &str, names: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let name = format!("{folder}/{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            list_rust_files(root, &name, names)?;
        } else if name.ends_with(".rs") {
            names.push(name);
        }
    }
    Ok(())
}

fn find_above(folder: &Path, name: &str) -> Option<PathBuf> {
    let folder = folder.canonicalize().ok()?;
    folder.ancestors().map(|folder| folder.join(name)).find(|path| path.is_file())
}
