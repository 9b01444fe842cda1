//! Each node keeps its file, under both evaluators.

both! {
    bundle;

    fn parse(files: &[(&str, &str)]) -> bundle::Tree {
        bundle::parse_files(&crate::sources(files)).unwrap()
    }

    #[test]
    fn equations_read_the_path_of_nodes_tokens_and_computed_nodes() {
        let tree = parse(&[("./c", ""), ("b", ""), ("b/é", "let = x + 1;"), ("d", "{}"), ("e", "")]);
        assert_eq!(tree.attrs().paths(tree.root()), &["./c", "b", "b/é", "b/é", "b/é", "d", "d", "e"]);
        let text = bundle::parse("let = x;").unwrap();
        assert_eq!(text.attrs().paths(text.root()), &["", ""]);
    }

    #[test]
    fn a_rewritten_tree_keeps_its_files_and_their_comments() {
        let tree = parse(&[
            ("a", "// first\nlet = x + 0; // last"),
            ("b", "// nothing"),
            ("c", "// outer\n{ let = y + 0; }\n// end"),
        ]);
        let attrs = tree.attrs();
        let new = attrs.rewrite(|root| attrs.tidy(root)).unwrap();
        assert_eq!(new.attrs().paths(new.root()), &["a", "a", "b", "c", "c"]);
        let bundle::ProgramView::Program { files } = new.view(new.root());
        let texts: Vec<_> = files.iter().map(|it| new.print(it).to_string()).collect();
        assert_eq!(texts, ["// first\nlet = x; // last\n", "// nothing\n", "// outer\nlet = y;\n// end\n"]);
    }

    #[test]
    fn a_template_counts_lines_in_the_file_of_its_node() {
        let tree = parse(&[("a", "\n\n  let;"), ("b", ""), ("c", "\u{feff} let;")]);
        assert_eq!(tree.attrs().print_lines(tree.root()).unwrap().to_string(), "<3:3><><1:2>");
    }
}
