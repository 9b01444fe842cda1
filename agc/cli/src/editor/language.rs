//! All that the settings of an editor say about a language.

use agc_compiler::Module;
use agc_compiler::highlight::Habits;
use serde_json::Value;

/// The path of a file in the output folder, and its text.
pub type File = (String, String);

pub struct Language {
    /// Lower-case ASCII letters, digits and `-`, which every editor takes as a name.
    pub id: String,
    /// What people call it.
    pub title: String,
    pub extensions: Vec<String>,
    /// The program of its server, and the arguments.
    pub command: Vec<String>,
    pub habits: Habits,
    pub textmate: Value,
    /// Whether a program is many files.
    pub has_files: bool,
    /// Whether it is the notation of grammars, whose tokens are Rust's.
    pub is_notation: bool,
}

impl Language {
    pub fn of(module: Module<'_>, command: Vec<String>) -> Self {
        let title = module.name();
        let words = title.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
        let id = words.collect::<Vec<_>>().join("-").to_ascii_lowercase();
        let id = if id.is_empty() { "language".to_owned() } else { id };
        let extensions = match module.extensions() {
            [] => vec![title.clone()],
            declared => declared.to_vec(),
        };
        let (habits, textmate, has_files) =
            (module.habits(), module.textmate(&id), module.has_files());
        Self { id, title, extensions, command, habits, textmate, has_files, is_notation: false }
    }

    pub fn of_grammars(command: Vec<String>) -> Self {
        let habits = Habits {
            line_comment: Some("//".into()),
            block_comment: Some(["/*".into(), "*/".into()]),
            brackets: vec![['(', ')'], ['[', ']'], ['{', '}']],
            quotes: vec!['"'],
            indent: 4,
            ..Habits::default()
        };
        Self {
            id: "ag".into(),
            title: "Attribute grammar".into(),
            extensions: vec!["ag".into()],
            command,
            habits,
            textmate: serde_json::from_str(include_str!("ag.tmLanguage.json")).expect("it is JSON"),
            has_files: false,
            is_notation: true,
        }
    }

    /// What an editor calls the server, and the extension for VS Code.
    pub fn server(&self) -> String {
        format!("agc-{}", self.id)
    }
}
