//! A schedule, with the numbers by which its visits are shown.

use crate::inspect::numbering::Numbering;
use crate::schedule::Schedule;

#[derive(Clone, Copy)]
pub struct Plan<'a> {
    pub schedule: &'a Schedule,
    pub numbering: &'a Numbering,
}
