//! A count of files and problems.

use crate::Severity;
use std::ops::Add;

#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    /// Files, or the cases of a test.
    pub inputs: usize,
    /// The files that were written, or that would be.
    pub changed: usize,
    pub errors: usize,
    pub warnings: usize,
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            inputs: self.inputs + other.inputs,
            changed: self.changed + other.changed,
            errors: self.errors + other.errors,
            warnings: self.warnings + other.warnings,
        }
    }
}

impl Tally {
    pub const INPUT: Self = Self { inputs: 1, changed: 0, errors: 0, warnings: 0 };
    pub const CHANGED: Self = Self { inputs: 0, changed: 1, errors: 0, warnings: 0 };

    pub fn of(severity: Severity) -> Self {
        match severity {
            Severity::Error => Self { errors: 1, ..Self::default() },
            Severity::Warning => Self { warnings: 1, ..Self::default() },
        }
    }
}
