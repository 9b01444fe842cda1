//! Seeded renamings and slips in the grammars of `grammars/`, put to the compiler without a protocol.
//!
//! `AGC_RENAMES=N` and `AGC_SLIPS=N` try that many in each grammar, the large ones too. With
//! `AGC_RENAMED=DIR` the renamed grammars are left there, for `agc check --types`.

use crate::repository;
use agc_compiler::Compiler;
use agc_compiler::editing::{Edit, Kind, Memory, Store, Workspace};
use agc_runtime::Severity;
use fastrand::Rng;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{env, fs};

/// They take most of the time.
const LARGE: [&str; 4] = ["chocopy", "lambda", "lua", "oberon0"];

#[derive(Clone, Default)]
pub struct Texts(BTreeMap<PathBuf, Arc<String>>);

impl Store for Texts {
    fn text(&self, path: &Path) -> Result<Arc<String>, String> {
        self.0.get(path).cloned().ok_or_else(|| "there is no such file".into())
    }

    fn open_files(&self) -> Vec<PathBuf> {
        Vec::new()
    }

    fn known_files(&self) -> Vec<PathBuf> {
        self.0.keys().cloned().collect()
    }
}

impl Texts {
    fn read(&mut self, folder: &Path) {
        for path in folder.read_dir().unwrap().map(|it| it.unwrap().path()) {
            if path.is_dir() {
                self.read(&path);
            } else {
                self.0.insert(
                    path.clone(),
                    fs::read_to_string(path).unwrap().replace('\r', "").into(),
                );
            }
        }
    }

    fn apply(&mut self, edits: &[Edit]) {
        for Edit { location, text } in edits.iter().rev() {
            Arc::make_mut(self.0.get_mut(&location.path).unwrap())
                .replace_range(location.range.clone(), text);
        }
    }
}

/// All texts, how many cases each grammar gets, and each grammar with its `.ag` files.
fn grammars(variable: &str, usual: usize) -> (Texts, usize, Vec<Vec<PathBuf>>) {
    let (folder, mut texts) = (repository().join("grammars"), Texts::default());
    texts.read(&folder);
    let asked = env::var(variable).ok().map(|it| it.parse().unwrap());
    let files = || texts.0.keys().filter(|it| it.extension().is_some_and(|it| it == "ag"));
    let is_wanted = |it: &&PathBuf| {
        asked.is_some() || !LARGE.iter().any(|&name| it.file_stem().unwrap() == name)
    };
    let tops = files().filter(|it| it.parent() == Some(&folder)).filter(is_wanted);
    let own = |top: &PathBuf| {
        files().filter(|it| *it == top || it.starts_with(top.with_extension(""))).cloned().collect()
    };
    let all = tops.map(own).collect();
    (texts, asked.unwrap_or(usual), all)
}

fn errors(workspace: &mut Workspace<'_>, root: &Path) -> Vec<String> {
    let mut all = Vec::new();
    workspace.check(root, |it, _| {
        all.extend((it.severity == Severity::Error).then(|| it.message.clone()))
    });
    all
}

#[test]
fn anything_can_take_a_fresh_name_and_the_grammars_still_check() {
    let (mut texts, count, grammars) = grammars("AGC_RENAMES", 2);
    let (mut memory, mut random, mut done) = (Memory::default(), Rng::with_seed(21), 0);
    for files in &grammars {
        for _ in 0..count {
            let file = random.choice(files).unwrap();
            let mut names = memory.ask(&texts, |it| it.colours(file));
            names.retain(|(at, kind)| {
                !matches!(
                    kind,
                    Kind::Keyword | Kind::Comment | Kind::String | Kind::Number | Kind::Item
                ) && !texts.0[file][at.clone()].to_lowercase().contains("fresh")
            });
            let Some((word, kind)) = random.choice(names) else { continue };
            let is_upper = matches!(kind, Kind::Sort | Kind::Token | Kind::Production);
            let new =
                if is_upper { format!("FreshName{done}") } else { format!("fresh_name{done}") };
            let case = format!(
                "`{}` at {} of {}",
                &texts.0[file][word.clone()],
                word.start,
                file.display()
            );
            match memory.ask(&texts, |it| it.rename(file, word.start, &new)) {
                Ok(edits) => texts.apply(&edits),
                Err(why) if why.contains("standard file") || why.contains("is made from") => {
                    continue;
                }
                Err(why) => panic!("{case}: {why}"),
            }
            done += 1;
        }
        memory.ask(&texts, |workspace| {
            let roots: std::collections::BTreeSet<_> =
                files.iter().flat_map(|it| workspace.roots(it)).collect();
            for root in roots {
                let compiled = workspace.generate(&Compiler::new(), &root);
                let messages: Vec<_> = compiled.reports().map(|it| it.message).collect();
                assert!(compiled.module().is_some(), "{}: {messages:?}", root.display());
            }
        });
    }
    assert!(done > grammars.len(), "only {done} were renamed");
    println!("{done} renamings");
    for folder in env::var_os("AGC_RENAMED").iter() {
        for (path, text) in &texts.0 {
            let copy = Path::new(folder).join(path.strip_prefix(repository()).unwrap());
            fs::create_dir_all(copy.parent().unwrap())
                .and_then(|()| fs::write(copy, &**text))
                .unwrap();
        }
    }
}

const SLIPS: [&str; 22] = [
    "", "", "", "\"", "'", "(", ")", "{", "}", "[", ";", ".", "::", "=", "/*", "→", "é", "$", "\n",
    " x ", "r#\"", "left.",
];

#[test]
fn every_question_has_an_answer_in_a_broken_grammar() {
    let (sound, count, grammars) = grammars("AGC_SLIPS", 3);
    let (mut random, mut broken, mut noisy) = (Rng::with_seed(7), 0, 0);
    for files in grammars.iter().flat_map(|it| std::iter::repeat_n(it, count)) {
        let (file, mut texts) = (random.choice(files).unwrap(), sound.clone());
        let text = Arc::make_mut(texts.0.get_mut(file).unwrap());
        let boundary = |text: &str, at: usize| {
            (at..).find(|&it| text.is_char_boundary(it.min(text.len()))).unwrap().min(text.len())
        };
        let start = boundary(text, random.usize(..text.len()));
        let (end, slip) = (
            boundary(text, start + [0, 0, 1, 3, 40][random.usize(..5)]),
            random.choice(SLIPS).unwrap(),
        );
        text.replace_range(start..end, slip);
        let text = text.clone();
        println!("{slip:?} for {start}..{end} of {}", file.display());
        Memory::default().ask(&texts, |workspace| {
            let root = workspace.roots(file).remove(0);
            let compiled = workspace.generate(&Compiler::new(), &root);
            let expected =
                compiled.reports().filter(|it| it.severity == Severity::Error).map(|it| it.message);
            let (expected, found) = (Vec::from_iter(expected), errors(workspace, &root));
            assert_eq!(found[..expected.len()], expected);
            broken += usize::from(!expected.is_empty());
            noisy += usize::from(found.len() > expected.len());
            found[expected.len()..].iter().for_each(|it| println!("  follows: {it}"));

            let colours = workspace.colours(file);
            assert!(colours.windows(2).all(|it| it[0].0.end <= it[1].0.start));
            for symbol in workspace.outline(file) {
                assert!(
                    symbol.extent.start <= symbol.head.start
                        && symbol.head.end <= symbol.extent.end
                );
                assert!(text.get(symbol.head).is_some());
            }
            let elsewhere = (0..6).map(|_| boundary(&text, random.usize(..=text.len())));
            for at in elsewhere.chain([0, start, start + slip.len(), text.len()]) {
                let places =
                    [workspace.definitions(file, at), workspace.occurrences(file, at)].concat();
                assert!(
                    places.iter().all(|it| texts.0[&it.path].get(it.range.clone()).is_some()),
                    "{places:?}"
                );
                assert!(workspace.hover(file, at).is_none_or(|it| text.get(it.range).is_some()));
                assert_eq!(workspace.completions(file, at).0.end, at);
            }
            workspace.references(file, start);
            _ = workspace.rename(file, start, "other");
        });
    }
    println!("{noisy} of {broken} broken grammars have errors that `agc check` does not show");
    assert!(
        broken > 20 && noisy * 10 <= broken,
        "{noisy} of {broken} have errors that only follow"
    );
}
