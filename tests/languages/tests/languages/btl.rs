both! {
    btl;

    fn value(text: &str) -> String {
        let tree = btl::parse(text).unwrap();
        let attrs = tree.attrs();
        crate::outcome(text, attrs.diagnostics(tree.root()), || attrs.value(tree.root()))
    }

    fn ty(text: &str) -> btl::Type {
        let tree = btl::parse(text).unwrap();
        tree.attrs().ty(tree.root()).clone().unwrap()
    }

    #[test]
    fn terms_have_types_and_values() {
        assert_eq!(value(&crate::sample("btl/two.btl")), "2");
        assert_eq!(value("pred zero"), "0");
        assert_eq!(value("iszero succ zero"), "false");
        assert_eq!(ty("iszero zero"), btl::Type::Boolean);
        assert_eq!(value(&("succ ".repeat(100_000) + "zero")), "100000");
    }

    #[test]
    fn one_mistake_gives_one_error() {
        assert_eq!(value("succ true"), "1:6: expected a natural, but this is a boolean");
        assert_eq!(value("succ iszero true"), "1:13: expected a natural, but this is a boolean");
        assert_eq!(value("if zero then true else true"), "1:4: expected a boolean, but this is a natural");
        assert_eq!(value("if true then zero else true"), "1:24: the other branch is a natural, but this is a boolean");
    }

    #[test]
    #[ignore = "reads the corpus"]
    fn the_corpus() {
        let text = crate::corpus("btl/sample.btl");
        assert_eq!((ty(&text), value(&text)), (btl::Type::Natural, "1".into()));
    }

    #[test]
    fn a_step_reduces_one_operator() {
        assert_eq!(
            rewritten!(btl, "pred if iszero zero then succ zero else zero", step),
            "pred if true then succ zero else zero"
        );
        assert_eq!(rewritten!(btl, "pred succ pred zero", step), "pred succ zero");
        for last in ["succ zero", "true", "pred succ true"] {
            assert_eq!(rewritten!(btl, last, step), "1:1: the rewrite does not apply to this input");
        }
    }

    /// Each well-typed term of this many nodes: the naturals, and the booleans.
    fn terms(size: usize) -> [Vec<String>; 2] {
        if size == 1 {
            return [vec!["zero".into()], vec!["true".into(), "false".into()]];
        }
        let [operands, _] = terms(size - 1);
        let applied = |operator| operands.iter().map(move |it| format!("{operator} {it}"));
        let mut all: [Vec<_>; 2] = [applied("succ").chain(applied("pred")).collect(), applied("iszero").collect()];
        for (first, second) in (1..size).flat_map(|first| (1..size - first - 1).map(move |second| (first, second))) {
            let (yes, no) = (terms(second), terms(size - 1 - first - second));
            for (cond, ty) in terms(first)[1].iter().flat_map(|cond| [(cond, 0), (cond, 1)]) {
                for yes in &yes[ty] {
                    all[ty].extend(no[ty].iter().map(|no| format!("if {cond} then {yes} else {no}")));
                }
            }
        }
        all
    }

    #[test]
    fn stepping_to_the_end_gives_the_value() {
        let all: Vec<_> = (1..=7).flat_map(terms).flatten().collect();
        assert_eq!(all.len(), 769);
        for text in all {
            let last = rewritten!(btl, text, steps);
            let value = value(&text);
            assert_eq!(last, value.parse().map_or(value, |n| "succ ".repeat(n) + "zero"), "{text}");
        }
    }
}
