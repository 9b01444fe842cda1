both! {
    bnl;

    fn value(text: &str) -> f64 {
        let tree = bnl::parse(text).unwrap();
        *tree.attrs().val(tree.root())
    }

    #[test]
    fn digits_are_worth_powers_of_two() {
        assert_eq!(value(&crate::sample("bnl/sample.bnl")), 5.25);
        assert_eq!(value("10"), 2.0);
        assert_eq!(value("0.1"), 0.5);
    }

    #[test]
    #[ignore = "reads the corpus"]
    fn the_corpus_has_its_values() {
        assert_eq!(value(&crate::corpus("bnl/10.bnl")), 2.0);
        assert_eq!(value(&crate::corpus("bnl/5comma25.bnl")), 5.25);
    }
}
