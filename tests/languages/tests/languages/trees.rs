both! {
    trees;

    const TREE: &str = "f(g(f(1,2),3),g(g(4,5),6))";

    #[test]
    fn a_traversal_accumulates() {
        let tree = trees::parse(&crate::sample("trees/eleven.trees")).unwrap();
        assert_eq!(*tree.attrs().nodes(tree.root()), 11);
    }

    #[test]
    fn a_traversal_transforms() {
        assert_eq!(rewritten!(trees, TREE, add, 7), "f(g(f(8,9),10),g(g(11,12),13))");
        assert_eq!(rewritten!(trees, TREE, replace_deepest), "f(i(f(1,2),3),g(i(4,5),6))");
        assert_eq!(rewritten!(trees, TREE, replace_shallowest), "f(i(f(1,2),3),i(g(4,5),6))");
        assert_eq!(rewritten!(trees, TREE, replace_all), "f(i(f(1,2),3),i(i(4,5),6))");
        assert_eq!(
            rewritten!(trees, "h(0,1)", add, u64::MAX),
            "1:5: overflow: 1 + 18446744073709551615 needs more than 64 bits"
        );
    }

    #[test]
    fn a_traversal_does_both() {
        assert_eq!(rewritten!(trees, "h(f(9,9),0)", number), "h(f(1,2),3)");
    }
}
