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
    suite!("planned", afar blocks calls computed costs damaged embedded endless forwards graph holes lending lists long names notation open orders remote roots rounds rules shadows sharing sweeps systems terms tributaries);
    mod attributes;
    mod chains;
    mod collections;
    mod damage;
    mod fixed_points;
    mod forwarding;
    mod halts;
    mod ids;
    mod indexing;
    mod on_demand;
    mod openness;
    mod quoted_forms;
    mod rewriting;
    mod scale;
    mod traversal;
}

#[path = "."]
mod demand {
    suite!("demand", afar blocks calls computed costs damaged embedded endless forwards graph holes lending lists long names notation open orders remote roots rounds rules shadows sharing sweeps systems terms tributaries);
    mod attributes;
    mod chains;
    mod collections;
    mod damage;
    mod fixed_points;
    mod forwarding;
    mod halts;
    mod ids;
    mod indexing;
    mod on_demand;
    mod openness;
    mod quoted_forms;
    mod rewriting;
    mod scale;
    mod traversal;
}
