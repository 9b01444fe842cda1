//! Runs the command on many texts at once.

use serde_json::Value;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use tempfile::TempDir;

/// The globals of a program, or `None` for a text that is no program.
pub type Verdict = Option<BTreeSet<String>>;

pub fn lua(folder: &Path, arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_lua")).current_dir(folder).args(arguments).output().unwrap()
}

/// A folder of files, which are named by their numbers.
pub struct Files {
    folder: TempDir,
    count: usize,
}

impl Files {
    pub fn new(texts: impl IntoIterator<Item: AsRef<[u8]>>) -> Self {
        let mut files = Self { folder: TempDir::new().unwrap(), count: 0 };
        for text in texts {
            fs::write(files.path(files.count), text).unwrap();
            files.count += 1;
        }
        files
    }

    pub fn path(&self, number: usize) -> PathBuf {
        self.folder.path().join(format!("{number}.lua"))
    }

    pub fn read(&self, number: usize) -> Vec<u8> {
        fs::read(self.path(number)).unwrap()
    }

    pub fn run(&self, arguments: &[&str]) -> Output {
        lua(self.folder.path(), arguments)
    }

    /// What the command makes of each file. Each that it refuses has an error with a position.
    pub fn verdicts(&self) -> Vec<Verdict> {
        let output = self.run(&["run", ".", "--get", "globals", "--message-format", "json"]);
        let (mut verdicts, mut is_blamed) = (vec![None; self.count], vec![false; self.count]);
        for result in objects(&output.stdout) {
            let names = result["value"].as_str().unwrap().lines().map(String::from);
            let names: Vec<_> = names.collect();
            assert!(names.is_sorted_by(|a, b| a < b), "{result}");
            verdicts[number(&result)] = Some(names.into_iter().collect());
        }
        for error in objects(&output.stderr).filter(|it| it["severity"] == "error") {
            if error["line"].is_u64() {
                is_blamed[number(&error)] = true;
            }
        }
        for (number, verdict) in verdicts.iter().enumerate() {
            assert_eq!(verdict.is_none(), is_blamed[number], "{:?}", show(&self.read(number)));
        }
        verdicts
    }
}

/// Enough of a text to know it by.
pub fn show(text: &[u8]) -> String {
    String::from_utf8_lossy(text).chars().take(500).collect()
}

fn objects(lines: &[u8]) -> impl Iterator<Item = Value> {
    str::from_utf8(lines).unwrap().lines().map(|line| serde_json::from_str(line).expect(line))
}

fn number(object: &Value) -> usize {
    let path = Path::new(object["file"].as_str().unwrap());
    path.file_stem().unwrap().to_str().unwrap().parse().unwrap()
}
