//! Draws the equations of each production.

use super::order::{LOCALS, Order, contracts};
use super::{
    Attribute, Body, Child, Count, Equation, Fill, Flavour, Form, Grammar, Kind, Layer, Mode,
    Occurrence, Random, Recipient, Style, Term, Type,
};

pub fn equations(grammar: &mut Grammar, random: &mut Random, flavour: Flavour) {
    let contracts = contracts(grammar, random);
    let habits = Habits {
        most_reads: random.pick(&[1, 1, 2, 3]),
        passing_on: random.pick(&[30, 50, 80]),
        cloning: random.pick(&[0, 10, 50, 90]),
    };
    for id in 0..grammar.productions.len() {
        let order = Order::new(grammar, &grammar.productions[id], &contracts, random);
        let (sort, first_local) = (grammar.productions[id].sort, grammar.attributes.len());
        for _ in 0..random.below(LOCALS + 2).saturating_sub(2) {
            let like = &grammar.attributes[random.below(first_local)];
            if !matches!(like.ty, Type::Items | Type::Link(_))
                && grammar.layers[like.layer] != Layer::Fallback
            {
                let (kind, sorts, mode) = (Kind::Local, Vec::new(), Mode::Eager);
                grammar.attributes.push(Attribute { kind, sorts, mode, public: false, ..*like });
            }
        }
        let production = &grammar.productions[id];
        let children = &production.children;
        let nodes = children.iter().enumerate().map(|(index, child)| (Some(index), child.sort));
        let mut occurrences = Vec::new();
        for (child, sort) in nodes.chain([(None, sort)]) {
            let has = |&id: &usize| {
                grammar.attributes[id].sorts.contains(&sort) || child.is_none() && id >= first_local
            };
            let attributes = (0..grammar.attributes.len()).filter(has);
            occurrences.extend(attributes.map(|attribute| Occurrence { child, attribute }));
        }
        let has_token = production.has_token;
        let writer = Writer {
            grammar,
            random,
            flavour,
            habits,
            sort,
            children,
            has_token,
            occurrences,
            order,
        };
        grammar.productions[id].equations = writer.equations();
    }
}

/// The style of one grammar. A value can be moved only where it has few readers.
#[derive(Clone, Copy)]
struct Habits {
    most_reads: usize,
    /// The percentage of equations that copy or update another value.
    passing_on: usize,
    /// The percentage of reads that clone.
    cloning: usize,
}

struct Writer<'a> {
    grammar: &'a Grammar,
    random: &'a mut Random,
    flavour: Flavour,
    habits: Habits,
    sort: usize,
    children: &'a [Child],
    has_token: bool,
    occurrences: Vec<Occurrence>,
    order: Order,
}

impl<'a> Writer<'a> {
    fn attribute(&self, it: Occurrence) -> &'a Attribute {
        &self.grammar.attributes[it.attribute]
    }

    fn equations(mut self) -> Vec<Equation> {
        let mut targets = self.occurrences.clone();
        targets.retain(|&it| {
            let attribute = self.attribute(it);
            attribute.is_inherited() == it.child.is_some()
                && !matches!(attribute.kind, Kind::Collection | Kind::Conditions)
        });
        for (id, attribute) in self.grammar.attributes.iter().enumerate() {
            if matches!(attribute.kind, Kind::Collection | Kind::Conditions) {
                let target = Occurrence { child: None, attribute: id };
                let passes = |child: &Child| {
                    attribute.kind == Kind::Conditions || !attribute.sorts.contains(&child.sort)
                };
                let parts = self.of_children(id, passes);
                assert!(self.order.admit(target, &parts), "no child needs anything yet");
                targets.extend(vec![target; self.random.below(3)]);
            }
        }
        self.random.shuffle(&mut targets);
        let mut equations = Vec::new();
        for target in targets {
            let siblings: Vec<&Equation> = equations
                .iter()
                .filter(|it: &&Equation| it.target.attribute == target.attribute)
                .collect();
            let equation = match siblings.first() {
                Some(first) if first.form == Form::EachChild => self.follower(target, first),
                first => {
                    let equation = self.equation(target, true);
                    let is_for_all = first.is_none()
                        && target.child.is_some()
                        && equation.form == Form::Plain
                        && !matches!(equation.body, Body::Link(_))
                        && self.random.chance(40);
                    Equation {
                        form: if is_for_all { Form::EachChild } else { equation.form },
                        ..equation
                    }
                }
            };
            equations.push(equation);
        }
        equations
    }

    /// The equation for a child beside `_.a = …`, which is that one unless it is written.
    fn follower(&mut self, target: Occurrence, first: &Equation) -> Equation {
        let reads = first.body.reads();
        if self.random.chance(75) && !reads.contains(&target) && self.admit(target, &reads) {
            return Equation { target, body: first.body.clone(), form: Form::Filled };
        }
        self.equation(target, false)
    }

    /// An attribute of some of the children that the text has.
    fn of_children(&self, attribute: usize, wanted: impl Fn(&Child) -> bool) -> Vec<Occurrence> {
        let children = self.children.iter().enumerate();
        let children = children.filter(|(_, child)| child.copy_of.is_none() && wanted(child));
        children.map(|(index, _)| Occurrence { child: Some(index), attribute }).collect()
    }

    fn admit(&mut self, target: Occurrence, reads: &[Occurrence]) -> bool {
        let attribute = self.attribute(target);
        let iterates = attribute.mode == Mode::Cyclic
            && self.grammar.layers[attribute.layer] == Layer::Fixpoint;
        iterates
            || self.order.admit(target, reads)
            || self.flavour == Flavour::Reckless
                && !reads.contains(&target)
                && self.random.below(150) == 0
    }

    fn equation(&mut self, target: Occurrence, may_fill: bool) -> Equation {
        let attribute = self.attribute(target);
        if let Type::Link(sort) = attribute.ty {
            return self.link(target, sort);
        }
        if let Some(body) = self
            .filled(target)
            .filter(|_| may_fill)
            .filter(|_| self.random.chance(65) || self.flavour == Flavour::Uniform)
        {
            let reads = match &body {
                Body::Copy(source) => std::slice::from_ref(source),
                Body::Fold(operands) => operands.as_slice(),
                _ => &[],
            };
            if self.admit(target, reads) {
                return Equation { target, body, form: Form::Filled };
            }
        }
        let is_list = target.child.is_some_and(|it| self.children[it].count == Count::Many);
        let form = match attribute.kind {
            Kind::Collection | Kind::Conditions => {
                let written = self.of_children(0, |_| attribute.kind == Kind::Collection).len();
                let after = Some(self.random.below(2 * written + 1)).filter(|&it| it < written);
                Form::Statement { after, guarded: self.random.chance(40), to: Recipient::Nearest }
            }
            Kind::Inherited(_) if is_list && self.random.chance(50) => Form::PerElement,
            _ => Form::Plain,
        };
        Equation { target, body: self.body(target, form), form }
    }

    fn link(&mut self, target: Occurrence, sort: usize) -> Equation {
        let children = self.of_children(0, |it| it.sort == sort && it.count == Count::One);
        let mut nodes: Vec<_> = children.iter().map(|it| it.child).collect();
        nodes.extend((self.sort == sort).then_some(None));
        if nodes.is_empty() || self.random.chance(30) {
            let body = Body::Copy(Occurrence { child: None, ..target });
            return Equation { target, body, form: Form::Filled };
        }
        Equation { target, body: Body::Link(self.random.pick(&nodes)), form: Form::Plain }
    }

    /// The equation that the declaration of `target` asks for.
    fn filled(&self, target: Occurrence) -> Option<Body> {
        let (id, attribute) = (target.attribute, self.attribute(target));
        let has = |child: &Child| attribute.sorts.contains(&child.sort);
        let is_computed = target.child.is_some_and(|it| self.children[it].copy_of.is_some());
        let source = match attribute.kind {
            Kind::Inherited(Fill::Copy) => Occurrence { child: None, ..target },
            Kind::Synthesized(Fill::Fold) => return Some(Body::Fold(self.of_children(id, has))),
            Kind::Synthesized(Fill::Copy) => match self.of_children(id, has)[..] {
                [only]
                    if self.is_single(only)
                        && self.children.iter().all(|it| it.copy_of.is_none()) =>
                {
                    only
                }
                _ => return None,
            },
            Kind::ChainIn | Kind::ChainOut if !is_computed => {
                let input = id - usize::from(attribute.kind == Kind::ChainOut);
                let mut outputs = self.of_children(input + 1, has).into_iter();
                let before = outputs.rfind(|it| target.child.is_none() || it.child < target.child);
                before.unwrap_or(Occurrence { child: None, attribute: input })
            }
            _ => return None,
        };
        self.occurrences.contains(&source).then_some(Body::Copy(source))
    }

    /// Whether reading it gives one value.
    fn is_single(&self, it: Occurrence) -> bool {
        it.child.map(|child| self.children[child]).is_none_or(|child| {
            child.count == Count::One || self.grammar.is_threaded(child, it.attribute)
        })
    }

    fn body(&mut self, target: Occurrence, form: Form) -> Body {
        let (attribute, salt) = (self.attribute(target), self.random.below(1000) as u64);
        let is_set = self.grammar.layers[attribute.layer] == Layer::Fixpoint;
        if !matches!(form, Form::Statement { .. })
            && self.random.chance(if is_set { 15 } else { self.habits.passing_on })
        {
            let source = self.read(target, |this, it| {
                let other = this.attribute(it);
                other.ty == attribute.ty && !other.is_called() && this.is_single(it)
            });
            match source {
                Some(source) if !attribute.is_called() && (is_set || !self.clones(source)) => {
                    return Body::Copy(source);
                }
                Some(source) if !is_set && attribute.ty != Type::Unique => {
                    return Body::Update(source, self.terms(target, form, None));
                }
                _ => {}
            }
        }
        if is_set {
            let lower = self.terms(target, form, Some(false));
            return Body::Union(salt, lower, self.terms(target, form, Some(true)));
        }
        Body::Mix(salt, self.terms(target, form, None))
    }

    /// `peers` says whether the terms must, or must not, read the target's own layer.
    fn terms(&mut self, target: Occurrence, form: Form, peers: Option<bool>) -> Vec<Term> {
        let attribute = self.attribute(target);
        let fits =
            |other: &Attribute| peers.is_none_or(|it| it == (other.layer == attribute.layer));
        let mut terms = Vec::new();
        for _ in 0..1 + self.random.below(self.habits.most_reads) {
            let is_own_list = |it: Occurrence| form == Form::PerElement && it.child == target.child;
            let read = self.read(target, |this, it| {
                let other = this.attribute(it);
                let is_element = is_own_list(it) && !this.is_single(it);
                fits(other) && (this.is_single(it) || is_element || !other.is_called())
            });
            terms.extend(read.map(|it| Term::Read(it, self.style(it, is_own_list(it)))));
        }
        terms.extend(self.remote(target, fits));
        if peers != Some(true) {
            terms.extend((self.has_token && self.random.chance(50)).then_some(Term::Token));
            terms.extend((form == Form::PerElement).then_some(Term::Index));
            terms.extend(attribute.is_called().then_some(Term::Parameter));
            self.random.shuffle(&mut terms);
            // Which reads happen decides what lies on a cycle.
            let may_skip = self.grammar.layers[attribute.layer] != Layer::Fallback;
            if terms.len() >= 3 && may_skip && self.random.chance(40) {
                let three = terms.split_off(terms.len() - 3).try_into().expect("there are three");
                terms.push(Term::Choice(three));
            }
        }
        terms
    }

    /// An occurrence that `target` may read, and from now on needs.
    fn read(
        &mut self,
        target: Occurrence,
        wanted: impl Fn(&Self, Occurrence) -> bool,
    ) -> Option<Occurrence> {
        let mut candidates = self.occurrences.clone();
        // Mostly what flows into the production, as in a grammar in Bochmann's normal form.
        let is_normal = self.random.chance(75);
        candidates.retain(|&it| {
            let other = self.attribute(it);
            let flows_in = other.kind == Kind::Local || other.is_inherited() == it.child.is_none();
            other.layer <= self.attribute(target).layer
                && other.kind != Kind::Conditions
                && !matches!(other.ty, Type::Link(_))
                && (flows_in || !is_normal)
                && wanted(self, it)
        });
        self.random.shuffle(&mut candidates);
        if self.order.has_choices && self.random.chance(70) {
            candidates.sort_by_cached_key(|&it| !self.order.is_telling(target, it));
        }
        candidates.into_iter().take(12).find(|&it| self.admit(target, &[it]))
    }

    fn clones(&mut self, it: Occurrence) -> bool {
        self.attribute(it).ty != Type::Unique && self.random.chance(self.habits.cloning)
    }

    fn style(&mut self, it: Occurrence, is_own_list: bool) -> Style {
        let attribute = self.attribute(it);
        let is_node = it.child.is_none_or(|child| self.children[child].count == Count::One);
        if !self.is_single(it) {
            let is_element = is_own_list && (attribute.is_called() || self.random.chance(70));
            let style = if self.clones(it) { Style::ElementClone } else { Style::Element };
            return if is_element { style } else { Style::Borrow };
        }
        let may_be_remote = self.flavour.is_dynamic() && attribute.kind != Kind::Local;
        if may_be_remote && is_node && self.random.chance(12) {
            return self.random.pick(&[Style::Attrs, Style::Function]);
        }
        if !self.clones(it) {
            return Style::Borrow;
        }
        if self.random.chance(15) { Style::Closure } else { Style::Clone }
    }

    fn remote(&mut self, target: Occurrence, fits: impl Fn(&Attribute) -> bool) -> Option<Term> {
        let (attributes, own) = (&self.grammar.attributes, self.attribute(target));
        let Type::Link(sort) = attributes[0].ty else { return None };
        let is_acyclic = self.grammar.layers[own.layer] == Layer::Acyclic;
        let attribute = 1 + self.random.below(attributes.len() - 1);
        let other = &attributes[attribute];
        // Within an acyclic layer this may close a cycle in some trees, which are then not used.
        let odds = match (other.layer == own.layer, is_acyclic) {
            (true, true) => 5,
            (true, false) => 100 * usize::from(other.mode == Mode::Cyclic),
            (false, _) => 30 * usize::from(other.layer < own.layer),
        };
        let is_fit = other.sorts.contains(&sort) && fits(other);
        (is_fit && self.random.chance(odds)).then_some(Term::Remote { link: 0, attribute })
    }
}
