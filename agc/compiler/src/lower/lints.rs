//! The lints that generated code turns off.

/// For code that holds none of the user's Rust but types. The user's names need not follow Rust's
/// conventions, nor be used, nor be few.
pub const GENERATED: [&str; 7] = [
    "unused",
    "nonstandard_style",
    "private_bounds",
    "private_interfaces",
    "clippy::all",
    "clippy::pedantic",
    "clippy::nursery",
];

/// For the functions that parse.
pub const ENTRY: [&str; 2] = ["dead_code", "clippy::missing_errors_doc"];

/// For the modules of the parser and the printer, which hold none of the user's Rust.
pub const TABLES: [&str; 4] =
    ["unused", "nonstandard_style", "clippy::pedantic", "clippy::nursery"];
