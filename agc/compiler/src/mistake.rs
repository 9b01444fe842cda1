//! What the stages report about a grammar, as data.

use crate::renaming::Space;
use crate::source::Place;

/// Whether a message rejects the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    /// The grammar compiles, but deserves a look.
    Warning,
    /// The grammar does not compile.
    Error,
}

/// An error or a warning in a grammar. Each stage words its own in its `messages` module.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Mistake {
    pub severity: Severity,
    pub message: String,
    /// The first label is the place of the mistake; the others explain it.
    pub labels: Vec<Label>,
    pub footers: Vec<Footer>,
    pub topic: Option<Topic>,
    pub remedy: Option<Box<Remedy>>,
}

/// What an editor can write to mend a mistake, in the grammar's names.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Remedy {
    /// `owner.attribute(parameters)`. The first two labels show the production and the attribute.
    Equation { owner: String, attribute: String, parameters: String },
    /// Lines of the sort's `precedence`, and the heads of the productions that they rank.
    Precedence { sort: String, lines: Vec<String>, productions: Vec<Place> },
}

/// A kind of mistake that a renaming or a private name may explain.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Topic {
    /// Nothing has this name.
    Unknown(Space, String),
    /// The first two labels show declarations that cannot both stand.
    Clash,
}

/// A place, and what to say there. The text may be empty.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    pub place: Place,
    pub text: String,
}

/// A remark below the source lines.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Footer {
    Note(String),
    Help(String),
}

impl Mistake {
    pub fn error(place: Place, message: impl Into<String>) -> Self {
        let labels = vec![Label { place, text: String::new() }];
        let (message, footers) = (message.into(), Vec::new());
        Self { severity: Severity::Error, message, labels, footers, topic: None, remedy: None }
    }

    pub fn warning(place: Place, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(place, message) }
    }

    /// Says `text` at the place of the mistake.
    pub fn label(mut self, text: impl Into<String>) -> Self {
        self.labels[0].text = text.into();
        self
    }

    /// Says `text` at another place.
    pub fn also(mut self, place: Place, text: impl Into<String>) -> Self {
        self.labels.push(Label { place, text: text.into() });
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.footers.push(Footer::Note(text.into()));
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.footers.push(Footer::Help(text.into()));
        self
    }

    /// Marks it as [`Topic::Unknown`].
    pub fn of_unknown(self, space: Space, name: &str) -> Self {
        Self { topic: Some(Topic::Unknown(space, name.to_owned())), ..self }
    }

    /// Marks it as [`Topic::Clash`].
    pub fn of_clash(self) -> Self {
        Self { topic: Some(Topic::Clash), ..self }
    }

    pub fn remedy(self, remedy: Remedy) -> Self {
        Self { remedy: Some(Box::new(remedy)), ..self }
    }

    /// Suggests the one of `known` that `unknown` may be a misspelling of.
    pub fn suggest<'a>(self, unknown: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let (unknown, limit) = (unknown.to_lowercase(), unknown.chars().count().div_ceil(3));
        let distances = known
            .into_iter()
            .filter(|name| name.len().abs_diff(unknown.len()) <= 4 * limit && name.len() <= 256)
            .map(|name| (strsim::osa_distance(&unknown, &name.to_lowercase()), name));
        match distances.filter(|&(distance, _)| distance <= limit).min() {
            Some((_, name)) => self.help(format!("did you mean `{}`?", visible(name))),
            None => self,
        }
    }

    pub fn place(&self) -> Place {
        self.labels[0].place
    }
}

/// The mistakes found so far.
#[derive(Debug, Default)]
pub struct Mistakes(Vec<Mistake>);

impl Mistakes {
    pub fn push(&mut self, mistake: Mistake) {
        self.0.push(mistake);
    }

    pub fn append(&mut self, mut other: Self) {
        self.0.append(&mut other.0);
    }

    pub fn error_count(&self) -> usize {
        self.0.iter().filter(|mistake| mistake.severity == Severity::Error).count()
    }

    /// In the order of their places, and once each: a block that serves several productions
    /// is checked for each of them.
    pub fn into_sorted(mut self) -> Vec<Mistake> {
        let mut seen = rustc_hash::FxHashSet::default();
        self.0.retain(|mistake| seen.insert(mistake.clone()));
        self.0.sort_by_key(|mistake| (mistake.place().file, mistake.place().start));
        self.0
    }
}

/// `text` with its control characters spelled out.
pub fn visible(text: &str) -> String {
    let spell =
        |it: char| if it.is_control() { it.escape_debug().to_string() } else { it.to_string() };
    text.chars().map(spell).collect()
}
