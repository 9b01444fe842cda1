//! Seeded random numbers that are the same everywhere.

/// The SplitMix64 generator.
pub struct Random(u64);

impl Random {
    /// The generator for a seed.
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// A number less than `limit`.
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((bits ^ (bits >> 31)) % limit as u64) as usize
    }

    /// True in `percent` of 100 cases.
    pub fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    /// One of `items`.
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// Puts `items` in any order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.below(last + 1));
        }
    }
}

/// The seeds of a test: `FIRST..END` from an environment variable, or else `0..first` and `far`
/// more from a wide range. The last digit of those counts up, since it chooses a grammar's flavour.
pub fn seeds(variable: &str, first: u64, far: u64) -> Vec<u64> {
    let Ok(range) = std::env::var(variable) else {
        let mut random = Random::new(first);
        let far =
            (0..far).map(|index| (first + random.below(100_000_000) as u64) * 10 + index % 10);
        return (0..first).chain(far).collect();
    };
    let ends = range.split_once("..").and_then(|(a, b)| Some(a.parse().ok()?..b.parse().ok()?));
    ends.unwrap_or_else(|| panic!("{variable} should be a range of seeds, such as 100..200"))
        .collect()
}
