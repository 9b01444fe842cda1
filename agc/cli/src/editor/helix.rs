//! Settings for Helix.

use super::language::{File, Language};
use crate::output::MARK;

/// A string of TOML.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

/// Helix takes only what follows the last dot as an extension.
fn file_type(extension: &str) -> String {
    let literal = |it: char| match it {
        '*' | '?' | '[' | ']' | '{' | '}' => format!("[{it}]"),
        _ => it.to_string(),
    };
    match extension.contains('.') {
        true => format!(
            "{{ glob = {} }}",
            quoted(&format!("*.{}", String::from_iter(extension.chars().map(literal))))
        ),
        false => quoted(extension),
    }
}

pub fn files(language: &Language) -> Vec<File> {
    let Language { id, habits, command, .. } = language;
    let server = language.server();
    let unit = if habits.has_tabs { "\t".to_owned() } else { " ".repeat(habits.indent.into()) };
    let mut lines = vec![
        format!("# {MARK}"),
        format!("[language-server.{server}]"),
        format!("command = {}", quoted(&command[0])),
        format!("args = {}", list(command[1..].iter().map(|it| quoted(it)))),
        "\n[[language]]".to_owned(),
        format!("name = \"{id}\""),
        format!("scope = \"source.{id}\""),
        format!("file-types = {}", list(language.extensions.iter().map(|it| file_type(it)))),
        format!("language-servers = [\"{server}\"]"),
        format!("indent = {{ tab-width = {}, unit = {} }}", habits.indent, quoted(&unit)),
    ];
    lines.extend(habits.line_comment.iter().map(|it| format!("comment-token = {}", quoted(it))));
    lines.extend(habits.block_comment.iter().map(|[start, end]| {
        format!("block-comment-tokens = {{ start = {}, end = {} }}", quoted(start), quoted(end))
    }));
    lines.extend(language.is_notation.then(|| "grammar = \"rust\"".to_owned()));
    let colours = (
        format!("helix/runtime/queries/{id}/highlights.scm"),
        format!("; {MARK}\n; inherits: rust\n"),
    );
    let settings = ("helix/languages.toml".to_owned(), lines.join("\n") + "\n");
    [settings].into_iter().chain(language.is_notation.then_some(colours)).collect()
}
