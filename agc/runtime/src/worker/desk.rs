//! The texts of a worker, and what it has made of them.

use super::orders::{Command, Description, Options, Question, Topic, Verb};
use super::wire::Wire;
use crate::answers::{
    Action, Answer, Completion, Completions, Edit, Failure, FileName, Fold, Hover, Mention,
    Outcome, Place, Problem, Symbol, Token, TokenKind,
};
use crate::editor::{self, CommandKind, CompletionKind, File, Glue, Language, Program};
use crate::run::Layout;
use crate::{Source, Span};
use std::collections::BTreeMap;

const NO_PARSER: &str =
    "this grammar has no parser: every production of its start sort is abstract";

#[derive(Default)]
pub(super) struct Desk {
    language: Option<Language>,
    layout: Layout,
    files: BTreeMap<FileName, Text>,
    /// By the name of their only file, or under none if the grammar has a `file` statement.
    units: BTreeMap<Option<FileName>, Unit>,
}

enum Text {
    Changed(Source),
    Parsed(File),
}

/// A program, and the names of its files, in their order.
struct Unit {
    program: Program,
    names: Vec<FileName>,
}

impl Text {
    fn source(&self) -> &Source {
        match self {
            Self::Changed(source) => source,
            Self::Parsed(file) => file.source(),
        }
    }
}

/// It runs none of the grammar's Rust, unless that reads the value of a setting.
#[cfg(feature = "command")]
pub(crate) fn describe(glue: &'static Glue, options: &Options) -> Answer<Description> {
    Ok(description(Desk::new(glue, options.clone()).language()?))
}

fn description(language: &Language) -> Description {
    let grammar = language.grammar();
    Description {
        extensions: grammar.extensions.iter().map(|&it| it.to_owned()).collect(),
        has_files: grammar.has_files,
        accepts_latin1: grammar.accepts_latin1,
        triggers: language.triggers(),
        commands: language.commands().iter().map(command).collect(),
    }
}

fn command(command: &editor::Command) -> Command {
    let verb = match command.kind {
        CommandKind::Check => Verb::Check,
        CommandKind::Result => Verb::Run,
        CommandKind::Printer => Verb::Print,
        CommandKind::Rewrite => Verb::Rewrite,
    };
    Command { verb, name: (verb != Verb::Check).then(|| command.name.to_owned()) }
}

fn reply<T: Wire>(value: T) -> Answer<Vec<u8>> {
    Ok(Answer::Ok(value).to_bytes())
}

fn reply_each<T, U: Wire>(all: Vec<T>, convert: impl Fn(T) -> U) -> Answer<Vec<u8>> {
    reply(Vec::from_iter(all.into_iter().map(convert)))
}

impl Desk {
    pub fn new(glue: &'static Glue, options: Options) -> Self {
        let Options { settings, layout } = options;
        Self { language: Language::new(glue, settings), layout, ..Self::default() }
    }

    pub fn add(&mut self, file: FileName, name: String) {
        self.remove(&file);
        self.files.insert(file, Text::Changed(Source::new(name, "")));
    }

    pub fn edit(&mut self, Edit { place: Place { file, span }, text }: Edit) -> Option<()> {
        let old = self.files.get(&file)?.source();
        let (before, after) =
            (old.text().get(..span.start as usize)?, old.text().get(span.end as usize..)?);
        let new = Source::new(old.name(), [before, &text, after].concat());
        self.remove(&file);
        self.files.insert(file, Text::Changed(new));
        Some(())
    }

    pub fn remove(&mut self, file: &FileName) {
        self.files.remove(file);
        self.units.remove(&None);
        self.units.remove(&Some(file.clone()));
    }

    /// An `Answer`, as bytes.
    pub fn answer(&mut self, question: Question) -> Vec<u8> {
        self.try_answer(question).unwrap_or_else(|failure| Answer::<bool>::Err(failure).to_bytes())
    }

    fn language(&self) -> Answer<&Language> {
        self.language.as_ref().ok_or_else(|| Failure::Refused(NO_PARSER.into()))
    }

    fn try_answer(&mut self, Question { topic, place }: Question) -> Answer<Vec<u8>> {
        let (language, layout) = (self.language()?.clone(), self.layout);
        let key = (!language.grammar().has_files).then(|| place.file.clone());
        let names = |desk: &Self| match &key {
            Some(only) => Vec::from_iter(desk.files.contains_key(only).then(|| only.clone())),
            None => Vec::from_iter(desk.files.keys().cloned()),
        };
        match &topic {
            Topic::Describe => return reply(description(&language)),
            Topic::Run(wanted) => return reply(self.run(&language, wanted, &names(self))?),
            _ => {}
        }
        if !self.units.contains_key(&key) {
            let names = names(self);
            let program = language.program(self.parsed(&language, &names));
            self.units.insert(key.clone(), Unit { program, names });
        }
        self.units[&key].answer(topic, &place, layout)
    }

    /// Parses those that have changed.
    fn parsed(&mut self, language: &Language, names: &[FileName]) -> Vec<File> {
        let (mut changed, mut sources) = (Vec::new(), Vec::new());
        for name in names {
            if let Some(Text::Changed(source)) = self.files.get_mut(name) {
                sources.push(std::mem::replace(source, Source::new("", "")));
                changed.push(name.clone());
            }
        }
        self.files
            .extend(changed.into_iter().zip(language.parse(sources).into_iter().map(Text::Parsed)));
        let file = |name| match &self.files[name] {
            Text::Parsed(file) => file.clone(),
            Text::Changed(_) => unreachable!("it has just been parsed"),
        };
        names.iter().map(file).collect()
    }

    fn run(&self, language: &Language, wanted: &Command, names: &[FileName]) -> Answer<Outcome> {
        let found = language.commands().into_iter().find(|it| command(it) == *wanted);
        let found = found
            .ok_or_else(|| Failure::Refused("the grammar no longer has this command".into()))?;
        let sources = names.iter().map(|it| self.files[it].source().clone()).collect();
        Ok(match language.run(&found, sources).map_err(Failure::Refused)? {
            editor::Outcome::Text(text) => Outcome::Text(text),
            editor::Outcome::Edits(all) => Outcome::Edits(edits(names, all)),
        })
    }
}

fn place(names: &[FileName], place: editor::Place) -> Place {
    Place::new(names[place.file].clone(), place.span)
}

fn edits(names: &[FileName], all: Vec<editor::Edit>) -> Vec<Edit> {
    all.into_iter().map(|it| Edit { place: place(names, it.place), text: it.text }).collect()
}

impl Unit {
    fn answer(&self, topic: Topic, asked: &Place, layout: Layout) -> Answer<Vec<u8>> {
        let Self { program, names } = self;
        let (placed, Span { start: at, end }) = (|it| place(names, it), asked.span);
        let mention = |it: editor::Mention| Mention {
            place: placed(it.place),
            is_definition: it.is_definition,
        };
        let symbol = |(it, container): (editor::Symbol, _)| {
            let editor::Symbol { name, kind, place, extent, .. } = it;
            Symbol { name, kind, place: placed(place), extent, container }
        };
        let index = || {
            names.binary_search(&asked.file).map_err(|_| {
                Failure::Refused(format!("`{}` is no part of the program", asked.file.display()))
            })
        };
        let file = || index().map(|it| &program.files()[it]);
        match topic {
            Topic::Describe | Topic::Run(_) => unreachable!("these need no tree"),
            Topic::Check => reply_each(program.diagnostics(), |it| {
                let editor::Problem { place, severity, message, code, notes } = it;
                let notes =
                    notes.into_iter().map(|(place, note)| (place.map(placed), note)).collect();
                Problem { severity, code, notes, ..Problem::error(placed(place), message) }
            }),
            Topic::Format => reply(file()?.format(layout).map_err(Failure::Refused)?),
            Topic::Tokens => {
                let mut tokens = program.tokens(index()?);
                tokens.retain(|it| it.span.start < end && at < it.span.end);
                reply_each(tokens, token)
            }
            Topic::Folds => {
                reply_each(file()?.folds(), |it| Fold { span: it.span, is_comment: it.is_comment })
            }
            Topic::Selection => reply(file()?.selection(at)),
            Topic::Definition => reply_each(program.definition(index()?, at), |it| placed(it.name)),
            Topic::References => reply_each(program.references(index()?, at), mention),
            Topic::Highlights => reply_each(program.highlights(index()?, at), mention),
            Topic::Hover => {
                let hover = program.hover(index()?, at);
                reply(hover.map(|it| Hover { span: it.span, code: it.text, prose: String::new() }))
            }
            Topic::Outline => {
                let all = program.outline(index()?);
                let containers =
                    Vec::from_iter(all.iter().map(|it| Some(all[it.parent?].name.clone())));
                reply_each(all.into_iter().zip(containers).collect(), symbol)
            }
            Topic::Symbols(query) => reply_each(program.symbols(&query), symbol),
            Topic::Complete => {
                let editor::Completions { span, items } = program.completions(index()?, at);
                reply(Completions { span, items: items.into_iter().map(completion).collect() })
            }
            Topic::PrepareRename => {
                reply(program.prepare_rename(index()?, at).map_err(Failure::Refused)?)
            }
            Topic::Rename(new) => {
                reply(edits(names, program.rename(index()?, at, &new).map_err(Failure::Refused)?))
            }
            Topic::Actions => reply_each(program.actions(index()?, asked.span), |it| Action {
                title: it.title,
                edits: edits(names, it.edits),
            }),
        }
    }
}

fn token(token: editor::Token) -> Token {
    Token { span: token.span, kind: token.kind, is_definition: token.is_definition }
}

fn completion(completion: editor::Completion) -> Completion {
    let kind = match completion.kind {
        CompletionKind::Keyword => TokenKind::Keyword,
        CompletionKind::Name(kind) => kind.map_or(TokenKind::Name, TokenKind::Symbol),
    };
    Completion { text: completion.text, kind, detail: None }
}
