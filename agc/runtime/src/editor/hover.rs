//! What `describe!` says about a place.

use super::program::Program;
use crate::Span;
use crate::facts::Facts;

/// Plain text about a part of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub span: Span,
    pub text: String,
}

impl Program {
    /// The description of the name at `offset`, or else that of its definition, or else that of the
    /// smallest place around it.
    pub fn hover(&self, file: usize, offset: u32) -> Option<Hover> {
        let (offset, name) = (self.offset(file, offset)?, self.name_at(file, offset));
        let targets = name.map(|it| self.index().targets(it)).unwrap_or_default();
        let definitions = targets.iter().flat_map(|it| [it.name, it.holder.span]);
        let about_name: Vec<_> = name.into_iter().chain(definitions).collect();
        let cursor = name.unwrap_or(Span::new(offset, offset + 1));
        let to_describe = about_name.iter().copied().chain([cursor]).collect();
        let all = self.facts(Facts { to_describe, ..Facts::default() }).0.descriptions;
        let places = || all.iter().filter(|it| !it.1.is_empty()).map(|it| it.0);
        let own = about_name.into_iter().find(|&place| places().any(|it| it == place));
        let around = places().filter(|it| it.holds(cursor)).min_by_key(|it| it.range().len());
        let (place, shown) = own.zip(name).or(around.zip(around))?;
        let mut texts = Vec::new();
        for (_, text) in all.iter().filter(|it| it.0 == place && !it.1.is_empty()) {
            texts.extend((!texts.contains(&&**text)).then_some(&**text));
        }
        Some(Hover { span: self.place(shown).span, text: texts.join("\n") })
    }
}
