//! Finds a sort, a token or a production by its name, or reports that there is none.

use crate::mistake::Mistakes;
use crate::model::ids::{LiteralId, ProductionId, SortId};
use crate::model::messages;
use crate::model::names::Names;
use crate::model::syntax::Syntax;
use crate::model::tokens::TokenRef;
use crate::source::Place;
use crate::syntax::{Head, Name, Term, Text};

/// The literal with this text, which some production must have.
pub fn literal(text: &Text, syntax: &Syntax, mistakes: &mut Mistakes) -> Option<LiteralId> {
    let found = syntax.literals.iter().find(|it| it.1.text == text.value && !text.value.is_empty());
    if found.is_none() {
        mistakes.push(messages::unknown_keyword(text, syntax));
    }
    found.map(|it| it.0)
}

impl Names {
    /// Where the sort or token of this name is declared.
    pub fn place(&self, syntax: &Syntax, name: &str) -> Option<Place> {
        let class = self.classes.get(name).map(|&it| syntax.classes[it].place);
        let line = self.lines.get(name).map(|&it| syntax.literals[it].place);
        class.or(line).or(self.sorts.get(name).map(|&it| syntax.sorts[it].place))
    }

    pub fn token(&self, syntax: &Syntax, term: &Term, mistakes: &mut Mistakes) -> Option<TokenRef> {
        let name = match term {
            Term::Literal(text) => return literal(text, syntax, mistakes).map(TokenRef::Literal),
            Term::Name(name) => name,
        };
        let line = self.lines.get(&name.text).copied().map(TokenRef::Literal);
        let found = line.or(self.classes.get(&name.text).copied().map(TokenRef::Class));
        if found.is_none() && self.sorts.contains_key(&name.text) {
            mistakes.push(messages::sort_for_token(name));
        } else if found.is_none() {
            mistakes.push(messages::unknown_class(name, self.classes.keys()));
        }
        found
    }

    pub fn sort(&self, name: &Name, mistakes: &mut Mistakes) -> Option<SortId> {
        let sort = self.sorts.get(&name.text).copied();
        if sort.is_none() {
            let is_token =
                self.classes.contains_key(&name.text) || self.lines.contains_key(&name.text);
            mistakes.push(messages::unknown_sort(name, is_token, self.sorts.keys()));
        }
        sort
    }

    pub fn production(
        &self,
        syntax: &Syntax,
        head: &Head,
        mistakes: &mut Mistakes,
    ) -> Option<ProductionId> {
        let sort = self.sort(&head.sort, mistakes)?;
        let name = head.name.as_ref().map(|name| name.text.clone());
        let found = match (&name, syntax.sorts[sort].productions.as_slice()) {
            (None, &[only]) => Some(only),
            _ => self.productions.get(&(sort, name)).copied(),
        };
        if found.is_none() {
            mistakes.push(messages::unknown_production(syntax, sort, head));
        }
        found
    }
}
