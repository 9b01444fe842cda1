//! How generated evaluators behave. Each test runs once with each evaluator.

#![allow(clippy::duplicate_mod, reason = "each module is compiled against both evaluators")]

mod counting;
mod seq;

macro_rules! suite {
    ($folder:literal, $($grammar:ident)*) => {
        const IS_PLANNED: bool = matches!($folder.as_bytes(), b"planned");

        $(mod $grammar {
            include!(concat!(env!("OUT_DIR"), "/", $folder, "/", stringify!($grammar), ".rs"));
        })*
    };
}

#[path = "."]
mod planned {
    suite!("planned", afar apart blocks calls computed costs damaged embedded endless family forwards graph helpers holes lending lists long names narrow notation open orders remote renamed roots rounds rules secrets shadows sharing splices sweeps systems terms together tributaries unsure visited);
    mod attributes;
    mod chains;
    mod collections;
    mod damage;
    mod fixed_points;
    mod forwarding;
    mod functions;
    mod halts;
    mod ids;
    mod indexing;
    mod modules;
    mod on_demand;
    mod openness;
    mod quoted_forms;
    mod relatives;
    mod rewriting;
    mod scale;
    mod splicing;
    mod thrift;
    mod traversal;
}

#[path = "."]
mod demand {
    suite!("demand", afar apart blocks calls computed costs damaged embedded endless family forwards graph helpers holes lending lists long names narrow notation open orders remote renamed roots rounds rules secrets shadows sharing splices sweeps systems terms together tributaries unsure visited);
    mod attributes;
    mod chains;
    mod collections;
    mod damage;
    mod fixed_points;
    mod forwarding;
    mod functions;
    mod halts;
    mod ids;
    mod indexing;
    mod modules;
    mod on_demand;
    mod openness;
    mod quoted_forms;
    mod relatives;
    mod rewriting;
    mod scale;
    mod splicing;
    mod thrift;
    mod traversal;
}
