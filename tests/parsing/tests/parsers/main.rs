//! How generated parsers behave. This crate is in edition 2021, so it also compiles them in that.

mod backing_up;
mod builder;
mod choice_kinds;
mod closers;
mod combinators;
mod comment_kinds;
mod contexts;
mod errors;
mod folds;
mod fragments;
mod lexing;
mod offside;
mod offside_reference;
mod precedence;
mod random_forms;
mod recovery;
mod recovery_laws;
mod shortcuts;
mod spans;
mod terms;
mod token_parts;
mod trees;

agc_runtime::include_grammar!(backing);
agc_runtime::include_grammar!(truths);
agc_runtime::include_grammar!(blank);
agc_runtime::include_grammar!(blocks);
agc_runtime::include_grammar!(calls);
agc_runtime::include_grammar!(choices);
agc_runtime::include_grammar!(comments);
agc_runtime::include_grammar!(generics);
agc_runtime::include_grammar!(hollow);
agc_runtime::include_grammar!(keywords);
agc_runtime::include_grammar!(layers);
agc_runtime::include_grammar!(notes);
agc_runtime::include_grammar!(operators);
agc_runtime::include_grammar!(outline);
agc_runtime::include_grammar!(parts);
agc_runtime::include_grammar!(spaces);
agc_runtime::include_grammar!(statements);
agc_runtime::include_grammar!(tokens);
agc_runtime::include_grammar!(verbatim);

/// Written out, to reach the parser's entry that takes any builder.
mod shorthand {
    use agc_runtime::internal::{parse_with as feed_any, Builder as AnyBuilder};

    include!(concat!(env!("OUT_DIR"), "/shorthand.rs"));

    pub fn feed(text: &str, builder: &mut impl AnyBuilder) -> Result<(), agc_runtime::ParseError> {
        feed_any::<parser::Syntax>(text, builder).map(drop)
    }
}
