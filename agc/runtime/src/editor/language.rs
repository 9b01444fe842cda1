//! A grammar, as an editor holds it.

use super::frontend::Frontend;
use super::glue::Described;
use super::typed::Parser;
use crate::run::{Embedded, Grammar};
use std::marker::PhantomData;

/// What an editor can ask of a grammar. Its module has one, as `AGC_EDITOR`.
pub struct Glue {
    /// What a run can ask of it.
    pub grammar: &'static Grammar,
    frontend: Option<&'static dyn Frontend>,
    pub(super) has_facts: bool,
    /// The sets of rules without parameters, by their places among the grammar's rewrites.
    pub(super) rule_sets: &'static [usize],
}

impl Glue {
    /// That of a grammar with the trees `T`.
    pub const fn new<T: Described>(
        grammar: &'static Grammar,
        has_facts: bool,
        rule_sets: &'static [usize],
    ) -> Self {
        Self { grammar, frontend: Some(&Parser::<T>(PhantomData)), has_facts, rule_sets }
    }

    /// That of a grammar which reads no text.
    pub const fn without_parser(grammar: &'static Grammar) -> Self {
        Self { grammar, frontend: None, has_facts: false, rule_sets: &[] }
    }
}

/// A grammar with a parser, and the values of its inputs.
#[derive(Clone)]
pub struct Language {
    pub(super) glue: &'static Glue,
    pub(super) frontend: &'static dyn Frontend,
    pub(super) runs: Embedded,
}

impl Language {
    /// `settings` are names and values, as for `--set`. A grammar without a parser gives none.
    pub fn new(glue: &'static Glue, settings: Vec<(String, String)>) -> Option<Self> {
        Some(Self { glue, frontend: glue.frontend?, runs: Embedded::new(glue.grammar, settings) })
    }

    pub fn grammar(&self) -> &'static Grammar {
        self.glue.grammar
    }

    /// The characters after which an editor should ask for completions by itself.
    pub fn triggers(&self) -> Vec<char> {
        let selectors = [".", "::", "->"].into_iter().filter(|_| self.glue.has_facts);
        let own = selectors.filter(|it| self.frontend.literals().contains(it));
        own.filter_map(|it| it.chars().last()).collect()
    }
}
