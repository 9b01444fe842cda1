//! An extension for Visual Studio Code.

use super::language::{File, Language};
use crate::output::MARK;
use serde_json::{Value, json};

pub fn files(language: &Language) -> Vec<File> {
    let grammar = format!("{}.tmLanguage.json", language.id);
    vec![
        file("package.json", &manifest(language, &grammar)),
        file("language-configuration.json", &configuration(language)),
        file(&grammar, &language.textmate),
        ("vscode/extension.js".into(), include_str!("extension.js").into()),
    ]
}

/// JSON has no comments, so the mark is the object's first field.
fn file(name: &str, object: &Value) -> File {
    let text = format!("{object:#}\n").replacen('{', &format!("{{\n  \"//\": \"{MARK}\","), 1);
    (format!("vscode/{name}"), text)
}

fn manifest(language: &Language, grammar: &str) -> Value {
    let Language { id, title, command, .. } = language;
    let extensions: Vec<_> = language.extensions.iter().map(|it| format!(".{it}")).collect();
    let setting = json!({
        "description": "The program of the language server, and its arguments.",
        "type": "array",
        "items": { "type": "string" },
        "default": command,
        "scope": "machine",
    });
    json!({
        "name": language.server(),
        "displayName": title,
        "description": "Colours and a language server, made by agc",
        "version": "0.1.0",
        "publisher": "local",
        "engines": { "vscode": "^1.82.0" },
        "categories": ["Programming Languages"],
        "main": "./extension.js",
        "activationEvents": [format!("onLanguage:{id}")],
        "dependencies": { "vscode-languageclient": "^9.0.1" },
        "contributes": {
            "languages": [{
                "id": id,
                "aliases": [title],
                "extensions": extensions,
                "configuration": "./language-configuration.json",
            }],
            "grammars": [{ "language": id, "scopeName": format!("source.{id}"), "path": format!("./{grammar}") }],
            "configuration": { "title": title, "properties": { format!("{}.command", language.server()): setting } },
            "configurationDefaults": {
                format!("[{id}]"): {
                    "editor.tabSize": language.habits.indent,
                    "editor.insertSpaces": !language.habits.has_tabs,
                },
            },
        },
    })
}

fn configuration(Language { habits, .. }: &Language) -> Value {
    let mut comments = json!({});
    habits.line_comment.iter().for_each(|it| comments["lineComment"] = json!(it));
    habits.block_comment.iter().for_each(|it| comments["blockComment"] = json!(it));
    let quotes = habits.quotes.iter().map(|&it| [it, it]);
    let pairs: Vec<_> = habits.brackets.iter().copied().chain(quotes).collect();
    let closing = |[open, close]: &[char; 2]| match open == close {
        true => json!({ "open": open, "close": close, "notIn": ["string", "comment"] }),
        false => json!({ "open": open, "close": close }),
    };
    json!({
        "comments": comments,
        "brackets": habits.brackets,
        "autoClosingPairs": pairs.iter().map(closing).collect::<Vec<_>>(),
        "surroundingPairs": pairs,
        "folding": { "offSide": habits.is_offside },
    })
}
