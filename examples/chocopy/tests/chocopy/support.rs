//! Runs the command on many programs at once.

use serde_json::Value;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::thread;
use tempfile::TempDir;

/// Python, with ChocoPy's `input` and with annotations that may name a later class.
const PYTHON: &str = "
import __future__, sys
code = compile(open(sys.argv[1]).read(), sys.argv[1], 'exec', __future__.annotations.compiler_flag)
exec(code, {'input': sys.stdin.readline})";

pub fn chocopy(folder: &Path, arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_chocopy"));
    command.current_dir(folder).args(arguments).output().unwrap()
}

/// The programs in a folder, by name.
pub fn programs_in(folder: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).expect(folder).map(|it| it.unwrap().path());
    let mut paths = Vec::from_iter(paths.filter(|it| it.extension().is_some_and(|it| it == "py")));
    paths.sort();
    assert!(!paths.is_empty(), "{folder} has programs");
    paths
}

pub fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(path).unwrap()
}

#[derive(Clone, Debug)]
pub struct Error {
    pub line: u64,
    pub column: u64,
    pub message: String,
}

/// A folder of programs, which are named by their numbers.
pub struct Programs {
    folder: TempDir,
    count: usize,
}

impl Programs {
    pub fn new(texts: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let mut programs = Self { folder: TempDir::new().unwrap(), count: 0 };
        for text in texts {
            fs::write(programs.path(programs.count, "py"), text.as_ref()).unwrap();
            programs.count += 1;
        }
        programs
    }

    /// The errors of each, in order.
    pub fn errors(&self) -> Vec<Vec<Error>> {
        self.errors_of(&["check"])
    }

    pub fn syntax_errors(&self) -> Vec<Vec<Error>> {
        self.errors_of(&["run", "--tree"])
    }

    /// The tree of each that has one.
    pub fn trees(&self) -> Vec<Option<String>> {
        self.field_of(&["run", "--tree=term"], "text")
    }

    /// Formats them in place, and gives their texts.
    pub fn format(&self) -> Vec<String> {
        self.run(&["fmt"]);
        (0..self.count).map(|it| read(self.path(it, "py"))).collect()
    }

    /// What the interpreter prints for each.
    pub fn outputs(&self, input: &str) -> Vec<String> {
        self.results(&["run", "--get", "output", "--set", &format!("input={input}")])
    }

    /// What the C of each prints. Its exit status is the code of its fault.
    pub fn outputs_of_c(&self, input: &str) -> Vec<String> {
        let translations = self.results(&["run", "--get", "c"]);
        self.in_parallel(input, |number| {
            let (source, program) = (self.path(number, "c"), self.path(number, "exe"));
            fs::write(&source, &translations[number]).unwrap();
            let mut cc = Command::new("cc");
            cc.args(["-std=c99", "-pedantic-errors", "-O0", "-pipe", "-o"])
                .args([&program, &source]);
            let built = cc.output().expect("`cc` is installed");
            assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
            let (printed, status) = self.finish(&mut Command::new(program));
            let code = printed.rsplit_once("Exited with error code ").map_or("0", |it| it.1);
            assert_eq!(status, code.trim().parse().ok(), "{printed}");
            printed
        })
    }

    pub fn outputs_of_python(&self, input: &str) -> Vec<String> {
        self.in_parallel(input, |number| {
            let path = self.path(number, "py");
            let (printed, status) =
                self.finish(Command::new("python3").args(["-I", "-S", "-c", PYTHON]).arg(&path));
            assert_eq!(status, Some(0), "{}", read(path));
            printed
        })
    }

    fn path(&self, number: usize, extension: &str) -> PathBuf {
        self.folder.path().join(format!("{number}.{extension}"))
    }

    fn run(&self, arguments: &[&str]) -> Output {
        let arguments = [arguments, &[".", "--message-format", "json"]].concat();
        let output = chocopy(self.folder.path(), &arguments);
        assert!(matches!(output.status.code(), Some(0 | 1)), "{output:?}");
        output
    }

    fn errors_of(&self, arguments: &[&str]) -> Vec<Vec<Error>> {
        let mut errors = vec![Vec::new(); self.count];
        for it in objects(&self.run(arguments).stderr) {
            let [line, column] = ["line", "column"].map(|key| it[key].as_u64().expect("a place"));
            let message = it["message"].as_str().unwrap().to_owned();
            errors[number(&it)].push(Error { line, column, message });
        }
        errors
    }

    fn field_of(&self, arguments: &[&str], field: &str) -> Vec<Option<String>> {
        let mut values = vec![None; self.count];
        for it in objects(&self.run(arguments).stdout) {
            values[number(&it)] = it[field].as_str().map(String::from);
        }
        values
    }

    fn results(&self, arguments: &[&str]) -> Vec<String> {
        let values = self.field_of(arguments, "value").into_iter().enumerate();
        let values = values.map(|(at, it)| it.unwrap_or_else(|| panic!("{:?}", self.errors()[at])));
        // A value is shown without its last line end.
        values.map(|it| if it.is_empty() { it } else { it + "\n" }).collect()
    }

    fn in_parallel(&self, input: &str, work: impl Fn(usize) -> String + Sync) -> Vec<String> {
        fs::write(self.folder.path().join("input"), input).unwrap();
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let numbers = Vec::from_iter(0..self.count);
        thread::scope(|scope| {
            let shares = numbers.chunks(self.count.div_ceil(cores));
            let threads =
                shares.map(|it| scope.spawn(|| Vec::from_iter(it.iter().map(|&it| work(it)))));
            Vec::from_iter(threads).into_iter().flat_map(|it| it.join().unwrap()).collect()
        })
    }

    /// What it prints for the input, and its exit status.
    fn finish(&self, command: &mut Command) -> (String, Option<i32>) {
        let input = File::open(self.folder.path().join("input")).unwrap();
        let output = command.stdin(input).output().expect("the program is installed");
        (String::from_utf8(output.stdout).unwrap(), output.status.code())
    }
}

fn objects(lines: &[u8]) -> impl Iterator<Item = Value> {
    str::from_utf8(lines).unwrap().lines().map(|line| serde_json::from_str(line).expect(line))
}

fn number(object: &Value) -> usize {
    let path = Path::new(object["file"].as_str().unwrap_or_else(|| panic!("{object}")));
    path.file_stem().unwrap().to_str().unwrap().parse().unwrap_or_else(|_| panic!("{object}"))
}
