//! Takes a stack back to what it was, at the cost of what has changed.

/// What a stack has lost since each of some moments.
pub(super) struct Journal<T> {
    /// For each moment, from the top down.
    lost: Vec<T>,
    moments: Vec<Moment>,
    /// How much of the stack is as it was at the last moment.
    intact: usize,
}

struct Moment {
    /// The length of the stack.
    len: usize,
    /// The length of `lost`.
    lost: usize,
}

impl<T: Copy> Journal<T> {
    pub fn new() -> Self {
        Self { lost: Vec::new(), moments: Vec::new(), intact: 0 }
    }

    /// Adds a moment.
    pub fn save(&mut self, stack: &[T]) {
        self.moments.push(Moment { len: stack.len(), lost: self.lost.len() });
        self.intact = stack.len();
    }

    /// To be called before `stack` is cut to `len`.
    #[inline]
    pub fn cut(&mut self, stack: &[T], len: usize) {
        if len < self.intact {
            self.keep(stack, len);
        }
    }

    #[cold]
    fn keep(&mut self, stack: &[T], len: usize) {
        self.lost.extend(stack[len..self.intact].iter().rev());
        self.intact = len;
    }

    /// Goes back to the moment with this number, and forgets the later ones.
    pub fn restore(&mut self, stack: &mut Vec<T>, number: usize) {
        for moment in self.moments[number..].iter().rev() {
            let lost = self.lost.drain(moment.lost..);
            stack.truncate(moment.len - lost.len());
            stack.extend(lost.rev());
        }
        self.moments.truncate(number + 1);
        self.intact = stack.len();
    }
}
