//! How deep the files of a grammar may nest.

/// How deep brackets may nest. Later stages recurse on them.
pub const MAX_NESTING: usize = 128;

/// How long a chain of imports may be.
pub const MAX_IMPORT_DEPTH: usize = 128;

/// How many times renamings may have files read again.
pub const MAX_INSTANCES: usize = 2000;
