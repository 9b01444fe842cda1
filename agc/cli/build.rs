//! Embeds the sources of agc-runtime and agc-compiler, and the lock file, so that `agc run` and
//! `agc new` work wherever the command is installed.

use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs};
use toml::{Table, Value};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Each file's name in its crate, and its text.
type Files = Vec<(String, String)>;

fn main() -> Result<()> {
    let runtime = sources(&locate("../runtime", "DEP_AGC_RUNTIME_SOURCES"))?;
    let compiler = sources(&locate("../compiler", "DEP_AGC_COMPILER_SOURCES"))?;
    let lock = find_above(Path::new("."), "Cargo.lock");
    let lock = lock.map(|path| read(&path)).transpose()?;

    let mut hasher = DefaultHasher::new();
    runtime.hash(&mut hasher);
    let rust = format!(
        "pub const RUNTIME_ID: &str = \"{:016x}\";
        pub static RUNTIME: Files = &{runtime:?};
        pub static COMPILER: Files = &{compiler:?};
        pub static LOCK_FILE: Option<&str> = {lock:?};",
        hasher.finish()
    );
    Ok(fs::write(variable("OUT_DIR").join("carried.rs"), rust)?)
}

fn variable(name: &str) -> PathBuf {
    env::var_os(name).expect("cargo sets this").into()
}

/// A library's folder: beside this one in a checkout, or else where its own build script says.
///
/// The paths of a checkout stay relative. Cargo remembers them in the target folder, so in a copy of
/// the checkout absolute ones would lead back to the original.
fn locate(sibling: &str, reported: &str) -> PathBuf {
    let is_checkout = !Path::new("Cargo.toml.orig").exists() && Path::new(sibling).is_dir();
    if is_checkout { sibling.into() } else { variable(reported) }
}

fn read(path: &Path) -> Result<String> {
    println!("cargo::rerun-if-changed={}", path.display());
    Ok(fs::read_to_string(path)?)
}

fn sources(folder: &Path) -> Result<Files> {
    println!("cargo::rerun-if-changed={}", folder.join("src").display());
    let mut names = ["LICENSE-APACHE", "LICENSE-MIT"].map(String::from).to_vec();
    list_files(folder, "src", &mut names)?;
    names.sort();
    let mut files = vec![("Cargo.toml".to_owned(), manifest(folder)?.to_string())];
    for name in names {
        let text = read(&folder.join(&name))?;
        files.push((name, text));
    }
    Ok(files)
}

/// The crate's manifest, without its tests and with nothing left to a workspace.
///
/// Its build script only serves this one, and `links` would forbid two copies in one program.
fn manifest(folder: &Path) -> Result<Table> {
    let mut manifest: Table = read(&folder.join("Cargo.toml"))?.parse()?;
    manifest.retain(|key, _| ["package", "lib", "features", "dependencies"].contains(&key));
    for section in ["package", "dependencies"] {
        let entries = manifest[section].as_table_mut().ok_or("a section is a table")?;
        entries.retain(|key, _| !["build", "links", "readme"].contains(&key));
        for (key, value) in entries {
            if let Some(own) = value.as_table_mut()
                && own.remove("workspace").is_some()
            {
                let root = find_above(&folder.join(".."), "Cargo.toml").ok_or("no workspace")?;
                let root: Table = read(&root)?.parse()?;
                *value = inherit(own, root["workspace"][section][key].clone());
            }
            if let ("agc-runtime", Value::Table(dependency)) = (key.as_str(), value) {
                dependency.insert("path".into(), "../agc-runtime".into());
            }
        }
    }
    Ok(manifest)
}

/// What the workspace says, with the crate's additions.
fn inherit(own: &Table, shared: Value) -> Value {
    let mut all = match shared {
        _ if own.is_empty() => return shared,
        Value::Table(table) => table,
        version => Table::from_iter([("version".to_owned(), version)]),
    };
    for (key, value) in own {
        match (all.get_mut(key), value) {
            (Some(Value::Array(features)), Value::Array(more)) => features.extend(more.clone()),
            _ => _ = all.insert(key.clone(), value.clone()),
        }
    }
    all.into()
}

fn list_files(root: &Path, folder: &str, names: &mut Vec<String>) -> Result<()> {
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let name = format!("{folder}/{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            list_files(root, &name, names)?;
        } else if !name.contains("/.") {
            names.push(name);
        }
    }
    Ok(())
}

fn find_above(folder: &Path, name: &str) -> Option<PathBuf> {
    let depth = folder.canonicalize().ok()?.ancestors().count();
    (0..depth).map(|up| folder.join("../".repeat(up)).join(name)).find(|path| path.is_file())
}
