//! The instances whose values a fixed point may still change, who reads whom, and what is due.
//!
//! An *anchor* is an instance of a `circular` or `cycle` attribute. The members lie in the order
//! of Tarjan's stack, so a component is all of them from its first anchor on.

use super::instance::Instance;
use super::pool::Handle;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

/// A place on the stack of members, and so Tarjan's depth-first number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct MemberId(pub u32);

pub(super) struct Member {
    pub instance: Instance,
    /// What its readers get. An anchor has none until it is known to lie on a cycle.
    pub value: Option<Handle>,
    pub role: Role,
    /// How many members have been outdated at its place.
    life: u32,
    /// Those that have read its present value, each with its life at the time.
    readers: Vec<(MemberId, u32)>,
    /// What its first evaluation read, until that has been used to rank the anchors.
    reads: Vec<MemberId>,
}

#[derive(Clone, Copy)]
pub(super) enum Role {
    /// It only caches what follows from the values of anchors.
    Plain,
    /// It was plain, and something that it read has changed.
    Outdated,
    /// An anchor whose first value has not taken effect.
    New,
    Anchor {
        turn: Turn,
        is_due: bool,
        changes: u32,
    },
}

/// When a due anchor is evaluated, the least first. It says nothing of the order of asking.
///
/// Anchors that join together are a *batch*, which settles before those that read it go on. Within
/// it, each round goes through the anchors in postorder, so a value mostly follows those it needs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Turn {
    generation: Reverse<u32>,
    batch: u64,
    round: u32,
    position: u32,
}

/// The anchors of a component that must be evaluated again.
#[derive(Default)]
pub(super) struct Agenda {
    due: BinaryHeap<Reverse<(Turn, MemberId)>>,
    /// That of the latest batch.
    generation: u32,
}

/// An evaluation of an anchor that has ended, and has not taken effect.
pub(super) struct Outcome {
    pub member: MemberId,
    /// The new value, if it differs.
    pub change: Option<Handle>,
    /// Orders the anchors that are new, whichever of them was asked for first.
    pub identity: u64,
}

/// The lengths of all stacks when an anchor began.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub first: MemberId,
    outcomes: usize,
    paused: usize,
    anchors: usize,
}

#[derive(Default)]
pub(super) struct Components {
    members: Vec<Member>,
    /// What the evaluations under way have read, the innermost last.
    reads: Vec<MemberId>,
    outcomes: Vec<Outcome>,
    /// Those of components that have turned out to be parts of a larger one.
    paused: Vec<Agenda>,
    anchors: usize,
    /// The places of outdated members. Without their reuse, each round would add a member for
    /// every plain instance.
    vacant: Vec<MemberId>,
    /// The places that were one component at its last commit.
    committed: Range<u32>,
}

impl Components {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    #[inline]
    pub fn member(&mut self, id: MemberId) -> &mut Member {
        &mut self.members[id.0 as usize]
    }

    /// The members of the component that starts at `mark`.
    pub fn since(&self, mark: Mark) -> &[Member] {
        &self.members[mark.first.0 as usize..]
    }

    pub fn anchors_since(&self, mark: Mark) -> usize {
        self.anchors - mark.anchors
    }

    #[inline]
    fn push(&mut self, instance: Instance, value: Option<Handle>, role: Role) -> MemberId {
        let (readers, reads) = Default::default();
        self.members.push(Member { instance, value, role, life: 0, readers, reads });
        MemberId(self.members.len() as u32 - 1)
    }

    #[inline]
    pub fn add_anchor(&mut self, instance: Instance) -> Mark {
        let (outcomes, paused, anchors) = (self.outcomes.len(), self.paused.len(), self.anchors);
        self.anchors += 1;
        Mark { first: self.push(instance, None, Role::New), outcomes, paused, anchors }
    }

    /// Adds an instance that has made the reads from `first_read` on, and depends on `low`. If that
    /// puts it in the committed component, any place there is as good as a new one.
    pub fn add_plain(
        &mut self,
        instance: Instance,
        value: Handle,
        low: MemberId,
        first_read: usize,
    ) -> MemberId {
        let Range { start, end } = self.committed;
        let id = match self.vacant.pop_if(|it| start <= it.0 && low.0 < end) {
            Some(id) => {
                let member = self.member(id);
                (member.instance, member.value, member.role) = (instance, Some(value), Role::Plain);
                id
            }
            None => self.push(instance, Some(value), Role::Plain),
        };
        self.subscribe(id, first_read);
        id
    }

    #[inline]
    pub fn read_count(&self) -> usize {
        self.reads.len()
    }

    pub fn note_read(&mut self, id: MemberId) {
        self.reads.push(id);
    }

    pub fn forget_reads(&mut self, first_read: usize) {
        self.reads.truncate(first_read);
    }

    /// Ends an evaluation of an anchor, which has made the reads from `first_read` on.
    pub fn add_outcome(&mut self, outcome: Outcome, first_read: usize) {
        self.subscribe(outcome.member, first_read);
        self.outcomes.push(outcome);
    }

    fn subscribe(&mut self, reader: MemberId, first_read: usize) {
        let entry = (reader, self.member(reader).life);
        for &read in &self.reads[first_read..] {
            let mut readers = std::mem::take(&mut self.members[read.0 as usize].readers);
            if readers.len() == readers.capacity() {
                // A value that stays would otherwise keep a reader from every round.
                readers.retain(|&(id, life)| self.members[id.0 as usize].life == life);
                readers.reserve(readers.len());
            }
            if readers.last() != Some(&entry) {
                readers.push(entry);
            }
            self.members[read.0 as usize].readers = readers;
        }
        match self.member(reader).role {
            Role::Anchor { .. } => self.reads.truncate(first_read),
            _ => self.member(reader).reads = self.reads.split_off(first_read),
        }
    }

    /// Leaves what is due to the component that this one is a part of.
    pub fn pause(&mut self, agenda: Agenda) {
        self.paused.push(agenda);
    }

    /// Lets all evaluations since `mark` take effect at once. Tells `outdate` of each plain
    /// instance that has lost its value, and gives the most changes that one of the anchors has had.
    pub fn commit(
        &mut self,
        mark: Mark,
        agenda: &mut Agenda,
        mut outdate: impl FnMut(Instance),
    ) -> u32 {
        self.committed = mark.first.0..self.members.len() as u32;
        for mut other in self.paused.drain(mark.paused..) {
            agenda.due.append(&mut other.due);
            agenda.generation = agenda.generation.max(other.generation);
        }
        let mut outcomes = self.outcomes.split_off(mark.outcomes);
        let turn = |it: &Outcome| match self.members[it.member.0 as usize].role {
            Role::Anchor { turn, .. } => Some(turn),
            _ => None,
        };
        outcomes.sort_by_key(|it| (turn(it), it.identity));
        let new = outcomes.partition_point(|it| turn(it).is_none());
        if new > 0 {
            // The others may have read only the start of a new anchor, and so have shrunk.
            for again in outcomes.drain(new..) {
                self.make_due(again.member, None, agenda);
            }
            agenda.generation += 1;
            self.rank(&outcomes, agenda.generation);
        }
        let mut most = 0;
        for &Outcome { member: id, change, .. } in &outcomes {
            let (Some(value), member) = (change, self.member(id)) else { continue };
            let Role::Anchor { turn, ref mut changes, .. } = member.role else { continue };
            *changes += 1;
            most = most.max(*changes);
            member.value = Some(value);
            self.notify(id, (new == 0).then_some(turn), agenda, &mut outdate);
        }
        most
    }

    /// Numbers a batch in postorder, by a search that starts from its least anchor.
    fn rank(&mut self, batch: &[Outcome], generation: u32) {
        let (generation, mut position) = (Reverse(generation), 0);
        let mut path = Vec::new();
        for root in batch {
            let mut next = Some(root.member);
            loop {
                // Each new member has read something, so one without reads has been seen.
                if let Some(id) = next.filter(|&id| !self.member(id).reads.is_empty()) {
                    path.push((id, std::mem::take(&mut self.member(id).reads).into_iter()));
                }
                let Some((id, reads)) = path.last_mut() else { break };
                next = reads.next();
                if next.is_some() {
                    continue;
                }
                if let role @ Role::New = &mut self.members[id.0 as usize].role {
                    let turn = Turn { generation, batch: batch[0].identity, round: 0, position };
                    *role = Role::Anchor { turn, is_due: false, changes: 0 };
                    position += 1;
                }
                path.pop();
            }
        }
    }

    /// Tells the readers of `changed`, which was evaluated at the turn `now`.
    fn notify(
        &mut self,
        changed: MemberId,
        now: Option<Turn>,
        agenda: &mut Agenda,
        outdate: &mut impl FnMut(Instance),
    ) {
        let mut waiting = std::mem::take(&mut self.member(changed).readers);
        while let Some((id, life)) = waiting.pop() {
            let reader = self.member(id);
            if reader.life != life {
                continue;
            }
            if let Role::Plain = reader.role {
                (reader.role, reader.reads) = (Role::Outdated, Vec::new());
                reader.life = life.wrapping_add(1);
                waiting.append(&mut reader.readers);
                outdate(reader.instance);
                self.vacant.push(id);
            } else {
                self.make_due(id, now, agenda);
            }
        }
    }

    fn make_due(&mut self, id: MemberId, now: Option<Turn>, agenda: &mut Agenda) {
        let Role::Anchor { turn, is_due: is_due @ false, .. } = &mut self.member(id).role else {
            return;
        };
        let now = now.filter(|it| (it.generation, it.batch) == (turn.generation, turn.batch));
        turn.round = now.map_or(0, |now| now.round + u32::from(turn.position <= now.position));
        *is_due = true;
        agenda.due.push(Reverse((*turn, id)));
    }

    /// The anchor whose turn it is, unless the component has settled.
    pub fn next(&mut self, agenda: &mut Agenda) -> Option<MemberId> {
        let Reverse((_, id)) = agenda.due.pop()?;
        if let Role::Anchor { is_due, .. } = &mut self.member(id).role {
            *is_due = false;
        }
        Some(id)
    }

    /// Removes the component that starts at `mark`, and gives the members that have a value.
    #[inline]
    pub fn remove(&mut self, mark: Mark) -> impl Iterator<Item = Member> {
        self.anchors = mark.anchors;
        if self.committed.start >= mark.first.0 {
            self.committed = 0..0;
        }
        while self.vacant.pop_if(|it| *it >= mark.first).is_some() {}
        self.members.drain(mark.first.0 as usize..).filter(|it| !matches!(it.role, Role::Outdated))
    }

    pub fn into_instances(self) -> impl Iterator<Item = Instance> {
        self.members.into_iter().map(|member| member.instance)
    }
}
