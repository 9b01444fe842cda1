//! What surrounds the methods that hold the user's Rust.

/// Inlines each equation. It turns off only the lints that agc's own spelling of reads and
/// signatures would set off, so that the others still see the user's code.
#[doc(hidden)]
#[macro_export]
macro_rules! __equations {
    ($(#[$attribute:meta])* impl<$t:lifetime> $attrs:ty { $($method:item)* }) => {
        $(#[$attribute])*
        #[allow(
            dead_code, unused_braces, clippy::borrow_deref_ref, clippy::borrowed_box,
            clippy::doc_markdown, clippy::elidable_lifetime_names, clippy::explicit_auto_deref,
            clippy::missing_const_for_fn, clippy::needless_borrow, clippy::needless_lifetimes,
            clippy::needless_pass_by_value, clippy::op_ref, clippy::option_option, clippy::ptr_arg,
            clippy::redundant_field_names, clippy::ref_option, clippy::ref_option_ref,
            clippy::semicolon_if_nothing_returned, clippy::similar_names,
            clippy::too_many_arguments, clippy::trivially_copy_pass_by_ref, clippy::type_complexity,
            clippy::unnecessary_wraps, clippy::unused_self, clippy::unused_unit,
            clippy::useless_format, clippy::wrong_self_convention
        )]
        impl<$t> $attrs {
            $(#[inline] $method)*
        }
    };
}

/// The same for rules. Matching is spelt for any pattern, with more tests than most need.
#[doc(hidden)]
#[macro_export]
macro_rules! __rules {
    ($($implementation:tt)*) => {
        $crate::__equations! {
            #[allow(
                irrefutable_let_patterns, clippy::bool_comparison, clippy::cmp_owned,
                clippy::collapsible_if, clippy::comparison_to_empty, clippy::float_cmp,
                clippy::len_zero, clippy::needless_borrows_for_generic_args, clippy::question_mark,
                clippy::redundant_closure_call, clippy::used_underscore_binding
            )]
            $($implementation)*
        }
    };
}
