//! Template printers, under both evaluators.

/// Declares the items twice, each time beside the grammar's module from one evaluator.
macro_rules! both {
    ($grammar:ident; $($item:item)*) => {
        both!(@one planned $grammar $($item)*);
        both!(@one demand $grammar $($item)*);
    };
    (@one $evaluator:ident $grammar:ident $($item:item)*) => {
        mod $evaluator {
            mod $grammar {
                include!(concat!(
                    env!("OUT_DIR"), "/", stringify!($evaluator), "/", stringify!($grammar), ".rs"
                ));
            }
            $($item)*
        }
    };
}

mod children;
mod equations;
mod fsml;
mod indented;
mod machines;
mod renamed;
mod strings;
mod values;
