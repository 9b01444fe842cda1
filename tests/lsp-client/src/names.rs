//! A buffer of one language, with the answers about its names as short texts.

use crate::text::{apply, position, slice, uri};
use crate::{Client, Value, json};
use std::process::Command;

/// The methods that ask about one position.
const QUESTIONS: [&str; 7] = [
    "completion",
    "definition",
    "references",
    "hover",
    "prepareRename",
    "selectionRange",
    "codeAction",
];

/// A server with one open text. A place is given as for [`Client::at`].
pub struct Buffer {
    /// The session.
    pub client: Client,
    uri: String,
    _folder: tempfile::TempDir,
}

impl Buffer {
    /// Starts `program lsp` in an empty folder, and opens a file with this name and text.
    pub fn open(program: &str, name: &str, text: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut client = Client::start(Command::new(program).arg("lsp"), folder.path());
        let uri = uri(&folder.path().canonicalize().unwrap().join(name));
        client.open(&uri, text);
        Self { client, uri, _folder: folder }
    }

    fn text(&self) -> String {
        self.client.text(&self.uri).to_owned()
    }

    fn set(&mut self, text: &str) {
        self.client.replace(&self.uri, &self.text(), text);
    }

    fn ask(&mut self, method: &str, mut params: Value) -> Result<Value, String> {
        params["textDocument"] = json!({ "uri": self.uri });
        params["context"] =
            json!({ "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 });
        params["positions"] = json!([params["position"]]);
        self.client.try_request(&format!("textDocument/{method}"), params).map_err(|it| it.1)
    }

    fn at_offset(&self, offset: usize) -> Value {
        let at = position(&self.text(), offset);
        json!({ "position": at, "range": { "start": at, "end": at } })
    }

    /// The line, counted from 1, of each place that `definition` or `references` gives.
    pub fn lines(&mut self, method: &str, context: &str) -> Vec<u64> {
        let places = self.ask(method, self.client.at(&self.uri, context)).unwrap();
        items(&places).iter().map(|it| it["range"]["start"]["line"].as_u64().unwrap() + 1).collect()
    }

    /// The lines of a hover, without the fences of its code.
    pub fn hover(&mut self, context: &str) -> String {
        let hover = self.client.ask("hover", &self.uri, context);
        let lines = hover["contents"]["value"].as_str().unwrap_or_default().lines();
        lines.filter(|it| !it.starts_with("```")).collect::<Vec<_>>().join("\n")
    }

    /// The completions, if `typed` and its `|` stood in the place of `old`.
    pub fn completions(&mut self, old: &str, typed: &str) -> String {
        let (text, cursor) = (self.text(), typed.find('|').expect("a cursor"));
        self.set(&text.replacen(old, &typed.replace('|', ""), 1));
        let found =
            self.ask("completion", self.at_offset(text.find(old).unwrap() + cursor)).unwrap();
        self.set(&text);
        let labels = items(found.get("items").unwrap_or(&found)).iter();
        labels.map(|it| it["label"].as_str().unwrap()).collect::<Vec<_>>().join(" ")
    }

    /// The names of the symbols, with those inside each in brackets.
    pub fn outline(&mut self) -> String {
        fn show(symbols: &Value) -> String {
            let each = items(symbols).iter().map(|it| {
                match (it["name"].as_str().unwrap(), show(&it["children"])) {
                    (name, inside) if inside.is_empty() => name.to_owned(),
                    (name, inside) => format!("{name}({inside})"),
                }
            });
            each.collect::<Vec<_>>().join(" ")
        }
        show(&self.ask("documentSymbol", json!({})).unwrap())
    }

    /// The text after a rename, or its refusal. The buffer stays as it is.
    pub fn renamed(&mut self, context: &str, new: &str) -> Result<String, String> {
        self.rename(self.client.at(&self.uri, context), new)
    }

    fn rename(&mut self, mut place: Value, new: &str) -> Result<String, String> {
        place["newName"] = new.into();
        let edit = self.ask("rename", place)?;
        Ok(apply(&self.text(), &edit["changes"][&self.uri]))
    }

    /// The title of each code action that edits, with the text after it.
    pub fn actions(&mut self, context: &str) -> Vec<(String, String)> {
        let all = self.ask("codeAction", self.client.at(&self.uri, context)).unwrap();
        let after = |it: &Value| apply(&self.text(), &it["edit"]["changes"][&self.uri]);
        items(&all)
            .iter()
            .filter(|it| it["edit"].is_object())
            .map(|it| (it["title"].as_str().unwrap().to_owned(), after(it)))
            .collect()
    }

    /// On seeded breakages of the text, each question has an answer, and a rename that is accepted
    /// keeps what each word means. Gives the number of those. `AGC_EDITOR_SEEDS=N` tries more.
    pub fn check_laws(&mut self) -> usize {
        let (sound, mut accepted) = (self.text(), 0);
        for seed in 0..std::env::var("AGC_EDITOR_SEEDS").map_or(6, |it| it.parse().unwrap()) {
            let (mut text, mut rng) = (sound.clone(), fastrand::Rng::with_seed(seed));
            for _ in 0..seed % 3 {
                let start = rng.usize(..text.len() - 8);
                text.replace_range(
                    start..start + rng.usize(..8),
                    ["", "\n", "(", ".", "\""][rng.usize(..5)],
                );
            }
            self.set(&text);
            for method in ["semanticTokens/full", "foldingRange", "documentSymbol"] {
                assert!(!self.ask(method, json!({})).unwrap().is_null(), "{method} in {text:?}");
            }
            let (words, before) = (words(&text), self.resolutions());
            for _ in 0..8 {
                let place = self.at_offset(rng.usize(..=text.len()));
                for method in QUESTIONS {
                    let refusal = self.ask(method, place.clone()).err();
                    assert!(
                        refusal.as_ref().is_none_or(|it| it.starts_with("cannot rename")),
                        "{refusal:?}"
                    );
                }
                let defined: Vec<_> =
                    words.iter().zip(&before).filter(|it| !it.1.is_empty()).collect();
                let Some((&(offset, _), _)) = rng.choice(defined) else { continue };
                let new = if rng.bool() { "fresh" } else { words[rng.usize(..words.len())].1 };
                if let Ok(renamed) = self.rename(self.at_offset(offset), new) {
                    self.set(&renamed);
                    assert_eq!(self.resolutions(), before, "{text:?} became {renamed:?}");
                    self.set(&text);
                    accepted += 1;
                }
            }
        }
        self.set(&sound);
        accepted
    }

    /// For each word, the numbers of the words that define it.
    fn resolutions(&mut self) -> Vec<Vec<usize>> {
        let text = self.text();
        let number = |place: &Value| {
            let before = json!({ "start": position("", 0), "end": place["range"]["start"] });
            words(slice(&text, &before)).len()
        };
        let each = words(&text).into_iter().map(|(offset, _)| {
            items(&self.ask("definition", self.at_offset(offset)).unwrap())
                .iter()
                .map(number)
                .collect()
        });
        each.collect()
    }
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

/// Each with its offset.
fn words(text: &str) -> Vec<(usize, &str)> {
    let all = text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|it| !it.is_empty());
    all.map(|it| (it.as_ptr().addr() - text.as_ptr().addr(), it)).collect()
}
