//! Generates the parser.

fn main() {
    #[cfg(feature = "peers")]
    lalrpop::process_src().expect("the grammar is sound");
}
