//! The one group that the nodes of a chain share. For calls, it starts at their first break.

use super::writer::Page;
use crate::print::line::{Kind, Opening};
use crate::print::notation::{Hint, Joint};

#[derive(Default)]
pub(super) struct Chains {
    /// One for each open node of a production that is joined.
    frames: Vec<Frame>,
    /// What the next node is offered, and what the one just entered was.
    pending: Option<Joint>,
    offered: Option<Joint>,
}

#[derive(Clone, Copy)]
struct Frame {
    number: u16,
    /// The frame of the outermost node, which holds the `group`.
    root: usize,
    /// How many tokens came before that.
    count: usize,
    group: Group,
}

#[derive(Clone, Copy)]
enum Group {
    None,
    /// The first call has had no break, since too little stands before it. With how many groups the
    /// page had opened by then.
    Skipped(usize),
    /// With the same count.
    Own(Opening, usize),
    Borrowed,
}

impl Chains {
    #[inline]
    pub fn enter(&mut self) {
        self.offered = self.pending.take();
    }

    /// A node in brackets starts a chain of its own.
    #[inline]
    pub fn pass_token(&mut self) {
        self.pending = None;
    }
}

impl Page {
    pub(super) fn link(&mut self, link: Joint) {
        let Chains { frames, pending, offered } = &mut self.chains;
        match link {
            Joint::Share | Joint::Lend => *pending = Some(link),
            Joint::Start(number) | Joint::Infix(number) => {
                let own =
                    Frame { number, root: frames.len(), count: self.count, group: Group::None };
                let frame = match (offered.take(), frames.last()) {
                    (Some(Joint::Share), Some(&outer)) if outer.number == number => outer,
                    (Some(Joint::Lend), _) => Frame { group: Group::Borrowed, ..own },
                    _ if link == Joint::Start(number) => own,
                    _ => Frame { group: Group::Own(self.open(Kind::Late), usize::MAX), ..own },
                };
                self.chains.frames.push(frame);
            }
            Joint::End => {
                let frame = frames.pop().expect("a chain was started");
                if frame.root == frames.len() && matches!(frame.group, Group::Own(..)) {
                    self.hint(Hint::EndGroup);
                }
            }
            Joint::Operator | Joint::Call => {
                let root = frames.last().expect("a chain was started").root;
                let Frame { count, group, .. } = frames[root];
                let is_short =
                    self.count == count + 1 && self.last_len <= self.out.indentation.step;
                match group {
                    Group::None if link == Joint::Call && is_short => {
                        frames[root].group = Group::Skipped(self.groups);
                        return;
                    }
                    Group::None | Group::Skipped(_) => {
                        // A single call has its arguments broken instead.
                        let is_first = link == Joint::Call
                            && !matches!(group, Group::Skipped(it) if it < self.groups);
                        let at = self.open(if is_first { Kind::Rigid } else { Kind::Plain });
                        self.chains.frames[root].group = Group::Own(at, self.groups);
                    }
                    Group::Own(at, groups) if self.groups > groups => self.line.loosen(at),
                    Group::Own(..) | Group::Borrowed => {}
                }
                self.hint(Hint::Soft);
            }
        }
    }
}
