//! What messages call rules, symbols and texts.

use super::bnf::{Bnf, Nonterminal, Rule, Symbol, Terminal};
use crate::mistake::visible;
use crate::model::Syntax;

pub fn rule_name(syntax: &Syntax, bnf: &Bnf, rule: &Rule) -> String {
    match (rule.production(), bnf.nonterminals[rule.left]) {
        (Some(production), _) => format!("`{}`", syntax.production_name(production)),
        (None, Nonterminal::Sort(sort)) => format!("the bracket of `{}`", syntax.sorts[sort].name),
        (None, _) => symbol_name(syntax, bnf, Symbol::Nonterminal(rule.left)),
    }
}

pub fn symbol_name(syntax: &Syntax, bnf: &Bnf, symbol: Symbol) -> String {
    match symbol {
        Symbol::Terminal(terminal) => match bnf.terminals[terminal] {
            Terminal::Literal(it) if syntax.line(it).is_some() => {
                format!("`{}`", syntax.written(it))
            }
            Terminal::Literal(literal) => format!("`{}`", visible(&syntax.literals[literal].text)),
            Terminal::Class(class) => format!("`{}`", syntax.classes[class].name),
            Terminal::End => "the end of the input".to_owned(),
        },
        Symbol::Nonterminal(nonterminal) => match bnf.nonterminals[nonterminal] {
            Nonterminal::Input => "the input".to_owned(),
            Nonterminal::Sort(sort) => format!("`{}`", syntax.sorts[sort].name),
            Nonterminal::List(element) => {
                format!("a list of {}", symbol_name(syntax, bnf, element))
            }
            Nonterminal::Name(class) => format!("`{}`", syntax.classes[class].name),
            Nonterminal::Group => "an option".to_owned(),
        },
    }
}
