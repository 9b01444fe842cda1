//! What holds for any text of any language, tried on seeded breakages. `AGC_EDITOR_SEEDS=N` tries more.

use super::desk::Desk;
use agc_runtime::Span;
use agc_runtime::editor::{Language, Place, Program};
use fastrand::Rng;

/// Asks everything of `files`, and of broken copies. Gives the number of renames that were accepted.
pub fn check(language: &Language, files: &[(&str, &str)]) -> usize {
    let seeds = std::env::var("AGC_EDITOR_SEEDS").map_or(6, |it| it.parse().unwrap());
    let each = (0..seeds).map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let mut texts: Vec<_> = files.iter().map(|it| it.1.to_owned()).collect();
        let file = rng.usize(..files.len());
        (0..seed % 4).for_each(|_| damage(&mut texts[file], rng));
        let files: Vec<_> = files.iter().zip(&texts).map(|(old, new)| (old.0, &**new)).collect();
        let desk = Desk::new(language, &files);
        ask_everything(&desk.program, file);
        check_renames(&desk, &files, file, rng)
    });
    each.sum()
}

fn damage(text: &mut String, rng: &mut Rng) {
    let places: Vec<_> = text.char_indices().map(|it| it.0).chain([text.len()]).collect();
    let mut piece = || {
        let start = rng.usize(..places.len());
        places[start]..places[(start + rng.usize(..12)).min(places.len() - 1)]
    };
    let (hole, copy) = (piece(), text[piece()].to_owned());
    let fillings = ["", "", &copy, &copy, "\n", "é𝄞", "\"", "(", "."];
    text.replace_range(hole, fillings[rng.usize(..fillings.len())]);
}

/// Each span of each answer must be a slice of its file.
fn ask_everything(program: &Program, file: usize) {
    let slice = |place: Place| &program.files()[place.file].source().text()[place.span.range()];
    let (parsed, own) = (&program.files()[file], |span| slice(Place { file, span }));
    for problem in program.diagnostics() {
        assert!(!problem.message.contains("panicked"), "{}", problem.message);
        problem
            .notes
            .iter()
            .filter_map(|it| it.0)
            .chain([problem.place])
            .for_each(|it| _ = slice(it));
    }
    let tokens = program.tokens(file);
    assert!(tokens.windows(2).all(|it| it[0].span.end <= it[1].span.start));
    assert!(tokens.iter().all(|it| !own(it.span).is_empty()));
    assert!(parsed.folds().iter().all(|it| own(it.span).contains('\n')));
    assert!(
        program
            .outline(file)
            .iter()
            .all(|it| own(it.extent).contains(&it.name) && slice(it.place) == it.name)
    );
    let _ = parsed.format(Default::default());
    for offset in 0..parsed.source().text().len() as u32 + 2 {
        let selection = parsed.selection(offset);
        assert!(selection.windows(2).all(|it| it[0] != it[1] && it[0].to(it[1]) == it[1]));
        assert_eq!(selection.last().map(|&it| own(it)), Some(parsed.source().text()));
        assert!(!own(program.completions(file, offset).span).contains('\0'));
        program.hover(file, offset).inspect(|it| assert!(!own(it.span).is_empty()));
        for link in program.definition(file, offset) {
            assert!(own(link.origin).eq_ignore_ascii_case(slice(link.name)));
            assert!(
                program
                    .references(file, offset)
                    .iter()
                    .any(|it| it.place == link.name && it.is_definition)
            );
        }
        program
            .actions(file, Span::new(offset, offset))
            .iter()
            .flat_map(|it| &it.edits)
            .for_each(|it| _ = slice(it.place));
    }
}

/// Renames each definition of a file to a fresh name, and to two words of that file.
fn check_renames(desk: &Desk, files: &[(&str, &str)], file: usize, rng: &mut Rng) -> usize {
    let words: Vec<_> =
        files[file].1.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty()).collect();
    let mut accepted = 0;
    for symbol in desk.program.outline(file) {
        for new in ["fresh", words[rng.usize(..words.len())], words[rng.usize(..words.len())]] {
            let Ok(edits) = desk.program.rename(file, symbol.place.span.start, new) else {
                continue;
            };
            let texts = desk.edited(&edits);
            let files: Vec<_> =
                files.iter().zip(&texts).map(|(old, new)| (old.0, &**new)).collect();
            let renamed = Desk::new(&desk.language, &files).program;
            assert_eq!(
                resolutions(&renamed),
                resolutions(&desk.program),
                "{} to {new}: {texts:?}",
                symbol.name
            );
            assert!(
                errors(&renamed) <= errors(&desk.program),
                "{} to {new}: {texts:?}",
                symbol.name
            );
            accepted += 1;
        }
    }
    accepted
}

fn errors(program: &Program) -> usize {
    program.diagnostics().iter().filter(|it| it.severity == agc_runtime::Severity::Error).count()
}

/// For each token, the files and the numbers of the tokens that define it.
fn resolutions(program: &Program) -> Vec<Vec<(usize, usize)>> {
    let tokens: Vec<_> = (0..program.files().len()).map(|it| program.tokens(it)).collect();
    let number = |name: Place| {
        (name.file, tokens[name.file].partition_point(|it| it.span.end <= name.span.start))
    };
    let all =
        tokens.iter().enumerate().flat_map(|(file, own)| own.iter().map(move |it| (file, it.span)));
    let links = |(file, token): (usize, Span)| {
        let links = program.definition(file, token.start.midpoint(token.end)).into_iter();
        links.filter(|it| it.origin.to(token) == token).map(|it| number(it.name)).collect()
    };
    all.map(links).collect()
}
