//! Interpreters made of attributes with parameters, against tree walkers over `Box`es.

mod lox;
mod machine;
mod values;

pub fn run(size: usize) {
    lox::run(size / 100);
    machine::run(size);
}
