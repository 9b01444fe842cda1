//! Innermost rewriting at two sizes. Its growth is linear if the time per node stays the same.

use crate::measure::growth;

agc_runtime::include_grammar!(booleans);

/// A random term of this many nodes, whose depth is logarithmic.
fn bushy(nodes: usize, random: &mut fastrand::Rng) -> String {
    match nodes {
        1 => random.bool().to_string(),
        _ if nodes == 2 || random.u8(..4) == 0 => format!("not({})", bushy(nodes - 1, random)),
        _ => {
            let left = random.usize(1..nodes - 1);
            let (left, right) = (bushy(left, random), bushy(nodes - 1 - left, random));
            format!("({left} {} {right})", if random.bool() { '&' } else { '|' })
        }
    }
}

/// Each step is at the bottom of all that is left: the worst case for a search from the root.
fn deep(nodes: usize) -> String {
    format!("{}true{}", "not(".repeat(nodes - 1), ")".repeat(nodes - 1))
}

pub fn innermost(nodes: usize) {
    let sizes = &[nodes / 10, nodes];
    let reduction = |text: String| {
        let tree = booleans::parse(&text).unwrap();
        move || {
            let attrs = tree.attrs();
            let normal = attrs.rewrite(|root| attrs.reduce(root)).unwrap();
            assert_eq!(normal.node(normal.root()).descendants().count(), 1);
        }
    };
    growth("Innermost, a random Boolean term", sizes, |nodes| {
        reduction(bushy(nodes, &mut fastrand::Rng::with_seed(1)))
    });
    growth("Innermost, a chain of negations", sizes, |nodes| reduction(deep(nodes)));
}
