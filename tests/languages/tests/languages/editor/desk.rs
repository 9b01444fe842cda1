//! A program as an editor holds it, with each answer as a text.

use agc_runtime::editor::{CompletionKind, Edit, Glue, Language, Outcome, Place, Program};
use agc_runtime::{Source, Span};

/// Stands for the cursor, in one of the texts.
const CURSOR: char = '¦';

pub struct Desk {
    pub language: Language,
    pub program: Program,
    file: usize,
    offset: u32,
}

impl Desk {
    pub fn new(language: &Language, files: &[(&str, &str)]) -> Self {
        let cursor =
            files.iter().enumerate().find_map(|(file, it)| Some((file, it.1.find(CURSOR)? as u32)));
        let sources = files.iter().map(|it| Source::new(it.0, it.1.replace(CURSOR, "")));
        let (program, (file, offset)) =
            (language.program(language.parse(sources.collect())), cursor.unwrap_or_default());
        Self { language: language.clone(), program, file, offset }
    }

    pub fn of(glue: &'static Glue, text: &str) -> Self {
        Self::new(&Language::new(glue, Vec::new()).unwrap(), &[("input", text)])
    }

    fn source(&self, file: usize) -> &Source {
        self.program.files()[file].source()
    }

    fn text(&self, span: Span) -> &str {
        &self.source(self.file).text()[span.range()]
    }

    /// `line:column`, after the name of the file if there are several.
    fn at(&self, place: Place) -> String {
        let source = self.source(place.file);
        let position = source.position(place.span.start);
        if self.program.files().len() > 1 {
            format!("{}:{position}", source.name())
        } else {
            position.to_string()
        }
    }

    pub fn diagnostics(&self) -> String {
        let lines = self.program.diagnostics().into_iter().flat_map(|it| {
            let code = it.code.map(|it| format!("[{it}]")).unwrap_or_default();
            let notes = it
                .notes
                .into_iter()
                .filter_map(|it| Some(format!("  {}: {}", self.at(it.0?), it.1)));
            [format!("{}: {}{code}: {}", self.at(it.place), it.severity, it.message)]
                .into_iter()
                .chain(notes)
        });
        join(lines, "\n")
    }

    pub fn definition(&self) -> String {
        join(self.program.definition(self.file, self.offset).iter().map(|it| self.at(it.name)), " ")
    }

    /// A definition has a `*`.
    pub fn references(&self) -> String {
        let all = self.program.references(self.file, self.offset).into_iter();
        join(all.map(|it| self.at(it.place) + if it.is_definition { "*" } else { "" }), " ")
    }

    pub fn hover(&self) -> String {
        let hover = self.program.hover(self.file, self.offset);
        hover.map(|it| format!("{} => {}", self.text(it.span), it.text)).unwrap_or_default()
    }

    /// What is typed, the names, and the keywords.
    pub fn completions(&self) -> String {
        let all = self.program.completions(self.file, self.offset);
        let (keywords, names): (Vec<_>, Vec<_>) =
            all.items.into_iter().partition(|it| it.kind == CompletionKind::Keyword);
        let [names, keywords] =
            [names, keywords].map(|all| join(all.into_iter().map(|it| it.text), " "));
        format!("{}|{names}|{keywords}", self.text(all.span))
    }

    pub fn outline(&self) -> String {
        let all = self.program.outline(self.file);
        let lines = all.iter().map(|symbol| {
            let depth = std::iter::successors(symbol.parent, |&it| all[it].parent).count();
            format!("{}{:?} {}", "  ".repeat(depth), symbol.kind, symbol.name)
        });
        join(lines, "\n")
    }

    pub fn tokens(&self) -> String {
        let all = self.program.tokens(self.file).into_iter();
        join(
            all.map(|it| {
                format!(
                    "{}:{:?}{}",
                    self.text(it.span),
                    it.kind,
                    if it.is_definition { "*" } else { "" }
                )
            }),
            " ",
        )
    }

    /// The first and the last line of each.
    pub fn folds(&self) -> String {
        let line = |offset| self.source(self.file).position(offset).line;
        let all = self.program.files()[self.file].folds().into_iter();
        join(
            all.map(|it| {
                format!(
                    "{}-{}{}",
                    line(it.span.start),
                    line(it.span.end),
                    if it.is_comment { "#" } else { "" }
                )
            }),
            " ",
        )
    }

    pub fn selection(&self) -> Vec<&str> {
        self.program.files()[self.file]
            .selection(self.offset)
            .into_iter()
            .map(|it| self.text(it))
            .collect()
    }

    /// The new texts, or the refusal.
    pub fn rename(&self, new: &str) -> String {
        self.program
            .rename(self.file, self.offset, new)
            .map_or_else(|it| it, |it| self.edited(&it).join("\n"))
    }

    pub fn actions(&self) -> Vec<String> {
        let all = self.program.actions(self.file, Span::new(self.offset, self.offset)).into_iter();
        all.map(|it| format!("{}: {}", it.title, self.edited(&it.edits).join("\n"))).collect()
    }

    pub fn run(&self, name: &str) -> Result<String, String> {
        let command = self.language.commands().into_iter().find(|it| it.name == name).unwrap();
        let sources = self.program.files().iter().map(|it| it.source().clone());
        self.language.run(&command, sources.collect()).map(|outcome| match outcome {
            Outcome::Text(text) => text,
            Outcome::Edits(edits) => self.edited(&edits).join("\n"),
        })
    }

    /// The text of each file after these edits.
    pub fn edited(&self, edits: &[Edit]) -> Vec<String> {
        let mut texts: Vec<_> =
            self.program.files().iter().map(|it| it.source().text().to_owned()).collect();
        edits
            .iter()
            .rev()
            .for_each(|it| texts[it.place.file].replace_range(it.place.span.range(), &it.text));
        texts
    }
}

fn join(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    parts.into_iter().collect::<Vec<_>>().join(separator)
}
