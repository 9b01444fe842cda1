//! Finds a sort or a production by its name, or reports that there is none.

use crate::mistake::Mistakes;
use crate::model::ids::{ProductionId, SortId};
use crate::model::messages;
use crate::model::names::Names;
use crate::model::syntax::Syntax;
use crate::syntax::{Head, Name};

impl Names {
    pub fn sort(&self, name: &Name, mistakes: &mut Mistakes) -> Option<SortId> {
        let sort = self.sorts.get(&name.text).copied();
        if sort.is_none() {
            let is_token = self.classes.contains_key(&name.text);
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
