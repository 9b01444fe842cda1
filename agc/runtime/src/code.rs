//! The names of kinds of problem, as numbers.
//!
//! Each value that may be a fault has room for a diagnostic, so the size of that sets the size of an
//! interpreter's frames. A number fits into its padding.

use rustc_hash::FxHashMap;
use std::num::NonZeroU32;
use std::sync::{LazyLock, PoisonError, RwLock};

/// A name, which is kept until the process ends.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Code(NonZeroU32);

#[derive(Default)]
struct Table {
    codes: FxHashMap<&'static str, Code>,
    names: Vec<&'static str>,
}

static TABLE: LazyLock<RwLock<Table>> = LazyLock::new(RwLock::default);

impl Code {
    pub fn new(name: &str) -> Self {
        if let Some(&code) = TABLE.read().unwrap_or_else(PoisonError::into_inner).codes.get(name) {
            return code;
        }
        let Table { codes, names } = &mut *TABLE.write().unwrap_or_else(PoisonError::into_inner);
        let name: &str = String::from(name).leak();
        *codes.entry(name).or_insert_with(|| {
            let code = Self(NonZeroU32::MIN.saturating_add(names.len() as u32));
            names.push(name);
            code
        })
    }

    pub fn name(self) -> &'static str {
        TABLE.read().unwrap_or_else(PoisonError::into_inner).names[self.0.get() as usize - 1]
    }
}
