//! What the graph of one production shows.

use crate::dependency::Need;
use crate::inspect::numbering::{Numbering, defined};
use crate::inspect::subject::Subject;
use crate::inspect::words::{Symbol, count_mark};
use crate::model::{
    Body, ChildId, ChildKind, Chore, Count, Direction, Equation, MentionKind, Occurrence, Owner,
    ProductionId, Role, SortId,
};
use crate::schedule::Step;
use rustc_hash::FxHashMap;

/// How many visits a mark names.
const MOST_VISITS: usize = 3;

pub struct Picture {
    pub title: String,
    /// The parent, its locals, the right side from left to right, and what `attrs` reads.
    pub groups: Vec<Group>,
    pub cells: Vec<Cell>,
    pub arrows: Vec<Arrow>,
}

/// Cells that stand side by side: a symbol between its attributes.
pub struct Group {
    pub rank: Rank,
    pub cells: std::ops::Range<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Rank {
    Parent,
    Locals,
    Child,
    Computed,
    Remote,
}

pub struct Cell {
    pub kind: CellKind,
    pub text: String,
    /// The visits of an attribute, or the name of a child.
    pub caption: String,
    pub is_on_cycle: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum CellKind {
    Symbol,
    Literal,
    Inherited,
    Synthesized,
    Local,
    Remote,
}

/// It leads from a value to one that needs it.
pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub kind: ArrowKind,
    pub is_on_cycle: bool,
    pub tooltip: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ArrowKind {
    Written,
    Filled,
    /// Through the subtree of a child.
    Induced,
    /// From each element of a list to the next.
    Next,
}

impl Group {
    pub fn is_above(&self) -> bool {
        matches!(self.rank, Rank::Parent | Rank::Locals)
    }
}

impl Picture {
    pub fn new(
        subject: Subject<'_>,
        numbering: Option<&Numbering>,
        production: ProductionId,
    ) -> Self {
        let (groups, cells, arrows) = Default::default();
        let picture = Self { title: subject.production(production), groups, cells, arrows };
        let (visits, occurrences, children, remotes) = Default::default();
        let mut builder =
            Builder { subject, production, picture, visits, occurrences, children, remotes };
        if let Some(numbering) = numbering {
            builder.mark_visits(numbering);
        }
        builder.groups();
        builder.equations().for_each(|equation| builder.arrows_of(equation));
        builder.induced_arrows();
        builder.picture
    }

    /// The cell of a group that the branches of the tree meet.
    pub fn symbol(&self, group: &Group) -> Option<usize> {
        let is_symbol =
            |&it: &usize| matches!(self.cells[it].kind, CellKind::Symbol | CellKind::Literal);
        group.cells.clone().find(is_symbol)
    }
}

struct Builder<'a> {
    subject: Subject<'a>,
    production: ProductionId,
    picture: Picture,
    visits: FxHashMap<Occurrence, Vec<&'a str>>,
    occurrences: FxHashMap<Occurrence, usize>,
    children: FxHashMap<ChildId, usize>,
    remotes: FxHashMap<&'a str, usize>,
}

impl<'a> Builder<'a> {
    fn equations(&self) -> impl Iterator<Item = &'a Equation> + use<'a> {
        let subject = self.subject;
        let all = subject.semantics.production_equations[self.production].iter();
        let all = all.map(move |&it| &subject.semantics.equations[it]);
        all.filter(move |it| subject.attribute(it.target.slot).role != Role::Rule)
    }

    /// An attribute belongs to the visits of its own node that take, give or store it.
    fn mark_visits(&mut self, numbering: &'a Numbering) {
        let (subject, production) = (self.subject, self.production);
        let Some(schedule) = subject.schedule else { return };
        let mut mark = |occurrence, id| {
            let names = self.visits.entry(occurrence).or_default();
            let name: &str = &numbering.names[id];
            names.extend((!names.contains(&name)).then_some(name));
        };
        for &id in &numbering.visits[subject.syntax.productions[production].sort] {
            let body = &schedule.visits[id].bodies[subject.syntax.variant(production)];
            let own = defined(subject, body).into_iter().filter(|it| it.owner == Owner::Parent);
            own.for_each(|it| mark(it, id));
            let calls = body.steps.iter().filter_map(|step| match step {
                Step::Visit(call) => Some((Owner::Child(call.child), call.visit)),
                _ => None,
            });
            for (owner, id) in calls.chain([(Owner::Parent, id)]) {
                let visit = &schedule.visits[id];
                let stored = visit.bodies.iter().flat_map(|body| defined(subject, body));
                let stored = stored.filter(|it| it.owner == Owner::Parent).map(|it| it.slot);
                let passed = visit.inputs.iter().map(|it| it.slot);
                let passed = passed.chain(visit.outputs.iter().chain(&visit.sinks).copied());
                passed.chain(stored).for_each(|slot| mark(Occurrence { owner, slot }, id));
            }
        }
    }

    fn caption(&self, occurrence: Occurrence) -> String {
        use crate::schedule::Mode::{KeptByPass, KeptOnDemand, Lent, Unkept};
        let mode = self.subject.schedule.map(|it| it.modes[occurrence.slot]);
        match (mode, self.visits.get(&occurrence).map_or(&[][..], Vec::as_slice)) {
            (Some(KeptOnDemand(_) | Unkept(_) | Lent(_)), _) => "on demand".to_owned(),
            (Some(KeptByPass(_)), []) => "stored".to_owned(),
            (_, []) => String::new(),
            (_, [only]) => format!("visit {only}"),
            (_, all) if all.len() > MOST_VISITS => {
                format!("visits {},…", all[..MOST_VISITS].join(","))
            }
            (_, all) => format!("visits {}", all.join(",")),
        }
    }

    fn groups(&mut self) {
        let (subject, id) = (self.subject, self.production);
        let production = &subject.syntax.productions[id];
        let name = subject.syntax.sorts[production.sort].name.clone();
        self.node(Rank::Parent, Owner::Parent, production.sort, name);
        self.group(Rank::Locals, |it| {
            it.attributes(Owner::Parent, production.sort, Direction::Local(id));
        });
        let symbols = subject.symbols(id);
        for &symbol in &symbols {
            let child = match symbol {
                Symbol::Child(child) => child,
                Symbol::Literal(literal) => {
                    self.group(Rank::Child, |it| {
                        _ = it.cell(CellKind::Literal, subject.literal(literal), "")
                    });
                    continue;
                }
            };
            let data = &production.children[child];
            let text = subject.kind_name(data.kind) + count_mark(data.count);
            match data.kind {
                ChildKind::Node(sort) => self.node(Rank::Child, Owner::Child(child), sort, text),
                _ => self.group(Rank::Child, |it| {
                    let cell = it.cell(CellKind::Symbol, text, &data.name);
                    it.children.insert(child, cell);
                }),
            }
        }
        if symbols.is_empty() {
            self.group(Rank::Child, |it| _ = it.cell(CellKind::Literal, "ε".to_owned(), ""));
        }
        for &local in &subject.semantics.computed[id] {
            if let Role::Computed(sort) = subject.attribute(local).role {
                let owner = subject.semantics.computed_owner(local);
                let star = if subject.syntax.count(id, owner) == Count::Many { "*" } else { "" };
                let name = subject.syntax.sorts[sort].name.clone() + star;
                self.node(Rank::Computed, owner, sort, name);
            }
        }
        self.group(Rank::Remote, |builder| {
            let codes = builder.equations().flat_map(|it| subject.semantics.codes_of(it));
            let mentions = codes.flat_map(|it| &subject.semantics.codes[it].mentions);
            for name in mentions.filter_map(|it| remote_name(subject, &it.kind)) {
                if !builder.remotes.contains_key(name) {
                    let cell =
                        builder.cell(CellKind::Remote, format!("attrs.{name}"), "another node");
                    builder.remotes.insert(name, cell);
                }
            }
        });
    }

    fn group(&mut self, rank: Rank, fill: impl FnOnce(&mut Self)) {
        let start = self.picture.cells.len();
        fill(self);
        let cells = start..self.picture.cells.len();
        self.picture.groups.extend((!cells.is_empty()).then_some(Group { rank, cells }));
    }

    fn cell(&mut self, kind: CellKind, text: String, caption: &str) -> usize {
        self.picture.cells.push(Cell {
            kind,
            text,
            caption: caption.to_owned(),
            is_on_cycle: false,
        });
        self.picture.cells.len() - 1
    }

    fn node(&mut self, rank: Rank, owner: Owner, sort: SortId, text: String) {
        self.group(rank, |it| {
            it.attributes(owner, sort, Direction::Inherited);
            let cell = it.cell(CellKind::Symbol, text, it.subject.owner_name(it.production, owner));
            if let Owner::Child(child) = owner {
                it.children.insert(child, cell);
            }
            it.attributes(owner, sort, Direction::Synthesized);
        });
    }

    fn attributes(&mut self, owner: Owner, sort: SortId, direction: Direction) {
        let kind = match direction {
            Direction::Inherited => CellKind::Inherited,
            Direction::Synthesized => CellKind::Synthesized,
            Direction::Local(_) => CellKind::Local,
        };
        for slot in self.subject.semantics.slots_of(sort, direction) {
            let occurrence = Occurrence { owner, slot };
            if self.is_drawn(occurrence) {
                let cell = self.cell(kind, self.subject.label(slot), &self.caption(occurrence));
                self.occurrences.insert(occurrence, cell);
            }
        }
    }

    /// What agc adds by itself is drawn only where it tells something.
    fn is_drawn(&self, occurrence: Occurrence) -> bool {
        let semantics = self.subject.semantics;
        match self.subject.attribute(occurrence.slot).role {
            Role::Hidden | Role::Rule | Role::Survey(_) => false,
            Role::Projection(_) => {
                self.equations().any(|it| semantics.reads(it).contains(&occurrence))
            }
            Role::Conditions => self
                .equations()
                .any(|it| it.target == occurrence && !semantics.codes_of(it).is_empty()),
            _ => true,
        }
    }

    fn cell_of(&self, occurrence: Occurrence) -> Option<usize> {
        self.occurrences.get(&self.subject.semantics.spoken(self.production, occurrence)).copied()
    }

    fn is_on_cycle(&self, reader: Occurrence, read: Occurrence) -> bool {
        let need = Need { production: self.production, reader, read };
        self.subject.dependencies.on_cycles.contains(&need)
    }

    fn arrow(&mut self, arrow: Arrow) {
        if arrow.is_on_cycle {
            self.picture.cells[arrow.from].is_on_cycle = true;
            self.picture.cells[arrow.to].is_on_cycle = true;
        }
        let mut known = self.picture.arrows.iter_mut();
        match known.find(|it| (it.from, it.to) == (arrow.from, arrow.to)) {
            Some(known) => known.is_on_cycle |= arrow.is_on_cycle,
            None => self.picture.arrows.push(arrow),
        }
    }

    fn arrows_of(&mut self, equation: &Equation) {
        let (subject, semantics) = (self.subject, self.subject.semantics);
        let Some(to) = self.cell_of(equation.target) else { return };
        let codes = semantics.codes_of(equation).into_iter().map(|it| &semantics.codes[it]);
        let codes: Vec<_> = codes.collect();
        let kind = if equation.filled { ArrowKind::Filled } else { ArrowKind::Written };
        let (kind, reads) = match equation.body {
            Body::ThreadStep(it)
                if subject.syntax.count(self.production, equation.target.owner) == Count::Many =>
            {
                (ArrowKind::Next, vec![it.on_elements(it.output)])
            }
            Body::ThreadStep(_) | Body::ThreadEnd(_) => return,
            Body::Copy(it) if it != equation.target && self.cell_of(it) == Some(to) => return,
            _ => (kind, semantics.reads(equation)),
        };
        let written = codes.iter().flat_map(|code| {
            let tooltip = if equation.filled { code.place } else { equation.place };
            code.mentions.iter().map(move |mention| (mention, tooltip))
        });
        for (mention, place) in written {
            let (from, is_on_cycle) = match mention.kind {
                MentionKind::Read { occurrence, .. } | MentionKind::Call { occurrence, .. } => {
                    (self.cell_of(occurrence), self.is_on_cycle(equation.target, occurrence))
                }
                MentionKind::Child { child, .. } => (self.children.get(&child).copied(), false),
                MentionKind::Contribute { target: Some(_), .. } => {
                    let (kind, tooltip) = (ArrowKind::Written, subject.quote(place));
                    let (from, to) = (to, self.remote(&mention.kind).expect("it has been drawn"));
                    self.arrow(Arrow { from, to, kind, is_on_cycle: false, tooltip });
                    continue;
                }
                MentionKind::Chore { chore: Chore::Receive, .. } => {
                    let from = self.remote(&mention.kind).expect("it has been drawn");
                    let tooltip = subject.equation(equation);
                    self.arrow(Arrow { from, to, kind, is_on_cycle: false, tooltip });
                    continue;
                }
                MentionKind::Remote { .. } => (self.remote(&mention.kind), false),
                _ => continue,
            };
            let Some(from) = from else { continue };
            self.arrow(Arrow {
                from,
                to,
                kind: ArrowKind::Written,
                is_on_cycle,
                tooltip: subject.quote(place),
            });
        }
        for read in reads {
            // That a reader of a computed child needs the child goes without saying.
            let is_implied =
                !codes.is_empty() && matches!(subject.attribute(read.slot).role, Role::Computed(_));
            let is_on_cycle = self.is_on_cycle(equation.target, read);
            if let Some(from) = self.cell_of(read).filter(|_| is_on_cycle || !is_implied) {
                self.arrow(Arrow {
                    from,
                    to,
                    kind,
                    is_on_cycle,
                    tooltip: subject.equation(equation),
                });
            }
        }
    }

    fn remote(&self, mention: &MentionKind) -> Option<usize> {
        self.remotes.get(remote_name(self.subject, mention)?).copied()
    }

    fn induced_arrows(&mut self) {
        let (subject, production) = (self.subject, self.production);
        let mut readers: Vec<_> = self.occurrences.iter().map(|(&it, &cell)| (cell, it)).collect();
        readers.retain(|&(cell, it)| {
            it.owner != Owner::Parent && self.picture.cells[cell].kind == CellKind::Synthesized
        });
        readers.sort();
        for (to, reader) in readers {
            for slot in subject.dependencies.child_needs(subject.semantics, production, reader) {
                let read = Occurrence { slot, ..reader };
                let Some(from) = self.cell_of(read) else { continue };
                let [from_name, to_name] =
                    [read, reader].map(|it| subject.occurrence(production, it));
                let tooltip = format!("{to_name} needs {from_name} in some subtree");
                // A thread's end needs its start by itself, if the list is empty.
                let skips = subject.semantics.threads(production).any(|it| {
                    (it.input, it.output, it.owner) == (slot, reader.slot, reader.owner)
                        && self
                            .is_on_cycle(Occurrence::parent(it.end), Occurrence::parent(it.start))
                });
                let is_on_cycle = skips || self.is_on_cycle(reader, read);
                self.arrow(Arrow { from, to, kind: ArrowKind::Induced, is_on_cycle, tooltip });
            }
        }
    }
}

/// The attribute of other nodes that a mention reads, adds to or is added to by.
fn remote_name<'a>(subject: Subject<'a>, mention: &MentionKind) -> Option<&'a str> {
    match *mention {
        MentionKind::Remote { ref slots, .. } => Some(&subject.attribute(*slots.first()?).name),
        MentionKind::Contribute { collection, target: Some(_), .. }
        | MentionKind::Chore { collection, chore: Chore::Receive } => {
            Some(&subject.semantics.attributes[collection].name)
        }
        _ => None,
    }
}
