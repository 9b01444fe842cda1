both! {
    renamed;

    #[test]
    fn a_template_has_the_names_of_the_file_that_uses_it() {
        let tree = renamed::parse("[..][-]").unwrap();
        assert_eq!(tree.attrs().out(tree.root()), "2: 7+7 77\n1: 7 7\n");
    }
}
