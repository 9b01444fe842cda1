//! `agc new`

use crate::arguments::New;
use crate::carried::{self, COMPILER, Files, LOCK_FILE, RUNTIME};
use crate::console::Console;
use agc_runtime::render::Report;
use agc_runtime::run::Stop;
use std::hash::{BuildHasher, RandomState};
use std::path::Path;
use std::{fs, io};

/// `$NAME` stands for the crate's name, and `$MODULE` for the same with underscores.
const FILES: [(&str, &str); 11] = [
    (".gitignore", "/target\n"),
    ("Cargo.toml", include_str!("starter/manifest.toml")),
    ("build.rs", include_str!("starter/build.txt")),
    ("sample.$NAME", include_str!("starter/sample.txt")),
    ("src/$NAME.ag", include_str!("starter/grammar.ag")),
    ("src/main.rs", include_str!("starter/main.txt")),
    ("tests/cases.rs", include_str!("starter/cases.txt")),
    ("tests/cases/square.$NAME", "let side = 1 + 2 in\nside * side\n"),
    ("tests/cases/square.$NAME.expected", "value = 9\n"),
    ("tests/cases/undefined.$NAME", "let a = 1 in\na + b\n"),
    ("tests/cases/undefined.$NAME.expected", include_str!("starter/undefined.txt")),
];

/// Rust's keywords, what the crate itself uses, and the folders that cargo builds in.
const TAKEN: &str = "abstract as async await become box break const continue crate do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub ref \
    return self Self static struct super trait true try type typeof unsafe unsized use virtual where \
    while yield agc_compiler agc_runtime alloc core std test tests build deps examples incremental";

pub fn main(arguments: &New, console: Console) -> Result<(), Stop> {
    let folder = &arguments.folder;
    let misuse = |report: Report<'_>| Stop::Misuse.because(report, console.format);
    let name = folder.file_name().unwrap_or(folder.as_os_str()).to_string_lossy();
    check_name(&name).map_err(|rule| {
        misuse(Report::error(format!("`{name}` cannot be the name of the crate")).note(rule))
    })?;
    if folder.exists() && !fs::read_dir(folder).is_ok_and(|mut it| it.next().is_none()) {
        let report = Report::error(format!("`{}` exists already", folder.display()));
        return Err(misuse(report.help("choose another name")));
    }

    // The crate appears in one step, or not at all.
    let draft = folder.with_file_name(format!(".{name}.{}", std::process::id()));
    let made = write(&draft, &name, arguments.git.as_deref());
    made.and_then(|()| fs::rename(&draft, folder)).map_err(|cause| {
        let _ = fs::remove_dir_all(&draft);
        console.fail(Report::error(format!("cannot make `{}`: {cause}", folder.display())))
    })?;
    console.status(format_args!(
        "Made `{}`. Its language is in src/{name}.ag. In that folder, try:\n  \
         cargo test\n  cargo run -- run sample.{name}\n  cargo run -- fmt sample.{name}",
        folder.display()
    ));
    Ok(())
}

fn check_name(name: &str) -> Result<(), &'static str> {
    if !name.starts_with(|it: char| it.is_ascii_lowercase())
        || !name.chars().all(|it| matches!(it, 'a'..='z' | '0'..='9' | '-' | '_'))
    {
        Err("a name starts with a small letter, and goes on with those, digits, `-` and `_`")
    } else if TAKEN.split_whitespace().any(|it| it == name.replace('-', "_")) {
        Err("Rust or cargo gives this word a meaning of its own")
    } else {
        Ok(())
    }
}

fn write(folder: &Path, name: &str, git: Option<&str>) -> io::Result<()> {
    let source = |library: &str| match git {
        // A JSON string is a TOML one too.
        Some(url) => format!("git = {}", serde_json::Value::from(url)),
        None => format!("path = \"vendor/{library}\""),
    };
    let fill = |text: &str| {
        let text = text.replace("$NAME", name).replace("$MODULE", &name.replace('-', "_"));
        text.replace("$RUNTIME", &source("agc-runtime"))
            .replace("$COMPILER", &source("agc-compiler"))
    };
    for (file, text) in FILES {
        carried::update(&folder.join(fill(file)), &fill(text))?;
    }
    if git.is_none() {
        let mark = RandomState::new().hash_one(name) as u32;
        vendor(RUNTIME, &folder.join("vendor/agc-runtime"), mark)?;
        vendor(COMPILER, &folder.join("vendor/agc-compiler"), mark)?;
        // Cargo drops the entries that this crate does not need.
        LOCK_FILE.map_or(Ok(()), |text| fs::write(folder.join("Cargo.lock"), text))?;
    }
    Ok(())
}

/// Copies a library, with `mark` as the build metadata of its version. A lock file does not record
/// paths, so only that tells apart the copies of two crates in one program.
fn vendor(library: Files, folder: &Path, mark: u32) -> io::Result<()> {
    carried::unpack(library, folder)?;
    let path = folder.join("Cargo.toml");
    let manifest = fs::read_to_string(&path)?;
    let (before, package) = manifest.split_once("[package]").expect("a manifest has a package");
    let version = concat!("\nversion = \"", env!("CARGO_PKG_VERSION"));
    let package = package.replacen(version, &format!("{version}+{mark:08x}"), 1);
    fs::write(path, format!("{before}[package]{package}"))
}
