//! What rustc says about generated modules.

use serde_json::Value;
use std::fs::{self, File};
use std::ops::Range;
use std::path::Path;
use std::process::Command;

pub struct Error {
    pub rendered: String,
    /// The bytes of the module that it mainly points at, and the calls of macros that led there.
    #[allow(dead_code, reason = "not every test program reads it")]
    pub places: Vec<Range<usize>>,
}

/// The errors in each module. Each is a crate of its own, so that none hides another's.
pub fn check(modules: &[&str]) -> Vec<Vec<Error>> {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("modules");
    fs::create_dir_all(&folder).unwrap();
    let lock = File::create(folder.join("lock")).unwrap();
    lock.lock().unwrap();

    let runtime = Value::from(workspace.join("agc/runtime").to_str().unwrap());
    let mut manifest = format!(
        "package = {{ name = 'modules', edition = '2024' }}
        dependencies.agc-runtime = {{ path = {runtime}, features = ['run', 'templates'] }}
        profile.dev = {{ debug = false, incremental = false }}
        [workspace]\n"
    );
    for (index, module) in modules.iter().enumerate() {
        manifest += &format!("[[example]]\nname = 'lib{index}'\npath = 'lib{index}.rs'\n");
        manifest += "crate-type = ['lib']\n";
        fs::write(folder.join(format!("lib{index}.rs")), format!("pub mod module{index};"))
            .unwrap();
        fs::write(folder.join(format!("module{index}.rs")), module).unwrap();
    }
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(workspace.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let output = Command::new(env!("CARGO"))
        .args(["check", "--examples", "--keep-going", "--message-format=json"])
        .args(["--target-dir", "target"])
        .current_dir(&folder)
        .output()
        .unwrap();

    let mut errors: Vec<_> = modules.iter().map(|_| None::<Vec<Error>>).collect();
    for line in str::from_utf8(&output.stdout).unwrap().lines() {
        let event: Value = serde_json::from_str(line).unwrap();
        let name = event["target"]["name"].as_str().unwrap_or_default();
        let Some(Ok(index)) = name.strip_prefix("lib").map(str::parse::<usize>) else { continue };
        let (errors, message) = (errors[index].get_or_insert_default(), &event["message"]);
        if message["level"] == "error" {
            errors.push(error(message, &format!("module{index}.rs")));
        }
    }
    let errors: Option<_> = errors.into_iter().collect();
    errors.unwrap_or_else(|| panic!("cargo failed: {}", String::from_utf8_lossy(&output.stderr)))
}

fn error(message: &Value, file: &str) -> Error {
    let primary = message["spans"].as_array().unwrap().iter().filter(|it| it["is_primary"] == true);
    let offset = |it: &Value| it.as_u64().unwrap() as usize;
    let places = primary
        .flat_map(|span| std::iter::successors(Some(span), |it| it["expansion"].get("span")))
        .filter(|span| span["file_name"] == file)
        .map(|span| offset(&span["byte_start"])..offset(&span["byte_end"]));
    Error { rendered: message["rendered"].as_str().unwrap().into(), places: places.collect() }
}
