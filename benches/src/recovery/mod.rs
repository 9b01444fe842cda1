//! Recovery from syntax errors: how good its trees are, and what it costs.

mod cost;
mod quality;
mod slips;
mod subjects;

pub fn run(size: usize) {
    quality::run();
    quality::missing_ends();
    cost::run(size);
}
