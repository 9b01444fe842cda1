both! {
    booleans;

    #[test]
    fn terms_reduce_to_their_truth_value() {
        assert_eq!(rewritten!(booleans, crate::sample("booleans/nested.booleans"), reduce), "true");
        for bits in 0..8 {
            let [a, b, c] = [1, 2, 4].map(|bit| bits & bit != 0);
            let text = format!("{a} | not({b}) & {c}");
            assert_eq!(rewritten!(booleans, text, reduce), (a || !b && c).to_string(), "{text}");
        }
    }
}
