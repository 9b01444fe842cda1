//! A bound on the work of the exact test.

/// The steps that are left. A step is about the work of following one edge.
pub struct Budget(pub usize);

/// The budget ran out.
pub struct Spent;

impl Budget {
    pub fn spend(&mut self, steps: usize) -> Result<(), Spent> {
        let enough = steps <= self.0;
        self.0 = self.0.saturating_sub(steps);
        if enough { Ok(()) } else { Err(Spent) }
    }
}
