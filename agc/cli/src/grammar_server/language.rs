//! The questions that the server for `.ag` files answers.

use super::convert::{self, place, span, symbol_kind, token_kind};
use super::saving::Checker;
use super::stores::{Frozen, Live};
use agc_compiler::editing::{Memory, Workspace};
use agc_runtime::Span;
use agc_runtime::lsp::{
    Action, Answer, Completion, Completions, Context, Edit, Failure, Feature, FileName, Hover,
    Language, Mention, Place, Problem, Profile, Symbol, Token,
};

pub struct Grammars {
    memory: Memory,
    checker: Checker,
    /// Those of the last check that have a fix.
    fixable: Vec<Problem>,
}

impl Grammars {
    pub fn new(checker: Checker) -> Self {
        Self { memory: Memory::default(), checker, fixable: Vec::new() }
    }

    fn ask<T>(&mut self, cx: &Context<'_>, question: impl FnOnce(&mut Workspace<'_>) -> T) -> T {
        self.memory.ask(&Live(cx.workspace), question)
    }

    fn mentions(
        &mut self,
        cx: &Context<'_>,
        file: &FileName,
        at: u32,
        is_local: bool,
    ) -> Vec<Mention> {
        self.ask(cx, |it| {
            let (at, definitions) = (at as usize, it.definitions(file, at as usize));
            let all = if is_local { it.occurrences(file, at) } else { it.references(file, at) };
            all.into_iter()
                .map(|it| Mention { is_definition: definitions.contains(&it), place: place(it) })
                .collect()
        })
    }
}

impl Language for Grammars {
    fn profile(&self) -> Profile {
        use Feature::{Completion, Definition, Hover, References, Rename, Symbols, Tokens};
        Profile {
            name: "agc".into(),
            version: env!("CARGO_PKG_VERSION").into(),
            extensions: vec!["ag".into()],
            features: vec![Tokens, Definition, References, Hover, Symbols, Completion, Rename],
            triggers: vec!['.', ':'],
            ..Profile::default()
        }
    }

    fn check(&mut self, cx: &Context<'_>, _: &[FileName]) -> Answer<Vec<Problem>> {
        let mut all = Vec::new();
        let roots = self.ask(cx, |workspace| {
            let roots = workspace.open_roots();
            let wanted = roots.iter().take_while(|_| !cx.cancel.is_set());
            wanted.for_each(|root| convert::add_problems(workspace, root, &mut all));
            roots
        });
        self.fixable = all.iter().filter(|it| !it.fixes.is_empty()).cloned().collect();
        for problem in self.checker.problems(&roots, cx.workspace) {
            if !all.iter().any(|it| convert::is_same(it, &problem)) {
                all.push(problem);
            }
        }
        Ok(all)
    }

    fn saved(&mut self, cx: &Context<'_>, file: &FileName) {
        let roots = self.ask(cx, |it| it.roots(file));
        self.checker.start(roots, Frozen::of(cx.workspace), cx.client);
    }

    fn tokens(&mut self, cx: &Context<'_>, file: &FileName, _: Span) -> Answer<Vec<Token>> {
        let token = |(range, kind)| Token {
            span: span(range),
            kind: token_kind(kind),
            is_definition: false,
        };
        Ok(self.ask(cx, |it| it.colours(file)).into_iter().map(token).collect())
    }

    fn definition(&mut self, cx: &Context<'_>, file: &FileName, at: u32) -> Answer<Vec<Place>> {
        Ok(self.ask(cx, |it| it.definitions(file, at as usize)).into_iter().map(place).collect())
    }

    fn references(&mut self, cx: &Context<'_>, file: &FileName, at: u32) -> Answer<Vec<Mention>> {
        Ok(self.mentions(cx, file, at, false))
    }

    fn highlights(&mut self, cx: &Context<'_>, file: &FileName, at: u32) -> Answer<Vec<Mention>> {
        Ok(self.mentions(cx, file, at, true))
    }

    fn hover(&mut self, cx: &Context<'_>, file: &FileName, at: u32) -> Answer<Option<Hover>> {
        let found = self.ask(cx, |it| it.hover(file, at as usize));
        Ok(found.map(|it| Hover { span: span(it.range), code: it.code, prose: it.prose }))
    }

    fn outline(&mut self, cx: &Context<'_>, file: &FileName) -> Answer<Vec<Symbol>> {
        let all = self.ask(cx, |it| it.outline(file)).into_iter().map(|it| Symbol {
            name: it.name,
            kind: symbol_kind(it.kind),
            place: Place::new(file.clone(), span(it.head)),
            extent: span(it.extent),
            container: None,
        });
        Ok(all.collect())
    }

    fn complete(&mut self, cx: &Context<'_>, file: &FileName, at: u32) -> Answer<Completions> {
        let (typed, all) = self.ask(cx, |it| it.completions(file, at as usize));
        let items = all.into_iter().map(|it| Completion {
            text: it.name,
            kind: token_kind(it.kind),
            detail: Some(it.detail).filter(|it| !it.is_empty()),
        });
        Ok(Completions { span: span(typed), items: items.collect() })
    }

    fn prepare_rename(
        &mut self,
        cx: &Context<'_>,
        file: &FileName,
        at: u32,
    ) -> Answer<Option<Span>> {
        Ok(Some(span(
            self.ask(cx, |it| it.renamable(file, at as usize)).map_err(Failure::Refused)?,
        )))
    }

    fn rename(
        &mut self,
        cx: &Context<'_>,
        file: &FileName,
        at: u32,
        new: &str,
    ) -> Answer<Vec<Edit>> {
        let edits =
            self.ask(cx, |it| it.rename(file, at as usize, new)).map_err(Failure::Refused)?;
        Ok(edits.into_iter().map(convert::edit).collect())
    }

    /// A missing equation is reported at its production, and its fix is also wanted at the new attribute.
    fn actions(&mut self, _: &Context<'_>, file: &FileName, span: Span) -> Answer<Vec<Action>> {
        let touches =
            |it: &Place| it.file == *file && it.span.start <= span.end && span.start <= it.span.end;
        let is_noted = |it: &&Problem| {
            !touches(&it.place) && it.notes.iter().flat_map(|it| &it.0).any(touches)
        };
        Ok(self.fixable.iter().filter(is_noted).flat_map(|it| it.fixes.clone()).collect())
    }
}
