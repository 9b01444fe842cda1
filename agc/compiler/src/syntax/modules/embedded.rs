//! The names of the grammar that Rust and strings mention, as far as tokens can tell.

use super::mention::{Form, Kind, Mention};
use super::notation::Host;
use crate::renaming::Space;
use crate::syntax::ast::Name;
use crate::syntax::lexer::{Kind as Lexeme, Token};
use rustc_hash::FxHashSet;

/// What any file of the grammar declares, by its written name.
#[derive(Default)]
pub struct Context {
    /// Children, locals and parameters.
    pub variables: FxHashSet<String>,
    /// Attributes with parameters, and the new names of any renaming.
    pub callable: FxHashSet<String>,
    /// The sorts with a named production that is called as they are.
    pub eponymous: FxHashSet<String>,
}

const ITEMS: [&str; 9] =
    ["struct", "enum", "union", "type", "trait", "fn", "const", "static", "mod"];

/// What looks like an attribute or a collection in an equation, and need not be one.
const BUILT_IN: [&str; 9] =
    ["span", "view", "intern", "adopt", "make", "node", "print", "source_path", "diagnostics"];

/// What a pair of brackets holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Inside {
    Variants,
    Methods,
    Round,
    Other,
}

/// One piece of Rust.
pub struct Scan<'a> {
    tokens: &'a [Token<'a>],
    host: Host,
    context: &'a Context,
    /// The brackets around each token.
    inside: Vec<Option<Inside>>,
    /// The words that it seems to bind.
    bound: FxHashSet<&'a str>,
}

impl<'a> Scan<'a> {
    pub fn new(tokens: &'a [Token<'a>], host: Host, context: &'a Context) -> Self {
        let mut scan =
            Self { tokens, host, context, inside: brackets(tokens), bound: FxHashSet::default() };
        scan.bound =
            (0..tokens.len()).filter(|&at| scan.binds(at)).map(|at| scan.word(at)).collect();
        scan
    }

    fn text(&self, at: usize, offset: isize) -> &'a str {
        at.checked_add_signed(offset).and_then(|it| self.tokens.get(it)).map_or("", |it| it.text)
    }

    fn word(&self, at: usize) -> &'a str {
        self.text(at, 0).trim_start_matches("r#")
    }

    fn name(&self, at: usize) -> Name {
        Name { text: self.word(at).to_owned(), place: self.tokens[at].place }
    }

    fn words(&self) -> impl Iterator<Item = usize> {
        (0..self.tokens.len()).filter(|&at| self.tokens[at].kind == Lexeme::Word)
    }

    fn binds(&self, at: usize) -> bool {
        let (before, after) = (self.text(at, -1), self.text(at, 1));
        !self.word(at).starts_with(char::is_uppercase)
            && !matches!(after, "(" | "::")
            && (matches!(before, "let" | "mut" | "for" | "ref")
                || before == "|" && matches!(after, "|" | "," | ":")
                || before == "," && after == "|"
                || after == ":" && self.inside[at] == Some(Inside::Round))
    }

    /// Whether the word is looked up in the module, and not in a value, a type or another module.
    fn starts_path(&self, at: usize) -> bool {
        match self.text(at, -1) {
            "." | "'" | "$" => false,
            "::" => matches!(self.text(at, -2), "self" | "super"),
            "fn" | "const" | "type" => self.inside[at] != Some(Inside::Methods),
            _ => self.inside[at] != Some(Inside::Variants),
        }
    }

    fn declares_item(&self, at: usize) -> bool {
        let keyword = -1 - isize::from(self.text(at, -1) == "mut");
        self.host == Host::Items
            && self.inside[at].is_none()
            && (ITEMS.contains(&self.text(at, keyword))
                && !matches!(self.text(at, keyword - 1), "'" | "*" | "<" | ",")
                && !matches!(self.word(at), "fn" | "mut" | "unsafe" | "_")
                || self.declares_macro(at))
    }

    fn declares_macro(&self, at: usize) -> bool {
        (self.text(at, -2), self.text(at, -1)) == ("macro_rules", "!")
    }

    pub fn mentions(&self, all: &mut Vec<Mention>) {
        for at in self.words() {
            let mut add = |space, form| all.push(Mention::new(space, &self.name(at), form));
            let (word, before) = (self.word(at), self.text(at, -1));
            if let Some(form) = self.member(at) {
                add(Space::Member, form);
            }
            if [-3, -2, -1].map(|it| self.text(at, it)) == ["tree", "!", "("] {
                add(Space::Symbol, Form::Sure(Kind::Free));
                add(Space::Symbol, Form::Spelled);
            } else if before == "::" && self.text(at, -2).strip_suffix("View") == Some(word) {
                // The variant of a production without a name.
                if !self.context.eponymous.contains(word) {
                    add(Space::Symbol, Form::Spelled);
                }
            } else if self.starts_path(at) {
                self.path(at, all);
            } else if before == "::" && self.host == Host::Items {
                // A `use` may bring it into the module.
                add(Space::Function, Form::Possible);
            }
        }
    }

    fn member(&self, at: usize) -> Option<Form> {
        let (receiver, after) = (self.text(at, -2).trim_start_matches("r#"), self.text(at, 1));
        let word = self.word(at);
        let is_other = self.context.variables.contains(word)
            || self.bound.contains(word)
            || BUILT_IN.contains(&word);
        let form = if is_other { Form::Possible } else { Form::Sure(Kind::Free) };
        if self.text(at, -1) != "." {
            return (self.host == Host::Equation && after == "+=").then_some(form);
        }
        let is_attrs =
            receiver == "attrs" || (self.text(at, -4), self.text(at, -3)) == ("attrs", "(");
        if self.host != Host::Equation {
            return (is_attrs && after == "(").then_some(Form::Spelled);
        }
        let may_be_node =
            matches!(receiver, "self" | "]") || self.context.variables.contains(receiver);
        let may_be_read = after != "(" || self.context.callable.contains(word);
        (is_attrs || may_be_node && may_be_read).then_some(form)
    }

    fn path(&self, at: usize, all: &mut Vec<Mention>) {
        let (mut name, after) = (self.name(at), self.text(at, 1));
        if self.declares_item(at) {
            all.push(Mention::new(Space::Item, &name, Form::Sure(Kind::Item)));
        }
        if self.declares_macro(at) || after == "!" && self.text(at, 2) != "=" {
            name.text.push('!');
            return all.push(Mention::new(Space::Item, &name, Form::Spelled));
        }
        let is_variable = self.bound.contains(self.word(at))
            || self.host == Host::Equation && self.context.variables.contains(&name.text);
        let is_field = after == ":" && !matches!(self.text(at, -1), "const" | "static" | "mut");
        let is_item = matches!(after, "(" | "::") && !self.bound.contains(self.word(at))
            || self.declares_item(at)
            || !is_variable && !is_field;
        let form = |is_spelled| if is_spelled { Form::Spelled } else { Form::Possible };
        all.extend(is_item.then(|| Mention::new(Space::Item, &name, Form::Spelled)));
        all.push(Mention::new(
            Space::Function,
            &name,
            form(is_item && self.host != Host::Equation),
        ));
    }

    /// The ids and views that it names, and the functions that it calls and cannot define itself.
    pub fn needs(&self, all: &mut Vec<(Space, Name)>) {
        let starts: Vec<_> = self.words().filter(|&at| self.starts_path(at)).collect();
        let is_call = |at| self.text(at, 1) == "(" && self.text(at, -1) != "fn";
        let others: FxHashSet<_> =
            starts.iter().filter(|&&at| !is_call(at)).map(|&at| self.word(at)).collect();
        for at in starts {
            let word = self.word(at);
            if word.ends_with("Id") || word.ends_with("View") {
                all.push((Space::Item, self.name(at)));
            } else if is_call(at) && !others.contains(word) && word != "drop" {
                all.push((Space::Function, self.name(at)));
            }
        }
    }
}

fn brackets(tokens: &[Token<'_>]) -> Vec<Option<Inside>> {
    let (mut open, mut next) = (Vec::new(), Inside::Other);
    let each = |(at, token): (usize, &Token<'_>)| {
        let around = open.last().copied();
        match (token.kind, token.text) {
            (_, "enum") => next = Inside::Variants,
            (_, "trait") => next = Inside::Methods,
            (_, "impl") if at == 0 || matches!(tokens[at - 1].text, ";" | "}" | "]" | "{") => {
                next = Inside::Methods
            }
            (_, "{") => open.push(std::mem::replace(&mut next, Inside::Other)),
            (_, "(") => open.push(Inside::Round),
            (Lexeme::Open, _) => open.push(Inside::Other),
            (Lexeme::Close, _) => _ = open.pop(),
            _ => {}
        }
        around
    };
    tokens.iter().enumerate().map(each).collect()
}

/// The `Sort` of each `$x:Sort` in a string and, if it is a template, the `name` of each `.name`.
pub fn in_string(string: &Token<'_>, is_template: bool, all: &mut Vec<Mention>) {
    fn word(text: &str) -> &str {
        &text[..text.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(text.len())]
    }
    let mut add = |space, text: &str, form| {
        let name = Name { text: word(text).to_owned(), place: string.place };
        all.extend((!name.text.is_empty()).then(|| Mention::new(space, &name, form)));
    };
    if is_template {
        let fields = string.text.split('.').skip(1);
        return fields.for_each(|it| add(Space::Member, it.trim_start(), Form::Possible));
    }
    for variable in string.text.split('$').skip(1).filter(|it| !word(it).is_empty()) {
        if let Some(sort) = variable[word(variable).len()..].strip_prefix(':') {
            add(Space::Symbol, sort, Form::Sure(Kind::Free));
        }
    }
}
