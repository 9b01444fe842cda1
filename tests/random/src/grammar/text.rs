//! Writes a grammar in agc's notation.

use super::{
    Attribute, Body, Count, Equation, FOLD_START, Fill, Form, Grammar, Kind, Layer, Mode, ON_CYCLE,
    Occurrence, Production, Style, Term, Type,
};
use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "use agc_random::value::*;\n\nstart S0;\nskip \" \";")?;
        if self.productions.iter().any(|it| it.has_token) {
            writeln!(f, "token Nat: u64 = \"[0-9]+\";")?;
        }
        for (id, attribute) in self.attributes.iter().enumerate() {
            self.declaration(f, id, attribute)?;
        }
        for (id, production) in self.productions.iter().enumerate() {
            write!(f, "\nS{}::P{id} = \"p{id}\"", production.sort)?;
            f.write_str(if production.has_token { " n:Nat" } else { "" })?;
            let mut computed = super::forwards::statement(production).unwrap_or_default();
            for (index, child) in production.children.iter().enumerate() {
                let sort = child.sort;
                match (child.copy_of, child.count) {
                    (Some(it), _) => computed += &format!("    node c{index}: S{sort} = c{it};\n"),
                    (_, Count::One) => write!(f, " c{index}:S{sort}")?,
                    (_, Count::Optional) => write!(f, " c{index}:S{sort}? \";\"")?,
                    (_, Count::Many) => write!(f, " c{index}:S{sort}* \";\"")?,
                }
            }
            write!(f, " {{\n{computed}")?;
            for equation in production.equations.iter().filter(|it| it.form != Form::Filled) {
                writeln!(f, "    {}", Scope { grammar: self, production, equation }.equation())?;
            }
            writeln!(f, "}}")?;
        }
        self.functions(f)
    }
}

impl Grammar {
    /// The name of an attribute.
    pub fn name(&self, id: usize) -> String {
        match self.attributes[id].kind {
            Kind::ChainIn => format!("a{id}_in"),
            Kind::ChainOut => format!("a{}_out", id - 1),
            _ => format!("a{id}"),
        }
    }

    /// One that reads nothing, and one for each attribute of a sort that a function is to read.
    fn functions(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(
            f,
            "fn relay<T>(hops: u8, it: T) -> T {{ if hops == 0 {{ it }} else {{ relay(hops - 1, it) }} }}"
        )?;
        let mut wanted = BTreeSet::new();
        for production in &self.productions {
            for term in production.equations.iter().flat_map(|it| it.body.terms()) {
                if let &Term::Read(it, Style::Function) = term {
                    wanted.insert((it.attribute, sort_of(production, it)));
                }
            }
        }
        for (id, sort) in wanted {
            let (own, name) = (format!("read_a{id}_s{sort}"), self.name(id));
            let (parameter, p) =
                if self.attributes[id].is_called() { (", p: u64", ", p") } else { ("", "") };
            writeln!(f, "fn {own}(hops: u8, node: S{sort}Id{parameter}) -> u64 {{")?;
            writeln!(
                f,
                "    if hops == 0 {{ attrs.{name}(node{p}).num() }} else {{ {own}(hops - 1, node{p}) }}\n}}"
            )?;
        }
        Ok(())
    }

    fn declaration(&self, f: &mut Formatter, id: usize, it: &Attribute) -> fmt::Result {
        let (word, fill) = match it.kind {
            Kind::Inherited(fill) => ("inh", fill),
            Kind::Synthesized(fill) => ("syn", fill),
            Kind::ChainIn => ("chain", Fill::Never),
            Kind::Collection => ("collect", Fill::Never),
            Kind::ChainOut | Kind::Conditions | Kind::Local => return Ok(()),
        };
        f.write_str(if it.public { "pub " } else { "" })?;
        // It changes no value, so any attribute can be.
        f.write_str(if (id + self.productions.len()).is_multiple_of(3) { "" } else { "early " })?;
        f.write_str(match it.mode {
            Mode::Lazy => "lazy ",
            Mode::Memo => "memo ",
            _ => "",
        })?;
        let sorts = list(it.sorts.iter().map(|sort| format!("S{sort}")));
        let signature = if it.is_called() { "(p: u64) ->" } else { ":" };
        write!(f, "{word} a{id}{signature} {} on {sorts}", it.ty)?;
        match fill {
            Fill::Never => {}
            Fill::Copy => write!(f, " by copy")?,
            Fill::Fold => write!(f, " by fold({}, |a, b| a.plus(b.num()))", it.ty.of(FOLD_START))?,
        }
        match (it.mode, self.layers[it.layer]) {
            (Mode::Cyclic, Layer::Fixpoint) => write!(f, " circular from {}", it.ty.of(0))?,
            (Mode::Cyclic, _) => write!(f, " cycle {}", it.ty.of(ON_CYCLE))?,
            _ if it.kind == Kind::Collection && it.ty == Type::Heavy => {
                write!(f, " with |all, item| all.absorb(item)")?;
            }
            _ => {}
        }
        writeln!(f, ";")
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Number => write!(f, "u64"),
            Self::Light | Self::Heavy | Self::Unique => write!(f, "{self:?}"),
            Self::Tied => write!(f, "Tied<'t>"),
            Self::Items => write!(f, "Vec<u64>"),
            Self::Link(sort) => write!(f, "Option<S{sort}Id>"),
        }
    }
}

impl Type {
    /// Rust for the value that stands for a number. A link refers to nothing.
    pub fn of(self, number: impl Display) -> String {
        match self {
            Self::Number | Self::Items => number.to_string(),
            Self::Link(_) => "None".into(),
            _ => format!("{self:?}::of({number})"),
        }
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

fn sort_of(production: &Production, it: Occurrence) -> usize {
    it.child.map_or(production.sort, |child| production.children[child].sort)
}

fn node(child: Option<usize>) -> String {
    child.map_or("self".into(), |index| format!("c{index}"))
}

struct Scope<'a> {
    grammar: &'a Grammar,
    production: &'a Production,
    equation: &'a Equation,
}

impl Scope<'_> {
    fn target(&self) -> &Attribute {
        &self.grammar.attributes[self.equation.target.attribute]
    }

    fn equation(&self) -> String {
        let Equation { target, form, .. } = *self.equation;
        let (attribute, name) = (self.target(), self.grammar.name(target.attribute));
        let Form::Statement { after, guarded, to } = form else {
            let left = match attribute.kind {
                Kind::Local => format!("let {name}: {}", attribute.ty),
                _ if form == Form::EachChild => format!("_.{name}"),
                _ => self.place(target, form == Form::PerElement),
            };
            let parameter = if attribute.is_called() { "(p)" } else { "" };
            return format!("{left}{parameter} = {};", self.body(attribute.ty));
        };
        let value = self.body(Type::Number);
        let item = if guarded { "item" } else { &value };
        let mut text = match attribute.kind {
            Kind::Conditions => format!("error!(self, \"{{}}\", {item});"),
            _ => super::remote::statement(self.production, to, &name, item),
        };
        if guarded {
            text =
                format!("if let Some(item) = Some({value}).filter(|it| it & 1 == 0) {{ {text} }}");
        }
        after.map_or(text.clone(), |child| format!("after c{child} {{ {text} }}"))
    }

    fn place(&self, it: Occurrence, is_element: bool) -> String {
        let name = self.grammar.name(it.attribute);
        match self.grammar.attributes[it.attribute].kind {
            Kind::Local => name,
            _ => format!("{}{}.{name}", node(it.child), if is_element { "[i]" } else { "" }),
        }
    }

    fn body(&self, ty: Type) -> String {
        let mix = |salt, terms: &[Term]| {
            format!("mix({salt}, [{}])", list(terms.iter().map(|it| self.term(it, false))))
        };
        match &self.equation.body {
            Body::Copy(source) => self.place(*source, false),
            Body::Fold(_) => unreachable!("a fold is never written"),
            Body::Mix(salt, terms) => ty.of(mix(*salt, terms)),
            Body::Update(source, terms) => {
                format!("{}.clone().plus({})", self.place(*source, false), mix(0, terms))
            }
            Body::Union(salt, terms, sets) => {
                let sets: String =
                    sets.iter().map(|it| " | ".to_owned() + &self.term(it, true)).collect();
                ty.of(format!("bit({}){sets}", mix(*salt, terms)))
            }
            Body::Link(child) => format!("Some({})", node(*child)),
        }
    }

    /// The argument for an attribute, if it takes one.
    fn argument(&self, attribute: usize) -> Option<String> {
        let argument = match self.target().is_called() {
            true => format!("(p + {attribute}) % 3"),
            false => (attribute % 3).to_string(),
        };
        self.grammar.attributes[attribute].is_called().then_some(argument)
    }

    fn through_attrs(&self, attribute: usize, node: String) -> String {
        let arguments = list([node].into_iter().chain(self.argument(attribute)));
        format!("attrs.{}({arguments}).num()", self.grammar.name(attribute))
    }

    fn term(&self, term: &Term, is_set: bool) -> String {
        match term {
            Term::Token => "n".into(),
            Term::Index => "i as u64".into(),
            Term::Parameter => "p".into(),
            Term::Read(it, style) => self.read(*it, *style, is_set),
            Term::Remote { link, attribute } => {
                format!(
                    "self.a{link}.map_or(0, |it| {})",
                    self.through_attrs(*attribute, "it".into())
                )
            }
            Term::Choice(terms) => {
                let [test, even, odd] = terms.each_ref().map(|it| self.term(it, false));
                format!("if {test} & 1 == 0 {{ {even} }} else {{ {odd} }}")
            }
        }
    }

    fn read(&self, it: Occurrence, style: Style, is_set: bool) -> String {
        let is_element = matches!(style, Style::Element | Style::ElementClone);
        let place = self.place(it, is_element);
        let child = it.child.map(|child| self.production.children[child]);
        let child =
            child.filter(|&child| !is_element && !self.grammar.is_threaded(child, it.attribute));
        match (style, child.map_or(Count::One, |child| child.count), self.argument(it.attribute)) {
            (Style::Attrs, ..) => self.through_attrs(it.attribute, node(it.child)),
            (Style::Function, _, argument) => {
                let arguments = list([node(it.child)].into_iter().chain(argument));
                format!("read_a{}_s{}(2, {arguments})", it.attribute, sort_of(self.production, it))
            }
            (.., Some(argument)) => format!("{place}({argument}).num()"),
            (_, Count::Optional, _) => format!("{place}.map_or(0, Number::num)"),
            (_, Count::Many, _) if is_set => {
                format!("{place}.iter().fold(0, |all, it| all | it.num())")
            }
            (_, Count::Many, _) => {
                format!("mix({place}.len() as u64, {place}.iter().map(Number::num))")
            }
            (Style::Borrow | Style::Element, ..) => format!("{place}.num()"),
            (Style::Clone | Style::ElementClone, ..) => format!("take({place}.clone())"),
            (Style::Closure, ..) => format!("twice(|| relay(1, take({place}.clone())))"),
        }
    }
}
