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
}
