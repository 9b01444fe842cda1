both! {
    el;

    #[test]
    fn the_strategy_decides_the_result() {
        assert_eq!(rewritten!(el, "a + b * 0", simplify_top_down), "a + 0");
        assert_eq!(rewritten!(el, "a + b * 0", simplify_bottom_up), "a");
        assert_eq!(rewritten!(el, "((a * b) * c) * d", associate_bottom_up), "a * (b * c * d)");
        assert_eq!(rewritten!(el, "((a * b) * c) * d", associate_innermost), "a * (b * (c * d))");
        assert_eq!(rewritten!(el, "0 + a", simplify_either_way), "a");
    }

    #[test]
    fn the_sample_is_simplified() {
        assert_eq!(rewritten!(el, crate::sample("el/units.el"), simplify_bottom_up), "x * z");
    }

    #[test]
    #[ignore = "reads the corpus"]
    fn the_corpus_is_rewritten() {
        let text = |name: &str| crate::corpus(&format!("el/{name}.el"));
        assert_eq!(rewritten!(el, text("needs-fullbu"), simplify_bottom_up), "a");
        assert_eq!(rewritten!(el, text("needs-commute"), simplify_either_way), "a");
        assert_eq!(rewritten!(el, text("left-associated"), associate_innermost), "a * (b * (c * d))");
    }
}
