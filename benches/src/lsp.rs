//! From a keystroke to its diagnostics, as a client sees it. The server is this program, started again.

use crate::measure::{baseline, compare, contender, print_row};
use crate::oberon0::{input, oberon0};
use agc_lsp_client::{Client, Value, json, position, uri};
use agc_runtime::Source;
use std::cell::{Cell, RefCell};
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Instant;
use std::{env, fs};

mod served {
    pub mod oberon0 {
        include!(concat!(env!("OUT_DIR"), "/served/oberon0.rs"));
    }
    pub mod modules {
        include!(concat!(env!("OUT_DIR"), "/served/modules.rs"));
    }
}

const SERVE: &str = "--serve";

/// Does not return if this process is to be a server.
pub fn serve_if_asked() {
    let arguments = Vec::from_iter(env::args().skip(1));
    let command = match &Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        [SERVE, "oberon0"] => agc_runtime::command!(served::oberon0),
        [SERVE, "modules"] => agc_runtime::command!(served::modules),
        _ => return,
    };
    std::process::exit((command.main_with(["lsp"]) != ExitCode::SUCCESS).into());
}

/// The largest input has `size` lines.
pub fn run(size: usize) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("lsp");
    for lines in [size / 100, size / 10, size] {
        one_file(&folder, lines);
    }
    workspace(&folder, size / 1000);
    burst(&folder, size / 10);
    memory(&folder, size / 1000);
}

/// A buffer in which one letter is typed and deleted in turn. That makes a name undeclared, and mends it.
struct Typist {
    client: Client,
    uri: String,
    at: Value,
    version: i64,
}

impl Typist {
    /// The letter goes before `name`, where that first stands in the second half of the text.
    fn new(language: &str, root: &Path, file: &str, text: &str, name: &str) -> Self {
        let mut command = Command::new(env::current_exe().unwrap());
        let (mut client, uri) =
            (Client::start(command.args([SERVE, language]), root), uri(&root.join(file)));
        client.open(&uri, text);
        assert_eq!(client.messages(&uri), [""; 0]);
        Self { client, uri, at: position(text, Self::offset(text, name)), version: 1 }
    }

    fn offset(text: &str, name: &str) -> usize {
        text.len() / 2 + text[text.len() / 2..].find(name).unwrap()
    }

    /// The texts before and after a keystroke.
    fn texts(text: &str, name: &str) -> [String; 2] {
        let (before, after) = text.split_at(Self::offset(text, name));
        [text.to_owned(), format!("{before}x{after}")]
    }

    fn press(&mut self) {
        self.version += 1;
        let (mut end, is_typed) = (self.at.clone(), self.version % 2 == 0);
        end["character"] = (self.at["character"].as_u64().unwrap() + u64::from(!is_typed)).into();
        let change = json!({ "range": { "start": self.at, "end": end }, "text": if is_typed { "x" } else { "" } });
        let document = json!({ "uri": self.uri, "version": self.version });
        self.client.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    /// Waits for the diagnostics of the last keystroke, and tells whether they are the right number.
    fn is_answered(&mut self) -> bool {
        let published = self.client.wait(|it| it["params"]["version"] == self.version);
        published["params"]["diagnostics"].as_array().unwrap().len()
            == usize::from(self.version % 2 == 0)
    }

    fn types(&mut self) -> bool {
        self.press();
        self.is_answered()
    }
}

/// Gives 1 and 0 in turn.
fn turn(turns: &Cell<usize>) -> usize {
    turns.set(1 - turns.get());
    turns.get()
}

const OBERON_NAME: &str = "sum MOD 10";

fn one_file(folder: &Path, lines: usize) {
    let text = input::module(lines);
    let typist = RefCell::new(Typist::new("oberon0", folder, "one.ob", &text, OBERON_NAME));
    let (texts, turns) = (Typist::texts(&text, OBERON_NAME), Cell::new(0));
    let check = || {
        let errors = turn(&turns);
        let tree = oberon0::parse(&texts[errors]).unwrap();
        tree.attrs().diagnostics(tree.root()).len() == errors
    };
    compare(
        &format!("From a keystroke to its diagnostics, Oberon-0, {} lines", text.lines().count()),
        &[
            baseline("one parse and check", check),
            contender("the server", || typist.borrow_mut().types()),
        ],
    );
}

/// A module of 100 lines, which uses the one before it.
fn module(index: usize) -> String {
    let (import, first) = match index.checked_sub(1) {
        Some(other) => (format!("import m{other};"), format!("m{other}.v96")),
        None => (String::new(), "1".into()),
    };
    let rest =
        (1..97).map(|it| format!("pub let v{it} = v{} * 2 + (v{} - {it});\n", it - 1, it / 2));
    format!(
        "module m{index};\n{import}\nlet v0 = {first};\n{}print v96;\n",
        String::from_iter(rest)
    )
}

fn workspace(folder: &Path, files: usize) {
    fs::create_dir_all(folder).unwrap();
    // The target folder is in a `.gitignore`, unless this counts as a repository of its own.
    fs::create_dir_all(folder.join(".git")).unwrap();
    let sources =
        Vec::from_iter((0..files).map(|it| Source::new(format!("m{it:05}.mod"), module(it))));
    sources.iter().for_each(|it| fs::write(folder.join(it.name()), it.text()).unwrap());
    let (edited, name) = (&sources[files / 2], "v95 *");
    let typist = RefCell::new(Typist::new("modules", folder, edited.name(), edited.text(), name));
    let programs = Typist::texts(edited.text(), name).map(|text| {
        let mut all = sources.clone();
        all[files / 2] = Source::new(edited.name(), text);
        all
    });
    let turns = Cell::new(0);
    let check = || {
        let errors = turn(&turns);
        let tree = served::modules::parse_files(&programs[errors]).unwrap();
        tree.attrs().diagnostics(tree.root()).len() == errors
    };
    compare(
        &format!("The same in a workspace of {files} modules, {} lines", files * 100),
        &[
            baseline("one parse and check of all", check),
            contender("the server", || typist.borrow_mut().types()),
        ],
    );
    fs::remove_dir_all(folder).unwrap();
}

fn burst(folder: &Path, lines: usize) {
    let mut typist = Typist::new("oberon0", folder, "one.ob", &input::module(lines), OBERON_NAME);
    let mut best = |edits: usize| {
        let timed = |_| {
            let start = Instant::now();
            (0..edits).for_each(|_| typist.press());
            assert!(typist.is_answered());
            start.elapsed()
        };
        (0..11).map(timed).min().unwrap()
    };
    let (one, many) = (best(1), best(101));
    println!(
        "From the first of a burst of keystrokes to the diagnostics of the last, {lines} lines"
    );
    print_row("1 keystroke", one, Some(one));
    print_row("101 keystrokes", many, Some(one));
    println!(
        "  {:<28} {:>9}",
        "diagnostics of other versions",
        typist.client.unread.iter().filter(|it| it["params"]["version"].is_number()).count()
    );
}

/// Each edit is checked, and each tenth is followed by a hover and by the colours, which need the index of names.
fn memory(folder: &Path, lines: usize) {
    let mut typist = Typist::new("oberon0", folder, "one.ob", &input::module(lines), OBERON_NAME);
    let params = json!({ "textDocument": { "uri": typist.uri }, "position": typist.at });
    println!("The memory of the server and its worker, {lines} lines");
    for edits in 1..=10_000 {
        assert!(typist.types());
        if edits % 10 == 0 {
            assert!(typist.client.request("textDocument/hover", params.clone()).is_object());
            typist.client.request("textDocument/semanticTokens/full", params.clone());
        }
        if [100, 1000, 10_000].contains(&edits) {
            let Some(kib) = resident_kib(&typist.client.process_id().to_string()) else {
                return println!("  only Linux tells");
            };
            println!("  {:<28} {:>9.2} MiB", format!("after {edits} edits"), kib as f64 / 1024.0);
        }
    }
}

/// Of a process and those that it has started.
fn resident_kib(id: &str) -> Option<u64> {
    let read = |name: &str| fs::read_to_string(format!("/proc/{id}/{name}")).ok();
    let own: u64 =
        read("status")?.split_once("VmRSS:")?.1.split_whitespace().next()?.parse().ok()?;
    let others: Option<u64> =
        read(&format!("task/{id}/children"))?.split_whitespace().map(resident_kib).sum();
    Some(own + others?)
}
