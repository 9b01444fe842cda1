//! Which lists are statements, and the blocks that they get without asking.

use super::defaults::Defaults;
use super::plan::Step;
use crate::model::{Element, Hint, LiteralId, Neighbour, Production, ProductionId, Side, SortId};

impl Defaults<'_> {
    /// Gives statements lines of their own, indented if something encloses or introduces them.
    pub(super) fn blocks(&self, sort: SortId, steps: &[Step]) -> Vec<Step> {
        let (mut all, mut rest) = (Vec::<Step>::new(), steps);
        while let [step, later @ ..] = rest {
            let before = all.iter().rfind(|it| !matches!(it, Step::Hint(_) | Step::Filled(_)));
            let opener = before.and_then(|it| self.text(it));
            let braced = (opener == Some("{")).then(|| self.braced_statements(rest)).flatten();
            let len = braced.unwrap_or_else(|| self.leading_statements(rest));
            if len > 0 && !matches!(opener, Some("(" | "[")) {
                let (statements, later) = rest.split_at(len);
                let is_closed = matches!(later.first(), Some(Step::Word(_)));
                let is_block = opener.map_or(before.is_some() && is_closed, |it| it != ";");
                let [start, end] = if is_block {
                    [Some(Hint::Block), Some(Hint::EndBlock)]
                } else {
                    [before.is_some(), !later.is_empty()].map(|it| it.then_some(Hint::Line))
                };
                all.extend(start.map(Step::Hint));
                all.extend(self.lines(statements));
                all.extend(end.filter(|_| is_block || !self.is_stop(later)).map(Step::Hint));
                rest = later;
                continue;
            }
            match *step {
                Step::Child(_, Neighbour::Sort(it))
                    if it == sort
                        && matches!(opener, Some(")" | "do" | "then" | "else"))
                        && self.can_end(sort, |_, word| word == ";") =>
                {
                    all.extend([Step::Hint(Hint::Block), step.clone(), Step::Hint(Hint::EndBlock)]);
                }
                Step::Optional { first, last, ref steps } => {
                    all.push(Step::Optional { first, last, steps: self.blocks(sort, steps) });
                }
                _ => all.push(step.clone()),
            }
            rest = later;
        }
        all
    }

    /// How many steps come before a `}`, if they have statements or a list of nodes without commas.
    fn braced_statements(&self, steps: &[Step]) -> Option<usize> {
        let len = steps.iter().position(|it| self.text(it) == Some("}"))?;
        let is_plain_list = |step: &Step| {
            matches!(step, Step::List { item, between, .. }
                if between.is_empty() && matches!(item[..], [Step::Child(_, Neighbour::Sort(_))]))
        };
        steps[..len].iter().any(|it| self.holds_statements(it) || is_plain_list(it)).then_some(len)
    }

    /// How many of the first steps are statements, with a `;` after the last.
    fn leading_statements(&self, steps: &[Step]) -> usize {
        let mut len = 0;
        loop {
            let list = len + usize::from(matches!(steps.get(len), Some(Step::Filled(_))));
            if !steps.get(list).is_some_and(|it| self.holds_statements(it)) {
                let next = steps.get(len).and_then(|it| self.text(it));
                return len + usize::from(len > 0 && next == Some(";"));
            }
            len = list + 1;
        }
    }

    /// `steps`, with line breaks between statements and their neighbours.
    fn lines(&self, steps: &[Step]) -> Vec<Step> {
        let mut all = Vec::new();
        for (at, step) in steps.iter().enumerate() {
            let is_apart = at > 0
                && !matches!(steps[at - 1], Step::Filled(_))
                && !self.is_stop(&steps[at..])
                && (self.holds_statements(&steps[at - 1])
                    || self.leading_statements(&steps[at..]) > 0);
            all.extend(is_apart.then_some(Step::Hint(Hint::Line)));
            all.push(step.clone());
        }
        all
    }

    /// Whether `steps` start with punctuation that cannot start a line.
    pub(super) fn is_stop(&self, steps: &[Step]) -> bool {
        matches!(steps.first().and_then(|it| self.text(it)), Some(";" | "," | "." | ")" | "]"))
    }

    /// Whether `step` is a list of statements, or a node that always starts with one.
    fn holds_statements(&self, step: &Step) -> bool {
        match step {
            Step::List { item, between, .. } => self.are_statements(item, between),
            &Step::Child(_, Neighbour::Sort(sort)) => {
                let &[only] = &self.syntax.sorts[sort].productions[..] else { return false };
                let Some(Element::List(list)) = self.first(only) else { return false };
                let end = list.separator.or(list.after.last().copied());
                self.is_statement(self.syntax.productions[only].symbol(list.child), end)
            }
            _ => false,
        }
    }

    pub(super) fn are_statements(&self, item: &[Step], between: &[Step]) -> bool {
        let mut end = None;
        for step in item.iter().chain(between).rev() {
            match *step {
                Step::Word(literal) => end = end.or(Some(literal)),
                Step::Child(_, symbol) => return self.is_statement(symbol, end),
                _ => {}
            }
        }
        false
    }

    /// Whether `item` has a `;` after it, or else nothing and can end like a statement itself.
    fn is_statement(&self, item: Neighbour, after: Option<LiteralId>) -> bool {
        let has_commas = |element: &Element| {
            matches!(element, Element::List(list)
                if list.separator.is_some_and(|it| self.words[it] == ","))
        };
        match (after, item) {
            (Some(literal), _) => self.words[literal] == ";",
            (None, Neighbour::Sort(sort)) => self.can_end(sort, |production, word| match word {
                "}" => !production.elements.iter().flatten().any(has_commas),
                _ => word == ";" || word.eq_ignore_ascii_case("end"),
            }),
            (None, _) => false,
        }
    }

    /// Whether the text of `sort` can end in a literal that passes `test` with its production.
    fn can_end(&self, sort: SortId, test: impl Fn(&Production, &str) -> bool) -> bool {
        let (mut is_seen, mut waiting) = (self.syntax.sorts.map(|_, _| false), vec![sort]);
        while let Some(sort) = waiting.pop() {
            if std::mem::replace(&mut is_seen[sort], true) {
                continue;
            }
            for &id in &self.syntax.sorts[sort].productions {
                let production = &self.syntax.productions[id];
                for end in production.outer_symbols(Side::Last) {
                    match end {
                        Neighbour::Literal(it) if test(production, &self.words[it]) => return true,
                        Neighbour::Sort(sort) => waiting.push(sort),
                        _ => {}
                    }
                }
            }
        }
        false
    }

    /// Drops a block of just one node if the node brings its own braces, or continues a chain such
    /// as `else if`. `is_later` says whether `steps` are a final option or come after a block.
    pub(super) fn hang(&self, id: ProductionId, steps: &mut [Step], mut is_later: bool) {
        for at in 0..steps.len() {
            match &mut steps[at..] {
                [Step::Optional { steps, .. }, rest @ ..] => self.hang(id, steps, rest.is_empty()),
                [
                    start @ Step::Hint(Hint::Block),
                    Step::Child(child, Neighbour::Sort(sort)),
                    end @ Step::Hint(Hint::EndBlock),
                    rest @ ..,
                ] => {
                    let is_link = std::mem::replace(&mut is_later, true) && rest.is_empty();
                    let hangs = |&it: &ProductionId| {
                        let is_alike = it == id
                            || self.keyword(it).is_some_and(|it| self.keyword(id) == Some(it));
                        is_link && is_alike || self.starts_with_brace(it)
                    };
                    let hanging =
                        self.syntax.sorts[*sort].productions.iter().copied().filter(hangs);
                    let variants: Vec<_> = hanging.map(|it| self.syntax.variant(it)).collect();
                    if !variants.is_empty() {
                        let unless =
                            |hint| Step::Unless { child: *child, variants: variants.clone(), hint };
                        (*start, *end) = (unless(Hint::Block), unless(Hint::EndBlock));
                    }
                }
                _ => {}
            }
        }
    }

    fn starts_with_brace(&self, id: ProductionId) -> bool {
        let is_direct = |&id: &ProductionId| self.keyword(id) == Some("{");
        let Some(&Element::Child(child)) = self.first(id) else { return is_direct(&id) };
        matches!(self.syntax.productions[id].symbol(child),
            Neighbour::Sort(sort) if self.syntax.sorts[sort].productions.iter().all(is_direct))
    }

    /// The literal that a production starts with.
    fn keyword(&self, id: ProductionId) -> Option<&str> {
        let &Element::Literal(literal) = self.first(id)? else { return None };
        Some(&self.words[literal])
    }

    fn first(&self, id: ProductionId) -> Option<&Element> {
        self.syntax.productions[id].elements.iter().flatten().find(|it| !it.is_hint())
    }
}
