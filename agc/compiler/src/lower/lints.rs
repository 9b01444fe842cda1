//! The lints that generated code turns off.

/// For code that holds none of the user's Rust but types. The user's names need not follow Rust's
/// conventions, nor be used, nor be few.
pub const GENERATED: [&str; 8] = [
    "unused",
    "nonstandard_style",
    "irrefutable_let_patterns",
    "private_bounds",
    "private_interfaces",
    "clippy::all",
    "clippy::pedantic",
    "clippy::nursery",
];

/// For equations: only what agc's own spelling of reads and signatures would set off, so that lints
/// still see the user's code.
pub const EQUATIONS: [&str; 27] = [
    "dead_code",
    "unused_braces",
    "clippy::borrow_deref_ref",
    "clippy::borrowed_box",
    "clippy::doc_markdown",
    "clippy::elidable_lifetime_names",
    "clippy::explicit_auto_deref",
    "clippy::missing_const_for_fn",
    "clippy::needless_borrow",
    "clippy::needless_lifetimes",
    "clippy::needless_pass_by_value",
    "clippy::op_ref",
    "clippy::option_option",
    "clippy::ptr_arg",
    "clippy::redundant_field_names",
    "clippy::ref_option",
    "clippy::ref_option_ref",
    "clippy::semicolon_if_nothing_returned",
    "clippy::similar_names",
    "clippy::too_many_arguments",
    "clippy::trivially_copy_pass_by_ref",
    "clippy::type_complexity",
    "clippy::unnecessary_wraps",
    "clippy::unused_self",
    "clippy::unused_unit",
    "clippy::useless_format",
    "clippy::wrong_self_convention",
];

/// For rules, besides those. Matching is spelt for any pattern, with more tests and variables than
/// most need.
pub const RULES: [&str; 14] = [
    "irrefutable_let_patterns",
    "unused_comparisons",
    "clippy::absurd_extreme_comparisons",
    "clippy::bool_comparison",
    "clippy::cmp_owned",
    "clippy::collapsible_if",
    "clippy::comparison_to_empty",
    "clippy::float_cmp",
    "clippy::identity_op",
    "clippy::len_zero",
    "clippy::needless_borrows_for_generic_args",
    "clippy::question_mark",
    "clippy::redundant_closure_call",
    "clippy::used_underscore_binding",
];

/// For the functions that parse.
pub const ENTRY: [&str; 2] = ["dead_code", "clippy::missing_errors_doc"];

/// For the modules of the parser and the printer, which hold none of the user's Rust.
pub const TABLES: [&str; 3] = ["unused", "clippy::pedantic", "clippy::nursery"];
