//! Quotations as Rust: an expression that builds one, and the tests that match one.

use super::super::names::{Namespace, escape};
use super::super::writer::{Writer, commas, emit, stand_in, string};
use super::Evaluator;
use crate::ids::Id;
use crate::lr::Terminal;
use crate::model::{Child, ChildId, ChildKind, ClassId, Count, Meaning};
use crate::quote::{Hole, Term};
use std::collections::BTreeSet;

fn variable(hole: &Hole) -> String {
    stand_in(hole.place, if hole.name == "self" { "§node".to_owned() } else { escape(&hole.name) })
}

fn token_value(ev: &Evaluator<'_>, class: ClassId, text: &str) -> String {
    match ev.syntax.classes[class].ty {
        Some(_) => format!("§rt::converted({}({}))", ev.names.classes[class].convert, string(text)),
        None => string(text),
    }
}

fn is_run(term: &Term) -> bool {
    matches!(term, Term::Variable(Hole { count: Count::Many, .. }))
}

/// Whether the value of such a token may not tell how it was written, as with `007`.
fn is_converted(ev: &Evaluator<'_>, kind: ChildKind) -> bool {
    matches!(kind, ChildKind::Token(class) if ev.syntax.classes[class].ty.is_some())
}

/// The closure that gives the tokens which a pattern has bound to a metavariable.
fn spelling(ev: &Evaluator<'_>, hole: &Hole) -> String {
    Namespace::default().fresh_beside(&format!("_spelling_of_{}", hole.name), ev.names.words())
}

/// Writes the expression that makes a quotation's nodes. They stand where `§node` does.
pub struct Builder<'a> {
    pub ev: &'a Evaluator<'a>,
    /// Whether the quotation stands in a rule, whose result is meant to be printed and read again.
    pub is_rule: bool,
}

impl Builder<'_> {
    /// One node or token.
    pub fn term(&self, term: &Term, kind: ChildKind) -> String {
        let ev = self.ev;
        match (term, kind) {
            (Term::Variable(hole), _) => self.element(&format!("&{}", variable(hole)), hole),
            (Term::Token(text), ChildKind::Token(class)) => token_value(ev, class, text),
            (Term::Token(_), _) => "true".to_owned(),
            (Term::Node(production, terms), _) => {
                let data = &ev.syntax.productions[*production];
                let view = ev.variant(&ev.names.sorts[data.sort].view, *production, |child| {
                    Some(self.child(&data.children[child], &terms[child]))
                });
                let converted = data.children.iter().filter(|it| is_converted(ev, it.1.kind));
                converted.fold(format!("self.engine.make(§node, {view})"), |made, (child, _)| {
                    self.respelled(made, child, &terms[child])
                })
            }
        }
    }

    fn child(&self, child: &Child, terms: &[Term]) -> String {
        match (child.count, terms.first(), child.kind) {
            (Count::Many, ..) => self.list(terms, child.kind),
            (_, Some(Term::Variable(hole)), _) if hole.count == Count::Optional => {
                format!("§Clone::clone(&{})", variable(hole))
            }
            (_, first, ChildKind::Flag(_)) => first.is_some().to_string(),
            (Count::Optional, Some(term), kind) => format!("§Some({})", self.term(term, kind)),
            (_, Some(term), kind) => self.term(term, kind),
            (_, None, _) => "§None".to_owned(),
        }
    }

    /// The node or token that a Rust value stands for, given a reference to that.
    fn element(&self, reference: &str, hole: &Hole) -> String {
        let syntax = self.ev.syntax;
        let is_rust = matches!(hole.meaning, Meaning::Open | Meaning::Known(..));
        let element = match hole.kind {
            ChildKind::Token(id) if syntax.classes[id].ty.is_none() => {
                let class = &syntax.classes[id];
                let keywords = class.keywords.iter().map(|&it| Terminal::Literal(it));
                let terminals = keywords.chain([Terminal::Class(id)]);
                let terminals = commas(terminals.map(|it| it.id(syntax).index().to_string()));
                let name = string(&class.name);
                if self.is_rule && is_rust {
                    format!("self.engine.lexed(§node, {reference}, {name}, &[{terminals}])")
                } else {
                    format!("self.engine.spliced({reference})")
                }
            }
            kind => format!("§rt::spliced::<{}>({reference})", self.ev.element_type(kind)),
        };
        stand_in(hole.place, element)
    }

    fn list(&self, terms: &[Term], kind: ChildKind) -> String {
        let parts = terms.iter().map(|term| match term {
            Term::Variable(hole) if is_run(term) => {
                let element = self.element("&§item", hole);
                format!(".chain({}.iter().map(|§item| {element}))", variable(hole))
            }
            _ => format!(".chain([{}])", self.term(term, kind)),
        });
        format!(
            "(&::core::iter::empty(){}.collect::<§Vec<{}>>()).into()",
            parts.collect::<String>(),
            self.ev.element_type(kind)
        )
    }

    /// The node `made`, in which each converted token of `child` that has a text gets that back.
    fn respelled(&self, made: String, child: ChildId, terms: &[Term]) -> String {
        let known = |term: &Term| match term {
            Term::Token(text) => Some(format!("self.engine.spelling(§node, {})", string(text))),
            Term::Variable(hole) => match hole.meaning {
                Meaning::BoundBy(_) => Some(format!("{}()", spelling(self.ev, hole))),
                Meaning::Child(child, ..) => {
                    Some(format!("self.engine.spellings(§node, {}, ..)", child.index()))
                }
                Meaning::Open | Meaning::Known(..) => None,
            },
            Term::Node(..) => None,
        };
        if terms.iter().all(|term| known(term).is_none()) {
            return made;
        }
        let parts = terms.iter().map(|term| {
            known(term).unwrap_or_else(|| match term {
                Term::Variable(hole) if is_run(term) => {
                    format!("::std::vec![§None; {}.iter().count()]", variable(hole))
                }
                _ => "::std::vec![§None]".to_owned(),
            })
        });
        format!("self.engine.respell({made}, {}, &[{}])", child.index(), commas(parts))
    }
}

/// Writes the heads of nested blocks. The innermost runs for each way in which a pattern matches.
pub struct Matcher<'a> {
    ev: &'a Evaluator<'a>,
    pub heads: Vec<String>,
    variables: Namespace,
    bound: BTreeSet<&'a str>,
}

impl<'a> Matcher<'a> {
    pub fn new(ev: &'a Evaluator<'a>) -> Self {
        Self { ev, heads: Vec::new(), variables: Namespace::default(), bound: BTreeSet::new() }
    }

    /// A metavariable may be there only for the reader.
    pub fn excuse_unused(&self, out: &mut Writer) {
        for name in &self.bound {
            emit!(out, "let _ = &{};", escape(name));
        }
    }

    fn fresh(&mut self, wanted: &str) -> String {
        self.variables.fresh_beside(wanted, self.ev.names.words())
    }

    /// Matches `value`, which is one node or token, or a run of them.
    pub fn term(&mut self, term: &'a Term, value: &str, kind: ChildKind) {
        let ev = self.ev;
        match (term, kind) {
            (Term::Variable(hole), _) => self.bind(hole, value),
            (Term::Token(text), ChildKind::Token(class)) => {
                self.heads.push(format!("if {value} == {}", token_value(ev, class, text)))
            }
            (Term::Token(_), _) => self.heads.push(format!("if {value}")),
            (Term::Node(production, terms), _) => {
                let data = &ev.syntax.productions[*production];
                let parts = data.children.map(|_, _| self.fresh("_part"));
                let view = ev.variant(&ev.names.sorts[data.sort].view, *production, |child| {
                    Some(parts[child].clone())
                });
                self.heads.push(format!("if let {view} = self.engine.view({value})"));
                for (id, child) in data.children.iter() {
                    let (part, site) = (&parts[id], format!("{value}, {}", id.index()));
                    match (child.count, terms[id].first(), child.kind) {
                        (Count::Many, ..) => self.list(&terms[id], part, child.kind, &site),
                        (_, None, ChildKind::Flag(_)) => self.heads.push(format!("if !{part}")),
                        (_, None, _) => self.heads.push(format!("if {part}.is_none()")),
                        (count, Some(term), kind) => {
                            let is_optional =
                                count == Count::Optional && !matches!(kind, ChildKind::Flag(_));
                            self.heads.extend(
                                is_optional.then(|| format!("if let §Some({part}) = {part}")),
                            );
                            self.note_spelling(term, &site, "..");
                            self.term(term, part, kind);
                        }
                    }
                }
            }
        }
    }

    /// `site` is a node and the number of its child, of whose elements `term` matches `range`.
    fn note_spelling(&mut self, term: &Term, site: &str, range: &str) {
        if let Term::Variable(hole) = term
            && is_converted(self.ev, hole.kind)
            && hole.name != "_"
            && !self.bound.contains(hole.name.as_str())
        {
            let name = spelling(self.ev, hole);
            self.heads.push(format!("if let {name} = || self.engine.spellings({site}, {range})"));
        }
    }

    fn bind(&mut self, hole: &'a Hole, value: &str) {
        let name = variable(hole);
        let head = match (hole.kind, hole.count) {
            _ if hole.name == "_" => return,
            _ if self.bound.insert(&hole.name) => {
                format!("if let {name} = §Clone::clone(&{value})")
            }
            (ChildKind::Node(_), Count::Many) => {
                format!(
                    "if {name}.len() == {value}.len() && {name}.iter().zip({value}).all(|(a, b)| self.engine.are_alike(a, b))"
                )
            }
            (ChildKind::Node(_), _) => format!("if self.engine.are_alike({name}, {value})"),
            _ => format!("if {name} == {value}"),
        };
        self.heads.push(head);
    }

    /// Each run but the last tries every length, shortest first.
    fn list(&mut self, terms: &'a [Term], list: &str, kind: ChildKind, site: &str) {
        let singles = |terms: &[Term]| terms.iter().filter(|term| !is_run(term)).count();
        let test = if singles(terms) == terms.len() { "==" } else { ">=" };
        self.heads.push(format!("if {list}.len() {test} {}", singles(terms)));
        let (mut base, mut offset) = (None::<String>, 0);
        for (index, term) in terms.iter().enumerate() {
            let start =
                commas(base.iter().cloned().chain([offset.to_string()])).replace(", ", " + ");
            if !is_run(term) {
                self.note_spelling(term, site, &format!("{start}..={start}"));
                self.term(term, &format!("{list}.at({start})"), kind);
                offset += 1;
                continue;
            }
            let (rest, end) = (&terms[index + 1..], self.fresh("end"));
            let last = format!("{list}.len() - {}", singles(rest));
            self.heads.push(if rest.iter().any(is_run) {
                format!("for {end} in {start}..={last}")
            } else {
                format!("if let {end} = {last}")
            });
            self.note_spelling(term, site, &format!("{start}..{end}"));
            self.term(term, &format!("{list}.slice({start}..{end})"), kind);
            (base, offset) = (Some(end), 0);
        }
    }
}
