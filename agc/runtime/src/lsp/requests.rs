//! Each request that a language answers: from its parameters to a question, and from the answer to JSON.

use super::abilities::Listing;
use super::capabilities::{QUICK_FIX, REWRITE, SOURCE, apply_command};
use super::document::Document;
use super::encode::{self, Encoder};
use super::language::{Button, Context, Language, Profile};
use super::lines::Position;
use super::problems::Problems;
use super::tokens;
use super::transport::{Code, Error, list, quoted};
use crate::Span;
use crate::answers::{Action, Answer, Failure, FileName};
use serde_json::{Value, json};
use std::rc::Rc;

const NULL: &str = "null";

pub(super) fn string<'a>(value: &'a Value, key: &str) -> Answer<&'a str> {
    value[key].as_str().ok_or_else(|| Failure::Invalid(format!("`{key}` must be a string")))
}

/// A negative number counts as 0.
fn position(value: &Value) -> Answer<Position> {
    match (value["line"].as_f64(), value["character"].as_f64()) {
        (Some(line), Some(column)) => Ok(Position { line: line as usize, column: column as usize }),
        _ => Err(Failure::Invalid("a position must have a `line` and a `character`".into())),
    }
}

pub(super) fn range(value: &Value) -> Answer<[Position; 2]> {
    Ok([position(&value["start"])?, position(&value["end"])?])
}

pub(super) struct Request<'a> {
    pub language: &'a mut dyn Language,
    pub cx: &'a Context<'a>,
    pub profile: &'a Profile,
    pub problems: &'a Problems,
    pub params: &'a Value,
}

impl<'a> Request<'a> {
    pub fn answer(mut self, method: &str) -> Result<String, Error> {
        let answer = match method {
            "textDocument/formatting" => Self::format,
            "textDocument/semanticTokens/full" => Self::all_tokens,
            "textDocument/semanticTokens/range" => Self::some_tokens,
            "textDocument/foldingRange" => Self::folds,
            "textDocument/selectionRange" => Self::selection,
            "textDocument/definition" => Self::definition,
            "textDocument/references" => Self::references,
            "textDocument/documentHighlight" => Self::highlights,
            "textDocument/hover" => Self::hover,
            "textDocument/documentSymbol" => Self::outline,
            "textDocument/completion" => Self::complete,
            "textDocument/prepareRename" => Self::prepare_rename,
            "textDocument/rename" => Self::rename,
            "textDocument/codeAction" => Self::actions,
            "textDocument/codeLens" => Self::lenses,
            "workspace/symbol" => {
                let symbols = self.language.symbols(self.cx, string(self.params, "query")?)?;
                return Ok(self.encoder().symbols(&symbols, Listing::Workspace));
            }
            _ => return Err(Code::MethodNotFound.because(format!("there is no method `{method}`"))),
        };
        let uri = string(&self.params["textDocument"], "uri")?;
        let file = self.cx.workspace.name_of_uri(uri);
        let document: Rc<Document> = self.cx.workspace.document(&file).map_err(|cause| {
            Failure::Invalid(format!("`{uri}` is not open, and cannot be read: {cause}"))
        })?;
        Ok(answer(&mut self, &file, &document)?)
    }

    fn encoder(&self) -> Encoder<'a> {
        Encoder { workspace: self.cx.workspace, abilities: self.cx.client.abilities() }
    }

    fn at(&self, document: &Document) -> Answer<u32> {
        Ok(document.offset(position(&self.params["position"])?))
    }

    fn span(&self, document: &Document) -> Answer<Span> {
        let [start, end] = range(&self.params["range"])?.map(|it| document.offset(it));
        Ok(Span::new(start.min(end), start.max(end)))
    }

    fn format(&mut self, file: &FileName, document: &Document) -> Answer<String> {
        let new = self.language.format(self.cx, file)?;
        Ok(new.map_or(NULL.into(), |new| encode::differences(document, &new)))
    }

    fn all_tokens(&mut self, file: &FileName, document: &Document) -> Answer<String> {
        self.tokens(file, document, Span::new(0, document.text().len() as u32))
    }

    fn some_tokens(&mut self, file: &FileName, document: &Document) -> Answer<String> {
        self.tokens(file, document, self.span(document)?)
    }

    fn tokens(&mut self, file: &FileName, document: &Document, span: Span) -> Answer<String> {
        let mut found = self.language.tokens(self.cx, file, span)?;
        found.retain(|it| it.span.start < span.end && span.start < it.span.end);
        Ok(tokens::encode(document, &found))
    }

    fn folds(&mut self, file: &FileName, document: &Document) -> Answer<String> {
        Ok(self.encoder().folds(document, &self.language.folds(self.cx, file)?))
    }

    fn selection(&mut self, file: &FileName, document: &Document) -> Answer<String> {
        let positions = self.params["positions"].as_array();
        let positions =
            positions.ok_or_else(|| Failure::Invalid("`positions` must be a list".into()))?;
        let ranges = positions.iter().map(|it| {
            let at = document.offset(position(it)?);
            Ok(encode::selection(document, at, self.language.selection(self.cx, file, at)?))
        });
        Ok(list(ranges.collect::<Answer<Vec<_>>>()?))
    }

    fn definition(&mut self, file: &FileName, document: &Document) -> Answer<String> {
        let places = self.language.definition(self.cx, file, self.at(document)?)?;
        Ok(list(places.iter().filter_map(|it| self.encoder().location(it))))
    }

    fn references(&mut self, file: &FileName, document: &Document) -> Answer<String> {
        let mut mentions = self.language.references(self.cx, file, self.at(document)?)?;
        mentions.retain(|it| {
            !it.is_definition || self.params["context"]["includeDeclaration"] != false
        });
        Ok(list(mentions.iter().filter_map(|it| self.encoder().location(&it.place))))
    }

    fn highlights(&mut self, file: &FileName, document: &Document) -> Answer<String> {
        let mentions = self.language.highlights(self.cx, file, self.at(document)?)?;
        let own = mentions.iter().filter(|it| self.cx.workspace.name(&it.place.file) == *file);
        Ok(list(own.map(|mention| {
            let kind = if mention.is_definition { 3 } else { 2 };
            format!(r#"{{"range":{},"kind":{kind}}}"#, document.range(mention.place.span))
        })))
    }

    fn hover(&mut self, file: &FileName, document: &Document) -> Answer<String> {
        let hover = self.language.hover(self.cx, file, self.at(document)?)?;
        Ok(hover.map_or(NULL.into(), |it| self.encoder().hover(document, &it)))
    }

    fn outline(&mut self, file: &FileName, document: &Document) -> Answer<String> {
        Ok(self.encoder().outline(document, self.language.outline(self.cx, file)?))
    }

    fn complete(&mut self, file: &FileName, document: &Document) -> Answer<String> {
        let at = self.at(document)?;
        Ok(self.encoder().completions(document, at, &self.language.complete(self.cx, file, at)?))
    }

    fn prepare_rename(&mut self, file: &FileName, document: &Document) -> Answer<String> {
        let span = self.language.prepare_rename(self.cx, file, self.at(document)?)?;
        Ok(span.map_or(NULL.into(), |it| document.range(it)))
    }

    fn rename(&mut self, file: &FileName, document: &Document) -> Answer<String> {
        let new = string(self.params, "newName")?;
        let edits = self.language.rename(self.cx, file, self.at(document)?, new)?;
        if edits.is_empty() { Ok(NULL.into()) } else { self.encoder().workspace_edit(&edits) }
    }

    fn lenses(&mut self, _: &FileName, document: &Document) -> Answer<String> {
        let range = document.range(Span::default());
        let lens = |it| format!(r#"{{"range":{range},"command":{}}}"#, command(it, document));
        Ok(list(self.profile.buttons.iter().map(lens)))
    }

    fn actions(&mut self, file: &FileName, document: &Document) -> Answer<String> {
        let (span, only) = (self.span(document)?, self.params["context"]["only"].as_array());
        let covers = |wanted: &str, kind: &str| {
            wanted.is_empty() || format!("{kind}.").starts_with(&format!("{wanted}."))
        };
        let is_wanted = |kind| {
            only.is_none_or(|it| it.iter().filter_map(Value::as_str).any(|it| covers(it, kind)))
        };
        let mut all = Vec::new();
        for problem in self.problems.of(file).iter().filter(|_| is_wanted(QUICK_FIX)) {
            if problem.place.span.start <= span.end && span.start <= problem.place.span.end {
                let diagnostic = || self.encoder().diagnostic(problem, &self.profile.name);
                all.extend(
                    problem
                        .fixes
                        .iter()
                        .filter_map(|it| self.action(it, QUICK_FIX, Some(diagnostic()))),
                );
            }
        }
        if is_wanted(REWRITE) {
            let actions = self.language.actions(self.cx, file, span)?;
            all.extend(actions.iter().filter_map(|it| self.action(it, REWRITE, None)));
        }
        for button in self.profile.buttons.iter().filter(|_| is_wanted(SOURCE)) {
            let command = command(button, document);
            all.push(match self.cx.client.abilities().has_action_literals {
                true => {
                    json!({ "title": button.title, "kind": SOURCE, "command": command }).to_string()
                }
                false => command.to_string(),
            });
        }
        Ok(list(all))
    }

    fn action(&self, action: &Action, kind: &str, diagnostic: Option<String>) -> Option<String> {
        let (title, edit) =
            (quoted(&action.title), self.encoder().workspace_edit(&action.edits).ok()?);
        let abilities = self.cx.client.abilities();
        if abilities.has_action_literals {
            let fixed = String::from_iter(diagnostic.map(|it| format!(r#","diagnostics":[{it}]"#)));
            return Some(format!(r#"{{"title":{title},"kind":"{kind}","edit":{edit}{fixed}}}"#));
        }
        let command = quoted(&apply_command(self.profile));
        let json = format!(r#"{{"title":{title},"command":{command},"arguments":[{edit}]}}"#);
        abilities.can_apply_edits.then_some(json)
    }
}

fn command(button: &Button, document: &Document) -> Value {
    json!({ "title": button.title, "command": button.command, "arguments": [document.uri] })
}
