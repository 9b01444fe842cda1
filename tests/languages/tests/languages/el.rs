both! {
    el;

    use agc_runtime::Node;
    use agc_runtime::strategy::{bottom_up, choice, sequence};

    fn assert_rewrites(text: &str, rewrite: impl for<'a> Fn(&el::Attrs<'_>, Node<'a>) -> Option<Node<'a>>, expected: &str) {
        let tree = el::parse(text).unwrap();
        let attrs = tree.attrs();
        let new = attrs.rewrite(|root| rewrite(&attrs, root)).unwrap();
        let other = el::parse(expected).unwrap();
        assert!(new.node(new.root()).is_like(other.node(other.root())), "`{text}` does not give `{expected}`");
    }

    #[test]
    fn the_strategy_decides_the_result() {
        assert_rewrites("a + b * 0", |attrs, node| attrs.simplify_top_down(node), "a + 0");
        assert_rewrites("a + b * 0", |attrs, node| attrs.simplify_bottom_up(node), "a");
        assert_rewrites("((a * b) * c) * d", |attrs, node| attrs.associate_bottom_up(node), "a * (b * c * d)");
        assert_rewrites("((a * b) * c) * d", |attrs, node| attrs.associate_innermost(node), "a * (b * (c * d))");
        assert_rewrites("0 + a", |attrs, node| attrs.simplify_either_way(node), "a");
        assert_rewrites(&crate::sample("el/units.el"), |attrs, node| attrs.simplify_bottom_up(node), "x * z");
    }

    #[test]
    fn strategies_combine_in_rust() {
        assert_rewrites(
            "1 * (0 + a)",
            |attrs, node| {
                let simplify = |node| attrs.simplify(node);
                bottom_up(choice(simplify, sequence(|node| attrs.commute(node), simplify)))(node)
            },
            "a",
        );
    }

    #[test]
    #[ignore = "reads the corpus"]
    fn the_corpus_is_rewritten() {
        let text = |name: &str| crate::corpus(&format!("el/{name}.el"));
        assert_rewrites(&text("needs-fullbu"), |attrs, node| attrs.simplify_bottom_up(node), "a");
        assert_rewrites(&text("needs-commute"), |attrs, node| attrs.simplify_either_way(node), "a");
        assert_rewrites(&text("left-associated"), |attrs, node| attrs.associate_innermost(node), "a * (b * (c * d))");
    }
}
