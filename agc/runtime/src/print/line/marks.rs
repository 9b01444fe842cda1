//! What hints leave in a line, and how a line is indented.

/// How a group is broken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::print) enum Kind {
    /// At all its breaks or at none.
    Plain,
    /// The same, for a group of a production that is hugged. It hugs nothing in its turn.
    Hugged,
    /// Like a plain one, but it indents only from its first break on.
    Late,
    /// At each break that is needed. It indents from the first of those on.
    Filled,
    /// Not at all.
    Rigid,
}

/// What the indentation of a line is made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::print) struct Margin {
    /// The open blocks of the offside rule.
    pub depth: usize,
    /// The open groups and blocks of the hints, which count from `base` on.
    pub level: usize,
    pub base: usize,
}

impl Margin {
    /// Without the groups that were opened at these levels, which are in order.
    pub fn without(self, flat: &[usize]) -> Self {
        let lower = |level: usize| level - flat.partition_point(|&it| it < level);
        let base = if self.base == usize::MAX { self.base } else { lower(self.base) };
        Self { level: lower(self.level), base, ..self }
    }
}

/// A place where a line may be broken. The break replaces the space there, if any.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::print) struct Break {
    pub margin: Margin,
    pub when: When,
    pub is_blank: bool,
}

/// When a break is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::print) enum When {
    /// With the others of its group.
    Broken,
    /// The same, and it stays once a text has it.
    Kept,
    /// If the item after it does not fit.
    Needed,
    /// If that also keeps the item whole, or nothing of the item fits.
    Helpful,
}

impl When {
    pub fn fills(self) -> bool {
        matches!(self, Self::Needed | Self::Helpful)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    /// With the level outside the group.
    Open(Kind, usize),
    Close,
    Break(Break),
    /// A soft break that ends the line.
    Taken,
    /// The ends of a node that groups hug.
    Hug,
    EndHug,
    /// A separator that is written if its group is broken, and its number among those.
    Last(&'static str, u32),
}

#[derive(Clone, Copy)]
pub(in crate::print) struct Indentation {
    /// The columns of one level.
    pub step: usize,
    pub has_tabs: bool,
    /// The fewest columns that the lexer skips after a line break.
    pub least: usize,
    /// The most that hints give. Without a limit, the text of a deep tree would be quadratic in its size.
    pub most: usize,
}

impl Indentation {
    #[inline]
    pub fn columns(&self, Margin { depth, level, base }: Margin) -> usize {
        (depth * self.step + (level.saturating_sub(base) * self.step).min(self.most))
            .max(self.least)
    }

    pub fn pad(&self, out: &mut String, mut columns: usize) {
        const SPACES: &str = "                                ";
        if self.has_tabs {
            out.extend(std::iter::repeat_n('\t', columns / self.step));
            columns %= self.step;
        }
        (0..columns / SPACES.len()).for_each(|_| out.push_str(SPACES));
        out.push_str(&SPACES[..columns % SPACES.len()]);
    }
}
