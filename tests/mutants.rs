//! Slips of the hand in the grammars of `grammars/`: agc reports a mistake or writes Rust, and never
//! panics. If rustc refuses that Rust, the fault lies in what the user wrote.
//!
//! `AGC_MUTANTS=N` tries that many mutants of each grammar, for a longer search.

mod rustc;

use agc_compiler::{Compiled, Compiler, Evaluator};
use agc_runtime::Severity;
use agc_runtime::render::Format;
use fastrand::Rng;
use std::path::{Path, PathBuf};
use std::{env, fs, panic};

const MUTANTS: u64 = 16;
/// In bytes. rustc takes many seconds for a larger one.
const LARGEST_MODULE: usize = 400_000;

/// What an edit may bring in, besides the file's own tokens.
const STRANGERS: &str = r#"self attrs type match Option Tree _ é 0 't ? * + ** ++ | ; , . : :: = => $ $_ ...
    ( ) { } [ ] " "" ~ / % < > pub lazy memo node let inh syn chain collect abstract override"#;

/// Words, runs of white space and single signs. Strings are split too, so that patterns, regular
/// expressions and templates get their share of edits.
fn tokens(text: &str) -> Vec<&str> {
    let class = |it: char| (it.is_alphanumeric() || it == '_', it.is_whitespace());
    let (mut tokens, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let end = match class(first) {
            (false, false) => first.len_utf8(),
            run => rest.find(|it| class(it) != run).unwrap_or(rest.len()),
        };
        tokens.push(&rest[..end]);
        rest = &rest[end..];
    }
    tokens
}

/// Whether one may replace the other without a mistake of form.
fn are_alike(a: &str, b: &str) -> bool {
    let kind = |it: &str| (it.starts_with(char::is_uppercase), it.starts_with(char::is_lowercase));
    a != b && kind(a) == kind(b)
}

fn mutate_token(text: &str, random: &mut Rng) -> Option<String> {
    let mut tokens = tokens(text);
    let mut is_comment = false;
    let mut targets: Vec<_> = (0..tokens.len()).collect();
    targets.retain(|&at| {
        is_comment =
            tokens[at..].starts_with(&["/", "/"]) || is_comment && !tokens[at].contains('\n');
        !is_comment && !tokens[at].trim().is_empty()
    });
    let at = *random.choice(&targets)?;
    let old = tokens[at];
    let stranger = random.choice(STRANGERS.split_whitespace().collect::<Vec<_>>())?;
    let nearby = targets.iter().filter(|it| it.abs_diff(at) < 120 && are_alike(old, tokens[**it]));
    let other = *random.choice(nearby.collect::<Vec<_>>())?;
    match random.u8(..8) {
        0 => tokens[at] = "",
        1 => tokens[at] = stranger,
        2 => _ = tokens.splice(at..at, [stranger, " "]),
        3 => tokens.swap(at, other),
        4 => tokens.iter_mut().filter(|it| **it == old).for_each(|it| *it = stranger),
        _ => tokens[at] = tokens[other],
    }
    Some(tokens.concat())
}

fn mutate_line(text: &str, random: &mut Rng) -> Option<String> {
    let mut lines: Vec<_> = text.lines().collect();
    // A line that leaves a bracket open would only ever test the lexer.
    let is_whole = |line: &str| {
        line.matches(['(', '[', '{']).count() == line.matches([')', ']', '}']).count()
            && !line.trim_start().starts_with("//")
    };
    let targets: Vec<_> = (0..lines.len()).filter(|&at| is_whole(lines[at])).collect();
    let (at, other) = (*random.choice(&targets)?, *random.choice(&targets)?);
    match random.u8(..4) {
        0 => lines[at] = "",
        1 => lines.insert(at, lines[at]),
        2 => lines.insert(other, lines[at]),
        _ => lines.swap(at, other),
    }
    Some(lines.join("\n"))
}

fn mutate(text: &str, random: &mut Rng) -> String {
    let edits = if random.u8(..4) == 0 { 2 } else { 1 };
    (0..edits).fold(text.to_owned(), |text, _| {
        let edit = if random.u8(..4) == 0 { mutate_line } else { mutate_token };
        edit(&text, random).unwrap_or(text)
    })
}

/// A grammar with an edit in one of its files, which lasts as long as this is lent.
struct Mutant<'a> {
    grammar: &'a Path,
    evaluator: Evaluator,
    description: String,
}

impl Mutant<'_> {
    /// Panics if agc's answer is unsound.
    fn compile(&self) -> Compiled {
        let compiler = Compiler::new().evaluator(self.evaluator).with_runner();
        let compiled = compiler.generate(self.grammar).unwrap();
        for report in compiled.reports() {
            assert!(
                report.render(Format::Plain).contains("-->"),
                "{} has no place",
                report.message
            );
        }
        let has_errors = compiled.reports().any(|report| report.severity == Severity::Error);
        assert_eq!(compiled.module().is_none(), has_errors);
        compiled
    }
}

/// Copies the grammar's files into `folder`, and gives the copies, the grammar first.
fn copy(grammar: &Path, folder: &Path) -> Vec<PathBuf> {
    let compiled = Compiler::new().generate(grammar).unwrap();
    let copy = |file: &PathBuf| {
        let copy = folder.join(file.strip_prefix(grammar.parent().unwrap()).unwrap());
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(file, &copy).unwrap();
        copy
    };
    compiled.files().iter().map(copy).collect()
}

fn for_each_mutant(mut visit: impl FnMut(Mutant<'_>)) {
    let count = env::var("AGC_MUTANTS").map_or(MUTANTS, |it| it.parse().expect("a number"));
    let entries = fs::read_dir("../grammars").unwrap().map(|entry| entry.unwrap().path());
    for grammar in entries.filter(|path| path.extension() == Some("ag".as_ref())) {
        let folder = tempfile::tempdir().unwrap();
        let files = copy(&grammar, folder.path());
        for seed in 0..count {
            let mut random = Rng::with_seed(seed);
            let pair = [(); 2].map(|()| &files[random.usize(..files.len())]);
            // The larger of two, since a file of imports alone has little to mutate.
            let file = pair.into_iter().max_by_key(|it| it.metadata().unwrap().len()).unwrap();
            let text = fs::read_to_string(file).unwrap();
            let mutant = mutate(&text, &mut random);
            fs::write(file, &mutant).unwrap();
            let evaluator = if seed % 4 == 0 { Evaluator::Demand } else { Evaluator::Static };
            let description = format!(
                "{}, seed {seed}, {evaluator:?}: {}",
                file.strip_prefix(&folder).unwrap().display(),
                pretty_assertions::StrComparison::new(&text, &mutant)
            );
            visit(Mutant { grammar: &files[0], evaluator, description });
            fs::write(file, text).unwrap();
        }
    }
}

#[test]
fn a_mutant_is_refused_or_accepted_without_a_panic() {
    let (mut accepted, mut refused, mut failures) = (0, 0, Vec::new());
    for_each_mutant(|mutant| match panic::catch_unwind(|| mutant.compile().module().is_some()) {
        Ok(true) => accepted += 1,
        Ok(false) => refused += 1,
        Err(_) => failures.push(mutant.description),
    });
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    println!("{accepted} mutants were accepted, and {refused} refused");
    assert!(accepted * 10 > refused && refused > accepted / 10, "the edits test too little");
}

#[test]
#[ignore = "runs rustc on dozens of modules"]
fn rustc_blames_only_the_users_rust_in_an_accepted_mutant() {
    let mut accepted = Vec::new();
    for_each_mutant(|mutant| {
        let compiled = mutant.compile();
        if compiled.module().is_some_and(|module| module.rust().len() <= LARGEST_MODULE) {
            accepted.push((compiled, mutant.description));
        }
    });
    let modules: Vec<_> = accepted.iter().map(|(it, _)| it.module().unwrap()).collect();
    let errors = rustc::check(&modules.iter().map(|it| it.rust()).collect::<Vec<_>>());

    let mut failures = Vec::new();
    for ((module, errors), (_, description)) in modules.iter().zip(&errors).zip(&accepted) {
        let is_users = |error: &rustc::Error| {
            error.places.iter().any(|it| module.origin(it.clone()).is_some())
        };
        if let Some(error) = errors.iter().find(|error| !is_users(error)) {
            failures.push(format!("{description}\n{}", error.rendered));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    let refused = errors.iter().filter(|errors| !errors.is_empty()).count();
    println!("rustc refused {refused} of {} mutants", errors.len());
    assert!(0 < refused && refused < errors.len(), "the sample tests too little");
}
