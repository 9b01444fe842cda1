//! The command of `examples/lua` against selene, luacheck and StyLua, which are found on `PATH`. Each
//! gets the names of Debian's Lua files, and a time is the wall time of its whole process.

use super::{SCRATCH, cargo_build, cpu_time};
use crate::measure::{Contender, baseline, compare, contender};
use similar::{DiffOp, TextDiff};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const CORPUS: &str = "/usr/share/lua";
const STYLE: &str = "--column-width 120 --indent-type Tabs --no-editorconfig";

pub fn run(_: usize) {
    let mut files = Vec::new();
    list(Path::new(CORPUS), &mut files);
    files.sort();
    if files.is_empty() {
        return println!("Lua is not measured: `{CORPUS}` has no programs");
    }
    let target = Path::new(SCRATCH).parent().expect("it lies in the target folder");
    cpu_time(cargo_build(target).args(["-p", "agc-example-lua", "--release"]));
    let ours = target.join("release/lua");
    if version("stylua").is_some() {
        // Its status does not tell a refused option from a refused file.
        let status = command(Path::new("stylua"), STYLE).arg("-").stdin(Stdio::null()).status();
        assert!(status.unwrap().success(), "StyLua refuses `{STYLE}`");
    }
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    for threads in [1, cores] {
        let race = |action: &str, peer: &'static str, options: String| {
            if version(peer).is_none() {
                return println!(
                    "`lua {action}` is not compared with {peer}, which is not on PATH"
                );
            }
            let own = format!("{action} -j {threads}");
            let contenders: [Contender<'_, ()>; 2] = [
                baseline(peer, || finish(Path::new(peer), &options, &files)),
                contender("agc", || finish(&ours, &own, &files)),
            ];
            compare(&format!("`lua {own}` on {} files", files.len()), &contenders);
        };
        race("check", "selene", format!("--num-threads {threads}"));
        race("check", "luacheck", format!("--no-config --std lua54 -j {threads}"));
        // Like ours, the summary names the files and shows no difference.
        let summary = format!("--check --output-format summary --num-threads {threads} {STYLE}");
        race("fmt --check", "stylua", summary);
    }
    if version("luacheck").is_some_and(|it| it.contains("LuaLanes: Not found")) {
        println!("luacheck had one thread each time, since LuaLanes is not installed");
    }
    if version("stylua").is_some() {
        likeness(&ours, &files);
    }
}

/// How many of the lines that we write StyLua leaves as they are.
fn likeness(ours: &Path, files: &[PathBuf]) {
    let format = |program: &Path, options: &str, file: &Path| {
        let input = fs::File::open(file).unwrap();
        let output = command(program, options).arg("-").stdin(input).output().unwrap();
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned())
    };
    let between = Path::new(SCRATCH).join("formatted.lua");
    let (mut same, mut all, mut refused) = (0, 0, [0, 0]);
    for file in files {
        let Some(text) = format(ours, "fmt", file) else {
            refused[0] += 1;
            continue;
        };
        fs::write(&between, &text).unwrap();
        all += text.lines().count();
        let Some(theirs) = format(Path::new("stylua"), STYLE, &between) else {
            refused[1] += 1;
            continue;
        };
        for step in TextDiff::from_lines(&text, &theirs).ops() {
            if let DiffOp::Equal { len, .. } = step {
                same += len;
            }
        }
    }
    let share = 100.0 * same as f64 / all as f64;
    println!("StyLua leaves {share:.1}% of the {all} lines that `lua fmt` writes unchanged");
    println!("  `lua fmt` refuses {} files, and StyLua {} of the rest", refused[0], refused[1]);
}

/// Runs it on the files. Each program finds fault with some of them, and says so by its status.
fn finish(program: &Path, options: &str, files: &[PathBuf]) {
    let mut command = command(program, options);
    let status = command.args(files).stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap();
    assert!(matches!(status.code(), Some(0..=2)), "{program:?} {options} ended with {status}");
}

fn version(peer: &str) -> Option<String> {
    let output = Command::new(peer).arg("--version").output().ok()?;
    Some(String::from_utf8_lossy(&output.stdout).into_owned())
}

fn command(program: &Path, options: &str) -> Command {
    let mut command = Command::new(program);
    command.current_dir(SCRATCH).args(options.split(' '));
    command
}

/// Debian links each file into the folders of several versions, so links are left out.
fn list(folder: &Path, files: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let (kind, path) = (entry.file_type().unwrap(), entry.path());
        if kind.is_dir() {
            list(&path, files);
        } else if kind.is_file() && path.extension().is_some_and(|it| it == "lua") {
            files.push(path);
        }
    }
}
