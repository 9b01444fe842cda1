both! {
    parens;

    /// The nesting and the breadth, once the algebras have agreed with the attributes.
    fn measure(text: &str) -> (usize, usize) {
        let nesting = parens::parse_with(text, &mut parens::Nesting).unwrap();
        let breadth = parens::parse_with(text, &mut parens::Breadth).unwrap();
        let tree = parens::parse(text).unwrap();
        let (attrs, root) = (tree.attrs(), tree.root());
        assert_eq!((*attrs.nesting(root), *attrs.breadth(root)), (nesting, breadth));
        assert_eq!(tree.fold(root, &mut parens::Nesting), nesting);
        (nesting, breadth)
    }

    #[test]
    fn the_parser_measures() {
        assert_eq!(measure(&crate::sample("parens/twins.parens")), (2, 2));
        assert_eq!(measure("(()())"), (2, 1));
        assert_eq!(measure(""), (0, 0));
        assert_eq!(measure(&("(".repeat(100_000) + &")".repeat(100_000))), (100_000, 1));
    }

    #[test]
    fn an_open_bracket_is_an_error() {
        let error = parens::parse_with("(()", &mut parens::Nesting).unwrap_err();
        assert_eq!(error.to_string(), "1:4: expected `(` or `)`, found the end of the input");
    }

    #[test]
    fn printing_drops_the_spaces() {
        let tree = parens::parse("( ( ) ( ) ) ( )").unwrap();
        assert_eq!(tree.print(tree.root()).to_string(), "(()())()");
    }
}
