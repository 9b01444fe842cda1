//! What formatting keeps of Debian's files.

use crate::support::Files;
use crate::{corpus, luac};
use agc_runtime::{Element, Node};
use pretty_assertions::assert_eq;
use std::fmt::Debug;

agc_runtime::include_grammar!(lua);

/// Checks that `view` is the same for each file before and after.
fn keeps<T: PartialEq + Debug>(view: impl Fn(&Files, usize) -> T) {
    let (paths, texts) = corpus::files();
    let (before, after) = (Files::new(&texts), Files::new(&texts));
    after.run(&["fmt", "."]);
    let changed = (0..texts.len()).filter(|&number| after.read(number) != texts[number]);
    assert!(changed.count() > texts.len() / 2);
    for (number, path) in paths.iter().enumerate() {
        assert_eq!(view(&before, number), view(&after, number), "{}", path.display());
    }
}

fn text(files: &Files, number: usize) -> String {
    String::from_utf8_lossy(&files.read(number)).into_owned()
}

#[test]
#[ignore = "needs luac5.4 and Debian's Lua libraries"]
fn the_bytecode_stays_and_so_does_a_file_with_errors() {
    keeps(|files, number| luac::bytecode(&files.path(number)).ok_or_else(|| text(files, number)));
}

#[test]
#[ignore = "needs Debian's Lua libraries"]
fn each_comment_stays() {
    keeps(|files, number| comments(&text(files, number)));
}

#[test]
#[ignore = "needs Debian's Lua libraries"]
fn the_blank_lines_stay() {
    keeps(|files, number| {
        let text = text(files, number);
        let tree = lua::parse(&text).ok()?;
        let nodes = tree.node(tree.root()).descendants();
        let lists = nodes.filter(|it| matches!(it.sort(), "Block" | "Table"));
        Some(lists.flat_map(|it| blank_lines(&text, it)).collect::<Vec<_>>())
    });
}

#[test]
#[ignore = "needs luac5.4 and Debian's Lua libraries"]
fn each_program_is_formatted_and_a_second_run_changes_nothing() {
    let mut texts = corpus::files().1;
    let all = Files::new(&texts);
    let mut is_valid = (0..).map(|number| luac::verdict(&all.path(number)).is_some());
    texts.retain(|_| is_valid.next() == Some(true));
    let files = Files::new(&texts);
    for arguments in [&["fmt", "."][..], &["fmt", ".", "--check"]] {
        let output = files.run(arguments);
        let told = [output.stdout, output.stderr].concat();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&told));
    }
}

/// The statements or fields of `list` that a blank line parts from the one before: the number and
/// the first word of each.
fn blank_lines(text: &str, list: Node<'_>) -> Vec<String> {
    let items = list.children().flat_map(|it| it.elements()).filter_map(|it| match it {
        Element::Node(node) if node.production() != "Empty" => Some(node),
        _ => None,
    });
    let items: Vec<_> = items.collect();
    let gap = |(number, pair): (usize, &[Node<'_>])| {
        let between = &text[pair[0].span().end as usize..pair[1].span().start as usize];
        let mut lines = between.split_inclusive('\n').skip(1);
        let mut words = text[pair[1].span().range()].split(|it: char| !it.is_alphanumeric());
        let word = words.find(|it| !it.is_empty()).unwrap_or_default();
        lines
            .any(|it| it.ends_with('\n') && it.trim().is_empty())
            .then(|| format!("{number} {word}"))
    };
    (1..).zip(items.windows(2)).filter_map(gap).collect()
}

/// The lines of each comment, which may move sideways. This does not rely on the grammar's lexer.
fn comments(mut rest: &str) -> Vec<Vec<String>> {
    let mut comments = Vec::new();
    while let Some(first) = rest.chars().next() {
        let length = if let Some(after) = rest.strip_prefix("--") {
            let length = 2 + long_bracket(after).or(after.find('\n')).unwrap_or(after.len());
            comments.push(rest[..length].lines().map(|it| it.trim().to_owned()).collect());
            length
        } else if first == '"' || first == '\'' {
            let mut is_escaped = true;
            let closes = |it: char| {
                let closes = it == first && !is_escaped;
                is_escaped = it == '\\' && !is_escaped;
                closes
            };
            rest.find(closes).map_or(rest.len(), |end| end + 1)
        } else {
            long_bracket(rest).unwrap_or(first.len_utf8())
        };
        rest = &rest[length..];
    }
    comments
}

/// The length of the long string that `text` starts with.
fn long_bracket(text: &str) -> Option<usize> {
    let level = text.strip_prefix('[')?.find(|it| it != '=')?;
    text[1 + level..].strip_prefix('[')?;
    Some(text.find(&format!("]{}]", "=".repeat(level)))? + level + 2)
}
